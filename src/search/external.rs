//! The formula for an external solver, and that solver's models as solids.

use rustc_hash::FxHashSet;
use varisat::Lit;

use super::attempt::{self, Attempt, Goal};
use super::describe::describe;
use super::input::Input;
use super::judge::{self, Judge};
use super::{Count, Options, Report, Status, conclude, queue};
use crate::base::cost::Item;
use crate::base::error::{Error, Result};
use crate::base::ids::Id;
use crate::base::limits::WIDEST_ELIMINATION;
use crate::candidates::faces::FaceId;
use crate::sat::decode::Shape;
use crate::sat::encode::{Formula, Rule, dimacs};
use crate::sat::enumerate::{Sat, Space};
use crate::sat::price::State;
use crate::sheet::drawing::{Doubt, DoubtKind};

const NOT_THE_BEST: &str = "The models given are not all the solids, so a better one may exist; `solve` finds it.";
const NO_OTHER: &str = "The solver's answer holds no model, which confirms that the formula has no other solid.";
const NOT_FOUND: &str = "These solids are not among those that `solve` finds.";

/// The hypothesis that `solve` would settle on, or the first if none has a solid, and its report without the solids.
fn settled<'a>(input: &'a Input, goal: Goal, options: &Options) -> Result<(Report, Attempt<'a>)> {
    let options = &Options { limit: Some(1), ..input.corrected(options).for_job(goal == Goal::Count)? };
    let mut outcome = queue::search(input, goal, options);
    if outcome.solved.is_empty() && outcome.failed.is_none() {
        return Err(outcome.stopped.unwrap_or_else(|| Error::input("there is nothing to solve")));
    }
    // A formula is of one reading.
    outcome.solved.truncate(1);
    let (report, attempt) = conclude(outcome, input, options);
    let attempt = attempt.ok_or_else(|| Error::input("there is nothing to solve"))?;
    Ok((Report { solutions: Vec::new(), ..report }, attempt))
}

/// The drawing's formula as DIMACS text. Projected on its `c ind` variables, its models are the solids.
///
/// With `exclude_found`, clauses are added that rule out every solid that was found. A solver that finds the result
/// unsatisfiable confirms the report's count.
///
/// # Errors
///
/// [`Error::Stopped`] if a limit is reached before the formula is built.
pub fn cnf(input: &Input, options: &Options, exclude_found: bool) -> Result<(String, Report), Error> {
    let (report, attempt) = settled(input, if exclude_found { Goal::Count } else { Goal::List }, options)?;
    let mut formula = attempt.built.formula;
    if let Some(space) = attempt.space.filter(|_| exclude_found) {
        exclude(&mut formula, &space);
    }
    Ok((dimacs::write(&formula), report))
}

/// The drawing's formula with its costs, as WCNF text. Its optimum is the cheapest solid, and adding the number on its
/// `c cost offset` line gives that solid's cost in a report.
///
/// # Errors
///
/// [`Error::Stopped`] if a limit is reached before the formula is built, or its costs would take too many clauses.
pub fn weighted_cnf(input: &Input, options: &Options) -> Result<(String, Report), Error> {
    let (report, attempt) = settled(input, Goal::List, options)?;
    let (mut formula, tariff) = (attempt.built.formula, attempt.built.tariff);
    formula.begin(Rule::Costs);
    let mut soft = tariff.soft(|face| State::Open(Formula::used(face)), WIDEST_ELIMINATION, &mut formula);
    if !soft.exact {
        let reason = format!("counting the faces exactly would link more than {WIDEST_ELIMINATION} of them at once");
        return Err(Error::Stopped { stage: "writing the costs", reason });
    }
    soft.literals.extend(tariff.selectors.iter().map(|selector| (selector.literal, Item::SetAside)));
    // The soft clauses count the first shell too, which is free.
    let offset = attempt.hypothesis.bill.total() as i64 - Item::Shell.weight() as i64;
    Ok((dimacs::write_weighted(&formula, &soft.literals, offset), report))
}

/// Adds clauses that hold only if a face outside the parts changes, or some part has a model that was not found.
fn exclude(formula: &mut Formula, space: &Space) {
    formula.begin(Rule::Added);
    let mut fixed = vec![Some(false); formula.faces];
    space.forced.iter().for_each(|face| fixed[face.index()] = Some(true));
    let mut escapes = Vec::new();
    for part in &space.parts {
        let mut faces: Vec<_> = part.models.iter().flatten().copied().collect();
        faces.sort_unstable();
        faces.dedup();
        faces.iter().for_each(|face| fixed[face.index()] = None);
        let new = formula.variable(crate::sat::encode::Meaning::Link);
        for model in &part.models {
            let differs = |face: &FaceId| Formula::used(*face).var().lit(model.binary_search(face).is_err());
            formula.add(faces.iter().map(differs).chain([!new]));
        }
        escapes.push(new);
    }
    let changed = fixed.iter().enumerate().filter_map(|(k, value)| Some(Lit::from_index(k, !(*value)?)));
    formula.add(changed.chain(escapes));
}

/// The verified solids of the models that an external solver printed for [`cnf`]'s formula.
///
/// # Errors
///
/// [`Error::Input`] if the text is not a solver's answer, a model does not satisfy the formula, or there is no model
/// though the formula has one.
pub fn decode(input: &Input, models: &str, options: &Options) -> Result<Report, Error> {
    let (ours, attempt) = settled(input, Goal::List, options)?;
    let models = dimacs::read_models(models, attempt.built.formula.variables.len())?;
    if models.is_empty() && ours.status == Status::Solved {
        return Err(Error::input(
            "the answer holds no model, but the drawing has a solid: \
             give the flags that `cnf` had, such as --exclude-found",
        ));
    }
    verified(input, models, ours, &attempt, options)
}

/// The same for the formula that excludes the solids that were found. With no model, those are all, and are listed.
pub(crate) fn decode_others(input: &Input, models: &str, options: &Options) -> Result<Report> {
    let (ours, mut attempt) = settled(input, Goal::Count, options)?;
    attempt.space.iter().for_each(|space| exclude(&mut attempt.built.formula, space));
    let models = dimacs::read_models(models, attempt.built.formula.variables.len())?;
    let (mut report, note) = if models.is_empty() {
        (super::solve(input, options)?, NO_OTHER)
    } else {
        (verified(input, models, Report { complete: false, ..ours }, &attempt, options)?, NOT_FOUND)
    };
    report.notes.push(note.to_owned());
    Ok(report)
}

/// The solids of some models of an attempt's formula. `ours` is the report of that attempt.
fn verified(
    input: &Input,
    models: Vec<dimacs::Model>,
    ours: Report,
    attempt: &Attempt,
    options: &Options,
) -> Result<Report> {
    let (built, hypothesis, budget) = (&attempt.built, &attempt.hypothesis, &options.budget);
    let formula = &built.formula;
    let mut report = attempt::blank_report(hypothesis, built);
    let mut sat = Sat::new(&formula.clauses, formula.variables.len(), budget);
    let (judge, mut seen, mut found) =
        (Judge::new(hypothesis.subject, hypothesis.assumed), FxHashSet::default(), Vec::new());
    for model in models {
        let fault = |cause: &str| Error::input(format!("line {}: the model {cause}", model.line));
        let stated: FxHashSet<_> = model.literals.iter().map(|l| l.index()).filter(|&k| k < formula.faces).collect();
        if stated.len() < formula.faces {
            return Err(fault("does not give every `c ind` variable a value"));
        }
        let values = sat.solve(&model.literals)?.ok_or_else(|| fault("does not satisfy this drawing's formula"))?;
        let used: Vec<_> = built.faces.faces.ids().filter(|face| values[face.index()]).collect();
        if seen.insert(used.clone()) {
            let shape = Shape::new(&built.faces, used.clone());
            let solution =
                judge::solution(&shape, &hypothesis.bill.plus(&built.tariff.bill(&used)), built.faces.tolerance);
            if judge.accepts(&solution, budget)?.is_none() {
                report.rejected += 1;
            } else if !options.single_body || solution.bodies == 1 {
                found.push(((shape.score(solution.cost), used), solution));
            }
        }
    }
    found.sort_by(|a, b| a.0.cmp(&b.0));
    report.count = Count(found.len().into());
    report.complete = ours.complete && ours.count == report.count;
    report.status = if found.is_empty() { Status::NoSolution } else { Status::Solved };
    report.solutions = found.into_iter().take(options.limit.unwrap_or(usize::MAX)).map(|found| found.1).collect();
    describe(&mut report, input, hypothesis.reading, options);
    // With every solid decoded, the first is the one that the search found.
    (report.doubts, report.checks, report.hypotheses) = (ours.doubts, ours.checks, ours.hypotheses);
    report.doubts.extend((!report.complete).then(|| Doubt::new(DoubtKind::CutShort, NOT_THE_BEST)));
    report.settle();
    Ok(report)
}
