//! Time limits, by the system's clock.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

use crate::base::budget::Budget;

impl Budget {
    /// This budget, ending no later than `limit` from now. A job with a time limit has no limit on its steps.
    #[must_use]
    pub fn within(&self, limit: Duration) -> Self {
        self.timed(now, limit)
    }
}

fn now() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed()
}
