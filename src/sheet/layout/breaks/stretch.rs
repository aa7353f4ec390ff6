//! Pulls a sheet apart at some levels.

use crate::geom::{Curve2, Point2, Vector2};
use crate::sheet::marks::Sheet;

/// How far each stretch of the sheet between the levels moves.
pub(super) struct Stretch {
    pub axis: usize,
    /// Ascending.
    pub levels: Vec<f64>,
    /// One more than there are levels.
    pub shifts: Vec<f64>,
}

impl Stretch {
    pub fn apply(&self, sheet: &mut Sheet) {
        sheet.marks.iter_mut().flat_map(|mark| &mut mark.curves).for_each(|curve| *curve = self.moved(curve));
        sheet.texts.iter_mut().for_each(|text| text.at += self.at(&text.at));
        sheet.dimensions.iter_mut().for_each(|dimension| dimension.at += self.at(&dimension.at));
    }

    fn at(&self, p: &Point2) -> Vector2 {
        Vector2::ith(self.axis, self.shifts[self.levels.partition_point(|&level| level < p[self.axis])])
    }

    fn moved(&self, curve: &Curve2) -> Curve2 {
        match *curve {
            Curve2::Line(a, b) => Curve2::Line(a + self.at(&a), b + self.at(&b)),
            _ => curve.shifted(self.at(&curve.at(0.5))),
        }
    }
}
