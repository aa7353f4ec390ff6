//! The direction of a row that is neither level nor upright: that in which its glyphs' feet and heads line up.

use super::band::{Band, SMALL};
use super::blot::Blot;
use crate::geom::{Vector2, wrapped};

/// The next glyph is among this many blots after the anchor, beyond a point or the anchor's own parts.
const LOOK_AHEAD: usize = 3;
/// Its middle is this far from the anchor's, in sizes of the anchor.
const PITCH: std::ops::Range<f64> = 0.4..2.2;
/// So many glyphs fix the direction well enough.
const MOST_GLYPHS: usize = 6;
/// The search goes this many steps each way, by each of these steps in turn (degrees).
const STEPS: i32 = 6;
const STRIDES: [f64; 2] = [3.0, 0.4];
/// Feet or heads that differ by more than this share of the height are those of different kinds of letter.
const UNLIKE: f64 = 0.12;

/// The angle of the row that starts at the anchor, if another glyph follows it.
pub(super) fn angle(anchor: usize, blots: &[Blot], is_free: &[bool]) -> Option<f64> {
    let (first, size) = (&blots[anchor], blots[anchor].size());
    let step = |blot: &Blot| blot.bounds.center() - first.bounds.center();
    let is_peer = |blot: &&Blot| {
        blot.pen == first.pen
            && (SMALL..1.0 / SMALL).contains(&(blot.size() / size))
            && PITCH.contains(&(step(blot).norm() / size))
    };
    let next = blots[anchor + 1..].iter().take(LOOK_AHEAD).find(is_peer)?;
    let rough = step(next).y.atan2(step(next).x);
    let mut angle = rough;
    for stride in STRIDES {
        let band = Band::in_order(anchor, blots, is_free, angle);
        let tall = band.members.iter().filter(|(_, bounds)| bounds.extent().y > SMALL * band.height());
        let glyphs: Vec<_> = tall.take(MOST_GLYPHS).map(|(k, _)| &blots[*k]).collect();
        let trials = (-STEPS..=STEPS).map(|k| angle + (f64::from(k) * stride).to_radians());
        let judged = trials.map(|trial| (raggedness(&glyphs, trial, band.height()), trial));
        angle = judged.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| glyphs.len() > 1)?.1;
    }
    Some(wrapped(angle))
}

fn raggedness(glyphs: &[&Blot], angle: f64, height: f64) -> f64 {
    let along = Vector2::new(angle.cos(), angle.sin());
    let boxes: Vec<_> = glyphs.iter().map(|glyph| glyph.bounds_along(along)).collect();
    let pairs = boxes.iter().enumerate().flat_map(|(k, a)| boxes[..k].iter().map(move |b| (a, b)));
    let differences = pairs.flat_map(|(a, b)| [a.low.y - b.low.y, a.high.y - b.high.y]);
    differences.map(|difference| (difference.abs() / height).min(UNLIKE)).sum()
}
