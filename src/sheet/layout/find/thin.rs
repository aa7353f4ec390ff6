//! Tells the pens of a sheet apart by width, and sorts the lines that are thinner than the part's.

use std::collections::BTreeSet;

use super::{Finder, SMALLEST, Sorting};
use crate::geom::Bounds;
use crate::sheet::layout::figure;
use crate::sheet::layout::recover::{dashes, paths};
use crate::sheet::layout::stroke::{Ink, Stroke, encloses};
use crate::sheet::marks::Role;

/// Pens differ if one is this many times as wide.
const WIDER: f64 = 1.15;
const MOST_PENS: usize = 4;

impl Finder<'_> {
    /// Sorts the continuous lines that are thinner than `pen`. They are annotation, unless all of their kind near the
    /// views lie inside them.
    pub fn sort_thin(&self, sorting: &mut Sorting, pen: f64, views: &[Bounds<2>]) {
        let kind = |stroke: &Stroke| self.sheet.marks[stroke.mark].pen();
        let inside = |stroke: &Stroke| views.iter().any(|view| encloses(&view.grown(self.tolerance), &stroke.bounds));
        let beside =
            |stroke: &Stroke| views.iter().any(|view| view.grown(SMALLEST * view.diagonal()).meets(&stroke.bounds));
        let is_stray = |s: &&Stroke| match s.ink {
            Ink::Annotation | Ink::Centre => self.sheet.marks[s.mark].role == Role::Line && beside(s),
            _ => self.is_thinner(s, pen) && beside(s) && !inside(s),
        };
        let strays = sorting.strokes.iter().filter(is_stray);
        let straying: BTreeSet<_> = strays.map(kind).collect();
        let is_dashed = |stroke: &&Stroke| stroke.ink == Ink::Hidden && self.sheet.has_loose_dashes(stroke.mark);
        let dashing: BTreeSet<_> = sorting.strokes.iter().filter(is_dashed).map(kind).collect();
        let longest_dash = sorting.pattern.map_or(0.0, dashes::Pattern::longest_dash);
        let mut any = false;
        // Threads are drawn with the pen of the dimensions.
        let of_path = |path: &[Stroke]| {
            let length: f64 = path.iter().map(|stroke| stroke.curve.length()).sum();
            let is_stray = straying.contains(&kind(&path[0]));
            let ink = if length <= longest_dash && dashing.contains(&kind(&path[0])) {
                if is_stray { Ink::Dash } else { Ink::Hidden }
            } else if !is_stray || self.is_thinner(&path[0], pen) && paths::is_thread_arc(path, self.tolerance) {
                Ink::Thin
            } else {
                Ink::Annotation
            };
            vec![ink; path.len()]
        };
        let inks: Vec<_> = paths::of(&sorting.strokes, self.sheet, self.tolerance).flat_map(of_path).collect();
        for (stroke, ink) in sorting.strokes.iter_mut().zip(inks).filter(|(s, _)| self.is_thinner(s, pen)) {
            stroke.take_for(if inside(stroke) { ink } else { Ink::Annotation });
            any |= stroke.ink == Ink::Annotation && beside(stroke);
        }
        let note = || format!("Continuous lines thinner than {} mm were taken as annotation.", figure(pen));
        sorting.notes.extend(any.then(note));
    }

    /// The sorting with the lines that are thinner than `pen` set aside.
    pub fn without_thinner(&self, sorting: &Sorting, pen: f64) -> Sorting {
        let mut thick = sorting.clone();
        let thinner = thick.strokes.iter_mut().filter(|stroke| self.is_thinner(stroke, pen));
        thinner.for_each(|stroke| stroke.take_for(Ink::Annotation));
        thick
    }

    pub fn is_thinner(&self, stroke: &Stroke, pen: f64) -> bool {
        let width = self.sheet.marks[stroke.mark].width.filter(|_| !stroke.is_given);
        stroke.ink == Ink::Visible && width.is_some_and(|width| width * WIDER <= pen)
    }

    /// The widths of the continuous lines but for the thinnest, widest first.
    pub fn wider_pens(&self, sorting: &Sorting) -> Vec<f64> {
        let width = |stroke: &Stroke| self.sheet.marks[stroke.mark].width.filter(|_| stroke.ink == Ink::Visible);
        let mut pens: Vec<_> = sorting.strokes.iter().filter_map(width).collect();
        pens.sort_by(|a, b| b.total_cmp(a));
        pens.dedup_by(|next, kept| *next * WIDER > *kept);
        pens.truncate(pens.len().saturating_sub(1).min(MOST_PENS));
        pens
    }
}
