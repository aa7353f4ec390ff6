//! Clusters measurements of one quantity: the coordinates along an axis, or the radii.

use super::apart;
use super::system::{System, UnknownId};

/// A measurement that is in doubt by more tolerances than this would be near a surer one only by chance.
const MOST_DOUBT: f64 = 6.0;

/// What is measured.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A line, a corner or a centre.
    Place,
    /// Where a circle turns back.
    Tip,
    Radius,
}

#[derive(Clone, Copy)]
pub(super) struct Measurement {
    pub value: f64,
    /// How far it can be from the truth.
    pub doubt: f64,
    /// How far it is likely to be: less than the doubt if it is the mean of many points.
    pub error: f64,
    pub kind: Kind,
    pub view: usize,
    /// From where to where it runs along its level.
    pub stretch: [f64; 2],
}

impl Measurement {
    pub fn is_averaged(&self) -> bool {
        self.error < self.doubt
    }
}

/// The unknown of each measurement. One whose doubt exceeds the tolerance joins a cluster but never links two.
/// A cluster that is wider than `widest` tolerances holds more than one true value.
pub(super) fn cluster(
    measurements: &[Measurement],
    tolerance: f64,
    widest: f64,
    system: &mut System,
) -> Vec<UnknownId> {
    let mut order: Vec<_> = (0..measurements.len()).collect();
    order.sort_by(|&a, &b| measurements[a].value.total_cmp(&measurements[b].value));
    let value = |k: usize| measurements[k].value;
    let (sure, doubtful): (Vec<_>, Vec<_>) = order.into_iter().partition(|&k| measurements[k].doubt <= tolerance);
    let mut unknowns = vec![None; measurements.len()];
    let mut levels: Vec<(f64, UnknownId)> = Vec::new();
    for (members, are_sure) in [(sure, true), (doubtful, false)] {
        levels.sort_by(|a, b| a.0.total_cmp(&b.0));
        for &k in members.iter().filter(|&&k| !are_sure && measurements[k].doubt <= MOST_DOUBT * tolerance) {
            let next = levels.partition_point(|level| level.0 < value(k));
            let near =
                levels[next.saturating_sub(1)..].iter().take(2).filter(|level| (level.0 - value(k)).abs() <= tolerance);
            unknowns[k] =
                near.min_by(|a, b| (a.0 - value(k)).abs().total_cmp(&(b.0 - value(k)).abs())).map(|level| level.1);
        }
        let alone: Vec<_> = members.into_iter().filter(|&k| unknowns[k].is_none()).collect();
        let mut pending: Vec<_> = alone.chunk_by(|&a, &b| value(b) - value(a) <= tolerance).collect();
        while let Some(run) = pending.pop() {
            if value(run[run.len() - 1]) - value(run[0]) > widest * tolerance {
                let gap = |k: &usize| value(run[*k]) - value(run[k - 1]);
                let (low, high) = run.split_at((1..run.len()).max_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(1));
                pending.extend([low, high]);
                continue;
            }
            let parts = if are_sure { apart::levels(run, measurements, tolerance) } else { vec![run.to_vec()] };
            for part in &parts {
                let unknown = add_mean(part.iter().map(|&k| &measurements[k]), system);
                part.iter().for_each(|&k| unknowns[k] = Some(unknown));
                let is_lone_tip = parts.len() > 1 && part.iter().all(|&k| measurements[k].kind == Kind::Tip);
                if !is_lone_tip {
                    levels.push((system.value(unknown), unknown));
                }
            }
        }
    }
    unknowns.into_iter().flatten().collect()
}

fn add_mean<'a>(level: impl Iterator<Item = &'a Measurement> + Clone, system: &mut System) -> UnknownId {
    let weight = |measurement: &Measurement| measurement.error.powi(-2);
    let total: f64 = level.clone().map(weight).sum();
    let mean = level.clone().map(|measurement| weight(measurement) * measurement.value).sum::<f64>() / total;
    let doubt = level.clone().map(|measurement| measurement.doubt).fold(f64::INFINITY, f64::min);
    let error = level.map(|measurement| measurement.error).fold(f64::INFINITY, f64::min);
    system.add(mean, doubt, error)
}
