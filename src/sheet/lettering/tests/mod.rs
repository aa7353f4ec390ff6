//! Small sheets with drawn lettering, and with figures that are none.

mod measure;
mod outlines;
mod strokes;

use nalgebra::Rotation2;

use crate::base::budget::Budget;
use crate::sheet::marks::{Mark, Sheet};

fn read(marks: Vec<Mark>) -> Sheet {
    let mut sheet = Sheet { marks, ..Sheet::default() };
    super::read(&mut sheet, &Budget::default()).unwrap();
    sheet
}

fn words(sheet: &Sheet) -> Vec<&str> {
    sheet.texts.iter().map(|text| text.text.as_str()).collect()
}

/// The marks, turned about the origin.
fn turned(mut marks: Vec<Mark>, degrees: f64) -> Vec<Mark> {
    let turn = Rotation2::new(degrees.to_radians());
    for curve in marks.iter_mut().flat_map(|mark| &mut mark.curves) {
        *curve = curve.mapped(|p| turn * p, |v| turn * v);
    }
    marks
}
