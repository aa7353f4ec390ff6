//! Tells the lines and arcs that only approximate a curve from those that are exact.
//!
//! A hidden-line program cuts a free-form curve wherever its visibility may change, and writes each short piece as the
//! line or the arc that fits it. Taken as exact, each would give a surface that is not there.

use super::Drawing;
use crate::geom::{Bounds, BoxTree, Curve2, SMOOTH_ANGLE, Spline, Tolerance, roots};

/// An arc that turns by less than this, or a slanted line shorter than this share of the part, may be such a piece.
const SMALL_TURN: f64 = 0.15;
const SHORT: f64 = 0.01;

impl Drawing {
    /// Turns into splines the small lines and arcs that lie on a different curve, or smoothly continue a spline or
    /// each other. They are then trusted no more than a spline is.
    pub fn roughen(&mut self) {
        let tolerance = Tolerance::tight(self.size());
        for view in &mut self.views {
            let curves: Vec<_> = view.lines.iter().map(|line| &line.curve).collect();
            let small: Vec<_> = curves.iter().map(|curve| is_small(curve, tolerance)).collect();
            if !small.contains(&true) || !curves.iter().any(|curve| matches!(curve, Curve2::Spline(_))) {
                continue;
            }
            let tree = BoxTree::new(curves.iter().map(|curve| curve.bounds().grown(tolerance.spline)));
            let is_piece = |&k: &usize| {
                let others = tree.meeting(&Bounds::of(curves[k].ends())).into_iter().filter(|&j| j != k);
                let others: Vec<_> = others.map(|j| (curves[j], small[j])).collect();
                approximates(curves[k], &others, tolerance)
            };
            let pieces: Vec<_> = (0..curves.len()).filter(|&k| small[k]).filter(is_piece).collect();
            for k in pieces {
                let curve = &mut view.lines[k].curve;
                let knots = [0.0, 1.0].map(|t| (curve.at(t), curve.tangent(t)));
                *curve = Curve2::Spline(Spline::hermite(&knots));
            }
        }
    }
}

fn is_small(curve: &Curve2, tolerance: Tolerance) -> bool {
    match curve {
        Curve2::Line(a, b) => (b - a).norm() < SHORT * tolerance.size && (b - a).abs().min() > tolerance.exact(),
        Curve2::Ellipse(arc) => arc.sweep < SMALL_TURN,
        Curve2::Spline(_) => false,
    }
}

/// `others` are the curves nearby, each with whether it is small too.
fn approximates(curve: &Curve2, others: &[(&Curve2, bool)], tolerance: Tolerance) -> bool {
    let carried = |other: &Curve2| {
        let whole = match other {
            Curve2::Ellipse(arc) => Curve2::Ellipse(arc.whole()),
            Curve2::Line(..) => other.part(-10.0, 11.0),
            Curve2::Spline(_) => return false,
        };
        let alike = match (curve.circle(), other.circle()) {
            (Some(ours), Some(theirs)) => (ours.0 - theirs.0).norm() <= tolerance.point,
            _ => curve.is_line() == other.is_line(),
        };
        alike && roots::steps(2).all(|t| whole.distance(&curve.at(t)) <= tolerance.point)
    };
    if others.iter().any(|(other, small)| !small && carried(other)) {
        return false;
    }
    let lies_on = |other: &Curve2| roots::steps(2).all(|t| other.distance(&curve.at(t)) <= tolerance.spline);
    let continues = |other: &Curve2, end: f64| {
        let meets = |t: &f64| (other.at(*t) - curve.at(end)).norm() <= tolerance.spline;
        [0.0, 1.0]
            .iter()
            .filter(|t| meets(t))
            .any(|&t| other.tangent(t).perp(&curve.tangent(end)).abs() <= SMOOTH_ANGLE)
    };
    let doubtful = |other: &Curve2, small: bool| matches!(other, Curve2::Spline(_)) || small && !carried(other);
    let long = curve.length() > 2.0 * tolerance.spline;
    others.iter().any(|&(other, small)| !small && !other.is_line() && long && lies_on(other))
        || others.iter().any(|&(other, small)| {
            doubtful(other, small)
                && (continues(other, 0.0) || continues(other, 1.0))
                && (small || !curve.is_line() || lies_on(other))
        })
}
