//! Faces of spheres and tori: a circle of radius `minor`, with its centre `major` from the axis, revolved.
//!
//! These surfaces are closed, so a boundary integral gives a face's share of the whole only up to a whole number.
//! The share lies between 0 and 1, which settles it. No seam is needed, and no pole is special.

use std::f64::consts::TAU;

use super::quadrature::{adaptive, panels};
use crate::geom::{Curve3, Frame, Vector2, Vector3, clear_directions, roots, unit, widest_gap, wrapped};

/// A share this little below zero is a sliver with gaps in its boundary, not the whole surface less a pinhole.
const SLIVER: f64 = 1e-6;

/// The area, and the integral of `(p - frame.origin) · n`.
pub(super) fn measure(frame: &Frame, major: f64, minor: f64, boundary: &[Curve3]) -> (f64, f64) {
    let tube = Tube { frame, major, ratio: major / minor };
    let unscaled = if major > minor { tube.ring(boundary) } else { tube.ball(boundary) };
    (unscaled.x * minor.powi(2), unscaled.y * minor.powi(3))
}

/// The surface. Its integrals are in units of `minor`.
struct Tube<'a> {
    frame: &'a Frame,
    major: f64,
    /// `major` over `minor`.
    ratio: f64,
}

/// A point of a curve in the surface's chart, and the derivatives by the curve's parameter.
struct Step {
    u: f64,
    v: f64,
    du: f64,
    dv: f64,
}

impl Tube<'_> {
    fn step(&self, curve: &Curve3, t: f64) -> Step {
        let (p, velocity) = (self.frame.local(&curve.at(t)), curve.velocity(t));
        let (flat, moves) = (p.xy().coords, self.frame.flatten_vector(&velocity));
        let (radial, outward) = (flat.norm(), unit(flat));
        let spoke = Vector2::new(radial - self.major, p.z);
        Step {
            u: p.y.atan2(p.x),
            v: spoke.y.atan2(spoke.x),
            du: if radial > 0.0 { outward.perp(&moves) / radial } else { 0.0 },
            dv: spoke.perp(&Vector2::new(outward.dot(&moves), velocity.dot(&self.frame.z))) / spoke.norm_squared(),
        }
    }

    /// The area and the moment of the band from the equator to `v`, for each radian of `u`.
    fn band(&self, v: f64) -> Vector2 {
        let (k, (sin, cos)) = (self.ratio, v.sin_cos());
        Vector2::new(k * v + sin, (k * k + 1.0) * sin + k * (1.5 * v + sin * cos / 2.0))
    }

    /// A torus with a hole. `band` is a periodic part plus a multiple of `v`, which needs the area in the chart.
    fn ring(&self, boundary: &[Curve3]) -> Vector2 {
        let slope = self.band(TAU) / TAU;
        let cut = widest_gap(boundary.iter().map(|curve| self.step(curve, 0.0).v).collect());
        let above_cut = |v: f64| cut + (v - cut).rem_euclid(TAU);
        let mut total = Vector3::zeros();
        for curve in boundary {
            for span in panels(curve) {
                let [first, middle, last] = [span[0], (span[0] + span[1]) / 2.0, span[1]].map(|t| self.step(curve, t));
                let anchor = above_cut(first.v) + wrapped(middle.v - first.v);
                let unwrapped = |v: f64| anchor + wrapped(v - anchor);
                let strip = |t: f64| {
                    let Step { v, du, .. } = self.step(curve, t);
                    (self.band(v) - slope * v).push(unwrapped(v)) * -du
                };
                total += adaptive(&strip, span);
                total.z += (unwrapped(last.v) - above_cut(last.v)) * last.u;
            }
        }
        total.xy() + slope * (share(total.z / TAU.powi(2), boundary) * TAU.powi(2))
    }

    /// A sphere, an apple or a lemon. It is mapped onto the unit sphere so that shares of area are kept.
    fn ball(&self, boundary: &[Curve3]) -> Vector2 {
        let pole = (-self.ratio).acos();
        let half = self.band(pole);
        let lift = |step: &Step| {
            let band = self.band(step.v.clamp(-pole, pole));
            let z = (band.x / half.x).clamp(-1.0, 1.0);
            let (radial, (sin, cos)) = ((1.0 - z * z).sqrt(), step.u.sin_cos());
            let dz = (self.ratio + step.v.cos()) * step.dv / half.x;
            let widening = if radial > 0.0 { -z * dz / radial } else { 0.0 };
            let velocity = Vector3::new(cos, sin, 0.0) * widening + Vector3::new(-sin, cos, 0.0) * (radial * step.du);
            // What is left of the moment vanishes at both poles, where `du` has no bound.
            (Vector3::new(radial * cos, radial * sin, z), velocity + Vector3::z() * dz, band.y - half.y * z)
        };
        let samples = |curve| roots::steps(Curve3::strides(curve)).map(move |t| lift(&self.step(curve, t)).0);
        let apex = -clear_directions(&boundary.iter().flat_map(samples).collect::<Vec<_>>())[0];
        let mut total = Vector3::zeros();
        for curve in boundary {
            let wedge = |t: f64| {
                let step = self.step(curve, t);
                let (p, velocity, rest) = lift(&step);
                Vector3::new(apex.dot(&p.cross(&velocity)) / (1.0 + apex.dot(&p)), -rest * step.du, 0.0)
            };
            total += panels(curve).map(|span| adaptive(&wedge, span)).sum::<Vector3>();
        }
        half * (2.0 * TAU * share(total.x / (2.0 * TAU), boundary)) + Vector2::y() * total.y
    }
}

fn share(up_to_wholes: f64, boundary: &[Curve3]) -> f64 {
    if boundary.is_empty() { 1.0 } else { (up_to_wholes + SLIVER).rem_euclid(1.0) - SLIVER }
}
