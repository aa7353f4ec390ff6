//! Notes that say that a feature is repeated: "12 x 20 = 240", and "8 HOLES EQ SP".

use super::terms::{Length, Term, terms};

/// A note that counts more than this is no count of drawn features.
const MOST_REPEATS: usize = 500;
/// How notes say that features are equally spaced, in lower case and without spaces or stops.
const EQUALLY_SPACED: [&str; 10] =
    ["eqsp", "eqs", "eqlsp", "equallysp", "equisp", "evenlysp", "gleichmäßig", "équidistant", "equidistant", "均布"];

/// A number of equal steps, and their sum.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Steps {
    pub count: usize,
    pub whole: Length,
}

/// A number of features that are equally spaced.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spaced {
    pub count: usize,
    pub diameter: Option<Length>,
}

/// What "12 x 20 = 240" or "12X 20 (=240)" says, if the product is right.
pub(crate) fn steps(text: &str) -> Option<Steps> {
    let (product, sum) = text.split_once('=')?;
    let [Term::Size(whole), ..] = terms(sum.trim().trim_end_matches(')'))[..] else { return None };
    let (count, step) = product.split_once(['x', 'X', '×', '*'])?;
    let count: usize = count.trim().parse().ok()?;
    let [Term::Size(step), ..] = terms(step.trim().trim_end_matches('('))[..] else { return None };
    let is_right = (step.number.value * count as f64 - whole.number.value).abs() <= count as f64 * step.rounding(1.0);
    (is_right && (2..=MOST_REPEATS).contains(&count)).then_some(Steps { count, whole })
}

/// What "8X Ø6 EQUALLY SPACED" says.
pub(crate) fn spaced(text: &str) -> Option<Spaced> {
    let letters: String = text.to_lowercase().chars().filter(|c| c.is_alphabetic()).collect();
    if !EQUALLY_SPACED.iter().any(|words| letters.contains(words)) {
        return None;
    }
    let terms = terms(text);
    let stated = terms.iter().find_map(|term| if let Term::Count(count) = term { Some(*count) } else { None });
    let count = stated.or_else(|| text.split_whitespace().next()?.parse().ok())?;
    let diameter =
        terms.windows(2).find_map(|two| if let [Term::Diameter, Term::Size(size)] = two { Some(*size) } else { None });
    (2..=MOST_REPEATS).contains(&count).then_some(Spaced { count, diameter })
}
