//! Whole jobs: from an input to a report.
//!
//! `hypothesis` lists what may be assumed of an input, and `queue` tries those in the order of their cost. `attempt`
//! solves one, and `listing` has its solids verified. `pictures` holds them against the sheet's pictorial views.
//! `doubts`, `describe` and `pictured` say how far the best can be trusted.
//! Where no hypothesis has a solid, `repair` finds the lines at fault, and `approximate` the closest solid.

mod advice;
mod approximate;
mod attempt;
mod audit;
mod built;
pub(crate) mod check;
mod chosen;
mod describe;
mod diagnosis;
mod doubts;
mod external;
mod hypothesis;
pub(crate) mod input;
mod judge;
mod ledger;
mod listing;
mod mirror;
mod options;
mod pictured;
mod pictures;
mod queue;
mod repair;
mod report;
pub mod shown;
#[cfg(test)]
mod tests;

pub(crate) use audit::audit;
pub(crate) use external::decode_others;
pub use external::{cnf, decode, weighted_cnf};
pub use ledger::{Fate, Payment, Tried};
pub use options::Options;
pub use report::{Check, Choice, Count, Report, Solution, Stages, Status};

use self::attempt::{Attempt, Goal};
use self::describe::describe;
use self::hypothesis::Hypothesis;
use self::input::Input;
use self::pictured::Pictured;
use self::queue::Outcome;
use crate::base::error::Error;
use crate::base::limits;

const RESTRAINED: &str = "The drawing seems to have all its hidden lines. If many are left out, give --hidden omitted.";
const ABANDONED: &str =
    "The sheet has no solid as it was read. Less likely readings were given up; --all tries them all.";

/// Lists the solids that have the input's views, most plausible first. If there are none, says what is wrong.
///
/// # Errors
///
/// [`Error::Input`] if an option cannot be used, or if corrections choose a solid that the drawing does not have. A
/// limit that is reached is not an error: the report says so.
pub fn solve(input: &Input, options: &Options) -> Result<Report, Error> {
    let options = input.corrected(options).for_job(options.limit.is_none())?;
    let Some(solid) = &input.corrections.solid else { return Ok(run(input, Goal::List, &options)) };
    // The choice was made among as many solids as are listed by default.
    let limit = options.limit.map(|limit| limit.max(limits::DEFAULT_LISTED));
    let mut report = run(input, Goal::List, &Options { limit, ..options.clone() });
    chosen::confirm(&mut report, solid)?;
    report.solutions.truncate(options.limit.unwrap_or(usize::MAX));
    Ok(report)
}

/// Counts the solids without listing them.
///
/// # Errors
///
/// As for [`solve`].
pub fn count(input: &Input, options: &Options) -> Result<Report, Error> {
    // The solids of two readings can be counted together only by comparing them.
    let tied = input.readings.iter().any(|reading| reading.tied);
    let (goal, limit) = if tied { (Goal::List, Some(limits::MODELS_WHEN_LISTING)) } else { (Goal::Count, Some(1)) };
    let report = run(input, goal, &Options { limit, approximate: false, ..input.corrected(options).for_job(true)? });
    Ok(Report { solutions: Vec::new(), ..report })
}

/// Reports how the input was read, which hypotheses were tried and what each stage built, without listing solids or
/// seeking faults.
///
/// # Errors
///
/// As for [`solve`].
pub fn inspect(input: &Input, options: &Options) -> Result<Report, Error> {
    let options = &Options { limit: Some(1), approximate: false, ..input.corrected(options).for_job(false)? };
    let (report, _) = conclude(queue::search(input, Goal::List, options), input, options);
    Ok(Report { solutions: Vec::new(), ..report })
}

fn run(input: &Input, goal: Goal, options: &Options) -> Report {
    if let Some(report) = contradictory_labels(input, options) {
        return report;
    }
    let (mut report, attempt) = conclude(queue::search(input, goal, options), input, options);
    if attempt.is_some_and(|attempt| attempt.hypothesis.reading.is_some()) {
        if report.status == Status::Solved {
            report.advice = advice::advice(&report, &options.budget).unwrap_or_default().filter(|_| goal == Goal::List);
        } else if options.repair || !options.approximate {
            report = diagnosed(report, input, options);
        }
    }
    if options.approximate && report.solutions.is_empty() {
        report = approximated(report, input, options);
    }
    if report.status == Status::NoSolution && report.problems.is_empty() {
        report.problems.push(diagnosis::unplaced(&report, options));
    }
    report.solutions.truncate(options.limit.unwrap_or(usize::MAX));
    report
}

/// A report that has no solid, with the lines at fault, or the repairs if they were asked for.
fn diagnosed(mut report: Report, input: &Input, options: &Options) -> Report {
    let Some(mended) = repair::mend(input, options) else { return report };
    let warning = report.stopped.as_ref().map(|stop| {
        format!("The drawing may be right as it is, for a limit ended the search for its solids ({stop}).")
    });
    if options.repair && mended.report.status == Status::Repaired {
        report = Report { hypotheses: report.hypotheses, ..mended.report };
        describe(&mut report, input, Some(mended.reading), options);
    } else {
        report.problems = mended.report.problems;
    }
    report.warnings.extend(warning);
    report
}

/// The report of the closest solid in the place of one that has none.
fn approximated(exact: Report, input: &Input, options: &Options) -> Report {
    let Some((closest, reading)) = approximate::closest(input, options) else {
        let is_diagnosed = options.repair || exact.status == Status::Stopped;
        return if is_diagnosed { exact } else { diagnosed(exact, input, options) };
    };
    let mut report = Report { hypotheses: exact.hypotheses, stopped: exact.stopped, ..closest };
    describe(&mut report, input, Some(reading), options);
    report
}

fn contradictory_labels(input: &Input, options: &Options) -> Option<Report> {
    let reading = input.readings.first()?;
    let loosest = *input.tolerances(reading.drawing.size(), reading.drawing.noise).last()?;
    let problems = Some(reading.drawing.named_points(loosest.point).1).filter(|problems| !problems.is_empty())?;
    let mut report = Report { complete: true, problems, tolerance: loosest.point, ..Report::default() };
    describe(&mut report, input, Some(reading), options);
    Some(report)
}

/// Whether two hypotheses differ only in an angle that nothing on the sheet suggests.
fn is_tied(a: &Hypothesis, b: &Hypothesis) -> bool {
    let (Some(ours), Some(theirs)) = (a.reading, b.reading) else { return false };
    (ours.tied || theirs.tied) && ours.angle != theirs.angle && ours.bill == theirs.bill
}

/// The report of the best attempt, or else of the first that failed, and that attempt.
fn conclude<'a>(mut outcome: Outcome<'a>, input: &'a Input, options: &Options) -> (Report, Option<Attempt<'a>>) {
    pictures::settle(&mut outcome);
    if let Some(solid) = &input.corrections.solid {
        chosen::promote(&mut outcome, solid);
    }
    let pictured = Pictured::of(&outcome);
    let doubts = doubts::of(&outcome, input);
    let mut solved = outcome.solved.into_iter();
    let mut chosen = solved.next().or(outcome.failed);
    let mut report = Report { doubts, ..chosen.as_mut().map(Attempt::report).unwrap_or_default() };
    if let Some(best) = &chosen
        && let Some(mut other) = solved.find(|other| is_tied(&best.hypothesis, &other.hypothesis))
    {
        let mut theirs = other.report();
        let angle = other.hypothesis.reading.and_then(|reading| reading.angle);
        theirs.solutions.iter_mut().for_each(|solution| solution.angle = angle);
        mirror::add_reading(&mut report, theirs, outcome.is_chosen);
    }
    if let Some(error) = outcome.stopped {
        report.complete = false;
        if report.status != Status::Solved {
            report = Report { status: Status::Stopped, stopped: Some(error.to_string()), ..report };
        }
    }
    report.warnings.extend((outcome.restrained && report.status != Status::Solved).then(|| RESTRAINED.to_owned()));
    if outcome.abandoned {
        report.complete = false;
        report.warnings.extend((report.status != Status::Solved).then(|| ABANDONED.to_owned()));
    }
    outcome.ledger.sort_by_key(|tried| (tried.fate != Fate::Solved, tried.cost));
    report.hypotheses = outcome.ledger.into_iter().take(limits::HYPOTHESES_REPORTED).collect();
    let reading = chosen.as_ref().map_or(input.readings.first(), |attempt| attempt.hypothesis.reading);
    describe(&mut report, input, reading, options);
    pictured.add_to(&mut report);
    (report, chosen)
}
