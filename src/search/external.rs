//! The formula for an external solver, and that solver's models as solids.

use rustc_hash::FxHashSet;
use varisat::Lit;

use super::attempt::{self, Goal, Judge};
use super::ladder::{self, Found};
use super::{Count, Options, Report, Status};
use crate::base::error::{Error, Result};
use crate::base::ids::Id;
use crate::candidates::faces::FaceId;
use crate::sat::decode::Shape;
use crate::sat::encode::{Formula, Rule, dimacs};
use crate::sat::enumerate::{Sat, Space};
use crate::search::input::Input;

/// The guess that `solve` would settle on, or the first if none has a solid.
fn settled<'a>(input: &'a Input, goal: Goal, options: &Options) -> Result<Found<'a>> {
    let outcome = ladder::first_solved(input, goal, &Options { limit: Some(1), ..options.clone() });
    match (outcome.found, outcome.stopped) {
        (Some(found), _) => Ok(found),
        (None, stopped) => Err(stopped.unwrap_or_else(|| Error::input("there is nothing to solve"))),
    }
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
    let Found { reading, attempt } = settled(input, if exclude_found { Goal::Count } else { Goal::List }, options)?;
    let (mut formula, mut report) = (attempt.built.formula, attempt.report);
    if let Some(space) = attempt.space.filter(|_| exclude_found) {
        exclude(&mut formula, &space);
    }
    report.solutions.clear();
    ladder::describe(&mut report, input, reading, options);
    Ok((dimacs::write(&formula), report))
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
/// [`Error::Input`] if the text is not a solver's answer, or a model does not satisfy the formula.
pub fn decode(input: &Input, models: &str, options: &Options) -> Result<Report, Error> {
    let Found { reading, attempt } = settled(input, Goal::List, options)?;
    let (built, subject, budget) = (&attempt.built, ladder::subject(input, reading), &options.budget);
    let formula = &built.formula;
    let mut report = Report { complete: false, ..attempt::blank_report(subject, attempt.assumed, built) };
    let mut sat = Sat::new(&formula.clauses, formula.variables.len(), budget);
    let (judge, mut seen, mut found) = (Judge::new(subject, attempt.assumed), FxHashSet::default(), Vec::new());
    for model in dimacs::read_models(models, formula.variables.len())? {
        let fault = |cause: &str| Error::input(format!("line {}: the model {cause}", model.line));
        let stated: FxHashSet<_> = model.literals.iter().map(|l| l.index()).filter(|&k| k < formula.faces).collect();
        if stated.len() < formula.faces {
            return Err(fault("does not give every `c ind` variable a value"));
        }
        let values = sat.solve(&model.literals)?.ok_or_else(|| fault("does not satisfy this drawing's formula"))?;
        let used: Vec<_> = built.faces.faces.ids().filter(|face| values[face.index()]).collect();
        if seen.insert(used.clone()) {
            let shape = Shape::new(&built.faces, used.clone());
            let solution = attempt::solution(&shape);
            if !judge.accepts(&solution, budget)? {
                report.rejected += 1;
            } else if !options.single_body || solution.bodies == 1 {
                found.push(((shape.score(), used), solution));
            }
        }
    }
    found.sort_by(|a, b| a.0.cmp(&b.0));
    report.count = Count(found.len().into());
    report.complete = attempt.report.complete && attempt.report.count == report.count;
    report.status = if found.is_empty() { Status::NoSolution } else { Status::Solved };
    report.solutions = found.into_iter().take(options.limit.unwrap_or(usize::MAX)).map(|found| found.1).collect();
    report.candidates = built.candidates();
    ladder::describe(&mut report, input, reading, options);
    Ok(report)
}
