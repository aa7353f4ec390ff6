//! Sorts a sheet's marks by what the file says of each: its role, its dash pattern, its linetype and its layer.
//!
//! Names come in any language, so a dash pattern counts for more than a linetype's name.

use rustc_hash::FxHashMap;

use super::ReadOptions;
use super::stroke::{Ink, Stroke};
use crate::base::error::{Error, Result};
use crate::sheet::marks::{Mark, Role, Sheet};

/// A pattern whose longest dash is this many times its shortest is long-and-short: a centre line.
const UNEQUAL_DASHES: f64 = 1.6;
/// A dash shorter than this share of the gap is a dot.
const DOT: f64 = 0.35;

/// Beginnings of words in names of layers and linetypes, in lower case.
const HIDDEN: &[&str] = &[
    "hid",
    "dashed",
    "invisib",
    "verdeck",
    "unsichtbar",
    "gestrichelt",
    "caché",
    "cache",
    "ocult",
    "nascost",
    "verborg",
    "niewidoczn",
    "skryt",
    "невидим",
    "штрихова",
    "虚线",
    "隐藏",
    "隱藏",
    "隠れ",
    "かくれ",
    "破線",
    "숨은",
];
const CENTRE: &[&str] = &[
    "center", "centre", "centro", "axis", "axes", "axe", "eje", "eixo", "assi", "mittel", "achse", "hartlijn",
    "dashdot", "phantom", "chain", "divide", "aux", "construc", "hilfs", "осев", "оси", "中心", "点划", "중심",
];
const ANNOTATION: &[&str] = &[
    "dim",
    "defpoints",
    "bemaß",
    "bemass",
    "maß",
    "cota",
    "cote",
    "acota",
    "quot",
    "annot",
    "text",
    "note",
    "symbol",
    "leader",
    "viewport",
    "размер",
    "текст",
    "标注",
    "尺寸",
    "文字",
    "寸法",
    "치수",
];
const FRAME: &[&str] = &[
    "border",
    "frame",
    "title",
    "rahmen",
    "schriftfeld",
    "cartouche",
    "cadre",
    "cajet",
    "marco",
    "cartiglio",
    "рамка",
    "штамп",
    "图框",
    "标题",
    "図枠",
];
const HATCH: &[&str] = &["hatch", "schraff", "hachur", "sombread", "штриховк", "剖面线", "ハッチ"];

/// One stroke for each curve of the sheet. A part can be on a layer called "frame", so `by_name` says whether a
/// layer's name alone may set its lines aside.
pub(super) fn strokes(sheet: &Sheet, options: &ReadOptions, by_name: bool) -> Vec<Stroke> {
    let mut names: FxHashMap<&str, Option<Ink>> = FxHashMap::default();
    let dashed = sheet.marks.iter().any(|mark| pattern(&mark.dashes) == Pattern::Dashes);
    let mut strokes = Vec::with_capacity(sheet.marks.len());
    for (index, mark) in sheet.marks.iter().enumerate() {
        let [layer, linetype] =
            [&mark.layer, &mark.linetype].map(|name| *names.entry(name).or_insert_with(|| named(name)));
        let layer = layer.filter(|&ink| by_name || ink == Ink::Hidden);
        let layer = layer.filter(|&ink| ink == Ink::Hidden || !listed(&options.layers, &mark.layer));
        let ink = chosen(mark, options).unwrap_or_else(|| guessed(mark, layer, linetype, dashed));
        strokes.extend(mark.curves.iter().map(|curve| Stroke::of(sheet, curve.clone(), index, ink)));
    }
    strokes
}

/// Refuses a layer that the user names and the sheet lacks, which is a slip of the pen.
pub(super) fn check_layers(sheet: &Sheet, options: &ReadOptions) -> Result<()> {
    let mut asked = options.layers.iter().chain(&options.ignored_layers).chain(&options.hidden_layers);
    let Some(missing) = asked.find(|name| !sheet.marks.iter().any(|mark| same_name(name, &mark.layer))) else {
        return Ok(());
    };
    let layers: std::collections::BTreeSet<_> = sheet.marks.iter().map(|mark| mark.layer.as_str()).collect();
    Err(Error::input(format!("no line is on a layer {missing:?}; the layers are {:?}", Vec::from_iter(layers))))
}

fn same_name(a: &str, b: &str) -> bool {
    a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}

fn listed(names: &[String], layer: &str) -> bool {
    names.iter().any(|name| same_name(name, layer))
}

fn chosen(mark: &Mark, options: &ReadOptions) -> Option<Ink> {
    if listed(&options.ignored_layers, &mark.layer) {
        Some(Ink::Excluded)
    } else if listed(&options.hidden_layers, &mark.layer) {
        (mark.role == Role::Line).then_some(Ink::Hidden)
    } else {
        (!options.layers.is_empty() && !listed(&options.layers, &mark.layer)).then_some(Ink::Excluded)
    }
}

/// Dotted lines are hidden lines, unless the sheet has `dashed` lines for that.
fn guessed(mark: &Mark, layer: Option<Ink>, linetype: Option<Ink>, dashed: bool) -> Ink {
    match (mark.role, pattern(&mark.dashes), layer) {
        (Role::Hatch, ..) => Ink::Hatch,
        (Role::Fill | Role::Annotation, ..) => Ink::Annotation,
        (Role::Doubtful, ..) => Ink::Doubtful,
        (_, Pattern::Chain, _) => Ink::Centre,
        (_, _, Some(ink)) => ink,
        (_, Pattern::Dots, _) if dashed => Ink::Centre,
        (_, Pattern::Dots | Pattern::Dashes, _) => Ink::Hidden,
        _ => linetype.filter(|ink| matches!(ink, Ink::Hidden | Ink::Centre)).unwrap_or(Ink::Visible),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Pattern {
    Continuous,
    Dashes,
    Dots,
    Chain,
}

fn pattern(lengths: &[f64]) -> Pattern {
    let dashes = lengths.iter().step_by(2).copied();
    let (shortest, longest) = (dashes.clone().fold(f64::INFINITY, f64::min), dashes.fold(0.0, f64::max));
    let gap = lengths.iter().skip(1).step_by(2).copied().fold(0.0, f64::max);
    if gap == 0.0 {
        Pattern::Continuous
    } else if longest < DOT * gap {
        Pattern::Dots
    } else if longest > UNEQUAL_DASHES * shortest {
        Pattern::Chain
    } else {
        Pattern::Dashes
    }
}

fn named(name: &str) -> Option<Ink> {
    let name = name.to_lowercase();
    // Chinese, Japanese and Korean names have no spaces between their words.
    let has = |stem: &&str| match stem.chars().next() {
        Some('\u{3000}'..) => name.contains(stem),
        _ => name.split(|c: char| !c.is_alphabetic()).any(|word| word.starts_with(stem)),
    };
    let kinds = [(HIDDEN, Ink::Hidden), (CENTRE, Ink::Centre), (HATCH, Ink::Annotation), (FRAME, Ink::Frame)];
    kinds.into_iter().chain([(ANNOTATION, Ink::Annotation)]).find(|(stems, _)| stems.iter().any(has)).map(|kind| kind.1)
}
