//! A line of symmetry on a sheet.

use crate::geom::{Curve2, Point2, Vector2};

#[derive(Clone, Copy, Debug)]
pub(super) struct Mirror {
    pub through: Point2,
    /// Of length one.
    pub normal: Vector2,
}

impl Mirror {
    /// How far a point is from the line, on the side of the normal.
    pub fn height(&self, p: &Point2) -> f64 {
        (p - self.through).dot(&self.normal)
    }

    /// The least and the greatest height of a curve.
    pub fn heights(&self, curve: &Curve2) -> (f64, f64) {
        let ((low, high), level) = (curve.range(&self.normal), self.through.coords.dot(&self.normal));
        (low - level, high - level)
    }

    pub fn foot(&self, p: &Point2) -> Point2 {
        p - self.normal * self.height(p)
    }

    pub fn point(&self, p: &Point2) -> Point2 {
        p - self.normal * 2.0 * self.height(p)
    }

    /// It runs the other way, so that an arc still runs counter-clockwise.
    pub fn curve(&self, curve: &Curve2) -> Curve2 {
        curve.mapped(|p| self.point(p), |v| v - self.normal * 2.0 * v.dot(&self.normal)).reversed()
    }
}
