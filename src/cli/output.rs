//! What `--out` writes: the solutions, the sheet with its problems, a repaired drawing, and the page.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::Args;

use super::folder::Folder;
use super::job::Outcome;
use super::{files, page};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::PICTURE_STEPS;
use crate::base::parallel;
use crate::formats::draw;
use crate::formats::write::{Exporter, Format};
use crate::search::{Report, Solution};
use crate::sheet::drawing::Angle;

const PAGE: &str = "report.html";
const PROBLEMS: &str = "problems.svg";
const CORRECTED: &str = "corrected.dxf";
pub(super) const SHEET_PICTURE: &str = "sheet.svg";
pub(super) const SOLID_PICTURE: &str = "solid.svg";
/// The files of this many solutions are made side by side, and are in memory at once.
const AT_ONCE: usize = 32;

#[derive(Args, Clone)]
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
    /// Whether to write a picture of the sheet and of the best solid too.
    #[arg(skip)]
    pictures: bool,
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
    pub fn with_pictures(&self, pictures: bool) -> Self {
        Self { pictures, ..self.clone() }
    }

    /// Writes the files, if that was asked for, and names them in the report. Returns a line that says so. Nothing is
    /// written if any name is taken. The first of the `inputs` is the drawing.
    pub fn write(&self, outcome: &mut Outcome, inputs: &[&Path]) -> Result<String> {
        let Some(out) = &self.out else { return Ok(String::new()) };
        let pictures = if self.pictures { pictures(outcome) } else { Vec::new() };
        let report = &mut outcome.report;
        for (k, solution) in report.solutions.iter_mut().enumerate() {
            solution.files =
                self.formats().map(|format| format!("solution-{}.{}", k + 1, format.extension())).collect();
        }
        let sheets = [sheets(report), pictures].concat();
        let others: Vec<_> = [PAGE].into_iter().chain(sheets.iter().map(|(name, _)| *name)).collect();
        let solids = report.solutions.iter().flat_map(|solution| &solution.files).map(String::as_str);
        let mut folder = claimed(out, solids.chain(others.iter().copied()), inputs)?;

        let title = &part_name(inputs[0]);
        let (mut page, failures) = parallel::both(
            chords(&report.solutions),
            || page::report(report, title),
            || self.write_solids(&report.solutions, title, &mut folder),
        );
        let failures = failures?;
        if !failures.is_empty() {
            report.solutions.iter_mut().for_each(|solution| solution.files.retain(|name| !failures.contains_key(name)));
            report.warnings.extend(failures.iter().map(|(name, error)| format!("{name} is not written: {error}")));
            page = page::report(report, title);
        }
        sheets.iter().chain([&(PAGE, page)]).try_for_each(|(name, text)| folder.put(name, text.as_bytes()))?;
        for name in folder.sweep(inputs)? {
            let path = out.join(name);
            report
                .warnings
                .push(format!("{} is from an earlier run, and stays because it was changed", path.display()));
        }
        Ok(format!("\nWritten to {}: {}.\n", out.display(), listed(report, &others)))
    }

    /// The same for one of a file's parts, counted from 0. Each but the first has a folder of its own in the output.
    pub fn write_part(&self, part: usize, outcome: &mut Outcome, inputs: &[&Path]) -> Result<String> {
        if part == 0 {
            return self.write(outcome, inputs);
        }
        let name = format!("part-{}", part + 1);
        let written =
            Self { out: self.out.as_ref().map(|out| out.join(&name)), ..self.clone() }.write(outcome, inputs)?;
        let files = outcome.report.solutions.iter_mut().flat_map(|solution| &mut solution.files);
        files.for_each(|file| *file = format!("{name}/{file}"));
        Ok(written)
    }

    /// Writes the picture of a sheet for which there is no report.
    pub fn write_sheet(&self, picture: &str, drawing: &Path) -> Result<()> {
        let Some(out) = &self.out else { return Ok(()) };
        claimed(out, [SHEET_PICTURE].into_iter(), &[drawing])?.put(SHEET_PICTURE, picture.as_bytes())
    }

    /// Each format once, in the order given.
    fn formats(&self) -> impl Iterator<Item = Format> {
        self.format
            .iter()
            .enumerate()
            .filter(|&(k, format)| !self.format[..k].contains(format))
            .map(|(_, &format)| format)
    }

    /// Returns the names of the files that could not be made, and why. They cost the user none of the others.
    fn write_solids(&self, solutions: &[Solution], name: &str, folder: &mut Folder) -> Result<BTreeMap<String, Error>> {
        // What was found is written even if the time is up.
        let budget = Budget::default();
        let export = |solution: &Solution| {
            let mut exporter = Exporter::new(&solution.solid, name, self.chord_error, &budget);
            self.formats().map(|format| exporter.bytes(format)).collect::<Vec<_>>()
        };
        let mut failures = BTreeMap::new();
        for group in solutions.chunks(AT_ONCE) {
            let contents = parallel::each_of_size(chords(group), group, export).into_iter().flatten();
            for (name, content) in group.iter().flat_map(|solution| &solution.files).zip(contents) {
                match content {
                    Ok(bytes) => folder.put(name, &bytes)?,
                    Err(error) => failures.extend([(name.clone(), error)]),
                }
            }
        }
        Ok(failures)
    }
}

fn chords(solutions: &[Solution]) -> usize {
    solutions.iter().map(|solution| solution.solid.chords()).sum()
}

/// The folder, if none of these names in it is an input or a file that is not ours.
fn claimed<'a>(out: &Path, names: impl Iterator<Item = &'a str>, inputs: &[&Path]) -> Result<Folder> {
    let folder = Folder::open(out)?;
    for name in names {
        folder.claim(name)?;
        let path = out.join(name);
        if path.exists() && inputs.iter().any(|input| files::is_same(&path, input)) {
            return Err(Error::input("the output would replace this input: choose another --out").in_file(&path));
        }
    }
    Ok(folder)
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

/// The sheet as it was read and the best solid, with their names. A picture that takes too long is left out.
fn pictures(outcome: &Outcome) -> Vec<(&'static str, String)> {
    let budget = Budget::default().for_job(true).at_most(PICTURE_STEPS);
    let solid = outcome.report.solutions.first().and_then(|best| draw::picture(&best.solid, &budget).ok());
    let named = [(SHEET_PICTURE, outcome.sheet()), (SOLID_PICTURE, solid)];
    named.into_iter().filter_map(|(name, picture)| Some((name, picture?))).collect()
}

fn listed(report: &Report, others: &[&str]) -> String {
    let solids = match report.solutions.len() {
        0 => None,
        1 => Some("the solution"),
        _ => Some("the solutions"),
    };
    solids.into_iter().chain(others.iter().copied()).collect::<Vec<_>>().join(", ")
}
