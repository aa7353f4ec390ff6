//! The captions that name a figure by a letter: "DETAIL A", "VIEW B (2:1)", "C (5:1)", or a letter alone.

use super::figures::gap;
use crate::geom::Bounds;
use crate::sheet::layout::clutter::section;
use crate::sheet::layout::{Scale, text};
use crate::sheet::marks::{Sheet, Text};

const VIEWS: [&str; 8] = ["view", "ansicht", "vue", "vista", "вид", "视图", "向", "矢視"];
/// The rows of a caption, and its words, stand within this many heights of each other.
const ROWS_APART: f64 = 2.5;
/// A caption stands no further from its figure than the figure's size, or than this many heights.
const BESIDE: f64 = 8.0;
/// A sheet has no more captions than this.
const MOST_CAPTIONS: usize = 64;

#[derive(Clone, Debug, Default)]
pub(super) struct Caption {
    /// The positions of its texts on the sheet.
    pub texts: Vec<usize>,
    pub letter: Option<String>,
    pub scale: Option<Scale>,
    /// Whether it has the word for a detail.
    pub says_detail: bool,
    /// Whether it says that the figure stands for other places too.
    pub says_typical: bool,
}

/// Whether some text may be the caption of a detail, or of a view that an arrow points at.
pub(super) fn any(sheet: &Sheet) -> bool {
    let is_lettered = |text: &Text| letter(&text.text).is_some() && text.text.trim().chars().count() > 1;
    let lone: Vec<_> = sheet.texts.iter().filter(|text| is_name(text.text.trim())).take(MOST_CAPTIONS).collect();
    // The letters of a frame's zones, and of a cutting line, come in pairs that stand level or one over the other.
    let is_pair = |a: &Text, b: &Text| a.text == b.text && (a.at - b.at).abs().min() > ROWS_APART * a.height;
    sheet.texts.iter().any(|text| section::says_detail(&text.text) || is_lettered(text))
        || lone.iter().any(|a| lone.iter().any(|b| is_pair(a, b)))
}

/// The caption of each figure, which is empty if it has none.
pub(super) fn of_figures(texts: &[Text], figures: &[Bounds<2>]) -> Vec<Caption> {
    let mut captions = vec![Caption::default(); figures.len()];
    let is_heading = |&k: &usize| section::says_detail(&texts[k].text) || letter(&texts[k].text).is_some();
    let mut headings: Vec<_> = (0..texts.len()).filter(is_heading).collect();
    // A letter alone is the least likely to be a caption.
    headings.sort_by_key(|&k| is_name(texts[k].text.trim()));
    for heading in headings.into_iter().take(MOST_CAPTIONS) {
        let Some(figure) = figure_of(&texts[heading], figures) else { continue };
        if captions[figure].texts.is_empty() {
            captions[figure] = Caption::round(heading, texts);
        }
    }
    captions
}

/// The texts that are this letter and no more.
pub(super) fn mentions<'a>(caption: &'a Caption, texts: &'a [Text]) -> impl Iterator<Item = usize> + use<'a> {
    let is_mention = |k: &usize| caption.letter.as_deref() == Some(texts[*k].text.trim()) && !caption.texts.contains(k);
    (0..texts.len()).filter(is_mention)
}

impl Caption {
    fn round(heading: usize, texts: &[Text]) -> Self {
        let first = &texts[heading];
        let is_beside = |other: &Text| {
            let (offset, reach) = ((other.at - first.at).abs(), ROWS_APART * first.height);
            offset.y <= reach && offset.x <= text::half_width(first) + text::half_width(other) + reach
        };
        let belongs = |words: &str| scale(words).is_some() || is_name(words.trim()) || says_typical(words);
        let others = (0..texts.len()).filter(|&k| k != heading && is_beside(&texts[k]) && belongs(&texts[k].text));
        let own: Vec<_> = [heading].into_iter().chain(others).collect();
        let words = || own.iter().map(|&k| texts[k].text.as_str());
        Self {
            letter: words().find_map(letter),
            scale: words().find_map(scale),
            says_detail: section::says_detail(&first.text),
            says_typical: words().any(says_typical),
            texts: own,
        }
    }

    /// As a report names it, such as "detail A".
    pub fn name(&self, kind: &str) -> String {
        self.letter.as_ref().map_or_else(|| kind.to_owned(), |letter| format!("{kind} {letter}"))
    }
}

/// The nearest figure that is larger than the text's letters.
fn figure_of(text: &Text, figures: &[Bounds<2>]) -> Option<usize> {
    let distance = |k: usize| gap(&figures[k], &Bounds::around(text.at, 0.0));
    let large = (0..figures.len()).filter(|&k| figures[k].diagonal() > ROWS_APART * text.height);
    let nearest = large.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;
    (distance(nearest) <= figures[nearest].diagonal().max(BESIDE * text.height)).then_some(nearest)
}

/// Whether a word is a capital letter or a Roman number, as details are named.
fn is_name(word: &str) -> bool {
    let is_roman = (1..=4).contains(&word.len()) && word.chars().all(|c| "IVX".contains(c));
    is_roman || word.chars().count() == 1 && word.chars().all(char::is_uppercase)
}

/// The letter of a caption. It follows the word for a detail or a view, or else has nothing after it but a scale.
fn letter(caption: &str) -> Option<String> {
    let mut words = caption.split(|c: char| c.is_whitespace() || "()\"'«»".contains(c)).filter(|word| !word.is_empty());
    let first = words.next()?;
    let is_heading = section::says_detail(first) || VIEWS.contains(&first.to_lowercase().as_str());
    let name = if is_heading { words.next()? } else { first };
    let is_complete = is_heading || words.next().is_none() || scale(caption).is_some();
    (is_name(name) && is_complete).then(|| name.to_owned())
}

/// The ratio in a text, wherever it stands.
fn scale(words: &str) -> Option<Scale> {
    let (before, after) = words.rsplit_once(':')?;
    let is_other = |c: char| !c.is_ascii_digit() && c != '.' && c != ',';
    let (drawn, real) = (before.trim_end().rsplit(is_other).next()?, after.trim_start().split(is_other).next()?);
    format!("{drawn}:{real}").replace(',', ".").parse().ok()
}

fn says_typical(words: &str) -> bool {
    let is_count = |word: &str| word.strip_suffix(['x', '×']).is_some_and(|count| count.parse::<usize>().is_ok());
    let lower = words.to_lowercase();
    lower
        .split(|c: char| !c.is_alphanumeric() && c != '×')
        .any(|word| is_count(word) || ["typ", "typical", "places", "plcs"].contains(&word))
}
