//! The solids of the nearest drawings that have one, and from them what is wrong with this one.
//!
//! Candidates are widened in steps. Each line gets an excuse, the solver finds the fewest that leave a model, and the
//! projector then says exactly how each solid's drawing differs from the given one.

use super::attempt::{self, SEARCH_SHARE};
use super::stages::{self, Assumptions, Built, Subject};
use super::{Count, Options, Report, Solution, Status, search};
use crate::budget::Budget;
use crate::decode::{Ranked, Score, Shape};
use crate::drawing::{Drawing, Hidden, Problem, ProblemKind, Style};
use crate::encode::Excuse;
use crate::enumerate::{self, Quota};
use crate::error::Result;
use crate::ids::Id;
use crate::input::{Input, Reading};
use crate::limits;
use crate::project::{Verifier, corrected};
use crate::wireframe::Support;

/// The share of the remaining time that one try may take.
const TRY_SHARE: f64 = 0.4;

struct Repair {
    solution: Solution,
    drawing: Drawing,
    score: Score,
}

pub(super) struct Mended<'a> {
    pub reading: &'a Reading,
    pub report: Report,
}

/// The best repairs of any reading. If there is none, the report has the lines that conflict.
pub(super) fn mend<'a>(input: &'a Input, options: &Options) -> Option<Mended<'a>> {
    let (mut best, mut conflict): (Option<Mended>, _) = (None, None);
    for support in [Support::Gaps, Support::AllButOne, Support::Outline] {
        for reading in &input.readings {
            let changes = best.as_ref().map(|best| best.report.problems.len());
            if changes == Some(1) {
                return best;
            }
            let drawing = &reading.drawing;
            let tolerance = search::tolerances(input, drawing.size(), drawing.noise)[0];
            let hidden =
                options.hidden.unwrap_or(if drawing.has_hidden_lines() { Hidden::Dashed } else { Hidden::Omitted });
            let assumed = Assumptions { hidden, tolerance, support, faulty: true };
            let most = changes.map_or(limits::MOST_CHANGES, |changes| changes - 1);
            let budget = options.budget.share(TRY_SHARE);
            let Ok(mut built) = stages::build(Subject::Drawing(drawing), assumed, true, options, &budget) else {
                continue;
            };
            let mut report = attempt::blank_report(Subject::Drawing(drawing), assumed, &built);
            if conflict.is_none() {
                let core = enumerate::smallest_conflict(&built.formula, &budget.share(TRY_SHARE)).unwrap_or_default();
                let problems = name_lines(drawing, &built, &core);
                conflict = Some(Mended { reading, report: Report { problems, ..report.clone() } });
            }
            let repairs = nearest(drawing, &mut built, assumed, most, options, &budget).unwrap_or_default();
            if repairs.first().is_some_and(|first| first.solution.changes.len() <= most) {
                report.status = Status::Repaired;
                report.complete = false;
                report.count = Count(repairs.len().into());
                report.problems.clone_from(&repairs[0].solution.changes);
                report.corrected = Some(repairs[0].drawing.clone());
                report.candidates = built.candidates();
                let listed = repairs.into_iter().take(options.limit.unwrap_or(usize::MAX));
                report.solutions = listed.map(|repair| repair.solution).collect();
                best = Some(Mended { reading, report });
            }
        }
    }
    best.or(conflict)
}

/// The verified repairs with the fewest excuses, best first.
fn nearest(
    drawing: &Drawing,
    built: &mut Built,
    assumed: Assumptions,
    most: usize,
    options: &Options,
    budget: &Budget,
) -> Result<Vec<Repair>> {
    if enumerate::fewest(&mut built.formula, most, budget)?.is_none() {
        return Ok(Vec::new());
    }
    let quota = Quota { most: limits::REPAIRS_EXAMINED, best: limits::REPAIRS_EXAMINED / 4 };
    let Some(space) = enumerate::models(&built.formula, quota, &budget.share(SEARCH_SHARE))? else {
        return Ok(Vec::new());
    };
    let verifier = Verifier::new(drawing, assumed.hidden, assumed.tolerance);
    let examine = |shape: Shape| -> Result<Option<Repair>> {
        let mut solution = attempt::solution(&shape);
        if solution.volume <= 0.0 || options.single_body && solution.bodies > 1 {
            return Ok(None);
        }
        let differences = verifier.differences(&solution.solid, budget)?;
        solution.changes = verifier.problems(&differences);
        let drawing = corrected(drawing, &differences, assumed.tolerance);
        let left = Verifier::new(&drawing, assumed.hidden, assumed.tolerance).differences(&solution.solid, budget)?;
        Ok(left.is_empty().then(|| Repair { solution, drawing, score: shape.score() }))
    };
    let shapes = Ranked::new(&built.faces, &space, budget).map(|used| Shape::new(&built.faces, used));
    let mut repairs: Vec<_> =
        shapes.take(limits::REPAIRS_EXAMINED).map_while(|shape| examine(shape).ok()).flatten().collect();
    repairs.sort_by_key(|repair| (repair.solution.changes.len(), repair.score));
    Ok(repairs)
}

/// The lines of a conflict, given as positions of excuses.
pub(super) fn name_lines(drawing: &Drawing, built: &Built, core: &[usize]) -> Vec<Problem> {
    let problem = |excuse: &Excuse| {
        let view = &drawing.views[excuse.view.index()];
        let (corner, error) = (view.bounds().low, built.faces.tolerance.spline);
        let longest = excuse.curves.iter().max_by(|a, b| a.length().total_cmp(&b.length()))?;
        let points: Vec<[f64; 2]> = longest.polyline(error).into_iter().map(|p| (p - corner).into()).collect();
        let [from, to] = [points.first()?, points.last()?].map(|p| format!("({:.2}, {:.2})", p[0], p[1]));
        let claim = match excuse.style {
            Some(Style::Visible) => format!("the line from {from} to {to} may be wrong"),
            Some(Style::Hidden) => format!("the hidden line from {from} to {to} may be wrong"),
            None => format!("a line may be missing from {from} to {to}"),
        };
        let why = if core.len() == 1 {
            "no edge that the other views allow lies on it"
        } else {
            "the lines listed cannot all be right"
        };
        let message = format!("{} view: {claim}; {why}", view.name);
        Some(Problem { kind: ProblemKind::Conflict, view: view.name.clone(), points, message })
    };
    core.iter().filter_map(|&k| problem(&built.formula.excuses[k])).collect()
}
