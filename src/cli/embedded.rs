//! The commands as calls, for the Python package.
//!
//! Each takes the arguments of its command and prints nothing. So the package has the command's options, checks and
//! results without a second copy of any. This is no part of the library's stable interface.

use std::ffi::OsString;
use std::path::Path;

use clap::{Args, Command, FromArgMatches, ValueEnum};

use super::brief::Detail;
use super::check::{Check, Compared};
use super::files;
use super::job::Outcome;
use super::project::Views;
use super::solve::Solve;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::formats::draw::Projection;
use crate::formats::write::Format;
use crate::geom::solid::Solid;
use crate::search::input::Input;

/// What `solve` or `check` found for one part.
#[non_exhaustive]
pub struct Answer {
    /// What `--json` prints.
    pub json: String,
    /// What is printed without it.
    pub text: String,
    /// An SVG picture of the drawing, unless the job was stopped before that was read.
    pub sheet: Option<String>,
    /// The listed solids, best first.
    pub solids: Vec<Solid>,
}

/// `orthosat solve`, with an answer for each part that the file shows.
pub fn solve(arguments: &[OsString], budget: &Budget) -> Result<Vec<Answer>> {
    let command: Solve = parsed(arguments)?;
    command.job.validate()?;
    let answer = |(outcome, _): (Outcome, String)| {
        Ok(Answer {
            json: json(&outcome.json())?,
            text: Detail::default().solutions(&outcome.report),
            sheet: outcome.sheet(),
            solids: outcome.report.solutions.into_iter().map(|solution| solution.solid).collect(),
        })
    };
    command.solve_and_write(budget)?.into_iter().map(answer).collect()
}

/// `orthosat check`.
pub fn check(arguments: &[OsString], budget: &Budget) -> Result<Answer> {
    let command: Check = parsed(arguments)?;
    command.read.options.validate()?;
    let mut input = Input::default();
    let verdict = command.compare(&mut input, budget)?;
    let compared = Compared { input, verdict };
    let text = compared.text(&Detail::default());
    Ok(Answer { json: json(&compared.json())?, text, sheet: Some(compared.sheet()), solids: Vec::new() })
}

/// `orthosat project`, without its output. There is no projection of a wireframe that has no solid. The sentences are
/// what the command says on standard error.
pub fn project(arguments: &[OsString], budget: &Budget) -> Result<(Option<Projection>, Vec<String>)> {
    let mut notes = Vec::new();
    let projection = parsed::<Views>(arguments)?.draw(&mut notes, budget)?;
    Ok((projection, notes))
}

/// The format that `--format` calls by this word.
pub fn format(word: &str) -> Result<Format> {
    Format::from_str(word, true).map_err(|_| {
        let known: Vec<_> = Format::value_variants().iter().map(|format| format.extension()).collect();
        Error::input(format!("{word:?} is no format for a solid: these are {}", known.join(", ")))
    })
}

/// Writes a file as `-o` does: whole or not at all, never over the input, and over a stranger's only by `force`.
pub fn save(path: &Path, bytes: &[u8], force: bool, input: &Path) -> Result<()> {
    files::write_named(path, bytes, force, &[input])
}

/// An error in the arguments names no file.
fn parsed<T: Args + FromArgMatches>(arguments: &[OsString]) -> Result<T> {
    let command = T::augment_args(Command::new("orthosat").no_binary_name(true));
    command.try_get_matches_from(arguments).and_then(|given| T::from_arg_matches(&given)).map_err(|error| {
        // The paragraphs after the first are about typing commands.
        let whole = error.to_string();
        let cause = whole.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        Error::input(cause.split_whitespace().collect::<Vec<_>>().join(" "))
    })
}

fn json(value: &impl serde::Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(|error| Error::input(error.to_string()))
}
