//! The steps and the time that a job has left. Every long loop asks, so that a limit or Ctrl-C stops any stage.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use super::effort;
use super::error::{Error, Result};
use super::limits::DEFAULT_STEPS;

type Observer = dyn Fn(&'static str) + Send + Sync;

/// The time since some fixed moment. The host supplies it.
pub(crate) type Clock = fn() -> Duration;

/// The steps that one pass of a loop is taken to cost, besides those that it counts itself.
const PASS: u64 = 20;

/// A time limit and a stop switch. Clones share both.
///
/// The default has no time limit. A job that lists only the best solids then ends after a fixed number of steps, which
/// takes a few minutes, and reports what it has found.
#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Deadline>,
    /// The steps that the job has taken, and the number at which this budget ends.
    taken: Arc<AtomicU64>,
    last_step: Option<u64>,
    interrupted: Arc<AtomicBool>,
    observer: Option<Arc<Observer>>,
}

#[derive(Clone, Copy, Debug)]
struct Deadline {
    clock: Clock,
    at: Duration,
}

impl Deadline {
    fn left(self) -> Duration {
        self.at.saturating_sub((self.clock)())
    }
}

impl Budget {
    /// This budget, calling `observer` with the name of each stage as it starts.
    #[must_use]
    pub fn observed(&self, observer: impl Fn(&'static str) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self.clone() }
    }

    pub(crate) fn is_observed(&self) -> bool {
        self.observer.is_some()
    }

    /// Stops every job that runs on this budget or a clone of it.
    pub fn interrupt(&self) {
        self.interrupted.store(true, Ordering::Relaxed);
    }

    /// The flag that `interrupt` sets, for a signal handler.
    pub(crate) fn switch(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.interrupted)
    }

    /// This budget, ending no later than `limit` from now.
    pub(crate) fn timed(&self, clock: Clock, limit: Duration) -> Self {
        let limit = self.deadline.map_or(limit, |deadline| deadline.left().min(limit));
        Self { deadline: Some(Deadline { clock, at: clock().saturating_add(limit) }), ..self.clone() }
    }

    /// The budget of one job, which counts its own steps. They are limited unless it is `exhaustive` or timed.
    pub(crate) fn for_job(&self, exhaustive: bool) -> Self {
        effort::take();
        let default = (!exhaustive && self.deadline.is_none()).then_some(DEFAULT_STEPS);
        Self { taken: Arc::default(), last_step: self.steps_left().or(default), ..self.clone() }
    }

    /// This budget, ending after no more than so many further steps.
    pub(crate) fn at_most(&self, steps: u64) -> Self {
        let steps = self.steps_left().map_or(steps, |left| left.min(steps));
        Self { last_step: Some(self.steps().saturating_add(steps)), ..self.clone() }
    }

    /// This budget, ending when a share of its remaining steps or time has gone.
    pub(crate) fn share(&self, share: f64) -> Self {
        let stepped = self.steps_left().map_or_else(|| self.clone(), |left| self.at_most((left as f64 * share) as u64));
        match self.deadline {
            Some(deadline) => stepped.timed(deadline.clock, deadline.left().mul_f64(share)),
            None => stepped,
        }
    }

    /// Runs some work that may take up to `steps`. Threads overrun a limit by a varying amount, so work that reaches
    /// it is charged exactly the limit.
    pub(crate) fn lend<T>(&self, steps: u64, work: impl FnOnce(&Self) -> T) -> T {
        let lent = self.at_most(steps);
        let result = work(&lent);
        self.taken.store(lent.steps().min(lent.last_step.unwrap_or(u64::MAX)), Ordering::Relaxed);
        result
    }

    /// The steps taken so far.
    pub(crate) fn steps(&self) -> u64 {
        let fresh = effort::take();
        self.taken.fetch_add(fresh, Ordering::Relaxed) + fresh
    }

    fn steps_left(&self) -> Option<u64> {
        self.last_step.map(|last| last.saturating_sub(self.steps()))
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    /// Why the budget has run out, if it has.
    fn end(&self) -> Option<&'static str> {
        let steps = self.steps();
        if self.is_interrupted() {
            Some("interrupted")
        } else if self.deadline.is_some_and(|deadline| deadline.left().is_zero()) {
            Some("the time limit was reached")
        } else {
            self.last_step.filter(|&last| steps >= last).map(|_| "the limit on steps was reached")
        }
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.end().is_some()
    }

    /// Tells the observer of a stage, which is named so as to follow "while".
    pub(crate) fn announce(&self, stage: &'static str) {
        self.observer.iter().for_each(|observer| observer(stage));
    }

    /// Announces a stage, and fails if the budget is spent.
    pub(crate) fn begin(&self, stage: &'static str) -> Result<()> {
        self.announce(stage);
        self.check(stage)
    }

    /// `check` for the `round`th pass of a loop whose passes take less time than reading the clock.
    pub(crate) fn check_every(&self, round: usize, stage: &'static str) -> Result<()> {
        const ROUNDS: usize = 32;
        if round % ROUNDS == ROUNDS - 1 { self.check(stage) } else { Ok(()) }
    }

    pub(crate) fn check(&self, stage: &'static str) -> Result<()> {
        effort::add(PASS);
        self.end().map_or(Ok(()), |reason| Err(Error::Stopped { stage, reason: reason.to_owned() }))
    }
}

impl std::fmt::Debug for Budget {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Budget").field("deadline", &self.deadline).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_ends_after_the_default_steps_unless_it_is_exhaustive_or_timed() {
        let outlasts_the_default = |job: &dyn Fn() -> Budget| {
            let budget = job();
            effort::add(DEFAULT_STEPS);
            budget.check("testing").is_ok()
        };
        assert!(!outlasts_the_default(&|| Budget::default().for_job(false)));
        assert!(outlasts_the_default(&|| Budget::default().for_job(true)));
        let timed = Budget::default().timed(|| Duration::ZERO, Duration::from_secs(1));
        assert!(outlasts_the_default(&|| timed.for_job(false)));
    }
}
