//! A band read as a row of text, and how believable that is.

use super::band::Band;
use super::blot::{Blot, Pen};
use super::cut::Cutter;
use crate::sheet::lettering::UNREAD;
use crate::sheet::lettering::glyph::Classifier;
use crate::sheet::lettering::row::{self, Phrase};

/// A bar is one of these in some direction, so they say little of whether a row is text.
const BARS: &str = "Ilí";
/// What a bar or a sign adds to a reading's worth, where a letter or a digit adds one.
const SIGN_WORTH: f64 = 0.4;
/// What is taken off for an unread glyph, for each further phrase, and for a unit of misfit.
const UNREAD_COST: f64 = 0.3;
const PHRASE_COST: f64 = 0.7;
const MISFIT_COST: f64 = 0.15;
/// Glyphs that are read in their true direction have a lower misfit than this, on average.
const SNUG: f64 = 0.4;

pub(super) struct Reading {
    pub band: Band,
    pub pen: Pen,
    pub phrases: Vec<Phrase>,
    /// The blots of each glyph.
    pub glyphs: Vec<Vec<usize>>,
}

/// Whether a character has a shape that a stray mark is unlikely to have.
pub(super) fn is_shapely(letter: char) -> bool {
    letter.is_alphanumeric() && !BARS.contains(letter) || "↧⌴⌵%".contains(letter)
}

impl Reading {
    pub fn of(band: Band, blots: &[Blot], classifier: &mut Classifier) -> Self {
        let cuts = Cutter { band: &band, blots, classifier }.glyphs();
        let (shapes, glyphs): (Vec<_>, _) = cuts.into_iter().map(|cut| (cut.glyph, cut.blots)).unzip();
        Self { phrases: row::read(shapes, band.angle), pen: blots[band.members[0].0].pen, band, glyphs }
    }

    pub fn letters(&self) -> impl Iterator<Item = char> {
        self.phrases.iter().flat_map(|phrase| phrase.letters.iter().copied())
    }

    fn misfit(&self) -> f64 {
        self.phrases.iter().map(|phrase| phrase.misfit).sum()
    }

    /// About the number of glyphs that were read well. It chooses between directions.
    pub fn worth(&self) -> f64 {
        let worth = |letter| match letter {
            UNREAD => -UNREAD_COST,
            _ if is_shapely(letter) => 1.0,
            _ => SIGN_WORTH,
        };
        let breaks = self.phrases.len().saturating_sub(1) as f64;
        self.letters().map(worth).sum::<f64>() - PHRASE_COST * breaks - MISFIT_COST * self.misfit()
    }

    /// Whether at least half of it was read, and not only as bars and points.
    pub fn is_text(&self) -> bool {
        let unread = self.letters().filter(|letter| *letter == UNREAD).count();
        self.letters().any(is_shapely) && 2 * unread <= self.glyphs.len()
    }

    /// Whether it would be another number upside down.
    pub fn is_reversible(&self) -> bool {
        self.letters().all(|letter| "0689".contains(letter) || !letter.is_alphanumeric())
    }

    /// Whether no other direction could read better.
    pub fn is_flawless(&self) -> bool {
        self.phrases.len() == 1
            && self.is_text()
            && self.letters().all(|letter| letter != UNREAD)
            && self.misfit() < SNUG * self.glyphs.len() as f64
    }
}
