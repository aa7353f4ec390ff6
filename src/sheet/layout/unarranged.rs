//! What can be shown of a sheet on which no views were found.

use super::find::Finder;
use super::views::NOTABLE;
use super::{Measured, ReadOptions, Survey};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::Bounds;

/// The sheet's lines as far as they can be told apart without views, and the figures that may be views.
pub(crate) fn unarranged(
    measured: &Measured,
    options: &ReadOptions,
    budget: &Budget,
) -> Result<(Survey, Vec<Bounds<2>>)> {
    let finder = Finder::new(measured.sheet, options, &measured.arrows, budget)?;
    let sorting = finder.unframed(finder.sorted(true))?;
    let mut figures = sorting.figures(&sorting.groups());
    let least = NOTABLE * figures.first().map_or(0.0, Bounds::diagonal);
    figures.retain(|figure| figure.diagonal() >= least);
    let lines = sorting.strokes.into_iter().map(|stroke| (stroke.curve, stroke.ink.style())).collect();
    Ok((Survey { lines, ..Survey::of_sheet(measured.sheet) }, figures))
}
