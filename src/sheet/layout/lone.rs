//! Finds the one view of a plate or a turned part.

use super::clutter::{construction, section};
use super::find::{Finder, Finding, Sorting};
use super::views::NOTABLE;
use crate::base::error::{Error, Result};
use crate::geom::Bounds;

pub(super) enum Found {
    Views(Vec<Finding>),
    Plate(Sorting, Bounds<2>),
}

impl Finder<'_> {
    /// Views that line up count for more than a thickness, unless they are small beside a figure that stands alone.
    pub fn plate_or_views(&self) -> Result<Found> {
        let lone = self.largest_figure()?;
        match (self.findings(), lone) {
            (Ok(findings), Some((sorting, face))) if !findings.iter().any(|found| is_of_the_part(found, &face)) => {
                Ok(Found::Plate(sorting, face))
            }
            (Err(Error::Input { .. }), Some((sorting, face))) => Ok(Found::Plate(sorting, face)),
            (findings, _) => findings.map(Found::Views),
        }
    }

    /// The largest figure in the widest pen that draws a notable one.
    pub fn largest_figure(&self) -> Result<Option<(Sorting, Bounds<2>)>> {
        let mut sorting = self.unframed(self.sorted(true))?;
        let Some(whole) = face(&sorting) else { return Ok(None) };
        let in_pen = |pen: f64| {
            let thick = self.without_thinner(&sorting, pen);
            face(&thick).filter(|face| face.diagonal() >= NOTABLE * whole.diagonal()).map(|face| (pen, face))
        };
        if let Some((pen, face)) = self.wider_pens(&sorting).into_iter().find_map(in_pen) {
            self.sort_thin(&mut sorting, pen, &[face]);
        }
        // No edge of a plate ends in the void.
        let count = construction::set_aside_whiskers(&mut sorting.strokes, self.tolerance);
        sorting.note(count, "Lines that stick out of the view, set aside as construction lines");
        Ok(face(&sorting).map(|face| (sorting, face)))
    }
}

/// The largest figure, or the next if that is a pictorial view and the next is notable.
fn face(sorting: &Sorting) -> Option<Bounds<2>> {
    let figures = sorting.figures(&sorting.groups());
    let largest = *figures.first()?;
    let mut notable = figures.into_iter().filter(|figure| figure.diagonal() >= NOTABLE * largest.diagonal());
    let is_apart = |figure: &Bounds<2>| *figure == largest || !figure.meets(&largest);
    Some(notable.find(|figure| is_apart(figure) && !section::is_pictorial(&sorting.strokes, figure)).unwrap_or(largest))
}

/// Whether views that line up may be the part's, and not small figures or the holes of `face`.
fn is_of_the_part(finding: &Finding, face: &Bounds<2>) -> bool {
    let is_notable = |view: &Bounds<2>| view.diagonal() >= NOTABLE * face.diagonal();
    finding.plan.boxes().any(|view| is_notable(&view)) && finding.plan.boxes().any(|view| !view.meets(face))
}
