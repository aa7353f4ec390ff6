//! Finds the views of a sheet that has sections. These can be smaller than the part, and can stand anywhere.

use super::{Finder, Fit, Sorting};
use crate::geom::Bounds;
use crate::sheet::layout::clutter::section::{is_pictorial, is_skew};
use crate::sheet::layout::place::Plan;
use crate::sheet::layout::sections::{self, captions};
use crate::sheet::layout::stroke::encloses;

/// A section may stick out of its neighbour's band by this share of the band.
const IN_LINE: f64 = 0.005;

impl Finder<'_> {
    /// The plans for some figures, of which those of at least the size `least` are `notable`. `None` without a section.
    pub(super) fn plans_with_sections(
        &self,
        sorting: &Sorting,
        figures: &[Bounds<2>],
        least: f64,
    ) -> Option<Vec<Plan>> {
        let notable: Vec<_> = figures.iter().copied().filter(|figure| figure.diagonal() >= least).collect();
        let is_captioned = |figure: &Bounds<2>| captions::of(&self.sheet.texts, figure, &notable).is_some();
        let is_section = |figure: &Bounds<2>| sections::is_hatched(&sorting.strokes, figure) || is_captioned(figure);
        // A view whose lines all slant looks like a picture, but a picture ends level with no other figure.
        let ends_level = |figure: &Bounds<2>| {
            let gap = |other: &Bounds<2>| (other.low - figure.low).abs().inf(&(other.high - figure.high).abs()).min();
            notable.iter().any(|other| other != figure && gap(other) <= 2.0 * self.tolerance)
        };
        let is_picture = |figure: &Bounds<2>| {
            let slants = || is_pictorial(&sorting.strokes, figure) || is_skew(&sorting.strokes, figure);
            figure.diagonal() >= least && !ends_level(figure) && slants()
        };
        let (cut, mut plain): (Vec<_>, Vec<_>) = figures.iter().partition(|figure| is_section(figure));
        cut.first()?;
        let pictures: Vec<_> = plain.extract_if(.., |figure| is_picture(figure)).collect();
        let is_in_picture = |figure: &Bounds<2>| pictures.iter().any(|picture| encloses(picture, figure));
        plain.retain(|figure| !is_in_picture(figure));
        let views: Vec<_> = plain.iter().copied().filter(|figure| figure.diagonal() >= least).collect();
        let in_line = |boxes: Vec<Bounds<2>>| self.lined_up(sorting, boxes, least, Fit::InLine);
        let worth = |plans: &Vec<Plan>| {
            let used =
                |view: &&Bounds<2>| plans.first().is_some_and(|plan| plan.boxes().any(|own| encloses(&own, view)));
            views.iter().filter(used).count()
        };
        let as_drawn = in_line(figures.iter().copied().filter(|figure| !is_in_picture(figure)).collect());
        let grown = in_line(with_grown(&cut, &plain, &views));
        let alone = in_line(plain);
        // Of those that use as many plain views, the first.
        let best = [alone, grown, as_drawn]
            .into_iter()
            .max_by_key(|plans| (worth(plans), plans.first().map(|plan| plan.places.len())));
        // Brackets and symbols line up too, so with no plain view it takes a section.
        let has_section = |plan: &Plan| plan.boxes().any(|own| cut.iter().any(|section| encloses(&own, section)));
        let best = best.filter(|plans| worth(plans) > 0 || views.is_empty() && plans.first().is_some_and(has_section));
        let has_line = |view: &&Bounds<2>| {
            sorting.cutting_lines.iter().any(|line| line.is_lettered() && line.bounds().meets(view))
        };
        Some(best.unwrap_or_else(|| views.iter().find(has_line).map(|&view| Plan::alone(view)).into_iter().collect()))
    }
}

/// All the figures, largest first, with each section grown to the band of the views that it stands in line with.
fn with_grown(cut: &[Bounds<2>], plain: &[Bounds<2>], views: &[Bounds<2>]) -> Vec<Bounds<2>> {
    let mut boxes = plain.to_vec();
    for section in cut {
        let mut grown = *section;
        for axis in 0..2 {
            let holds = |view: &&Bounds<2>| {
                let band = view.grown(IN_LINE * view.extent()[axis]);
                band.low[axis] <= section.low[axis] && section.high[axis] <= band.high[axis] && !view.meets(section)
            };
            let nearest = views.iter().filter(holds).min_by(|a, b| a.extent()[axis].total_cmp(&b.extent()[axis]));
            nearest.into_iter().for_each(|view| {
                (grown.low[axis], grown.high[axis]) =
                    (view.low[axis].min(section.low[axis]), view.high[axis].max(section.high[axis]))
            });
        }
        // What the cut has parted from the section lies in the same bands.
        boxes.retain(|other| !grown.meets(other) || !encloses(&grown, other) && !encloses(other, &grown));
        boxes.push(grown);
    }
    boxes.sort_by(|a, b| b.diagonal().total_cmp(&a.diagonal()));
    boxes
}
