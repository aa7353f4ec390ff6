//! Right-handed orthonormal frames: the placement of a surface, or the attitude of a view.

use super::{Curve2, Curve3, Point2, Point3, Vector2, Vector3, unit};

/// For a view, `x` is its right, `y` its up, and `z` points at the viewer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    pub origin: Point3,
    pub x: Vector3,
    pub y: Vector3,
    pub z: Vector3,
}

impl Frame {
    /// The frame with this `z` whose `x` is as near to `x` as it can be.
    pub fn new(origin: Point3, z: Vector3, x: Vector3) -> Self {
        let z = unit(z);
        let y = unit(z.cross(&x));
        Self { origin, x: y.cross(&z), y, z }
    }

    /// A frame with this `z`, whose `x` is a coordinate axis if one is square to it.
    pub fn along(origin: Point3, z: Vector3) -> Self {
        Self::new(origin, z, Vector3::ith(z.iamin(), 1.0))
    }

    pub fn local(&self, p: &Point3) -> Point3 {
        let d = p - self.origin;
        Point3::new(d.dot(&self.x), d.dot(&self.y), d.dot(&self.z))
    }

    pub fn flatten(&self, p: &Point3) -> Point2 {
        self.flatten_vector(&(p - self.origin)).into()
    }

    pub fn flatten_vector(&self, v: &Vector3) -> Vector2 {
        Vector2::new(v.dot(&self.x), v.dot(&self.y))
    }

    /// The image of a curve, with the same parameter. Seen edge-on, it may double back or shrink to a point.
    pub fn flatten_curve(&self, curve: &Curve3) -> Curve2 {
        curve.mapped(|p| self.flatten(p), |v| self.flatten_vector(v))
    }

    pub fn height(&self, p: &Point3) -> f64 {
        (p - self.origin).dot(&self.z)
    }

    pub fn raise(&self, p: &Point2, height: f64) -> Point3 {
        self.origin + self.raise_vector(&p.coords) + self.z * height
    }

    pub fn raise_vector(&self, v: &Vector2) -> Vector3 {
        self.x * v.x + self.y * v.y
    }

    pub fn raise_curve(&self, curve: &Curve2, height: f64) -> Curve3 {
        curve.mapped(|p| self.raise(p, height), |v| self.raise_vector(v))
    }

    pub fn moved(&self, motion: &nalgebra::Isometry3<f64>) -> Self {
        Self { origin: motion * self.origin, x: motion * self.x, y: motion * self.y, z: motion * self.z }
    }
}
