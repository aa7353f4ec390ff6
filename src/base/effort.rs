//! A count of the work that a thread has done, in steps.
//!
//! The few geometric routines in which the time goes add to the count, and a [`Budget`](super::budget::Budget) collects
//! it whenever a stage asks whether it may go on. So a limit on steps follows the time closely, and yet ends a job at
//! the same place on every machine. A step takes roughly ten nanoseconds.

use std::cell::Cell;

thread_local! {
    static STEPS: Cell<u64> = const { Cell::new(0) };
}

pub(crate) fn add(steps: u64) {
    STEPS.set(STEPS.get().wrapping_add(steps));
}

/// The steps since the last call.
pub(super) fn take() -> u64 {
    STEPS.replace(0)
}

/// The result of some work and the steps that it left uncollected, which are kept apart from the thread's own.
pub(super) fn apart<T>(work: impl FnOnce() -> T) -> (T, u64) {
    let own = take();
    let result = work();
    (result, STEPS.replace(own))
}
