//! Recognises the views that must not be read as plain ones: sections, and pictorial views.

use std::f64::consts::PI;

use crate::geom::{Bounds, Vector2, left_of};
use crate::sheet::layout::median;
use crate::sheet::layout::stroke::{Ink, Stroke, encloses};
use crate::sheet::marks::Text;

/// Hatching is at least this many evenly spaced slanted lines. Fewer will do if they are not drawn like the part.
const HATCH_LINES: [usize; 2] = [10, 5];
/// Its spacing is even to this share.
const EVEN: f64 = 0.1;
/// Directions are sorted into this many bins to the half turn, which puts 30, 45 and 60 degrees in the middle of one.
const BINS: usize = 36;
/// In an isometric view, each of the two receding directions has at least this share of the straight lines' length.
const RECEDING: f64 = 0.12;

const CAPTIONS: [&str; 10] =
    ["section", "schnitt", "coupe", "corte", "sección", "sezione", "разрез", "сечение", "剖视", "断面"];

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

pub(crate) fn is_hatched(strokes: &[Stroke], view: &Bounds<2>) -> bool {
    let mut slanted: Vec<_> = lines_in(strokes, view)
        .filter(|s| matches!(s.ink, Ink::Visible | Ink::Annotation) && s.bounds.extent().min() > 0.0)
        .map(|s| ((s.ink, bin(s)), s))
        .collect();
    slanted.retain(|((_, bin), _)| (BINS / 8..=3 * BINS / 8).contains(&(bin % (BINS / 2))));
    slanted.sort_by_key(|line| line.0);
    let is_even = |family: &[((Ink, usize), &Stroke)]| {
        let across: Vector2 = left_of(
            family.iter().map(|line| line.1.curve.velocity(0.0)).map(|v| v * v.x.signum()).sum::<Vector2>().normalize(),
        );
        let mut offsets: Vec<_> = family.iter().map(|line| line.1.curve.at(0.5).coords.dot(&across)).collect();
        offsets.sort_by(f64::total_cmp);
        let gaps: Vec<_> = offsets
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .filter(|&gap| gap > EVEN * EVEN * EVEN * view.diagonal())
            .collect();
        let usual = median(gaps.iter().copied()).unwrap_or(0.0);
        let needed = HATCH_LINES[usize::from(family[0].0.0 != Ink::Visible)];
        gaps.split(|gap| (gap - usual).abs() > EVEN * usual).any(|run| run.len() + 1 >= needed)
            && !is_toothed(family.iter().map(|line| line.1))
    };
    strokes.iter().any(|stroke| stroke.ink == Ink::Hatch && encloses(view, &stroke.bounds))
        || slanted.chunk_by(|a, b| a.0 == b.0).any(is_even)
}

/// The flanks of a rack or a row of chamfers are slanted and evenly spaced too, but all are as long as each other.
/// Hatching is cut short by the corners of its area.
fn is_toothed<'a>(family: impl Iterator<Item = &'a Stroke> + Clone) -> bool {
    let lengths = family.map(|stroke| stroke.curve.length());
    lengths.clone().fold(f64::INFINITY, f64::min) > (1.0 - EVEN) * lengths.fold(0.0, f64::max)
}

/// Whether a caption such as "SECTION A-A" or "B-B" stands over or under this view, and nearer to it than to another.
pub(crate) fn is_captioned(texts: &[Text], view: &Bounds<2>, all: &[Bounds<2>]) -> bool {
    has_caption(texts.iter().filter(|text| is_caption(&text.text)), view, all)
}

/// The same for the caption of a detail.
pub(crate) fn is_detail(texts: &[Text], view: &Bounds<2>, all: &[Bounds<2>]) -> bool {
    let says_so = |text: &&Text| DETAILS.iter().any(|word| text.text.trim().to_lowercase().starts_with(word));
    has_caption(texts.iter().filter(says_so), view, all)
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

fn is_caption(text: &str) -> bool {
    let text = text.to_lowercase();
    let rest = CAPTIONS.iter().find_map(|word| text.trim().strip_prefix(word)).unwrap_or(&text);
    let letters: Vec<_> = rest.chars().filter(|c| !c.is_whitespace()).take(4).collect();
    matches!(letters[..], [a, '-' | '–' | '—', b] | [a, '-' | '–' | '—', b, '('] if a == b && a.is_alphabetic())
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
