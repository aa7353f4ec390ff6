//! Finds the partial views that stand in line with whole ones, and were taken for whole.

use super::figures::{Figure, Figures};
use crate::geom::Bounds;
use crate::sheet::drawing::View;
use crate::sheet::layout::Reading;
use crate::sheet::layout::axes::Axes;

/// A view that is shorter than another by more than this share is no slip of the hand.
const SHORTER: f64 = 0.06;
/// A break line stands out of its view by up to this share of the view's size.
const BREAK_LINE: f64 = 0.05;

/// Whether a view is plainly shorter than another, with two left that are not.
pub(super) fn views_disagree(reading: &Reading) -> bool {
    !short_views(reading).is_empty()
}

/// The places on the sheet of the views that are too short, and whose lines stop at their edge.
pub(super) fn cut_short(reading: &Reading, figures: &Figures) -> Vec<Bounds<2>> {
    let place = |view: &View| {
        let placement = reading.placements.iter().find(|placement| placement.name == view.name)?;
        let is_cut = |figure: &&Figure| figure.cut_ends(figures.near).len() > 1;
        let mut there = figures.each.iter().filter(|figure| figure.bounds.contains(&placement.window.center()));
        there.find(is_cut).map(|figure| figure.bounds.grown(BREAK_LINE * figure.bounds.diagonal()))
    };
    short_views(reading).into_iter().filter_map(place).collect()
}

fn short_views(reading: &Reading) -> Vec<&View> {
    let views: Vec<_> = reading.drawing.views.iter().filter(|view| view.scope.is_whole()).collect();
    let length = |view: &View, axis: usize| Some(view.bounds().extent()[Axes::of(view)?.find(axis)?]);
    let longest = [0, 1, 2].map(|axis| views.iter().filter_map(|view| length(view, axis)).fold(0.0, f64::max));
    let is_short =
        |view: &&View| (0..3).any(|axis| length(view, axis).is_some_and(|own| own < (1.0 - SHORTER) * longest[axis]));
    let short: Vec<_> = views.iter().copied().filter(is_short).collect();
    if views.len() - short.len() > 1 { short } else { Vec::new() }
}
