//! What the dimensions of a traced sheet say of its scale. Paper shrinks, copies are reduced, and a photograph has no
//! scale at all, so nothing else is evidence.

use super::spans::{self, Loose, agree, distance};
use super::{Measured, median};
use crate::sheet::marks::Sheet;

/// A dimension is level or upright if it rises by less than this share of its length.
const SQUARE: f64 = 0.02;
/// One that is shorter than this many times the noise says little of the scale.
const SHORTEST: f64 = 60.0;
/// No scanner and no guess at a camera is further out than this share.
const MOST_STRETCH: f64 = 0.12;

/// The ratio of stated to drawn length, from the dimensions that agree with a rough one. The longest count most.
pub(super) fn ratio(loose: &[Loose], rough: f64) -> f64 {
    let spans: Vec<_> = loose.iter().filter_map(|loose| loose.agreeing(rough, 1.0)).collect();
    let sum = |term: fn(&spans::Span) -> f64| spans.iter().map(term).sum::<f64>();
    let ratio = sum(|span| span.length * distance(&span.tips)) / sum(|span| distance(&span.tips).powi(2));
    if agree(ratio, rough) { ratio } else { rough }
}

/// How many times as high the sheet must be for its level and its upright dimensions to have one scale.
pub(crate) fn stretch(sheet: &Sheet) -> Option<f64> {
    let (loose, noise) = (Measured::of(sheet).loose, sheet.traced.as_ref()?.noise);
    let ratios = |axis: usize| {
        let ratio = |loose: &Loose| {
            let tips = loose.between.first().filter(|_| !loose.shares_line)?;
            let is_along = (tips[1] - tips[0])[1 - axis].abs() <= SQUARE * distance(tips);
            (is_along && distance(tips) >= SHORTEST * noise)
                .then(|| (loose.size.number.value / distance(tips), distance(tips)))
        };
        let mut all: Vec<_> = loose.iter().filter_map(ratio).collect();
        let usual = median(all.iter().map(|own| own.0))?;
        let count = all.len();
        all.retain(|own| agree(own.0, usual));
        let longest = all.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1));
        longest.filter(|_| 2 * all.len() > count)
    };
    let ((level, width), (upright, height)) = (ratios(0)?, ratios(1)?);
    let miss = (upright / level - 1.0).abs();
    (noise / width + noise / height..MOST_STRETCH).contains(&miss).then_some(upright / level)
}
