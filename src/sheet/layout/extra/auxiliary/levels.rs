//! The levels along one direction at which lines end or turn back. Views that share the direction share them.

use crate::geom::{Curve2, Point2, Vector2};
use crate::sheet::layout::axes::step_to;

/// An offset is voted on by no more than this many levels.
const MOST_VOTERS: usize = 48;

/// Ascending, and each once.
#[derive(Clone, Debug, Default)]
pub(super) struct Levels(Vec<f64>);

impl Levels {
    pub fn new(mut values: Vec<f64>, near: f64) -> Self {
        values.sort_by(f64::total_cmp);
        values.dedup_by(|next, kept| *next - *kept <= near / 2.0);
        Self(values)
    }

    /// The values of `direction · p` at the points of a curve that give it levels, but for those that are `left_out`.
    pub fn along(curve: &Curve2, direction: &Vector2, left_out: impl Fn(&Point2) -> bool) -> Vec<f64> {
        let is_closed = matches!(curve, Curve2::Ellipse(arc) if arc.is_full());
        let stops = curve.extremes(direction).into_iter().chain([0.0, 1.0].into_iter().filter(|_| !is_closed));
        stops.map(|t| curve.at(t)).filter(|p| !left_out(p)).map(|p| p.coords.dot(direction)).collect()
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn low(&self) -> f64 {
        self.0.first().copied().unwrap_or(0.0)
    }

    pub fn extent(&self) -> f64 {
        self.0.last().map_or(0.0, |high| high - self.low())
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self(self.0.iter().map(|level| level * factor).collect())
    }

    /// The level that a value is, if it is one.
    pub fn snapped(&self, value: f64, near: f64) -> Option<f64> {
        step_to(&self.0, value).filter(|step| step.abs() <= near).map(|step| value + step)
    }

    /// How many of these are among the `known`, if they are moved by `offset`.
    pub fn hits(&self, known: &Self, offset: f64, near: f64) -> usize {
        self.0.iter().filter(|&level| known.snapped(level + offset, near).is_some()).count()
    }

    /// The offsets at which most of these are among the `known`, and none lies outside them.
    pub fn best_offsets(&self, known: &Self, near: f64) -> Vec<f64> {
        let voters = self.0.iter().step_by(self.count().div_ceil(MOST_VOTERS).max(1));
        let votes = voters.flat_map(|own| known.0.iter().map(move |theirs| theirs - own));
        let inside = votes.filter(|&offset| self.lies_within(known, offset, near));
        let mut tally: Vec<_> = Self::new(inside.collect(), near)
            .0
            .into_iter()
            .map(|offset| (offset, self.hits(known, offset, near)))
            .collect();
        let most = tally.iter().map(|entry| entry.1).max();
        tally.retain(|entry| Some(entry.1) == most);
        tally.chunk_by(|a, b| b.0 - a.0 <= 2.0 * near).map(|alike| alike[alike.len() / 2].0).collect()
    }

    pub fn lies_within(&self, known: &Self, offset: f64, near: f64) -> bool {
        let start = self.low() + offset - known.low();
        start >= -near && start + self.extent() <= known.extent() + near
    }
}
