//! What `report.html` says of a report.

use serde::Serialize;

use super::text;
use crate::base::limits::{PAGE_LINES, PAGE_SOLUTIONS};
use crate::formats::{draw, page};
use crate::search::{Choice, Report, Solution, Stages};
use crate::sheet::drawing::Angle;

#[derive(Serialize)]
struct Words<'a> {
    title: &'a str,
    verdict: String,
    /// What was guessed about the drawing.
    reading: Vec<String>,
    /// The doubts, and then the warnings that are none.
    warnings: Vec<String>,
    assumptions: &'a [String],
    checks: Vec<String>,
    problems: Vec<&'a String>,
    advice: &'a Option<String>,
    choices: &'a [Choice],
    stages: Stages,
    solutions: &'a [Solution],
    unlisted: bool,
    sheet: Option<String>,
    lines: usize,
}

pub(super) fn report(report: &Report, title: &str) -> String {
    let solutions = &report.solutions[..report.solutions.len().min(PAGE_SOLUTIONS)];
    let lines = report.drawing.views.iter().map(|view| view.lines.len()).sum();
    let mut warnings = text::doubts(report);
    let others: Vec<_> =
        report.warnings.iter().chain(&report.stopped).filter(|text| !warnings.contains(text)).collect();
    warnings.extend(others.into_iter().cloned());
    let words = Words {
        title,
        verdict: text::verdict(report),
        reading: text::guesses(report),
        warnings,
        assumptions: &report.assumptions,
        checks: text::checks(report),
        problems: report.problems.iter().map(|problem| &problem.message).collect(),
        advice: &report.advice,
        choices: &report.choices,
        stages: report.stages,
        solutions,
        unlisted: report.count.to_u64() != Some(solutions.len() as u64),
        sheet: (1..=PAGE_LINES).contains(&lines).then(|| sheet(report)),
        lines,
    };
    let solids: Vec<_> = solutions.iter().map(|solution| &solution.solid).collect();
    page::report(&words, &solids, &report.candidates)
}

/// The drawing as it was read, with its problems marked, as SVG.
pub(super) fn sheet(report: &Report) -> String {
    draw::svg(&report.drawing, report.angle.unwrap_or(Angle::Third), &report.problems)
}
