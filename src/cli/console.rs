//! The terminal: results on standard output, messages and progress on standard error, and Ctrl-C.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::base::budget::Budget;
use crate::base::error::{Error, Result};

/// A job that ends sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);
const FRAME: Duration = Duration::from_millis(100);
/// What shells report for a program that Ctrl-C ended.
const KILLED: i32 = 130;

/// Writes to standard output. A reader that has gone, as `head` does, is no error.
pub(super) fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::input(format!("standard output cannot be written: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a value as one line of JSON.
pub(super) fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print(serde_json::to_string(value).map_err(|error| Error::input(error.to_string()))? + "\n")
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub(super) fn say(message: impl Display) {
    let _ = writeln!(io::stderr(), "{}", printable(&message.to_string()));
}

/// The text without the control characters by which a name in a file could command the terminal.
pub(super) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}

/// A budget that the first Ctrl-C spends. The second ends the process.
pub(super) fn interruptible() -> Budget {
    let budget = Budget::default();
    // Without the handlers Ctrl-C still ends the process, only without a report.
    let _ = flag::register_conditional_shutdown(SIGINT, KILLED, budget.switch())
        .and_then(|_| flag::register(SIGINT, budget.switch()));
    budget
}

/// Runs a job. If it takes long and standard error is a terminal, a line there says which stage it is in.
pub(super) fn with_progress<T>(budget: &Budget, job: impl FnOnce(&Budget) -> T) -> T {
    if !io::stderr().is_terminal() {
        return job(budget);
    }
    let (stages, announced) = mpsc::channel();
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let (start, line) = (Instant::now(), ProgressBar::new_spinner());
            let mut stage = "starting";
            while ended.recv_timeout(FRAME) == Err(RecvTimeoutError::Timeout) {
                stage = announced.try_iter().last().unwrap_or(stage);
                if start.elapsed() > PATIENCE {
                    line.set_message(format!("{stage} ({} s; Ctrl-C stops)", start.elapsed().as_secs()));
                    line.tick();
                }
            }
            line.finish_and_clear();
        });
        let _running = running;
        job(&budget.observed(move |stage| stages.send(stage).unwrap_or(())))
    })
}
