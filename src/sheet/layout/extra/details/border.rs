//! Tells a detail's lines from the border that is drawn round it in the same pen.

use super::ring::Ring;
use crate::geom::{Bounds, roots};
use crate::sheet::layout::extra::figures::Figure;
use crate::sheet::layout::stroke::Stroke;

/// A ragged border has at least this many curves.
const FEWEST_CURVES: usize = 6;
/// A level or upright line that is longer than this share of the figure is no part of one.
const STRAIGHT: f64 = 0.15;

/// The lines that may be the detail's own: those that are no round border, and then, if it `is_captioned`, those that are no
/// ragged one either. A row of teeth is ragged too, so that comes second.
pub(super) fn without(figure: &Figure, is_captioned: bool, near: f64) -> Vec<Figure> {
    let inner = without_round(figure, near);
    let ragged = is_captioned.then(|| without_ragged(&inner, near)).flatten();
    [inner].into_iter().chain(ragged).collect()
}

/// A figure without the arcs that go round all of it, and on which its lines end.
fn without_round(figure: &Figure, near: f64) -> Figure {
    let ends = || figure.strokes.iter().filter(|stroke| stroke.curve.is_line()).flat_map(|stroke| stroke.curve.ends());
    let is_border = |stroke: &Stroke| {
        let Some((center, radius)) = stroke.curve.circle() else { return false };
        let ring = Ring { bounds: Bounds::around(center, radius), is_round: true };
        let holds = |other: &Stroke| roots::steps(2).all(|t| ring.beyond(&other.curve.at(t)) <= ring.slack(near));
        figure.strokes.iter().all(holds) && ends().filter(|end| ring.beyond(end).abs() <= ring.slack(near)).count() > 1
    };
    Figure { strokes: figure.strokes.iter().filter(|stroke| !is_border(stroke)).cloned().collect(), ..*figure }
}

/// A figure without its longest run of short curves, if that is longer than the figure is wide.
fn without_ragged(figure: &Figure, near: f64) -> Option<Figure> {
    let size = figure.bounds.diagonal();
    let is_straight =
        |stroke: &Stroke| stroke.bounds.extent().min() <= near && stroke.bounds.diagonal() > STRAIGHT * size;
    let runs_on = |a: &Stroke, b: &Stroke| {
        let meets = a.curve.ends().iter().any(|p| b.curve.ends().iter().any(|q| (p - q).norm() <= near));
        meets && !is_straight(a) && !is_straight(b)
    };
    let length = |run: &[Stroke]| run.iter().map(|stroke| stroke.curve.length()).sum::<f64>();
    let mut runs: Vec<_> = figure.strokes.chunk_by(runs_on).collect();
    runs.sort_by(|a, b| length(a).total_cmp(&length(b)));
    let longest = runs.pop()?;
    let is_border = longest.len() >= FEWEST_CURVES && length(longest) > figure.bounds.extent().max();
    (is_border && !runs.is_empty()).then(|| Figure { strokes: runs.concat(), ..*figure })
}
