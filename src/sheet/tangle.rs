//! Refuses lines that cross each other more often than those of any drawing.

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::limits::{self, MOST_NODES};
use crate::geom::{BoxTree, Curve2, PointSet};

pub(crate) fn within_limit(nodes: &PointSet<2>, stage: &'static str) -> Result<()> {
    limits::at_most(nodes.len(), MOST_NODES, stage, "points where lines end or cross")
}

/// Counts the crossings of slanted lines, up to the limit. Boxes do not keep such lines apart, so the stages that
/// follow would take a time that grows with their square before they came to it.
pub(crate) fn refuse<'a>(
    curves: impl Iterator<Item = &'a Curve2>,
    near: f64,
    stage: &'static str,
    budget: &Budget,
) -> Result<()> {
    let is_slanted = |curve: &&Curve2| curve.is_line() && curve.bounds().extent().min() > near;
    let slanted: Vec<_> = curves.filter(is_slanted).collect();
    if slanted.len().saturating_pow(2) / 2 <= MOST_NODES {
        return Ok(());
    }
    let tree = BoxTree::new(slanted.iter().map(|curve| curve.bounds()));
    let mut crossings = PointSet::new(near);
    for (k, curve) in slanted.iter().enumerate() {
        budget.check(stage)?;
        let later = tree.meeting(&curve.bounds()).into_iter().filter(|&other| other > k);
        later.flat_map(|other| curve.meets(slanted[other], near)).for_each(|p| _ = crossings.insert(p));
        within_limit(&crossings, stage)?;
    }
    Ok(())
}
