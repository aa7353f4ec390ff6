//! The solids of a product of models, most plausible first, without building the product.
//!
//! Each model of each part is scored with the other parts held fixed. Scores add across parts, so the best
//! combinations come from a heap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Shape;
use crate::base::budget::Budget;
use crate::base::cost::Cost;
use crate::base::parallel;
use crate::candidates::faces::{FaceId, Faces};
use crate::sat::enumerate::Space;
use crate::sat::price::Tariff;

/// Volumes that differ by less than this share of the part's cube are equal, so that rounding cannot reorder them.
const VOLUME_STEP: f64 = 1e-9;

/// Faces whose areas differ by less than this share are alike.
const ALIKE: f64 = 1e-4;

const SCORED_AT_ONCE: usize = 128;

/// The cost of a solid, and what breaks a tie: how many sizes of face there are, as like features are alike, and then
/// the missing volume.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score([i64; 3]);

impl Score {
    fn plus(self, other: Self, sign: i64) -> Self {
        Self(std::array::from_fn(|k| self.0[k] + sign * other.0[k]))
    }
}

impl Shape<'_> {
    pub fn score(&self, cost: Cost) -> Score {
        let volume = (self.volume() / self.faces.tolerance.size.powi(3) / VOLUME_STEP).round() as i64;
        Score([cost as i64, self.sizes() as i64, -volume])
    }

    /// How many different areas the whole faces have.
    fn sizes(&self) -> usize {
        let mut areas = vec![0.0; self.used.len()];
        self.used.iter().zip(&self.wholes).for_each(|(&face, &whole)| areas[whole] += self.faces.measure(face).area);
        areas.sort_by(f64::total_cmp);
        areas.dedup_by(|next, kept| *next - *kept <= ALIKE * *next);
        areas.iter().filter(|&&area| area > 0.0).count()
    }
}

/// The parts that do not have their best model, ascending, each with the rank of the one that it has.
pub(crate) type Departures = Vec<(usize, usize)>;

pub(crate) struct Ranked<'a> {
    /// Whether every model was scored.
    pub is_whole: bool,
    space: &'a Space,
    /// For each part, its models from best to worst, and how much worse than the best each is.
    orders: Vec<Vec<(Score, usize)>>,
    heap: BinaryHeap<Reverse<(Score, Departures)>>,
}

impl<'a> Ranked<'a> {
    /// Models that there is no time to score come last.
    pub fn new(faces: &Faces, tariff: &Tariff, space: &'a Space, budget: &Budget) -> Self {
        let unscored = Score([i64::from(i32::MAX), 0, 0]);
        let orders = space.parts.iter().map(|part| (0..part.models.len()).map(|k| (unscored, k)).collect()).collect();
        let mut ranked = Self { is_whole: true, space, orders, heap: BinaryHeap::from([Reverse(Default::default())]) };
        for part in 0..space.parts.len() {
            // The cheapest models of a part that is not exhausted are its last.
            let ranks: Vec<_> = (0..ranked.orders[part].len()).rev().collect();
            for batch in ranks.chunks(SCORED_AT_ONCE) {
                let score = |&rank: &usize| {
                    let used = ranked.used(&[(part, rank)]);
                    let cost = tariff.bill(&used).total();
                    Shape::new(faces, used).score(cost)
                };
                if budget.is_spent() {
                    ranked.is_whole = false;
                    break;
                }
                for (&rank, score) in batch.iter().zip(parallel::each(batch, score)) {
                    ranked.orders[part][rank].0 = score;
                }
            }
            let order = &mut ranked.orders[part];
            order.sort_by_key(|&(score, model)| (score, &space.parts[part].models[model]));
            let best = order[0].0;
            order.iter_mut().for_each(|entry| entry.0 = entry.0.plus(best, -1));
        }
        ranked
    }

    pub fn used(&self, departures: &[(usize, usize)]) -> Vec<FaceId> {
        let model = |(k, part): (usize, &'a crate::sat::enumerate::Part)| {
            let rank = departures.iter().find(|departure| departure.0 == k).map_or(0, |departure| departure.1);
            &part.models[self.orders[k][rank].1]
        };
        self.space.parts.iter().enumerate().flat_map(model).chain(&self.space.forced).copied().collect()
    }

    /// The next best solid.
    pub fn pop(&mut self) -> Option<Departures> {
        let Reverse((score, departures)) = self.heap.pop()?;
        // Each combination has one parent: itself with its last departure one rank better.
        let (last, rank) = departures.last().copied().unwrap_or_default();
        for (part, order) in self.orders.iter().enumerate().skip(last) {
            let rank = if part == last { rank } else { 0 };
            if let Some(worse) = order.get(rank + 1) {
                let kept = departures.iter().copied().filter(|departure| departure.0 != part);
                let score = score.plus(order[rank].0, -1).plus(worse.0, 1);
                self.heap.push(Reverse((score, kept.chain([(part, rank + 1)]).collect())));
            }
        }
        Some(departures)
    }
}
