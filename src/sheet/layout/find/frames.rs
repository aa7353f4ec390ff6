//! Decides which rectangles round a sheet's figures are frames, and which are the outlines of plates.

use super::{Finder, Fit, Sorting};
use crate::base::error::Result;
use crate::geom::Bounds;
use crate::sheet::layout::STAGE;
use crate::sheet::layout::clutter::arrows::Arrow;
use crate::sheet::layout::clutter::frame;
use crate::sheet::layout::group::Group;
use crate::sheet::layout::place::{self, Plan};
use crate::sheet::layout::stroke::{Ink, encloses};

/// A page can have a border, a frame inside it, and a box round the views, and a sheet can be two pages.
const MOST_FRAMES: usize = 6;

impl Finder<'_> {
    pub fn unframed(&self, mut sorting: Sorting) -> Result<Sorting> {
        for _ in 0..MOST_FRAMES {
            self.budget.check(STAGE)?;
            let groups = sorting.groups();
            let Some(largest) = groups.first() else { break };
            let boxes = sorting.figures(&groups);
            let has_it = |plan: &Plan| plan.places.iter().any(|place| encloses(&place.bounds, &largest.bounds));
            let is_view = |any_size| place::plans(&boxes, any_size).iter().any(has_it);
            if is_view(false)
                || self.is_dimensioned(&largest.bounds)
                || self.bounds_hatching(&sorting, &largest.bounds)
                || (!self.has_text_in(&largest.bounds) && is_view(true))
            {
                break;
            }
            let mut inner = sorting.clone();
            if !frame::set_aside(&mut inner.strokes, largest, self.tolerance) || !self.is_sheet(&inner, largest) {
                break;
            }
            sorting = inner;
        }
        let framed = sorting.strokes.iter().any(|stroke| stroke.ink == Ink::Frame);
        sorting.notes.extend(framed.then(|| "The frame and the title block were set aside.".to_owned()));
        Ok(sorting)
    }

    /// Whether a dimension beside a figure gives its width or its height. No frame has one.
    fn is_dimensioned(&self, bounds: &Bounds<2>) -> bool {
        let points_at = |axis: usize, level: f64| {
            let beside = |arrow: &&Arrow| !bounds.grown(self.tolerance).contains(&arrow.tip);
            let mut arrows = self.arrows.iter().filter(beside).filter(|arrow| arrow.shaft.iamax() == axis);
            arrows.any(|arrow| (arrow.tip[axis] - level).abs() <= 2.0 * self.tolerance)
        };
        (0..2).any(|axis| points_at(axis, bounds.low[axis]) && points_at(axis, bounds.high[axis]))
    }

    /// Whether hatching reaches two opposite sides of a figure, as in a section that is larger than the other views.
    fn bounds_hatching(&self, sorting: &Sorting, bounds: &Bounds<2>) -> bool {
        let outer = bounds.grown(2.0 * self.tolerance);
        let inside =
            sorting.strokes.iter().filter(|stroke| stroke.ink == Ink::Hatch && encloses(&outer, &stroke.bounds));
        let hatched = Bounds::all(inside.map(|stroke| stroke.bounds));
        let gaps = [hatched.low - bounds.low, bounds.high - hatched.high];
        (0..2).any(|axis| gaps.iter().all(|gap| gap[axis].abs() <= 2.0 * self.tolerance))
    }

    fn has_text_in(&self, bounds: &Bounds<2>) -> bool {
        self.sheet.texts.iter().any(|text| bounds.contains(&text.at))
    }

    /// Whether what a rectangle holds shows it to be a frame, and not one view of a plate with holes.
    fn is_sheet(&self, inner: &Sorting, frame: &Group) -> bool {
        /// A frame has a title block, which takes this many lines with its four sides.
        const RULED: usize = 7;
        let ruled = frame.members.iter().filter(|&&k| inner.strokes[k].ink == Ink::Frame).count() >= RULED;
        let inside = |bounds: Bounds<2>| encloses(&frame.bounds, &bounds);
        let found = self.with_or_without_whiskers(inner.clone(), Fit::InLine).into_iter().next();
        let plan = found.map(|found| found.plan).filter(|plan| plan.boxes().all(inside));
        let text = self.has_text_in(&frame.bounds) && inner.part().any(|k| inside(inner.strokes[k].bounds));
        let unlike = plan.as_ref().is_some_and(|plan| self.has_unlike_views(inner, plan));
        let three = plan.is_some_and(|plan| plan.places.len() > 2);
        // Text may be a note on a plate, and three equal holes may line up: it takes a title block or unlike figures.
        (ruled && (text || unlike || three)) || (unlike && (text || three))
    }

    /// Equal holes in a row are in line too, but the views of a part differ.
    pub(super) fn has_unlike_views(&self, sorting: &Sorting, plan: &Plan) -> bool {
        let count = |view: &Bounds<2>| sorting.part().filter(|&k| encloses(view, &sorting.strokes[k].bounds)).count();
        let first = &plan.places[0].bounds;
        plan.boxes()
            .any(|view| count(&view) != count(first) || (view.extent() - first.extent()).norm() > self.tolerance)
    }
}
