//! Corrects the place of a view that starts at a curve which is only roughly drawn.
//!
//! Views are registered by their lowest points. A spline, or an arc that stands in for another curve, can bulge past the
//! part, and then puts all the exact lines of its view out by as much.

use super::{Drawing, View};
use crate::geom::{Point, PointSet, Tolerance, Vector2};

/// A curve bulges by no more than this share of the part's size.
const BULGE: f64 = 1e-3;
/// So many ends of lines must then agree with those of the other view.
const FEWEST: usize = 2;

impl Drawing {
    /// Along each axis, moves the views that start at a curve onto one that starts at a line, if more of their lines
    /// then end at its levels.
    pub fn align(&mut self) {
        let tolerance = Tolerance::tight(self.size());
        for axis in 0..3 {
            let whole = self.views.iter().filter(|view| view.scope.is_whole());
            let mut sure =
                whole.filter_map(|view| line_ends(view, &view.direction_of(axis)?, tolerance).filter(|ends| ends.0));
            let Some((_, known)) = sure.next() else { continue };
            for view in self.views.iter_mut().filter(|view| view.scope.is_whole()) {
                let Some(along) = view.direction_of(axis) else { continue };
                let Some((false, own)) = line_ends(view, &along, tolerance) else { continue };
                view.shift(along * best_shift(&own, &known, tolerance));
            }
        }
    }
}

/// Whether a view starts at the end of a line along a direction, and the levels of all such ends. `None` without lines.
fn line_ends(view: &View, along: &Vector2, tolerance: Tolerance) -> Option<(bool, PointSet<1>)> {
    let mut levels = PointSet::new(tolerance.point);
    let ends = view.lines.iter().filter(|line| line.curve.is_line()).flat_map(|line| line.curve.ends());
    ends.for_each(|end| _ = levels.insert(Point::<1>::new(end.coords.dot(along))));
    let lowest = levels.iter().map(|level| level.x).reduce(f64::min)?;
    Some((lowest <= view.range(along).0 + tolerance.point, levels))
}

fn best_shift(own: &PointSet<1>, known: &PointSet<1>, tolerance: Tolerance) -> f64 {
    /// Shifts are tried that match one of so many levels.
    const ANCHORS: usize = 16;
    let agreeing =
        |shift: f64| own.iter().filter(|level| known.find(&Point::<1>::new(level.x + shift)).is_some()).count();
    let shifts = own.iter().take(ANCHORS).flat_map(|level| known.iter().map(move |other| other.x - level.x));
    let small = shifts.filter(|shift| (tolerance.point..=BULGE * tolerance.size).contains(&shift.abs()));
    let best = small.map(|shift| (agreeing(shift), shift)).max_by_key(|found| found.0);
    best.filter(|found| found.0 >= FEWEST.max(2 * agreeing(0.0) + 1)).map_or(0.0, |found| found.1)
}
