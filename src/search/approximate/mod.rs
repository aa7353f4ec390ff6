//! The closest solid that can be built, for a drawing that has no exact one.
//!
//! There are three kinds, and the one that leaves least of the drawing unexplained is given. `steps` is cut straight from
//! an estimate of where the material is, and so always exists. `swept` has the exact curves of one view, and the blocks
//! that the estimate fills. A repair has all the exact candidates, with lines excused at a cost.

mod steps;
mod swept;

use super::input::{Input, Reading};
use super::{Options, Report, Solution, Status, repair};
use crate::base::budget::Budget;
use crate::base::cost::Item;
use crate::base::error::Result;
use crate::base::limits::{APPROXIMATE_REPAIR_STEPS, COOLING_STEPS, COOLINGS, GRACE_STEPS, MOST_UNEXPLAINED, SECOND};
use crate::candidates::rough::{Estimate, Voxels};
use crate::candidates::sketch;
use crate::geom::Tolerance;
use crate::sheet::drawing::{Drawing, Hidden, ProblemKind};
use crate::verify::{self, Difference, Verifier};

/// The share of the remaining budget that one kind may take.
const SHARE: f64 = 0.4;
/// A repair whose volume is further than this share from the estimate's explains its lines by chance.
const NEAR_VOLUME: f64 = 0.1;

/// A valid solid, and the lines of the drawing that it does not have.
struct Approach {
    solution: Solution,
    unexplained: Vec<Difference>,
    /// Their length.
    miss: f64,
    /// What it is made of, as a sentence.
    kind: &'static str,
}

struct Approacher<'a> {
    drawing: &'a Drawing,
    hidden: Hidden,
    tolerance: Tolerance,
    verifier: Verifier,
    options: &'a Options,
    best: Option<Approach>,
}

/// The report of the closest solid, and the reading that it is of. `None` if the views give the part no volume.
pub(super) fn closest<'a>(input: &'a Input, options: &Options) -> Option<(Report, &'a Reading)> {
    let reading = input.readings.first()?;
    let (drawing, budget) = (&reading.drawing, &options.budget);
    // The first solid is due however little of the budget is left.
    let grace = || Budget::default().at_most(GRACE_STEPS);
    let mut estimate = Estimate::new(drawing, &grace()).ok()??;
    estimate.improve(COOLING_STEPS, &grace());
    let cooling = budget.share(SHARE);
    (1..COOLINGS).take_while(|_| !cooling.is_spent()).for_each(|_| estimate.improve(COOLING_STEPS, &cooling));
    let voxels = estimate.voxels();

    let mut approacher = Approacher::new(input, drawing, options);
    for view in sketch::axes(drawing) {
        // A try that runs out of time or room leaves the others their turn.
        let lent = budget.share(SHARE).at_most(SECOND);
        if let Ok(Some(solution)) = swept::solution(drawing, view, approacher.tolerance, &voxels, options, &lent) {
            let _ = approacher.offer(solution, swept::KIND, &lent);
        }
    }
    let _ = approacher.offer_repair(input, &voxels, &budget.share(SHARE).at_most(APPROXIMATE_REPAIR_STEPS));
    if let Some(solution) = steps::solution(&voxels) {
        let _ = approacher.offer(solution, steps::KIND, &Budget::default().at_most(10 * GRACE_STEPS));
    }
    Some((approacher.report(reading)?, reading))
}

impl<'a> Approacher<'a> {
    fn new(input: &Input, drawing: &'a Drawing, options: &'a Options) -> Self {
        let hidden =
            options.hidden.unwrap_or(if drawing.has_hidden_lines() { Hidden::Dashed } else { Hidden::Omitted });
        let ladder = input.tolerances(drawing.size(), drawing.noise);
        let tolerance = *ladder.get(usize::from(drawing.has_splines())).unwrap_or(&ladder[0]);
        Self { drawing, hidden, tolerance, verifier: Verifier::new(drawing, hidden, tolerance), options, best: None }
    }

    /// Keeps a solid if it is valid and explains more than any before it.
    fn offer(&mut self, solution: Solution, kind: &'static str, budget: &Budget) -> Result<()> {
        let is_unwanted = self.options.single_body && solution.bodies > 1;
        if is_unwanted || verify::flaw(&solution.solid, solution.volume, self.tolerance).is_some() {
            return Ok(());
        }
        let mut unexplained = self.verifier.differences(&solution.solid, budget)?;
        // The edges that only the solid has follow from these, and steps have thousands.
        unexplained.retain(|difference| difference.kind != ProblemKind::MissingLine);
        unexplained.sort_by(|a, b| b.curve.length().total_cmp(&a.curve.length()));
        let miss = unexplained.iter().map(|difference| difference.curve.length()).sum();
        if self.best.as_ref().is_none_or(|best| miss < best.miss) {
            self.best = Some(Approach { solution, unexplained, miss, kind });
        }
        Ok(())
    }

    fn offer_repair(&mut self, input: &Input, voxels: &Voxels, budget: &Budget) -> Result<()> {
        const KIND: &str = "It is made of the faces that were found, with some lines excused.";
        let input = Input { readings: input.readings[..1].to_vec(), tolerance: input.tolerance, ..Input::default() };
        let options = Options { repair: true, budget: budget.clone(), ..self.options.clone() };
        let repairs = repair::mend(&input, &options).map(|mended| mended.report.solutions).unwrap_or_default();
        let Some(repair) = repairs.into_iter().next() else { return Ok(()) };
        if (repair.volume / voxels.volume() - 1.0).abs() > NEAR_VOLUME {
            return Ok(());
        }
        self.offer(Solution { changes: Vec::new(), ..repair }, KIND, &self.options.budget)
    }

    fn report(self, reading: &Reading) -> Option<Report> {
        let Approach { mut solution, mut unexplained, miss, kind } = self.best?;
        let drawn: f64 = self.drawing.views.iter().flat_map(|view| &view.lines).map(|line| line.curve.length()).sum();
        let percent = (100.0 * (1.0 - miss / drawn)).floor().max(0.0);
        let mut notes = vec![format!("The approximate solid explains {percent}% of the length of the lines. {kind}")];
        solution.cost = reading.bill.clone().with(Item::Change, unexplained.len()).total();
        if unexplained.len() > MOST_UNEXPLAINED {
            notes.push(format!(
                "Of {} unexplained lines, the longest {MOST_UNEXPLAINED} are listed.",
                unexplained.len()
            ));
            unexplained.truncate(MOST_UNEXPLAINED);
        }
        Some(Report {
            status: Status::Approximate,
            solutions: vec![solution],
            problems: self.verifier.problems(&unexplained),
            hidden: Some(self.hidden),
            tolerance: self.tolerance.point,
            notes,
            ..Report::default()
        })
    }
}
