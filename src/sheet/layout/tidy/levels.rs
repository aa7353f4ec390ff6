//! Clusters measurements of one quantity: the coordinates along an axis, or the radii.

use super::system::{System, UnknownId};

/// A measurement that is in doubt by more tolerances than this would be near a surer one only by chance.
const MOST_DOUBT: f64 = 6.0;

#[derive(Clone, Copy)]
pub(super) struct Measurement {
    pub value: f64,
    /// How far it can be from the truth.
    pub doubt: f64,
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
            let weight = |&k: &usize| measurements[k].doubt.powi(-2);
            let mean = run.iter().map(|k| weight(k) * value(*k)).sum::<f64>() / run.iter().map(weight).sum::<f64>();
            let doubt = run.iter().map(|&k| measurements[k].doubt).fold(f64::INFINITY, f64::min);
            let unknown = system.add(mean, doubt);
            run.iter().for_each(|&k| unknowns[k] = Some(unknown));
            levels.push((mean, unknown));
        }
    }
    unknowns.into_iter().flatten().collect()
}
