//! The arcs and short lines that may only stand in for a free curve.
//!
//! Some programs draw any curve as whatever follows it to a few hundredths of a millimetre on paper: an arc, a stretch
//! of an ellipse, or a few chords. Such a line has true ends, and nothing else about it agrees exactly with another.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::geom::{Bounds, BoxTree, Curve2, Ellipse, Point2, PointSet, Tolerance, roots};
use crate::sheet::drawing::{Drawing, Line};

/// Directions that differ by less than this (radians) were meant to be equal.
pub(super) const EXACT_ANGLE: f64 = 1e-4;
/// Designers leave tangents out by up to this, and the programs that fit arcs by more.
const TANGENT: f64 = 3e-3;
/// A slanted line that is longer than this share of the part is no chord.
const SHORT: f64 = 0.01;
/// No free curve is followed by one arc for more than this (radians).
const LONG_SWEEP: f64 = 4.0;
/// Designers give slopes in steps of this angle.
const ROUND_SLOPE: f64 = PI / 12.0;

/// Which lines of a drawing give exact geometry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trust {
    /// Every line, arc and ellipse, and the arc that a spline follows.
    AsDrawn,
    /// Only those that something else confirms. The rest are trusted as splines are.
    Confirmed,
}

/// Whether a drawing has other candidates if only confirmed lines are trusted.
pub(crate) fn has_unconfirmed(drawing: &Drawing) -> bool {
    let tolerance = Tolerance::tight(drawing.size());
    drawing.has_splines() || drawing.views.iter().any(|view| !unconfirmed(&view.lines, tolerance).is_empty())
}

/// The lines with splines in the place of those that nothing confirms, and the arcs that were replaced.
pub(super) fn loosened(lines: &[Line], tolerance: Tolerance) -> (Vec<Line>, Vec<Curve2>) {
    let (mut loose, mut replaced) = (lines.to_vec(), Vec::new());
    for k in unconfirmed(lines, tolerance) {
        loose[k].curve = lines[k].curve.as_spline();
        replaced.extend(Some(lines[k].curve.clone()).filter(|curve| !curve.is_line()));
    }
    (loose, replaced)
}

fn unconfirmed(lines: &[Line], tolerance: Tolerance) -> Vec<usize> {
    let curves: Vec<_> = lines.iter().map(|line| &line.curve).collect();
    let centers = curves.iter().map(|curve| center(curve).map_or(Bounds::empty(), |center| Bounds::of([center])));
    let boxes = BoxTree::new(curves.iter().map(|curve| curve.bounds()));
    let witnesses = Witnesses { centers: BoxTree::new(centers), boxes, curves, tolerance };
    let (confirmed, mut rest): (Vec<_>, Vec<_>) = (0..lines.len()).partition(|&k| witnesses.confirm(k));
    // Designers repeat their radii.
    let radius = |k: usize| Some(lines[k].curve.circle()?.1);
    let mut radii = PointSet::<1>::new(tolerance.point);
    confirmed.into_iter().filter_map(radius).for_each(|known| _ = radii.insert([known].into()));
    rest.retain(|&k| radius(k).is_none_or(|own| radii.find(&[own].into()).is_none()));
    rest
}

fn center(curve: &Curve2) -> Option<Point2> {
    if let Curve2::Ellipse(arc) = curve { Some(arc.center) } else { None }
}

/// Whether a curve turns about as fast as a circle of this radius.
pub(super) fn bends_as(curve: &Curve2, radius: f64) -> bool {
    const ALIKE: f64 = 0.1;
    let tangents: Vec<_> = roots::steps(4).map(|t| curve.tangent(t)).collect();
    let turn: f64 = tangents.windows(2).map(|pair| pair[0].angle(&pair[1])).sum();
    (turn * radius / curve.length() - 1.0).abs() <= ALIKE
}

fn is_multiple(angle: f64, step: f64) -> bool {
    (angle - step * (angle / step).round()).abs() <= EXACT_ANGLE
}

struct Witnesses<'a> {
    curves: Vec<&'a Curve2>,
    centers: BoxTree<2>,
    boxes: BoxTree<2>,
    tolerance: Tolerance,
}

impl Witnesses<'_> {
    fn confirm(&self, k: usize) -> bool {
        match self.curves[k] {
            Curve2::Spline(_) => true,
            Curve2::Line(a, b) => {
                let has_round_slope = is_multiple((b.y - a.y).atan2(b.x - a.x), ROUND_SLOPE);
                (b - a).norm() > SHORT * self.tolerance.size || has_round_slope
            }
            Curve2::Ellipse(_) if self.copies_a_circle(k) => false,
            Curve2::Ellipse(arc) => self.is_plain(k, arc) || self.is_concentric(k, arc) || self.runs_on(k),
        }
    }

    /// Whether an arc or an ellipse all but follows a circle about another centre that more arcs have.
    fn copies_a_circle(&self, k: usize) -> bool {
        let (curve, Tolerance { point, spline, .. }) = (self.curves[k], Tolerance::tight(self.tolerance.size));
        let backing = |curve: &Curve2| {
            let Some((center, _)) = curve.circle() else { return 0.0 };
            self.centers.meeting(&Bounds::around(center, point)).into_iter().map(|j| self.curves[j].length()).sum()
        };
        let follows = |other: &&Curve2| {
            let Some((center, radius)) = other.circle() else { return false };
            let is_on = |t: f64| ((curve.at(t) - center).norm() - radius).abs() <= spline;
            roots::steps(4).all(is_on) && bends_as(curve, radius) && backing(other) > backing(curve)
        };
        let near = self.boxes.meeting(&curve.bounds().grown(curve.length())).into_iter().map(|j| self.curves[j]);
        near.into_iter().any(|other| follows(&other))
    }

    /// Whether an arc is most of a circle or a number of quarters, or an ellipse is upright.
    fn is_plain(&self, k: usize, arc: &Ellipse<2>) -> bool {
        let major = arc.principal().u;
        match self.curves[k].circle() {
            Some(_) => arc.sweep > LONG_SWEEP || arc.sweep > 1.0 && is_multiple(arc.sweep, FRAC_PI_2),
            None => arc.is_full() || is_multiple(major.y.atan2(major.x), FRAC_PI_2),
        }
    }

    /// Whether another arc, and no copy, has the same centre.
    fn is_concentric(&self, k: usize, arc: &Ellipse<2>) -> bool {
        let (near, middle) = (self.tolerance.point, self.curves[k].at(0.5));
        let others = self.centers.meeting(&Bounds::around(arc.center, near));
        others.into_iter().any(|other| (self.curves[other].at(0.5) - middle).norm() > near)
    }

    /// Whether it is tangent, at an end, to a line or an arc that goes on from there.
    fn runs_on(&self, k: usize) -> bool {
        let (curve, near) = (self.curves[k], self.tolerance.point);
        [0.0, 1.0].into_iter().any(|end| {
            let others = self.boxes.meeting(&Bounds::around(curve.at(end), near)).into_iter().map(|j| self.curves[j]);
            others.filter(|other| !matches!(other, Curve2::Spline(_))).any(|other| {
                let (t, gap) = other.nearest(&curve.at(end));
                let is_tangent = gap <= near && other.tangent(t).perp(&curve.tangent(end)).abs() <= TANGENT;
                is_tangent && curve.distance(&other.at(0.5)) > near
            })
        })
    }
}
