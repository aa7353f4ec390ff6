//! Whether a model has a drawing, wherever the model lies and whichever of its sides is the front.
//!
//! Conventions for hidden lines are tried from the strictest, and under each, every reading of the sheet and every
//! pose that gives the model the drawing's size. The verdict is the first that passes, or else the nearest miss.

mod pose;
mod size;

use serde::Serialize;

use crate::base::budget::Budget;
use crate::base::cost::Item;
use crate::base::error::{Error, Result};
use crate::base::limits::MOST_POSES_REFINED;
use crate::geom::Tolerance;
use crate::geom::solid::Solid;
use crate::search::Options;
use crate::search::input::{Input, Reading};
use crate::sheet::drawing::{Angle, Drawing, Hidden, Problem};
use crate::verify::{self, Difference, Verifier};
use pose::Pose;

/// Whether a model has a drawing, and where it does not. Serialised, it is the JSON report of `check`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether the model's views are the drawing, to its tolerance.
    pub matches: bool,
    /// Each line of the drawing that is missing, surplus or in the wrong style, and each view of the wrong size.
    pub problems: Vec<Problem>,
    /// The rows of the rotation that turns the model to face as it does in the drawing.
    pub rotation: [[f64; 3]; 3],
    /// What is added to a turned point to put it in the drawing's frame, in millimetres.
    pub translation: [f64; 3],
    /// The convention for hidden lines under which the two were compared.
    pub hidden: Hidden,
    /// The arrangement of views under which the sheet was read.
    pub angle: Option<Angle>,
    /// The distance in millimetres below which two points were one.
    pub tolerance: f64,
    /// The names of the views that were compared.
    pub views: Vec<String>,
    /// What was guessed or set aside, as sentences.
    pub notes: Vec<String>,
    /// What the user should look at before trusting the result.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) reading: Reading,
    #[serde(skip)]
    pub(crate) motion: nalgebra::Isometry3<f64>,
    #[serde(skip)]
    pub(crate) drawing: Drawing,
}

/// Compares a model with a drawing. Of the options, only [`Options::hidden`] and [`Options::budget`] apply.
///
/// ```
/// # use std::path::Path;
/// # use orthosat::{Budget, Input, Options, ReadOptions, Solid};
/// let model = Solid::open("fixtures/models/step-block.off")?;
/// let sheet = Path::new("fixtures/models/step-block-faulty.json");
/// let drawing = Input::open(sheet, &ReadOptions::default(), &Budget::default())?;
/// let verdict = orthosat::check(&drawing, &model, &Options::default())?;
/// assert_eq!((verdict.matches, verdict.problems.len()), (false, 3));
/// # Ok::<(), orthosat::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] if the input is a wireframe and not a drawing, and [`Error::Stopped`] if the budget runs out.
pub fn check(input: &Input, model: &Solid, options: &Options) -> Result<Verdict, Error> {
    let options = &input.corrected(options);
    options.budget.begin("comparing the model with the drawing")?;
    let bounds = verify::bounds(model);
    let mut placements = Vec::new();
    // A model is held against every section that could be read.
    for reading in input.readings.iter().filter(|reading| !reading.bill.has(Item::SectionUnused)) {
        let tolerances = input.tolerances(reading.drawing.size(), reading.drawing.noise);
        let poses = pose::poses(&bounds, &reading.drawing, tolerances[tolerances.len() - 1]);
        placements.extend(poses.into_iter().map(|pose| Placement { reading, pose, tolerances: tolerances.clone() }));
    }
    let dashed = input.readings.first().is_some_and(|reading| reading.drawing.has_hidden_lines());
    let conventions = match options.hidden {
        Some(hidden) => vec![hidden],
        None if dashed => vec![Hidden::Dashed, Hidden::Omitted],
        None => vec![Hidden::Dashed, Hidden::Solid, Hidden::Omitted],
    };
    let mut nearest: Option<Trial> = None;
    for hidden in conventions {
        let Some(trial) = (Search { model, hidden, budget: &options.budget }).best(&placements)? else { continue };
        if trial.differences.is_empty() {
            return Ok(trial.verdict(options));
        }
        // Where hidden lines are drawn, one that is missing is worth naming with the other faults.
        if nearest.as_ref().is_none_or(|nearest| !dashed && trial.is_clearly_nearer_than(nearest)) {
            nearest = Some(trial);
        }
    }
    let unusable = || Error::input("this is a wireframe in space: a model is checked against a drawing with views");
    Ok(nearest.ok_or_else(unusable)?.verdict(options))
}

/// One way to lay the model on the sheet.
struct Placement<'a> {
    reading: &'a Reading,
    pose: Pose,
    tolerances: Vec<Tolerance>,
}

struct Search<'a> {
    model: &'a Solid,
    hidden: Hidden,
    budget: &'a Budget,
}

struct Trial<'a> {
    placement: &'a Placement<'a>,
    hidden: Hidden,
    tolerance: Tolerance,
    differences: Vec<Difference>,
    /// The length of all the differences together.
    miss: f64,
}

impl Search<'_> {
    /// The loosest tolerance ranks the placements, as noise spoils it least. Only the best are tried at the others.
    fn best<'a>(&self, placements: &'a [Placement<'a>]) -> Result<Option<Trial<'a>>> {
        let (mut ranked, mut best): (Vec<Trial>, Option<Trial>) = (Vec::new(), None);
        for placement in placements {
            let rough = self.trial(placement, placement.tolerances[placement.tolerances.len() - 1])?;
            if !rough.differences.is_empty() {
                ranked.push(rough);
                continue;
            }
            let pass = self.tightened(rough)?;
            if pass.tolerance == placement.tolerances[0] {
                return Ok(Some(pass));
            }
            best = best.filter(|best| best.tolerance.point <= pass.tolerance.point).or(Some(pass));
        }
        if best.is_some() {
            return Ok(best);
        }
        ranked.sort_by_key(|trial| (trial.miss / trial.tolerance.point).round() as u64);
        for rough in ranked.into_iter().take(MOST_POSES_REFINED) {
            let trial = self.tightened(rough)?;
            best = best.filter(|best| !trial.is_clearly_nearer_than(best)).or(Some(trial));
        }
        Ok(best)
    }

    /// The trial of the same placement at the tightest tolerance that does as well as any.
    fn tightened<'a>(&self, loosest: Trial<'a>) -> Result<Trial<'a>> {
        let placement = loosest.placement;
        let mut trials = Vec::new();
        for &tolerance in &placement.tolerances[..placement.tolerances.len() - 1] {
            let trial = self.trial(placement, tolerance)?;
            if trial.differences.is_empty() {
                return Ok(trial);
            }
            trials.push(trial);
        }
        let tighter =
            |loose: Trial<'a>, tight: Trial<'a>| if loose.is_clearly_nearer_than(&tight) { loose } else { tight };
        Ok(trials.into_iter().rev().fold(loosest, tighter))
    }

    fn trial<'a>(&self, placement: &'a Placement<'a>, tolerance: Tolerance) -> Result<Trial<'a>> {
        let (solid, drawing) = (self.model.moved(&placement.pose.motion()), &placement.reading.drawing);
        let differences = Verifier::new(drawing, self.hidden, tolerance).differences(&solid, self.budget)?;
        let miss = differences.iter().map(|difference| difference.curve.length()).sum();
        Ok(Trial { placement, hidden: self.hidden, tolerance, differences, miss })
    }
}

impl Trial<'_> {
    /// Whether this misses by less than the other, and not only by the line ends that a looser tolerance trims.
    fn is_clearly_nearer_than(&self, other: &Self) -> bool {
        const CLEARLY: f64 = 0.95;
        self.miss < CLEARLY * other.miss
    }

    fn verdict(&self, options: &Options) -> Verdict {
        let (Placement { reading, pose, tolerances }, matches) = (self.placement, self.differences.is_empty());
        let drawing = &reading.drawing;
        let mut problems = if matches { Vec::new() } else { size::mismatches(drawing, &pose.extent, self.tolerance) };
        problems.extend(Verifier::new(drawing, self.hidden, self.tolerance).problems(&self.differences));
        let mut warnings: Vec<_> = reading.warnings().collect();
        if matches && options.hidden.is_none() && self.hidden == Hidden::Omitted {
            warnings.push("The drawing lacks hidden lines that the model has; --hidden dashed lists them.".to_owned());
        }
        let mut notes: Vec<_> = reading.notes.iter().cloned().chain(pose.note()).collect();
        if let Some(tightest) = tolerances.first().filter(|tightest| matches && tightest.point < self.tolerance.point) {
            notes.push(format!("The tolerance was loosened; --tolerance {:.1e} lists what differs.", tightest.point));
        }
        Verdict {
            matches,
            problems,
            rotation: pose.rotation.transpose().into(),
            translation: pose.translation.into(),
            hidden: self.hidden,
            angle: reading.angle,
            tolerance: self.tolerance.point,
            views: drawing.views.iter().map(|view| view.name.clone()).collect(),
            notes,
            warnings,
            reading: (*reading).clone(),
            motion: pose.motion(),
            drawing: drawing.clone(),
        }
    }
}
