//! Cuts the blots of a row into glyphs, and has each classified. Lengths are in heights of the row.
//!
//! Blots that stand side by side are separate glyphs. Where one stands over another, as in `i`, `%` or a kerned `7.`,
//! the cutting that is most legible wins.

use super::band::{Band, SMALL};
use super::blot::Blot;
use super::paint;
use crate::geom::Bounds;
use crate::sheet::lettering::glyph::{Classifier, Guess, legibility};
use crate::sheet::lettering::row::Glyph;

/// The width at which strokes are painted: that of ISO 3098's type B.
const PEN: f64 = 0.1;
/// Blots may be one glyph if they overlap along the row by this share of the narrower.
const OVERLAP: f64 = 0.3;
/// So may small ones that are this near, as in a slanted colon.
const NEAR: f64 = 0.1;
/// Blots that overlap by more than this are one glyph.
const DEEPEST_KERN: f64 = 0.3;
/// A heap of more blots is not cut.
const MOST_CUT: usize = 6;
/// One of more than this is hatching or shading.
const MOST_BLOTS: usize = 16;
/// The costs, as negated log-likelihoods, of a glyph, and of one in pieces whose character is usually whole.
const GLYPH_COST: f64 = 1.0;
const BROKEN_COST: f64 = 2.0;
/// Keeps an illegible glyph from costing without bound.
const LEAST_LEGIBILITY: f64 = 0.02;
const IN_PIECES: &str = "ij:;=±%\"!?↧ØÄÖÜÉÈÀÁÍÓÚÑäöüéèêàáâíóôúñЙй";

type Member = (usize, Bounds<2>);

/// A glyph and its blots.
#[derive(Clone)]
pub(super) struct Cut {
    pub glyph: Glyph,
    pub blots: Vec<usize>,
}

pub(super) struct Cutter<'a> {
    pub band: &'a Band,
    pub blots: &'a [Blot],
    pub classifier: &'a mut Classifier,
}

impl Cutter<'_> {
    /// From left to right.
    pub fn glyphs(mut self) -> Vec<Cut> {
        let mut members = self.band.members.clone();
        members.sort_by(|a, b| a.1.low.x.total_cmp(&b.1.low.x));
        let (mut found, mut start) = (Vec::new(), 0);
        for end in 1..=members.len() {
            let heap = &members[start..end];
            if !members.get(end).is_some_and(|next| heap.iter().any(|member| self.may_join(&member.1, &next.1))) {
                found.extend(self.best_cutting(heap));
                start = end;
            }
        }
        found
    }

    fn is_filled(&self) -> bool {
        self.blots[self.band.members[0].0].pen.is_filled
    }

    fn may_join(&self, left: &Bounds<2>, right: &Bounds<2>) -> bool {
        let height = self.band.height();
        let margin = if self.is_filled() { 0.0 } else { PEN * height };
        let overlap = left.high.x.min(right.high.x) - right.low.x + margin;
        let are_small = left.extent().max().max(right.extent().max()) < SMALL * height;
        overlap > OVERLAP * (left.extent().x.min(right.extent().x) + margin) || are_small && overlap > -NEAR * height
    }

    fn best_cutting(&mut self, heap: &[Member]) -> Vec<Cut> {
        if heap.len() == 1 || heap.len() > MOST_CUT {
            return vec![self.classified(heap)];
        }
        let deepest = DEEPEST_KERN * self.band.height();
        let can_cut = |at: &usize| {
            heap.get(*at).is_none_or(|next| heap[..*at].iter().all(|member| member.1.high.x - next.1.low.x < deepest))
        };
        // For each place where the heap can be cut: that place, and the cost and the glyphs of the best cutting up to it.
        let mut best = vec![(0, 0.0, Vec::new())];
        for end in (1..=heap.len()).filter(can_cut) {
            let extended = best.iter().map(|(start, cost, glyphs)| {
                let last = self.classified(&heap[*start..end]);
                (end, cost + self.cost(&last), [&glyphs[..], &[last]].concat())
            });
            let cheapest = extended.min_by(|a, b| a.1.total_cmp(&b.1));
            best.extend(cheapest);
        }
        best.pop().map(|(.., glyphs)| glyphs).unwrap_or_default()
    }

    fn cost(&self, cut: &Cut) -> f64 {
        let is_whole = cut.glyph.guesses.first().is_some_and(|guess| !IN_PIECES.contains(guess.class.letter));
        let is_broken = is_whole && cut.blots.len() > 1 && self.is_filled();
        GLYPH_COST - (legibility(&cut.glyph.guesses) + LEAST_LEGIBILITY).ln()
            + if is_broken { BROKEN_COST } else { 0.0 }
    }

    fn classified(&mut self, members: &[Member]) -> Cut {
        let blots: Vec<_> = members.iter().map(|member| &self.blots[member.0]).collect();
        let bounds = Bounds::all(members.iter().map(|member| member.1));
        let guesses = if blots.iter().any(|blot| blot.is_drawing) || blots.len() > MOST_BLOTS {
            Guess::unread(1.0).into_iter().collect()
        } else {
            let bitmap = paint::bitmap(&blots, self.band.along, bounds, PEN * self.band.height());
            let points = blots.iter().flat_map(|blot| &blot.pieces).map(|piece| piece.points.len()).sum();
            self.classifier.guesses(bitmap, points)
        };
        Cut { glyph: Glyph { bounds, guesses }, blots: members.iter().map(|member| member.0).collect() }
    }
}
