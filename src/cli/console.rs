//! The terminal: results on standard output, messages and progress on standard error, and Ctrl-C.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use ::console::{Color, Term, style};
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
/// The rest of a folded line is set in by so many spaces, which shows where an item of a list starts.
const HANGING_INDENT: usize = 2;
/// How each verdict starts, and its colour.
const VERDICTS: [(&str, Color); 3] =
    [("Sure.", Color::Green), ("Look at this.", Color::Yellow), ("No solid", Color::Red)];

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

/// Prints text for a person. On a terminal its lines are folded between words, and a verdict has its colour.
pub(super) fn print_text(text: &str) -> Result<()> {
    let text = printable(text);
    match Term::stdout().size_checked() {
        Some((_, columns)) => print(text.lines().map(|line| folded(line, columns.into())).collect::<String>()),
        None => print(text),
    }
}

fn folded(line: &str, width: usize) -> String {
    let indent = " ".repeat(line.len() - line.trim_start_matches(' ').len() + HANGING_INDENT);
    // A flag or a file's name stays whole, so that it can be copied.
    let options = textwrap::Options::new(width).subsequent_indent(&indent).break_words(false);
    let folded = textwrap::fill(line, options.word_splitter(textwrap::WordSplitter::NoHyphenation));
    match VERDICTS.iter().find(|(start, _)| line.starts_with(start)) {
        Some(&(_, colour)) => format!("{}\n", style(folded).fg(colour).bold()),
        None => folded + "\n",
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
/// A caller that observes the budget shows progress in its own way.
pub(super) fn with_progress<T>(budget: &Budget, job: impl FnOnce(&Budget) -> T) -> T {
    if budget.is_observed() || !io::stderr().is_terminal() {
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
