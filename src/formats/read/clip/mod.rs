//! What shows of a mark through clipping paths and viewports. Curves are cut at the boundary, and stay exact.

mod area;
mod overlap;

pub(super) use area::{Area, Patch, Rule};
pub(super) use overlap::loops;

use crate::geom::{Curve2, ROUNDING, roots};
use crate::sheet::marks::Mark;

/// A stretch outside is measured at this many steps.
const SAMPLES: usize = 8;

/// The stretches of a mark that lie in an area, or nowhere farther from it than `reach`.
pub(super) fn clipped(mut mark: Mark, area: &Area, reach: f64) -> Vec<Mark> {
    let mut pieces = Vec::new();
    for curve in std::mem::take(&mut mark.curves) {
        let shows = |[from, to]: [f64; 2]| {
            let mut points = roots::steps(SAMPLES).map(|t| curve.at(from + (to - from) * t));
            area.contains(&curve.at(from.midpoint(to))) || points.all(|p| area.borders(&p, reach))
        };
        pieces.extend(divided(&curve, area.crossings(&curve), shows));
    }
    chains(&mark, &pieces).collect()
}

/// A mark like this one for each run of pieces that show.
pub(super) fn chains(mark: &Mark, pieces: &[(bool, Curve2)]) -> impl Iterator<Item = Mark> {
    let runs = pieces.split(|(shows, _)| !shows).filter(|run| !run.is_empty());
    runs.map(|run| Mark { curves: run.iter().map(|piece| piece.1.clone()).collect(), ..mark.clone() })
}

/// A curve in pieces, each with the verdict on it. It is cut only at those of the `stops` where the verdict changes.
pub(super) fn divided<T: PartialEq>(
    curve: &Curve2,
    mut stops: Vec<f64>,
    verdict: impl Fn([f64; 2]) -> T,
) -> Vec<(T, Curve2)> {
    stops.extend([0.0, 1.0]);
    stops.sort_by(f64::total_cmp);
    // Two borders that coincide are crossed at one place.
    stops.dedup_by(|next, kept| *next - *kept < ROUNDING);
    stops.last_mut().into_iter().for_each(|last| *last = 1.0);
    let mut runs: Vec<_> = stops.windows(2).map(|pair| (verdict([pair[0], pair[1]]), [pair[0], pair[1]])).collect();
    runs.dedup_by(|next, kept| {
        let is_alike = next.0 == kept.0;
        kept.1[1] = if is_alike { next.1[1] } else { kept.1[1] };
        is_alike
    });
    let is_whole = runs.len() == 1;
    let part = |[from, to]: [f64; 2]| if is_whole { curve.clone() } else { curve.part(from, to) };
    runs.into_iter().map(|(verdict, span)| (verdict, part(span))).collect()
}
