//! What the commands that solve have in common: their flags, and how a report ends the program.

use std::collections::{BTreeMap, VecDeque};
use std::io::{IsTerminal, stdout};
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use serde::Serialize;

use super::reading::Reading;
use super::{Exit, console};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::formats::draw;
use crate::host::files;
use crate::search::input::Input;
use crate::search::{Options, Report, Status, solve};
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
    /// If there is no exact solid, give the closest that can be built, and mark the lines that it does not explain
    #[arg(long)]
    approximate: bool,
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
    /// A DXF, DWG, IGES, SVG or PDF sheet, a PNG, JPEG or TIFF picture of one, a JSON drawing, a wireframe, or tables of vertices and edges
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
    read: Reading,
}

/// How a job went. `input` is empty if it was stopped while reading.
pub(super) struct Outcome {
    pub input: Input,
    pub report: Report,
}

#[derive(Serialize)]
pub(super) struct Json<'a> {
    format: u32,
    #[serde(flatten)]
    report: &'a Report,
    skipped: &'a BTreeMap<String, usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    other_parts: Vec<Json<'a>>,
}

impl Outcome {
    pub fn json(&self) -> Json<'_> {
        Json { format: REPORT_FORMAT, report: &self.report, skipped: &self.input.skipped, other_parts: Vec::new() }
    }

    /// The sheet as it was read, as SVG, if it was.
    pub fn sheet(&self) -> Option<String> {
        let is_read = !(self.input.readings.is_empty() && self.input.wireframe.is_empty());
        is_read.then(|| self.input.picture())
    }
}

impl Job {
    pub fn validate(&self) -> Result<()> {
        self.read.options.validate()
    }

    /// Reads the drawing and does `work` on it, with progress shown. A stop gives a report, not an error.
    pub fn run(
        &self,
        limit: Option<usize>,
        budget: &Budget,
        work: impl FnOnce(&Input, &Options) -> Result<Report>,
    ) -> Result<Outcome> {
        let budget = self.timeout.map_or_else(|| budget.clone(), |timeout| budget.within(timeout));
        let read = self.read.options_for(&self.drawing)?;
        self.run_on(|budget| Input::open(&self.drawing, &read, budget), limit, &budget, work)
    }

    /// Solves the file's first part, and then its others one by one, all in the one time limit. A page that shows no
    /// part is passed over with a warning.
    pub fn solve_each(&self, limit: Option<usize>, budget: &Budget) -> Result<Vec<Outcome>> {
        let budget = &self.timeout.map_or_else(|| budget.clone(), |timeout| budget.within(timeout));
        let mut outcomes: Vec<Outcome> = Vec::new();
        let mut pages = VecDeque::from([self.read.options.page]);
        // The corrections are those of the page that is read first.
        let mut corrections = self.read.options_for(&self.drawing)?.corrections;
        while let Some(page) = pages.pop_front() {
            let read = ReadOptions { page, corrections: std::mem::take(&mut corrections), ..self.read.options.clone() };
            let mut first = match self.run_on(|budget| Input::open(&self.drawing, &read, budget), limit, budget, solve)
            {
                Err(error) if !outcomes.is_empty() => {
                    outcomes[0].report.warnings.push(format!("page {} was passed over: {error}", page.unwrap_or(1)));
                    continue;
                }
                first => first?,
            };
            pages.extend(first.input.unread_pages.iter().copied().map(Some));
            first
                .report
                .notes
                .extend(page.filter(|_| !outcomes.is_empty()).map(|page| format!("This is page {page}.")));
            let neighbours = std::mem::take(&mut first.input.neighbours);
            outcomes.push(first);
            for input in neighbours {
                outcomes.push(self.run_on(|_| Ok(input), limit, budget, solve)?);
            }
        }
        Ok(outcomes)
    }

    fn run_on(
        &self,
        read: impl FnOnce(&Budget) -> Result<Input>,
        limit: Option<usize>,
        budget: &Budget,
        work: impl FnOnce(&Input, &Options) -> Result<Report>,
    ) -> Result<Outcome> {
        let mut input = Input::default();
        let result = console::with_progress(budget, |budget| {
            input = read(budget)?;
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

    /// The sheet of a drawing that was refused, as SVG. `None` if the file has none.
    pub fn refused_sheet(&self, budget: &Budget) -> Option<String> {
        let budget = self.timeout.map_or_else(|| budget.clone(), |timeout| budget.within(timeout));
        let (bytes, options) = (files::bytes(&self.drawing).ok()?, self.read.options_for(&self.drawing).ok()?);
        Some(draw::survey(&Input::unread(bytes, &options, &budget).ok()??.survey))
    }

    pub fn approximates(&self) -> bool {
        self.rules.approximate
    }

    pub fn repairs(&self) -> bool {
        self.rules.repair
    }

    /// Prints the report as JSON if that was asked for, and otherwise as `text` has it.
    pub fn tell(&self, outcome: &Outcome, text: impl FnOnce(&Report) -> String) -> Result<Exit> {
        self.tell_each(outcome, &[], &Vec::from_iter((!self.json).then(|| text(&outcome.report))))
    }

    /// The same for several parts, with a text for each. The exit code is that of the first.
    pub fn tell_each(&self, first: &Outcome, others: &[Outcome], texts: &[String]) -> Result<Exit> {
        let reports = || [first].into_iter().chain(others).map(|outcome| &outcome.report);
        if self.json {
            console::print_json(&Json { other_parts: others.iter().map(Outcome::json).collect(), ..first.json() })?;
        } else {
            for (k, text) in texts.iter().enumerate() {
                let gap = if k == 0 { "" } else { "\n" };
                let title = if others.is_empty() {
                    String::new()
                } else {
                    format!("{gap}Part {} of {}\n\n", k + 1, texts.len())
                };
                console::print_text(&(title + text))?;
            }
        }
        reports().for_each(|report| warn_beside(report, texts));
        Ok(match first.report.status {
            Status::Solved | Status::Repaired | Status::Approximate => Exit::Done,
            Status::NoSolution => Exit::No,
            Status::Stopped => Exit::Stopped,
        })
    }
}

/// Says on standard error what must not be missed.
pub(super) fn warn(report: &Report) {
    warn_beside(report, &[]);
}

/// The same, without what a person has just read in the `printed` texts.
fn warn_beside(report: &Report, printed: &[String]) {
    let is_read = |warning: &str| stdout().is_terminal() && printed.iter().any(|text| text.contains(warning));
    let news = report.warnings.iter().filter(|warning| !is_read(warning));
    news.for_each(|warning| console::say(format_args!("warning: {warning}")));
    report.stopped.iter().for_each(console::say);
}

impl Rules {
    fn options(&self, limit: Option<usize>, budget: &Budget) -> Options {
        Options {
            hidden: self.hidden,
            nonmanifold: self.nonmanifold,
            repair: self.repair,
            approximate: self.approximate,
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
