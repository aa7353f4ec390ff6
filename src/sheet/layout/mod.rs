//! From a sheet to the few drawings that it could mean.
//!
//! Takes the marks of a file, and returns readings, most plausible first. Exact lines pass through unchanged but for
//! their place and unit. Every guess is in a note. The steps are:
//!
//! 1. `pen` and `clutter` tell the part's lines from the rest, and `find` and `place` find the views among them.
//! 2. `noise` measures how exact the lines are, `recover` restores their curves, and `size` finds the true size.
//! 3. `angle` names the views, `thread` takes out thread symbols, and `tidy` makes a noisy drawing exact.
//! 4. If there is only one view, `text` finds a thickness and `plate` makes a second view of it.

mod angle;
mod axes;
mod clutter;
mod find;
mod group;
mod lone;
mod noise;
mod options;
mod pen;
mod place;
pub(crate) mod plate;
mod reconcile;
mod recover;
mod size;
mod stroke;
#[cfg(test)]
mod tests;
mod text;
mod thread;
mod tidy;
mod views;

pub use options::{ReadOptions, Scale, Units, ViewWindow};
pub(crate) use reconcile::{Liberty, reconcile};

use crate::base::budget::Budget;
use crate::base::cost::{Bill, Item};
use crate::base::error::{Error, Result};
use crate::geom::{Bounds, Curve2, Point2};
use crate::sheet::drawing::{Angle, Doubt, DoubtKind, Drawing, Style};
use crate::sheet::marks::{Sheet, Text};
use angle::Naming;
use clutter::section;
use find::{Finder, Finding, Sorting};
use lone::Found;
use text::thickness::{self, Thickness};
use views::Views;

const STAGE: &str = "finding the views";
const SHADED: &str = "Every view has hatching and none is captioned as a section: the hatching was taken as shading.";
const AGAINST_THE_SHEET: &str = "The views fit only in the angle that the sheet does not state, so the solid may be a mirror image; --angle sets it.";
const ONE_WINDOW: &str =
    "--view names one view, and a solid needs two or more: give --view for each, or --thickness for a plate";
/// Each reading multiplies the hypotheses, so there are no more than this.
const MOST_READINGS: usize = 8;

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
    /// A note that gives a depth, which only hidden lines could confirm.
    pub depth_note: Option<String>,
    /// If the sheet has one view: the thickness for which a second view stands.
    pub thickness: Option<f64>,
    /// What it pays for departing from the plainest reading.
    pub bill: Bill,
}

impl Reading {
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
    pub views: Vec<(&'static str, Bounds<2>)>,
    pub texts: Vec<Text>,
}

/// The readings of a sheet, of which there is at least one.
pub(crate) fn read(sheet: &Sheet, options: &ReadOptions, budget: &Budget) -> Result<(Vec<Reading>, Survey)> {
    budget.begin(STAGE)?;
    pen::check_layers(sheet, options)?;
    let arrows = clutter::arrows::arrows(sheet);
    let finder = Finder::new(sheet, options, &arrows, budget)?;
    let thickness = options.thickness.map(Thickness::from_millimetres).or_else(|| thickness::stated(&sheet.texts));
    let boxes: Vec<_> = options.windows.iter().map(|window| window.bounds).collect();
    match (&boxes[..], thickness) {
        ([], None) => read_findings(&finder, finder.findings()?),
        ([], Some(thickness)) => match finder.plate_or_views()? {
            Found::Plate(sorting, face) => read_plate(&finder, sorting, face, thickness),
            Found::Views(findings) => read_findings(&finder, findings),
        },
        (&[face], Some(thickness)) => read_plate(&finder, finder.within(&boxes), face, thickness),
        ([_], None) => Err(Error::input(ONE_WINDOW)),
        _ => {
            let namings: Vec<_> = options.windows.iter().map(|window| Naming::upright(window.side)).collect();
            let views = Views::new(&finder, finder.within(&boxes), &boxes, &[])?;
            Ok((views.readings(&namings, budget)?, views.survey(&namings)))
        }
    }
}

fn read_plate(
    finder: &Finder,
    sorting: Sorting,
    face: Bounds<2>,
    thickness: Thickness,
) -> Result<(Vec<Reading>, Survey)> {
    let (views, namings) = (Views::new(finder, sorting, &[face], &[])?, [Naming::upright(plate::FACE)]);
    let thickness = thickness.millimetres(if views.size.inches { Units::In.millimetres() } else { 1.0 });
    let formed = text::forming_note(&finder.sheet.texts).map(|note| {
        Doubt::new(
            DoubtKind::Unused,
            format!("The note {note:?} was not used: the part may be more than a flat plate."),
        )
    });
    let thicken = |mut reading: Reading| {
        reading.doubts.extend(formed.clone());
        plate::thicken(reading, thickness)
    };
    Ok((views.readings(&namings, finder.budget)?.into_iter().map(thicken).collect(), views.survey(&namings)))
}

fn read_findings(finder: &Finder, findings: Vec<Finding>) -> Result<(Vec<Reading>, Survey)> {
    let (mut readings, mut survey) = (Vec::new(), None);
    for (rank, finding) in findings.into_iter().enumerate() {
        match read_finding(finder, finding) {
            Ok((found, first)) => {
                readings.extend(found.into_iter().map(|reading| reading.paying(Item::OtherViews, rank)));
                survey.get_or_insert(first);
            }
            Err(Error::Input { .. }) if survey.is_some() => {}
            Err(error) => return Err(error),
        }
    }
    readings.sort_by_key(|reading| reading.bill.total());
    readings.truncate(MOST_READINGS);
    let unused = finder.options.thickness.map(|_| "The sheet has views that line up, so --thickness was not used.");
    readings.iter_mut().for_each(|reading| reading.notes.extend(unused.map(str::to_owned)));
    Ok((readings, survey.unwrap_or_default()))
}

/// The readings of one set of views in each angle, and those that take more liberties with the lines.
fn read_finding(finder: &Finder, Finding { sorting, plan }: Finding) -> Result<(Vec<Reading>, Survey)> {
    let (sheet, all) = (finder.sheet, plan.boxes().collect::<Vec<_>>());
    let hatched = |view: &Bounds<2>| section::is_hatched(&sorting.strokes, view);
    let captioned = |view: &Bounds<2>| section::is_captioned(&sheet.texts, view, &all);
    // A section is cut through a plain view. Three hatched views and no plain one are not sections, but shaded.
    let shaded = all.len() > 2 && all.iter().all(|view| hatched(view) && !captioned(view));
    let is_section = |view: &Bounds<2>| !shaded && (hatched(view) || captioned(view));
    let (sections, plain): (Vec<_>, Vec<_>) = all.iter().partition(|view| is_section(view));
    if let ([section, ..], [] | [_]) = (&sections[..], &plain[..]) {
        let message = "is a section, which cannot be read as a plain view, and a solid needs two plain views";
        return Err(Error::input(format!("the view {} {message}", window(section))));
    }
    let stated = angle::noted(sheet).or_else(|| angle::symbol(sheet, &all));
    let views = Views::new(finder, sorting, &plain, &sections)?;
    let order = angle::order(&plan, &plain, finder.options.angle, stated, views.size.inches);
    let (mut readings, mut survey) = (Vec::new(), None);
    for (rank, &angle) in order.angles.iter().enumerate() {
        let named = all.iter().zip(angle::namings(&plan, angle));
        let namings: Vec<_> = named.filter(|(view, _)| plain.contains(view)).map(|(_, naming)| naming).collect();
        survey.get_or_insert_with(|| views.survey(&namings));
        for mut reading in views.readings(&namings, finder.budget)? {
            (reading.angle, reading.tied) = (Some(angle), order.tied && rank > 0);
            reading.notes.insert(0, order.note(rank));
            let set_aside = |view| {
                format!(
                    "The view {} is a section and was set aside: what only it shows is not in the solid.",
                    window(view)
                )
            };
            reading.doubts.extend(sections.iter().map(|view| Doubt::new(DoubtKind::Unused, set_aside(view))));
            reading.doubts.extend(shaded.then(|| Doubt::new(DoubtKind::Reading, SHADED)));
            let against_the_sheet = rank > 0 && stated.is_some();
            reading.doubts.extend(against_the_sheet.then(|| Doubt::new(DoubtKind::Reading, AGAINST_THE_SHEET)));
            readings.push(reading.paying(Item::OtherAngle, if order.tied { 0 } else { rank }));
        }
    }
    let mut survey = survey.unwrap_or_default();
    survey.views.extend(sections.iter().map(|&view| ("section (set aside)", view)));
    Ok((readings, survey))
}

/// The reading of a file that names its views: as it is, but for its unit and splines that are simpler curves.
pub(crate) fn read_named(mut drawing: Drawing, options: &ReadOptions) -> Reading {
    let (factor, mut tally) = (options.factor(), recover::Tally::default());
    let exact = recover::EXACT * drawing.size();
    for view in &mut drawing.views {
        view.labels.iter_mut().for_each(|label| label.at *= factor);
        for line in &mut view.lines {
            tally.simplify(&mut line.curve, exact);
            line.curve = line.curve.mapped(|p| p * factor, |v| v * factor);
        }
    }
    let ReadOptions { layers, ignored_layers, hidden_layers, windows, thickness, .. } = options;
    let unused = layers.len() + ignored_layers.len() + hidden_layers.len() + windows.len() > 0 || thickness.is_some();
    let remark =
        "The file names its views and has no layers: the flags for views, layers and a thickness were not used.";
    let doubts = unused.then(|| Doubt::new(DoubtKind::Reading, remark)).into_iter().collect();
    Reading { drawing, notes: tally.notes().collect(), doubts, ..Reading::default() }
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

fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    quantile(values, 0.5)
}
