//! Recognises the line, arc or conic that a spline really is.

use super::fit::{self, Conic};
use crate::geom::{Curve2, Point2, SMOOTH_ANGLE, Spline, roots};

/// Points taken on a spline: at least the first number, and the second for each span.
const SAMPLES: (usize, usize) = (24, 4);

/// The usual Bézier for a quarter circle strays from it by 2.7e-4 of the radius.
const STRAY: f64 = 6e-4;
/// Béziers that turn less than this (radians) on average follow a free-form curve: an arc takes few.
const LEAST_TURN: f64 = 0.25;

/// What a spline turns out to be.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Recognised {
    /// A line, an arc or an ellipse, to be used in its place.
    Simple(Curve2),
    /// A parabola or a hyperbola, which stays a chain of Béziers.
    OpenConic,
}

pub(super) fn samples(curve: &Curve2) -> Vec<Point2> {
    match curve {
        Curve2::Line(a, b) => vec![*a, *b],
        _ => roots::steps(SAMPLES.0.max(SAMPLES.1 * curve.strides())).map(|t| curve.at(t)).collect(),
    }
}

/// The simplest curve that stays within `tolerance` of a spline. `None` for a free-form spline or another curve.
pub(crate) fn recognise(curve: &Curve2, tolerance: f64) -> Option<Recognised> {
    let Curve2::Spline(_) = curve else { return None };
    let points = samples(curve);
    if let Some(simple) = straight(curve, &points, tolerance).or_else(|| fit::arc(&points, tolerance)) {
        return Some(Recognised::Simple(simple));
    }
    Some(match fit::conic(&points, tolerance)? {
        Conic::Ellipse(ellipse) => Recognised::Simple(ellipse),
        Conic::Parabola | Conic::Hyperbola => Recognised::OpenConic,
    })
}

/// A curve that is seen edge-on can turn back, so the line runs between its extremes and not between its ends.
fn straight(curve: &Curve2, points: &[Point2], tolerance: f64) -> Option<Curve2> {
    let far = points.iter().max_by(|a, b| (*a - points[0]).norm().total_cmp(&(*b - points[0]).norm()))?;
    let direction = (far - points[0]).try_normalize(tolerance)?;
    if points.iter().any(|p| (p - points[0]).perp(&direction).abs() > tolerance) {
        return None;
    }
    let (low, high) = curve.range(&direction);
    let at = |level: f64| points[0] + direction * (level - points[0].coords.dot(&direction));
    Some(Curve2::Line(at(low), at(high)))
}

/// Whether one spline goes on smoothly into the next.
pub(super) fn runs_on(a: &Curve2, b: &Curve2) -> bool {
    matches!((a, b), (Curve2::Spline(_), Curve2::Spline(_))) && a.tangent(1.0).angle(&b.tangent(0.0)) < SMOOTH_ANGLE
}

/// Splines that are joined end to end, as one. `None` if there is another curve among them.
pub(super) fn joined<'a>(curves: impl Iterator<Item = &'a Curve2>) -> Option<Curve2> {
    let mut poles = Vec::new();
    for curve in curves {
        let Curve2::Spline(spline) = curve else { return None };
        poles.extend(&spline.poles[usize::from(!poles.is_empty())..]);
    }
    Some(Curve2::Spline(Spline { poles }))
}

/// The arcs or the ellipse that a few Béziers stand in for, in a format that has no arcs.
pub(super) fn stand_in(curve: &Curve2, tolerance: f64) -> Option<Vec<Curve2>> {
    let Curve2::Spline(spline) = curve else { return None };
    let spans: Vec<_> =
        (0..spline.spans()).map(|k| Curve2::Spline(Spline { poles: spline.span(k).to_vec() })).collect();
    let turn = spans.iter().map(|span| span.tangent(0.0).angle(&span.tangent(1.0))).sum::<f64>() / spans.len() as f64;
    if turn < LEAST_TURN || fit::line(&samples(curve), tolerance).is_some() {
        return None;
    }
    // The ends and the middle of the usual Bézier lie on its conic.
    let on_conic: Vec<_> = roots::steps(2 * spans.len()).map(|t| curve.at(t)).collect();
    let follows = |curve: &Curve2, conic: &Curve2| {
        let allowed = tolerance + STRAY * curve.bounds().extent().max();
        samples(curve).iter().all(|p| conic.distance(p) <= allowed)
    };
    let arc = |curve: &Curve2, points: &[Point2]| fit::arc(points, tolerance).filter(|arc| follows(curve, arc));
    let ellipse = || match fit::conic(&samples(curve), tolerance + STRAY * curve.bounds().extent().max() / 2.0)? {
        Conic::Ellipse(ellipse) => Some(vec![ellipse]),
        Conic::Parabola | Conic::Hyperbola => None,
    };
    let arcs = || spans.iter().map(|span| arc(span, &[0.0, 0.5, 1.0].map(|t| span.at(t)))).collect();
    arc(curve, &on_conic).map(|arc| vec![arc]).or_else(ellipse).or_else(arcs)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::{Ellipse, Vector2};

    fn through(point: impl Fn(f64) -> Point2) -> Curve2 {
        Curve2::Spline(Spline::through(&roots::steps(64).map(point).collect::<Vec<_>>()))
    }

    #[test]
    fn a_spline_on_a_turned_ellipse_becomes_that_ellipse() {
        let (center, u, v) = (Point2::new(3.0, 4.0), Vector2::new(8.0, 6.0), Vector2::new(-3.0, 4.0));
        let truth = Curve2::Ellipse(Ellipse { center, u, v, start: 0.3, sweep: 2.5 });
        let Some(Recognised::Simple(Curve2::Ellipse(found))) = recognise(&through(|t| truth.at(t)), 1e-3) else {
            panic!("not an ellipse")
        };
        assert!((found.center - center).norm() < 1e-3 && (found.principal().u.norm() - 10.0).abs() < 1e-3);
        assert_eq!(recognise(&through(|t| truth.at(t)), 1e-9), None);
    }

    #[test]
    fn open_conics_are_told_apart_and_a_wave_is_none() {
        let class = |f: fn(f64) -> f64| fit::conic(&samples(&through(|t| Point2::new(t * 2.0, f(t * 2.0)))), 1e-4);
        assert_eq!(class(|x| x * x), Some(Conic::Parabola));
        assert_eq!(class(|x| x.hypot(1.0)), Some(Conic::Hyperbola));
        assert_eq!(class(|x| (3.0 * x).sin()), None);
    }

    #[test]
    fn a_spline_that_turns_back_on_a_line_covers_all_of_it() {
        let poles = [0.0, 4.0, 4.0, 0.0].map(|x| Point2::new(x, 1.0)).to_vec();
        let Some(Recognised::Simple(line)) = recognise(&Curve2::Spline(Spline { poles }), 1e-9) else {
            panic!("no line")
        };
        assert!(line.is_line() && (line.length() - 3.0).abs() < 1e-9);
    }
}
