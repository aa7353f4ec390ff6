//! A profile revolved about a frame's `z`. Its abscissa is the distance from the axis, and the normal is on its right.

use super::{Jet, latitude, share_of};
use crate::geom::{Curve2, Curve3, Frame, Point2, Point3, ROUNDING, Tolerance, Vector2, Vector3, roots};

/// A line is searched for crossings in so many steps to each stride of the profile.
const STEPS: usize = 4;

pub(in crate::geom) fn latitude_of(profile: &Curve2, p: &Point2) -> f64 {
    latitude(profile.nearest(p).0)
}

pub(in crate::geom) fn jet(frame: &Frame, profile: &Curve2, at: &Point2) -> Jet {
    let (t, (sin, cos)) = (share_of(at.y), at.x.sin_cos());
    let (p, velocity) = (profile.at(t), profile.velocity(t) / std::f64::consts::PI);
    let out = frame.raise_vector(&Vector2::new(cos, sin));
    Jet {
        point: frame.origin + out * p.x + frame.z * p.y,
        slopes: [frame.z.cross(&out) * p.x, out * velocity.x + frame.z * velocity.y],
    }
}

pub(super) fn poles(frame: &Frame, profile: &Curve2) -> [Option<Point3>; 2] {
    let [first, last] = profile.ends();
    let near = Tolerance::TIGHT * (profile.at(0.5) - first).norm();
    [first, last].map(|end| (end.x.abs() <= near).then(|| frame.origin + frame.z * end.y))
}

/// The profile in space, on the side of the axis towards the unit vector `out`.
pub(crate) fn meridian(frame: &Frame, profile: &Curve2, out: &Vector3) -> Curve3 {
    Frame { origin: frame.origin, x: *out, y: frame.z, z: out.cross(&frame.z) }.raise_curve(profile, 0.0)
}

/// The `t` at which the line `o + t * d`, given in the surface's frame, passes through it.
pub(in crate::geom) fn hits(profile: &Curve2, o: &Vector3, d: &Vector3) -> Vec<f64> {
    let (a, b, c) = (d.xy().norm_squared(), 2.0 * o.xy().dot(&d.xy()), o.xy().norm_squared());
    if d.z.abs() <= ROUNDING {
        let radii = profile.crossings(&Vector2::y(), o.z).into_iter().map(|t| profile.at(t).x);
        return radii.flat_map(|radius| roots::quadratic(a, b, c - radius * radius)).collect();
    }
    let along = |t: f64| (profile.at(t).y - o.z) / d.z;
    let outside = |t: f64| (o.xy() + d.xy() * along(t)).norm() - profile.at(t).x;
    // A line that is nearly level enters and leaves at almost one height, on either side of where it passes the axis.
    let nearest = if a > 0.0 { profile.crossings(&Vector2::y(), o.z - d.z * b / (2.0 * a)) } else { Vec::new() };
    let mut stops: Vec<_> =
        roots::steps(STEPS * profile.strides()).chain(nearest).chain(profile.extremes(&Vector2::x())).collect();
    stops.sort_by(f64::total_cmp);
    roots::sign_changes(outside, stops).into_iter().map(along).collect()
}
