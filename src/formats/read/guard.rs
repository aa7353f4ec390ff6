//! Keeps a dependency's reader within bounds: a panic in it becomes an error, with nothing printed, and the time
//! limit ends it.

use std::cell::Cell;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::STAGE;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `read`. Panics elsewhere, and on other threads, still reach the hook that the program had set.
pub(super) fn guarded<T>(format: &str, budget: &Budget, read: impl FnOnce() -> Result<T>) -> Result<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !GUARDED.get() {
                earlier(info);
            }
        }));
    });
    let outer = GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(read));
    GUARDED.set(outer);
    // A reader that was made to leave may have called that damage, or have returned what it had.
    budget.check(STAGE)?;
    outcome.unwrap_or_else(|payload| match payload.downcast::<Error>() {
        Ok(error) => Err(*error),
        Err(_) => {
            Err(Error::input(format!("the {format} file is damaged, or has something that its reader cannot handle")))
        }
    })
}

/// Leaves the guarded reader if there is an error, from a callback that cannot return one. Where the stack cannot be
/// unwound, the error is handed back, and the reader runs to its end.
pub(super) fn leave_on(result: Result<()>) -> Option<Error> {
    match result {
        Err(error) if cfg!(panic = "unwind") => panic::resume_unwind(Box::new(error)),
        result => result.err(),
    }
}

/// The bytes of a file, whose reader is made to leave when the budget runs out.
pub(super) struct Timed {
    bytes: Cursor<Vec<u8>>,
    budget: Budget,
    /// How many bytes have been read since the clock was.
    unchecked: usize,
}

impl Timed {
    pub fn new(bytes: Vec<u8>, budget: &Budget) -> Self {
        Self { bytes: Cursor::new(bytes), budget: budget.clone(), unchecked: 0 }
    }
}

impl Read for Timed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        /// This many bytes are parsed in about a millisecond.
        const BATCH: usize = 1 << 16;
        if self.unchecked >= BATCH {
            self.unchecked = 0;
            leave_on(self.budget.check(STAGE));
        }
        let count = self.bytes.read(buffer)?;
        self.unchecked += count;
        Ok(count)
    }
}

impl Seek for Timed {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error() {
        let error = guarded::<()>("DWG", &Budget::default(), || panic!("index out of bounds")).unwrap_err();
        assert!(error.to_string().starts_with("the DWG file is damaged"));
    }

    #[test]
    fn a_reader_is_left_soon_after_the_budget_ends() {
        let (budget, mut batches) = (Budget::default(), 0);
        let outcome = guarded("DXF", &budget, || {
            let mut file = Timed::new(vec![0; 100 << 16], &budget);
            budget.interrupt();
            while file.read_exact(&mut [0; 1 << 16]).is_ok() {
                batches += 1;
            }
            Ok(())
        });
        assert!(matches!(outcome, Err(Error::Stopped { .. })) && batches == 1);
    }
}
