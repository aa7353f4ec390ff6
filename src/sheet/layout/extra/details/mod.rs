//! Draws each detail into the view that it enlarges.
//!
//! Takes a sheet, and returns it as if that view had been drawn as finely as its details: the details and their rings
//! are gone, and their lines and dimensions are in the parent. So a detail of a section is part of that section.
//!
//! 1. `ring` finds the circle or the rectangle that marks a detail in its parent, and `border` the line round the detail.
//! 2. `placing` finds the scale and the place at which most of the detail lies on the parent's lines.
//! 3. `changes` finds where the two differ, and `redraw` edits the sheet.

mod border;
mod changes;
mod placing;
mod redraw;
mod ring;

use super::Remarks;
use super::caption::{self, Caption};
use super::figures::{Figure, Figures};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::Bounds;
use crate::sheet::drawing::{Doubt, DoubtKind};
use crate::sheet::layout::{Measured, ReadOptions, Reading, figure, text, window};
use crate::sheet::marks::Sheet;
use changes::Changes;
use placing::{Fit, Placing};
use ring::Ring;

/// The sheet is sorted again after each detail, so no more than this many are drawn in.
const MOST_DETAILS: usize = 12;
/// The share of a detail that must lie on its parent's lines: if a lettered ring marks it, if only its caption says
/// that it is one, and if nothing does.
const ON_PARENT: [f64; 3] = [0.3, 0.6, 0.95];
/// Fewer lines than this, with no caption, would fit some view by chance.
const FEWEST_LINES: usize = 4;

#[derive(Default)]
pub(super) struct DrawnIn {
    /// `None` if nothing was changed.
    pub sheet: Option<Sheet>,
    remarks: Remarks,
    used: Vec<Bounds<2>>,
    /// The figures that are captioned as details, and were not placed.
    unplaced: Vec<Bounds<2>>,
}

/// A figure that has been placed in another.
struct Detail<'a> {
    /// Its lines, without its border.
    figure: Figure,
    caption: &'a Caption,
    parent: &'a Figure,
    fit: Fit,
    ring: Option<&'a Ring>,
}

pub(super) fn draw_in(
    measured: &Measured,
    figures: &Figures,
    options: &ReadOptions,
    budget: &Budget,
) -> Result<DrawnIn> {
    let mut done = DrawnIn::default();
    let mut next = done.draw_one(measured, figures, budget)?;
    for _ in 0..MOST_DETAILS {
        let Some(sheet) = next.take() else { break };
        let measured = Measured::of(&sheet);
        next = done.draw_one(&measured, &Figures::of(&measured, options, budget)?, budget)?;
        done.sheet = Some(sheet);
    }
    done.sheet = next.or(done.sheet);
    Ok(done)
}

impl DrawnIn {
    /// For a reading of the sheet that has the details drawn in.
    pub fn add_to(&self, reading: &mut Reading) {
        self.remarks.add_to(reading);
        self.unplaced.iter().for_each(|place| doubt(place, "could not be placed in a view", reading));
    }

    /// For a reading of the sheet as it was.
    pub fn doubt_unused(&self, reading: &mut Reading) {
        self.used.iter().for_each(|place| doubt(place, "does not fit the other views", reading));
        self.unplaced.iter().for_each(|place| doubt(place, "could not be placed in a view", reading));
    }

    /// The sheet with one more detail drawn in. Failing that, without the ring of one that cannot be placed.
    fn draw_one(&mut self, measured: &Measured, figures: &Figures, budget: &Budget) -> Result<Option<Sheet>> {
        let (sheet, mut stray_ring) = (measured.sheet, None);
        let (captions, rings) = (caption::of_figures(&sheet.texts, &figures.boxes()), ring::all(sheet, figures));
        self.unplaced.clear();
        for (own, caption) in captions.iter().enumerate() {
            let lettered = ring::lettered(&rings, caption, &sheet.texts, &figures.each[own].bounds);
            for figure in border::without(&figures.each[own], caption.says_detail, figures.near) {
                let Some(detail) = place(figure, caption, lettered, &rings, sheet, figures, budget)? else { continue };
                if let Some(changes) = changes::of(&detail, measured, figures) {
                    self.remark(&detail, &changes);
                    return Ok(Some(redraw::with_detail(&detail, &changes, measured, figures)));
                }
            }
            if caption.says_detail {
                self.unplaced.push(figures.each[own].bounds);
                stray_ring =
                    stray_ring.or(lettered.filter(|ring| ring.cuts_lines(figures)).map(|ring| (ring, caption)));
            }
        }
        Ok(stray_ring.map(|(ring, caption)| redraw::without_ring(sheet, ring, caption, figures.near)))
    }

    fn remark(&mut self, detail: &Detail, changes: &Changes) {
        let (name, place) = (detail.caption.name("detail"), window(&detail.figure.bounds));
        let means = if detail.ring.is_some() { "by its ring" } else { "by its lines" };
        let effect = match changes.added.len() {
            0 => "agrees with that view".to_owned(),
            count => format!("gave that view {count} lines"),
        };
        let (times, parent) = (figure(detail.fit.times), window(&detail.parent.bounds));
        self.remarks.notes.push(format!(
            "The {name} {place} was placed {means} in the view {parent}, which it enlarges {times} times. It {effect}."
        ));
        let turned = || format!("What the {name} shows goes right round the part.");
        self.remarks.assumptions.extend(changes.is_turned.then(turned));
        if detail.caption.says_typical && !changes.added.is_empty() {
            let message =
                format!("The {name} stands for several places, and was drawn in at one only: check the others.");
            self.remarks.doubts.push(Doubt::new(DoubtKind::Unused, message).on_sheet(detail.figure.bounds));
        }
        self.used.push(detail.figure.bounds);
    }
}

/// Gives a reading a doubt of a detail, unless it has one already or takes the figure for a view.
fn doubt(place: &Bounds<2>, fault: &str, reading: &mut Reading) {
    let is_view = reading.placements.iter().any(|view| view.window.contains(&place.center()));
    let has_doubt = reading.pictures.iter().any(|other| other.unused.is_some() && other.bounds.meets(place));
    let message = format!("The detail {} {fault}, and was not used: check the features that it shows.", window(place));
    reading.doubts.extend((!is_view && !has_doubt).then(|| Doubt::new(DoubtKind::Unused, message).on_sheet(*place)));
}

/// Places a figure in the `lettered` ring, or else wherever its lines fit.
fn place<'a>(
    figure: Figure,
    caption: &'a Caption,
    lettered: Option<&'a Ring>,
    rings: &'a [Ring],
    sheet: &Sheet,
    figures: &'a Figures,
    budget: &Budget,
) -> Result<Option<Detail<'a>>> {
    let is_cut_out = figure.strokes.len() >= FEWEST_LINES && figure.cut_ends(figures.near).len() > 1;
    let is_enlarged = caption.says_detail || caption.scale.is_some() || is_cut_out;
    let by_ring = lettered.filter(|_| is_enlarged).map(|ring| (Some(ring), ON_PARENT[0]));
    let by_lines = match (caption.says_detail, is_cut_out) {
        (true, _) => Some((None, ON_PARENT[1])),
        (false, true) => Some((None, ON_PARENT[2])),
        (false, false) => None,
    };
    let scales = stated_times(caption, sheet);
    for (ring, least) in by_ring.into_iter().chain(by_lines) {
        let others = figures.each.iter().filter(|other| other.bounds != figure.bounds);
        let placing = Placing { detail: &figure, ring, scales: &scales, least, near: figures.near };
        let Some((parent, mut fit)) = placing.best(others, budget)? else { continue };
        // A figure that nothing calls a detail may be another view, or another part.
        fit.is_sure &= caption.says_detail || ring.is_some();
        let ring = ring.or_else(|| ring::through_cut_ends(rings, &figure, &fit, figures.near));
        return Ok(Some(Detail { figure, caption, parent, fit, ring }));
    }
    Ok(None)
}

/// How many times the caption's scale enlarges the views. In a CAD file those may be at full size, whatever it says.
fn stated_times(caption: &Caption, sheet: &Sheet) -> Vec<f64> {
    let Some(own) = caption.scale else { return Vec::new() };
    let others = sheet.texts.iter().enumerate().filter(|(k, _)| !caption.texts.contains(k));
    let title = text::stated_scale(&others.map(|(_, text)| text.clone()).collect::<Vec<_>>()).map(|found| found.0);
    title.map(|scale| scale.enlargement).into_iter().chain([1.0]).map(|views| views / own.enlargement).collect()
}
