//! Gives back to free-form curves the arcs and short lines that were fitted to them.
//!
//! Where two round surfaces meet, the edge is no conic, but a printed stretch of it fits one within the noise. An arc
//! is believed if it is long, shares its centre, or runs smoothly on into a line, unless it is a flat stretch of a
//! curve that is free already. The others become splines, which the solver trusts only roughly.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::ends::outward_ends;
use crate::geom::{Bounds, BoxTree, Curve2, Point2, SMOOTH_ANGLE, Spline, Vector2, roots};
use crate::sheet::drawing::Line;

/// An arc that turns further than this (radians) shows its own circle.
const SURE_SWEEP: f64 = 0.95 * PI;
/// So does one that leaves its chord by this many tolerances. No other curve follows a circle so closely so far.
const SURE_SAG: f64 = 60.0;
/// An arc that leaves its chord by fewer tolerances than this can be made tangent to nearly anything.
const FLAT_SAG: f64 = 3.0;
/// A slanted line that is shorter than this many tolerances may be the chord of a curve.
const CHORD: f64 = 30.0;
/// Two stretches of one curve meet at less than this angle (radians).
const KINK: f64 = 0.35;
/// Tidying moves an end by less than this many tolerances.
const MOVED: f64 = 3.0;
/// A spline through this many spans of an arc follows it far more closely than any print does.
const SPANS: usize = 12;

/// Returns how many lines became splines. They take their shapes from the lines as they were `drawn`, for tidying
/// bends an arc to make it tangent or its radius round.
pub(crate) fn loosen(lines: &mut [Line], drawn: &[Line], tolerance: f64) -> usize {
    let free = View::of(lines, tolerance).free();
    let tree = BoxTree::new(drawn.iter().map(|line| line.curve.bounds()));
    for &k in &free {
        let tidied = &lines[k].curve;
        let near = tree.meeting(&tidied.bounds().grown(MOVED * tolerance)).into_iter().map(|k| &drawn[k].curve);
        let points = near.flat_map(|curve| [curve.clone(), curve.reversed()]).find_map(|c| hung(&c, tidied, tolerance));
        let points = points.unwrap_or_else(|| roots::steps(SPANS).map(|t| tidied.at(t)).collect());
        lines[k].curve = Curve2::Spline(Spline::through(&points));
    }
    free.len()
}

/// Points of a drawn curve with its ends moved to those of a tidied one, if the two are the same curve.
fn hung(drawn: &Curve2, tidied: &Curve2, tolerance: f64) -> Option<Vec<Point2>> {
    let [first, middle, last] = [0.0, 0.5, 1.0].map(|t| tidied.at(t) - drawn.at(t));
    let is_same = [first, middle, last].iter().all(|shift| shift.norm() <= MOVED * tolerance);
    let is_same = is_same && drawn.is_line() == tidied.is_line() && drawn.length() > 2.0 * MOVED * tolerance;
    is_same.then(|| roots::steps(SPANS).map(|t| drawn.at(t) + first.lerp(&last, t)).collect())
}

struct View<'a> {
    lines: &'a [Line],
    tree: BoxTree<2>,
    centers: BoxTree<2>,
    tolerance: f64,
}

impl<'a> View<'a> {
    fn of(lines: &'a [Line], tolerance: f64) -> Self {
        let center =
            |line: &Line| line.curve.circle().map_or(Bounds::empty(), |(center, _)| Bounds::around(center, 0.0));
        let tree = BoxTree::new(lines.iter().map(|line| line.curve.bounds()));
        Self { lines, tree, centers: BoxTree::new(lines.iter().map(center)), tolerance }
    }

    /// The lines that nothing confirms, and the flat stretches that continue them or a spline.
    fn free(&self) -> Vec<usize> {
        let is_spline = |k: usize| matches!(self.lines[k].curve, Curve2::Spline(_));
        let mut is_free: Vec<_> = (0..self.lines.len()).map(|k| is_spline(k) || self.is_unconfirmed(k)).collect();
        let mut pending: Vec<_> = (0..self.lines.len()).filter(|&k| is_free[k]).collect();
        while let Some(own) = pending.pop() {
            for next in self.continuations(own) {
                if !is_free[next] && self.is_flat_stretch(&self.lines[next].curve) {
                    is_free[next] = true;
                    pending.push(next);
                }
            }
        }
        (0..self.lines.len()).filter(|&k| is_free[k] && !is_spline(k)).collect()
    }

    fn is_unconfirmed(&self, k: usize) -> bool {
        match (&self.lines[k].curve, self.lines[k].curve.circle()) {
            (curve, Some((center, radius))) => {
                let is_long = curve.length() >= SURE_SWEEP * radius || sag(curve) >= SURE_SAG * self.tolerance;
                let is_shared = self.centers.meeting(&Bounds::around(center, self.tolerance)).len() > 1;
                !is_long && !is_shared && !self.runs_on(k, 0.0) && !self.runs_on(k, 1.0)
            }
            (Curve2::Ellipse(arc), None) => !arc.is_full(),
            (curve @ Curve2::Line(..), _) => {
                let is_chamfer = (curve.tangent(0.0).amax() - FRAC_1_SQRT_2).abs() <= SMOOTH_ANGLE;
                self.is_flat_stretch(curve) && !is_chamfer && !self.is_drill_point(k)
            }
            (Curve2::Spline(_), _) => false,
        }
    }

    fn is_flat_stretch(&self, curve: &Curve2) -> bool {
        if curve.is_line() {
            return !is_square(curve) && curve.length() < CHORD * self.tolerance;
        }
        curve.circle().is_some_and(|(_, radius)| curve.length() < radius) && sag(curve) < FLAT_SAG * self.tolerance
    }

    fn at(&self, p: Point2) -> impl Iterator<Item = (usize, &Curve2)> {
        self.tree.meeting(&Bounds::around(p, self.tolerance)).into_iter().map(|k| (k, &self.lines[k].curve))
    }

    /// Whether an end of a curve is tangent to a level or upright line.
    fn runs_on(&self, own: usize, t: f64) -> bool {
        let (end, along) = (self.lines[own].curve.at(t), self.lines[own].curve.tangent(t));
        let mut sides = self.at(end).filter(|(_, curve)| is_square(curve) && curve.distance(&end) <= self.tolerance);
        sides.any(|(_, line)| line.tangent(0.0).perp(&along).abs() <= SMOOTH_ANGLE * SMOOTH_ANGLE)
    }

    /// The lines that start where this one ends, in about the same direction.
    fn continuations(&self, own: usize) -> Vec<usize> {
        let mut found = Vec::new();
        for (end, outward) in outward_ends(&self.lines[own].curve) {
            let meets = |(other, back): (Point2, Vector2)| {
                (other - end).norm() <= self.tolerance && outward.angle(&-back) < KINK
            };
            found.extend(self.at(end).filter(|(_, curve)| outward_ends(curve).into_iter().any(meets)).map(|(k, _)| k));
        }
        found
    }

    /// Whether a line makes a corner with its mirror image, as the sides of a cone do.
    fn is_drill_point(&self, own: usize) -> bool {
        let [a, b] = self.lines[own].curve.ends();
        [[a, b], [b, a]].into_iter().any(|[tip, foot]| {
            let mirrored = [Point2::new(2.0 * tip.x - foot.x, foot.y), Point2::new(foot.x, 2.0 * tip.y - foot.y)];
            let ends_at = |line: &Curve2, p: &Point2| line.ends().iter().any(|end| (end - p).norm() <= self.tolerance);
            let is_corner = |other: &&Point2| (tip - foot).angle(&(*other - tip)) > KINK;
            let mut others = self.at(tip).filter(|&(k, curve)| k != own && curve.is_line() && ends_at(curve, &tip));
            others.any(|(_, line)| mirrored.iter().filter(is_corner).any(|other| ends_at(line, other)))
        })
    }
}

/// How far an arc leaves its chord.
fn sag(arc: &Curve2) -> f64 {
    (arc.at(0.5) - nalgebra::center(&arc.at(0.0), &arc.at(1.0))).norm()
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
        assert_eq!(loosen(&mut lines, &[], 0.02), 1);
        assert!(matches!(lines[3].curve, Curve2::Spline(_)) && lines[3].curve.distance(&curves[3].at(0.3)) < 1e-4);
    }

    fn visible(curves: &[Curve2]) -> Vec<Line> {
        curves.iter().map(|curve| Line::new(curve.clone(), Style::Visible)).collect()
    }

    #[test]
    fn a_deep_arc_and_a_drill_point_are_believed() {
        let tip = Point2::new(0.0, 0.0);
        let [left, right] = [-2.0, 2.0].map(|x| Curve2::Line(tip, Point2::new(x, 1.2)));
        let mut lines = visible(&[left, right, Curve2::arc(Point2::new(50.0, 0.0), 30.0, 0.3, 2.5)]);
        assert_eq!(loosen(&mut lines, &[], 0.1), 0);
    }

    #[test]
    fn a_flat_arc_that_continues_a_free_curve_is_free_though_it_is_tangent_to_a_line() {
        let flat = Curve2::arc(Point2::new(10.0, 5.0), 5.0, -PI / 2.0, 0.3);
        let beyond = Curve2::Line(flat.at(1.0), flat.at(1.0) + flat.tangent(1.0));
        let mut lines = visible(&[Curve2::Line(Point2::origin(), flat.at(0.0)), flat, beyond]);
        assert_eq!(loosen(&mut lines, &[], 0.05), 2);
        assert!(lines[0].curve.is_line());
    }

    #[test]
    fn a_free_curve_has_the_shape_that_was_drawn() {
        let arc = |rise: f64| {
            let radius = f64::hypot(3.0, rise);
            Curve2::arc(Point2::new(0.0, -rise), radius, rise.atan2(3.0), 2.0 * (3.0 / radius).asin())
        };
        let mut lines = visible(&[arc(10.0)]);
        loosen(&mut lines, &visible(&[arc(8.0)]), 0.05);
        assert!(lines[0].curve.distance(&arc(8.0).at(0.5)) < 1e-4);
    }
}
