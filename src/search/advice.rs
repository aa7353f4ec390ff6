//! What would settle an ambiguous drawing: the standard view that tells most of its solids apart, or a section.

use super::Report;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::limits::SOLIDS_COMPARED;
use crate::geom::solid::Solid;
use crate::geom::{Frame, Point2, Tolerance, roots};
use crate::sheet::drawing::{Hidden, Side, Style};
use crate::verify::{self, Tangents};

/// Two views whose prints differ by less than this share of the part's size are equal.
const ALIKE: f64 = 1e-4;

/// `None` unless two or more solids are listed.
pub(super) fn advice(report: &Report, budget: &Budget) -> Result<Option<String>> {
    let solids: Vec<_> = report.solutions.iter().take(SOLIDS_COMPARED).map(|solution| &solution.solid).collect();
    let (Some(hidden), 2..) = (report.hidden, solids.len()) else { return Ok(None) };
    let tolerance = Tolerance::new(report.tolerance, report.drawing.size());
    let absent = |side: &Side| report.drawing.views.iter().all(|view| view.frame.z != side.frame().z);
    let mut best = (1, Side::Front);
    for side in Side::ALL.into_iter().filter(absent) {
        let prints = solids.iter().map(|solid| print(solid, &side.frame(), hidden, tolerance, budget));
        let mut prints = prints.collect::<Result<Vec<_>>>()?;
        prints.sort_by(f64::total_cmp);
        prints.dedup_by(|a, b| *a - *b <= ALIKE * tolerance.size);
        if prints.len() > best.0 {
            best = (prints.len(), side);
        }
        if best.0 == solids.len() {
            break;
        }
    }
    let (count, name) = (solids.len(), best.1.name());
    let which = if report.count.to_u64() == Some(count as u64) {
        format!("{count} solids")
    } else {
        format!("best {count} solids")
    };
    let place = report.choices.first().map(|choice| {
        let [x, y, z] = [0, 1, 2].map(|k| ((choice.low[k] + choice.high[k]) * 500.0).round() / 1e3 + 0.0);
        format!(", such as one through ({x}, {y}, {z})")
    });
    Ok(Some(match best.0 {
        1 => format!("No standard view tells the {which} apart: only a section would{}.", place.unwrap_or_default()),
        groups if groups == count => format!("A {name} view would tell the {which} apart."),
        groups => {
            format!("A {name} view would split the {which} into {groups} groups, and no standard view into more.")
        }
    }))
}

/// A number that is the same for equal views, however their lines are cut up: the length of the lines, weighted by
/// their place and their style.
fn print(solid: &Solid, frame: &Frame, hidden: Hidden, tolerance: Tolerance, budget: &Budget) -> Result<f64> {
    const STEPS: usize = 32;
    let weight = |p: Point2| {
        2.0 + ((0.83 * p.x + 0.41 * p.y) / tolerance.size).powi(2) + 0.57 * p.x * p.y / tolerance.size.powi(2)
    };
    let mut total = 0.0;
    for line in verify::view(solid, frame, tolerance, Tangents::Omitted, budget)? {
        let style = match (line.style, hidden) {
            (Style::Hidden, Hidden::Omitted) => 0.0,
            (Style::Hidden, Hidden::Dashed) => 0.613,
            _ => 1.0,
        };
        let middles = roots::steps(STEPS).skip(1).map(|t| t - 0.5 / STEPS as f64);
        total += style * middles.map(|t| weight(line.curve.at(t)) * line.curve.velocity(t).norm()).sum::<f64>()
            / STEPS as f64;
    }
    Ok(total)
}
