//! Finds the fillets that have a drawn curve for a sharp edge.
//!
//! Where another face cuts a fillet off, the edge ends on the fillet's rim. So the ball touches a surface behind the
//! end of the curve. It is believed if, with a radius that another face has, it touches a second surface too, and the
//! rest of the curve is on what it leaves.

use super::ball::{self, Ball, LEAST_DEPTH, Rest};
use crate::candidates::arrange::{Place, ViewGraph, Views};
use crate::candidates::surfaces::{SurfaceIndex, Surfaces};
use crate::geom::{Curve2, Point3, Surface};

/// Where along the curve it must be on the fillet.
const STATIONS: [f64; 3] = [0.25, 0.5, 0.75];
/// A line of sight that meets a surface at a smaller sine than this gives no useful point.
const GRAZING: f64 = 0.2;

/// The balls that touch a surface behind an end of a curve, at a point that every view shows.
pub(super) fn at_ends<'a>(
    (view, curve): (&ViewGraph, &Curve2),
    (surfaces, index): (&'a Surfaces, &SurfaceIndex),
    radii: &[f64],
    views: &Views,
) -> Vec<Ball<'a>> {
    let (sight, near, mut balls) = (view.frame.z, views.tolerance.spline, Vec::new());
    for origin in curve.ends().map(|end| view.frame.raise(&end, 0.0)) {
        for candidate in index.matching(|b| b.clip(&origin, &sight).is_some()).map(|id| &surfaces.list[id]) {
            let points = shown_hits(&candidate.surface, &origin, view, views);
            for p in points.into_iter().filter(|p| candidate.bounds.contains(p)) {
                for (side, &radius) in [1.0, -1.0].into_iter().flat_map(|side| radii.iter().map(move |r| (side, r))) {
                    let (own, center) = (Rest { candidate, side }, p + candidate.surface.normal(&p) * (side * radius));
                    let others = ball::rests((&center, radius), (surfaces, index), near / 2.0);
                    let settled = |other| Ball::settled(center, radius, [own, other], views.tolerance);
                    balls.extend(
                        others.into_iter().filter_map(settled).filter(|ball| (ball.center - center).norm() <= near),
                    );
                }
            }
        }
    }
    balls
}

/// Whether a curve is the image of one on a ball's fillet, and on neither of its surfaces.
pub(super) fn is_on(fillet: &Surface, ball: &Ball, (view, curve): (&ViewGraph, &Curve2), views: &Views) -> bool {
    let is_between_rims = |p: &Point3| {
        let normal = fillet.normal(p);
        let [a, b] = ball.spokes(&(p - normal * ball.radius));
        normal.dot(&a).min(normal.dot(&b)) > a.dot(&b)
    };
    let depth =
        |p: &Point3| ball.rests.map(|rest| rest.candidate.surface.distance(p)).into_iter().fold(f64::MAX, f64::min);
    let depths = STATIONS.map(|t| {
        let points = shown_hits(fillet, &view.frame.raise(&curve.at(t), 0.0), view, views);
        points.iter().filter(|p| is_between_rims(p)).map(depth).reduce(f64::max)
    });
    depths.iter().all(Option::is_some)
        && depths.iter().flatten().any(|depth| *depth > LEAST_DEPTH * views.tolerance.spline)
}

/// Where a line of sight meets a surface clearly, and the other views have ink.
pub(super) fn shown_hits(surface: &Surface, origin: &Point3, view: &ViewGraph, views: &Views) -> Vec<Point3> {
    let sight = view.frame.z;
    let is_shown = |p: &Point3| {
        let incidence = surface.normal(p).dot(&sight).abs();
        incidence >= GRAZING && views.allow(Place::Point(p), views.tolerance.spline / incidence, 0)
    };
    surface.hits(origin, &sight).into_iter().map(|depth| origin + sight * depth).filter(is_shown).collect()
}
