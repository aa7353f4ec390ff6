//! Adds to a reading the figures that show the part from a further direction, or show only some of it.
//!
//! Such a view is seen along a direction that lies in the plane of a whole view, its parent. So across that direction
//! it has the parent's levels, and along it those of the parent's depth.
//!
//! 1. `sighting` lists the directions that the sheet suggests, and `levels` says how well the figure fits each.
//! 2. `view` draws the figure in the part's frame, with the window in which it is valid.
//!
//! Where several fit as well, each is a reading, and the solver chooses.

mod levels;
mod sighting;
mod view;

use super::caption::{self, Caption};
use super::figures::{Figure, Figures};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Bounds, Tolerance};
use crate::sheet::drawing::{Doubt, DoubtKind};
use crate::sheet::layout::clutter::arrows::Arrow;
use crate::sheet::layout::clutter::section;
use crate::sheet::layout::{Measured, Reading, STAGE, Survey, figure, sections, window};
use sighting::Sighting;

/// With no arrow, a figure that is smaller than this share of the largest view is a symbol.
const SMALLEST: f64 = 0.2;
/// The letter of an arrow stands within this many heights of its tip.
const BESIDE: f64 = 8.0;
/// Each reading multiplies the hypotheses, so no more than this are added.
const MOST_READINGS: usize = 12;
/// No more figures than this are tried.
const MOST_FIGURES: usize = 8;

/// A figure that may be a further view.
struct Further<'a> {
    figure: &'a Figure,
    caption: Caption,
    /// The arrow that has its letter.
    arrow: Option<&'a Arrow>,
    /// How far apart two of its points may be and still be one.
    near: f64,
}

/// The readings with further views, if any figure is one. All that is `cut_short` must be.
pub(super) fn add(
    readings: &[Reading],
    survey: &mut Survey,
    cut_short: &[Bounds<2>],
    measured: &Measured,
    figures: &Figures,
    budget: &Budget,
) -> Result<Vec<Reading>> {
    let further = further(survey, measured, figures);
    let mut added = Vec::new();
    for reading in readings {
        let mut each = Vec::new();
        for further in &further {
            budget.check(STAGE)?;
            each.extend(Some((further, sighting::best(further, reading))).filter(|found| !found.1.is_empty()));
        }
        let is_placed = |place: &Bounds<2>| each.iter().any(|(own, _)| place.contains(&own.figure.bounds.center()));
        if !cut_short.iter().all(is_placed) {
            continue;
        }
        if added.is_empty() {
            survey.views.extend(each.iter().map(|(own, _)| ("auxiliary or partial".to_owned(), own.figure.bounds)));
        }
        for rank in 0..each.iter().map(|(_, sightings)| sightings.len()).max().unwrap_or(0) {
            let mut reading = reading.clone();
            each.iter().for_each(|(own, sightings)| add_view(&mut reading, own, &sightings[rank % sightings.len()]));
            added.push(reading);
        }
    }
    added.sort_by_key(|reading| reading.bill.total());
    added.truncate(MOST_READINGS);
    Ok(added)
}

fn further<'a>(survey: &Survey, measured: &'a Measured, figures: &'a Figures) -> Vec<Further<'a>> {
    let (texts, boxes) = (&measured.sheet.texts, figures.boxes());
    let largest = survey.views.iter().map(|view| view.1.diagonal()).fold(0.0, f64::max);
    let is_spoken_for = |figure: &Figure| {
        let place = &figure.bounds;
        survey.views.iter().any(|(_, view)| view.contains(&place.center()) || place.contains(&view.center()))
            || sections::is_hatched(&figures.strokes, place)
            || sections::captions::of(texts, place, &boxes).is_some()
            || section::is_flat_pattern(texts, place, &boxes)
    };
    let arrow = |caption: &Caption| {
        let pairs = caption::mentions(caption, texts).flat_map(|k| measured.arrows.iter().map(move |arrow| (k, arrow)));
        let distance = |&(k, arrow): &(usize, &Arrow)| (arrow.tip - texts[k].at).norm() / texts[k].height;
        let nearest = pairs.filter(|pair| distance(pair) <= BESIDE).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.map(|(_, arrow)| arrow)
    };
    let captioned = figures.each.iter().zip(caption::of_figures(texts, &boxes));
    let all =
        captioned.map(|(figure, caption)| Further { figure, arrow: arrow(&caption), caption, near: figures.near });
    let is_notable = |own: &Further| own.arrow.is_some() || own.figure.bounds.diagonal() >= SMALLEST * largest;
    all.filter(|own| is_notable(own) && !own.caption.says_detail && !is_spoken_for(own.figure))
        .take(MOST_FIGURES)
        .collect()
}

fn add_view(reading: &mut Reading, further: &Further, sighting: &Sighting) {
    let (drawing, place) = (&reading.drawing, further.figure.bounds);
    let near = drawing.noise.max(Tolerance::TIGHT * drawing.size());
    let (mut view, is_all_used) = view::of(further, sighting, drawing, near);
    let is_taken = |name: &String| drawing.views.iter().any(|other| other.name == *name);
    let name = further.caption.name(if view.frame.z.amax() < 1.0 { "auxiliary" } else { "partial" });
    let numbered = (2..).map(|number| format!("{name} {number}"));
    view.name = [name.clone()].into_iter().chain(numbered).find(|name| !is_taken(name)).unwrap_or_default();

    let [x, y, z] = view.frame.z.data.0[0].map(figure);
    let (name, reason) = (&view.name, sighting.reason);
    reading.notes.retain(|note| !note.contains(&window(&place)));
    reading
        .notes
        .push(format!("The figure {} is the view {name:?}, seen from ({x}, {y}, {z}): {reason}.", window(&place)));
    let used: Vec<_> = reading.pictures.extract_if(.., |picture| place.contains(&picture.bounds.center())).collect();
    reading.doubts.retain(|doubt| used.iter().all(|picture| picture.unused.as_ref() != Some(doubt)));
    if !is_all_used {
        let message = format!("Some lines of the view {name:?} lie beyond its break, and were not used: check them.");
        reading.doubts.push(Doubt::new(DoubtKind::Unused, message).on_sheet(place));
    }
    reading.drawing.views.push(view);
}
