//! `project`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};
use serde_json::json;

use super::job::seconds;
use super::{Exit, console, files};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::formats::draw::{ProjectOptions, Projection};
use crate::formats::model::Model;
use crate::geom::solid::Solid;
use crate::search::input::Input;
use crate::search::{self, Options, Status};
use crate::sheet::layout::ReadOptions;

/// Draw the views of a 3D model
#[derive(Args)]
#[command(after_help = "Examples:
  orthosat project bracket.step -o bracket.dxf
  orthosat project bracket.stl -o sheet.svg --views front,top,left,isometric --angle first
  orthosat project bracket.step -o cut.svg --views top --section y=20
  orthosat project bracket.step -o half.dxf --section y=20 --half x=30
  orthosat project bracket.step -o steps.dxf --section y=10 --offset x=30:y=25
  orthosat project bracket.step -o slope.svg --normal 1,0,2 --up 0,1,0")]
pub(super) struct Project {
    /// The sheet to write: a .dxf, .svg or .json file, or - for standard output
    #[arg(short, long = "output", visible_alias = "out", value_name = "SHEET")]
    output: PathBuf,
    /// The sheet's format [default: from its name]
    #[arg(long, ignore_case = true)]
    format: Option<SheetFormat>,
    /// Replace the file even if orthosat did not write it
    #[arg(long)]
    force: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    views: Views,
}

// A model, and what to draw of it.
#[derive(Args)]
pub(super) struct Views {
    /// A STEP, STL, OBJ, OFF or JSON model, or a wireframe
    model: PathBuf,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    options: ProjectOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum SheetFormat {
    Dxf,
    Svg,
    Json,
}

impl Project {
    pub fn run(&self, budget: &Budget) -> Result<Exit> {
        let format = self.format()?;
        let mut notes = Vec::new();
        let drawn = self.views.draw(&mut notes, budget);
        notes.into_iter().for_each(console::say);
        let projection = match drawn {
            Ok(Some(projection)) => projection,
            Ok(None) => return self.tell(&json!({"status": Status::NoSolution, "files": []}), Exit::No),
            Err(stop @ Error::Stopped { .. }) => {
                console::say(&stop);
                return self.tell(&json!({"status": Status::Stopped, "files": []}), Exit::Stopped);
            }
            Err(error) => return Err(error),
        };
        if projection.lacks_cutting_line() && !matches!(format, SheetFormat::Json) {
            console::say("No view sees the cut edge-on, so the sheet has no cutting line. Add one with --views.");
        }
        let text = match format {
            SheetFormat::Dxf => projection.to_dxf(),
            SheetFormat::Svg => projection.to_svg(),
            SheetFormat::Json => projection.to_json(),
        };
        files::write_named(&self.output, text.as_bytes(), self.force, &[&self.views.model])?;
        self.tell(&json!({"status": Status::Solved, "files": [self.output.to_string_lossy()]}), Exit::Done)
    }

    fn format(&self) -> Result<SheetFormat> {
        if self.json && self.output == Path::new("-") {
            return Err(Error::input(
                "--json and -o - both ask for standard output: for a JSON drawing, give --format json",
            ));
        }
        let format = self.format.or_else(|| SheetFormat::from_str(&files::extension(&self.output), true).ok());
        let message = "the name does not end in .dxf, .svg or .json: change it, or give --format";
        match format.ok_or_else(|| Error::input(message).in_file(&self.output))? {
            SheetFormat::Dxf | SheetFormat::Json if self.views.options.scale.is_some() => {
                Err(Error::input("--scale is for SVG: DXF and JSON drawings are at true size"))
            }
            format => Ok(format),
        }
    }

    fn tell(&self, report: &serde_json::Value, exit: Exit) -> Result<Exit> {
        if self.json { console::print_json(report).map(|()| exit) } else { Ok(exit) }
    }
}

impl Views {
    /// `None` if the model is a wireframe that has no solid. What the user should know is added to `notes`.
    pub fn draw(&self, notes: &mut Vec<String>, budget: &Budget) -> Result<Option<Projection>> {
        let budget = self.timeout.map_or_else(|| budget.clone(), |timeout| budget.within(timeout));
        let drawn = console::with_progress(&budget, |budget| {
            let solid = open(&self.model, notes, budget)?;
            solid.map(|solid| Projection::of(&solid, &self.options, budget)).transpose()
        });
        drawn.map_err(|error| error.in_file(&self.model))
    }
}

/// A model, or the best solid that a wireframe has. `None` if it has none.
fn open(path: &Path, notes: &mut Vec<String>, budget: &Budget) -> Result<Option<Solid>> {
    let error = match Model::open(path) {
        Ok(model) => {
            notes.extend(model.note());
            return Ok(Some(model.solid));
        }
        Err(error @ Error::Input { .. }) => error,
        Err(stop) => return Err(stop),
    };
    let input = Input::open(path, &ReadOptions::default(), budget).ok().filter(|input| !input.wireframe.is_empty());
    let options = Options { limit: Some(1), budget: budget.clone(), ..Options::default() };
    let report = search::solve(&input.ok_or(error)?, &options)?;
    if report.status == Status::Stopped {
        return Err(Error::Stopped { stage: "solving the wireframe", reason: report.stopped.unwrap_or_default() });
    }
    notes.extend(report.warnings.iter().map(|warning| format!("warning: {warning}")).chain(report.stopped.clone()));
    let at_least = if report.complete { "" } else { "at least " };
    notes.push(match report.count.to_u64() {
        Some(0) => format!("{}: no solid has exactly the edges of this wireframe.", path.display()),
        Some(1) if report.complete => "One solid has this wireframe.".to_owned(),
        _ => format!(
            "The wireframe has {at_least}{} solids. The best is drawn; `orthosat solve` lists them.",
            report.count
        ),
    });
    Ok(report.solutions.into_iter().next().map(|solution| solution.solid))
}
