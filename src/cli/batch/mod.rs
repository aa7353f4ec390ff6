//! `batch`: many drawings, side by side.
//!
//! Each drawing is solved by a process of its own, so that nothing in one file can end the run. Its result is stored
//! in a folder of its own, after its files, so a later run or another shard can tell that it is done.

mod child;
mod entry;
mod find;
mod summary;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{IsTerminal, stdout};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use clap::{ArgMatches, Args};
use indicatif::{ProgressBar, ProgressStyle};

use self::child::Runner;
use self::entry::Entry;
use self::find::Shard;
use super::folder::Folder;
use super::job::{Rules, seconds};
use super::output::Output;
use super::reading::Reading;
use super::solve::Listing;
use super::{Exit, console};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::BATCH_SECONDS;
use crate::formats::page;

/// Solve many drawings on all cores, and sort them into sure, doubtful and failed
#[derive(Args)]
#[command(after_help = "Examples:
  orthosat batch archive --out results --format step
  orthosat batch archive --out results --shard 3/16    # then once without --shard, for the whole summary")]
pub(super) struct Batch {
    /// Drawings, and folders to search for DXF, DWG, IGES, SVG, PDF, TIFF and JSON files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How many drawings to solve at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// Solve only the Kth of N shares of the drawings, counted from 1
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// The time limit for each drawing
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = BATCH_SECONDS)]
    timeout: Duration,
    /// Print a line of JSON for each drawing even on a terminal, as is always done into a pipe or a file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    listing: Listing,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    rules: Rules,
    #[command(flatten)]
    read: Reading,
}

impl Batch {
    /// `given` is what this was parsed from. The flags in it that `solve` takes are passed on to `program`.
    pub fn run(&self, program: &[OsString], given: &ArgMatches, budget: &Budget) -> Result<Exit> {
        self.read.options.validate()?;
        let corrections = self.read.corrections.as_deref();
        if let Some(file) = corrections.filter(|path| !path.is_dir()) {
            self.read.options_for(file)?;
        }
        let out = self.output.out.as_deref();
        let mut drawings = find::drawings(&self.paths, out);
        if drawings.is_empty() {
            return Err(
                Error::input("no DXF, DWG, IGES, SVG, PDF, TIFF or JSON file was found").in_file(&self.paths[0])
            );
        }
        drawings.retain(|drawing| self.shard.is_none_or(|shard| shard.has(drawing)));
        if let Some(out) = out {
            self.claimed(out)?;
        }
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
        let jobs = self.jobs.map_or(cores, NonZero::get).min(drawings.len()).max(1);
        let runner = Runner::new(program, given, out, corrections, self.timeout, cores.div_ceil(jobs))?;
        let entries = solve_all(&drawings, jobs, &runner, budget, |entry| self.tell(entry))?;
        let rows: Vec<_> = entries.iter().map(|entry| entry.row(out)).collect();
        if let Some(out) = out {
            let lines: String = entries.iter().map(Entry::line).collect();
            let contents = [lines.into(), page::summary(&rows).into(), summary::csv(&rows)?];
            let mut folder = self.claimed(out)?;
            self.names().iter().zip(contents).try_for_each(|(name, bytes)| folder.put(name, &bytes))?;
        }
        console::say(summary::tally(&rows));
        if entries.len() < drawings.len() {
            let hint = if out.is_some() { ": the same command goes on from here" } else { "" };
            console::say(format_args!("stopped with {} not done{hint}", drawings.len() - entries.len()));
            return Ok(Exit::Stopped);
        }
        Ok(Exit::Done)
    }

    fn tell(&self, entry: &Entry) -> Result<()> {
        if self.json || !stdout().is_terminal() {
            console::print(entry.line())
        } else {
            console::print_text(&entry.row(None).line())
        }
    }

    /// The files for the results and the summary. Each shard has its own.
    fn names(&self) -> [String; 3] {
        let share = self.shard.map(|shard| format!("-{}-of-{}", shard.number, shard.of)).unwrap_or_default();
        [format!("results{share}.jsonl"), format!("summary{share}.html"), format!("summary{share}.csv")]
    }

    fn claimed(&self, out: &Path) -> Result<Folder> {
        let folder = Folder::open(out)?;
        self.names().iter().try_for_each(|name| folder.claim(name))?;
        Ok(folder)
    }
}

/// The entries of those that were done before any interruption, in the order of `drawings`.
fn solve_all(
    drawings: &[PathBuf],
    jobs: usize,
    runner: &Runner<'_>,
    budget: &Budget,
    tell: impl Fn(&Entry) -> Result<()> + Sync,
) -> Result<Vec<Entry>> {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len}, {eta} left");
    let bar =
        ProgressBar::new(drawings.len() as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    bar.tick();
    let (next, done) = (AtomicUsize::new(0), Mutex::new(BTreeMap::new()));
    let work = || -> Result<()> {
        while let Some(drawing) = drawings.get(next.fetch_add(1, Ordering::Relaxed)) {
            let Some(entry) = runner.entry(drawing, budget) else { break };
            bar.suspend(|| tell(&entry))?;
            bar.inc(1);
            done.lock().unwrap_or_else(|poisoned| poisoned.into_inner()).insert(drawing, entry);
        }
        Ok(())
    };
    let finished = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .try_for_each(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    bar.finish_and_clear();
    finished?;
    Ok(done.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner()).into_values().collect())
}
