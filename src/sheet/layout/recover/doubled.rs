//! Drops the second copy of a loose line, so that each joint of a chain of chords has one way on.

use crate::geom::{Bounds, BoxTree, Curve2};
use crate::sheet::layout::stroke::Stroke;

/// Lines of one ink are copies if their ends are within `tolerance`, in either order. A polyline stays whole.
pub(super) fn remove(view: &mut Vec<Stroke>, tolerance: f64) {
    let marks = view.chunk_by(|a, b| a.mark == b.mark);
    let is_loose: Vec<_> = marks.flat_map(|mark| mark.iter().map(|s| mark.len() == 1 && s.curve.is_line())).collect();
    let middle = |k: usize| if is_loose[k] { Bounds::around(view[k].bounds.center(), 0.0) } else { Bounds::empty() };
    let tree = BoxTree::new((0..view.len()).map(middle));
    let mut is_copy = vec![false; view.len()];
    for own in (0..view.len()).filter(|&k| is_loose[k]) {
        if is_copy[own] {
            continue;
        }
        for other in tree.meeting(&middle(own).grown(tolerance)).into_iter().filter(|&other| other > own) {
            is_copy[other] |=
                view[own].ink == view[other].ink && coincide(&view[own].curve, &view[other].curve, tolerance);
        }
    }
    let mut is_copy = is_copy.into_iter();
    view.retain(|_| is_copy.next() == Some(false));
}

fn coincide(ours: &Curve2, theirs: &Curve2, tolerance: f64) -> bool {
    let ([a, b], [c, d]) = (ours.ends(), theirs.ends());
    [[c, d], [d, c]].iter().any(|[c, d]| (a - c).norm().max((b - d).norm()) <= tolerance)
}
