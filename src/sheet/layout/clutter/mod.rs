//! Tells the part from the rest by shape, where the file does not say: frames, title blocks, dimensions drawn as
//! loose lines, construction lines and hatching. Each function only changes the ink of strokes.

pub(super) mod arrows;
pub(super) mod balloons;
pub(super) mod construction;
pub(super) mod frame;
pub(super) mod marks;
pub(super) mod radial;
pub(super) mod section;

use super::stroke::Stroke;
use crate::geom::{Bounds, BoxTree, Point2};

/// The strokes that may be lines of the part, indexed by place.
struct Contacts<'a> {
    strokes: &'a [Stroke],
    tree: BoxTree<2>,
    tolerance: f64,
}

impl<'a> Contacts<'a> {
    fn of(strokes: &'a [Stroke], tolerance: f64) -> Self {
        let tree =
            BoxTree::new(strokes.iter().map(|stroke| if stroke.is_part() { stroke.bounds } else { Bounds::empty() }));
        Self { strokes, tree, tolerance }
    }

    /// The strokes that pass within `reach` of a point.
    fn near(&self, p: Point2, reach: f64) -> impl Iterator<Item = usize> {
        self.tree
            .meeting(&Bounds::around(p, reach))
            .into_iter()
            .filter(move |&k| self.strokes[k].curve.distance(&p) <= reach)
    }

    /// Whether an end of a stroke meets no other stroke.
    fn is_alone(&self, stroke: usize, end: Point2) -> bool {
        self.near(end, self.tolerance).all(|k| k == stroke)
    }

    /// Whether an end of a stroke meets no other stroke, but for those that are `gone`.
    fn is_free(&self, stroke: usize, end: Point2, gone: &[bool]) -> bool {
        self.near(end, self.tolerance).all(|k| k == stroke || gone[k])
    }
}

/// The axis along which a stroke runs, if it is a level or an upright line.
fn direction(stroke: &Stroke, tolerance: f64) -> Option<usize> {
    let extent = stroke.bounds.extent();
    (stroke.curve.is_line() && extent.min() <= tolerance && extent.max() > tolerance).then(|| extent.imax())
}
