//! From a sheet to the few drawings that it could mean.
//!
//! Takes the marks of a file, and returns readings, most plausible first. Exact lines pass through unchanged but for
//! their place and unit. Every guess is in a note. The steps are:
//!
//! 0. `breaks`, which is run before the rest, draws what broken and half views and notes leave out.
//! 1. `pen` and `clutter` tell the part's lines from the rest, and `find` and `place` find the views among them.
//! 2. `noise` measures how exact the lines are, `recover` restores their curves, and `size` finds the true size.
//! 3. `angle` names the views, `thread` takes out thread symbols, and `tidy` makes a noisy drawing exact.
//! 4. `text` reads the annotations. If there is only one view, `plate` or `turned` makes a second of them.
//! 5. `sections` says where each section is cut, and where the cut is in the material.
//! 6. `tie` holds the annotations against the lines, and draws the depths that only a callout gives.
//! 7. `extra` uses details, and auxiliary and partial views, for which it may take those steps again.

mod angle;
mod arranged;
mod axes;
mod bare;
pub(crate) mod breaks;
mod clutter;
mod drawn;
mod extra;
mod find;
mod group;
mod lone;
mod mirror;
mod noise;
mod options;
mod pen;
mod place;
mod placement;
pub(crate) mod plate;
mod reconcile;
mod recover;
mod resize;
mod sections;
mod size;
mod spans;
mod stroke;
#[cfg(test)]
mod tests;
mod text;
mod thread;
mod tidy;
mod tie;
mod traced;
mod turned;
mod unarranged;
mod unfixed;
mod views;

pub(crate) use extra::Remarks;
pub use options::{ReadOptions, Scale, Units, ViewWindow};
pub(crate) use placement::Placement;
pub(crate) use reconcile::{Liberty, reconcile};
pub(crate) use size::SCALE_NOTE;
pub(crate) use text::{Mass, Material, SymbolFont, stated_size};
pub(crate) use traced::stretch;
pub(crate) use unarranged::unarranged;

use crate::base::budget::Budget;
use crate::base::cost::{Bill, Item};
use crate::base::error::{Error, Result};
use crate::geom::{Bounds, Curve2, Point2};
use crate::sheet::drawing::{Angle, Doubt, DoubtKind, Drawing, Style};
use crate::sheet::marks::{Backdrop, Sheet, Text};
use drawn::{Drawn, complete, read_drawn};
use find::Finder;
use tie::{Evidence, Notes};

const STAGE: &str = "finding the views";

/// One way to read a sheet.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    pub drawing: Drawing,
    /// `None` if the file names its views.
    pub angle: Option<Angle>,
    /// Whether nothing on the sheet prefers this reading to the one before it, so that the solids of both count.
    pub tied: bool,
    /// What was guessed or set aside (views, units, scale, threads), as sentences.
    pub notes: Vec<String>,
    /// The conventions that it applies where the sheet is silent, as sentences.
    pub assumptions: Vec<String>,
    pub doubts: Vec<Doubt>,
    /// How many dimensions agree with their lines at this scale, and how many do not.
    pub dimensions: [usize; 2],
    pub evidence: Evidence,
    /// If the sheet has one view: the thickness for which a second view stands.
    pub thickness: Option<f64>,
    /// Where each drawn view lies on the sheet.
    pub placements: Vec<Placement>,
    /// The sections that are not cut yet. A finished reading has none.
    pub sections: Vec<sections::Section>,
    /// The other figures on the sheet that are large enough to be pictures of the part.
    pub pictures: Vec<Picture>,
    /// What it pays for departing from the plainest reading.
    pub bill: Bill,
}

/// A figure that is not one of the views.
#[derive(Clone, Debug)]
pub(crate) struct Picture {
    /// On the sheet.
    pub bounds: Bounds<2>,
    /// Its visible lines, in the sheet's coordinates times the views' scale.
    pub lines: Vec<Curve2>,
    /// The doubt that it causes for as long as nothing has used it. `None` if it is plainly a pictorial view.
    pub unused: Option<Doubt>,
    /// Whether it is the blank of a bent sheet.
    pub is_flat_pattern: bool,
    /// Whether it is captioned as a detail.
    pub is_detail: bool,
}

impl Survey {
    fn of_sheet(sheet: &Sheet) -> Self {
        let backdrop = sheet.traced.as_ref().map(|traced| traced.backdrop.clone());
        Self { texts: sheet.texts.clone(), backdrop, ..Self::default() }
    }
}

impl Reading {
    /// What all the readings of a sheet share.
    fn of_sheet(_: &Sheet, size: &size::Size) -> Self {
        let unit = if size.inches { Units::In.millimetres() } else { 1.0 };
        let evidence = Evidence { enlargement: size.enlargement, unit, ..Evidence::default() };
        Self { dimensions: size.dimensions, evidence, ..Self::default() }
    }

    fn paying(mut self, item: Item, count: usize) -> Self {
        self.bill.add(item, count);
        self
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.doubts.iter().map(|doubt| doubt.message.clone())
    }
}

/// What the first reading takes each line of the sheet for, in the sheet's coordinates.
#[derive(Clone, Debug, Default)]
pub(crate) struct Survey {
    /// A line without a style is ignored.
    pub lines: Vec<(Curve2, Option<Style>)>,
    /// The name and the box of each view, and of each section that was set aside.
    pub views: Vec<(String, Bounds<2>)>,
    pub texts: Vec<Text>,
    /// What each annotation was understood to say, under its text.
    pub meanings: Vec<Text>,
    /// The picture from which the lines were traced.
    pub backdrop: Option<std::sync::Arc<Backdrop>>,
}

/// A sheet with its arrowheads, and with what its numbers may measure.
pub(crate) struct Measured<'a> {
    pub sheet: &'a Sheet,
    arrows: Vec<clutter::arrows::Arrow>,
    loose: Vec<spans::Loose<'a>>,
}

impl<'a> Measured<'a> {
    pub fn of(sheet: &'a Sheet) -> Self {
        let arrows = clutter::arrows::arrows(sheet);
        Self { sheet, loose: spans::loose(sheet, &arrows), arrows }
    }
}

/// The readings of a sheet, of which there is at least one.
pub(crate) fn read(measured: &Measured, options: &ReadOptions, budget: &Budget) -> Result<(Vec<Reading>, Survey)> {
    budget.begin(STAGE)?;
    pen::check_layers(measured.sheet, options)?;
    extra::read(measured, options, budget)
}

/// The readings that leave details, and auxiliary and partial views, unused.
fn read_views(measured: &Measured, options: &ReadOptions, budget: &Budget) -> Result<(Vec<Reading>, Survey)> {
    let Measured { sheet, arrows, loose } = measured;
    let annotations = text::annotations(&sheet.texts, spans::has_line(loose));
    let read_with = |options: &ReadOptions| read_drawn(&Finder::new(sheet, options, arrows, budget)?, &annotations);
    let mut drawn = read_with(options)?;
    if let (Some(size), Some(first)) = (options.size, drawn.readings.first()) {
        // What is round and what is noise depend on the true size, so the sheet is read again at that.
        let enlargement = first.evidence.enlargement * size / resize::longest_side(&first.drawing);
        drawn = read_with(&ReadOptions { scale: Some(Scale { enlargement }), ..options.clone() })?;
        drawn.readings.iter_mut().for_each(|reading| resize::resize(reading, size));
    }
    let Drawn { readings, mut survey, part } = drawn;
    // A dimension entity has a doubt of its own, and its picture is not held against it again.
    let loose = if sheet.dimensions.is_empty() { &loose[..] } else { &[] };
    let notes = Notes { annotations: &annotations, loose, arrows };
    let (has_threads, mut tied) = (!text::thread_diameters(&sheet.texts).is_empty(), Vec::new());
    for reading in complete(readings, part, sheet, &annotations)? {
        for cut in sections::resolve(reading, has_threads, budget)? {
            tied.extend(tie::tie(cut, &notes, budget)?);
        }
    }
    if tied.is_empty() {
        return Err(Error::input("a section has no cutting line, and no other view suggests where it is cut"));
    }
    survey.meanings = tied.first().map(|first| tie::meanings(&notes, sheet, first)).unwrap_or_default();
    Ok((tied, survey))
}

/// The reading of a file that names its views: as it is, but for its unit and splines that are simpler curves.
pub(crate) fn read_named(mut drawing: Drawing, options: &ReadOptions) -> Reading {
    let (factor, mut tally) = (options.factor(), recover::Tally::default());
    let exact = recover::EXACT * drawing.size();
    for view in &mut drawing.views {
        view.lines.iter_mut().for_each(|line| tally.simplify(&mut line.curve, exact));
        view.scale(factor);
    }
    let ReadOptions { layers, ignored_layers, hidden_layers, windows, thickness, .. } = options;
    let unused = layers.len() + ignored_layers.len() + hidden_layers.len() + windows.len() > 0 || thickness.is_some();
    let remark =
        "The file names its views and has no layers: the flags for views, layers and a thickness were not used.";
    let doubts = unused.then(|| Doubt::new(DoubtKind::Reading, remark)).into_iter().collect();
    let mut reading = Reading { drawing, notes: tally.notes().collect(), doubts, ..Reading::default() };
    options.size.into_iter().for_each(|size| resize::resize(&mut reading, size));
    reading
}

/// A number as a draughtsman writes it: no more than three decimals, and no trailing zeros.
fn figure(value: f64) -> String {
    format!("{}", (value * 1e3).round() / 1e3 + 0.0)
}

fn window(bounds: &Bounds<2>) -> String {
    let point = |p: &Point2| format!("({}, {})", figure(p.x), figure(p.y));
    format!("from {} to {}", point(&bounds.low), point(&bounds.high))
}

/// The fewest intervals, ascending, that cover the given ones and the gaps of up to `slack` between them.
fn united(mut intervals: Vec<(f64, f64)>, slack: f64) -> Vec<(f64, f64)> {
    intervals.sort_by(|a, b| a.0.total_cmp(&b.0));
    intervals.dedup_by(|next, kept| {
        let joins = next.0 <= kept.1 + slack;
        kept.1 = if joins { kept.1.max(next.1) } else { kept.1 };
        joins
    });
    intervals
}

/// The value that a share of the values do not exceed.
fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values: Vec<_> = values.into_iter().collect();
    let rank = ((share * values.len() as f64) as usize).min(values.len().checked_sub(1)?);
    Some(*values.select_nth_unstable_by(rank, f64::total_cmp).1)
}

pub(super) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    quantile(values, 0.5)
}
