//! Verifies the models of a formula, best first, and counts those that pass.
//!
//! The solids are a product of independent parts, and may be too many to verify one by one. So each model of each part
//! is verified once, with the other parts as they are in the best solid, and the count is the product of those that
//! pass. A solid that differs from a listed one by less than the drawing can show is neither listed nor counted.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::attempt::{Goal, SEARCH_SHARE};
use super::built::Built;
use super::hypothesis::Hypothesis;
use super::judge::{self, Judge};
use super::pictures::{self, Likenesses};
use super::{Count, Options, Solution};
use crate::base::budget::Budget;
use crate::base::cost::Bill;
use crate::base::error::{Error, Result};
use crate::base::{limits, parallel};
use crate::candidates::faces::FaceId;
use crate::sat::decode::{Departures, Ranked, Shape, are_alike};
use crate::sat::encode::Rule;
use crate::sat::enumerate::Space;
use crate::verify::{Difference, LEAST_CURVED};

/// It takes the runner-up to tell whether the best is sure.
const LEAST_WANTED: usize = 2;

const STAGE: &str = "verifying solids";
const AT_ONCE: usize = 32;

pub(super) struct Verified {
    pub solution: Solution,
    /// What the solid pays for itself.
    pub bill: Bill,
    pub forgiven: Vec<Difference>,
    pub used: Vec<FaceId>,
    /// Empty unless it was compared with the sheet's pictures.
    pub likenesses: Likenesses,
}

#[derive(Default)]
pub(super) struct Listing {
    /// The best, cheapest first.
    pub solids: Vec<Verified>,
    pub count: Count,
    pub complete: bool,
    /// Whether the count is that of all the models.
    pub is_product: bool,
    /// Whether a cheaper solid than the first two may have been missed.
    pub is_cut_short: bool,
    pub rejected: usize,
    /// How many solids were dropped for being all but equal to the best.
    pub twins: usize,
    pub stopped: Option<String>,
    /// Whether a picture contradicts the best and shows none of the others, so that costlier hypotheses are worth trying.
    pub wants_rivals: bool,
}

enum Verdict {
    Passed(Box<Verified>),
    /// It is not valid, or fails re-projection.
    Rejected,
    /// It has more bodies than were asked for.
    Unwanted,
}

struct Lister<'a> {
    hypothesis: &'a Hypothesis<'a>,
    built: &'a Built,
    space: &'a Space,
    judge: Judge<'a>,
    ranked: Ranked<'a>,
    single_body: bool,
    wanted: usize,
    listing: Listing,
    passed: usize,
    examined: usize,
    /// Whether the best model passed, and every combination of good models of the parts has so far.
    factorises: bool,
    /// For each model of a part that has been examined by itself, whether it is good.
    singles: BTreeMap<(usize, usize), bool>,
}

/// The solids that are listed however few the user asks for.
pub(super) fn least_wanted(hypothesis: &Hypothesis) -> usize {
    LEAST_WANTED.max(pictures::solids_wanted(hypothesis))
}

pub(super) fn list(
    hypothesis: &Hypothesis,
    built: &Built,
    space: &Space,
    goal: Goal,
    options: &Options,
    budget: &Budget,
) -> Result<Listing> {
    // What was found before a stop is still verified and listed.
    let budget = &if budget.is_spent() { Budget::default().at_most(limits::GRACE_STEPS) } else { budget.clone() };
    budget.begin(STAGE)?;
    let is_filtered = options.single_body && built.formula.rules().all(|(rule, _)| rule != Rule::OneBody);
    let mut lister = Lister {
        hypothesis,
        built,
        space,
        judge: Judge::new(hypothesis.subject, hypothesis.assumed),
        ranked: Ranked::new(&built.faces, &built.tariff, space, &budget.share(SEARCH_SHARE)),
        single_body: options.single_body,
        wanted: if goal == Goal::Count { 0 } else { options.limit.unwrap_or(usize::MAX) }.max(least_wanted(hypothesis)),
        listing: Listing { stopped: space.stopped.as_ref().map(Error::to_string), ..Listing::default() },
        passed: 0,
        examined: 0,
        factorises: !is_filtered,
        singles: BTreeMap::new(),
    };
    match lister.best_first(lister.wanted, budget) {
        Err(error) if lister.passed == 0 => return Err(error),
        Err(error) => {
            lister.listing.stopped = Some(error.to_string());
            lister.listing.is_cut_short = lister.passed < LEAST_WANTED;
        }
        Ok(()) if lister.passed == 0 => {}
        Ok(()) if goal == Goal::Count => {
            let stop = lister.count_the_rest(budget).err().map(|error| error.to_string());
            lister.listing.stopped = lister.listing.stopped.or(stop);
        }
        Ok(()) if hypothesis.assumed.omits_hidden_lines() => {}
        // Running out here only leaves the count incomplete.
        Ok(()) => _ = budget.lend(limits::COUNTING_STEPS, |lent| lister.count_the_rest(lent)),
    }
    Ok(lister.finish())
}

impl Lister<'_> {
    fn is_hopeless(&self) -> bool {
        self.listing.rejected >= limits::MOST_REJECTED + self.passed || self.examined >= limits::MOST_MODELS
    }

    /// Examines solids in their order until so many have passed.
    fn best_first(&mut self, wanted: usize, budget: &Budget) -> Result<()> {
        while self.passed < wanted && !self.is_hopeless() {
            let size = (wanted - self.passed).min(AT_ONCE);
            let batch: Vec<_> = std::iter::from_fn(|| self.ranked.pop()).take(size).collect();
            if batch.is_empty() {
                break;
            }
            self.examine(&batch, budget)?;
        }
        Ok(())
    }

    fn count_the_rest(&mut self, budget: &Budget) -> Result<()> {
        if !self.factorises {
            return self.best_first(usize::MAX, budget);
        }
        let all =
            self.space.parts.iter().enumerate().flat_map(|(k, part)| (1..part.models.len()).map(move |rank| (k, rank)));
        let rest: Vec<_> = all.filter(|single| !self.singles.contains_key(single)).map(|single| vec![single]).collect();
        for batch in rest.chunks(AT_ONCE) {
            if self.is_hopeless() {
                break;
            }
            self.examine(batch, budget)?;
        }
        Ok(())
    }

    fn has_bad_model(&self, departures: &Departures) -> bool {
        self.factorises && departures.iter().any(|single| self.singles.get(single) == Some(&false))
    }

    fn examine(&mut self, batch: &[Departures], budget: &Budget) -> Result<()> {
        let verdict =
            |departures: &Departures| (!self.has_bad_model(departures)).then(|| self.verify(departures, budget));
        for (departures, verdict) in batch.iter().zip(parallel::each(batch, verdict)) {
            let verdict = verdict.transpose()?;
            self.examined += 1;
            let Some(verdict) = verdict.filter(|_| !self.has_bad_model(departures)) else { continue };
            let is_good = self.take(verdict);
            match departures[..] {
                [single] => _ = self.singles.insert(single, is_good),
                _ => self.factorises &= is_good,
            }
        }
        Ok(())
    }

    fn verify(&self, departures: &Departures, budget: &Budget) -> Result<Verdict> {
        budget.check(STAGE)?;
        let mut used = self.ranked.used(departures);
        used.sort_unstable();
        let shape = Shape::new(&self.built.faces, used.clone());
        if self.single_body && shape.bodies() > 1 {
            return Ok(Verdict::Unwanted);
        }
        let bill = self.built.tariff.bill(&used);
        let solution = judge::solution(&shape, &self.hypothesis.bill.plus(&bill), self.hypothesis.assumed.tolerance);
        let Some(forgiven) = self.judge.accepts(&solution, budget)? else { return Ok(Verdict::Rejected) };
        Ok(Verdict::Passed(Box::new(Verified { solution, bill, forgiven, used, likenesses: Likenesses::default() })))
    }

    /// Says whether the verdict adds a solid.
    fn take(&mut self, verdict: Verdict) -> bool {
        let Verdict::Passed(found) = verdict else {
            self.listing.rejected += usize::from(matches!(verdict, Verdict::Rejected));
            return false;
        };
        if let Some(twin) = self.twin_of(&found) {
            self.listing.twins += usize::from(twin == 0);
            return false;
        }
        self.passed += 1;
        self.listing.solids.extend((self.passed <= self.wanted).then_some(*found));
        true
    }

    /// The position of a listed solid that the drawing cannot tell from this one.
    fn twin_of(&self, found: &Verified) -> Option<usize> {
        let (drawing, tolerance) = (self.hypothesis.subject.drawing()?, self.hypothesis.assumed.tolerance);
        // Splines make slivers, and the verifier cannot tell a sliver from what it forgives.
        let blur = drawing.noise.max(if drawing.has_splines() { LEAST_CURVED * tolerance.size } else { 0.0 });
        let is_twin = |listed: &Verified| {
            let is_near = (listed.solution.volume - found.solution.volume).abs() <= blur * found.solution.area;
            is_near && are_alike(&self.built.faces, [&listed.used, &found.used], blur)
        };
        self.listing.solids.iter().take_while(|_| blur > 0.0).position(is_twin)
    }

    fn finish(self) -> Listing {
        let Self { space, mut listing, .. } = self;
        let models: BigUint = space.parts.iter().map(|part| BigUint::from(part.models.len())).product();
        let singles: usize = space.parts.iter().map(|part| part.models.len() - 1).sum();
        let mut good = vec![1usize; space.parts.len()];
        self.singles.iter().for_each(|(&(part, _), &is_good)| good[part] += usize::from(is_good));
        let (count, all_seen) = if self.factorises {
            (good.into_iter().map(BigUint::from).product(), self.singles.len() == singles)
        } else {
            (BigUint::from(self.passed), models == BigUint::from(self.examined))
        };
        listing.is_product = count == models;
        listing.count = Count(count);
        listing.complete = all_seen && space.parts.iter().all(|part| part.exhausted);
        listing.is_cut_short |= !self.ranked.is_whole || space.parts.iter().any(|part| !part.has_cheapest);
        // Parts are ranked one at a time, and their costs do not always add.
        listing.solids.sort_by_key(|verified| verified.solution.cost);
        listing
    }
}
