//! Cuts the patches of a row into glyphs, and has each classified. Lengths are in heights of the row.

use super::Patch;
use super::rows::{Row, turning};
use crate::base::effort;
use crate::geom::{Bounds, Point2, Vector2};
use crate::sheet::lettering::glyph::{Bitmap, Classifier, SIDE, legibility};
use crate::sheet::lettering::row::Glyph;

/// Patches are one glyph if they overlap along the row by this share of the narrower, unless they read better apart.
const OVERLAP: f64 = 0.5;
/// A glyph that is wider than this, and less legible than this, may be two that touch.
const WIDE: f64 = 0.8;
const LEGIBLE: f64 = 0.9;
/// No glyph that is cut from another is narrower than this, and the first is no wider than this.
const NARROWEST: f64 = 0.25;
const WIDEST: f64 = 0.95;
/// How much steeper than in the picture an edge is drawn. The classifier has learnt from sharp outlines.
const SHARPENING: f64 = 2.0;
/// A glyph's edge is at this share of its darkest ink, as its thin strokes are paler.
const EDGE: f64 = 0.45;
/// What one glyph costs, in the budget's steps.
const STEPS: u64 = 4000;

pub(super) struct Cut {
    pub glyph: Glyph,
    pub patches: Vec<usize>,
}

struct Cutter<'a> {
    row: &'a Row,
    patches: &'a [Patch],
    classifier: &'a mut Classifier,
}

/// From left to right.
pub(super) fn glyphs(row: &Row, patches: &[Patch], classifier: &mut Classifier) -> Vec<Cut> {
    let mut heaps: Vec<(Vec<usize>, Bounds<2>)> = Vec::new();
    for &(k, own) in &row.members {
        let overlaps =
            |heap: &Bounds<2>| heap.intersection(&own).extent().x > OVERLAP * heap.extent().x.min(own.extent().x);
        // A point can stand under the arm of a 7.
        let is_point = |heap: &Bounds<2>| {
            own.extent().max() < NARROWEST * row.height
                && own.high.x > heap.high.x
                && heap.extent().y > WIDE * row.height
        };
        match heaps.last_mut().filter(|heap| overlaps(&heap.1) && !is_point(&heap.1)) {
            Some((members, bounds)) => {
                members.push(k);
                *bounds = bounds.union(&own);
            }
            None => heaps.push((vec![k], own)),
        }
    }
    let mut cutter = Cutter { row, patches, classifier };
    let mut cuts = Vec::new();
    for (members, bounds) in heaps {
        cuts.extend(cutter.parted(&members, bounds).into_iter().map(|glyph| Cut { glyph, patches: members.clone() }));
    }
    cuts
}

fn is_legible(glyph: &Glyph) -> bool {
    legibility(&glyph.guesses) >= LEGIBLE
}

impl Cutter<'_> {
    /// The glyph in a box, or those into which it falls at its thinnest places, if they are legible and it is not.
    fn parted(&mut self, members: &[usize], bounds: Bounds<2>) -> Vec<Glyph> {
        let (whole, height) = (self.classified(members, bounds), self.row.height);
        if bounds.extent().x < WIDE * height || is_legible(&whole) {
            return vec![whole];
        }

        let all = members.iter().flat_map(|&k| &self.patches[k].points).copied().map(turning(-self.row.angle));
        let points: Vec<_> = all.filter(|p| bounds.contains(p)).collect();
        let mut columns = vec![0; bounds.extent().x as usize + 1];
        points.iter().for_each(|p| columns[(p.x - bounds.low.x) as usize] += 1);
        let last = (WIDEST * height).min(bounds.extent().x - NARROWEST * height / 2.0);
        let Some(thinnest) = ((NARROWEST * height) as usize..last as usize).min_by_key(|&x| columns[x]) else {
            return vec![whole];
        };
        let cut = bounds.low.x + thinnest as f64 + 0.5;
        let [left, right] =
            [true, false].map(|is_left| Bounds::of(points.iter().copied().filter(|p| (p.x < cut) == is_left)));
        if left.is_empty() || right.is_empty() {
            return vec![whole];
        }
        let first = self.classified(members, left.grown(0.5));
        if !is_legible(&first) {
            return vec![whole];
        }
        let rest = self.parted(members, right.grown(0.5));
        if rest.iter().all(is_legible) { [vec![first], rest].concat() } else { vec![whole] }
    }

    fn classified(&mut self, members: &[usize], bounds: Bounds<2>) -> Glyph {
        effort::add(STEPS);
        let aspect = bounds.extent().x / bounds.extent().y;
        let step = bounds.extent().component_div(&Bitmap::room(aspect));
        let (turn, within) = (turning(self.row.angle), bounds.grown(0.5));
        let patches: Vec<_> = members.iter().map(|&k| &self.patches[k]).collect();
        let peak = f64::from(patches.iter().flat_map(|patch| &patch.ink.values).copied().fold(1, u8::max));
        let shade = |column: usize, row: usize| {
            let offset = Vector2::new(column as f64, (SIDE - 1 - row) as f64).add_scalar(0.5 - SIDE as f64 / 2.0);
            let at: Point2 = bounds.center() + offset.component_mul(&step);
            if !within.contains(&at) {
                return 0;
            }
            let ink = patches.iter().map(|patch| patch.ink.at(turn(at) - patch.corner)).fold(0.0, f64::max);
            (255.0 * (0.5 + SHARPENING * (ink / peak - EDGE))) as u8
        };
        let ink = std::array::from_fn(|row| std::array::from_fn(|column| shade(column, row)));
        let family = patches.iter().map(|patch| patch.points.len()).sum();
        Glyph { bounds, guesses: self.classifier.guesses(Bitmap { ink, aspect }, family) }
    }
}
