//! Tells the lines and arcs that only approximate a curve from those that are exact.
//!
//! A hidden-line program cuts a free-form curve wherever its visibility may change, and writes each short piece as the
//! line or the arc that fits it. Taken as exact, each would give a surface that is not there.

use std::f64::consts::TAU;

use super::Drawing;
use crate::geom::{Bounds, BoxTree, Curve2, SMOOTH_ANGLE, Tolerance, circle_through, roots};

/// An arc that turns by less than this, or a slanted line shorter than this share of the part, may be such a piece.
const SMALL_TURN: f64 = 0.15;
const SHORT: f64 = 0.01;

impl Drawing {
    /// Turns into splines the small lines and arcs that lie on a different curve, or smoothly continue a spline or
    /// each other. They are then trusted no more than a spline is.
    pub fn roughen(&mut self) {
        let (tolerance, has_splines) = (Tolerance::tight(self.size()), self.has_splines());
        for view in self.views.iter_mut().filter(|_| has_splines) {
            let curves: Vec<_> = view.lines.iter().map(|line| &line.curve).collect();
            let small: Vec<_> = curves.iter().map(|curve| is_small(curve, tolerance)).collect();
            let free_form = curves.iter().any(|curve| matches!(curve, Curve2::Spline(_)));
            let tree = BoxTree::new(curves.iter().map(|curve| curve.bounds().grown(tolerance.spline)));
            let is_piece = |&k: &usize| {
                let others = tree.meeting(&Bounds::of(curves[k].ends())).into_iter().filter(|&j| j != k);
                let others: Vec<_> = others.map(|j| (curves[j], small[j])).collect();
                let is_short = curves[k].circle().is_some() || small[k] || curves[k].length() < SHORT * tolerance.size;
                is_short && others.iter().any(|&(other, _)| is_chord(curves[k], other, tolerance))
                    || free_form && small[k] && approximates(curves[k], &others, tolerance)
                    || others.iter().any(|&(other, _)| is_chord_of_spline(curves[k], other, tolerance))
            };
            let pieces: Vec<_> = (0..curves.len()).filter(is_piece).collect();
            for k in pieces {
                view.lines[k].curve = view.lines[k].curve.as_spline();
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

/// Whether a short line, or an arc about another centre, runs along a longer arc.
fn is_chord(curve: &Curve2, arc: &Curve2, tolerance: Tolerance) -> bool {
    const LONGER: f64 = 2.0;
    let Some((center, _)) = arc.circle() else { return false };
    let (feet, near) =
        (curve.ends().map(|end| arc.nearest(&end)), if curve.is_line() { tolerance.point } else { tolerance.spline });
    curve.circle().is_none_or(|own| (own.0 - center).norm() > tolerance.point)
        && arc.length() > LONGER * curve.length()
        && feet.iter().all(|foot| foot.1 <= near)
        && (arc.at(feet[0].0) - arc.at(feet[1].0)).norm() > curve.length() / LONGER
        && arc.distance(&curve.at(0.5)) <= near
}

/// Whether a slanted line is a chord of a spline that it touches, or of the circle which that follows.
fn is_chord_of_spline(line: &Curve2, spline: &Curve2, tolerance: Tolerance) -> bool {
    const SAMPLES: usize = 12;
    let (Curve2::Line(a, b), Curve2::Spline(_), near) = (line, spline, tolerance.spline) else { return false };
    if (b - a).abs().min() <= near || spline.distance(a).min(spline.distance(b)) > near {
        return false;
    }
    let points: Vec<_> = roots::steps(SAMPLES).map(|t| spline.at(t)).collect();
    let circle = circle_through(&points).map(|(center, radius)| Curve2::arc(center, radius, 0.0, TAU));
    let circle = circle.filter(|circle| points.iter().all(|p| circle.distance(p) <= near / 4.0));
    line.is_chord_of(circle.as_ref().unwrap_or(spline), near)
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
