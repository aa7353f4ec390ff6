//! Finds rows of glyphs among the marks of a sheet.
//!
//! `blot` joins marks that touch. `finder` lays a `band` along the blots that follow each other in the file, in each
//! likely direction, and keeps the direction that reads best. `hands` then keeps only those rows that cannot
//! be lines of the part.

mod band;
mod blot;
mod cut;
mod finder;
mod hands;
mod loose;
mod paint;
mod piece;
mod reading;
mod slope;
mod turns;

use super::UNREAD;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::sheet::marks::{Mark, Text};

/// Each text in the order of the file, with the marks of the glyphs that were read.
pub(super) fn texts(marks: &[Mark], budget: &Budget) -> Result<Vec<(Text, Vec<usize>)>> {
    let blots = blot::blots(marks, budget)?;
    let mut readings = finder::readings(&blots, budget)?;
    readings.sort_by_key(|reading| reading.band.members[0].0);
    let mut found = Vec::new();
    for reading in readings {
        for phrase in reading.phrases {
            let glyphs = reading.glyphs[phrase.glyphs].iter().zip(&phrase.letters);
            let read = glyphs.filter(|(_, letter)| **letter != UNREAD).flat_map(|(blots, _)| blots);
            let marks: Vec<_> = read.flat_map(|&blot| &blots[blot].pieces).map(|piece| piece.mark).collect();
            found.push((phrase.text, marks));
        }
    }
    Ok(found)
}
