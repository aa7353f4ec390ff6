//! What shows of a mark through clipping paths and viewports. Curves are cut at the boundary, and stay exact.

mod area;
mod overlap;

pub(super) use area::{Area, Rule};
pub(super) use overlap::loops;

use crate::geom::{Curve2, roots};
use crate::sheet::marks::Mark;

/// Clipping paths are rounded more coarsely than lines. A line that is this many millimetres outside one may be meant
/// to show.
const ROUNDED_BY: f64 = 0.1;
/// A stretch outside is measured at this many steps.
const SAMPLES: usize = 8;

/// The stretches of a printed mark that show through all the areas. One that runs along a border shows by its width.
pub(super) fn printed(mark: Mark, areas: &[Area]) -> Vec<Mark> {
    let reach = mark.width.unwrap_or(0.0) / 2.0 + ROUNDED_BY;
    areas.iter().fold(vec![mark], |marks, area| marks.into_iter().flat_map(|mark| clipped(mark, area, reach)).collect())
}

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
    let chains = pieces.split(|(shows, _)| !shows).filter(|chain| !chain.is_empty());
    chains.map(|chain| Mark { curves: chain.iter().map(|piece| piece.1.clone()).collect(), ..mark.clone() }).collect()
}

/// A curve in pieces, each with the verdict on it. It is cut only at those of the `stops` where the verdict changes.
fn divided<T: PartialEq>(curve: &Curve2, mut stops: Vec<f64>, verdict: impl Fn([f64; 2]) -> T) -> Vec<(T, Curve2)> {
    stops.extend([0.0, 1.0]);
    stops.sort_by(f64::total_cmp);
    stops.dedup();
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
