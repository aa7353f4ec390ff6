//! Spreads a long loop over the cores. The results are in the loop's order, so no answer depends on the threads.

use rayon::prelude::*;

use crate::base::budget::Budget;
use crate::base::error::Result;

/// A loop of fewer short steps than this ends sooner than other threads wake.
const WORTH_THREADS: usize = 256;

/// `step` of each number below `count`, unless the budget runs out.
pub(crate) fn map<T: Send>(
    count: usize,
    (budget, stage): (&Budget, &'static str),
    step: impl Fn(usize) -> T + Sync,
) -> Result<Vec<T>> {
    let checked = |k: usize| budget.check(stage).map(|()| step(k));
    if count < WORTH_THREADS {
        return (0..count).map(checked).collect();
    }
    let mut results = Vec::new();
    (0..count).into_par_iter().map(|k| checked(k).ok()).collect_into_vec(&mut results);
    // A budget that has run out stays so.
    budget.check(stage)?;
    Ok(results.into_iter().flatten().collect())
}

/// `step` of each item, where one step is long enough to be worth a thread.
pub(crate) fn each<I: Sync, T: Send>(items: &[I], step: impl Fn(&I) -> T + Sync + Send) -> Vec<T> {
    if items.len() <= 2 { items.iter().map(step).collect() } else { items.par_iter().map(step).collect() }
}

/// `step` of each item, where all of them together take `size` short steps.
pub(crate) fn each_of_size<I: Sync, T: Send>(size: usize, items: &[I], step: impl Fn(&I) -> T + Sync + Send) -> Vec<T> {
    if size < WORTH_THREADS { items.iter().map(step).collect() } else { items.par_iter().map(step).collect() }
}

/// The results of two jobs, each of `size` short steps.
pub(crate) fn both<A: Send, B: Send>(
    size: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if size < WORTH_THREADS { (a(), b()) } else { rayon::join(a, b) }
}
