//! The baseline and the height of a row. They tell `o` from `O` and `°`, and a tolerance from its dimension.

use std::ops::Range;

use super::Glyph;
use crate::sheet::lettering::UNREAD;
use crate::sheet::lettering::glyph::{Class, Guess, Spread};

/// A lower character than this, in heights of a capital, says too little of the line to propose one.
const LEAST_PROPOSER: f64 = 0.45;
/// Nor does a guess with a lower chance than this.
const LEAST_CHANCE: f64 = 0.1;
/// Lines that differ by less than this share of their height are one.
const SAME_LINE: f64 = 0.02;
/// Bounds the work on a row of figures that are no glyphs.
const MOST_LINES: usize = 24;
/// Added to each deviation, for fonts unlike those of the training and for the error of the line.
const SLACK: f64 = 0.025;
/// These come from a font of their own as often as not, at another size and level.
const SIGNS: &str = "Ø↧⌴⌵□°±+×";
const SIGN_SLACK: f64 = 0.09;
/// How well a glyph that is no character fits any line.
const UNREAD_FIT: f64 = 0.2;
/// The likelihood that a glyph is something unknown, whatever it looks like.
const STRAY: f64 = 5e-4;
/// The cost of a change of line. One stray glyph pays for one change, at the end of a row, but not for two.
const CHANGE: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub base: f64,
    /// Of a capital.
    pub height: f64,
}

impl Line {
    /// The line on which the glyph would be this character.
    fn under(glyph: &Glyph, class: &Class) -> Self {
        let height = glyph.bounds.extent().y / (class.top.mean - class.bottom.mean);
        Self { base: glyph.bounds.low.y - class.bottom.mean * height, height }
    }

    fn is_like(&self, other: &Self) -> bool {
        (self.base - other.base).abs().max((self.height - other.height).abs()) < SAME_LINE * self.height
    }

    /// The guess's chance, times how well that character would stand where the glyph does.
    fn likelihood(&self, glyph: &Glyph, Guess { class, chance }: &Guess) -> f64 {
        if class.letter == UNREAD {
            return chance * UNREAD_FIT;
        }
        let slack = if SIGNS.contains(class.letter) { SIGN_SLACK } else { SLACK };
        let error =
            |level: f64, usual: Spread| ((level - self.base) / self.height - usual.mean) / (usual.deviation + slack);
        let (below, above) = (error(glyph.bounds.low.y, class.bottom), error(glyph.bounds.high.y, class.top));
        chance * (-(below * below + above * above) / 2.0).exp()
    }

    pub fn misfit(&self, glyph: &Glyph) -> f64 {
        -(STRAY + glyph.guesses.iter().map(|guess| self.likelihood(glyph, guess)).sum::<f64>()).ln()
    }

    /// The glyph with the chances that it has on this line, likeliest first. They sum to less than one.
    pub fn weighed(&self, glyph: &Glyph) -> Glyph {
        let weighed = glyph.guesses.iter().map(|guess| Guess { chance: self.likelihood(glyph, guess), ..*guess });

        let mut guesses: Vec<_> = weighed.chain(Guess::unread(STRAY)).collect();
        guesses.sort_by(|a, b| b.chance.total_cmp(&a.chance));
        Glyph { bounds: glyph.bounds, guesses }
    }
}

fn proposals(glyphs: &[Glyph]) -> Vec<Line> {
    let can_propose = |guess: &&Guess| {
        guess.chance >= LEAST_CHANCE && guess.class.top.mean - guess.class.bottom.mean >= LEAST_PROPOSER
    };
    let mut lines: Vec<Line> = Vec::new();
    for glyph in glyphs {
        for line in glyph.guesses.iter().filter(can_propose).map(|guess| Line::under(glyph, guess.class)) {
            if lines.len() < MOST_LINES && !lines.iter().any(|other| other.is_like(&line)) {
                lines.push(line);
            }
        }
    }
    if lines.is_empty() {
        lines.extend(glyphs.iter().find_map(|glyph| Some(Line::under(glyph, glyph.guesses.first()?.class))));
    }
    lines
}

/// Cuts the row into the stretches that each stand on one line, at the least cost (Viterbi's method).
pub(super) fn stretches(glyphs: &[Glyph]) -> Vec<(Range<usize>, Line)> {
    let lines = proposals(glyphs);
    // For each line: the cost of the best cutting that ends on it, and where its last stretch starts.
    let mut open = vec![(0.0, 0); lines.len()];
    // For each glyph: the line and the start of the last stretch in the best cutting that ends there.
    let mut ends = Vec::new();
    let mut least = 0.0;
    for (position, glyph) in glyphs.iter().enumerate() {
        for (line, (cost, start)) in lines.iter().zip(&mut open) {
            if least + CHANGE < *cost {
                (*cost, *start) = (least + CHANGE, position);
            }
            *cost += line.misfit(glyph);
        }
        let Some((line, &(cost, start))) = lines.iter().zip(&open).min_by(|a, b| a.1.0.total_cmp(&b.1.0)) else {
            break;
        };
        ends.push((*line, start));
        least = cost;
    }
    let mut found = Vec::new();
    while let Some(&(line, start)) = ends.last() {
        found.push((start..ends.len(), line));
        ends.truncate(start);
    }
    found.reverse();
    found
}
