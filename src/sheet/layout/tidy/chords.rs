//! Bends a lone chord back onto its circle.
//!
//! A short stretch of an arc between two other lines is printed as one or two chords, which by themselves show no curve.

use super::Precision;
use crate::geom::{Bounds, BoxTree, Curve2, Point2, wrapped};
use crate::sheet::drawing::Line;

/// A chord spans less of its circle than this (radians). A chamfer at the end of a small arc spans more.
const MOST_SWEEP: f64 = 0.3;

/// The lines, with an arc for each slanted one that goes on from the end of an arc to another point of its circle.
pub(super) fn bent(lines: &[Line], precision: &Precision) -> Vec<Line> {
    let tolerance = precision.tolerance;
    let tree = BoxTree::new(lines.iter().map(|line| line.curve.bounds()));
    let arc_of = |line: &Line| {
        let Curve2::Line(a, b) = line.curve else { return None };
        if (b - a).amin() <= tolerance {
            return None;
        }
        let neighbours = tree.meeting(&Bounds::of([a, b]).grown(tolerance));
        neighbours.into_iter().find_map(|k| continuation(&lines[k].curve, [a, b], precision))
    };
    lines.iter().map(|line| arc_of(line).map_or_else(|| line.clone(), |curve| Line { curve, ..*line })).collect()
}

/// The arc beyond an end of `arc` of which these are the ends of a chord.
fn continuation(arc: &Curve2, ends: [Point2; 2], precision: &Precision) -> Option<Curve2> {
    let (center, radius) = arc.circle()?;
    let goes_on = ends.iter().any(|end| arc.ends().iter().any(|own| (own - end).norm() <= precision.tolerance));
    let [from, to] = ends.map(|end| (end.y - center.y).atan2(end.x - center.x));
    let sweep = wrapped(to - from);
    let off_circle = ends.iter().map(|end| ((end - center).norm() - radius).abs()).fold(0.0, f64::max);
    // A short tangent ends near the circle too, and a line that strays far from it is a flat.
    let off_tangent = radius * (1.0 - sweep.cos());
    let is_no_tangent = off_tangent > precision.accuracy && off_circle <= precision.accuracy.min(off_tangent / 2.0);
    let is_no_flat = sweep.abs() < MOST_SWEEP && radius * (1.0 - (sweep / 2.0).cos()) <= precision.tolerance;
    (goes_on && is_no_tangent && is_no_flat).then(|| Curve2::arc(center, radius, from + sweep.min(0.0), sweep.abs()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sheet::drawing::Style;

    #[test]
    fn a_chord_that_continues_an_arc_is_bent_and_a_tangent_is_not() {
        let arc = Curve2::arc(Point2::origin(), 10.0, 0.5, 2.0);
        let chord = Curve2::Line(arc.at(0.0), arc.at(-0.1));
        let tangent = Curve2::Line(arc.at(1.0), arc.at(1.0) + arc.tangent(1.0) * 0.7);
        let found =
            bent(&[arc, chord, tangent].map(|curve| Line::new(curve, Style::Visible)), &Precision::within(0.06));
        assert_eq!(found[1].curve.circle(), Some((Point2::origin(), 10.0)));
        assert!((found[1].curve.length() - 2.0).abs() < 1e-9 && found[2].curve.is_line());
    }
}
