//! Lets the pictures on a sheet choose among its solids. The formula knows nothing of them, so they are a true check.
//!
//! `hold` compares the best solids of one attempt with them, and `settle` compares the attempts. A solid moves ahead of
//! a cheaper one only if a picture has its lines and not the other's. If no solid has them, the order stays.

use super::hypothesis::Hypothesis;
use super::ledger::{Fate, Tried};
use super::listing::{Listing, Verified};
use super::queue::Outcome;
use crate::base::budget::Budget;
use crate::base::cost::{Cost, Item};
use crate::base::limits::SECOND;
use crate::geom::Bounds;
use crate::sheet::layout::Picture;
use crate::verify::{Figure, Likeness, Viewer};

/// The solids of one attempt that are compared: enough for four choices of two ways each.
const MOST_SOLIDS: usize = 16;
/// The same if no figure looks like a picture, or like any solid so far: most such are details and tables.
const SOLIDS_ON_CHANCE: usize = 4;
/// The figures that are compared. Few sheets have more than two pictures.
const MOST_FIGURES: usize = 6;
/// The steps for all that.
const STEPS: u64 = SECOND;

/// How a solid compares with each figure, which is known by its place on the sheet.
#[derive(Clone, Debug, Default)]
pub(super) struct Likenesses(pub Vec<(Bounds<2>, Likeness)>);

impl Likenesses {
    pub fn of(&self, place: &Bounds<2>) -> Option<Likeness> {
        self.0.iter().find(|(own, _)| own == place).map(|&(_, likeness)| likeness)
    }

    fn has(&self, likeness: Likeness) -> bool {
        self.0.iter().any(|entry| entry.1 == likeness)
    }

    pub fn is_contradicted(&self) -> bool {
        self.has(Likeness::Differs)
    }

    pub fn is_confirmed(&self) -> bool {
        self.has(Likeness::Agrees) && !self.is_contradicted()
    }

    /// Whether a figure that has the lines of another solid plainly lacks this one's.
    fn is_refuted_by(&self, other: &Self) -> bool {
        let mut agreeing = other.0.iter().filter(|entry| entry.1 == Likeness::Agrees);
        agreeing.any(|(place, _)| self.of(place) >= Some(Likeness::Differs))
    }
}

/// The figures that are compared, those that are plainly pictorial first.
pub(super) fn figures<'a>(hypothesis: &Hypothesis<'a>) -> Vec<&'a Picture> {
    let mut pictures: Vec<_> = hypothesis.reading.iter().flat_map(|reading| &reading.pictures).collect();
    pictures.sort_by_key(|picture| picture.unused.is_some());
    pictures.truncate(MOST_FIGURES);
    pictures
}

/// How many solids must be listed. The last is never compared: it stands for those that are not listed.
pub(super) fn solids_wanted(hypothesis: &Hypothesis) -> usize {
    if figures(hypothesis).is_empty() { 0 } else { MOST_SOLIDS + 1 }
}

/// Compares the solids in their order, until one that the pictures allow has no rival left within the margin.
pub(super) fn hold(hypothesis: &Hypothesis, listing: &mut Listing, margin: Cost, budget: &Budget) {
    let pictures = figures(hypothesis);
    if pictures.is_empty() || listing.solids.is_empty() {
        return;
    }
    let noise = hypothesis.subject.drawing().map_or(0.0, |drawing| drawing.noise);
    budget.lend(STEPS, |lent| {
        let figures = pictures.iter().map(|picture| Figure::new(&picture.lines, noise));
        let mut viewer = Viewer::new(figures, hypothesis.assumed.tolerance);
        let mut confirmed: Option<(Cost, Likenesses)> = None;
        let mut has_picture = pictures.iter().any(|picture| picture.unused.is_none());
        for (place, solid) in listing.solids.iter_mut().enumerate().take(MOST_SOLIDS) {
            let is_outranked = confirmed.as_ref().is_some_and(|(cost, _)| solid.solution.cost >= cost + margin);
            if is_outranked || (place >= SOLIDS_ON_CHANCE && !has_picture) {
                break;
            }
            let Ok(likenesses) = viewer.likenesses(&solid.solution.solid, lent) else { break };
            has_picture |= likenesses.iter().any(|&likeness| likeness != Likeness::Unlike);
            solid.likenesses = Likenesses(pictures.iter().map(|picture| picture.bounds).zip(likenesses).collect());
            match &confirmed {
                Some((_, best)) if !solid.likenesses.is_refuted_by(best) => break,
                None if solid.likenesses.is_confirmed() => {
                    confirmed = Some((solid.solution.cost, solid.likenesses.clone()));
                }
                _ => {}
            }
        }
    });
    match confirmed(listing).map(|solid| solid.likenesses.clone()) {
        Some(best) => charge(listing, &best),
        None => listing.wants_rivals = listing.solids[0].likenesses.is_contradicted(),
    }
}

/// The cheapest solid that the pictures show.
pub(super) fn confirmed(listing: &Listing) -> Option<&Verified> {
    listing.solids.iter().find(|solid| solid.likenesses.is_confirmed())
}

/// Of solids that cost the same, one that the pictures show comes before one that is only close.
fn rank(solid: &Verified) -> (Cost, bool) {
    (solid.solution.cost, !solid.likenesses.is_confirmed())
}

/// Makes the solids pay that are refuted by the figures which agree with `best`.
fn charge(listing: &mut Listing, best: &Likenesses) {
    for solid in &mut listing.solids {
        if solid.likenesses.is_refuted_by(best) && !solid.bill.has(Item::AgainstPicture) {
            solid.bill.add(Item::AgainstPicture, 1);
            solid.solution.cost += Item::AgainstPicture.weight();
        }
    }
    let is_last_refuted = listing.solids.last().is_some_and(|last| last.bill.has(Item::AgainstPicture));
    // Behind it there may be one that the pictures allow.
    listing.is_cut_short |= is_last_refuted && !listing.complete;
    listing.solids.sort_by_key(rank);
}

/// Lets the cheapest solid that the pictures show refute those of the other attempts, and reorders the attempts.
pub(super) fn settle(outcome: &mut Outcome) {
    outcome.solved.iter_mut().for_each(|attempt| attempt.listing.wants_rivals = false);
    let shown = outcome.solved.iter().filter_map(|attempt| confirmed(&attempt.listing));
    let Some(best) = shown.min_by_key(|solid| solid.solution.cost).map(|solid| solid.likenesses.clone()) else {
        return;
    };
    for attempt in &mut outcome.solved {
        let before = Tried::new(&attempt.bill(), Fate::Solved);
        charge(&mut attempt.listing, &best);
        if let Some(entry) = outcome.ledger.iter_mut().find(|entry| **entry == before) {
            *entry = Tried::new(&attempt.bill(), Fate::Solved);
        }
    }
    outcome.solved.sort_by_key(|attempt| attempt.listing.solids.first().map(rank));
}
