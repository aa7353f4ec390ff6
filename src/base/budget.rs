//! The time that a job has left. Every long loop asks, so that a time limit or Ctrl-C stops any stage.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::base::error::{Error, Result};

type Observer = dyn Fn(&'static str) + Send + Sync;

/// A time limit and a stop switch. Clones share both. The default never runs out.
#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    interrupted: Arc<AtomicBool>,
    observer: Option<Arc<Observer>>,
}

impl Budget {
    /// This budget, ending no later than `limit` from now.
    #[must_use]
    pub fn within(&self, limit: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min();
        Self { deadline, ..self.clone() }
    }

    /// This budget, calling `observer` with the name of each stage as it starts.
    #[must_use]
    pub fn observed(&self, observer: impl Fn(&'static str) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self.clone() }
    }

    /// Stops every job that runs on this budget or a clone of it.
    pub fn interrupt(&self) {
        self.interrupted.store(true, Ordering::Relaxed);
    }

    /// The flag that `interrupt` sets, for a signal handler.
    pub(crate) fn switch(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.interrupted)
    }

    /// This budget, ending when a share of its remaining time has passed.
    pub(crate) fn share(&self, share: f64) -> Self {
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        left.map_or_else(|| self.clone(), |left| self.within(left.mul_f64(share)))
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.is_interrupted() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Announces a stage, which is named so as to follow "while".
    pub(crate) fn begin(&self, stage: &'static str) -> Result<()> {
        self.observer.iter().for_each(|observer| observer(stage));
        self.check(stage)
    }

    /// `check` for the `round`th pass of a loop whose passes take less time than reading the clock.
    pub(crate) fn check_every(&self, round: usize, stage: &'static str) -> Result<()> {
        const ROUNDS: usize = 32;
        if round % ROUNDS == ROUNDS - 1 { self.check(stage) } else { Ok(()) }
    }

    pub(crate) fn check(&self, stage: &'static str) -> Result<()> {
        if !self.is_spent() {
            return Ok(());
        }
        let reason = if self.is_interrupted() { "interrupted" } else { "the time limit was reached" };
        Err(Error::Stopped { stage, reason: reason.to_owned() })
    }
}

impl std::fmt::Debug for Budget {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Budget").field("deadline", &self.deadline).finish_non_exhaustive()
    }
}
