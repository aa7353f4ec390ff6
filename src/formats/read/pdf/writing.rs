//! Joins a page's glyphs, which come one by one, into rows of text.

use hayro_interpret::font::Glyph;
use hayro_interpret::hayro_cmap::BfString;
use nalgebra::Affine2;

use crate::formats::read::in_range;
use crate::geom::{Point2, Vector2};
use crate::sheet::marks::Text;

/// Glyphs are drawn on a grid of this many units to the em. The other lengths here are in ems.
const EM: f64 = 1000.0;
const CAPITAL_HEIGHT: f64 = 0.7;
const USUAL_ADVANCE: f64 = 0.55;
/// A wider gap is a space between words.
const WORD_GAP: f64 = 0.2;
/// A wider gap, or a longer step back, starts another text.
const TEXT_GAP: f64 = 0.8;
/// A glyph further than this from the baseline starts another text.
const BASELINE_SLACK: f64 = 0.15;

struct Row {
    text: String,
    start: Point2,
    end: Point2,
    /// One em along the baseline, and one up.
    axes: [Vector2; 2],
}

#[derive(Default)]
pub(super) struct Writing {
    rows: Vec<Row>,
}

impl Writing {
    /// A glyph whose meaning the file does not give is kept as U+FFFD, so that no number is misread by its absence.
    pub fn add(&mut self, glyph: &Glyph, to_page: &Affine2<f64>) {
        let text = match glyph.as_unicode() {
            Some(BfString::Char(letter)) => letter.to_string(),
            Some(BfString::String(letters)) => letters,
            None => char::REPLACEMENT_CHARACTER.to_string(),
        };
        let advance = if let Glyph::Outline(glyph) = glyph { glyph.advance_width() } else { None };
        let (start, axes) =
            (to_page * Point2::origin(), [Vector2::x(), Vector2::y()].map(|axis| to_page * (axis * EM)));
        let end = start + axes[0] * advance.map_or(USUAL_ADVANCE, |advance| f64::from(advance) / EM);
        let next = Row { text, start, end, axes };
        match self.rows.last_mut().and_then(|row| Some((row.gap_to(&next)?, row))) {
            Some((gap, row)) => {
                row.text += if gap > WORD_GAP && !row.text.ends_with(' ') { " " } else { "" };
                row.text += &next.text;
                row.end = end;
            }
            None => self.rows.push(next),
        }
    }

    pub fn texts(self) -> Vec<Text> {
        let text = |Row { text, start, end, axes: [along, up] }| Text {
            text: text.trim().to_owned(),
            at: nalgebra::center(&start, &end) + up * (CAPITAL_HEIGHT / 2.0),
            height: up.norm() * CAPITAL_HEIGHT,
            angle: along.y.atan2(along.x),
        };
        let is_sound = |text: &Text| [text.at.x, text.at.y, text.height, text.angle].into_iter().all(in_range);
        self.rows.into_iter().map(text).filter(|text| !text.text.is_empty() && is_sound(text)).collect()
    }
}

impl Row {
    /// The gap before `next`, if that continues this row.
    fn gap_to(&self, next: &Self) -> Option<f64> {
        let (along, step) = (self.axes[0] / self.axes[0].norm_squared(), next.start - self.end);
        let is_level = along.perp(&step).abs() < BASELINE_SLACK && along.perp(&next.axes[0]).abs() < BASELINE_SLACK;
        Some(along.dot(&step)).filter(|gap| is_level && along.dot(&next.axes[0]) > 0.0 && gap.abs() < TEXT_GAP)
    }
}
