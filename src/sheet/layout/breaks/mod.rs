//! Restores the length that broken views leave out.
//!
//! A break shows as a dimension that says more than its line measures, across a gap in the part's lines. Takes a sheet,
//! and returns it as it would be with no break: the break lines gone, the lines joined, and all beyond moved on.

mod gaps;
mod lengths;

use super::clutter::arrows;
use super::find::Finder;
use super::{ReadOptions, figure, size, spans, text};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Bounds, Curve2, Point2, Vector2};
use crate::sheet::drawing::{Doubt, DoubtKind};
use crate::sheet::marks::{Mark, Sheet};
use gaps::Break;
use lengths::Distance;

/// What was done to a sheet.
#[derive(Default)]
pub(crate) struct Mending {
    pub notes: Vec<String>,
    pub doubts: Vec<Doubt>,
}

pub(crate) fn mend(sheet: &mut Sheet, options: &ReadOptions, budget: &Budget) -> Result<Mending> {
    let mut mending = Mending::default();
    for axis in 0..2 {
        let arrows = arrows::arrows(sheet);
        if arrows.is_empty() {
            break;
        }
        let extent = Bounds::of(arrows.iter().map(|arrow| arrow.tip)).diagonal();
        let size = size::size(sheet, &arrows, options, extent);
        let loose = spans::loose(sheet, &arrows);
        let mut distances = lengths::dimensioned(&loose, &size, axis);
        if !distances.iter().any(Distance::is_shortened) {
            continue;
        }
        let finder = Finder::new(sheet, options, &arrows, budget)?;
        let (strokes, grid) = (finder.sorted(true).strokes, finder.grid);
        let breaks = gaps::find(&strokes, sheet, &distances, axis, finder.tolerance);
        if breaks.is_empty() {
            continue;
        }
        let annotations = text::annotations(&sheet.texts, spans::has_line(&loose));
        distances.extend(lengths::tabled(&annotations, gaps::holes(&strokes, &breaks, &distances, axis), &size, axis));
        let levels: Vec<_> = breaks.iter().map(|gap| gap.level).collect();
        let pieces = lengths::shifts(&levels, &distances);
        // Points stay on the grid to which the page is rounded. The dimension then makes the length exact.
        let on_grid = |shift: f64| if grid > 0.0 { (shift / grid).round() * grid } else { shift };
        let shifts: Vec<_> = pieces.iter().map(|piece| on_grid(piece.shift)).collect();
        let is_guessed = |k: usize| !pieces[k].is_placed && gaps::has_features(&strokes, &breaks[k - 1..=k], axis);
        if (1..breaks.len()).any(is_guessed) {
            let message = "No dimension places the features between two breaks of a view, so their place is a guess.";
            mending.doubts.push(Doubt::new(DoubtKind::Unseen, message));
        }
        let added = figure(shifts[breaks.len()] * size.factor);
        mending.notes.push(format!("The views are broken, and the dimensions gave back {added} mm of their length."));
        stretch(sheet, &breaks, &Stretch { axis, levels, shifts }, &distances);
    }
    Ok(mending)
}

/// How far each stretch of the sheet between the breaks moves.
struct Stretch {
    axis: usize,
    levels: Vec<f64>,
    shifts: Vec<f64>,
}

impl Stretch {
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

fn stretch(sheet: &mut Sheet, breaks: &[Break], stretch: &Stretch, distances: &[Distance]) {
    let bridges: Vec<Mark> = breaks.iter().flat_map(|gap| gap.bridges.iter().cloned()).collect();
    breaks.iter().flat_map(|gap| &gap.marks).for_each(|&mark| sheet.marks[mark].curves.clear());
    sheet.marks.retain(|mark| !mark.curves.is_empty());
    sheet.marks.extend(bridges);
    sheet.marks.iter_mut().flat_map(|mark| &mut mark.curves).for_each(|curve| *curve = stretch.moved(curve));
    sheet.texts.iter_mut().for_each(|text| text.at += stretch.at(&text.at));
    for dimension in &mut sheet.dimensions {
        dimension.at += stretch.at(&dimension.at);
        let across =
            distances.iter().find(|distance| distance.is_shortened() && distance.is_drawn_as(dimension.measured));
        dimension.measured = across.map_or(dimension.measured, |distance| distance.length);
    }
}
