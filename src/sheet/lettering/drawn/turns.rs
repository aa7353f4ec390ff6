//! The four quarter turns, in which most text runs, and which of them a sheet uses.

use std::f64::consts::{FRAC_PI_2, PI};

use super::reading::Reading;
use crate::geom::wrapped;

/// Each is a quarter turn to the left of the one before.
pub(super) const QUARTERS: [f64; 4] = [0.0, FRAC_PI_2, PI, -FRAC_PI_2];
/// A slope this near to a quarter turn is that quarter turn (radians).
const SQUARE: f64 = 0.035;
/// No drafter turns a number further than this from the sheet's level (radians).
const UPSIDE_DOWN: f64 = 2.2;

pub(super) fn quarter_of(angle: f64) -> Option<usize> {
    QUARTERS.iter().position(|quarter| wrapped(angle - quarter).abs() < SQUARE)
}

/// The directions of a sheet's text. The page may be turned, so level is where most glyphs run.
pub(super) struct Turns {
    level: usize,
    /// Whether any row runs down the sheet.
    has_downward: bool,
}

impl Turns {
    pub fn of(rows: &[Reading]) -> Self {
        let mut counts = [0; QUARTERS.len()];
        for row in rows.iter().filter(|row| row.is_flawless() && !row.is_reversible()) {
            if let Some(quarter) = quarter_of(row.band.angle) {
                counts[quarter] += row.glyphs.len();
            }
        }
        let level = (0..QUARTERS.len()).rev().max_by_key(|&quarter| counts[quarter]).unwrap_or(0);
        Self { level, has_downward: counts[(level + 3) % QUARTERS.len()] > 0 }
    }

    /// The directions in which a lone glyph may stand, likeliest first.
    pub fn usual(&self) -> impl Iterator<Item = f64> {
        let turns = [0, 1].into_iter().chain(self.has_downward.then_some(3));
        turns.map(|turns| QUARTERS[(self.level + turns) % QUARTERS.len()])
    }

    /// Whether a row is a number that was drawn from right to left, and so was read upside down: 09 for 60.
    pub fn is_reversed(&self, row: &Reading) -> bool {
        wrapped(row.band.angle - QUARTERS[self.level]).abs() > UPSIDE_DOWN && row.is_reversible()
    }
}
