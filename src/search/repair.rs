//! The solids of the nearest drawings that have one, and from them what is wrong with this one.
//!
//! Candidates are widened in steps. Each line gets an excuse, the solver finds the fewest that leave a model, and the
//! projector then says exactly how each solid's drawing differs from the given one.

use super::attempt::{self, SEARCH_SHARE};
use super::built::Built;
use super::diagnosis::name_lines;
use super::hypothesis::Hypothesis;
use super::judge;
use super::{Count, Options, Report, Solution, Status};
use crate::base::budget::Budget;
use crate::base::cost::Item;
use crate::base::error::Result;
use crate::base::limits;
use crate::candidates::faces::FaceId;
use crate::candidates::sketch::{Assumptions, Level, Sketch, Subject};
use crate::candidates::wireframe::Support;
use crate::geom::ROUNDING;
use crate::sat::decode::{Ranked, Score, Shape};
use crate::sat::enumerate::{self, Quota};
use crate::search::input::{Input, Reading};
use crate::sheet::drawing::{Drawing, Hidden, Problem, ProblemKind, Style};
use crate::sheet::layout::{self, Liberty};
use crate::verify::{self, Difference, Verifier, corrected};

/// The share of the remaining time that one try may take.
const TRY_SHARE: f64 = 0.5;

/// A reading of the sheet, as it is or with the sizes of its views reconciled.
struct Version<'a> {
    reading: &'a Reading,
    drawing: Drawing,
    resized: Vec<Problem>,
    liberty: Liberty,
}

struct Repair {
    solution: Solution,
    drawing: Drawing,
    score: Score,
    /// Whether hidden lines that are left out cannot account for it.
    is_slip: bool,
}

pub(super) struct Mended<'a> {
    pub reading: &'a Reading,
    pub report: Report,
}

struct Mender<'a> {
    input: &'a Input,
    options: &'a Options,
    /// The version that needs fewest changes so far, and its repairs, best first.
    best: Option<(usize, Report, Vec<Repair>)>,
    conflict: Option<(usize, Report)>,
    /// The most changes that a repair may have.
    most: usize,
}

/// The best repairs of any reading. If there is none, the report has the lines that conflict.
pub(super) fn mend<'a>(input: &'a Input, options: &Options) -> Option<Mended<'a>> {
    let unasked = limits::DIAGNOSIS_STEPS.saturating_sub(options.budget.steps()).max(limits::BRIEF_DIAGNOSIS_STEPS);
    let budget = options.budget.at_most(if options.repair { limits::REPAIR_STEPS } else { unasked });
    let versions = versions(input, &budget);
    let mut mender = Mender { input, options, best: None, conflict: None, most: limits::MOST_CHANGES };
    // Each step of widening is worth its time only while the best repair has more changes than this.
    for (support, worth) in [(Support::Full, 0), (Support::Gaps, 0), (Support::AllButOne, 1), (Support::Outline, 3)] {
        let is_tried = |version: &Version| version.liberty == Liberty::Slips || support == Support::Full;
        for (k, version) in versions.iter().enumerate().filter(|(_, version)| is_tried(version)) {
            let rival = mender.best.as_ref().is_some_and(|best| best.0 != k);
            if mender.changes().is_none_or(|changes| changes > worth.max(usize::from(rival))) {
                // A try that runs out of time or room leaves the others their turn.
                let _ = mender.try_version(k, version, support, &budget.share(TRY_SHARE));
            }
        }
    }
    let Some((k, mut report, mut repairs)) = mender.best else {
        return mender.conflict.map(|(k, report)| Mended { reading: versions[k].reading, report });
    };
    report.status = Status::Repaired;
    report.count = Count(repairs.len().into());
    report.problems.clone_from(&repairs[0].solution.changes);
    report.corrected = Some(std::mem::take(&mut repairs[0].drawing));
    report.solutions = repairs.into_iter().map(|repair| repair.solution).collect();
    Some(Mended { reading: versions[k].reading, report })
}

/// Whether one change, of a kind that no omission explains, gives the drawing a solid with all its hidden lines.
pub(super) fn has_one_slip(input: &Input, options: &Options) -> bool {
    let budget = options.budget.share(TRY_SHARE).at_most(limits::SLIP_STEPS);
    let (versions, mut mender) =
        (versions(input, &budget), Mender { input, options, best: None, conflict: None, most: 1 });
    for support in [Support::Full, Support::Gaps] {
        for (k, version) in versions.iter().enumerate().filter(|(_, version)| version.drawing.has_hidden_lines()) {
            let _ = mender.try_version(k, version, support, &budget);
        }
    }
    mender.best.is_some_and(|best| best.2.iter().all(|repair| repair.is_slip || repair.solution.changes.len() > 1))
}

/// Of two versions that need as many changes, the earlier is preferred.
fn versions<'a>(input: &'a Input, budget: &Budget) -> Vec<Version<'a>> {
    let mut versions: Vec<Version> = Vec::new();
    for liberty in [Liberty::Slips, Liberty::Neighbours] {
        // These two readings only add doubt to the lines of another.
        for reading in
            input.readings.iter().filter(|reading| !reading.bill.has_any(&[Item::LastGaps, Item::FreeCurves]))
        {
            let mut forms = layout::reconcile(&reading.drawing, liberty, &budget.share(TRY_SHARE)).unwrap_or_default();
            forms.push((reading.drawing.clone(), Vec::new()));
            for (drawing, resized) in forms {
                if !versions.iter().any(|known| std::ptr::eq(known.reading, reading) && known.resized == resized) {
                    versions.push(Version { reading, drawing, resized, liberty });
                }
            }
        }
    }
    versions
}

impl Mender<'_> {
    fn changes(&self) -> Option<usize> {
        self.best.as_ref().map(|best| best.2[0].solution.changes.len())
    }

    fn try_version(&mut self, k: usize, version: &Version, support: Support, budget: &Budget) -> Result<()> {
        let (drawing, subject) = (&version.drawing, Subject::Drawing(&version.drawing));
        let usual = if drawing.has_hidden_lines() { Hidden::Dashed } else { Hidden::Omitted };
        // A spline that is a little out would count as a mistake.
        let ladder = self.input.tolerances(drawing.size(), drawing.noise);
        let tolerance = *ladder.get(usize::from(drawing.has_splines())).unwrap_or(&ladder[0]);
        let strict = Assumptions::strict(self.options.hidden.unwrap_or(usual).into(), tolerance);
        let assumed = Assumptions { level: Level::General(support), faulty: true, ..strict };
        let hypothesis = Hypothesis {
            reading: Some(version.reading),
            subject,
            assumed,
            spurned: Vec::new(),
            bill: version.reading.bill.clone(),
        };
        let rival = self.best.as_ref().is_some_and(|best| best.0 != k);
        let allowed = self.changes().map_or(self.most, |changes| changes - usize::from(rival));
        let Some(most) = allowed.checked_sub(version.resized.len()) else { return Ok(()) };
        let Some(sketch) = Sketch::new(subject, assumed, &[], budget)? else { return Ok(()) };
        let mut built = Built::new(sketch, true, self.options, budget)?;
        let report = attempt::blank_report(&hypothesis, &built);
        if self.conflict.is_none() && self.most > 1 {
            let core = enumerate::smallest_conflict(&built.formula, &budget.share(TRY_SHARE)).unwrap_or_default();
            let problems = [version.resized.clone(), name_lines(drawing, &built, &core)].concat();
            self.conflict = Some((k, Report { problems, ..report.clone() }));
        }
        let mut repairs = nearest(version, &mut built, assumed, most, self.options, budget)?;
        if repairs.iter().all(|repair| repair.solution.changes.len() > allowed) {
            return Ok(());
        }
        repairs.extend(self.best.take().filter(|_| !rival).into_iter().flat_map(|best| best.2));
        repairs.sort_by_key(|repair| repair.score);
        repairs.dedup_by(|a, b| {
            let [a, b] = [&a.solution, &b.solution];
            (a.volume / b.volume - 1.0).abs() + (a.area / b.area - 1.0).abs() <= ROUNDING
                && a.changes.len() == b.changes.len()
        });
        self.best = Some((k, report, repairs));
        Ok(())
    }
}

/// The verified repairs with the fewest excuses.
fn nearest(
    version: &Version,
    built: &mut Built,
    assumed: Assumptions,
    most: usize,
    options: &Options,
    budget: &Budget,
) -> Result<Vec<Repair>> {
    if enumerate::fewest(&mut built.formula, most, budget)?.is_none() {
        return Ok(Vec::new());
    }
    let Some(witness) = enumerate::witness(&built.formula, budget)? else { return Ok(Vec::new()) };
    let quota = Quota { most: limits::REPAIRS_EXAMINED, best: limits::REPAIRS_EXAMINED / 4, steps: u64::MAX };
    let space = enumerate::models(&built.formula, &built.tariff, witness, quota, &budget.share(SEARCH_SHARE));
    let verifier = Verifier::new(&version.drawing, assumed.convention, assumed.tolerance);
    let examine = |used: Vec<FaceId>| -> Result<Option<Repair>> {
        let bill = version.reading.bill.plus(&built.tariff.bill(&used));
        let shape = Shape::new(&built.faces, used);
        let mut solution = judge::solution(&shape, &bill, assumed.tolerance);
        let is_flawed = verify::flaw(&solution.solid, solution.volume, assumed.tolerance).is_some();
        if is_flawed || options.single_body && solution.bodies > 1 {
            return Ok(None);
        }
        let differences = verifier.differences(&solution.solid, budget)?;
        solution.changes = [version.resized.clone(), verifier.problems(&differences)].concat();
        solution.cost = bill.with(Item::Change, solution.changes.len()).total();
        let drawing = corrected(&version.drawing, &differences, assumed.tolerance);
        let left =
            Verifier::new(&drawing, assumed.convention, assumed.tolerance).differences(&solution.solid, budget)?;
        // A solid that needs no line changed breaks only a label, and labels are not repaired.
        Ok((left.is_empty() && !solution.changes.is_empty()).then(|| Repair {
            score: shape.score(solution.cost),
            solution,
            drawing,
            is_slip: differences.iter().all(is_slip),
        }))
    };
    let mut ranked = Ranked::new(&built.faces, &built.tariff, &space, budget);
    let best = std::iter::from_fn(|| ranked.pop().map(|departures| ranked.used(&departures)));
    Ok(best.take(limits::REPAIRS_EXAMINED).map_while(|used| examine(used).ok()).flatten().collect())
}

/// A surplus circle may be a hole whose hidden lines are left out. One straight line is no whole feature.
fn is_slip(difference: &Difference) -> bool {
    match difference.kind {
        ProblemKind::MissingLine => difference.style == Style::Visible,
        ProblemKind::ExtraLine => difference.curve.is_line(),
        _ => true,
    }
}
