//! What the commands that solve have in common: their flags, and how a report ends the program.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use serde::Serialize;

use super::{Exit, console};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::search::input::Input;
use crate::search::{Options, Report, Status};
use crate::sheet::drawing::Hidden;
use crate::sheet::layout::ReadOptions;

/// The version of the JSON report. Fields are added without a new one.
const REPORT_FORMAT: u32 = 1;

// Which solids count. (A doc comment here would become the help of every command that has these flags.)
#[derive(Args)]
#[command(next_help_heading = "Which solids count")]
pub(super) struct Rules {
    /// What the drawing does with hidden edges: all dashed, all drawn solid, or some omitted; auto tries each
    // The full path stops clap from taking the `Option` to mean "absent": here `None` is the value "auto".
    #[arg(long, default_value = "auto", value_parser = hidden_parser())]
    hidden: std::option::Option<Hidden>,
    /// Allow four or more faces on an edge
    #[arg(long)]
    nonmanifold: bool,
    /// If no solid has this drawing, take those of the nearest drawings that have one
    #[arg(long)]
    repair: bool,
    /// Only solids with material at this point, in millimetres from the part's low corner; may be repeated
    #[arg(long, value_name = "X,Y,Z", value_parser = point, allow_hyphen_values = true)]
    solid_at: Vec<[f64; 3]>,
    /// Only solids with no material at this point; may be repeated
    #[arg(long, value_name = "X,Y,Z", value_parser = point, allow_hyphen_values = true)]
    empty_at: Vec<[f64; 3]>,
    /// Only solids of one body
    #[arg(long)]
    single_body: bool,
}

// A drawing, and how to read and solve it.
#[derive(Args)]
pub(super) struct Job {
    /// A DXF, DWG, SVG or PDF sheet, a JSON drawing, a wireframe, or tables of vertices and edges
    pub drawing: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Stop after this long, in any stage, and report what was found
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    rules: Rules,
    #[command(flatten)]
    read: ReadOptions,
}

/// How a job went. `input` is empty if it was stopped while reading.
pub(super) struct Outcome {
    pub input: Input,
    pub report: Report,
}

impl Job {
    /// Reads the drawing and does `work` on it, with progress shown. A stop gives a report, not an error.
    pub fn run(
        &self,
        limit: Option<usize>,
        budget: &Budget,
        work: impl FnOnce(&Input, &Options) -> Result<Report>,
    ) -> Result<Outcome> {
        let budget = self.timeout.map_or_else(|| budget.clone(), |timeout| budget.within(timeout));
        let mut input = Input::default();
        let result = console::with_progress(&budget, |budget| {
            input = Input::open(&self.drawing, &self.read, budget)?;
            work(&input, &self.rules.options(limit, budget))
        });
        let report = match result {
            Err(stop @ Error::Stopped { .. }) => {
                let mut report =
                    Report { status: Status::Stopped, stopped: Some(stop.to_string()), ..Report::default() };
                report.settle();
                report
            }
            other => other.map_err(|error| error.in_file(&self.drawing))?,
        };
        Ok(Outcome { input, report })
    }

    pub fn repairs(&self) -> bool {
        self.rules.repair
    }

    /// Prints the report as JSON if that was asked for, and otherwise as `text` has it.
    pub fn tell(&self, outcome: &Outcome, text: impl FnOnce(&Report) -> String) -> Result<Exit> {
        #[derive(Serialize)]
        struct Json<'a> {
            format: u32,
            #[serde(flatten)]
            report: &'a Report,
            skipped: &'a BTreeMap<String, usize>,
        }
        let Outcome { input, report } = outcome;
        if self.json {
            console::print_json(&Json { format: REPORT_FORMAT, report, skipped: &input.skipped })?;
        } else {
            console::print(console::printable(&(text(report) + &super::text::reading(report))))?;
        }
        warn(report);
        Ok(match report.status {
            Status::Solved | Status::Repaired => Exit::Done,
            Status::NoSolution => Exit::No,
            Status::Stopped => Exit::Stopped,
        })
    }
}

/// Says on standard error what must not be missed.
pub(super) fn warn(report: &Report) {
    report.warnings.iter().for_each(|warning| console::say(format_args!("warning: {warning}")));
    report.stopped.iter().for_each(console::say);
}

impl Rules {
    fn options(&self, limit: Option<usize>, budget: &Budget) -> Options {
        Options {
            hidden: self.hidden,
            nonmanifold: self.nonmanifold,
            repair: self.repair,
            limit,
            solid_at: self.solid_at.clone(),
            empty_at: self.empty_at.clone(),
            single_body: self.single_body,
            budget: budget.clone(),
        }
    }
}

pub(super) fn hidden_parser() -> impl TypedValueParser<Value = Option<Hidden>> {
    PossibleValuesParser::new(["auto", "dashed", "solid", "omitted"]).map(|word| Hidden::from_str(&word, false).ok())
}

fn point(text: &str) -> Result<[f64; 3], &'static str> {
    let number = |word: &str| word.trim().parse().ok().filter(|x: &f64| x.is_finite());
    let numbers: Option<Vec<f64>> = text.split(',').map(number).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or("a point is three numbers, such as 10,5,2.5")
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("a time is a number of seconds, not below zero")
}
