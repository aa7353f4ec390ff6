//! The mass that a title block states.

use super::words::{Number, Token, bare_tokens, is_one_of};
use super::{MOST_LABELS, neighbours};
use crate::sheet::marks::Text;

const LABELS: [&str; 13] =
    ["weight", "wt", "mass", "gewicht", "masse", "poids", "peso", "masa", "масса", "вес", "重量", "质量", "单重"];
/// A cell reaches this many heights of its label along and across.
const CELL: [f64; 2] = [30.0, 6.0];
/// Grams to each unit.
const UNITS: [(&[&str], f64); 4] = [
    (&["g", "gr", "gram", "grams", "г", "克"], 1.0),
    (&["kg", "kgs", "кг", "千克", "公斤"], 1000.0),
    (&["lb", "lbs", "lbmass", "lbm"], 453.592_37),
    (&["oz"], 28.349_523),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Mass {
    pub number: Number,
    /// The name of its unit and the grams to that, if the sheet gives one.
    pub unit: Option<(&'static str, f64)>,
}

/// The mass that the texts state and the text that has its number, unless they state more than one.
pub(super) fn stated(texts: &[Text]) -> Option<(Mass, &Text)> {
    let labels = texts.iter().filter(|text| bare_tokens(&text.text).iter().any(is_label));
    let found: Vec<_> = labels.take(MOST_LABELS).filter_map(|label| of_label(label, texts)).collect();
    found.first().copied().filter(|first| found.iter().all(|other| other.0.number == first.0.number))
}

fn is_label(token: &Token) -> bool {
    is_one_of(token, &LABELS)
}

fn unit(token: &Token) -> Option<(&'static str, f64)> {
    UNITS.iter().find(|(names, _)| is_one_of(token, names)).map(|(names, grams)| (names[0], *grams))
}

fn of_label<'a>(label: &'a Text, texts: &'a [Text]) -> Option<(Mass, &'a Text)> {
    let tokens = bare_tokens(&label.text);
    let mut after: Vec<_> = tokens.iter().skip_while(|token| !is_label(token)).skip(1).cloned().collect();
    after.retain(|token| *token != Token::Sign('='));
    let heading = after.first().and_then(unit);
    let in_cell = |cell: &'a Text| {
        let mass = value(&bare_tokens(&cell.text))?;
        let beside = || neighbours(cell, texts).find_map(|next| bare_tokens(&next.text).first().and_then(unit));
        Some((Mass { unit: mass.unit.or(heading).or_else(beside), ..mass }, cell))
    };
    match &after[usize::from(heading.is_some())..] {
        [] => {
            // The value can stand far to the right in a wide cell, where only its unit tells it from the next cell's.
            let is_near = |cell: &&Text| (0..2).all(|k| (cell.at[k] - label.at[k]).abs() < CELL[k] * label.height);
            let cells = texts.iter().filter(is_near).take(MOST_LABELS).filter_map(in_cell);
            let named = cells.filter(|found| found.0.unit.is_some() && heading.is_none());
            let nearest = named.min_by(|a, b| (a.1.at - label.at).norm().total_cmp(&(b.1.at - label.at).norm()));
            nearest.or_else(|| neighbours(label, texts).filter_map(in_cell).last())
        }
        rest => value(rest).map(|mass| (Mass { unit: mass.unit.or(heading), ..mass }, label)),
    }
}

fn value(tokens: &[Token]) -> Option<Mass> {
    let (number, unit) = match tokens {
        [Token::Number(number)] => (*number, None),
        [Token::Number(number), name, ..] => (*number, Some(unit(name)?)),
        _ => return None,
    };
    (number.value > 0.0).then_some(Mass { number, unit })
}

impl std::fmt::Display for Mass {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", self.number.value, self.unit.map(|unit| format!(" {}", unit.0)).unwrap_or_default())
    }
}
