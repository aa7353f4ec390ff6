//! The designations of metric and unified screw threads.

use std::ops::RangeInclusive;

use super::words::{self, decimal, number};
use crate::sheet::layout::Units;

const INCH: f64 = Units::In.millimetres();
/// ISO 261 has these diameters.
const METRIC: RangeInclusive<f64> = 1.0..=300.0;
/// The coarsest pitch, and the largest share of its diameter that a pitch is. A larger number is a length.
const COARSEST: f64 = 6.0;
const STEEPEST: f64 = 0.26;
const SERIES: [&str; 9] = ["UNC", "UNF", "UNEF", "UNS", "UN", "NC", "NF", "TPI", "UNJF"];
/// The unified series have these numbers of threads to the inch.
const PER_INCH: RangeInclusive<f64> = 4.0..=80.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Thread {
    /// As the sheet has it.
    pub designation: String,
    /// In millimetres.
    pub major: f64,
}

impl Thread {
    /// The diameters that its tapping drill can have: from the root of the coarsest thread to the major.
    pub fn drills(&self) -> RangeInclusive<f64> {
        0.7 * self.major..=self.major
    }
}

/// The thread that a text starts with, and the rest of the text.
pub(super) fn leading(text: &str) -> Option<(Thread, &str)> {
    let (major, rest) = metric(text).or_else(|| unified(text))?;
    let rest = after_class(rest).unwrap_or(rest);
    Some((Thread { designation: text[..text.len() - rest.len()].to_owned(), major }, rest))
}

fn metric(text: &str) -> Option<(f64, &str)> {
    let (major, rest) = decimal(text.strip_prefix(['M', 'М'])?)?;
    let pitch = rest.trim_start_matches(' ').strip_prefix(['x', 'X', 'х', 'Х']);
    let pitch = pitch.and_then(|rest| decimal(rest.trim_start_matches(' ')));
    let pitch = pitch.filter(|(pitch, _)| pitch.value <= COARSEST.min(STEEPEST * major.value));
    // "M1:2" is a German scale.
    (METRIC.contains(&major.value) && !rest.starts_with(':'))
        .then(|| (major.value, pitch.map_or(rest, |found| found.1)))
}

fn unified(text: &str) -> Option<(f64, &str)> {
    let (size, rest) = number(text.strip_prefix('#').unwrap_or(text))?;
    let is_in_inches = rest.starts_with('"') || size.step < 1.0;
    let is_fraction = text[..text.len() - rest.len()].contains('/');
    let (per_inch, rest) = decimal(rest.trim_start_matches(['"', ' ']).strip_prefix('-')?.trim_start_matches(' '))?;
    let (word, after) = words::leading(rest.trim_start_matches(' '), |c| c.is_ascii_alphabetic());
    let has_series = SERIES.contains(&&*word.to_uppercase());
    let is_plain = has_series || text.starts_with('#') || is_fraction || text[..text.len() - rest.len()].contains('"');
    // Screws number 0 to 12 have fine threads, and bolts of as many inches coarse ones.
    let is_numbered = !is_in_inches && size.value <= 12.0 && per_inch.value >= 24.0;
    let inches = if is_numbered { 0.06 + 0.013 * size.value } else { size.value };
    let is_thread = is_plain && PER_INCH.contains(&per_inch.value) && inches > 0.0;
    is_thread.then_some((inches * INCH, if has_series { after } else { rest }))
}

/// The text after a class of tolerance, such as `-6H` or `- 2B`.
fn after_class(text: &str) -> Option<&str> {
    let class = text.trim_start_matches(' ').strip_prefix('-')?.trim_start_matches(' ');
    let rest = class.strip_prefix(|c: char| c.is_ascii_digit())?.strip_prefix(|c| "ABEFGHefgh".contains(c))?;
    Some(rest).filter(|rest| !rest.starts_with(|c: char| c.is_alphabetic() && !"xX".contains(c)))
}
