//! What shows of a mark through a rectangular window.

use crate::geom::{Bounds, Curve2, Vector2};
use crate::sheet::marks::Mark;

/// The stretches of the mark that lie inside the window.
pub(super) fn clipped(mut mark: Mark, window: &Bounds<2>) -> Vec<Mark> {
    let pieces: Vec<_> = mark.curves.drain(..).flat_map(|curve| cut(curve, window)).collect();
    let inside = pieces.split(|piece| !window.contains(&piece.at(0.5))).filter(|chain| !chain.is_empty());
    inside.map(|chain| Mark { curves: chain.to_vec(), ..mark.clone() }).collect()
}

/// The curve in pieces that are each wholly inside the window or wholly outside.
fn cut(curve: Curve2, window: &Bounds<2>) -> Vec<Curve2> {
    let bounds = curve.bounds();
    if !window.meets(&bounds) || (window.contains(&bounds.low) && window.contains(&bounds.high)) {
        return vec![curve];
    }
    let sides = (0..2).flat_map(|axis| [window.low[axis], window.high[axis]].map(|level| (axis, level)));
    let mut stops: Vec<_> = sides.flat_map(|(axis, level)| curve.crossings(&Vector2::ith(axis, 1.0), level)).collect();
    stops.extend([0.0, 1.0]);
    stops.sort_by(f64::total_cmp);
    stops.dedup();
    stops.windows(2).map(|pair| curve.part(pair[0], pair[1])).collect()
}
