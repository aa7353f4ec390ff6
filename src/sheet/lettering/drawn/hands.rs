//! Tells lettering from lines of the part.
//!
//! Holes, slots, dashes and hatching read as `O`, `0`, `-` and `/`, and a few other figures may read as anything. But
//! no part has several different, intricate figures of one height on one baseline. So marks count as lettering only in
//! a hand, which is a pen and a height, that has written enough such characters somewhere on the sheet.
//!
//! Fills need less proof. They are lines only where a program fills each stroke, and those make no curved digit.

use std::collections::BTreeSet;

use super::blot::{Blot, Pen};
use super::reading::{Reading, is_shapely};
use crate::sheet::lettering::UNREAD;
use crate::sheet::lettering::row::Phrase;

/// Characters that are not the outline of a hole, a corner, a tick or a centre mark.
const TELLING: &str = "234569ABEFGKMNPQRSWYZabdefghkmpqrswyzБДЖЗИЙЛФЦЧШЩЭЮЯбджзилфцчшщэюя";
/// In a known hand, these show a row to be text as well.
const PLAIN_DIGITS: &str = "178";
/// As a fill, one of these is proof enough.
const CURVED_DIGITS: &str = "235689";
/// So many different telling characters make a hand known, and so many a further height of a known pen, or fills.
const FOR_PEN: usize = 4;
const FOR_HEIGHT: usize = 2;
/// Heights that differ by less than this share are one.
const SAME_HEIGHT: f64 = 0.08;
/// A glyph's box is no larger than this many heights.
const LARGEST_GLYPH: f64 = 1.6;
/// A telling character winds more than this, and a corner or an arc less.
const INTRICATE: f64 = 1.6;
/// No more than one glyph in so many may be unread.
const PER_UNREAD: usize = 3;
/// In a filled row without a telling character, one glyph in so many must be more than a bar or a ring.
const PER_SHAPELY: usize = 3;

struct Hand {
    pen: Pen,
    height: f64,
    letters: BTreeSet<char>,
}

impl Hand {
    fn fits(&self, pen: Pen, height: f64) -> bool {
        let is_same_pen = self.pen == pen || self.pen.is_filled && pen.is_filled;
        is_same_pen && (height / self.height - 1.0).abs() < SAME_HEIGHT
    }
}

/// The hands in which a sheet has lettering.
pub(super) struct Hands(Vec<Hand>);

fn is_legible(row: &Reading) -> bool {
    PER_UNREAD * row.letters().filter(|letter| *letter == UNREAD).count() <= row.glyphs.len()
}

/// Whether a stroked blot is worth reading while no hand is known. Most sheets have few such, and so cost little.
pub(super) fn is_intricate(blot: &Blot) -> bool {
    blot.winding() > INTRICATE && !blot.is_closed()
}

impl Hands {
    pub fn of(rows: &[Reading]) -> Self {
        let mut hands: Vec<Hand> = Vec::new();
        for row in rows.iter().filter(|row| is_legible(row)) {
            for phrase in row.phrases.iter().filter(|phrase| phrase.letters.len() > 1) {
                let letters = phrase.letters.iter().copied().filter(|letter| TELLING.contains(*letter));
                match hands.iter_mut().find(|hand| hand.fits(row.pen, phrase.text.height)) {
                    Some(hand) => hand.letters.extend(letters),
                    None => hands.push(Hand { pen: row.pen, height: phrase.text.height, letters: letters.collect() }),
                }
            }
        }
        let pens: Vec<_> = hands.iter().filter(|hand| hand.letters.len() >= FOR_PEN).map(|hand| hand.pen).collect();
        hands.retain(|hand| (hand.pen.is_filled || pens.contains(&hand.pen)) && hand.letters.len() >= FOR_HEIGHT);
        Self(hands)
    }

    /// Whether a row is lettering.
    pub fn wrote(&self, row: &Reading) -> bool {
        let is_telling = |letter: char| TELLING.contains(letter) || PLAIN_DIGITS.contains(letter);
        let in_hand = |phrase: &&Phrase| self.0.iter().any(|hand| hand.fits(row.pen, phrase.text.height));
        let mut written = row.phrases.iter().filter(in_hand).flat_map(|phrase| phrase.letters.iter().copied());
        if !row.pen.is_filled {
            return is_legible(row) && written.any(is_telling);
        }
        let has_filled_hand = self.0.iter().any(|hand| hand.pen.is_filled);
        let is_proof = |letter: char| CURVED_DIGITS.contains(letter) || has_filled_hand && is_telling(letter);
        let shapely = written.filter(|&letter| is_shapely(letter) && !matches!(letter, 'O' | 'o')).count();
        row.letters().any(is_proof) || PER_SHAPELY * shapely >= row.glyphs.len()
    }

    /// Whether a blot may start a row, or join one out of turn. An arrowhead, a dash or a circle may not.
    pub fn may_have_written(&self, blot: &Blot) -> bool {
        let fits = |hand: &Hand| hand.pen == blot.pen && blot.size() < LARGEST_GLYPH * hand.height;
        if blot.pen.is_filled {
            !blot.is_triangle()
        } else {
            self.0.iter().any(fits) && !blot.is_straight() && !blot.is_round()
        }
    }
}
