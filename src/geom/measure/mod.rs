//! The area of a face and the volume of a solid, from the exact boundary and not from a mesh.
//!
//! Every integral over a face is turned into one along its boundary, so the curves may come in any order, and the face
//! may wrap round its surface, touch a pole or hold one. The error is about 1e-9, plus that of any gap between curves.

mod free;
mod quadrature;
mod ruled;
#[cfg(test)]
mod tests;
mod tube;

use crate::geom::solid::Solid;
use crate::geom::{Curve3, Point3, Surface, Vector3};

/// What a face adds to a solid whose outside is on the surface's positive side.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Measure {
    pub area: f64,
    /// The integral of `p · n / 3`, with the surface's own normal. Over a closed shell it sums to the volume.
    pub flux: f64,
}

/// Measures the part of `surface` on the left of `boundary`, as seen from the surface's positive side.
pub(crate) fn face(surface: &Surface, boundary: &[Curve3]) -> Measure {
    let frame = surface.frame();
    let shadow = vector_area(boundary);
    // `moment` is the integral of `(p - frame.origin) · n`.
    let (area, moment) = match surface {
        Surface::Plane(_) => {
            let area = shadow.dot(&frame.z);
            return Measure { area, flux: area * frame.origin.coords.dot(&frame.z) / 3.0 };
        }
        Surface::Cylinder { radius, .. } => ruled::cylinder(frame, *radius, boundary),
        Surface::Cone { angle, .. } => (-shadow.dot(&frame.z) / angle.sin(), 0.0),
        Surface::Sweep { profile, .. } => ruled::sweep(frame, profile, boundary),
        Surface::Turned { .. } | Surface::Pipe(_) | Surface::Patch(_) => free::measure(surface, boundary),
        Surface::Sphere { radius, .. } => tube::measure(frame, 0.0, *radius, boundary),
        Surface::Torus { major, minor, .. } => tube::measure(frame, *major, *minor, boundary),
    };
    Measure { area, flux: (moment + frame.origin.coords.dot(&shadow)) / 3.0 }
}

/// The integral of the unit normal over any face with this boundary.
pub(crate) fn vector_area(boundary: &[Curve3]) -> Vector3 {
    // Measuring from a point of the boundary keeps rounding, and the effect of gaps, in proportion to the face.
    let pivot = boundary.first().map_or_else(Point3::origin, |curve| curve.at(0.0));
    let twice_swept = |curve: &Curve3| match curve {
        Curve3::Line(a, b) => (a - pivot).cross(&(b - pivot)),
        Curve3::Ellipse(e) => (e.center - pivot).cross(&(curve.at(1.0) - curve.at(0.0))) + e.u.cross(&e.v) * e.sweep,
        Curve3::Spline(_) => quadrature::panels(curve)
            .map(|span| quadrature::gauss(&|t| (curve.at(t) - pivot).cross(&curve.velocity(t)), span))
            .sum(),
    };
    boundary.iter().map(twice_swept).sum::<Vector3>() / 2.0
}

impl Solid {
    /// The volume in cubic millimetres.
    pub fn volume(&self) -> f64 {
        self.measures().map(|measure| measure.flux).sum()
    }

    /// The area of all its faces in square millimetres.
    pub fn area(&self) -> f64 {
        self.measures().map(|measure| measure.area).sum()
    }

    /// Each face's measure, with the flux counted outwards.
    fn measures(&self) -> impl Iterator<Item = Measure> {
        self.faces.iter().map(|piece| {
            let Measure { area, flux } = face(&piece.surface, &self.boundary(piece));
            Measure { area, flux: if piece.outward { flux } else { -flux } }
        })
    }
}
