//! A report for a person at a terminal: the verdict, what to look at, the best solids, and the guesses in brief.

use clap::Args;

use super::text;
use crate::search::Report;
use crate::sheet::drawing::Hidden;
use crate::sheet::layout::SCALE_NOTE;

/// With more rows than this, the verdict and the doubts leave a small terminal.
const MOST_ROWS: usize = 5;

// How much to print.
#[derive(Args, Default)]
pub(super) struct Detail {
    /// Also print every listed solid, what was assumed and checked, and all notes on how the drawing was read
    #[arg(short, long)]
    verbose: bool,
}

impl Detail {
    pub fn solutions(&self, report: &Report) -> String {
        if self.verbose {
            return text::solutions(report) + &text::reading(report);
        }
        let parts = [
            text::verdict(report) + "\n",
            doubts(report),
            text::problems(report),
            text::table(report, MOST_ROWS),
            report.advice.iter().map(|advice| format!("{advice}\n")).collect(),
            self.reading(report),
        ];
        parts.concat()
    }

    /// What was guessed about the drawing.
    pub fn reading(&self, report: &Report) -> String {
        if self.verbose {
            return text::reading(report);
        }
        let scale = report.notes.iter().filter(|note| is_of_scale(note)).cloned();
        let lines = guesses(report).into_iter().chain(scale).chain(left_out(report));
        let lines: String = lines.map(|line| line + "\n").collect();
        if lines.is_empty() { lines } else { format!("\n{lines}") }
    }
}

fn is_of_scale(note: &str) -> bool {
    note.starts_with(SCALE_NOTE)
}

fn doubts(report: &Report) -> String {
    let doubts = text::doubts(report);
    if doubts.is_empty() { String::new() } else { format!("\nWhat to look at:\n{}", text::list(doubts.into_iter())) }
}

/// The views, the angle, the hidden edges and the tolerance, in one sentence.
fn guesses(report: &Report) -> Option<String> {
    let views = (!report.views.is_empty()).then(|| report.views.join(", "));
    let angle = report.angle.map(|angle| text::angle_name(angle).to_owned());
    let hidden = report.hidden.map(|hidden| match hidden {
        Hidden::Dashed => "hidden edges dashed".to_owned(),
        Hidden::Solid => "hidden edges in any style".to_owned(),
        Hidden::Omitted => "hidden edges left out".to_owned(),
    });
    let tolerance = (report.tolerance > 0.0).then(|| format!("tolerance {:.1e} mm", report.tolerance));
    let guesses: Vec<_> = [views, angle, hidden, tolerance].into_iter().flatten().collect();
    (!guesses.is_empty()).then(|| format!("Read as: {}.", guesses.join("; ")))
}

/// A sentence that counts what only `--verbose` prints.
fn left_out(report: &Report) -> Option<String> {
    let counts = [
        (report.solutions.len().saturating_sub(MOST_ROWS), "more solid"),
        (report.choices.len(), "open choice"),
        (report.assumptions.len(), "assumption"),
        (report.checks.len(), "check"),
        (report.notes.iter().filter(|note| !is_of_scale(note)).count(), "note"),
    ];
    let counted = |(count, noun): (usize, &str)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let items: Vec<_> = counts.into_iter().filter(|&(count, _)| count > 0).map(counted).collect();
    (!items.is_empty()).then(|| format!("--verbose adds {}.", items.join(", ")))
}
