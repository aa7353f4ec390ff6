//! Recognises the line, arc or conic that a spline really is.

use super::fit::{self, Conic};
use crate::geom::{Curve2, Point2, roots};

/// Points taken on a spline: at least the first number, and the second for each span.
const SAMPLES: (usize, usize) = (24, 4);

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

/// The arc that one Bézier stands for, if it is the usual stand-in: its ends and its middle lie on that arc.
pub(super) fn bezier_arc(curve: &Curve2, tolerance: f64) -> Option<Curve2> {
    /// The usual Bézier for a quarter circle strays from it by 2.7e-4 of the radius.
    const STRAY: f64 = 6e-4;
    let Curve2::Spline(spline) = curve else { return None };
    let points = samples(curve);
    if spline.spans() > 1 || fit::line(&points, tolerance).is_some() {
        return None;
    }
    let arc = fit::arc(&[0.0, 0.5, 1.0].map(|t| curve.at(t)), tolerance)?;
    let allowed = tolerance + STRAY * arc.circle()?.1.min(arc.length());
    points.iter().all(|p| arc.distance(p) <= allowed).then_some(arc)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::{Ellipse, Spline, Vector2};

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
