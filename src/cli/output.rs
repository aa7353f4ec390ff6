//! What `--out` writes: the solutions, the sheet with its problems, a repaired drawing, and the page.

use std::path::{Path, PathBuf};

use clap::Args;
use rayon::prelude::*;

use super::folder::Folder;
use super::job::Outcome;
use super::{console, files, text};
use crate::budget::Budget;
use crate::drawing::Angle;
use crate::error::{Error, Result};
use crate::job::{Report, Solution};
use crate::write::{Exporter, Format};
use crate::{draw, page};

const PAGE: &str = "report.html";
const PROBLEMS: &str = "problems.svg";
const CORRECTED: &str = "corrected.dxf";
/// The files of this many solutions are made side by side, and are in memory at once.
const AT_ONCE: usize = 32;

#[derive(Args)]
pub(super) struct Output {
    /// Write the solutions and report.html into this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// What to write for each solution
    #[arg(long, value_delimiter = ',', default_value = "step,stl,obj", ignore_case = true, requires = "out")]
    format: Vec<Format>,
    /// How far a mesh may be from the exact solid [default: 1/5000 of its diagonal]
    #[arg(long, value_name = "MM", value_parser = length, requires = "out")]
    chord_error: Option<f64>,
}

fn length(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&x: &f64| x.is_finite() && x > 0.0)
        .ok_or("a length is a number of millimetres above zero")
}

/// What a part is called in the files that hold it.
pub(super) fn part_name(drawing: &Path) -> String {
    drawing.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

impl Output {
    /// Writes the files, if that was asked for, and names them in the report. Returns a line that says so. Nothing is
    /// written if any name is taken. The first of the `inputs` is the drawing.
    pub fn write(&self, outcome: &mut Outcome, inputs: &[&Path]) -> Result<String> {
        let Some(out) = &self.out else { return Ok(String::new()) };
        let formats: Vec<_> = (0..self.format.len())
            .filter(|&k| !self.format[..k].contains(&self.format[k]))
            .map(|k| self.format[k])
            .collect();
        for (k, solution) in outcome.report.solutions.iter_mut().enumerate() {
            solution.files =
                formats.iter().map(|format| format!("solution-{}.{}", k + 1, format.extension())).collect();
        }
        let (report, sheets) = (&outcome.report, sheets(&outcome.report));
        let others: Vec<_> = [PAGE].into_iter().chain(sheets.iter().map(|(name, _)| *name)).collect();
        let mut folder = Folder::open(out)?;
        for name in
            report.solutions.iter().flat_map(|solution| &solution.files).map(String::as_str).chain(others.clone())
        {
            folder.claim(name)?;
            if inputs.iter().any(|input| files::is_same(&out.join(name), input)) {
                return Err(
                    Error::input("the output would replace this input: choose another --out").in_file(&out.join(name))
                );
            }
        }
        let name = part_name(inputs[0]);
        let words = page::Words {
            title: &name,
            verdict: text::verdict(report),
            reading: text::guesses(report, &outcome.input.skipped),
        };
        let (page, solids) = rayon::join(
            || page::report(report, &words),
            || self.write_solids(&report.solutions, &formats, &name, &mut folder),
        );
        solids.map_err(|error| error.in_file(inputs[0]))?;
        sheets.iter().chain([&(PAGE, page)]).try_for_each(|(name, text)| folder.put(name, text.as_bytes()))?;
        for name in folder.sweep(inputs)? {
            let path = out.join(name);
            console::say(format_args!(
                "warning: {} is from an earlier run, and was left because it has been changed",
                path.display()
            ));
        }
        Ok(format!("\nWritten to {}: {}.\n", out.display(), listed(report, &others)))
    }

    fn write_solids(&self, solutions: &[Solution], formats: &[Format], name: &str, folder: &mut Folder) -> Result<()> {
        // What was found is written even if the time is up.
        let budget = Budget::default();
        let export = |solution: &Solution| {
            let mut exporter = Exporter::new(&solution.solid, name, self.chord_error, &budget);
            formats.iter().map(|&format| exporter.bytes(format)).collect::<Result<Vec<_>>>()
        };
        for group in solutions.chunks(AT_ONCE) {
            for (solution, contents) in group.iter().zip(group.par_iter().map(export).collect::<Vec<_>>()) {
                solution.files.iter().zip(contents?).try_for_each(|(name, bytes)| folder.put(name, &bytes))?;
            }
        }
        Ok(())
    }
}

/// The drawings to write, with their names.
fn sheets(report: &Report) -> Vec<(&'static str, String)> {
    let has_marks = !report.problems.is_empty() && !report.drawing.views.is_empty();
    let marked = has_marks.then(|| (PROBLEMS, page::sheet(report)));
    marked
        .into_iter()
        .chain(
            report
                .corrected
                .iter()
                .map(|drawing| (CORRECTED, draw::dxf(drawing, report.angle.unwrap_or(Angle::Third)))),
        )
        .collect()
}

fn listed(report: &Report, others: &[&str]) -> String {
    let solids = match report.solutions.len() {
        0 => None,
        1 => Some("the solution"),
        _ => Some("the solutions"),
    };
    solids.into_iter().chain(others.iter().copied()).collect::<Vec<_>>().join(", ")
}
