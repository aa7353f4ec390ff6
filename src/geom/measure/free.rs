//! Faces of free-form surfaces. Each step of the boundary adds the strip of the chart between itself and the first end of `v`.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::quadrature::{gauss, panels};
use crate::geom::{Curve3, Point2, Point3, Surface, Vector3, roots, wrapped};

/// Each panel of a curve is integrated in so many parts, as the surface is less smooth across its knots.
const PARTS: usize = 4;
/// A point is at a pole if it is nearer than this share of its curve's length.
const AT_POLE: f64 = 1e-4;
/// The `u` at which a curve reaches a pole is read this share of the way from there.
const BESIDE_POLE: f64 = 1e-4;
/// A share of the whole this little below zero is a sliver with gaps in its boundary.
const SLIVER: f64 = 1e-4;

/// The area, and the integral of `(p - frame.origin) · n`.
pub(super) fn measure(surface: &Surface, boundary: &[Curve3]) -> (f64, f64) {
    let strips = Strips { surface, lattice: surface.lattice() };
    let mut total: Vector3 = boundary.iter().map(|curve| strips.under(curve)).sum();
    // The whole last end of `v` is one point, along which the boundary runs in no time.
    if let Some(pole) = surface.poles()[1] {
        total += boundary.iter().map(|curve| strips.along_pole(curve, &pole)).sum::<Vector3>();
        if surface.periodic()[0] {
            let whole = strips.up_to(TAU);
            total -= whole * if boundary.is_empty() { -1.0 } else { (total.x / whole.x + SLIVER).floor() };
        }
    }
    (total.x, total.y)
}

struct Strips<'a> {
    surface: &'a Surface,
    lattice: [Vec<f64>; 2],
}

/// The integral of `f` over the spans between some stops, as far as `end`.
fn over(stops: &[f64], end: f64, f: impl Fn(f64) -> Vector3) -> Vector3 {
    stops.windows(2).take_while(|span| span[0] < end).map(|span| gauss(&f, [span[0], span[1].min(end)])).sum()
}

impl Strips<'_> {
    /// The area and the moment of the strip below a place, for each unit of `u`.
    fn below(&self, at: &Point2) -> Vector3 {
        let origin = self.surface.frame().origin;
        let density = |v: f64| match self.surface.jet(&Point2::new(at.x, v)) {
            Some(jet) => Vector3::new(jet.area().norm(), (jet.point - origin).dot(&jet.area()), 0.0),
            None => Vector3::zeros(),
        };
        over(&self.lattice[1], at.y, density)
    }

    /// The same for all of the surface from the first end of `u` to a value.
    fn up_to(&self, u: f64) -> Vector3 {
        over(&self.lattice[0], u, |u| self.below(&Point2::new(u, FRAC_PI_2)))
    }

    fn under(&self, curve: &Curve3) -> Vector3 {
        let strip = |t: f64| {
            let at = self.surface.chart(&curve.at(t));
            let turn = self.surface.jet(&at).map_or(0.0, |jet| jet.step(&curve.velocity(t)).x);
            // A meridian has no strip, and is spared the work of finding one.
            if turn.abs() <= crate::geom::ROUNDING { Vector3::zeros() } else { self.below(&at) * -turn }
        };
        let count =
            if matches!(curve, Curve3::Spline(_)) { PARTS.div_ceil(curve.strides() / PARTS + 1) } else { 2 * PARTS };
        let parts =
            |[from, to]: [f64; 2]| roots::steps(count).map(move |share| from + (to - from) * share).collect::<Vec<_>>();
        panels(curve).map(|span| over(&parts(span), 1.0, strip)).sum()
    }

    /// What the ends of a curve at the last pole add.
    fn along_pole(&self, curve: &Curve3, pole: &Point3) -> Vector3 {
        let at_end = |end: f64| {
            let u = self.surface.chart(&curve.at(end.clamp(BESIDE_POLE, 1.0 - BESIDE_POLE))).x;
            let u = if self.surface.periodic()[0] { wrapped(u).rem_euclid(TAU) } else { u };
            if (curve.at(end) - pole).norm() <= AT_POLE * curve.length() { self.up_to(u) } else { Vector3::zeros() }
        };
        at_end(1.0) - at_end(0.0)
    }
}
