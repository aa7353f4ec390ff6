//! Makes the distances that dimensions measure exactly what they state.

use super::figure::RADII;
use super::system::{Relation, System, UnknownId};

/// An arrowhead lies within this many tolerances of the level that it points at.
const POINTS_AT: f64 = 1.5;
/// A drawn distance is within this many tolerances of the true one: each end can be out by one.
const AGREES: f64 = 2.0;

/// A dimension along an axis of space, or the radius of a circle if its levels are one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stated {
    pub axis: usize,
    /// Where its arrowheads are, ascending.
    pub levels: [f64; 2],
    pub length: f64,
}

impl Stated {
    /// That the levels which it measures are its length apart, if it agrees with them. `levels` are those of the
    /// lines and centres, each with its axis.
    pub(super) fn relation(&self, levels: &[(usize, UnknownId)], system: &System, tolerance: f64) -> Option<Relation> {
        if self.levels[0] == self.levels[1] {
            return self.of_radius(levels, system, tolerance);
        }
        let pointed_at = |tip: f64| {
            let miss = |unknown: &UnknownId| (system.value(*unknown) - tip).abs();
            let along = levels.iter().filter(|level| level.0 == self.axis).map(|level| level.1);
            along.filter(|unknown| miss(unknown) <= POINTS_AT * tolerance).min_by(|a, b| miss(a).total_cmp(&miss(b)))
        };
        let [low, high] = [pointed_at(self.levels[0])?, pointed_at(self.levels[1])?];
        let drawn = system.value(high) - system.value(low);
        ((drawn - self.length).abs() <= AGREES * tolerance).then_some(Relation::Apart([low, high], self.length))
    }

    /// That the radius which is nearest to its length is that length, if the two agree.
    fn of_radius(&self, levels: &[(usize, UnknownId)], system: &System, tolerance: f64) -> Option<Relation> {
        let miss = |unknown: &UnknownId| (system.value(*unknown) - self.length).abs();
        let radii = levels.iter().filter(|level| level.0 == RADII).map(|level| level.1);
        let nearest = radii.min_by(|a, b| miss(a).total_cmp(&miss(b)))?;
        (miss(&nearest) <= AGREES * tolerance / 2.0).then_some(Relation::Equals(nearest, self.length))
    }
}
