//! Heals lines that stop short of the line that they should end on, or overrun it.

use crate::geom::{Bounds, BoxTree, Curve2, left_of};
use crate::sheet::drawing::{Line, Style};

/// A line meets a curve at less than this angle (radians) only near a point where they touch.
const GRAZE: f64 = 0.1;
/// Rounding lets a dash run past the end of its line by up to this many tolerances.
const OVERRUN: f64 = 2.0;

/// Moves each free end of a straight line along it to the nearest curve within `reach`. Returns how many ends moved.
pub(crate) fn extend(lines: &mut [Line], reach: f64, tolerance: f64) -> usize {
    move_ends(lines, false, reach, tolerance)
}

/// The same for hidden lines whose last dash stops short. A dash never overruns its line, so they only grow.
pub(crate) fn continue_dashes(lines: &mut [Line], gap: f64, tolerance: f64) {
    move_ends(lines, true, gap, tolerance);
}

fn move_ends(lines: &mut [Line], of_dashes: bool, reach: f64, tolerance: f64) -> usize {
    let chosen = |line: &Line| !of_dashes || line.style == Style::Hidden;
    let tree = BoxTree::new(lines.iter().map(|line| line.curve.bounds()));
    let mut moved = 0;
    for (k, side) in (0..lines.len()).flat_map(|k| [(k, 0), (k, 1)]) {
        let (Curve2::Line(..), true) = (&lines[k].curve, chosen(&lines[k])) else { continue };
        let mut ends = lines[k].curve.ends();
        let (end, length) = (ends[side], lines[k].curve.length());
        let others = |reach: f64| {
            tree.meeting(&Bounds::around(end, reach))
                .into_iter()
                .filter(|&other| other != k)
                .map(|other| &lines[other].curve)
        };
        let outward = (end - ends[1 - side]) / length;
        // A line that grazes a curve lies close to it far from the point of contact.
        let holds = |curve: &Curve2| {
            let (t, distance) = curve.nearest(&end);
            distance <= tolerance
                && (curve.is_line() || curve.tangent(t).perp(&outward).abs() > GRAZE || t == 0.0 || t == 1.0)
        };
        if length <= tolerance
            || others(tolerance).filter(|curve| curve.is_line()).any(holds)
            || others(tolerance).any(holds)
        {
            continue;
        }
        let across = left_of(outward);
        let level = end.coords.dot(&across);
        let meetings = others(reach).flat_map(|curve| {
            // At a corner that is open on both sides, the other line falls short too.
            let longer = if curve.is_line() && curve.length() > 2.0 * reach { reach / curve.length() } else { 0.0 };
            let curve = if longer > 0.0 { curve.part(-longer, 1.0 + longer) } else { curve.clone() };
            let grazes = curve.extremes(&across).into_iter().chain([0.0, 1.0].into_iter().filter(|_| longer == 0.0));
            let on_line = |t: &f64| (curve.at(*t).coords.dot(&across) - level).abs() <= tolerance;
            let crossings =
                curve.crossings(&across, level).into_iter().filter(|&t| curve.tangent(t).dot(&across).abs() > GRAZE);
            let parameters: Vec<_> = crossings.chain(grazes.filter(on_line)).collect();
            parameters.into_iter().map(move |t| (curve.at(t) - end).dot(&outward))
        });
        let least = if of_dashes { -OVERRUN * tolerance } else { -length / 2.0 };
        let usable = meetings.filter(|step| step.abs() <= reach && *step > least);
        if let Some(step) = usable.min_by(|a, b| a.abs().total_cmp(&b.abs())).filter(|step| step.abs() > tolerance) {
            ends[side] += outward * step;
            lines[k].curve = Curve2::Line(ends[0], ends[1]);
            moved += 1;
        }
    }
    moved
}
