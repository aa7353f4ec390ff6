//! `check`.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use serde::Serialize;

use super::brief::Detail;
use super::job::{hidden_parser, seconds, warn};
use super::reading::Reading;
use super::{Exit, console, files};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::formats::draw;
use crate::formats::model::Model;
use crate::search::check::{Verdict, check};
use crate::search::input::Input;
use crate::search::{Options, Report, Status};
use crate::sheet::drawing::{Angle, Hidden};

/// The version of the JSON report. Fields are added without a new one.
const REPORT_FORMAT: u32 = 1;

/// Say whether a 3D model has a drawing, and where it does not
#[derive(Args)]
#[command(after_help = "Examples:
  orthosat check bracket.dxf bracket.step
  orthosat check bracket.dxf bracket.step --hidden dashed --tolerance 0.01 --json
  orthosat check homework.dxf answer.stl -o faults.svg")]
pub(super) struct Check {
    /// A DXF, DWG, IGES, SVG or PDF sheet, a PNG, JPEG or TIFF picture of one, or a JSON drawing
    drawing: PathBuf,
    /// A STEP, STL, OBJ, OFF or JSON model, in any position and any quarter-turn orientation
    model: PathBuf,
    /// What the drawing does with hidden edges: all dashed, all drawn solid, or some omitted; auto tries each
    // The full path stops clap from taking the `Option` to mean "absent": here `None` is the value "auto".
    #[arg(long, default_value = "auto", value_parser = hidden_parser())]
    hidden: std::option::Option<Hidden>,
    /// Write the drawing as SVG, with its problems marked
    #[arg(short, long, value_name = "SHEET.svg")]
    output: Option<PathBuf>,
    /// Replace that file even if orthosat did not write it
    #[arg(long, requires = "output")]
    force: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    detail: Detail,
    #[command(flatten)]
    pub read: Reading,
}

/// A drawing, and what came of holding the model against it.
pub(super) struct Compared {
    pub input: Input,
    pub verdict: Verdict,
}

#[derive(Serialize)]
pub(super) struct Json<'a> {
    format: u32,
    status: Status,
    #[serde(flatten)]
    verdict: Option<&'a Verdict>,
    skipped: &'a BTreeMap<String, usize>,
}

impl Check {
    pub fn run(&self, budget: &Budget) -> Result<Exit> {
        if let Some(path) = self.output.as_ref().filter(|path| files::extension(path) != "svg") {
            return Err(Error::input("the marked sheet is SVG: give a name that ends in .svg").in_file(path));
        }
        let mut input = Input::default();
        let verdict = self.compare(&mut input, budget);
        if self.json && matches!(verdict, Err(Error::Stopped { .. })) {
            let skipped = &input.skipped;
            console::print_json(&Json { format: REPORT_FORMAT, status: Status::Stopped, verdict: None, skipped })?;
        }
        let compared = Compared { input, verdict: verdict? };
        if let Some(path) = &self.output {
            files::write_named(path, compared.sheet().as_bytes(), self.force, &[&self.drawing, &self.model])?;
        }
        if self.json {
            console::print_json(&compared.json())?;
        } else {
            console::print_text(&compared.text(&self.detail))?;
        }
        warn(&reading(&compared.verdict));
        Ok(if compared.verdict.matches { Exit::Done } else { Exit::No })
    }

    /// Reads the drawing into `input`, which is of use even if the comparison is then stopped.
    pub fn compare(&self, input: &mut Input, budget: &Budget) -> Result<Verdict> {
        let budget = self.timeout.map_or_else(|| budget.clone(), |timeout| budget.within(timeout));
        console::with_progress(&budget, |budget| {
            *input = Input::open(&self.drawing, &self.read.options_for(&self.drawing)?, budget)?;
            let options = Options { hidden: self.hidden, budget: budget.clone(), ..Options::default() };
            let model = Model::open(&self.model)?;
            let mut verdict = check(input, &model.solid, &options).map_err(|error| error.in_file(&self.drawing))?;
            verdict.warnings.extend(model.note());
            Ok(verdict)
        })
    }
}

impl Compared {
    pub fn json(&self) -> Json<'_> {
        let status = if self.verdict.matches { Status::Solved } else { Status::NoSolution };
        Json { format: REPORT_FORMAT, status, verdict: Some(&self.verdict), skipped: &self.input.skipped }
    }

    pub fn text(&self, detail: &Detail) -> String {
        let mut reading = reading(&self.verdict);
        reading.notes.extend(self.input.skipped_note());
        findings(&self.verdict) + &detail.reading(&reading)
    }

    /// The drawing with its problems marked, as SVG.
    pub fn sheet(&self) -> String {
        draw::svg(&self.verdict.drawing, self.verdict.angle.unwrap_or(Angle::Third), &self.verdict.problems)
    }
}

fn findings(verdict: &Verdict) -> String {
    let problems = verdict.problems.iter().zip(1..).map(|(problem, k)| format!("{k:>4}. {}\n", problem.message));
    match verdict.matches {
        true => "The model has this drawing.\n".to_owned(),
        false => format!("The model does not have this drawing.\n\nProblems:\n{}", problems.collect::<String>()),
    }
}

/// What was guessed, in the form in which every command tells it.
fn reading(verdict: &Verdict) -> Report {
    Report {
        hidden: Some(verdict.hidden),
        angle: verdict.angle,
        tolerance: verdict.tolerance,
        views: verdict.views.clone(),
        notes: verdict.notes.clone(),
        warnings: verdict.warnings.clone(),
        ..Report::default()
    }
}
