//! Uses the figures of a sheet that are not its whole views: details, and auxiliary and partial views.
//!
//! Takes a sheet and its plain readings. Returns the readings that use those figures, and after them, at a price, the
//! plain ones with their doubts. The steps are:
//!
//! 1. `details` draws each detail into its parent, on the sheet, which is then read again.
//! 2. `partial` takes out the views that a break line cuts short, and the sheet is read again.
//! 3. `auxiliary` adds each figure that is left to the readings, as a view with its own direction and window.

mod auxiliary;
mod caption;
mod details;
pub(super) mod erase;
pub(super) mod figures;
pub(super) mod inked;
mod partial;

use super::{Measured, ReadOptions, Reading, Survey, read_views};
use crate::base::budget::Budget;
use crate::base::cost::Item;
use crate::base::error::{Error, Result};
use crate::geom::Bounds;
use crate::sheet::drawing::{Doubt, View};
use crate::sheet::marks::Sheet;
use figures::Figures;

type Read = (Vec<Reading>, Survey);

/// What was done to a sheet, and what could not be.
#[derive(Default)]
pub(crate) struct Remarks {
    pub notes: Vec<String>,
    pub assumptions: Vec<String>,
    pub doubts: Vec<Doubt>,
}

impl Remarks {
    pub fn add_to(&self, reading: &mut Reading) {
        reading.notes.extend(self.notes.iter().cloned());
        reading.assumptions.extend(self.assumptions.iter().cloned());
        reading.doubts.extend(self.doubts.iter().cloned());
    }
}

pub(super) fn read(measured: &Measured, options: &ReadOptions, budget: &Budget) -> Result<Read> {
    let plain = read_views(measured, options, budget);
    let has_more = |(readings, _): &Read| readings.first().is_some_and(has_more_figures);
    let is_worth_a_look = match &plain {
        Ok(read) => has_more(read) || caption::any(measured.sheet),
        Err(Error::Input { .. }) => caption::any(measured.sheet),
        Err(_) => false,
    };
    if !is_worth_a_look {
        return plain;
    }
    let figures = Figures::of(measured, options, budget)?;
    let drawn_in = details::draw_in(measured, &figures, options, budget)?;
    let mut plain = plain;
    for reading in plain.iter_mut().flat_map(|read| &mut read.0) {
        drawn_in.doubt_unused(reading);
    }
    let Some(sheet) = &drawn_in.sheet else { return with_further_views(plain?, measured, &figures, options, budget) };
    let measured = Measured::of(sheet);
    let Some(mut read) = unless_refused(read_views(&measured, options, budget))? else { return plain };
    read.0.iter_mut().for_each(|reading| drawn_in.add_to(reading));
    let read = with_further_views(read, &measured, &Figures::of(&measured, options, budget)?, options, budget)?;
    Ok(with_fallback(read, plain.map(|read| read.0).unwrap_or_default()))
}

fn has_more_figures(reading: &Reading) -> bool {
    reading.pictures.iter().any(|picture| picture.unused.is_some()) || partial::views_disagree(reading)
}

fn unless_refused(read: Result<Read>) -> Result<Option<Read>> {
    match read {
        Err(Error::Input { .. }) => Ok(None),
        read => read.map(Some),
    }
}

/// The readings with the auxiliary and partial views, and then those without.
fn with_further_views(
    plain: Read,
    measured: &Measured,
    figures: &Figures,
    options: &ReadOptions,
    budget: &Budget,
) -> Result<Read> {
    // The windows that the user gives are all the views.
    if !options.windows.is_empty() {
        return Ok(plain);
    }
    let cut_short = plain.0.first().map(|first| partial::cut_short(first, figures)).unwrap_or_default();
    let whole = match &cut_short[..] {
        [] => None,
        places => {
            let sheet = without(measured.sheet, places);
            unless_refused(read_views(&Measured::of(&sheet), options, budget))?
        }
    };
    let (readings, survey) = whole.as_ref().unwrap_or(&plain);
    let mut survey = survey.clone();
    let added = auxiliary::add(readings, &mut survey, &cut_short, measured, figures, budget)?;
    Ok(if added.is_empty() { plain } else { with_fallback((added, survey), plain.0) })
}

fn without(sheet: &Sheet, places: &[Bounds<2>]) -> Sheet {
    let mut sheet = sheet.clone();
    erase::curves(&mut sheet, |_, curve| places.iter().any(|place| place.contains(&curve.at(0.5))));
    sheet
}

/// Appends the readings that leave a figure unused, but for those that have the same lines as one that uses it.
fn with_fallback((mut readings, survey): Read, mut unused: Vec<Reading>) -> Read {
    fn has_same_lines(a: &View, b: &View) -> bool {
        a.name == b.name && a.lines == b.lines
    }
    let is_same = |a: &Reading, b: &Reading| {
        let (ours, theirs) = (&a.drawing.views, &b.drawing.views);
        ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| has_same_lines(a, b))
    };
    unused.retain(|reading| !readings.iter().any(|other| is_same(reading, other)));
    let dearer = |reading: Reading| Reading { tied: false, ..reading.paying(Item::FigureUnused, 1) };
    readings.extend(unused.into_iter().map(dearer));
    (readings, survey)
}
