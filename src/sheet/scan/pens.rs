//! Finds the pen of the outline, and by it the thin lines and those that are two lines run together.

use super::section::Gauge;
use super::stroke::{self, OUTWARD, Stroke};
use crate::geom::{Bounds, BoxTree};

/// A thin line has less than this share of the outline's weight.
const THIN: f64 = 0.76;
/// A line that is this many times as wide as the outline is two.
const DOUBLE: f64 = 1.4;
/// A stroke shows its pen if it is seen by itself for this many pens.
const SHOWN: f64 = 1.5;
/// This share of the lines that make corners are no heavier than the outline.
const OUTLINE: f64 = 0.55;
/// One that is shorter than this share of the longest may be of a logo, an icon or an unread letter.
const SYMBOL: f64 = 0.12;
/// A side of the frame runs along this share of the sheet, within this share of its edge.
const SIDE: f64 = 0.6;
const MARGIN: f64 = 0.06;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pen {
    pub width: f64,
    pub weight: f64,
}

/// Says of each stroke whether it is thin.
pub(super) fn sort(strokes: &mut [Stroke], outline: Pen, gauge: &Gauge) {
    for stroke in strokes {
        stroke.is_thin = stroke.weight < THIN * outline.weight && stroke.points.len() as f64 >= SHOWN * gauge.pen;
    }
}

/// For each stroke, whether it ends where another does that is more than a scrap, and is not in line with it.
pub(super) fn corners(strokes: &[Stroke], gauge: &Gauge) -> Vec<bool> {
    let tree = stroke::tree(strokes);
    let turns = |own: &Stroke, other: &Stroke| {
        let leaves = own.carrier.offset(other.carrier.at(other.middle())).abs() > gauge.slack;
        leaves && other.length() > 2.0 * SHOWN * gauge.pen
    };
    let makes_corner = |k: usize| {
        strokes[k]
            .sides()
            .any(|side| partners(strokes, &tree, k, side, gauge).any(|other| turns(&strokes[k], &strokes[other])))
    };
    (0..strokes.len()).map(makes_corner).collect()
}

/// Outlines make corners with each other. Dimensions, hatching and the rules of a table end on other lines. A long line
/// counts for little more than a short one, as the two sides of a thin wall are long and have run together.
pub(super) fn outline(strokes: &[Stroke], makes_corner: &[bool], gauge: &Gauge) -> Pen {
    let sheet = extent(strokes);
    let is_telling = |&k: &usize| {
        strokes[k].may_be_visible()
            && strokes[k].carrier.radius() > strokes[k].width
            && !is_frame(&strokes[k], &sheet)
            && (strokes[k].is_closed() || makes_corner[k])
    };
    let mut telling: Vec<_> = (0..strokes.len()).filter(is_telling).map(|k| &strokes[k]).collect();
    telling.sort_by(|a, b| a.weight.total_cmp(&b.weight));
    let longest = telling.iter().map(|stroke| stroke.points.len()).max().unwrap_or(0) as f64;
    let shortest = (SHOWN * gauge.pen).max(SYMBOL * longest);
    let say = |stroke: &Stroke| (stroke.points.len() as f64 - shortest).max(0.0).sqrt();
    let mut lighter = OUTLINE * telling.iter().map(|stroke| say(stroke)).sum::<f64>();
    for stroke in telling {
        lighter -= say(stroke);
        if lighter < 0.0 {
            return Pen { width: stroke.width, weight: stroke.weight };
        }
    }
    Pen { width: gauge.pen, weight: gauge.pen }
}

/// The visible strokes that end where this one does, and make a corner with it or run on from it in a curve.
pub(super) fn partners(
    strokes: &[Stroke],
    tree: &BoxTree<2>,
    own: usize,
    side: usize,
    gauge: &Gauge,
) -> impl Iterator<Item = usize> {
    let (end, slack) = (strokes[own].end(side), gauge.slack);
    let ends_here = move |&k: &usize| {
        let other = &strokes[k];
        k != own && other.may_be_visible() && other.sides().any(|side| (other.end(side) - end).norm() <= slack)
    };
    tree.meeting(&Bounds::around(end, slack)).into_iter().filter(ends_here)
}

fn extent(strokes: &[Stroke]) -> Bounds<2> {
    Bounds::all(strokes.iter().filter(|stroke| stroke.length() > 10.0 * stroke.width).map(Stroke::bounds))
}

fn is_frame(stroke: &Stroke, sheet: &Bounds<2>) -> bool {
    let (bounds, size) = (stroke.bounds(), sheet.extent());
    let (along, across) = (bounds.extent().imax(), bounds.extent().imin());
    let inset = (bounds.high[across] - sheet.low[across]).min(sheet.high[across] - bounds.low[across]);
    stroke.carrier.is_line() && bounds.extent()[along] >= SIDE * size[along] && inset <= MARGIN * size[across]
}

/// Whether a stroke is an arc so tight that it is only a corner, as a round pen and blur leave it.
pub(super) fn is_blunt_corner(stroke: &Stroke, outline: Pen) -> bool {
    const TIGHTEST: f64 = 1.3;
    !stroke.is_closed() && stroke.carrier.radius() < TIGHTEST * outline.width
}

/// Replaces each stroke that is too wide for the outline's pen by a line along each of its edges.
pub(super) fn part_doubles(strokes: &mut Vec<Stroke>, outline: Pen, gauge: &Gauge) {
    let sheet = extent(strokes);
    let is_double = |stroke: &Stroke| {
        let is_wide = stroke.width >= DOUBLE * outline.width && stroke.weight >= DOUBLE * outline.weight;
        let is_long = stroke.points.len() as f64 >= 2.0 * stroke.width && stroke.carrier.radius() > stroke.width;
        stroke.may_be_visible() && is_wide && is_long && !is_frame(stroke, &sheet)
    };
    let doubles: Vec<_> = strokes.extract_if(.., |stroke| is_double(stroke)).collect();
    let tree = stroke::tree(strokes);
    let mut halves = Vec::new();
    for (double, sign) in doubles.iter().flat_map(|double| OUTWARD.map(|sign| (double, sign))) {
        let mut half = Stroke { width: outline.width, weight: outline.weight, ..double.clone() };
        half.move_to(double.carrier.beside(sign * (double.width - outline.width) / 2.0));
        half.points.iter_mut().for_each(|p| *p = half.carrier.at(half.carrier.place(*p, 0.0)));
        let is_drawn = |place: f64| {
            let p = half.carrier.at(place);
            tree.meeting(&Bounds::around(p, 0.0))
                .iter()
                .any(|&k| strokes[k].may_be_visible() && strokes[k].distance(p) <= gauge.slack)
        };
        if ![half.firm[0], half.middle(), half.firm[1]].into_iter().all(is_drawn) {
            halves.push(half);
        }
    }
    strokes.append(&mut halves);
}

/// A thin line on which an outline ends, and which ends there too, is part of that outline: a screen rounds the widths
/// of level lines, and a pen runs dry.
pub(super) fn promote(strokes: &mut [Stroke], outline: Pen, gauge: &Gauge) {
    let tree = stroke::tree(strokes);
    let is_outline = |stroke: &Stroke| stroke.may_be_visible() && !stroke.is_thin;
    let is_plain = |stroke: &Stroke| {
        stroke.points.len() as f64 >= 2.0 * SHOWN * gauge.pen && stroke.weight < DOUBLE * outline.weight
    };
    let mut pending: Vec<_> =
        (0..strokes.len()).filter(|&k| is_outline(&strokes[k]) && is_plain(&strokes[k])).collect();
    while let Some(own) = pending.pop() {
        for side in strokes[own].sides() {
            let end = strokes[own].end(side);
            let holds = |&k: &usize| k != own && is_outline(&strokes[k]) && strokes[k].distance(end) <= gauge.slack;
            if tree.meeting(&Bounds::around(end, gauge.slack)).iter().any(holds) {
                continue;
            }
            let thin: Vec<_> = partners(strokes, &tree, own, side, gauge).collect();
            thin.iter().for_each(|&k| strokes[k].is_thin = false);
            pending.extend(thin);
        }
    }
}
