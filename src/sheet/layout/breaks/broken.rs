//! Restores the length that broken views leave out.
//!
//! A break shows as a dimension that says more than its line measures, across a gap in the part's lines. The break
//! lines go, the lines are joined, and all beyond is moved on.

use super::gaps::{self, Break};
use super::lengths::{self, Distance};
use super::stretch::Stretch;
use super::{Mender, Remarks};
use crate::base::error::Result;
use crate::sheet::drawing::{Doubt, DoubtKind};
use crate::sheet::layout::{figure, spans, text};
use crate::sheet::marks::{Mark, Sheet};

/// The sheet without its breaks across one axis, if it has any.
pub(super) fn restore(mender: &Mender, axis: usize, remarks: &mut Remarks) -> Result<Option<Sheet>> {
    let (sheet, loose) = (mender.measured.sheet, &mender.measured.loose);
    if mender.measured.arrows.is_empty() {
        return Ok(None);
    }
    let size = mender.size();
    let mut distances = lengths::dimensioned(loose, size, axis);
    if !distances.iter().any(Distance::is_shortened) {
        return Ok(None);
    }
    let (finder, sorting) = mender.sorted()?;
    let (strokes, grid) = (&sorting.strokes, finder.grid);
    let breaks = gaps::find(strokes, sheet, &distances, axis, finder.tolerance);
    if breaks.is_empty() {
        return Ok(None);
    }
    let annotations = text::annotations(&sheet.texts, spans::has_line(loose));
    distances.extend(lengths::tabled(&annotations, gaps::holes(strokes, &breaks, &distances, axis), size, axis));
    let levels: Vec<_> = breaks.iter().map(|gap| gap.level).collect();
    let pieces = lengths::shifts(&levels, &distances);
    let shifts: Vec<_> = pieces.iter().map(|piece| super::on_grid(piece.shift, grid)).collect();
    let is_guessed = |k: usize| !pieces[k].is_placed && gaps::has_features(strokes, &breaks[k - 1..=k], axis);
    if (1..breaks.len()).any(is_guessed) {
        let message = "No dimension places the features between two breaks of a view, so their place is a guess.";
        remarks.doubts.push(Doubt::new(DoubtKind::Unseen, message));
    }
    let added = figure(shifts[breaks.len()] * size.factor);
    remarks.notes.push(format!("The views are broken, and the dimensions gave back {added} mm of their length."));
    Ok(Some(joined(sheet.clone(), &breaks, &Stretch { axis, levels, shifts }, &distances)))
}

fn joined(mut sheet: Sheet, breaks: &[Break], stretch: &Stretch, distances: &[Distance]) -> Sheet {
    let bridges: Vec<Mark> = breaks.iter().flat_map(|gap| gap.bridges.iter().cloned()).collect();
    breaks.iter().flat_map(|gap| &gap.marks).for_each(|&mark| sheet.marks[mark].curves.clear());
    sheet.marks.retain(|mark| !mark.curves.is_empty());
    sheet.marks.extend(bridges);
    stretch.apply(&mut sheet);
    for dimension in &mut sheet.dimensions {
        let across =
            distances.iter().find(|distance| distance.is_shortened() && distance.is_drawn_as(dimension.measured));
        dimension.measured = across.map_or(dimension.measured, |distance| distance.length);
    }
    sheet
}
