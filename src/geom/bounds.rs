//! Axis-aligned boxes.

use super::{Point, Vector};

/// A closed box. The empty box has `low` above `high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds<const D: usize> {
    pub low: Point<D>,
    pub high: Point<D>,
}

impl<const D: usize> Bounds<D> {
    pub fn empty() -> Self {
        Self { low: Vector::<D>::repeat(f64::INFINITY).into(), high: Vector::<D>::repeat(f64::NEG_INFINITY).into() }
    }

    pub fn around(point: Point<D>, reach: f64) -> Self {
        Self { low: point, high: point }.grown(reach)
    }

    pub fn of(points: impl IntoIterator<Item = Point<D>>) -> Self {
        Self::all(points.into_iter().map(|p| Self { low: p, high: p }))
    }

    pub fn all(boxes: impl IntoIterator<Item = Self>) -> Self {
        boxes.into_iter().fold(Self::empty(), |all, b| all.union(&b))
    }

    pub fn union(mut self, other: &Self) -> Self {
        for k in 0..D {
            self.low[k] = self.low[k].min(other.low[k]);
            self.high[k] = self.high[k].max(other.high[k]);
        }
        self
    }

    pub fn intersection(mut self, other: &Self) -> Self {
        for k in 0..D {
            self.low[k] = self.low[k].max(other.low[k]);
            self.high[k] = self.high[k].min(other.high[k]);
        }
        self
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { low: self.low - Vector::repeat(margin), high: self.high + Vector::repeat(margin) }
    }

    pub fn is_empty(&self) -> bool {
        (0..D).any(|k| self.low[k] > self.high[k])
    }

    pub fn meets(&self, other: &Self) -> bool {
        (0..D).all(|k| self.low[k] <= other.high[k] && other.low[k] <= self.high[k])
    }

    pub fn contains(&self, point: &Point<D>) -> bool {
        (0..D).all(|k| self.low[k] <= point[k] && point[k] <= self.high[k])
    }

    pub fn extent(&self) -> Vector<D> {
        self.high - self.low
    }

    pub fn diagonal(&self) -> f64 {
        if self.is_empty() { 0.0 } else { self.extent().norm() }
    }

    pub fn center(&self) -> Point<D> {
        self.low + self.extent() / 2.0
    }

    /// The least and the greatest value of `direction · p` in the box.
    pub fn range(&self, direction: &Vector<D>) -> (f64, f64) {
        (0..D).fold((0.0, 0.0), |(low, high), k| {
            let (a, b) = (self.low[k] * direction[k], self.high[k] * direction[k]);
            (low + a.min(b), high + a.max(b))
        })
    }

    /// The parameters between which the line `origin + t * direction` is in the box.
    pub fn clip(&self, origin: &Point<D>, direction: &Vector<D>) -> Option<(f64, f64)> {
        let (mut enter, mut leave) = (f64::NEG_INFINITY, f64::INFINITY);
        for k in 0..D {
            if direction[k] == 0.0 {
                if origin[k] < self.low[k] || origin[k] > self.high[k] {
                    return None;
                }
            } else {
                let (a, b) = ((self.low[k] - origin[k]) / direction[k], (self.high[k] - origin[k]) / direction[k]);
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            }
        }
        (enter <= leave).then_some((enter, leave))
    }
}
