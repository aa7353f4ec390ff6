//! From a row of glyphs to its texts.
//!
//! Takes each glyph's box and the characters that its shape allows, from left to right, in a frame whose X runs along
//! the row. Returns phrases that hold every glyph once. `line` finds the baselines, `spacing` the words, and `context`
//! the characters.

mod context;
mod line;
mod spacing;

use std::ops::Range;

use nalgebra::Rotation2;

use super::UNREAD;
use super::glyph::{Guess, class_of};
use crate::geom::{Bounds, Point2};
use crate::sheet::marks::Text;
use line::Line;
use spacing::Gap;

/// Some font draws the first character as another draws the second, which so takes this share of the first's chance.
const ALIKE: [(char, char, f64); 10] = [
    ('O', '0', 0.1),
    ('0', 'O', 0.1),
    ('o', '0', 0.05),
    ('o', '°', 0.2),
    ('O', '°', 0.1),
    ('I', 'l', 0.5),
    ('l', 'I', 0.5),
    ('I', '1', 0.002),
    ('З', '3', 0.3),
    ('+', 't', 0.02),
];

#[derive(Clone, Debug)]
pub(super) struct Glyph {
    pub bounds: Bounds<2>,
    pub guesses: Vec<Guess>,
}

impl Glyph {
    fn likeliest(&self) -> char {
        self.guesses.first().map_or(UNREAD, |guess| guess.class.letter)
    }

    fn with_look_alikes(mut self) -> Self {
        for (seen, other, share) in ALIKE {
            let chance = self.guesses.iter().find(|guess| guess.class.letter == seen).map(|guess| guess.chance * share);
            self.guesses.extend(chance.and_then(|chance| Some(Guess { class: class_of(other)?, chance })));
        }
        self
    }
}

/// Glyphs of one size on one baseline, with no wide gap between them.
#[derive(Clone, Debug)]
pub(super) struct Phrase {
    pub text: Text,
    /// Its glyphs' positions in the row.
    pub glyphs: Range<usize>,
    /// One for each glyph.
    pub letters: Vec<char>,
    /// How badly the glyphs stand on the baseline: the sum of their negated log-likelihoods.
    pub misfit: f64,
}

/// `angle` is the direction of the row on the sheet.
pub(super) fn read(glyphs: Vec<Glyph>, angle: f64) -> Vec<Phrase> {
    let glyphs: Vec<_> = glyphs.into_iter().map(Glyph::with_look_alikes).collect();
    let mut phrases = Vec::new();
    for (stretch, line) in line::stretches(&glyphs) {
        let placed: Vec<_> = glyphs[stretch.clone()].iter().map(|glyph| line.weighed(glyph)).collect();
        let gaps = spacing::gaps(&placed, line.height);
        let mut start = 0;
        for end in (1..=placed.len()).filter(|&end| gaps.get(end).is_none_or(|gap| *gap == Gap::Wide)) {
            let range = stretch.start + start..stretch.start + end;
            let letters = context::letters(&placed[start..end], &gaps[start..end]);
            let text = placed_text(spelt(&letters, &gaps[start..end]), &placed[start..end], line, angle);
            let misfit = glyphs[range.clone()].iter().map(|glyph| line.misfit(glyph)).sum();
            phrases.push(Phrase { text, glyphs: range, letters, misfit });
            start = end;
        }
    }
    debug_assert_eq!(phrases.iter().map(|phrase| phrase.letters.len()).sum::<usize>(), glyphs.len());
    phrases
}

fn spelt(letters: &[char], gaps: &[Gap]) -> String {
    /// Characters whose two halves pass for glyphs of their own.
    const HALVED: [(&str, &str); 5] = [("''", "\""), ("ЬI", "Ы"), ("Ьl", "Ы"), ("ьI", "ы"), ("ьl", "ы")];
    let mut text = String::new();
    for (letter, gap) in letters.iter().zip(gaps) {
        if *gap == Gap::Space {
            text.push(' ');
        }
        text.push(*letter);
    }
    HALVED.iter().fold(text, |text, (halves, whole)| text.replace(halves, whole))
}

fn placed_text(text: String, glyphs: &[Glyph], line: Line, angle: f64) -> Text {
    let middle = Bounds::all(glyphs.iter().map(|glyph| glyph.bounds)).center().x;
    let at = Rotation2::new(angle) * Point2::new(middle, line.base + line.height / 2.0);
    Text { text, at, height: line.height, angle }
}
