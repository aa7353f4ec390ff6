//! Finds the balls that a view sees as an arc.
//!
//! Where a fillet runs towards the viewer, its section is its outline. Round a tee, without tangent edges, that is all
//! that shows of it. The ball is then beside a round surface's silhouette, and so as far away as that surface's axis.

use super::ball::{Ball, LARGEST};
use crate::candidates::arrange::{ViewGraph, Views};
use crate::candidates::surfaces::Surfaces;
use crate::geom::{Curve2, Point3};

/// The centres and the radii that the balls of a view's arcs may have.
pub(super) fn places(view: &ViewGraph, surfaces: &Surfaces, views: &Views) -> Vec<(Point3, f64)> {
    let (sight, tolerance, mut found) = (view.frame.z, views.tolerance, Vec::new());
    let arcs = view.exact_curves().filter_map(Curve2::circle);
    for (center, radius) in arcs.filter(|(_, radius)| *radius <= LARGEST * tolerance.size) {
        let origin = view.frame.raise(&center, 0.0);
        for surface in surfaces.list.iter().map(|candidate| &candidate.surface).filter(|surface| surface.is_revolved())
        {
            let axis = surface.frame();
            let across = axis.flatten_vector(&sight);
            let center = origin - sight * (axis.flatten(&origin).coords.dot(&across) / across.norm_squared());
            let touches = (surface.distance(&center) - radius).abs() <= tolerance.point;
            found.extend((across.norm() > tolerance.angle() && touches).then_some((center, radius)));
        }
    }
    found
}

/// Of the balls at one place, those that rest on the most walls. The other surfaces there are mostly made of the same arc.
pub(super) fn plainest(mut balls: Vec<Ball>) -> Vec<Ball> {
    let walls = |ball: &Ball| ball.rests.iter().filter(|rest| rest.candidate.is_wall).count();
    let most = balls.iter().map(walls).max();
    balls.retain(|ball| Some(walls(ball)) == most);
    balls
}
