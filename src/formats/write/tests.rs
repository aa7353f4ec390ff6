//! Written files, read again without the writers' own code.

use std::collections::BTreeSet;
use std::io::{Cursor, Read};

use super::{Format, iges, step};
use crate::formats::iges as kind;
use crate::formats::read::iges::curves;
use crate::formats::read::iges::entities::{Entity, File};
use crate::geom::solid::{Solid, samples};
use crate::geom::{Curve3, Frame, Surface, Vector3, measure, unit};

fn curve(entity: &Entity) -> Vec<Curve3> {
    let placement = entity.placement().unwrap();
    curves::of(entity)
        .unwrap()
        .unwrap()
        .iter()
        .map(|curve| curve.mapped(|p| placement * p, |v| placement * v))
        .collect()
}

/// The surface, with the normal that the specification gives it.
fn surface(entity: &Entity) -> Surface {
    let (point, size) = (|k| entity.link(k).unwrap().point(1).unwrap(), |k| entity.number(k).unwrap());
    let frame = |axis, reference| Frame::new(point(1), point(axis).coords, point(reference).coords);
    let profile = |k| curve(&entity.link(k).unwrap()).remove(0);
    match entity.kind {
        kind::PLANE => Surface::Plane(frame(2, 3)),
        kind::CYLINDER => Surface::Cylinder { frame: frame(2, 4), radius: size(3) },
        kind::SPHERE => Surface::Sphere { frame: frame(3, 4), radius: size(2) },
        kind::TORUS if size(3) > size(4) => Surface::Torus { frame: frame(2, 5), major: size(3), minor: size(4) },
        kind::CONE => {
            let (level, angle) = (frame(2, 5), size(4).to_radians());
            Surface::Cone { frame: Frame { origin: level.origin - level.z * size(3) / angle.tan(), ..level }, angle }
        }
        kind::EXTRUSION => {
            let frame = Frame::along(profile(1).at(0.0), entity.point(2).unwrap() - profile(1).at(0.0));
            Surface::Sweep { frame, profile: frame.flatten_curve(&profile(1)) }
        }
        kind::REVOLUTION => {
            let (axis, arc) = (profile(1), profile(2));
            let ((center, minor), along) = (arc.circle().unwrap(), axis.tangent(0.0));
            let frame = Frame::new(axis.at(0.0), along, arc.at(0.5) - center);
            assert!(arc.tangent(0.5).cross(&frame.y).dot(&frame.x) > 0.0, "the normal points into the tube");
            Surface::Torus { frame, major: frame.flatten(&center).x, minor }
        }
        other => panic!("a surface of type {other}"),
    }
}

/// A loop's curves, which must run from vertex to vertex and close.
fn chain(entity: &Entity) -> Vec<Curve3> {
    let mut chain = Vec::new();
    for k in (0..entity.count(1, 5).unwrap()).map(|k| 2 + 5 * k) {
        let (edges, first) = (entity.link(k + 1).unwrap(), 5 * entity.count(k + 2, 0).unwrap() - 3);
        let pieces = curve(&edges.link(first).unwrap());
        let vertex = |k: usize| edges.link(k).unwrap().point(3 * edges.count(k + 1, 0).unwrap() - 1).unwrap();
        assert!((vertex(first + 1) - pieces[0].at(0.0)).norm() < 1e-9);
        assert!((vertex(first + 3) - pieces.last().unwrap().at(1.0)).norm() < 1e-9);
        let is_forward = entity.number(k + 3).unwrap() == 1.0;
        chain.extend(if is_forward { pieces } else { pieces.iter().rev().map(Curve3::reversed).collect() });
    }
    assert!(chain.iter().zip(chain.iter().cycle().skip(1)).all(|(a, b)| (a.at(1.0) - b.at(0.0)).norm() < 1e-9));
    chain
}

/// What an entity of the B-rep adds to the volume.
fn flux(entity: &Entity) -> f64 {
    let oriented = |k: usize| flux(&entity.link(k).unwrap()) * (2.0 * entity.number(k + 1).unwrap() - 1.0);
    match entity.kind {
        kind::SOLID => oriented(1) + (0..entity.count(3, 2).unwrap()).map(|k| oriented(4 + 2 * k)).sum::<f64>(),
        kind::SHELL => (0..entity.count(1, 2).unwrap()).map(|k| oriented(2 + 2 * k)).sum(),
        _ => {
            let loops = entity.links(4..4 + entity.count(2, 1).unwrap()).unwrap();
            measure::face(&surface(&entity.link(1).unwrap()), &loops.iter().flat_map(chain).collect::<Vec<_>>()).flux
        }
    }
}

#[test]
fn every_kind_of_surface_keeps_its_volume_in_iges() {
    for (name, solid, volume) in samples::all() {
        let text = iges::solid(&solid, &"é;,".repeat(40));
        assert!(text.lines().all(|row| row.is_ascii() && row.len() == 80), "{name}");
        let file = File::parse(text.as_bytes()).unwrap();
        let bodies: Vec<_> = file.entities().filter(|entity| entity.kind == kind::SOLID).collect();
        let found: f64 = bodies.iter().map(flux).sum();
        assert_eq!((bodies.len(), file.unit), (solid.bodies.len(), Some(1.0)), "{name}");
        assert!((found / volume - 1.0).abs() < 1e-6, "{name}: {found} is not {volume}");
    }
}

#[test]
fn no_torus_in_step_has_a_negative_radius() {
    for (name, solid, _) in samples::all() {
        let text = step::solid(&solid, name);
        assert!(text.lines().filter(|row| row.contains("TOROIDAL")).all(|row| !row.contains(",-")), "{name}");
    }
}

/// The solid of the unit cubes with these corners.
fn cubes(corners: &[[i32; 3]]) -> Solid {
    let (mut obj, mut count) = (String::new(), 0);
    for (corner, axis, step) in corners.iter().flat_map(|c| (0..3).flat_map(move |axis| [(c, axis, -1), (c, axis, 1)]))
    {
        let along = |turn: usize| nalgebra::Vector3::ith((axis + turn) % 3, 1);
        let corner = nalgebra::Vector3::from(*corner);
        if !corners.contains(&(corner + along(0) * step).into()) {
            let (first, [u, v]) = (corner + along(0) * step.max(0), if step > 0 { [1, 2] } else { [2, 1] }.map(along));
            obj.extend([first, first + u, first + u + v, first + v].map(|p| format!("v {} {} {}\n", p.x, p.y, p.z)));
            obj += &format!("f {} {} {} {}\n", count + 1, count + 2, count + 3, count + 4);
            count += 4;
        }
    }
    Solid::from_bytes(obj.into()).unwrap()
}

#[test]
fn each_edge_of_a_3mf_mesh_has_two_triangles_where_the_solid_touches_itself() {
    let touching = [[0, 0, 1], [1, 1, 1]];
    let slabs = [0, 2].into_iter().flat_map(|z| [[0, 0, z], [0, 1, z], [1, 0, z], [1, 1, z]]);
    for corners in [touching.to_vec(), slabs.chain(touching).collect()] {
        let package = cubes(&corners).export(Format::ThreeMf, "", None).unwrap();
        let (mut archive, mut model) = (zip::ZipArchive::new(Cursor::new(package)).unwrap(), String::new());
        archive.by_name("3D/3dmodel.model").unwrap().read_to_string(&mut model).unwrap();
        let model = roxmltree::Document::parse(&model).unwrap();
        let triples = |tag: &str, keys: [&str; 3]| -> Vec<[f64; 3]> {
            let nodes = model.descendants().filter(|node| node.has_tag_name(tag));
            nodes.map(|node| keys.map(|key| node.attribute(key).unwrap().parse().unwrap())).collect()
        };
        let points = triples("vertex", ["x", "y", "z"]);
        let triangles: Vec<_> = triples("triangle", ["v1", "v2", "v3"]).iter().map(|t| t.map(|k| k as usize)).collect();
        let sides: BTreeSet<_> = triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
        assert!(sides.len() == 3 * triangles.len() && sides.iter().all(|&[a, b]| sides.contains(&[b, a])));
        let faces = || triangles.iter().map(|triangle| triangle.map(|k| Vector3::from(points[k])));
        assert!(faces().all(|[a, b, c]| unit((b - a).cross(&(c - a))) != Vector3::zeros()));
        let volume: f64 = faces().map(|[a, b, c]| a.dot(&b.cross(&c)) / 6.0).sum();
        assert!((volume - corners.len() as f64).abs() < 1e-9);
    }
}
