//! Whole jobs: from an input to a report.

mod advice;
mod attempt;
mod audit;
pub(crate) mod check;
mod diagnosis;
mod external;
pub(crate) mod input;
mod ladder;
mod mirror;
mod options;
mod repair;
mod report;
mod stages;
#[cfg(test)]
mod tests;

pub(crate) use audit::audit;
pub use external::{cnf, decode};
pub use options::Options;
pub use report::{Choice, Count, Report, Solution, Stages, Status};

use self::attempt::Goal;
use self::ladder::{Found, Outcome};
use crate::base::error::Error;
use crate::base::limits;
use crate::search::input::Input;

/// Lists the solids that have the input's views, most plausible first. If there are none, says what is wrong.
///
/// # Errors
///
/// [`Error::Input`] if an option cannot be used. A limit that is reached is not an error: the report says so.
pub fn solve(input: &Input, options: &Options) -> Result<Report, Error> {
    run(input, Goal::List, options)
}

/// Counts the solids without listing them.
///
/// # Errors
///
/// As for [`solve`].
pub fn count(input: &Input, options: &Options) -> Result<Report, Error> {
    // The solids of two readings can be counted together only by comparing them.
    let tied = input.readings.iter().any(|reading| reading.tied);
    let (goal, limit) =
        if tied { (Goal::List, Some(limits::MODELS_WHEN_LISTING)) } else { (Goal::Count, options.limit) };
    run(input, goal, &Options { limit, ..options.clone() }).map(|report| Report { solutions: Vec::new(), ..report })
}

/// Reports how the input was read and what each stage built, without listing solids or seeking faults.
///
/// # Errors
///
/// As for [`solve`].
pub fn inspect(input: &Input, options: &Options) -> Result<Report, Error> {
    options.validate()?;
    let options = &Options { limit: Some(1), ..options.clone() };
    let report = conclude(ladder::first_solved(input, Goal::List, options), input, options);
    Ok(Report { solutions: Vec::new(), ..report })
}

fn run(input: &Input, goal: Goal, options: &Options) -> Result<Report, Error> {
    options.validate()?;
    if let Some(report) = contradictory_labels(input, options) {
        return Ok(report);
    }
    let outcome = ladder::first_solved(input, goal, options);
    let tried = outcome.found.as_ref().map(|found| (found.reading, found.attempt.assumed));
    let mut report = conclude(outcome, input, options);
    match tried {
        Some((Some(reading), assumed)) if report.status == Status::Solved => {
            report.advice = advice::advice(&report, &options.budget).unwrap_or_default();
            let later = input.readings.iter().skip_while(|other| !std::ptr::eq(*other, reading)).skip(1);
            later
                .take_while(|other| other.tied)
                .for_each(|other| mirror::add_reading(&mut report, other, assumed, options));
        }
        Some((Some(_), _)) => report = diagnosed(report, input, options),
        _ => {}
    }
    if report.status == Status::NoSolution && report.problems.is_empty() {
        report.problems.push(diagnosis::unplaced(&report, options));
    }
    report.solutions.truncate(options.limit.unwrap_or(usize::MAX));
    Ok(report)
}

/// A report that has no solid, with the lines at fault, or the repairs if they were asked for.
fn diagnosed(mut report: Report, input: &Input, options: &Options) -> Report {
    let Some(mended) = repair::mend(input, options) else { return report };
    let doubt = report.stopped.as_ref().map(|stop| {
        format!("The drawing may be right as it is, for a limit ended the search for its solids ({stop}).")
    });
    if options.repair && mended.report.status == Status::Repaired {
        report = mended.report;
        ladder::describe(&mut report, input, Some(mended.reading), options);
    } else {
        report.problems = mended.report.problems;
    }
    report.warnings.extend(doubt);
    report
}

fn contradictory_labels(input: &Input, options: &Options) -> Option<Report> {
    let reading = input.readings.first()?;
    let loosest = *input.tolerances(reading.drawing.size(), reading.drawing.noise).last()?;
    let problems = Some(reading.drawing.named_points(loosest.point).1).filter(|problems| !problems.is_empty())?;
    let mut report = Report { complete: true, problems, tolerance: loosest.point, ..Report::default() };
    ladder::describe(&mut report, input, Some(reading), options);
    Some(report)
}

fn conclude(Outcome { found, stopped }: Outcome, input: &Input, options: &Options) -> Report {
    let (reading, mut report) = match found {
        Some(Found { reading, attempt }) => {
            (reading, Report { candidates: attempt.built.candidates(), ..attempt.report })
        }
        None => (input.readings.first(), Report::default()),
    };
    if let Some(error) = stopped {
        report = Report { status: Status::Stopped, complete: false, stopped: Some(error.to_string()), ..report };
    }
    ladder::describe(&mut report, input, reading, options);
    report
}
