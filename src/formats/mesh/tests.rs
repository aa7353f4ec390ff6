//! Meshes are closed, stay near their faces, and hold the right volume.

use std::f64::consts::{PI, TAU};

use super::*;
use crate::geom::solid::samples;
use crate::geom::{Curve2, Frame, Point2, Vector3};

fn corners(mesh: &Mesh) -> impl Iterator<Item = [Point3; 3]> {
    mesh.triangles.iter().map(|triangle| triangle.map(|k| mesh.points[k as usize]))
}

fn area(mesh: &Mesh) -> f64 {
    corners(mesh).map(|[a, b, c]| (b - a).cross(&(c - a)).norm() / 2.0).sum()
}

fn circle(x: f64, radius: f64, start: f64, height: f64) -> Curve3 {
    let frame = Frame::along(Point3::origin(), Vector3::z());
    frame.raise_curve(&Curve2::arc(Point2::new(x, 0.0), radius, start, TAU), height)
}

#[test]
fn every_kind_of_surface_gives_a_watertight_mesh_within_the_chord_error() {
    for (name, sample, volume) in samples::all() {
        for error in [10.0, 0.03, 0.002] {
            let mesh = solid(&sample, error, &Budget::default()).unwrap();
            let sides: Vec<_> = mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
            let distinct: FxHashSet<_> = sides.iter().copied().collect();
            assert_eq!(distinct.len(), sides.len(), "{name} at {error}: a side is used twice");
            assert!(sides.iter().all(|&[a, b]| distinct.contains(&[b, a])), "{name} at {error} is open");

            let found: f64 = corners(&mesh).map(|[a, b, c]| a.coords.dot(&b.coords.cross(&c.coords)) / 6.0).sum();
            let allowed = (error * sample.area()).min(0.25 * volume);
            assert!((found - volume).abs() < allowed, "{name} at {error}: {found} is not {volume}");
            for [a, b, c] in corners(&mesh) {
                let middle = Point3::from((a.coords + b.coords + c.coords) / 3.0);
                assert!(sample.faces.iter().any(|face| face.surface.distance(&middle) <= error), "{name} at {error}");
            }
        }
    }
}

#[test]
fn chords_that_cross_are_cut_finer() {
    let plane = Surface::Plane(Frame::along(Point3::origin(), Vector3::z()));
    let thin_ring = [circle(0.0, 10.0, 0.0, 0.0), circle(0.0, 9.99, 0.2, 0.0).reversed()];
    let mesh = face(&plane, &thin_ring, 1.0, &Budget::default()).unwrap();
    assert!(corners(&mesh).all(|[a, b, c]| (b - a).cross(&(c - a)).z > 0.0));
    assert!(area(&mesh) < 3.0 * PI * (100.0 - 9.99 * 9.99));

    let crescent = [circle(0.0, 10.0, 0.0, 0.0), circle(1.0, 9.0, 0.0, 0.0).reversed()];
    assert!((area(&face(&plane, &crescent, 0.001, &Budget::default()).unwrap()) - PI * 19.0).abs() < 0.1);
}

#[test]
fn a_face_may_wrap_round_its_surface_or_hold_a_pole() {
    let frame = Frame::along(Point3::origin(), Vector3::z());
    let meshed = |surface, boundary: &[Curve3]| area(&face(&surface, boundary, 0.001, &Budget::default()).unwrap());
    let rims = [circle(0.0, 2.0, 0.0, 0.0), circle(0.0, 2.0, 1.0, 3.0).reversed()];
    assert!((meshed(Surface::Cylinder { frame, radius: 2.0 }, &rims) / (TAU * 6.0) - 1.0).abs() < 0.01);
    let rim = [circle(0.0, 4.0, 0.0, -3.0)];
    assert!((meshed(Surface::Sphere { frame, radius: 5.0 }, &rim) / (TAU * 40.0) - 1.0).abs() < 0.01);
}

#[test]
fn edges_that_cross_are_an_error() {
    let plane = Surface::Plane(Frame::along(Point3::origin(), Vector3::z()));
    let bow = [(0.0, 0.0), (1.0, 1.0), (1.0, 0.0), (0.0, 1.0), (0.0, 0.0)].map(|(x, y)| Point3::new(x, y, 0.0));
    let boundary: Vec<_> = bow.windows(2).map(|ends| Curve3::Line(ends[0], ends[1])).collect();
    assert!(face(&plane, &boundary, 0.1, &Budget::default()).unwrap_err().to_string().contains("edges cross"));
}
