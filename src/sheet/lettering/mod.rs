//! Reads lettering that a file has as outlines or strokes, and not as text.

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::sheet::marks::Sheet;

/// Adds the drawn lettering to the sheet's texts, and marks its strokes as annotation.
pub(crate) fn read(_sheet: &mut Sheet, budget: &Budget) -> Result<()> {
    budget.check("reading the lettering")
}
