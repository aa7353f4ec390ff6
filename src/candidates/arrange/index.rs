//! Finds the curves of a view near a place. Level and upright lines are kept apart from the rest, so that a search
//! along a long line does not visit the thousands of lines that merely end on it.

use crate::geom::{Bounds, BoxTree, Curve2, Tolerance};

pub(super) struct Index {
    /// Level lines, upright lines, and everything else.
    trees: [BoxTree<2>; 3],
    near: f64,
}

/// The axis to which a box is thin enough to be parallel, or 2.
fn lie(bounds: &Bounds<2>, near: f64) -> usize {
    let extent = bounds.extent();
    (0..2).find(|&k| extent[1 - k] <= near && extent[k] > near).unwrap_or(2)
}

impl Index {
    pub fn new<'a>(curves: impl Iterator<Item = &'a Curve2>, tolerance: Tolerance) -> Self {
        let boxed = |curve: &Curve2| match (curve, curve.bounds()) {
            (Curve2::Spline(_), bounds) => (2, bounds.grown(tolerance.spline)),
            (_, bounds) => (lie(&bounds, tolerance.point), bounds.grown(tolerance.point)),
        };
        let boxes: Vec<_> = curves.map(boxed).collect();
        let tree = |kind| BoxTree::new(boxes.iter().map(|b| if b.0 == kind { b.1 } else { Bounds::empty() }));
        Self { trees: [0, 1, 2].map(tree), near: tolerance.point }
    }

    /// Visits the curves whose boxes meet `window`.
    pub fn near(&self, window: &Bounds<2>, mut visit: impl FnMut(usize)) {
        self.trees.iter().for_each(|tree| tree.search(|b| b.meets(window), &mut visit));
    }

    /// Visits the curves that could run along a curve with this box.
    pub fn along(&self, window: &Bounds<2>, mut visit: impl FnMut(usize)) {
        let own = lie(window, self.near);
        for kind in (0..3).filter(|&kind| own == 2 || kind != 1 - own) {
            self.trees[kind].search(|b| b.meets(window), &mut visit);
        }
    }
}
