//! Tries one hypothesis: builds its formula, enumerates the models, and has the best verified.

use super::built::Built;
use super::hypothesis::Hypothesis;
use super::listing::{self, Listing};
use super::{Choice, Options, Report, Status, pictures};
use crate::base::budget::Budget;
use crate::base::cost::{Bill, Cost, Item, MARGIN, MARGIN_BY_CONVENTION};
use crate::base::error::Result;
use crate::base::limits;
use crate::candidates::arrange::Trust;
use crate::candidates::faces::FaceId;
use crate::candidates::sketch::{Focus, Sketch};
use crate::candidates::wireframe::overshoot;
use crate::geom::{Bounds, Curve2, Surface};
use crate::sat::encode::Claim;
use crate::sat::enumerate::{self, Quota, Space, Witness};
use crate::verify;

/// The share of the remaining budget that the search for more models may take. The rest is for verifying them.
pub(super) const SEARCH_SHARE: f64 = 0.6;

/// What the user wants of the solids.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The best, and their number if that is cheap.
    List,
    /// Their number.
    Count,
}

/// A formula, and one model if it has any.
pub(super) struct Modelled {
    built: Built,
    witness: Option<Witness>,
}

pub(super) struct Attempt<'a> {
    pub hypothesis: Hypothesis<'a>,
    pub built: Built,
    pub space: Option<Space>,
    pub listing: Listing,
}

/// `None` if the hypothesis is plainly hopeless, or makes a sketch that `failed` before. Otherwise it joins those.
pub(super) fn model(
    hypothesis: &Hypothesis,
    failed: &mut Vec<Vec<u64>>,
    options: &Options,
    budget: &Budget,
) -> Result<Option<Modelled>> {
    let sketch = |focus: &[Focus]| Sketch::new(hypothesis.subject, hypothesis.assumed, focus, budget);
    let Some(mut chosen) = sketch(&[])? else { return Ok(None) };
    chosen.spurn(&hypothesis.spurned);
    let fingerprint = chosen.fingerprint();
    if failed.contains(&fingerprint) {
        return Ok(None);
    }
    if hypothesis.bill.has(Item::Oblique) {
        let focus = unexplained(&Built::new(chosen, true, options, budget)?, budget)?;
        let Some(wider) = sketch(&focus)? else { return Ok(None) };
        chosen = wider;
    }
    let built = Built::new(chosen, false, options, budget)?;
    let witness = enumerate::witness(&built.formula, budget)?;
    failed.push(fingerprint);
    Ok(Some(Modelled { built, witness }))
}

/// The places of the lines in the unsatisfiable cores of a formula with excuses.
fn unexplained(built: &Built, budget: &Budget) -> Result<Vec<Focus>> {
    let excuses = enumerate::conflicts(&built.formula, budget)?.into_iter().map(|k| &built.formula.excuses[k]);
    let lines = excuses.filter(|excuse| matches!(excuse.claim, Claim::Line(_)));
    let margin = overshoot(built.faces.tolerance);
    let window = |curves: &[Curve2]| Bounds::all(curves.iter().map(Curve2::bounds)).grown(margin);
    Ok(lines.map(|line| Focus { view: line.view, window: window(&line.curves) }).collect())
}

pub(super) fn run<'a>(
    hypothesis: &Hypothesis<'a>,
    Modelled { built, witness }: Modelled,
    goal: Goal,
    options: &Options,
    budget: &Budget,
) -> Result<Attempt<'a>> {
    let bill = hypothesis.bill.clone().with(Item::StrayBits, usize::from(built.formula.forgives));
    let hypothesis = &Hypothesis { bill, ..hypothesis.clone() };
    let quota = quota(hypothesis, goal, options);
    let models =
        |witness| enumerate::models(&built.formula, &built.tariff, witness, quota, &budget.share(SEARCH_SHARE));
    let space = witness.map(models);
    let listed = space.as_ref().map(|space| listing::list(hypothesis, &built, space, goal, options, budget));
    let listing = listed.transpose()?.unwrap_or_else(|| Listing { complete: true, ..Listing::default() });
    let mut attempt = Attempt { hypothesis: hypothesis.clone(), built, space, listing };
    let margin = attempt.margin();
    pictures::hold(hypothesis, &mut attempt.listing, margin, budget);
    Ok(attempt)
}

fn quota(hypothesis: &Hypothesis, goal: Goal, options: &Options) -> Quota {
    let (Goal::List, Some(limit)) = (goal, options.limit) else {
        return Quota { most: limits::MOST_MODELS, best: 0, steps: u64::MAX };
    };
    let best = limit.max(listing::least_wanted(hypothesis));
    if hypothesis.assumed.omits_hidden_lines() {
        Quota { most: limit.max(limits::MODELS_WHEN_OMITTED), best, steps: limits::CHOOSING_STEPS }
    } else {
        Quota { most: limit.max(limits::MODELS_WHEN_LISTING), best, steps: u64::MAX }
    }
}

/// The report of a hypothesis that has no solids yet.
pub(super) fn blank_report(hypothesis: &Hypothesis, built: &Built) -> Report {
    Report {
        hidden: hypothesis.subject.drawing().map(|_| hypothesis.assumed.convention.loosest()),
        tolerance: hypothesis.assumed.tolerance.point,
        stages: built.sizes(),
        candidates: built.candidates(),
        ..Report::default()
    }
}

impl<'a> Attempt<'a> {
    /// The hypotheses that the best solid calls for. None pays for what this formula forgave.
    pub fn retries(&self) -> Vec<Hypothesis<'a>> {
        let retries = [self.without_stand_ins(), self.without_chips(), self.at_its_noise()].into_iter().flatten();
        retries.map(|retry| Hypothesis { bill: retry.bill.without(Item::StrayBits), ..retry }).collect()
    }

    /// The hypothesis without the surfaces that only chip the best solid, if there are any. An arc that approximates a
    /// spline gives such a surface, and its edges can crowd out the true one.
    fn without_chips(&self) -> Option<Hypothesis<'a>> {
        let best = self.listing.solids.first().filter(|_| self.hypothesis.spurned.is_empty())?;
        let spurned = self.built.faces.chips(&best.used);
        (!spurned.is_empty()).then(|| Hypothesis { spurned, ..self.hypothesis.clone() })
    }

    /// The hypothesis with only the confirmed lines trusted, if the best solid of an exact sheet has a swept face. That may
    /// be the wall of an ellipse or a spline which only stands in for a circle.
    fn without_stand_ins(&self) -> Option<Hypothesis<'a>> {
        let (drawing, best) = (self.hypothesis.subject.drawing()?, self.listing.solids.first()?);
        let is_swept = best.solution.solid.faces.iter().any(|face| matches!(face.surface, Surface::Sweep { .. }));
        let mut wary = self.hypothesis.clone();
        let is_new = std::mem::replace(&mut wary.assumed.trust, Trust::Confirmed) == Trust::AsDrawn;
        (is_swept && is_new && drawing.noise == 0.0 && !wary.assumed.omits_hidden_lines()).then_some(wary)
    }

    /// The hypothesis at the noise of a printed sheet with sections, if it was finer and its best solid has a face that
    /// no view places. Such a face may be there only because lines were held to less than their noise.
    fn at_its_noise(&self) -> Option<Hypothesis<'a>> {
        let (drawing, best) = (self.hypothesis.subject.drawing()?, self.listing.solids.first()?);
        let tolerance = self.hypothesis.assumed.tolerance;
        if tolerance.point >= drawing.noise || !drawing.has_sections() {
            return None;
        }
        verify::unplaced_face(&best.solution.solid, drawing, tolerance)?;
        let mut looser = self.hypothesis.clone();
        looser.assumed.tolerance.point = drawing.noise;
        looser.assumed.tolerance.spline = tolerance.spline.max(drawing.noise);
        looser.bill.add(Item::LooserTolerance, 1);
        Some(looser)
    }

    pub fn is_solved(&self) -> bool {
        !self.listing.solids.is_empty()
    }

    /// What the best solid pays for itself.
    pub fn solid_bill(&self) -> Bill {
        self.listing.solids.first().map(|best| best.bill.clone()).unwrap_or_default()
    }

    pub fn bill(&self) -> Bill {
        self.hypothesis.bill.plus(&self.solid_bill())
    }

    pub fn cost(&self) -> Cost {
        self.bill().total()
    }

    /// How much more a rival must cost to leave no doubt.
    pub fn margin(&self) -> Cost {
        let usual = if self.hypothesis.assumed.omits_hidden_lines() { MARGIN_BY_CONVENTION } else { MARGIN };
        if self.listing.wants_rivals { usual + Item::AgainstPicture.weight() } else { usual }
    }

    /// The report, which takes the solids.
    pub fn report(&mut self) -> Report {
        let solids = std::mem::take(&mut self.listing.solids);
        let listing = &self.listing;
        Report {
            status: if solids.is_empty() { Status::NoSolution } else { Status::Solved },
            count: listing.count.clone(),
            complete: listing.complete && self.built.thorough,
            solutions: solids.into_iter().map(|verified| verified.solution).collect(),
            choices: self
                .space
                .as_ref()
                .filter(|_| listing.is_product)
                .map_or_else(Vec::new, |space| self.choices(space)),
            stopped: listing.stopped.clone(),
            rejected: listing.rejected,
            ..blank_report(&self.hypothesis, &self.built)
        }
    }

    fn choices(&self, space: &Space) -> Vec<Choice> {
        let choice = |models: &[Vec<FaceId>]| {
            let mut all: Vec<_> = models.iter().flatten().collect();
            all.sort_unstable();
            let varying = all.chunk_by(|a, b| a == b).filter(|run| run.len() < models.len());
            let Bounds { low, high } = Bounds::all(varying.map(|run| self.built.faces.faces[*run[0]].bounds));
            Choice { alternatives: models.len(), low: low.into(), high: high.into() }
        };
        space.parts.iter().filter(|part| part.models.len() > 1).map(|part| choice(&part.models)).collect()
    }
}
