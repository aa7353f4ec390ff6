//! Finds the balls that a view sees as an arc.
//!
//! Where a fillet runs towards the viewer, its section is its outline. Round a tee, without tangent edges, that is all
//! that shows of it. The ball is then beside a round surface's silhouette, and so as far away as that surface's axis.

use super::ball::{self, Ball, LARGEST, SQUARE};
use crate::candidates::arrange::{Answer, Place, ViewGraph, Views};
use crate::candidates::surfaces::{SurfaceIndex, Surfaces};
use crate::geom::{Curve2, Point3};

/// A ball touches a surface that it misses by no more than this many tolerances.
const TOUCH: f64 = 3.0;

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

/// A ball at a place on each two of the surfaces that it touches, if the views allow a fillet there. Only those on the most
/// walls are kept: the other surfaces there are mostly made of the same arc.
pub(super) fn balls<'a>(
    (center, radius): (Point3, f64),
    within: (&'a Surfaces, &SurfaceIndex),
    views: &Views,
) -> Vec<Ball<'a>> {
    let rests = ball::rests((&center, radius), within, TOUCH * views.tolerance.point);
    let pairs = rests.iter().enumerate().flat_map(|(k, a)| rests[..k].iter().map(move |b| [*a, *b]));
    let settled = pairs.filter_map(|rests| Ball::settled(center, radius, rests, views.tolerance));
    let mut balls: Vec<_> = settled.filter(|ball| is_outlined(ball, views)).collect();
    let walls = |ball: &Ball| ball.rests.iter().filter(|rest| rest.candidate.is_wall).count();
    let most = balls.iter().map(walls).max();
    balls.retain(|ball| Some(walls(ball)) == most);
    balls
}

/// Whether no view lacks a ball's outline between its contacts.
fn is_outlined(ball: &Ball, views: &Views) -> bool {
    let spokes = ball.spokes(&ball.center);
    views.whole().filter(|view| spokes.iter().all(|spoke| spoke.dot(&view.frame.z).abs() > SQUARE)).all(|view| {
        let point = ball::outline(spokes, &view.frame.z).map(|spoke| ball.center + spoke * ball.radius);
        point.is_none_or(|p| view.shows(Place::Point(&p), 0.0) != Answer::No)
    })
}
