//! Refuses a model that bounds no solid: one that is open, or has an edge that passes through a face.

use std::cell::OnceCell;

use super::{crossed_at, open_at, place};
use crate::base::error::{Error, Result};
use crate::base::ids::Id;
use crate::geom::solid::{EdgeId, Face, FaceId, Solid};
use crate::geom::{Bounds, BoxTree, Curve3, Point3, Surface, Tolerance, roots};

pub(super) fn check(solid: &Solid) -> Result<()> {
    check_closed(solid)?;
    let boxes = solid.edges.map(|edge| edge.curve.bounds());
    // Modelling programs leave edges off their faces by as much as they leave splines off their curves.
    let near = Tolerance::tight(Bounds::all(boxes.iter().copied()).diagonal()).spline;
    let tree = BoxTree::new(boxes.iter().copied());
    let pierced = |face: &Face| {
        let mut own: Vec<_> = face.loops.iter().flatten().map(|coedge| coedge.edge).collect();
        own.sort();
        let (reach, region) = (Bounds::all(own.iter().map(|&edge| boxes[edge])), OnceCell::new());
        let others = tree.meeting(&reach).into_iter().map(EdgeId::new).filter(|edge| own.binary_search(edge).is_err());
        let passages = others.flat_map(|edge| {
            passages(&solid.edges[edge].curve, &face.surface, near).into_iter().map(move |p| (edge, p))
        });
        passages.filter(|(_, p)| reach.grown(near).contains(p) && face.surface.distance(p) <= near).find(|(_, p)| {
            let region = region.get_or_init(|| solid.region(face));
            region.contains(p) && !region.borders(p, near)
        })
    };
    match solid.faces.entries().find_map(|(id, face)| Some((id, pierced(face)?))) {
        None => Ok(()),
        Some((face, (edge, p))) if are_of_one_body(solid, face, edge) => Err(crossed_at(&p)),
        Some((_, (_, p))) => Err(Error::input(format!(
            "two parts of the assembly overlap near {}: unite them, or export one alone",
            place(&p)
        ))),
    }
}

fn are_of_one_body(solid: &Solid, face: FaceId, edge: EdgeId) -> bool {
    let has_edge = |face: &FaceId| solid.faces[*face].loops.iter().flatten().any(|coedge| coedge.edge == edge);
    let mut bodies = solid.bodies.iter().map(|body| [body.outer.clone(), body.cavities.concat()].concat());
    bodies.any(|faces| faces.contains(&face) && faces.iter().any(has_edge))
}

/// Each edge must be run along as often one way as the other.
fn check_closed(solid: &Solid) -> Result<()> {
    let mut balance = solid.edges.map(|_| 0);
    for coedge in solid.faces.iter().flat_map(|face| face.loops.iter().flatten()) {
        balance[coedge.edge] += if coedge.forward { 1 } else { -1 };
    }
    let Some((edge, surplus)) = balance.entries().find(|(_, surplus)| **surplus != 0) else { return Ok(()) };
    let [from, to] = solid.edges[edge].ends.map(|end| solid.vertices[end]);
    if surplus % 2 != 0 {
        return Err(open_at(&from, &to));
    }
    let (from, to) = (place(&from), place(&to));
    Err(Error::input(format!("the faces at the edge from {from} to {to} disagree on which side is outside")))
}

/// Where a curve goes from clearly one side of a surface to clearly the other.
fn passages(curve: &Curve3, surface: &Surface, near: f64) -> Vec<Point3> {
    /// A straight edge can enter a round surface and leave it again between its ends.
    const FEWEST_STEPS: usize = 4;
    let steps = if surface.is_plane() { curve.strides() } else { curve.strides().max(FEWEST_STEPS) };
    let height = |t: f64| surface.offset(&curve.at(t)).0;
    let clear = roots::steps(steps).filter(|&t| height(t).abs() > near);
    roots::sign_changes(height, clear).into_iter().map(|t| curve.at(t)).collect()
}
