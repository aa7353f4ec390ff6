//! The captions of sections, such as "SECTION A-A" or "B-B (2:1)".

use crate::geom::{Bounds, Vector2};
use crate::sheet::layout::clutter::section::has_caption;
use crate::sheet::marks::Text;

const CAPTIONS: [&str; 10] =
    ["section", "schnitt", "coupe", "corte", "sección", "sezione", "разрез", "сечение", "剖视", "断面"];

/// A caption that starts at the left edge of a narrow view is within this many of its heights from the view.
const BESIDE: f64 = 5.0;

/// The letters of all the captions.
pub(crate) fn letters(texts: &[Text]) -> Vec<char> {
    texts.iter().filter_map(|text| letter(&text.text)).collect()
}

/// The letter of the caption that stands over or under a figure, and nearer to it than to any other.
pub(crate) fn of(texts: &[Text], figure: &Bounds<2>, all: &[Bounds<2>]) -> Option<char> {
    let captions = texts.iter().filter(|text| letter(&text.text).is_some());
    captions.filter(|text| has_caption([*text].into_iter(), figure, all)).find_map(|text| letter(&text.text))
}

/// The same for a figure that is known to be a section, whose caption may be farther off or to one side.
pub(crate) fn of_hatched(texts: &[Text], figure: &Bounds<2>, hatched: &[Bounds<2>]) -> Option<char> {
    let distance = |text: &Text, bounds: &Bounds<2>| {
        (bounds.low - text.at).sup(&(text.at - bounds.high)).sup(&Vector2::zeros()).norm()
    };
    let is_ours = |text: &&Text| {
        let own = distance(text, figure);
        own <= figure.diagonal().max(BESIDE * text.height) && hatched.iter().all(|other| distance(text, other) >= own)
    };
    let ours = texts.iter().filter(|text| letter(&text.text).is_some()).filter(is_ours);
    letter(&ours.min_by(|a, b| distance(a, figure).total_cmp(&distance(b, figure)))?.text)
}

/// A letter in upper case.
pub(super) fn folded(letter: char) -> char {
    letter.to_uppercase().next().unwrap_or(letter)
}

fn letter(text: &str) -> Option<char> {
    let text = text.to_lowercase();
    let rest = CAPTIONS.iter().find_map(|word| text.trim().strip_prefix(word)).unwrap_or(&text);
    let rest = rest.trim().trim_start_matches("view").split("scale").next().unwrap_or(rest);
    let letters: Vec<_> = rest.chars().filter(|c| !c.is_whitespace()).take(4).collect();
    match letters[..] {
        [a, '-' | '–' | '—', b] | [a, '-' | '–' | '—', b, '(' | '0'..='9'] if a == b && a.is_alphabetic() => {
            Some(folded(a))
        }
        _ => None,
    }
}
