//! Finds the balls whose rim is drawn, as it is on a sheet with tangent edges.
//!
//! A point of the curve is lifted on to a surface, and the ball on that point grows until it touches another. It is
//! believed if the radius is the same all along the curve.

use super::ball::{Ball, LARGEST, LEAST_DEPTH, LONG, Rest};
use super::creased::shown_hits;
use crate::candidates::arrange::{ViewGraph, Views};
use crate::candidates::surfaces::{Candidate, SurfaceIndex, Surfaces};
use crate::geom::{Bounds, Curve2, Point3, Vector3, roots};

/// Where along the curve the radius is found. The ball is put at the first.
const STATIONS: [f64; 3] = [0.5, 0.15, 0.85];

/// The balls, with radii from those given, that touch a surface along a curve.
pub(super) fn along<'a>(
    (view, curve): (&ViewGraph, &Curve2),
    (surfaces, index): (&'a Surfaces, &SurfaceIndex),
    radii: &[f64],
    views: &Views,
) -> Vec<Ball<'a>> {
    let (origins, mut balls) = (STATIONS.map(|t| view.frame.raise(&curve.at(t), 0.0)), Vec::new());
    let largest = LARGEST * views.tolerance.size;
    for candidate in index.matching(|b| b.clip(&origins[0], &view.frame.z).is_some()).map(|id| &surfaces.list[id]) {
        let [middles, before, after] = origins.map(|origin| shown_hits(&candidate.surface, &origin, view, views));
        for middle in middles.into_iter().filter(|p| candidate.bounds.contains(p)) {
            let nearest = |points: &[Point3]| {
                points.iter().copied().min_by(|p, q| (p - middle).norm().total_cmp(&(q - middle).norm()))
            };
            let (Some(first), Some(last)) = (nearest(&before), nearest(&after)) else { continue };
            let (points, window) = ([middle, first, last], Bounds::around(middle, 2.0 * largest));
            for other in index.matching(|b| b.meets(&window)).map(|id| &surfaces.list[id]) {
                let rests = [1.0, -1.0].map(|side| Rest { candidate, side });
                balls.extend(rests.into_iter().filter_map(|own| between(&points, own, other, radii, views)));
            }
        }
    }
    balls
}

/// The ball that touches one surface at these points, and the other too.
fn between<'a>(
    points: &[Point3; 3],
    own: Rest<'a>,
    other: &'a Candidate,
    radii: &[f64],
    views: &Views,
) -> Option<Ball<'a>> {
    let (tolerance, clearance) = (views.tolerance, other.surface.offset(&points[0]).0);
    if clearance.abs() <= LEAST_DEPTH * tolerance.spline {
        return None;
    }
    let other = Rest { candidate: other, side: clearance.signum() };
    let normals: [Vector3; 3] = points.map(|p| own.candidate.surface.normal(&p) * own.side);
    let gap = |k: usize, radius: f64| {
        other.side * other.candidate.surface.offset(&(points[k] + normals[k] * radius)).0 - radius
    };
    let own_radius = *roots::sign_changes(|radius| gap(0, radius), [0.0, LARGEST * tolerance.size]).first()?;
    let fits = |radius: &f64| (0..points.len()).all(|k| gap(k, *radius).abs() <= tolerance.spline / 2.0);
    let known = radii.iter().copied().min_by(|a, b| (a - own_radius).abs().total_cmp(&(b - own_radius).abs()));
    let is_long = (points[1] - points[2]).norm() > LONG * tolerance.size;
    let radius = known.into_iter().chain(is_long.then_some(own_radius)).find(fits)?;
    Ball::settled(points[0] + normals[0] * radius, radius, [own, other], tolerance)
}
