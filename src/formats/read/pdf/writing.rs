//! Joins a page's glyphs, which come one by one, into rows of text.

use std::char::REPLACEMENT_CHARACTER as UNREAD;

use hayro_interpret::font::{Glyph, OutlineGlyph};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::kurbo::{PathEl, Shape};
use nalgebra::Affine2;

use crate::formats::read::in_range;
use crate::formats::read::paint::{Canvas, Turn};
use crate::geom::{Point2, Vector2};
use crate::sheet::layout::SymbolFont;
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
/// In the fonts with the keys of `gdt`, a letter's glyph has a number that is this much less than its key.
const GDT_FIRST_KEY: u32 = 30;
/// A degree sign lies wholly above this height, and is as wide as it is high to this share.
const RAISED: f64 = 0.3;
const ROUND: f64 = 0.25;

struct Row {
    text: String,
    start: Point2,
    end: Point2,
    /// One em along the baseline, and one up.
    axes: [Vector2; 2],
    /// The font of its last glyph, if the page holds it.
    font: Option<u128>,
    /// When its last glyph that shows was painted.
    shown: Option<Turn>,
}

#[derive(Default)]
pub(super) struct Writing {
    rows: Vec<Row>,
}

impl Writing {
    /// A glyph whose meaning the file does not give is kept as U+FFFD, so that no number is misread by its absence.
    pub fn add(&mut self, glyph: &Glyph, to_page: &Affine2<f64>, canvas: &mut Canvas) {
        let outline = if let Glyph::Outline(glyph) = glyph { Some(glyph) } else { None };
        let (advance, data) =
            (outline.and_then(OutlineGlyph::advance_width), outline.and_then(OutlineGlyph::font_data));
        let symbols = data.as_ref().and_then(|data| SymbolFont::named(data.postscript_name.as_ref()?));
        let keys = match glyph.as_unicode() {
            Some(BfString::Char(letter)) => letter.to_string(),
            Some(BfString::String(letters)) => letters,
            None => outline.and_then(|glyph| unnamed(glyph, symbols)).unwrap_or(UNREAD).to_string(),
        };
        let text = keys.chars().map(|key| symbols.map_or(key, |font| font.sign(key))).collect();
        let (start, axes) =
            (to_page * Point2::origin(), [Vector2::x(), Vector2::y()].map(|axis| to_page * (axis * EM)));
        let end = start + axes[0] * advance.map_or(USUAL_ADVANCE, |advance| f64::from(advance) / EM);
        let shown = canvas.shows(&start, axes[1].norm()).then(|| canvas.next_turn());
        let next = Row { text, start, end, axes, font: data.map(|data| data.cache_key), shown };
        match self.rows.last_mut().and_then(|row| Some((row.gap_to(&next)?, row))) {
            Some((gap, row)) => {
                // The digits of one number are of one font, so a glyph of another is none of them.
                let is_sign = row.font != next.font && row.text.ends_with(UNREAD) != next.text.starts_with(UNREAD);
                row.text += if (gap > WORD_GAP || is_sign) && !row.text.ends_with(' ') { " " } else { "" };
                row.text += &next.text;
                (row.end, row.font, row.shown) = (end, next.font, next.shown.or(row.shown));
            }
            None => self.rows.push(next),
        }
    }

    /// Puts on the canvas each row of which some glyph shows.
    pub fn finish(self, canvas: &mut Canvas) {
        let text = |Row { text, start, end, axes: [along, up], .. }| Text {
            text: text.trim().to_owned(),
            at: nalgebra::center(&start, &end) + up * (CAPITAL_HEIGHT / 2.0),
            height: up.norm() * CAPITAL_HEIGHT,
            angle: along.y.atan2(along.x),
        };
        let is_sound = |text: &Text| [text.at.x, text.at.y, text.height, text.angle].into_iter().all(in_range);
        for (turn, text) in self.rows.into_iter().filter_map(|row| Some((row.shown?, text(row)))) {
            if !text.text.is_empty() && is_sound(&text) {
                canvas.earlier_text(text, turn);
            }
        }
    }
}

/// The key of a glyph that the file gives no meaning, if its place in its font or its shape tells.
fn unnamed(glyph: &OutlineGlyph, font: Option<SymbolFont>) -> Option<char> {
    if font == Some(SymbolFont::Gdt) {
        return char::from_u32(glyph.glyph_id().to_u32().checked_add(GDT_FIRST_KEY)?).filter(char::is_ascii_lowercase);
    }
    let outline = glyph.outline();
    let (bounds, loops) = (outline.bounding_box(), outline.iter().filter(|step| matches!(step, PathEl::MoveTo(_))));
    let is_ring = loops.count() == 2 && (bounds.width() - bounds.height()).abs() < ROUND * bounds.height();
    (is_ring && bounds.y0 > RAISED * EM).then_some('°')
}

impl Row {
    /// The gap before `next`, if that continues this row.
    fn gap_to(&self, next: &Self) -> Option<f64> {
        let (along, step) = (self.axes[0] / self.axes[0].norm_squared(), next.start - self.end);
        let is_level = along.perp(&step).abs() < BASELINE_SLACK && along.perp(&next.axes[0]).abs() < BASELINE_SLACK;
        Some(along.dot(&step)).filter(|gap| is_level && along.dot(&next.axes[0]) > 0.0 && gap.abs() < TEXT_GAP)
    }
}
