//! Gathers blots into rows. No blot is in two.
//!
//! Rows of several glyphs come first, as they show their own direction. They then take in the loose blots beside them.
//! Lone glyphs come last, and are read in the directions that the sheet uses.

use super::band::Band;
use super::blot::Blot;
use super::hands::{Hands, is_intricate};
use super::loose::{Loose, Wanted};
use super::reading::Reading;
use super::slope;
use super::turns::{QUARTERS, Turns, quarter_of};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::sheet::lettering::STAGE;
use crate::sheet::lettering::glyph::Classifier;

/// What a slope must gain over a quarter turn, and a lone glyph's direction over the one before it.
const SLOPE_COST: f64 = 0.1;
const TURN_COST: f64 = 0.1;
/// A row of so many blots that is no text is a pattern, and is not read again from each of them.
const PATTERN: usize = 16;

struct Finder<'a> {
    blots: &'a [Blot],
    is_free: Vec<bool>,
    /// Whether a blot is in a long row that is no text, such as a dotted line. It starts no other.
    is_pattern: Vec<bool>,
    classifier: Classifier,
    rows: Vec<Reading>,
    budget: &'a Budget,
}

pub(super) fn readings(blots: &[Blot], budget: &Budget) -> Result<Vec<Reading>> {
    let (is_free, classifier) = (vec![true; blots.len()], Classifier::default());
    let mut finder =
        Finder { blots, is_free, is_pattern: vec![false; blots.len()], classifier, rows: Vec::new(), budget };
    finder.find_rows(|blot| if blot.pen.is_filled { !blot.is_triangle() } else { is_intricate(blot) })?;
    let hands = Hands::of(&finder.rows);
    finder.find_rows(|blot| !blot.pen.is_filled && hands.may_have_written(blot))?;
    let turns = Turns::of(&finder.rows);
    finder.release(|row| !hands.wrote(row) || turns.is_reversed(row));
    let is_loose = |k: &usize| finder.is_open(*k) && hands.may_have_written(&blots[*k]);
    let loose = Loose::new(blots, (0..blots.len()).filter(is_loose).collect());
    finder.widen_rows(&loose, Wanted::Sign)?;
    finder.widen_rows(&loose, Wanted::Neighbours)?;
    for &anchor in &loose.indices {
        budget.check(STAGE)?;
        if let Some(row) = finder.lone(anchor, &turns, &loose).filter(|row| hands.wrote(row)) {
            finder.keep(row);
        }
    }
    Ok(finder.rows)
}

impl Finder<'_> {
    fn is_open(&self, blot: usize) -> bool {
        self.is_free[blot] && !self.is_pattern[blot] && !self.blots[blot].is_drawing
    }

    fn keep(&mut self, row: Reading) {
        for (blot, _) in &row.band.members {
            self.is_free[*blot] = false;
        }
        self.rows.push(row);
    }

    fn release(&mut self, is_false: impl Fn(&Reading) -> bool) {
        for (blot, _) in self.rows.extract_if(.., |row| is_false(row)).flat_map(|row| row.band.members) {
            self.is_free[blot] = true;
        }
    }

    fn read(&mut self, band: Band) -> Reading {
        Reading::of(band, self.blots, &mut self.classifier)
    }

    /// Finds the rows that hold a free blot which passes the test.
    fn find_rows(&mut self, can_anchor: impl Fn(&Blot) -> bool) -> Result<()> {
        for (anchor, blot) in self.blots.iter().enumerate() {
            self.budget.check_every(anchor, STAGE)?;
            if self.is_open(anchor)
                && can_anchor(blot)
                && let Some(row) = self.row_from(anchor)
            {
                self.keep(row);
            }
        }
        Ok(())
    }

    fn row_along(&mut self, anchor: usize, angle: f64) -> Option<Reading> {
        let band = Band::in_order(anchor, self.blots, &self.is_free, angle);
        let row = band.runs_forward().then(|| self.read(band))?;
        let is_text = row.glyphs.len() > 1 && row.is_text();
        if !is_text && row.band.members.len() >= PATTERN {
            for (blot, _) in &row.band.members {
                self.is_pattern[*blot] = true;
            }
        }
        is_text.then_some(row)
    }

    /// The best row of several glyphs that holds the anchor.
    fn row_from(&mut self, anchor: usize) -> Option<Reading> {
        let mut rivals = Vec::new();
        for angle in QUARTERS {
            match self.row_along(anchor, angle) {
                Some(row) if row.is_flawless() && row.glyphs.len() > 2 => return Some(row),
                row => rivals.extend(row.map(|row| (row.worth(), row))),
            }
        }
        let slope = slope::angle(anchor, self.blots, &self.is_free).filter(|angle| quarter_of(*angle).is_none());
        let sloped = slope.and_then(|angle| self.row_along(anchor, angle));
        rivals.extend(sloped.map(|row| (row.worth() - SLOPE_COST, row)));
        rivals.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, row)| row)
    }

    fn widen_rows(&mut self, loose: &Loose, wanted: Wanted) -> Result<()> {
        for row in std::mem::take(&mut self.rows) {
            self.budget.check(STAGE)?;
            let band = loose.widened(row.band.clone(), wanted, &self.is_free);
            let wider = (band.members.len() > row.band.members.len()).then(|| self.read(band));
            let is_as_wanted = |wider: &Reading| match wanted {
                Wanted::Sign => matches!(wider.letters().next(), Some('+' | '-' | '±')),
                Wanted::Neighbours => true,
            };
            self.keep(wider.filter(is_as_wanted).unwrap_or(row));
        }
        Ok(())
    }

    /// A glyph that stands alone. `None` also if it is one digit in one direction and another in the next.
    fn lone(&mut self, anchor: usize, turns: &Turns, loose: &Loose) -> Option<Reading> {
        if !self.is_free[anchor] {
            return None;
        }
        let mut rivals = Vec::new();
        for (rank, angle) in turns.usual().enumerate() {
            let band = loose.widened(Band::around(anchor, self.blots, angle), Wanted::Neighbours, &self.is_free);
            let row = self.read(band);
            // Small letters and rare ones do not stand alone, so a blot that looks like one is something else.
            if row.is_text()
                && row.letters().any(|letter| matches!(letter, '0'..='9' | 'A'..='Z' | 'Ø' | '↧' | '⌴' | '⌵'))
            {
                rivals.push((row.worth() - TURN_COST * rank as f64, row));
            }
        }
        rivals.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (_, best) = rivals.pop()?;
        let contradicts = |other: &Reading| {
            let is_number = other.letters().all(|letter| letter.is_ascii_digit());
            is_number && other.glyphs.len() == best.glyphs.len() && other.letters().ne(best.letters())
        };
        (!rivals.iter().any(|(_, other)| contradicts(other))).then_some(best)
    }
}
