//! What the picture of a sheet says under each annotation.

use super::Notes;
use super::circles::Circles;
use crate::geom::{Bounds, BoxTree, Vector2};
use crate::sheet::layout::Reading;
use crate::sheet::layout::placement::Placement;
use crate::sheet::layout::spans::Loose;
use crate::sheet::layout::text::{Annotation, Meaning, Measure, half_width};
use crate::sheet::marks::{Sheet, Text};

/// What each annotation says, under its text. A bare number is a dimension only if it has a line.
pub(in crate::sheet::layout) fn meanings(notes: &Notes, sheet: &Sheet, reading: &Reading) -> Vec<Text> {
    let has_line = |loose: &&Loose| {
        let agrees = |view: &Placement| loose.agreeing(view.factor, reading.evidence.unit).is_some();
        !loose.between.is_empty() || reading.placements.iter().any(agrees)
    };
    let loose = notes.loose.iter().filter(has_line).map(|loose| loose.text.at);
    let places = loose.chain(sheet.dimensions.iter().map(|entity| entity.at));
    let places = BoxTree::new(places.map(|place| Bounds::around(place, 0.0)));
    let circles = Circles::of(reading, notes);
    let is_known = |annotation: &&Annotation| match &annotation.meaning {
        Meaning::Dimension(dimension) if dimension.measure == Measure::Linear => {
            let Text { at, height, .. } = annotation.text;
            !places.meeting(&Bounds::around(at, half_width(&annotation.text) + height)).is_empty()
        }
        Meaning::Hole(hole) if hole.is_guess() => circles.is_pointed_at(annotation, &circles.mouths(annotation, hole)),
        _ => true,
    };
    let below = |Annotation { text, meaning, .. }: &Annotation| {
        let down = Vector2::new(text.angle.sin(), -text.angle.cos());
        let at = text.at + down * text.height * text.text.lines().count() as f64;
        Text { text: meaning.to_string(), at, ..text.clone() }
    };
    notes.annotations.iter().filter(is_known).map(below).collect()
}
