//! Gives a drawing the longest side that the user asks for.

use super::Reading;
use super::axes::Axes;
use crate::sheet::drawing::Drawing;

/// The longest side of the part's box. A slanted view says nothing of it, unless all are slanted.
pub(super) fn longest_side(drawing: &Drawing) -> f64 {
    let all_slanted = drawing.views.iter().all(|view| Axes::of(view).is_none());
    let square = drawing.views.iter().filter(|view| all_slanted || Axes::of(view).is_some());
    square.map(|view| view.bounds().extent().max()).fold(0.0, f64::max)
}

pub(super) fn resize(reading: &mut Reading, size: f64) {
    let factor = Some(size / longest_side(&reading.drawing)).filter(|factor| factor.is_normal()).unwrap_or(1.0);
    reading.drawing.views.iter_mut().for_each(|view| view.scale(factor));
    reading.drawing.noise *= factor;
    reading.placements.iter_mut().for_each(|placement| placement.factor *= factor);
    reading.notes.push(format!("The part's longest side is {} mm, as asked.", super::figure(size)));
}
