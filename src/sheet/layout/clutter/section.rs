//! Recognises the views that must not be read as plain ones: details, flat patterns and pictorial views.

use std::f64::consts::PI;

use crate::geom::{Bounds, Vector2};
use crate::sheet::layout::stroke::{Stroke, encloses};
use crate::sheet::marks::Text;

/// Directions are sorted into this many bins to the half turn, which puts 30, 45 and 60 degrees in the middle of one.
const BINS: usize = 36;
/// In an isometric view, each of the two receding directions has at least this share of the straight lines' length.
const RECEDING: f64 = 0.12;

const DETAILS: [&str; 7] = ["detail", "détail", "detalle", "dettaglio", "einzelheit", "выносной", "局部"];

const FLAT_PATTERNS: [&str; 10] = [
    "flat pattern",
    "flat blank",
    "unfolded",
    "abwicklung",
    "déplié",
    "développé",
    "desarrollo",
    "развертка",
    "развёртка",
    "展开",
];
/// How a note on a bend line starts.
const BENDS: [&str; 12] =
    ["up ", "down ", "nach oben", "nach unten", "haut ", "bas ", "arriba ", "abajo ", "вверх", "вниз", "向上", "向下"];

fn bin(stroke: &Stroke) -> usize {
    let along = stroke.curve.velocity(0.0);
    (along.y.atan2(along.x).rem_euclid(PI) / PI * BINS as f64).round() as usize % BINS
}

fn lines_in<'a>(strokes: &'a [Stroke], view: &'a Bounds<2>) -> impl Iterator<Item = &'a Stroke> + Clone {
    strokes.iter().filter(|stroke| stroke.curve.is_line() && encloses(view, &stroke.bounds))
}

/// Whether the caption of a detail stands over or under this view, and nearer to it than to another.
pub(crate) fn is_detail(texts: &[Text], view: &Bounds<2>, all: &[Bounds<2>]) -> bool {
    has_caption(texts.iter().filter(|text| says_detail(&text.text)), view, all)
}

pub(crate) fn says_detail(words: &str) -> bool {
    DETAILS.iter().any(|word| words.trim().to_lowercase().starts_with(word))
}

/// Whether a figure is the blank of a bent sheet: it is captioned so, or has a note on a bend line.
pub(crate) fn is_flat_pattern(texts: &[Text], view: &Bounds<2>, all: &[Bounds<2>]) -> bool {
    let says_so = |text: &&Text| FLAT_PATTERNS.iter().any(|word| text.text.trim().to_lowercase().starts_with(word));
    let is_bend = |text: &Text| {
        let lower = text.text.to_lowercase();
        lower.contains('°') && BENDS.iter().any(|word| lower.starts_with(word))
    };
    has_caption(texts.iter().filter(says_so), view, all)
        || texts.iter().any(|text| view.contains(&text.at) && is_bend(text))
}

pub(crate) fn has_caption<'a>(
    mut captions: impl Iterator<Item = &'a Text>,
    view: &Bounds<2>,
    all: &[Bounds<2>],
) -> bool {
    captions.any(|text| {
        let distance =
            |bounds: &Bounds<2>| (bounds.low - text.at).sup(&(text.at - bounds.high)).sup(&Vector2::zeros()).norm();
        let in_column = (text.at.x - view.center().x).abs() <= view.extent().x / 2.0 + 2.0 * text.height;
        in_column && distance(view) < view.diagonal() / 2.0 && all.iter().all(|other| distance(other) >= distance(view))
    })
}

/// Whether the lines of a view recede to both sides, and hardly any is level.
pub(crate) fn is_pictorial(strokes: &[Stroke], view: &Bounds<2>) -> bool {
    let lines = lines_in(strokes, view).filter(|stroke| stroke.is_part());
    let length = |bins: std::ops::Range<usize>| {
        lines.clone().filter(|s| bins.contains(&bin(s))).map(|s| s.curve.length()).sum::<f64>()
    };
    let least = RECEDING * length(0..BINS);
    length(0..1) < least && length(1..BINS / 4) > least && length(3 * BINS / 4..BINS) > least
}

/// Whether some strokes may include an isometric view.
pub(crate) fn recedes<'a>(strokes: impl Iterator<Item = &'a Stroke>) -> bool {
    let mut lengths = [0.0; BINS];
    strokes.filter(|stroke| stroke.curve.is_line()).for_each(|stroke| lengths[bin(stroke)] += stroke.curve.length());
    let least = RECEDING / 2.0 * lengths.iter().sum::<f64>();
    [1..BINS / 4, 3 * BINS / 4 + 1..BINS].into_iter().all(|bins| lengths[bins].iter().sum::<f64>() > least)
}

/// Whether most of a figure's length is in slanted lines and in curves that are no circles.
pub(crate) fn is_skew(strokes: &[Stroke], view: &Bounds<2>) -> bool {
    let lines = strokes.iter().filter(|stroke| stroke.is_part() && encloses(view, &stroke.bounds));
    let is_plain = |s: &Stroke| s.curve.circle().is_some() || s.curve.is_line() && bin(s).is_multiple_of(BINS / 2);
    lines.map(|stroke| stroke.curve.length() * if is_plain(stroke) { -1.0 } else { 1.0 }).sum::<f64>() > 0.0
}
