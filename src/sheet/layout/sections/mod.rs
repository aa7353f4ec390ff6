//! Reads the sections of a sheet.
//!
//! Before the views are found, `loose` and `cutting` take hatching and cutting lines out of the part's lines. `gather`
//! then makes a `Section` of each figure that is one, and `facing` names it. Once a reading has its exact lines, `resolve`
//! gives each section its scope: `planes` says where it is cut, and `areas` where the cut is in the material. `ribs` and
//! `revolved` read the two conventions by which a section is no true picture.

mod areas;
pub(super) mod captions;
pub(super) mod cutting;
pub(super) mod facing;
mod hatching;
mod local;
pub(super) mod loose;
mod planes;
mod resolve;
mod revolved;
mod ribs;

pub(super) use resolve::resolve;

use super::clutter::section::is_detail;
use super::find::{Finder, Sorting};
use super::stroke::{Ink, Stroke, encloses};
use crate::geom::{Bounds, Curve2};
use cutting::CuttingLine;
use hatching::Hatching;

/// A cutting line ends within this many sizes of its view from that view.
const OVERHANG: f64 = 1.0;
/// A centre line runs through at least this share of its view.
const THROUGH: f64 = 0.9;

/// A figure that is a section, in the sheet's coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub window: Bounds<2>,
    pub letter: Option<char>,
    /// Its cutting line, and the figure that this is drawn on.
    cutting: Option<(CuttingLine, Bounds<2>)>,
    hatching: Hatching,
    break_lines: local::BreakLines,
    /// The thin lines round its hatching, if that ends on no others.
    thin_outline: Vec<Curve2>,
    pub centre_lines: Vec<Curve2>,
    /// The boxes of the texts in it.
    texts: Vec<Bounds<2>>,
}

pub(super) fn is_hatched(strokes: &[Stroke], figure: &Bounds<2>) -> bool {
    let is_inside = |stroke: &&Stroke| {
        figure.contains(&stroke.bounds.center()) && stroke.bounds.diagonal() <= 2.0 * figure.diagonal()
    };
    strokes.iter().filter(|stroke| stroke.ink == Ink::Hatch).any(|stroke| is_inside(&stroke))
}

/// The sections among some views, and then those among the `others` figures. Their remaining marks get their ink.
pub(super) fn gather(
    finder: &Finder,
    sorting: &mut Sorting,
    views: &[Bounds<2>],
    others: &[Bounds<2>],
) -> Vec<Section> {
    let (texts, all) = (&finder.sheet.texts, [views, others].concat());
    let hatched: Vec<_> = all.iter().copied().filter(|figure| is_hatched(&sorting.strokes, figure)).collect();
    let claimed: Vec<_> = hatched.iter().filter_map(|figure| captions::of_hatched(texts, figure, &hatched)).collect();
    let mut sections = Vec::new();
    for figure in all.iter().filter(|figure| views.contains(figure) || !is_detail(texts, figure, &all)) {
        let letter = if hatched.contains(figure) {
            captions::of_hatched(texts, figure, &hatched)
        } else {
            let Some(letter) = captions::of(texts, figure, &all).filter(|letter| !claimed.contains(letter)) else {
                continue;
            };
            Some(letter)
        };
        let hatching = Hatching::gather(finder, &mut sorting.strokes, figure, letter.is_some());
        let inside = texts.iter().filter(|text| figure.contains(&text.at));
        sections.push(Section {
            window: *figure,
            letter,
            cutting: None,
            thin_outline: revolved::outline(finder, &sorting.strokes, &hatching),
            break_lines: local::break_lines(finder, &mut sorting.strokes, figure, &hatching),
            centre_lines: centre_lines(&sorting.strokes, figure, finder.tolerance),
            texts: inside.map(|text| Bounds::around(text.at, text.height * text.text.chars().count() as f64)).collect(),
            hatching,
        });
    }
    match_lines(&mut sections, &sorting.cutting_lines, views);
    sections.retain(|section| views.contains(&section.window) || section.letter.is_some() || section.cutting.is_some());
    sections
        .iter()
        .filter_map(|section| section.cutting.as_ref())
        .for_each(|(line, _)| line.set_aside(&mut sorting.strokes));
    sections
}

/// Gives each section the cutting line that has its letter. If one section and one line are left, they are a pair.
fn match_lines(sections: &mut [Section], lines: &[CuttingLine], views: &[Bounds<2>]) {
    let mut open: Vec<_> = lines.iter().filter_map(|line| Some((line.clone(), parent(line, views)?))).collect();
    open.sort_by(|(a, _), (b, _)| {
        a.is_bent().cmp(&b.is_bent()).then(a.bounds().diagonal().total_cmp(&b.bounds().diagonal()))
    });
    for section in sections.iter_mut().filter(|section| section.letter.is_some()) {
        let own = open.iter().find(|(line, parent)| line.letter == section.letter && *parent != section.window);
        section.cutting = own.cloned();
    }
    open.retain(|(line, _)| line.letter.is_none() || sections.iter().all(|section| section.letter != line.letter));
    let mut unmatched: Vec<_> = sections
        .iter_mut()
        .filter(|section| section.cutting.is_none() && section.break_lines.sure.is_empty())
        .collect();
    if let [section] = &mut unmatched[..] {
        open.retain(|(line, parent)| *parent != section.window && line.letter.and(section.letter).is_none());
        section.cutting = open.pop().filter(|_| open.is_empty());
    }
}

/// The largest view that a line runs across, level or upright, and ends near to.
fn parent(line: &CuttingLine, views: &[Bounds<2>]) -> Option<Bounds<2>> {
    /// A line is level or upright to this sine.
    const SQUARE: f64 = 0.02;
    let (first, bounds) = (line.path[1] - line.path[0], line.bounds());
    let is_crossed = |view: &Bounds<2>| {
        let overlap = view.intersection(&bounds).extent();
        // The arrow of a dimension beside a letter makes a bent line too, but that turns on the border or beyond.
        let turns_inside = !line.is_bent() || view.grown(-SQUARE * view.extent().min()).contains(&line.path[1]);
        turns_inside
            && overlap.min() >= 0.0
            && overlap.max() > 0.0
            && encloses(&view.grown(OVERHANG * view.diagonal()), &bounds)
    };
    let crossed = views.iter().copied().filter(|_| first.amin() <= SQUARE * first.norm()).filter(is_crossed);
    crossed.max_by(|a, b| a.intersection(&bounds).diagonal().total_cmp(&b.intersection(&bounds).diagonal()))
}

/// The level and upright centre lines that run through a figure.
fn centre_lines(strokes: &[Stroke], figure: &Bounds<2>, tolerance: f64) -> Vec<Curve2> {
    let runs_through = |stroke: &&Stroke| {
        let (along, overlap) = (stroke.bounds.extent().imax(), figure.intersection(&stroke.bounds).extent());
        stroke.bounds.extent().min() <= tolerance
            && overlap.min() >= -tolerance
            && overlap[along] >= THROUGH * figure.extent()[along]
    };
    let centre = strokes.iter().filter(|stroke| stroke.ink == Ink::Centre && stroke.curve.is_line());
    centre.filter(runs_through).map(|stroke| stroke.curve.clone()).collect()
}

impl Section {
    /// Whether the sheet says where it is cut.
    pub fn has_cutting_line(&self) -> bool {
        self.cutting.is_some()
    }

    pub fn has_arrows(&self) -> bool {
        self.cutting.as_ref().is_some_and(|(line, _)| line.sight.is_some())
    }

    pub fn hatched_box(&self) -> Bounds<2> {
        Bounds::all(self.hatching.spanning.iter().map(Curve2::bounds))
    }

    /// What a report calls it, if another view has the name of its side.
    pub fn name(&self) -> String {
        self.letter.map_or("section".to_owned(), |letter| format!("section {letter}-{letter}"))
    }
}
