//! Reads lettering that a file has as outlines or strokes, and not as text.
//!
//! Takes a sheet, and returns it with a text for each row of glyphs and without the marks that were read. A glyph that
//! is in doubt becomes U+FFFD and keeps its marks.
//!
//! 1. `drawn` finds the glyphs among the marks, and the rows in which they stand.
//! 2. `glyph` says which characters a bitmap may show.
//! 3. `row` chooses among those by place and context, and makes words.
//!
//! Only the first step knows of marks. For a picture, `scanned` takes its place.

mod drawn;
mod glyph;
mod row;
pub(crate) mod scanned;
#[cfg(test)]
mod tests;

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::sheet::marks::Sheet;

const STAGE: &str = "reading the lettering";
/// Stands for a glyph that could not be read.
const UNREAD: char = char::REPLACEMENT_CHARACTER;

/// Turns the drawn lettering of a sheet into texts.
pub(crate) fn read(sheet: &mut Sheet, budget: &Budget) -> Result<()> {
    budget.check(STAGE)?;
    let mut is_read = vec![false; sheet.marks.len()];
    for (text, marks) in drawn::texts(&sheet.marks, budget)? {
        sheet.texts.push(text);
        for mark in marks {
            is_read[mark] = true;
        }
    }
    let mut is_read = is_read.into_iter();
    sheet.marks.retain(|_| is_read.next() == Some(false));
    Ok(())
}
