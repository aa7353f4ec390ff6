//! What the text of a sheet says of the part.

pub(super) mod thickness;
mod words;

use crate::sheet::marks::Text;

/// A value stands within this many heights to the right of the middle of its label, or this many below it.
const BESIDE: f64 = 20.0;
const BELOW: f64 = 3.5;

/// The texts that can be the value of a label in a table: the next in its row, and the next in its column.
fn neighbours<'a>(label: &Text, texts: &'a [Text]) -> impl Iterator<Item = &'a Text> + use<'a> {
    let offset = |text: &Text| (text.at - label.at) / label.height;
    let in_row = |text: &&Text| (0.5..BESIDE).contains(&offset(text).x) && offset(text).y.abs() < 0.6;
    let in_column = |text: &&Text| (0.6..BELOW).contains(&-offset(text).y) && offset(text).x.abs() < BESIDE / 2.0;
    let nearer = |a: &&Text, b: &&Text| offset(a).norm().total_cmp(&offset(b).norm());
    [texts.iter().filter(in_row).min_by(nearer), texts.iter().filter(in_column).min_by(nearer)].into_iter().flatten()
}

/// The first text that gives the depth of a hole, a counterbore or a countersink.
pub(super) fn depth_note(texts: &[Text]) -> Option<String> {
    const SIGNS: [&str; 11] = ["↧", "⌴", "⌵", "deep", "depth", "c'bore", "csk", "tief", "prof", "глуб", "深"];
    let gives_depth =
        |text: &str| text.contains(|c: char| c.is_ascii_digit()) && SIGNS.iter().any(|sign| text.contains(sign));
    texts.iter().find(|text| gives_depth(&text.text.to_lowercase())).map(|text| text.text.clone())
}

/// The first text that shows a flat view to be the blank of a part that is bent or has its edges cut.
pub(super) fn forming_note(texts: &[Text]) -> Option<&str> {
    const STEMS: [&str; 18] = [
        "bend",
        "bent",
        "fold",
        "pattern",
        "chamfer",
        "countersink",
        "biege",
        "abwicklung",
        "fase",
        "pliage",
        "déplié",
        "chanfrein",
        "pleg",
        "chaflán",
        "гиб",
        "развертка",
        "折弯",
        "展开",
    ];
    let says_so = |text: &&Text| {
        let lower = text.text.to_lowercase();
        let is_bend_line = (lower.starts_with("up ") || lower.starts_with("down ")) && lower.contains('°');
        is_bend_line || STEMS.iter().any(|stem| lower.contains(stem))
    };
    texts.iter().find(says_so).map(|text| text.text.as_str())
}
