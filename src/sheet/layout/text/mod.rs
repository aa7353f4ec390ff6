//! What the text of a sheet says of the part.
//!
//! Takes the sheet's texts, and returns typed annotations. It knows nothing of the lines. The steps are:
//!
//! 1. `symbols` and `words` cut a text into tokens, and `terms` and `vocabulary` make those the same in every language.
//! 2. `table` takes out the cells of hole tables, and `rows` joins the pieces of each callout.
//! 3. `hole`, `phrases` and `dimension` read the terms.
//! 4. `thickness`, `title`, `material` and `mass` read labels and their values.

mod dimension;
mod hole;
mod mass;
mod material;
mod phrases;
pub(super) mod pitch;
mod rows;
mod symbols;
mod table;
mod terms;
#[cfg(test)]
mod tests;
pub(super) mod thickness;
mod threads;
mod title;
mod vocabulary;
mod words;

use std::fmt;

pub(super) use dimension::{Chamfer, Dimension, Measure};
pub(super) use hole::{Depth, Hole, Step};
pub(crate) use mass::Mass;
pub(crate) use material::Material;
pub(super) use rows::half_width;
pub(crate) use symbols::SymbolFont;
pub(super) use terms::Length;

use super::{Scale, Units, figure};
use crate::geom::Bounds;
use crate::sheet::marks::Text;
use terms::{Term, terms};
use words::Token;

const INCH: f64 = Units::In.millimetres();
/// A value stands within this many heights to the right of the middle of its label, or this many below it.
const BESIDE: f64 = 20.0;
const BELOW: f64 = 3.5;

/// A title block has a label once. Only this many are looked round, as each look passes every text.
const MOST_LABELS: usize = 32;

/// The texts that can be the value of a label in a table: the next in its row, and the next in its column.
fn neighbours<'a>(label: &Text, texts: &'a [Text]) -> impl Iterator<Item = &'a Text> + use<'a> {
    let offset = |text: &Text| (text.at - label.at) / label.height;
    let in_row = |text: &&Text| (0.5..BESIDE).contains(&offset(text).x) && offset(text).y.abs() < 0.6;
    let in_column = |text: &&Text| (0.6..BELOW).contains(&-offset(text).y) && offset(text).x.abs() < BESIDE / 2.0;
    let nearer = |a: &&Text, b: &&Text| offset(a).norm().total_cmp(&offset(b).norm());
    [texts.iter().filter(in_row).min_by(nearer), texts.iter().filter(in_column).min_by(nearer)].into_iter().flatten()
}

#[derive(Clone, Debug)]
pub(super) struct Annotation {
    /// All its pieces and rows as one.
    pub text: Text,
    pub meaning: Meaning,
    /// The coordinates of its holes, if it stands in a hole table.
    pub places: Vec<[Length; 2]>,
}

impl Annotation {
    /// A box in the middle of its text.
    pub fn place(&self) -> Bounds<2> {
        Bounds::around(self.text.at, self.text.height)
    }

    /// Its words on one line and in quotes, for a message.
    pub fn quoted(&self) -> String {
        format!("{:?}", self.text.text.split_whitespace().collect::<Vec<_>>().join(" "))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Meaning {
    Dimension(Dimension),
    Hole(Hole),
    Chamfer(Chamfer),
    Thickness(Length),
    Scale(Scale),
    Unit(Units),
    Material(Material),
    Mass(Mass),
}

/// Everything that was understood of the texts. Two that each have a dimension line are not one callout.
pub(super) fn annotations(texts: &[Text], has_line: impl Fn(&Text) -> bool) -> Vec<Annotation> {
    let mut facts: Vec<(Meaning, &Text)> = Vec::new();
    facts.extend(thickness::stated(texts).map(|(found, text)| (Meaning::Thickness(found), text)));
    facts.extend(stated_scale(texts).map(|(found, text)| (Meaning::Scale(found), text)));
    facts.extend(stated_unit(texts).map(|(found, text)| (Meaning::Unit(found), text)));
    facts.extend(material::stated(texts).map(|(found, text)| (Meaning::Material(found), text)));
    facts.extend(mass::stated(texts).map(|(found, text)| (Meaning::Mass(found), text)));

    let table = table::rows(texts);
    let cells: rustc_hash::FxHashSet<_> =
        table.iter().flat_map(|row| &row.cells).map(|&cell| std::ptr::from_ref(cell)).collect();
    let loose = texts.iter().filter(|&text| !cells.contains(&std::ptr::from_ref(text)));
    let annotation = |meaning, text| Annotation { text, meaning, places: Vec::new() };
    let callouts = rows::joined(loose.collect(), has_line)
        .into_iter()
        .filter_map(|text| Some(annotation(meaning(&text.text)?, text)));
    let mut found: Vec<_> = callouts.collect();
    table::assign(&table, &mut found);
    found.extend(facts.into_iter().map(|(meaning, text)| annotation(meaning, text.clone())));
    found
}

/// What one text says, if it is a callout, a chamfer note or a dimension.
pub(super) fn meaning(text: &str) -> Option<Meaning> {
    let terms = terms(text);
    let hole = Hole::of(&terms).map(Meaning::Hole);
    hole.or_else(|| Chamfer::of(&terms).map(Meaning::Chamfer)).or_else(|| Dimension::of(&terms).map(Meaning::Dimension))
}

/// The size in the text of a dimension entity, whatever words stand round it.
pub(crate) fn stated_size(text: &str) -> Option<f64> {
    if let Some(steps) = pitch::steps(text) {
        return Some(steps.whole.number.value);
    }
    let terms = terms(text);
    let size = terms.iter().find_map(|term| match term {
        Term::Size(size) => Some(size.number.value),
        Term::Thread(thread) if thread.designation.starts_with(['M', 'М']) => Some(thread.major),
        _ => None,
    });
    size.filter(|_| !terms.contains(&Term::Garbled))
}

/// The major diameters, in millimetres, of the metric and unified threads that the texts call for.
pub(super) fn thread_diameters(texts: &[Text]) -> Vec<f64> {
    let major = |token| if let Token::Thread(thread) = token { Some(thread.major) } else { None };
    texts.iter().flat_map(|text| words::tokens(&text.text)).filter_map(major).collect()
}

/// The scale of the title block, which is the lowest on the sheet.
pub(super) fn stated_scale(texts: &[Text]) -> Option<(Scale, &Text)> {
    let scales = texts.iter().filter_map(|text| Some((Scale { enlargement: title::scale(text)? }, text)));
    scales.filter(|(scale, _)| scale.is_standard()).min_by(|a, b| a.1.at.y.total_cmp(&b.1.at.y))
}

/// The unit of the dimensions, unless the notes name more than one.
pub(super) fn stated_unit(texts: &[Text]) -> Option<(Units, &Text)> {
    let mut units = texts.iter().filter_map(|text| Some((title::unit(text)?, text)));
    let first = units.next()?;
    units.all(|other| other.0 == first.0).then_some(first)
}

impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dimension(dimension) => dimension.fmt(f),
            Self::Hole(hole) => hole.fmt(f),
            Self::Chamfer(chamfer) => chamfer.fmt(f),
            Self::Thickness(thickness) => write!(f, "thickness {thickness}"),
            Self::Scale(scale) => write!(f, "scale {scale}"),
            Self::Unit(units) => write!(f, "unit {} mm", figure(units.millimetres())),
            Self::Material(material) => write!(f, "material {}", material.name),
            Self::Mass(mass) => write!(f, "mass {mass}"),
        }
    }
}

/// The first text that shows a flat view to be the blank of a part that is bent or has its edges cut.
pub(super) fn forming_note(texts: &[Text]) -> Option<&str> {
    const STEMS: [&str; 17] = [
        "bend",
        "bent",
        "fold",
        "pattern",
        "chamfer",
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
