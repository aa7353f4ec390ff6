//! Finds the sizes that are plainly round: radii, and the distances of lines and centres from the part's lower side.

use super::Precision;
use super::figure::{Figure, RADII, Shape};
use super::system::{System, UnknownId};
use crate::sheet::layout::axes::Axes;
use crate::sheet::layout::median;

/// The steps, in millimetres, of which round sizes are multiples.
pub(crate) const METRIC: [f64; 3] = [1.0, 0.5, 0.1];
pub(crate) const IMPERIAL: [f64; 3] = [25.4 / 8.0, 25.4 / 32.0, 0.254];
/// Sizes are round by design if this many times as many are near a multiple as chance would have it.
const BEYOND_CHANCE: f64 = 2.2;
/// Among sizes in whole steps a half is no surprise, unless more than this share of all values is near one.
const RARE: f64 = 0.2;
/// A size is off by up to half the accuracy, and the side that it is measured from by a little more.
const WINDOW: f64 = 0.65;
/// A radius that is in doubt is rounded by up to this many tolerances.
const MOST_ROUNDING: f64 = 1.5;
/// No size is rounded by more than this many times its likely error.
const MOST_ERRORS: f64 = 2.0;

/// Unknowns and their round values, surest first.
pub(super) fn sizes(
    views: &[Vec<Figure>],
    axes: &[Axes],
    system: &System,
    &Precision { steps, accuracy, tolerance, .. }: &Precision,
) -> Vec<(UnknownId, f64)> {
    let Some(&coarsest) = steps.first() else { return Vec::new() };
    let sizes = dimensioned(views, axes);
    let off = |value: f64, step: f64| value - (value / step).round() * step;
    // The lower side is measured no better than the rest, so all the round sizes together say where it is.
    let origins: [f64; RADII + 1] = std::array::from_fn(|quantity| {
        let values =
            sizes.iter().filter(|size| size.0 == quantity && quantity != RADII).map(|size| system.value(size.1));
        // The dimensions may have moved it from where it was drawn.
        let side = values.clone().find(|value| value.abs() <= accuracy).unwrap_or(0.0);
        let misses = values.map(|value| off(value - side, coarsest)).filter(|miss| miss.abs() <= accuracy);
        side + median(misses).unwrap_or(0.0)
    });
    let (mut open, mut found) = (sizes, Vec::new());
    for &step in steps {
        let nearest = |&(quantity, unknown): &(usize, UnknownId)| {
            // A diameter is dimensioned as often as a radius.
            let miss =
                off(system.value(unknown) - origins[quantity], if quantity == RADII { step / 2.0 } else { step });
            let window = if quantity == RADII {
                (WINDOW * system.doubt(unknown)).min(MOST_ROUNDING * accuracy)
            } else {
                WINDOW * accuracy
            };
            let window = window.min(MOST_ERRORS * system.error(unknown));
            (miss.abs() <= window).then(|| (unknown, system.value(unknown) - miss))
        };
        let hits: Vec<_> = open.iter().filter_map(nearest).collect();
        let chance = 2.0 * WINDOW * accuracy / step;
        let expected = !found.is_empty() && chance <= RARE && step >= coarsest / 2.0;
        if expected || hits.len() as f64 >= (BEYOND_CHANCE * chance * open.len() as f64).max(2.0) {
            open.retain(|size| nearest(size).is_none());
            found.extend(hits);
        }
    }
    // The centre of a flat arc is near a round value only by chance, and must not keep a line from its own.
    found.sort_by_key(|&(unknown, _)| system.doubt(unknown) > tolerance);
    found
}

/// What a draughtsman would dimension, as a quantity and its unknown: radii first.
pub(super) fn dimensioned(views: &[Vec<Figure>], axes: &[Axes]) -> Vec<(usize, UnknownId)> {
    let mut sizes = Vec::new();
    for (figure, axes) in views.iter().zip(axes).flat_map(|(view, axes)| view.iter().map(move |figure| (figure, axes)))
    {
        match figure.shape {
            Shape::Line([a, b]) => sizes.extend((0..2).filter(|&k| a[k] == b[k]).map(|k| (axes.space[k], a[k]))),
            Shape::Circle(circle, _) => {
                sizes.extend(axes.space.into_iter().zip(circle.center).chain([(RADII, circle.radius)]))
            }
            Shape::Other(_) => {}
        }
    }
    sizes.sort_unstable_by(|a, b| b.cmp(a));
    sizes.dedup();
    sizes
}
