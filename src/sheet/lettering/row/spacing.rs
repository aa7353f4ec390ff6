//! Tells the gaps within a word from those between words and between texts. Lengths are in heights of a capital.

use super::Glyph;

/// More white than this, beyond what the two glyphs and the row usually have, is a space.
const WORD_GAP: f64 = 0.19;
/// The white beside a one or a point varies with the font, so a space there must be plainer to part a number.
const NUMBER_GAP: f64 = 0.3;
/// More white than this starts another text: 0.8 em, as in text that a file has as such.
const TEXT_GAP: f64 = 1.14;
/// How far a font sets its glyphs closer or wider than usual. Slanted boxes overlap, and stroked fonts are loose.
const TRACKING: [f64; 2] = [-0.15, 0.2];
/// The same for the digits of one number.
const LOOSEST: f64 = 0.3;
/// A row with fewer gaps than this cannot show its tracking.
const FEWEST_GAPS: usize = 3;
/// Digits are mostly set on one pitch, so that a one has this much more white on each side than its class says.
const BESIDE_ONE: f64 = 0.04;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    None,
    Space,
    Wide,
}

fn bearing(glyph: &Glyph, side: usize) -> f64 {
    let usual = glyph.guesses.first().map_or(0.0, |guess| guess.class.bearings[side]);
    if glyph.likeliest() == '1' { usual + BESIDE_ONE } else { usual }
}

/// The gap before each glyph.
pub(super) fn gaps(glyphs: &[Glyph], height: f64) -> Vec<Gap> {
    let white = |pair: &[Glyph]| {
        (pair[1].bounds.low.x - pair[0].bounds.high.x) / height - bearing(&pair[0], 1) - bearing(&pair[1], 0)
    };
    let whites: Vec<_> = glyphs.windows(2).map(white).collect();
    let tracking = tracking(whites.clone());
    // Digits that all stand equally far apart are one number in a loose font.
    let looseness = whites.iter().copied().fold(LOOSEST, f64::min).max(tracking).max(0.0);
    let is_digit = |k: usize| glyphs.get(k).is_some_and(|glyph| matches!(glyph.likeliest(), '0'..='9' | 'O'));
    let is_one = |k: usize| glyphs[k].likeliest() == '1';
    let is_point = |k: usize| matches!(glyphs[k].likeliest(), '.' | ',');
    let gap_after = |(k, &white): (usize, &f64)| {
        let excess = match (is_digit(k), is_digit(k + 1)) {
            // The sign of a tolerance is set apart from its number only to line up with the other's.
            _ if k == 0 && matches!(glyphs[0].likeliest(), '+' | '-') && (is_digit(1) || is_point(1)) => 0.0,
            (true, true) if is_one(k) || is_one(k + 1) => white - looseness - NUMBER_GAP,
            (true, true) => white - looseness - WORD_GAP,
            (true, false) if is_point(k + 1) => white - looseness - NUMBER_GAP,
            // A font of one pitch has as much white before a decimal point as after it.
            (false, true) if is_point(k) && k > 0 => white - looseness.max(whites[k - 1]) - WORD_GAP,
            _ => white - tracking - WORD_GAP,
        };
        match (white > TEXT_GAP, excess > 0.0) {
            (true, _) => Gap::Wide,
            (false, true) => Gap::Space,
            (false, false) => Gap::None,
        }
    };
    std::iter::once(Gap::None).chain(whites.iter().enumerate().map(gap_after)).collect()
}

/// The usual white within a word. Up to two gaps in three may be spaces, as in `4 x 5`.
fn tracking(mut whites: Vec<f64>) -> f64 {
    whites.sort_by(f64::total_cmp);
    let least = if whites.len() < FEWEST_GAPS { 0.0 } else { TRACKING[0] };
    let usual = whites.get(whites.len() / 3).copied().unwrap_or(0.0);
    if usual > TRACKING[1] + WORD_GAP / 2.0 { 0.0 } else { usual.clamp(least, TRACKING[1]) }
}
