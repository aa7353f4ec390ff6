//! Tries the readings, conventions and tolerances of an input in turn, strictest first, until one has a solid.

use super::attempt::{self, Attempt, Goal};
use super::stages::{Assumptions, Sketch, Subject};
use super::{Options, Report, Status, repair};
use crate::base::error::Error;
use crate::candidates::wireframe::Support;
use crate::geom::Tolerance;
use crate::search::input::{Input, Reading};
use crate::sheet::drawing::{Drawing, Hidden};

/// How many tolerances at the start of the ladder most drawings need.
const LIKELIEST: usize = 2;
/// The share of the remaining time that one guess may take while others wait.
const GUESS_SHARE: f64 = 0.5;

/// The share of the time that all the guesses may take if a repair is to follow.
const BEFORE_REPAIR: f64 = 0.6;

const RESTRAINED: &str = "The drawing seems to have all its hidden lines. If many are left out, give --hidden omitted.";

pub(super) struct Found<'a> {
    pub reading: Option<&'a Reading>,
    pub attempt: Attempt,
}

/// The attempt that has solids, or else the first one.
pub(super) struct Outcome<'a> {
    pub found: Option<Found<'a>>,
    /// The limit that ended an attempt, if one did.
    pub stopped: Option<Error>,
}

fn conventions(drawing: &Drawing, options: &Options) -> Vec<(Hidden, Support)> {
    let all = [
        (Hidden::Dashed, Support::Full),
        (Hidden::Solid, Support::Full),
        (Hidden::Omitted, Support::Full),
        (Hidden::Omitted, Support::Gaps),
        (Hidden::Omitted, Support::AllButOne),
        (Hidden::Omitted, Support::Outline),
    ];
    let automatic = |hidden| hidden != Hidden::Solid || !drawing.has_hidden_lines();
    all.into_iter().filter(|&(hidden, _)| options.hidden.map_or(automatic(hidden), |asked| asked == hidden)).collect()
}

/// Every guess, in the order in which they are tried.
pub(super) fn guesses<'a>(input: &'a Input, options: &Options) -> Vec<(Option<&'a Reading>, Assumptions)> {
    let assume = |hidden, support, tolerance, unseen_blends| Assumptions {
        hidden,
        tolerance,
        support,
        unseen_blends,
        sweeps: true,
        faulty: false,
    };
    if input.readings.is_empty() {
        let ladder = input.tolerances(Subject::Wireframe(&input.wireframe).size(), 0.0);
        return ladder
            .into_iter()
            .map(|tolerance| (None, assume(Hidden::Solid, Support::Full, tolerance, false)))
            .collect();
    }
    let mut guesses = Vec::new();
    for (rank, reading) in input.readings.iter().enumerate() {
        let drawing = &reading.drawing;
        let mut ladder = input.tolerances(drawing.size(), drawing.noise);
        if !drawing.has_splines() {
            ladder.iter_mut().for_each(|tolerance| *tolerance = Tolerance::new(tolerance.point, tolerance.size));
            ladder.dedup();
        }
        // Blends that no view shows are seldom needed, so they wait until the likeliest tolerances have failed.
        let likeliest = ladder.iter().take(LIKELIEST).map(|&tolerance| (tolerance, false));
        let steps: Vec<_> = likeliest.chain(ladder.iter().map(|&tolerance| (tolerance, true))).collect();
        for (hidden, support) in conventions(drawing, options) {
            for (step, &(tolerance, unseen_blends)) in steps.iter().enumerate() {
                let order = (hidden as u8, support, step > 0, rank);
                // A spline that nothing explains in a drawing with hidden lines is more likely the edge of a face
                // that is not found. Its wall and some unseen edges would make a wrong solid of it.
                let sweeps = hidden != Hidden::Omitted || options.hidden.is_some() || !drawing.has_hidden_lines();
                let assumed = Assumptions { sweeps, ..assume(hidden, support, tolerance, unseen_blends) };
                guesses.push((order, Some(reading), assumed));
            }
        }
    }
    guesses.sort_by_key(|guess| guess.0);
    guesses.into_iter().map(|(_, reading, assumed)| (reading, assumed)).collect()
}

pub(super) fn subject<'a>(input: &'a Input, reading: Option<&'a Reading>) -> Subject<'a> {
    reading.map_or(Subject::Wireframe(&input.wireframe), |reading| Subject::Drawing(&reading.drawing))
}

pub(super) fn first_solved<'a>(input: &'a Input, goal: Goal, options: &Options) -> Outcome<'a> {
    let mut outcome = Outcome { found: None, stopped: None };
    let (mut too_large, mut tried) = (Vec::new(), Vec::new());
    let guessing = options.budget.share(if options.repair { BEFORE_REPAIR } else { 1.0 });
    let mut doubt = options.hidden.is_none() && input.readings.iter().any(|reading| reading.drawing.has_hidden_lines());
    for (k, (reading, assumed)) in guesses(input, options).into_iter().enumerate() {
        // With enough unseen edges, some absurd solid fits nearly any mistake.
        if assumed.support > Support::Gaps && std::mem::take(&mut doubt) && is_mistaken(input, options) {
            outcome.found.iter_mut().for_each(|found| found.attempt.report.warnings.push(RESTRAINED.to_owned()));
            break;
        }
        // A looser tolerance does not make a candidate set smaller.
        let kind = (reading.map(std::ptr::from_ref), assumed.hidden, assumed.support);
        if too_large.contains(&kind) {
            continue;
        }
        let budget = if k == 0 { options.budget.clone() } else { guessing.share(GUESS_SHARE) };
        let attempt = Sketch::new(subject(input, reading), assumed, &budget).and_then(|sketch| {
            let key = (kind, sketch.fingerprint());
            let fresh = !tried.contains(&key);
            tried.push(key);
            fresh.then(|| attempt::run(sketch, goal, options, &budget)).transpose()
        });
        match attempt {
            Ok(None) => {}
            Ok(Some(attempt)) if attempt.report.status == Status::Solved => {
                return Outcome { found: Some(Found { reading, attempt }), stopped: None };
            }
            Ok(Some(attempt)) => _ = outcome.found.get_or_insert(Found { reading, attempt }),
            Err(error) => {
                outcome.stopped.get_or_insert(error);
                too_large.push(kind);
            }
        }
        if guessing.is_spent() || k == 0 && outcome.stopped.is_some() {
            outcome.stopped = outcome.stopped.or(guessing.check("trying other readings").err());
            break;
        }
    }
    outcome
}

/// Whether a drawing that has no solid is more likely wrong, or beyond the candidates, than short of many hidden lines.
fn is_mistaken(input: &Input, options: &Options) -> bool {
    input.readings.first().is_some_and(|first| first.drawing.seems_computed()) || repair::has_one_slip(input, options)
}

/// Adds what was guessed about the input to a report.
pub(super) fn describe(report: &mut Report, input: &Input, reading: Option<&Reading>, options: &Options) {
    if let Some(reading) = reading {
        report.angle = reading.angle;
        report.solutions.iter_mut().for_each(|solution| solution.angle = solution.angle.or(reading.angle));
        report.views = reading.drawing.views.iter().map(|view| view.name.clone()).collect();
        report.drawing = reading.drawing.clone();
        report.notes.splice(0..0, reading.notes.iter().cloned());
        report.warnings.splice(0..0, reading.warnings.iter().cloned());
    }
    report.notes.extend(input.skipped_note());
    if report.hidden == Some(Hidden::Omitted) && !report.solutions.is_empty() {
        let why =
            if options.hidden.is_none() { "No solid has this drawing with every hidden line drawn. " } else { "" };
        report.warnings.push(format!(
            "{why}Hidden lines were assumed to be left out: a hole that nothing shows to be blind goes through, and \
             the count covers only the candidates that the drawn lines suggest."
        ));
    }
    if report.hidden == Some(Hidden::Solid) && options.hidden.is_none() {
        report.notes.push("Hidden edges were taken to be drawn as solid lines.".to_owned());
    }
    if report.rejected > 0 {
        report
            .warnings
            .push(format!("{} models of the formula failed re-projection and are not listed.", report.rejected));
    }
}
