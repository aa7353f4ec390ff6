//! Arcs of circles and ellipses, in a form that every affine map keeps.

use std::f64::consts::{PI, TAU};

use super::{Point, ROUNDING, Vector};
use crate::base::effort;

/// The points `center + u cos a + v sin a` for `a` from `start` to `start + sweep`.
///
/// `u` and `v` are conjugate radii: they need not be square to each other, and in the image of a circle seen
/// edge-on they are parallel. `sweep` is positive and at most a full turn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ellipse<const D: usize> {
    pub center: Point<D>,
    pub u: Vector<D>,
    pub v: Vector<D>,
    pub start: f64,
    pub sweep: f64,
}

impl<const D: usize> Ellipse<D> {
    pub fn full(center: Point<D>, u: Vector<D>, v: Vector<D>) -> Self {
        Self { center, u, v, start: 0.0, sweep: TAU }
    }

    pub fn whole(&self) -> Self {
        Self::full(self.center, self.u, self.v)
    }

    /// The radius vector at parameter `t`, and the one a quarter turn ahead.
    pub(super) fn spokes(&self, t: f64) -> [Vector<D>; 2] {
        effort::add(3);
        let (sin, cos) = (self.start + t * self.sweep).sin_cos();
        [self.u * cos + self.v * sin, self.v * cos - self.u * sin]
    }

    pub fn is_full(&self) -> bool {
        self.sweep >= TAU - ROUNDING
    }

    /// The radius, if this is an arc of a circle.
    pub fn radius(&self) -> Option<f64> {
        let (uu, vv) = (self.u.norm_squared(), self.v.norm_squared());
        ((uu - vv).abs() + self.u.dot(&self.v).abs() <= ROUNDING * uu).then(|| uu.sqrt())
    }

    /// Whether `u` and `v` are parallel.
    pub(super) fn is_flat(&self) -> bool {
        let [long, short] =
            if self.u.norm_squared() > self.v.norm_squared() { [self.u, self.v] } else { [self.v, self.u] };
        (short * long.norm_squared() - long * short.dot(&long)).norm() <= ROUNDING * long.norm().powi(3)
    }

    /// The same arc with `u` as its major and `v` as its minor semi-axis.
    pub fn principal(&self) -> Self {
        if self.radius().is_some() {
            return *self;
        }
        let turn = (2.0 * self.u.dot(&self.v)).atan2(self.u.norm_squared() - self.v.norm_squared()) / 2.0;
        let (sin, cos) = turn.sin_cos();
        Self { u: self.u * cos + self.v * sin, v: self.v * cos - self.u * sin, start: self.start - turn, ..*self }
    }

    /// The parameter of an angle: from 0 to 1 on the arc, and above 1 round the rest of the ellipse.
    pub fn parameter(&self, angle: f64) -> f64 {
        (angle - self.start).rem_euclid(TAU) / self.sweep
    }

    /// The angle of a point that lies on the ellipse or near it.
    pub fn angle_of(&self, p: &Point<D>) -> f64 {
        let (d, uv) = (p - self.center, self.u.dot(&self.v));
        let (du, dv) = (d.dot(&self.u), d.dot(&self.v));
        (dv * self.u.norm_squared() - du * uv).atan2(du * self.v.norm_squared() - dv * uv)
    }

    pub(super) fn part(&self, from: f64, to: f64) -> Self {
        let (start, sweep) = (self.start + from * self.sweep, (to - from) * self.sweep);
        if sweep < 0.0 {
            Self { v: -self.v, start: -start, sweep: -sweep, ..*self }
        } else {
            Self { start, sweep, ..*self }
        }
    }

    pub(super) fn extremes(&self, direction: &Vector<D>) -> Vec<f64> {
        let (a, b) = (self.u.dot(direction), self.v.dot(direction));
        if a.hypot(b) <= ROUNDING * self.u.norm().max(self.v.norm()) {
            return Vec::new();
        }
        let peak = b.atan2(a);
        self.on_arc([peak, peak + PI])
    }

    pub(super) fn crossings(&self, direction: &Vector<D>, level: f64) -> Vec<f64> {
        let (a, b) = (self.u.dot(direction), self.v.dot(direction));
        let (peak, spread) = (b.atan2(a), ((level - self.center.coords.dot(direction)) / a.hypot(b)).acos());
        self.on_arc([peak - spread, peak + spread])
    }

    fn on_arc(&self, angles: [f64; 2]) -> Vec<f64> {
        let [s, t] = angles.map(|angle| self.parameter(angle));
        (if s > t { [t, s] } else { [s, t] }).into_iter().filter(|&t| t <= 1.0).collect()
    }
}
