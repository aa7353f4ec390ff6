//! Whole jobs: from an input to a report.

mod attempt;
mod audit;
mod external;
mod options;
mod repair;
mod report;
mod search;
mod stages;

pub(crate) use audit::audit;
pub use external::{cnf, decode};
pub use options::Options;
pub(crate) use report::Candidates;
pub use report::{Choice, Count, Report, Solution, Stages, Status};
pub(crate) use search::tolerances;

use self::attempt::Goal;
use self::search::{Found, Outcome};
use crate::error::Error;
use crate::input::Input;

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
    run(input, Goal::Count, options).map(|report| Report { solutions: Vec::new(), ..report })
}

/// Reports how the input was read and what each stage built, without listing solids or seeking faults.
///
/// # Errors
///
/// As for [`solve`].
pub fn inspect(input: &Input, options: &Options) -> Result<Report, Error> {
    options.validate()?;
    let options = &Options { limit: Some(1), ..options.clone() };
    let report = conclude(search::first_solved(input, Goal::List, options), input, options);
    Ok(Report { solutions: Vec::new(), ..report })
}

fn run(input: &Input, goal: Goal, options: &Options) -> Result<Report, Error> {
    options.validate()?;
    let outcome = search::first_solved(input, goal, options);
    let unsolved = outcome.found.as_ref().is_some_and(|found| found.attempt.report.status != Status::Solved);
    let mut report = conclude(outcome, input, options);
    if let Some(mut mended) = unsolved.then(|| repair::mend(input, options)).flatten() {
        if options.repair && mended.report.status == Status::Repaired {
            search::describe(&mut mended.report, input, Some(mended.reading), options);
            return Ok(mended.report);
        }
        report.problems = mended.report.problems;
    }
    report.solutions.truncate(options.limit.unwrap_or(usize::MAX));
    Ok(report)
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
    search::describe(&mut report, input, reading, options);
    report
}
