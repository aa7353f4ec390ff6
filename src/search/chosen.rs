//! The solid that a user chose among a drawing's solids.
//!
//! It is put first before the doubts and the checks are made, so that those are its own. It is one of the verified
//! solids, or the job is refused.

use super::queue::Outcome;
use super::{Report, Solution, Status, mirror};
use crate::base::error::{Error, Result};
use crate::geom::{Curve3, Point3, Vector3, roots};
use crate::sheet::corrections::Signature;

/// The measures of a solid that was fitted to a printed sheet agree between the browser and the command only to about
/// half this share.
const SAME: f64 = 1e-4;

const ASSUMPTION: &str = "The corrections chose this solid among those that have the drawing.";
const ABSENT: &str =
    "the corrections choose a solid that is not among this drawing's best; choose again, or take \"solid\" out of them";

pub(super) fn signature(Solution { volume, area, solid, .. }: &Solution) -> Signature {
    const STEPS: usize = 32;
    let size = solid.edge_bounds().diagonal();
    // No turn or reflection of a box leaves this weight as it is.
    let weight = |p: Point3| (Vector3::new(0.83, 0.41, 0.29).dot(&p.coords) / size).exp();
    let weighted = |curve: &Curve3| {
        let middles = roots::steps(STEPS).skip(1).map(|t| t - 0.5 / STEPS as f64);
        middles.map(|t| weight(curve.at(t)) * curve.velocity(t).norm()).sum::<f64>() / STEPS as f64
    };
    Signature { volume: *volume, area: *area, edges: mirror::creases(solid).into_iter().map(weighted).sum() }
}

/// The greatest share by which a solid's measures miss the chosen ones. `None` if it is another solid.
fn miss(chosen: &Signature, solution: &Solution) -> Option<f64> {
    let share = |ours: f64, theirs: f64| Some((theirs / ours - 1.0).abs()).filter(|&share| share <= SAME);
    let bulk = share(solution.volume, chosen.volume)?.max(share(solution.area, chosen.area)?);
    Some(bulk.max(share(signature(solution).edges, chosen.edges)?))
}

/// Puts the chosen solid first in its attempt, and that attempt first.
pub(super) fn promote(outcome: &mut Outcome, chosen: &Signature) {
    let found = outcome.solved.iter().enumerate().find_map(|(k, attempt)| {
        let solids = attempt.listing.solids.iter().enumerate();
        let misses = solids.filter_map(|(place, solid)| Some((place, miss(chosen, &solid.solution)?)));
        Some((k, misses.min_by(|a, b| a.1.total_cmp(&b.1))?.0))
    });
    if let Some((attempt, solid)) = found {
        outcome.solved[..=attempt].rotate_right(1);
        outcome.solved[0].listing.solids[..=solid].rotate_right(1);
        outcome.is_chosen = true;
    }
}

/// Says in a report that its first solid was chosen, or refuses one that lacks it.
pub(super) fn confirm(report: &mut Report, chosen: &Signature) -> Result<()> {
    match report.solutions.first() {
        Some(first) if report.status == Status::Solved && miss(chosen, first).is_some() => {
            report.assumptions.insert(0, ASSUMPTION.to_owned());
            Ok(())
        }
        Some(_) => Err(Error::input(ABSENT)),
        None => Ok(()),
    }
}
