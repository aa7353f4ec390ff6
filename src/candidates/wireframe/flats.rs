//! The edges that two views cannot place.
//!
//! If all views share one axis, an edge square to it is drawn square to it in each, whatever its slope. Such an edge
//! can join any two vertices at one level that other edges reach from above or below.

use super::{Kind, Strand, Wireframe};
use crate::base::limits;
use crate::candidates::arrange::{Answer, Place, Views};
use crate::geom::{Curve3, Vector3, unit};

/// The slanted edges square to the shared axis. `None` if there are too many to try.
pub(crate) fn diagonals(views: &Views, wireframe: &Wireframe) -> Option<Vec<Strand>> {
    let Some(axis) = shared_axis(views) else { return Some(Vec::new()) };
    let near = views.tolerance.point;
    let level = |vertex| wireframe.vertices[vertex].coords.dot(&axis);
    let climbing = wireframe.edges.iter().filter(|edge| edge.kind == Kind::Drawn && edge.curve.is_line());
    let climbing = climbing.filter(|edge| (level(edge.ends[0]) - level(edge.ends[1])).abs() > near);
    let mut corners: Vec<_> = climbing.flat_map(|edge| edge.ends).collect();
    corners.sort_by(|&a, &b| level(a).total_cmp(&level(b)).then(a.cmp(&b)));
    corners.dedup();
    let mut found = Vec::new();
    for layer in corners.chunk_by(|&a, &b| level(b) - level(a) <= near) {
        for (k, &a) in layer.iter().enumerate() {
            for &b in &layer[..k] {
                let line = Curve3::Line(wireframe.vertices[a], wireframe.vertices[b]);
                if views
                    .whole()
                    .all(|view| !view.is_end_on(&line) && view.shows(Place::Curve(&line), near) == Answer::Yes)
                {
                    found.push(Strand::firm(line, Kind::Drawn));
                }
            }
            if found.len() > limits::MOST_DIAGONALS {
                return None;
            }
        }
    }
    Some(found)
}

fn shared_axis(views: &Views) -> Option<Vector3> {
    let sights = || views.graphs.iter().map(|view| view.frame.z);
    let first = sights().next()?;
    let axis = unit(sights().map(|sight| first.cross(&sight)).find(|axis| axis.norm() > views.tolerance.angle())?);
    sights().all(|sight| sight.dot(&axis).abs() <= views.tolerance.angle()).then_some(axis)
}
