//! Makes the distances that dimensions measure exactly what they state.

use super::figure::RADII;
use super::system::{Relation, System, UnknownId};

/// An arrowhead lies within this many tolerances of the level that it points at.
const POINTS_AT: f64 = 1.5;
/// A drawn distance is within this many tolerances of the true one: each end can be out by one.
const AGREES: f64 = 2.0;
/// A dimension spans an axis if it measures this share of the part's length.
const MOST_OF: f64 = 0.9;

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

/// Stretches an axis to the length of a dimension that spans it. Moving only the two ends would put the whole error
/// between them and the features beside them. `unknowns` are all those along the axis.
pub(super) fn spread(
    stated: &[Stated],
    axis: usize,
    (levels, unknowns): (&[(usize, UnknownId)], &[UnknownId]),
    system: &mut System,
    tolerance: f64,
) {
    let values: Vec<_> = unknowns.iter().map(|&unknown| system.value(unknown)).collect();
    let is_sure = |unknown: &&UnknownId| system.doubt(**unknown) <= tolerance;
    let sure = || unknowns.iter().filter(is_sure).map(|&unknown| system.value(unknown));
    let extent = sure().fold(f64::NEG_INFINITY, f64::max) - sure().fold(f64::INFINITY, f64::min);
    let overall = |stated: &Stated| {
        let Relation::Apart(ends, length) = stated.relation(levels, system, tolerance)? else { return None };
        let [low, high] = ends.map(|end| system.value(end));
        let spans = high - low >= MOST_OF * extent;
        (spans && low < high).then(|| (low.midpoint(high), length / (high - low)))
    };
    if let Some((middle, factor)) = stated.iter().filter(|stated| stated.axis == axis).find_map(overall) {
        for (&unknown, value) in unknowns.iter().zip(values) {
            system.restart(unknown, middle + (value - middle) * factor);
        }
    }
}
