//! The figures of a sheet, whether they are views or not: their lines in the part's pen, with the curves recovered.

use super::inked::{FreeEnd, Inked, is_wavy};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Bounds, Vector2};
use crate::sheet::layout::find::{Finder, Sorting};
use crate::sheet::layout::stroke::{Ink, Stroke};
use crate::sheet::layout::views::NOTABLE;
use crate::sheet::layout::{Measured, ReadOptions, noise, recover};

/// Two figures are each good to the sheet's tolerance, so their lines can be this many tolerances apart.
const TWO_ERRORS: f64 = 2.0;
/// A line is cut off if it ends within this share of its figure's size from the figure's edge.
const AT_THE_EDGE: f64 = 0.25;
/// Pieces that are cut off are one figure if they are nearer than this share of the larger.
const PIECES_APART: f64 = 0.35;
/// Only this many of the largest groups of lines are looked at.
const MOST_FIGURES: usize = 64;

pub(crate) struct Figures {
    /// All the sheet's strokes, before thin ones are set aside.
    pub strokes: Vec<Stroke>,
    /// The largest first.
    pub each: Vec<Figure>,
    /// How far apart two points may be and still be one.
    pub near: f64,
    /// Whether hidden lines are separate dashes, so that their ends are in doubt.
    pub has_loose_dashes: bool,
}

#[derive(Clone)]
pub(crate) struct Figure {
    /// With its break lines.
    pub bounds: Bounds<2>,
    /// Without hatching and break lines.
    pub strokes: Vec<Stroke>,
}

impl Figures {
    pub fn of(measured: &Measured, options: &ReadOptions, budget: &Budget) -> Result<Self> {
        let finder = Finder::new(measured.sheet, options, &measured.arrows, budget)?;
        let all = finder.unframed(finder.sorted(true))?;
        let thick = in_the_parts_pen(&finder, &all);
        let groups = thick.groups();
        let members = |members: &[usize]| members.iter().map(|&k| thick.strokes[k].clone()).collect();
        let mut strokes: Vec<Vec<_>> = groups.iter().take(MOST_FIGURES).map(|group| members(&group.members)).collect();
        let size = groups.first().map_or(0.0, |largest| largest.bounds.diagonal());
        let noise = (noise::GRID_STEPS * finder.grid).max(noise::scatter(&strokes, size));
        let tally = recover::curves(&mut strokes, noise, size, measured.sheet);
        let near = TWO_ERRORS * finder.tolerance.max(noise).max(tally.error);
        let each = joined(strokes.into_iter().map(|strokes| Figure::new(strokes, near)).collect(), near);
        Ok(Self { each, near, has_loose_dashes: all.pattern.is_some(), strokes: all.strokes })
    }

    pub fn boxes(&self) -> Vec<Bounds<2>> {
        self.each.iter().map(|figure| figure.bounds).collect()
    }
}

impl Figure {
    fn new(mut strokes: Vec<Stroke>, near: f64) -> Self {
        let bounds = Bounds::all(strokes.iter().map(|stroke| stroke.bounds));
        let inked = Inked::of(&strokes, near);
        let is_break_line = |stroke: &Stroke| {
            let ends = inked.curves.iter().filter(|other| **other != stroke.curve).flat_map(|other| other.ends());
            is_wavy(&stroke.curve) && ends.filter(|end| stroke.curve.distance(end) <= near).count() > 1
        };
        strokes.retain(|stroke| !is_break_line(stroke));
        Self { bounds, strokes }
    }

    pub fn visible(&self, near: f64) -> Inked {
        Inked::of(self.strokes.iter().filter(|stroke| stroke.ink != Ink::Hidden), near)
    }

    /// The places at its edge where visible lines stop, as they do at a break line or at the border of a detail.
    pub fn cut_ends(&self, near: f64) -> Vec<FreeEnd> {
        let is_at_the_edge = |end: &FreeEnd| {
            let (low, high) = self.range(&end.onward);
            high - end.at.coords.dot(&end.onward) <= AT_THE_EDGE * (high - low)
        };
        self.visible(near).free_ends().into_iter().filter(is_at_the_edge).collect()
    }

    /// The least and the greatest value of `direction · p` on its lines.
    pub fn range(&self, direction: &Vector2) -> (f64, f64) {
        let ranges = self.strokes.iter().map(|stroke| stroke.curve.range(direction));
        ranges.fold((f64::INFINITY, f64::NEG_INFINITY), |all, one| (all.0.min(one.0), all.1.max(one.1)))
    }
}

/// The clear distance between two boxes.
pub(crate) fn gap(a: &Bounds<2>, b: &Bounds<2>) -> f64 {
    (-a.intersection(b).extent()).sup(&Vector2::zeros()).norm()
}

/// The strokes without those that are thinner than the widest pen that draws a notable figure.
fn in_the_parts_pen(finder: &Finder, all: &Sorting) -> Sorting {
    let largest = |sorting: &Sorting| sorting.figures(&sorting.groups()).first().map_or(0.0, Bounds::diagonal);
    let least = NOTABLE * largest(all);
    let mut each_pen = finder.wider_pens(all).into_iter().map(|pen| finder.without_thinner(all, pen));
    each_pen.find(|thick| largest(thick) >= least).unwrap_or_else(|| all.clone())
}

/// A detail or a partial view falls into pieces where its border is thin or is not drawn.
fn joined(pieces: Vec<Figure>, near: f64) -> Vec<Figure> {
    let mut figures: Vec<(Figure, bool)> = Vec::new();
    for piece in pieces {
        let is_open = piece.cut_ends(near).len() > 1;
        let is_near = |figure: &Figure| gap(&figure.bounds, &piece.bounds) < PIECES_APART * figure.bounds.diagonal();
        match figures.iter_mut().find(|(figure, is_open_too)| is_open && *is_open_too && is_near(figure)) {
            Some((figure, _)) => {
                figure.bounds = figure.bounds.union(&piece.bounds);
                figure.strokes.extend(piece.strokes);
            }
            None => figures.push((piece, is_open)),
        }
    }
    figures.into_iter().map(|(figure, _)| figure).filter(|figure| !figure.strokes.is_empty()).collect()
}
