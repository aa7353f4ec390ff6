//! From a sheet to the few drawings that it could mean.
//!
//! Takes the marks of a file. Tells the part's lines from the rest, finds the views, and returns readings, most
//! plausible first. Exact lines pass through unchanged but for their place and unit. Every guess is in a note.

mod angle;
mod group;
mod options;
mod pen;
mod place;
mod stroke;

pub use options::{ReadOptions, Scale, Units, ViewWindow};

use crate::budget::Budget;
use crate::drawing::{Angle, Drawing, Line, View};
use crate::error::{Error, Result};
use crate::geom::{Bounds, Vector2, left_of};
use crate::sheet::Sheet;
use angle::Naming;
use stroke::{Stroke, encloses};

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
    /// What the user should look at, as sentences.
    pub warnings: Vec<String>,
}

/// A number as a draughtsman writes it: no more than three decimals, and no trailing zeros.
fn figure(value: f64) -> String {
    format!("{}", (value * 1e3).round() / 1e3 + 0.0)
}

pub(crate) fn readings(sheet: &Sheet, options: &ReadOptions, budget: &Budget) -> Result<Vec<Reading>> {
    budget.begin(STAGE)?;
    pen::check_layers(sheet, options)?;
    let strokes = pen::strokes(sheet, options, true);
    let unit = options.units.map(Units::millimetres).or(sheet.unit).unwrap_or(1.0);
    let factor = unit * options.scale.map_or(1.0, |scale| scale.enlargement);
    let drawing = |views: Vec<(Bounds<2>, Naming)>| {
        let mut views: Vec<_> =
            views.iter().map(|(bounds, naming)| (naming.side, view(&strokes, bounds, naming, factor))).collect();
        views.sort_by_key(|view| view.0);
        Drawing::register(views.into_iter().map(|view| view.1).collect())
    };
    if !options.windows.is_empty() {
        let views = options.windows.iter().map(|window| (window.bounds, Naming::upright(window.side)));
        return Ok(vec![Reading { drawing: drawing(views.collect()), ..Reading::default() }]);
    }
    let part = (0..strokes.len()).filter(|&k| strokes[k].is_part());
    let size = Bounds::all(part.clone().map(|k| strokes[k].bounds)).diagonal();
    let boxes: Vec<_> = group::groups(&strokes, part, 1e-3 * size).iter().map(|group| group.bounds).collect();
    let plans =
        [false, true].into_iter().map(|any_size| place::plans(&boxes, any_size)).find(|plans| !plans.is_empty());
    let plans = plans.ok_or_else(|| Error::input("found no two views that line up; a solid needs two or more"))?;
    let mut readings = Vec::new();
    for plan in plans.iter().take(2) {
        let order = angle::order(plan, options.angle, angle::noted(sheet), unit == Units::In.millimetres());
        for (rank, &angle) in order.angles.iter().enumerate() {
            let views = plan.places.iter().map(|place| place.bounds).zip(angle::namings(plan, angle));
            let notes = vec![format!("Read in {angle:?} angle, {}.", order.reason)];
            let (drawing, tied) = (drawing(views.collect()), order.tied && rank > 0);
            readings.push(Reading { drawing, angle: Some(angle), tied, notes, warnings: Vec::new() });
        }
    }
    Ok(readings)
}

fn view(strokes: &[Stroke], bounds: &Bounds<2>, naming: &Naming, factor: f64) -> View {
    let turn = |v: &Vector2| Vector2::new(v.dot(&naming.right), v.dot(&left_of(naming.right))) * factor;
    let line = |stroke: &Stroke| {
        Some(Line::new(stroke.curve.mapped(|p| turn(&(p - bounds.low)).into(), turn), stroke.ink.style()?))
    };
    View::standard(
        naming.side,
        strokes.iter().filter(|stroke| encloses(bounds, &stroke.bounds)).filter_map(line).collect(),
    )
}
