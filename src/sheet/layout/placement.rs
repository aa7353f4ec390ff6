//! Where a view of a drawing lies on its sheet, so that an annotation can be tied to the lines that it points at.

use super::angle::Naming;
use crate::geom::{Bounds, Point2, Vector2, left_of};
use crate::sheet::drawing::View;

#[derive(Clone, Debug)]
pub(crate) struct Placement {
    /// That of its view.
    pub name: String,
    /// The view's box on the sheet.
    pub window: Bounds<2>,
    /// Millimetres of the part to a unit of the sheet.
    pub factor: f64,
    /// The direction on the sheet that is "right" in the view.
    right: Vector2,
}

impl Placement {
    pub(super) fn new(name: String, naming: &Naming, window: Bounds<2>, factor: f64) -> Self {
        Self { name, window, factor, right: naming.right }
    }

    /// A step on the sheet, in the view's directions and the part's millimetres.
    pub fn step(&self, step: &Vector2) -> Vector2 {
        Vector2::new(step.dot(&self.right), step.dot(&left_of(self.right))) * self.factor
    }

    /// A point of the sheet, in the coordinates of the view that was read from this place.
    pub fn point(&self, view: &View, p: &Point2) -> Point2 {
        view.bounds().center() + self.step(&(p - self.window.center()))
    }

    /// The reverse of `point`.
    pub fn on_sheet(&self, view: &View, p: &Point2) -> Point2 {
        let step = (p - view.bounds().center()) / self.factor;
        self.window.center() + self.right * step.x + left_of(self.right) * step.y
    }
}
