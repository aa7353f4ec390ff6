//! Gives back to free-form curves the arcs and short lines that were fitted to them.
//!
//! Where two round surfaces meet, the edge is no conic, but a printed stretch of it fits one within the noise. An arc
//! is believed if it is long, shares its centre, or runs smoothly on into a line. The others become splines, which the
//! solver trusts only roughly.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use crate::geom::{Bounds, BoxTree, Curve2, Point2, SMOOTH_ANGLE, Spline, roots};
use crate::sheet::drawing::Line;

/// An arc that turns further than this (radians) shows its own circle.
const SURE_SWEEP: f64 = 0.95 * PI;
/// A slanted line that is shorter than this many tolerances may be the chord of a curve.
const CHORD: f64 = 30.0;
/// A spline through this many spans of an arc follows it far more closely than any print does.
const SPANS: usize = 12;

/// Returns how many lines became splines.
pub(crate) fn loosen(lines: &mut [Line], tolerance: f64) -> usize {
    let tree = BoxTree::new(lines.iter().map(|line| line.curve.bounds()));
    let center = |line: &Line| line.curve.circle().map_or(Bounds::empty(), |(center, _)| Bounds::around(center, 0.0));
    let centers = BoxTree::new(lines.iter().map(center));
    let runs_on = |own: usize, t: f64| {
        let (end, along) = (lines[own].curve.at(t), lines[own].curve.tangent(t));
        let others = tree.meeting(&Bounds::around(end, tolerance)).into_iter().map(|k| &lines[k].curve);
        let mut sides = others.filter(|curve| is_square(curve) && curve.distance(&end) <= tolerance);
        sides.any(|line| line.tangent(0.0).perp(&along).abs() <= SMOOTH_ANGLE * SMOOTH_ANGLE)
    };
    let is_free = |&k: &usize| match (&lines[k].curve, lines[k].curve.circle()) {
        (curve, Some((center, radius))) => {
            let is_shared = centers.meeting(&Bounds::around(center, tolerance)).len() > 1;
            curve.length() < SURE_SWEEP * radius && !is_shared && !runs_on(k, 0.0) && !runs_on(k, 1.0)
        }
        (Curve2::Ellipse(arc), None) => !arc.is_full(),
        (curve @ Curve2::Line(..), _) => {
            let is_chamfer = (curve.tangent(0.0).amax() - FRAC_1_SQRT_2).abs() <= SMOOTH_ANGLE;
            !is_square(curve) && !is_chamfer && curve.length() < CHORD * tolerance
        }
        (Curve2::Spline(_), _) => false,
    };
    let free: Vec<_> = (0..lines.len()).filter(is_free).collect();
    for &k in &free {
        let points: Vec<Point2> = roots::steps(SPANS).map(|t| lines[k].curve.at(t)).collect();
        lines[k].curve = Curve2::Spline(Spline::through(&points));
    }
    free.len()
}

fn is_square(curve: &Curve2) -> bool {
    curve.is_line() && curve.tangent(0.0).amin() <= SMOOTH_ANGLE * SMOOTH_ANGLE
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sheet::drawing::Style;

    #[test]
    fn a_fillet_and_a_circle_are_believed_and_a_lone_flat_arc_is_not() {
        let curves = [
            Curve2::Line(Point2::new(0.0, 0.0), Point2::new(10.0, 0.0)),
            Curve2::arc(Point2::new(10.0, 2.0), 2.0, -PI / 2.0, PI / 2.0),
            Curve2::arc(Point2::new(5.0, 5.0), 1.0, 0.0, 2.0 * PI),
            Curve2::arc(Point2::new(5.0, -12.0), 12.5, 1.3, 0.55),
        ];
        let mut lines = curves.clone().map(|curve| Line::new(curve, Style::Visible));
        assert_eq!(loosen(&mut lines, 0.02), 1);
        assert!(matches!(lines[3].curve, Curve2::Spline(_)) && lines[3].curve.distance(&curves[3].at(0.3)) < 1e-4);
    }
}
