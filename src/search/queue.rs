//! The one search: a queue of hypotheses, cheapest first.
//!
//! A hypothesis is placed by what it pays before it has a solid. Once one has a solid, the search goes on only with
//! those that could come within the margin of it, if their solid had as many faces and none of its oddities.
//!
//! Each try gets an allowance of steps. One that runs out moves back in the queue with a larger one, so that a hopeless
//! hypothesis cannot starve a cheap one behind it.

use std::collections::BTreeMap;

use super::attempt::{self, Attempt, Goal};
use super::hypothesis::{self, Family, Hypothesis};
use super::input::Input;
use super::ledger::{Fate, Tried};
use super::{Options, repair};
use crate::base::budget::Budget;
use crate::base::cost::{Cost, Item, MOST_SAVED, POSTPONED};
use crate::base::error::Error;
use crate::base::limits::{FIRST_ALLOWANCE, RIVAL_STEPS, SPECULATIVE_STEPS};
use crate::candidates::arrange;
use crate::sheet::drawing::{Drawing, View};

/// The share of the budget that the search may take if a repair or an approximate solid is to follow.
const BEFORE_REPAIR: f64 = 0.6;
/// How many times larger an allowance is after each postponement.
const GROWTH: u64 = 4;

#[derive(Default)]
pub(super) struct Outcome<'a> {
    /// The attempts that have solids, cheapest first.
    pub solved: Vec<Attempt<'a>>,
    /// The first that has none.
    pub failed: Option<Attempt<'a>>,
    /// The limit that left a hypothesis undecided, if it was one that mattered.
    pub stopped: Option<Error>,
    /// Whether the wide candidates were withheld, because the drawing is more likely wrong than short of hidden lines.
    pub restrained: bool,
    /// Whether speculative hypotheses were given up, before any solid was found.
    pub abandoned: bool,
    /// Whether the first solid of the first attempt is one that the user chose.
    pub is_chosen: bool,
    pub ledger: Vec<Tried>,
}

/// A family, from the first of its hypotheses that is still open.
struct Entry<'a> {
    open: std::vec::IntoIter<Hypothesis<'a>>,
    postponed: u32,
    /// The sketches that had no solid.
    fingerprints: Vec<Vec<u64>>,
}

struct Search<'a, 'o> {
    input: &'a Input,
    goal: Goal,
    options: &'o Options,
    /// By place, and then by the number of the family.
    queue: BTreeMap<(Cost, usize), Entry<'a>>,
    /// The cost of each hypothesis that a limit has left undecided, and that limit, by the number of its family.
    undecided: BTreeMap<usize, (Cost, Error)>,
    /// Whether the drawing is more likely wrong than short of many hidden lines, once that has been asked.
    is_mistaken: Option<bool>,
    /// The most steps that a strict hypothesis has taken to be decided.
    longest: u64,
    /// The steps that speculative hypotheses may still take while there is no solid.
    speculation: u64,
    outcome: Outcome<'a>,
}

pub(super) fn search<'a>(input: &'a Input, goal: Goal, options: &Options) -> Outcome<'a> {
    let (queue, undecided, outcome) = Default::default();
    let speculation = if goal == Goal::List && options.limit.is_some() { SPECULATIVE_STEPS } else { u64::MAX };
    let mut search =
        Search { input, goal, options, queue, undecided, is_mistaken: None, longest: 0, speculation, outcome };
    for (number, family) in hypothesis::families(input, options).into_iter().enumerate() {
        search.push(number, Entry::new(family));
    }
    search.run(&options.budget.share(if options.repair || options.approximate { BEFORE_REPAIR } else { 1.0 }));

    let bar = search.bar();
    let mattering = search.undecided.into_values().filter(|(cost, _)| *cost < bar);
    Outcome { stopped: mattering.min_by_key(|(cost, _)| *cost).map(|(_, error)| error), ..search.outcome }
}

impl<'a> Entry<'a> {
    fn new(family: Family<'a>) -> Self {
        Self { open: family.into_iter(), postponed: 0, fingerprints: Vec::new() }
    }

    fn first(&self) -> Option<&Hypothesis<'a>> {
        self.open.as_slice().first()
    }
}

impl<'a> Search<'a, '_> {
    fn push(&mut self, number: usize, entry: Entry<'a>) {
        if let Some(first) = entry.first() {
            self.queue.insert((first.bill.total() + POSTPONED * Cost::from(entry.postponed), number), entry);
        }
    }

    /// What a hypothesis must cost less than to be worth trying.
    fn bar(&self) -> Cost {
        let bar = |best: &Attempt| {
            let oddities = best.solid_bill().total_of(Item::is_oddity);
            best.hypothesis.bill.total() + oddities.min(MOST_SAVED) + best.margin()
        };
        self.outcome.solved.first().map_or(Cost::MAX, bar)
    }

    fn run(&mut self, budget: &Budget) {
        let mut for_rivals: Option<Budget> = None;
        while let Some(((_, number), entry)) = self.queue.pop_first() {
            let Some(hypothesis) = entry.first().cloned() else { continue };
            if hypothesis.bill.total() >= self.bar() || self.has_no_need_of(&hypothesis) || self.withholds(&hypothesis)
            {
                continue;
            }
            if !self.outcome.solved.is_empty() {
                for_rivals.get_or_insert_with(|| budget.at_most(RIVAL_STEPS.max(budget.steps())));
            }
            // The solids of a tied reading are listed too, so it is more than a rival.
            let is_tied = hypothesis.reading.is_some_and(|reading| reading.tied);
            self.try_first(number, entry, &hypothesis, for_rivals.as_ref().filter(|_| !is_tied).unwrap_or(budget));
        }
    }

    /// Free faces can only better a solid that has a swept or an oblique face in their place.
    fn has_no_need_of(&self, hypothesis: &Hypothesis) -> bool {
        let is_plain = |best: &Attempt| !best.solid_bill().has(Item::Unusual);
        hypothesis.assumed.free_faces && self.outcome.solved.first().is_some_and(is_plain)
    }

    /// Whether one wrong line, or a face that is not found, explains the drawing more cheaply than this hypothesis.
    fn withholds(&mut self, hypothesis: &Hypothesis) -> bool {
        if self.options.hidden.is_some() || hypothesis.bill.total() < Item::Slip.weight() {
            return false;
        }
        if !hypothesis.bill.has(Item::WideDespiteDashes) {
            return false;
        }
        let is_printed = |drawing: &Drawing| drawing.noise > 0.0 && drawing.whole_views().all(View::has_hidden_lines);
        let first = self.input.readings.first().map(|first| &first.drawing);
        let seems_computed = || first.is_some_and(|drawing| is_printed(drawing) || drawing.seems_computed());
        let ask = || seems_computed() || repair::has_one_slip(self.input, self.options);
        self.outcome.restrained = *self.is_mistaken.get_or_insert_with(ask);
        self.outcome.restrained
    }

    /// Views that are too large to arrange are so under every hypothesis.
    fn drop_reading(&mut self, hypothesis: &Hypothesis) {
        let place = |hypothesis: &Hypothesis| hypothesis.reading.map(std::ptr::from_ref);
        self.queue.retain(|_, entry| entry.first().is_some_and(|other| place(other) != place(hypothesis)));
    }

    fn allowance(&self, number: usize, entry: &Entry, hypothesis: &Hypothesis) -> u64 {
        // Nothing is nearly as likely as the plainest reading of a drawing that is known to be complete.
        let is_dashed = hypothesis.subject.drawing().is_none_or(|drawing| drawing.has_hidden_lines());
        let is_complete = (is_dashed || self.options.hidden.is_some()) && !hypothesis.assumed.omits_hidden_lines();
        if number == 0 && entry.fingerprints.is_empty() && is_complete {
            return u64::MAX;
        }
        // A drawing that is slow under one hypothesis is slow under the next.
        FIRST_ALLOWANCE.max(GROWTH * self.longest).saturating_mul(GROWTH.saturating_pow(entry.postponed))
    }

    fn try_first(&mut self, number: usize, mut entry: Entry<'a>, hypothesis: &Hypothesis<'a>, budget: &Budget) {
        let is_rationed = hypothesis.is_speculative(entry.postponed > 0) && self.outcome.solved.is_empty();
        let ration = if is_rationed { self.speculation } else { u64::MAX };
        if ration == 0 {
            self.undecided.remove(&number);
            self.outcome.ledger.push(Tried::new(&hypothesis.bill, Fate::Undecided));
            self.outcome.abandoned = true;
            return;
        }
        let allowance = self.allowance(number, &entry, hypothesis).min(ration);
        let before = budget.steps();
        let (modelled, ran_out) = budget.lend(allowance, |lent| {
            let modelled = attempt::model(hypothesis, &mut entry.fingerprints, self.options, lent);
            (modelled, lent.is_spent())
        });
        if is_rationed {
            self.speculation = ration.saturating_sub(budget.steps() - before);
        }
        if !ran_out && !hypothesis.assumed.omits_hidden_lines() {
            self.longest = self.longest.max(budget.steps() - before);
        }
        let run = |modelled| attempt::run(hypothesis, modelled, self.goal, self.options, budget);
        self.undecided.remove(&number);
        match modelled.and_then(|modelled| modelled.map(run).transpose()) {
            Ok(Some(attempt)) if attempt.is_solved() => {
                self.outcome.ledger.push(Tried::new(&attempt.bill(), Fate::Solved));
                let mut retries = attempt.retries();
                // A later hypothesis of the family may have the small faces that draw those bits.
                retries.extend(entry.open.skip(1).filter(|_| attempt.built.formula.forgives));
                self.push(number, Entry::new(retries));
                let place = self.outcome.solved.partition_point(|other| other.cost() <= attempt.cost());
                self.outcome.solved.insert(place, attempt);
            }
            Ok(attempt) => {
                self.outcome.ledger.extend(attempt.is_some().then(|| Tried::new(&hypothesis.bill, Fate::NoSolid)));
                self.outcome.failed = self.outcome.failed.take().or(attempt);
                entry.open.next();
                self.push(number, entry);
            }
            Err(error) => {
                if !ran_out && matches!(error, Error::Stopped { stage: arrange::STAGE, .. }) {
                    self.drop_reading(hypothesis);
                }
                self.undecided.insert(number, (hypothesis.bill.total(), error));
                // A looser tolerance does not make a set of candidates smaller, so a limit on size ends the family.
                if ran_out && !budget.is_spent() {
                    entry.postponed += 1;
                    return self.push(number, entry);
                }
                self.outcome.ledger.push(Tried::new(&hypothesis.bill, Fate::Undecided));
            }
        }
    }
}
