//! Finds the holes that a callout speaks of: by their sizes, by its leader or its coordinates, and by its count.

use std::f64::consts::TAU;

use super::circles::{Circles, Ring, Stack};
use crate::geom::{Point2, Vector2};
use crate::sheet::layout::text::{self, Annotation, Hole, Length};

/// A hole's circle is drawn for at least this share of its way.
const WHOLE: f64 = 0.95;

/// A hole as a view shows it from its end.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Mouth {
    pub view: usize,
    pub center: Point2,
    /// That of the bore.
    pub radius: f64,
    /// Those of the callout's recesses, in its order.
    pub recesses: Vec<f64>,
    pub is_on_far_side: bool,
}

impl Mouth {
    /// The same for two callouts that speak of one hole.
    pub fn key(&self) -> (usize, [u64; 2]) {
        (self.view, [self.center.x, self.center.y].map(f64::to_bits))
    }
}

impl Circles<'_> {
    pub fn is_pointed_at(&self, annotation: &Annotation, mouths: &[Mouth]) -> bool {
        !mouths.is_empty() && self.pointed_mouth(annotation, mouths).is_some()
    }

    fn pointed_mouth(&self, annotation: &Annotation, mouths: &[Mouth]) -> Option<usize> {
        let is_at = |(view, center, _): (usize, Point2, Ring)| {
            mouths.iter().position(|mouth| (mouth.view, mouth.center) == (view, center))
        };
        self.pointed_at(&annotation.text).into_iter().find_map(is_at)
    }

    /// The holes of a callout that has depths. There are none if it is not plain which they are.
    pub fn mouths(&self, annotation: &Annotation, hole: &Hole) -> Vec<Mouth> {
        let drawn = self.stacks.iter().filter(|stack| hole.has_depths() && self.placement(stack.view).is_some());
        let (fitting, spare): (Vec<_>, Vec<_>) = drawn.filter_map(|stack| self.mouth(stack, hole)).unzip();
        if fitting.is_empty() {
            return fitting;
        }
        if !annotation.places.is_empty() {
            return self.tabled(annotation, &fitting).unwrap_or_default();
        }
        let pointed = self.pointed_mouth(annotation, &fitting);
        let Some(model) = pointed.or_else(|| (0..fitting.len()).min_by_key(|&k| spare[k])) else { return Vec::new() };
        let is_like = |k: &usize| {
            fitting[*k].view == fitting[model].view && (fitting[*k].radius - fitting[model].radius).abs() <= self.near
        };
        let like: Vec<_> = (0..fitting.len()).filter(is_like).collect();
        if pointed.is_none() && (0..fitting.len()).any(|k| spare[k] == spare[model] && !is_like(&k)) {
            return Vec::new();
        }
        let same = like.iter().copied().filter(|&k| spare[k] == spare[model]).collect();
        let chosen =
            [same, like].into_iter().find(|set: &Vec<usize>| hole.count.is_none_or(|count| count == set.len()));
        chosen.into_iter().flatten().map(|k| fitting[k].clone()).collect()
    }

    /// The hole that a stack is, if it has a callout's circles, and how many more it has.
    fn mouth(&self, stack: &Stack, hole: &Hole) -> Option<(Mouth, usize)> {
        let whole: Vec<_> = stack.rings.iter().filter(|ring| ring.sweep >= WHOLE * TAU).collect();
        let sized = |diameter: Length| whole.iter().copied().find(|ring| self.has_size(ring, diameter, 1.0));
        let bore = match (hole.bore.diameter, &hole.thread) {
            (Some(diameter), _) => sized(diameter)?,
            (None, Some(thread)) => {
                whole.iter().find(|ring| thread.drills().contains(&(2.0 * ring.radius - self.near)))?
            }
            (None, None) => whole.first()?,
        };
        let drawn: Vec<_> = hole.recesses.iter().map(|step| sized(step.diameter?)).collect();
        let unseen = |step: &text::Step| {
            Some(step.diameter?.millimetres(self.reading.evidence.unit) / 2.0).filter(|_| hole.is_on_far_side)
        };
        let radii =
            hole.recesses.iter().zip(&drawn).map(|(step, ring)| ring.map(|ring| ring.radius).or_else(|| unseen(step)));
        let recesses = radii.map(|radius| radius.filter(|&radius| radius > bore.radius)).collect::<Option<_>>()?;
        // The widest circle of a hole is in the face in which it starts.
        let is_on_far_side = drawn.last().map_or(bore.is_hidden, |ring| ring.is_none_or(|ring| ring.is_hidden));
        let spare = whole.len().saturating_sub(1 + drawn.iter().flatten().count());
        let mouth = Mouth { view: stack.view, center: stack.center, radius: bore.radius, recesses, is_on_far_side };
        (is_on_far_side || !hole.is_on_far_side).then_some((mouth, spare))
    }

    /// The holes at a callout's coordinates, from the one origin that puts every row of the table on a centre.
    fn tabled(&self, annotation: &Annotation, fitting: &[Mouth]) -> Option<Vec<Mouth>> {
        const SIGNS: [[f64; 2]; 4] = [[1.0, 1.0], [-1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]];
        let usual = self.reading.evidence.unit;
        let first = annotation.places.first()?;
        let from = |mouth: &Mouth, signs: [f64; 2]| {
            let placement = self.placement(mouth.view)?;
            let step = |place: &[Length; 2]| {
                let offset =
                    Vector2::from_fn(|k, _| signs[k] * (place[k].millimetres(usual) - first[k].millimetres(usual)));
                placement.step(&offset) / placement.factor
            };
            let is_at = |center: &Point2, place: &[Length; 2]| {
                let slack = 2.0 * (self.near + place[0].rounding(usual).max(place[1].rounding(usual)));
                (mouth.center + step(place) - center).amax() <= slack
            };
            let has_centre = |place: &[Length; 2]| {
                self.stacks.iter().any(|stack| stack.view == mouth.view && is_at(&stack.center, place))
            };
            self.notes.annotations.iter().flat_map(|other| &other.places).all(has_centre).then_some(())?;
            let own =
                |place| fitting.iter().find(|other| other.view == mouth.view && is_at(&other.center, place)).cloned();
            annotation.places.iter().map(own).collect::<Option<Vec<_>>>()
        };
        let found =
            SIGNS.iter().map(|&signs| fitting.iter().filter_map(|mouth| from(mouth, signs)).collect::<Vec<_>>());
        let [only] = <[_; 1]>::try_from(found.into_iter().find(|origins| !origins.is_empty())?).ok()?;
        Some(only)
    }
}
