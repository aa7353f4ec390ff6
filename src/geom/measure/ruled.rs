//! Faces of cylinders and sweeps. Each step of the boundary adds the strip between itself and one level.
//!
//! Both functions return the area, and the integral of `(p - frame.origin) · n`.

use super::quadrature::{adaptive, panels};
use crate::geom::{Curve2, Curve3, Frame, Point3, Vector3};

pub(super) fn cylinder(frame: &Frame, radius: f64, boundary: &[Curve3]) -> (f64, f64) {
    let level = level(frame, boundary);
    let mut total = 0.0;
    for curve in boundary {
        let strip = |t: f64| {
            let (p, step) = (frame.local(&curve.at(t)), frame.flatten_vector(&curve.velocity(t)));
            let turn = p.xy().coords.perp(&step) / p.xy().coords.norm_squared();
            Vector3::x() * ((level - p.z) / radius * turn)
        };
        total += panels(curve).map(|span| adaptive(&strip, span).x).sum::<f64>();
    }
    (total * radius.powi(2), total * radius.powi(3))
}

pub(super) fn sweep(frame: &Frame, profile: &Curve2, boundary: &[Curve3]) -> (f64, f64) {
    let (level, size) = (level(frame, boundary), profile.length());
    let mut total = Vector3::zeros();
    for curve in boundary {
        for span in panels(curve) {
            // The profile turns too little along a panel for its direction at the middle to be misleading.
            let ahead = profile.tangent(profile.nearest(&frame.flatten(&curve.at((span[0] + span[1]) / 2.0))).0);
            let strip = |t: f64| {
                let (p, step) = (frame.local(&curve.at(t)), frame.flatten_vector(&curve.velocity(t)) / size);
                let width = step.norm().copysign(step.dot(&ahead));
                Vector3::new(width, p.xy().coords.perp(&step) / size, 0.0) * ((level - p.z) / size)
            };
            total += adaptive(&strip, span);
        }
    }
    (total.x * size.powi(2), total.y * size.powi(3))
}

/// A height at which the face is. Any level gives the same sum, but a far one loses digits.
fn level(frame: &Frame, boundary: &[Curve3]) -> f64 {
    frame.height(&boundary.first().map_or_else(Point3::origin, |curve| curve.at(0.0)))
}
