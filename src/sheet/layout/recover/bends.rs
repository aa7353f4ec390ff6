//! Fits curves to the points of dashes that were cut from chords.
//!
//! Chords stray from their curve in proportion to its size. A long straight stretch has no such error, so it is taken
//! out first, and a small fillet at its end is fitted as closely as its own size allows.

use super::chords::Chain;
use super::fit;
use crate::geom::{Bounds, Curve2, Point2};

/// Chords stray from their curve by up to this share of its extent.
const SAG: f64 = 0.002;
/// A straight stretch that is longer than this share of the whole run is no chord of a curve.
const STRAIGHT: f64 = 0.2;
/// It has the ends of two dashes at least.
const FEWEST: usize = 4;

pub(super) fn curves(points: &[Point2], tolerance: f64) -> Vec<Curve2> {
    let whole = bent(points, tolerance);
    if whole.len() < 2 {
        return whole;
    }
    let least = STRAIGHT * Bounds::of(points.iter().copied()).diagonal();
    let (mut found, mut done, mut start) = (Vec::new(), 0, 0);
    while start + FEWEST <= points.len() {
        let fits = |end: &usize| fit::line(&points[start..=*end], tolerance).is_some();
        let end = (start + 1..points.len()).take_while(fits).last().unwrap_or(start + 1);
        if end + 1 - start < FEWEST || (points[end] - points[start]).norm() < least {
            start += 1;
            continue;
        }
        found.extend(bent(&points[done..=start], tolerance));
        found.push(Curve2::Line(points[start], points[end]));
        (done, start) = (end, end);
    }
    found.extend(bent(&points[done..], tolerance));
    found
}

fn bent(points: &[Point2], tolerance: f64) -> Vec<Curve2> {
    let sag = SAG * Bounds::of(points.iter().copied()).diagonal();
    Chain { points, tolerance: tolerance + sag, dashed: true, circles: &[] }.curves()
}
