//! Finds the sheet in a screenshot, by the step in tone between it and the program's window.

use super::blobs::{self, Blob};
use super::ink::CELL;
use crate::sheet::pixels::Pixels;

/// Light and shade change the paper's tone by less than this from one cell to the next.
const STEP: u8 = 12;
/// The sheet covers this share of the picture, and fills this share of its own box but for shaded views.
const LEAST_AREA: f64 = 0.4;
const FILLED: f64 = 0.85;

/// Takes away the ink that lies beside the sheet. `paper` is the tone of each cell.
pub(super) fn crop(ink: &mut Pixels, paper: &Pixels) {
    let mut even = Pixels::filled(paper.width, paper.height, 1);
    for y in 1..paper.height {
        let (row, below) = (paper.row(y), paper.row(y - 1));
        for (((is_even, tone), left), below) in even.row_mut(y)[1..].iter_mut().zip(&row[1..]).zip(row).zip(&below[1..])
        {
            *is_even = u8::from(tone.abs_diff(*left).max(tone.abs_diff(*below)) < STEP);
        }
    }
    // The first row and column have nothing to be held against, and must not join what lies along them.
    even.row_mut(0).fill(0);
    (0..paper.height).for_each(|y| even.row_mut(y)[0] = 0);
    let Some(sheet) = blobs::of(&even).into_iter().max_by_key(Blob::area) else { return };
    let (area, bounds) = (sheet.area() as f64, sheet.bounds().grown(1.0));
    if area < (LEAST_AREA * paper.values.len() as f64).max(FILLED * bounds.extent().product()) {
        return;
    }
    let [columns, rows] = [(0, ink.width), (1, ink.height)].map(|(axis, count)| {
        (CELL * bounds.low[axis] as usize).min(count)..(CELL * (bounds.high[axis] as usize + 1)).min(count)
    });
    for y in 0..ink.height {
        let kept = if rows.contains(&y) { columns.clone() } else { 0..0 };
        ink.row_mut(y)[..kept.start].fill(0);
        ink.row_mut(y)[kept.end..].fill(0);
    }
}
