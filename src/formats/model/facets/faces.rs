//! Merges coplanar facets into faces, and collinear sides into edges.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Mesh, Sides, side, steps};
use crate::geom::solid::{Body, Coedge, Edge, EdgeId, Face, Solid, VertexId};
use crate::geom::{Curve3, Frame, Point3, Surface, Vector3, unit};

/// Facets in one plane, as that plane and the rings of points around them.
struct Patch {
    frame: Frame,
    rings: Vec<Vec<usize>>,
}

/// `bodies` lists the facets of each shell, outer shell first.
pub(super) fn merge(mesh: &Mesh, bodies: &[Vec<Vec<usize>>]) -> Solid {
    let (sides, mut taken) = (mesh.sides(), vec![false; mesh.facets.len()]);
    let mut patches = |shell: &Vec<usize>| patches(mesh, shell, &sides, &mut taken);
    let bodies: Vec<Vec<_>> = bodies.iter().map(|body| body.iter().map(&mut patches).collect()).collect();
    let is_corner = corners(mesh, bodies.iter().flatten().flatten());
    let mut builder =
        Builder { mesh, solid: Solid::default(), vertices: Default::default(), edges: Default::default() };
    for body in bodies {
        let mut faces = |shell: Vec<Patch>| {
            let faces: Vec<_> = shell.into_iter().filter_map(|patch| builder.face(patch, &is_corner)).collect();
            faces.into_iter().map(|face| builder.solid.faces.push(face)).collect::<Vec<_>>()
        };
        let mut cavities: Vec<_> = body.into_iter().map(&mut faces).collect();
        builder.solid.bodies.push(Body { outer: cavities.remove(0), cavities });
    }
    builder.solid
}

/// Patches grow from the largest facets, whose planes are the best known, so that slivers only ever join.
fn patches(mesh: &Mesh, shell: &[usize], sides: &Sides, taken: &mut [bool]) -> Vec<Patch> {
    let mut seeds: Vec<_> = shell.iter().map(|&facet| (mesh.vector_area(&mesh.facets[facet]).norm(), facet)).collect();
    seeds.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut patches = Vec::new();
    for (_, seed) in seeds {
        if !taken[seed] {
            patches.push(grow(mesh, seed, sides, taken));
        }
    }
    patches
}

fn grow(mesh: &Mesh, seed: usize, sides: &Sides, taken: &mut [bool]) -> Patch {
    let (mut area, mut middle) = (mesh.vector_area(&mesh.facets[seed]), mesh.middle(&mesh.facets[seed]));
    let (mut members, mut done) = (vec![seed], 0);
    taken[seed] = true;
    while let Some(&facet) = members.get(done) {
        for (from, to) in steps(&mesh.facets[facet]) {
            let [(a, _), (b, _)] = sides[&side(from, to)][..] else { continue };
            let other = if a == facet { b } else { a };
            let is_level = |p: Point3| (p - middle).dot(&unit(area)).abs() <= mesh.noise;
            if !taken[other] && mesh.corners(&mesh.facets[other]).all(is_level) {
                let more = mesh.vector_area(&mesh.facets[other]);
                let share = more.norm() / (more.norm() + area.norm()).max(f64::MIN_POSITIVE);
                (area, middle) = (area + more, middle + (mesh.middle(&mesh.facets[other]) - middle) * share);
                taken[other] = true;
                members.push(other);
            }
        }
        done += 1;
    }
    let normal = if area == Vector3::zeros() { Vector3::z() } else { area };
    Patch { frame: Frame::along(middle, normal), rings: rim(mesh, &members) }
}

/// The sides that no other of the facets runs back along, chained into rings.
fn rim(mesh: &Mesh, facets: &[usize]) -> Vec<Vec<usize>> {
    let mut balance = BTreeMap::<[usize; 2], isize>::new();
    for (from, to) in facets.iter().flat_map(|&facet| steps(&mesh.facets[facet])) {
        *balance.entry(side(from, to)).or_default() += if from < to { 1 } else { -1 };
    }
    let mut onward = BTreeMap::<usize, Vec<usize>>::new();
    for ([low, high], surplus) in balance.into_iter().filter(|entry| entry.1 != 0) {
        let (from, to) = if surplus > 0 { (low, high) } else { (high, low) };
        onward.entry(from).or_default().extend(std::iter::repeat_n(to, surplus.unsigned_abs()));
    }
    let mut rings = Vec::new();
    for start in onward.keys().copied().collect::<Vec<_>>() {
        let walk = std::iter::successors(Some(start), |at| onward.get_mut(at)?.pop());
        // As many sides leave each point as enter it, so a walk can end only where it began.
        rings.extend(Some(walk.skip(1).collect::<Vec<_>>()).filter(|ring| !ring.is_empty()));
    }
    rings
}

/// For each point, whether an edge ends there. One that only lies along a straight edge is no corner.
fn corners<'a>(mesh: &Mesh, patches: impl Iterator<Item = &'a Patch>) -> Vec<bool> {
    let mut neighbours = vec![Vec::new(); mesh.points.len()];
    for (from, to) in patches.flat_map(|patch| steps(&patch.rings)) {
        neighbours[from].push(to);
    }
    let is_corner = |(p, others): (&Point3, Vec<usize>)| match others[..] {
        [a, b] => Curve3::Line(mesh.points[a], mesh.points[b]).distance(p) > mesh.noise,
        _ => true,
    };
    mesh.points.iter().zip(neighbours).map(is_corner).collect()
}

struct Builder<'a> {
    mesh: &'a Mesh,
    solid: Solid,
    vertices: FxHashMap<usize, VertexId>,
    edges: FxHashMap<[usize; 2], EdgeId>,
}

impl Builder<'_> {
    /// `None` if the patch is a sliver with no corners of its own.
    fn face(&mut self, patch: Patch, is_corner: &[bool]) -> Option<Face> {
        let mut rings = patch.rings;
        rings.iter_mut().for_each(|ring| ring.retain(|&point| is_corner[point]));
        let mut chain = |ring| steps(std::slice::from_ref(ring)).map(|(from, to)| self.coedge(from, to)).collect();
        let loops: Vec<_> = rings.iter().filter(|ring| ring.len() >= 3).map(&mut chain).collect();
        (!loops.is_empty()).then_some(Face { surface: Surface::Plane(patch.frame), outward: true, loops })
    }

    fn coedge(&mut self, from: usize, to: usize) -> Coedge {
        let (key, points, solid) = (side(from, to), &self.mesh.points, &mut self.solid);
        let ends = key.map(|end| *self.vertices.entry(end).or_insert_with(|| solid.vertices.push(points[end])));
        let curve = Curve3::Line(points[key[0]], points[key[1]]);
        Coedge {
            edge: *self.edges.entry(key).or_insert_with(|| solid.edges.push(Edge { curve, ends })),
            forward: from < to,
        }
    }
}
