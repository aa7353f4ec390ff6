//! Says which characters a bitmap may show, by its shape alone. It knows nothing of where the bitmap came from.

mod bitmap;
mod features;
mod network;

use rustc_hash::FxHashMap;

pub(super) use bitmap::{Bitmap, SIDE};
pub(super) use network::{Class, Spread, class_of};

use super::UNREAD;

/// Less likely characters cannot win, whatever their place and context.
const LEAST_CHANCE: f32 = 1e-3;
/// A bitmap is compared with no more than this many earlier ones, so that time grows in step with the glyphs.
const MOST_COMPARED: usize = 64;

/// A character that a glyph may be.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guess {
    pub class: &'static Class,
    pub chance: f64,
}

impl Guess {
    /// That the glyph is no known character.
    pub fn unread(chance: f64) -> Option<Self> {
        class_of(UNREAD).map(|class| Self { class, chance })
    }
}

/// Remembers its answers, as a sheet repeats a few dozen shapes.
#[derive(Default)]
pub(super) struct Classifier {
    seen: FxHashMap<usize, Vec<(Bitmap, Vec<Guess>)>>,
}

impl Classifier {
    /// The guesses, likeliest first. `family` is any number that copies of one glyph share.
    pub fn guesses(&mut self, bitmap: Bitmap, family: usize) -> Vec<Guess> {
        let seen = self.seen.entry(family).or_default();
        let copy = seen.iter().rev().take(MOST_COMPARED).find(|(other, _)| other.is_like(&bitmap));
        if let Some((_, guesses)) = copy {
            return guesses.clone();
        }
        let chances = network::chances(features::of(&bitmap));
        let likely = chances.filter(|(_, chance)| *chance >= LEAST_CHANCE);
        let mut guesses: Vec<_> = likely.map(|(class, chance)| Guess { class, chance: f64::from(chance) }).collect();
        guesses.sort_by(|a, b| b.chance.total_cmp(&a.chance));
        seen.push((bitmap, guesses.clone()));
        guesses
    }
}

/// The chance that the glyph is any character at all.
pub(super) fn legibility(guesses: &[Guess]) -> f64 {
    guesses.iter().filter(|guess| guess.class.letter != UNREAD).map(|guess| guess.chance).sum()
}
