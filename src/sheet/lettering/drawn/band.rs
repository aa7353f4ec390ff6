//! The strip of the sheet in which a row stands, and which blots belong in it. Lengths are in heights of the strip.

use super::blot::Blot;
use crate::geom::{Bounds, Vector2};

/// A bracket is this much taller than an `x`, at the most. A counterbore sign or a dash is this wide.
const TALLEST: f64 = 2.1;
const WIDEST: f64 = 2.6;
/// A lower blot than this is a point, an accent or a sign.
pub(super) const SMALL: f64 = 0.5;
/// How far the middle of a small blot may lie outside the strip, and that of any other.
const SMALL_OUTSIDE: f64 = 0.42;
const OUTSIDE: f64 = 0.1;
/// The blot that is drawn next may lie this far ahead, which is a little more than the gap that parts two texts.
const WIDEST_GAP: f64 = 1.5;
/// It may start this far back, as the stroke of a `%` does.
const STEP_BACK: f64 = 1.4;
/// One that also ends this far back starts another row, as the lower of two tolerances does.
const BEHIND: f64 = 0.75;
/// A dash is lower than this, and stands apart if its gap is wider than this.
const DASH: f64 = 0.25;
/// Bounds the work on one row.
const MOST_BLOTS: usize = 400;

#[derive(Clone)]
pub(super) struct Band {
    /// The direction of the row, in radians.
    pub angle: f64,
    pub along: Vector2,
    /// Each blot's position in the file, and its box in the row's frame.
    pub members: Vec<(usize, Bounds<2>)>,
    /// From end to end, and from the bottom to the top of the tallest blot.
    pub strip: Bounds<2>,
}

impl Band {
    pub fn around(anchor: usize, blots: &[Blot], angle: f64) -> Self {
        let along = Vector2::new(angle.cos(), angle.sin());
        let strip = blots[anchor].bounds_along(along);
        Self { angle, along, members: vec![(anchor, strip)], strip }
    }

    /// The anchor, and the free blots just before and after it in the file that go on in this direction.
    pub fn in_order(anchor: usize, blots: &[Blot], is_free: &[bool], angle: f64) -> Self {
        let mut band = Self::around(anchor, blots, angle);
        let can_join = |k: &usize| is_free[*k] && blots[*k].pen == blots[anchor].pen;
        for later in (anchor + 1..blots.len()).take_while(can_join) {
            let bounds = blots[later].bounds_along(band.along);
            let is_behind = band.strip.high.x - bounds.high.x > BEHIND * band.height();
            if is_behind || !band.follows(bounds.low.x - band.strip.high.x) || !band.admits(&blots[later], &bounds) {
                break;
            }
            band.add(later, bounds);
        }
        band.drop_last_dash();
        for earlier in (0..anchor).rev().take_while(can_join) {
            let bounds = blots[earlier].bounds_along(band.along);
            if !band.follows(band.strip.low.x - bounds.high.x) || !band.admits(&blots[earlier], &bounds) {
                break;
            }
            band.add(earlier, bounds);
        }
        band
    }

    /// A dash that stands apart at the end is the sign of the tolerance that follows, or a stub of a dimension line.
    fn drop_last_dash(&mut self) {
        let Some(((_, last), others)) = self.members.split_last() else { return };
        let end = Bounds::all(others.iter().map(|member| member.1)).high.x;
        let is_dash = last.extent().y < (DASH * self.height()).min(last.extent().x / 2.0);
        if is_dash && !others.is_empty() && last.low.x - end > DASH * self.height() {
            self.members.pop();
            self.strip.high.x = end;
        }
    }

    pub fn height(&self) -> f64 {
        self.strip.extent().y
    }

    fn follows(&self, gap: f64) -> bool {
        (-STEP_BACK..WIDEST_GAP).contains(&(gap / self.height()))
    }

    /// Whether a blot with this box has the size and the level of a glyph of the row.
    pub fn admits(&self, blot: &Blot, bounds: &Bounds<2>) -> bool {
        let size = bounds.extent() / self.height();
        let is_level = self.outside(bounds) < if size.y < SMALL { SMALL_OUTSIDE } else { OUTSIDE };
        let is_arrowhead = size.max() > SMALL && blot.is_triangle();
        is_level && size.y < TALLEST && size.x < WIDEST && !is_arrowhead && self.members.len() < MOST_BLOTS
    }

    /// Whether the middle of the box is level with the row, as that of an arrowhead under it is not.
    pub fn is_level_with(&self, bounds: &Bounds<2>) -> bool {
        self.outside(bounds) < OUTSIDE
    }

    fn outside(&self, bounds: &Bounds<2>) -> f64 {
        (bounds.center().y - self.strip.center().y).abs() / self.height() - 0.5
    }

    /// Whether the blots were drawn in the direction of the row.
    pub fn runs_forward(&self) -> bool {
        let place = |member: Option<&(usize, Bounds<2>)>| member.map(|member| member.1.center().x);
        place(self.members.iter().min_by_key(|member| member.0))
            < place(self.members.iter().max_by_key(|member| member.0))
    }

    pub fn add(&mut self, blot: usize, bounds: Bounds<2>) {
        self.members.push((blot, bounds));
        let levels = if bounds.extent().y > self.height() { bounds } else { self.strip };
        self.strip = self.strip.union(&bounds);
        (self.strip.low.y, self.strip.high.y) = (levels.low.y, levels.high.y);
    }
}
