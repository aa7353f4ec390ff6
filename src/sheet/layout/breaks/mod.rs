//! Draws what a sheet leaves out by convention, before its views are found.
//!
//! Takes a sheet, and returns it as it would be with everything drawn:
//!
//! 1. `broken` restores the length of broken views.
//! 2. `halves` mirrors half and quarter views.
//! 3. `rows` and `rings` repeat the holes that a note says are repeated.

mod broken;
mod gaps;
mod halves;
mod lengths;
mod rings;
mod rows;
mod stretch;
mod symmetry;

use std::cell::OnceCell;

use super::extra::Remarks;
use super::find::{Finder, Sorting};
use super::size::{self, Size};
use super::{Measured, ReadOptions};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::Bounds;
use crate::sheet::marks::Sheet;

/// The sheet is measured again after each change, and is changed no more often than this.
const MOST_CHANGES: usize = 24;

/// What was done to a sheet.
#[derive(Default)]
pub(crate) struct Mending {
    /// `None` if it left nothing out.
    pub sheet: Option<Sheet>,
    pub remarks: Remarks,
}

/// A sheet, with what the steps need to know of it. Most sheets need neither its size nor its strokes.
struct Mender<'a> {
    measured: &'a Measured<'a>,
    options: &'a ReadOptions,
    budget: &'a Budget,
    size: OnceCell<Size>,
    sorted: OnceCell<(Finder<'a>, Sorting)>,
}

pub(crate) fn mend(measured: &Measured, options: &ReadOptions, budget: &Budget) -> Result<Mending> {
    let mut mending = Mending::default();
    let mut next = change(measured, options, budget, &mut mending.remarks)?;
    for _ in 1..MOST_CHANGES {
        let Some(sheet) = next.take() else { break };
        next = change(&Measured::of(&sheet), options, budget, &mut mending.remarks)?;
        mending.sheet = Some(sheet);
    }
    mending.sheet = next.or(mending.sheet);
    Ok(mending)
}

/// The sheet with the first thing drawn that it leaves out. What cannot be drawn is a doubt once nothing else can.
fn change(measured: &Measured, options: &ReadOptions, budget: &Budget, remarks: &mut Remarks) -> Result<Option<Sheet>> {
    type Step = fn(&Mender, &mut Remarks) -> Result<Option<Sheet>>;
    const STEPS: [Step; 5] = [
        |mender, remarks| broken::restore(mender, 0, remarks),
        |mender, remarks| broken::restore(mender, 1, remarks),
        halves::complete,
        rows::repeat,
        rings::repeat,
    ];
    let mender = Mender { measured, options, budget, size: OnceCell::new(), sorted: OnceCell::new() };
    let mut failures = Vec::new();
    for step in STEPS {
        let mut own = Remarks::default();
        let Some(sheet) = step(&mender, &mut own)? else {
            failures.append(&mut own.doubts);
            continue;
        };
        remarks.notes.append(&mut own.notes);
        remarks.doubts.append(&mut own.doubts);
        return Ok(Some(sheet));
    }
    remarks.doubts.append(&mut failures);
    Ok(None)
}

impl<'a> Mender<'a> {
    fn size(&self) -> &Size {
        let Measured { sheet, arrows, loose } = self.measured;
        let extent = Bounds::of(arrows.iter().map(|arrow| arrow.tip)).diagonal();
        self.size.get_or_init(|| size::of_loose(sheet, loose, self.options, extent))
    }

    fn sorted(&self) -> Result<&(Finder<'a>, Sorting)> {
        if let Some(sorted) = self.sorted.get() {
            return Ok(sorted);
        }
        let finder = Finder::new(self.measured.sheet, self.options, &self.measured.arrows, self.budget)?;
        let sorting = finder.sorted(true);
        Ok(self.sorted.get_or_init(|| (finder, sorting)))
    }
}

/// Points stay on the grid to which the page is rounded. A dimension then makes the length exact.
fn on_grid(shift: f64, grid: f64) -> f64 {
    if grid > 0.0 { (shift / grid).round() * grid } else { shift }
}
