//! Finds how far from its true place a line of the sheet can be. The answer is zero for an exact export.

use std::cell::LazyCell;
use std::f64::consts::TAU;

use super::quantile;
use super::recover::EXACT;
use super::stroke::Stroke;
use crate::geom::{Bounds, BoxTree, Curve2, Point2, ROUNDING, Tolerance, Vector2};
use crate::sheet::marks::Sheet;

/// The resolutions, in dots to the inch, to which programs round a page.
const RESOLUTIONS: [f64; 14] =
    [200., 254., 288., 300., 360., 400., 508., 600., 720., 1016., 1200., 2400., 2540., 7200.];
/// Two roundings of one value to a grid differ by one step. This leaves room for the arithmetic.
pub(super) const GRID_STEPS: f64 = 1.1;
/// A miss by more than this share of the size is taken as meant.
const WIDEST_MISS: f64 = 3e-3;
/// Statistics are taken on about this many lines.
const SAMPLE: usize = 2000;
/// Fewer misses than this say nothing of the rest.
const FEWEST: usize = 6;
/// This many different coordinates on a decimal grid were rounded to it.
const SURE_GRID: usize = 60;
/// The largest miss is about this many times the one that nine in ten stay below.
const TAIL: f64 = 1.5;

/// The step of the grid to which a printed page's points are rounded, or zero.
pub(super) fn grid(sheet: &Sheet) -> f64 {
    if !sheet.on_paper || sheet.traced.is_some() {
        return 0.0;
    }
    // Programs lay out their dashes at a finer step than the rest.
    let continuous = sheet.marks.iter().filter(|mark| mark.dashes.is_empty());
    let ends = continuous.flat_map(|mark| &mark.curves).filter(|curve| curve.is_line()).flat_map(Curve2::ends);
    let axes = [0, 1].map(|axis| {
        let mut values: Vec<_> = ends.clone().take(10 * SAMPLE).map(|p| p[axis]).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        values
    });
    // Points on a grid agree in phase. Random ones cancel, but for about the square root of their number.
    let on_grid = |step: f64| {
        axes.iter().all(|values| {
            let sum: Vector2 = values.iter().map(|x| (TAU * x / step).sin_cos()).map(|(s, c)| Vector2::new(s, c)).sum();
            sum.norm() > (0.6 * values.len() as f64).max(3.0 * (values.len() as f64).sqrt())
        })
    };
    // Round sizes are on every fine grid, and on a coarse one too.
    // A few sizes in hundredths of a millimetre look like a decimal grid.
    let decimal = |step: f64| (1.0 / step - (1.0 / step).round()).abs() < ROUNDING;
    let few = axes.iter().any(|values| values.len() < SURE_GRID);
    let designed = |step: f64| (few && decimal(step)) || [5.0, 10.0, 25.0].iter().any(|times| on_grid(step * times));
    RESOLUTIONS.iter().map(|dots| 25.4 / dots).find(|&step| on_grid(step) && !designed(step)).unwrap_or(0.0)
}

/// For each end of a line or an arc that is near the end of one that it makes a corner with, how near.
fn open_corners(view: &[Stroke], size: f64) -> Vec<f64> {
    /// The sine of the bluntest corner. The ends of dashes in a row are near each other too.
    const CORNER: f64 = 0.2;
    let marks =
        view.chunk_by(|a, b| a.mark == b.mark).map(|mark| [(&mark[0].curve, 0.0), (&mark[mark.len() - 1].curve, 1.0)]);
    let open = marks.filter(|[a, b]| (a.0.at(0.0) - b.0.at(1.0)).norm() > EXACT * size);
    let ends: Vec<_> = open.flatten().take(SAMPLE).map(|(curve, t)| (curve.at(t), curve.tangent(t), curve)).collect();
    let tree = BoxTree::new(ends.iter().map(|end| Bounds::around(end.0, 0.0)));
    // Hatch lines end near each other, but on the outline.
    let lines = LazyCell::new(|| BoxTree::new(view.iter().map(|stroke| stroke.bounds)));
    let is_stopped = |p: &Point2, own: &Curve2| {
        let near = Tolerance::TIGHT * size;
        let mut others = lines.meeting(&Bounds::around(*p, near)).into_iter().map(|k| &view[k].curve);
        others.any(|other| !std::ptr::eq(other, own) && other.distance(p) <= near)
    };
    let miss = |own: usize| {
        let (p, along, _) = ends[own];
        let near = tree.meeting(&Bounds::around(p, WIDEST_MISS * size));
        // Exports leave the ends of splines inexact, whatever the rest is.
        let comparable = near.iter().all(|&k| !matches!(ends[k].2, Curve2::Spline(_)));
        let misses =
            near.into_iter().filter(|&k| comparable && k / 2 != own / 2).map(|k| ((ends[k].0 - p).norm(), ends[k].1));
        let corners = misses.filter(|(miss, other)| *miss <= EXACT * size || other.perp(&along).abs() > CORNER);
        let nearest = corners.map(|corner| corner.0).min_by(f64::total_cmp);
        nearest.filter(|&miss| miss <= EXACT * size || !is_stopped(&p, ends[own].2))
    };
    (0..ends.len()).filter_map(miss).collect()
}

/// How far most lines miss being level or upright, or failing that how far most corners miss closing.
pub(super) fn scatter(views: &[Vec<Stroke>], size: f64) -> f64 {
    /// A line is meant to be level if it rises by less than this over its length.
    const SLOPE: f64 = 0.02;
    let strokes = || views.iter().flatten();
    let extents = strokes().filter(|stroke| stroke.curve.is_line()).map(|stroke| stroke.bounds.extent());
    let rises = extents
        .filter(|extent| extent.min() < (WIDEST_MISS * size).min(SLOPE * extent.max()))
        .map(|extent| extent.min());
    let usual = |misses: Vec<f64>| {
        let common =
            misses.len() >= FEWEST && quantile(misses.iter().copied(), 0.5).is_some_and(|miss| miss > EXACT * size);
        quantile(misses, 0.9).filter(|_| common).map(|miss| TAIL * miss)
    };
    let noise =
        usual(rises.collect()).or_else(|| usual(views.iter().flat_map(|view| open_corners(view, size)).collect()));
    noise.filter(|&noise| noise > Tolerance::TIGHT * size / 2.0).unwrap_or(0.0)
}
