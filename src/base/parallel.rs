//! Spreads a long loop over the cores. The results are in the loop's order, so no answer depends on the threads.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use crate::base::budget::Budget;
use crate::base::effort;
use crate::base::error::Result;

/// A loop of fewer short steps than this ends sooner than other threads wake.
const WORTH_THREADS: usize = 256;

/// `step` of each number below `count`, unless the budget runs out.
pub(crate) fn map<T: Send>(
    count: usize,
    (budget, stage): (&Budget, &'static str),
    step: impl Fn(usize) -> T + Sync,
) -> Result<Vec<T>> {
    let checked = |k: usize| {
        let result = step(k);
        budget.check(stage).map(|()| result)
    };
    if count < WORTH_THREADS {
        return (0..count).map(checked).collect();
    }
    let (mut results, stopped) = (Vec::new(), AtomicBool::new(false));
    let unless_stopped = |k: usize| {
        let wanted = !stopped.load(Ordering::Relaxed);
        wanted.then(|| checked(k))?.inspect_err(|_| stopped.store(true, Ordering::Relaxed)).ok()
    };
    (0..count).into_par_iter().map(unless_stopped).collect_into_vec(&mut results);
    // A budget that has run out stays so.
    budget.check(stage)?;
    Ok(results.into_iter().flatten().collect())
}

/// `step` of each item, where one step is long enough to be worth a thread.
pub(crate) fn each<I: Sync, T: Send>(items: &[I], step: impl Fn(&I) -> T + Sync + Send) -> Vec<T> {
    if items.len() <= 2 { items.iter().map(step).collect() } else { spread(items, step) }
}

/// `step` of each item, where all of them together take `size` short steps.
pub(crate) fn each_of_size<I: Sync, T: Send>(size: usize, items: &[I], step: impl Fn(&I) -> T + Sync + Send) -> Vec<T> {
    if size < WORTH_THREADS { items.iter().map(step).collect() } else { spread(items, step) }
}

/// The results of two jobs, each of `size` short steps.
pub(crate) fn both<A: Send, B: Send>(
    size: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if size < WORTH_THREADS {
        return (a(), b());
    }
    let (a, b) = rayon::join(|| effort::apart(a), || effort::apart(b));
    (collected(a), collected(b))
}

fn spread<I: Sync, T: Send>(items: &[I], step: impl Fn(&I) -> T + Sync + Send) -> Vec<T> {
    let results: Vec<_> = items.par_iter().map(|item| effort::apart(|| step(item))).collect();
    results.into_iter().map(collected).collect()
}

/// Counts another thread's steps as this one's.
fn collected<T>((result, steps): (T, u64)) -> T {
    effort::add(steps);
    result
}
