//! Exact curves and surfaces, and the few numeric tools that every stage shares. Knows nothing of drawings.

mod bounds;
pub(crate) mod branch;
mod circle;
mod clearance;
mod curve;
mod ellipse;
mod frame;
pub(crate) mod free;
pub(crate) mod measure;
mod meet;
mod pair;
mod points;
mod polygon;
mod region;
pub(crate) mod roots;
mod ruling;
pub(crate) mod slice;
pub(crate) mod solid;
mod spline;
mod surface;
mod tolerance;
mod tree;

pub(crate) use bounds::Bounds;
pub(crate) use circle::circle_through;
pub(crate) use clearance::{clear_directions, widest_gap};
pub(crate) use curve::Curve;
pub(crate) use ellipse::Ellipse;
pub(crate) use frame::Frame;
pub(crate) use meet::Track;
pub(crate) use points::PointSet;
pub(crate) use polygon::Polygon;
pub(crate) use region::Region;
pub(crate) use spline::Spline;
pub(crate) use surface::Surface;
pub(crate) use tolerance::{ROUNDING, SMOOTH_ANGLE, Tolerance};
pub(crate) use tree::BoxTree;

pub(crate) type Point<const D: usize> = nalgebra::Point<f64, D>;
pub(crate) type Vector<const D: usize> = nalgebra::SVector<f64, D>;
pub(crate) type Point2 = Point<2>;
pub(crate) type Point3 = Point<3>;
pub(crate) type Vector2 = Vector<2>;
pub(crate) type Vector3 = Vector<3>;
pub(crate) type Curve2 = Curve<2>;
pub(crate) type Curve3 = Curve<3>;

/// The angle that equals `angle` up to whole turns and lies within half a turn of zero.
pub(crate) fn wrapped(angle: f64) -> f64 {
    angle - std::f64::consts::TAU * (angle / std::f64::consts::TAU).round()
}

/// `v` at length one, or zero if it has no direction.
pub(crate) fn unit<const D: usize>(v: Vector<D>) -> Vector<D> {
    v.try_normalize(f64::MIN_POSITIVE).unwrap_or_else(Vector::zeros)
}

/// `v` turned a quarter turn counter-clockwise.
pub(crate) fn left_of(v: Vector2) -> Vector2 {
    Vector2::new(-v.y, v.x)
}
