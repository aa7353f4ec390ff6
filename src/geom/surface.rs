//! Unbounded surfaces. Each has a signed distance, a normal on its positive side, and a chart `(u, v)` in which
//! counter-clockwise is counter-clockwise about that normal.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::free::{Patch, Pipe, turned};
use super::{Curve2, Frame, Point2, Point3, ROUNDING, Vector2, Vector3, left_of, roots, unit};
use crate::base::effort;

/// On a surface of revolution the axis is the frame's `z`, and `u` is the angle about it from `x`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Surface {
    /// The frame's `xy` plane; the normal is `z`.
    Plane(Frame),
    /// `v` is the height.
    Cylinder { frame: Frame, radius: f64 },
    /// One nappe, with its apex at the origin, opening along `z` at the half `angle`. `v` is the distance from the apex.
    Cone { frame: Frame, angle: f64 },
    /// `v` is the latitude.
    Sphere { frame: Frame, radius: f64 },
    /// `v` is the angle round the tube from the outer equator. If `major < minor` the tube is cut off at the axis:
    /// the surface is an apple, or a lemon if `major` is negative.
    Torus { frame: Frame, major: f64, minor: f64 },
    /// A curve in the frame's `xy` plane swept along `z`. `u` is its parameter times a full turn, `v` is the height,
    /// and the normal is on the curve's right.
    Sweep { frame: Frame, profile: Curve2 },
    /// An open curve revolved about `z`, with the normal on its right. Its abscissa is the distance from the axis. It
    /// ends on the axis only if it starts there too.
    Turned { frame: Frame, profile: Curve2 },
    /// A fillet along a spline.
    Pipe(Arc<Pipe>),
    /// A B-spline surface.
    Patch(Arc<Patch>),
}

impl Surface {
    pub fn frame(&self) -> &Frame {
        match self {
            Self::Plane(frame)
            | Self::Cylinder { frame, .. }
            | Self::Cone { frame, .. }
            | Self::Sphere { frame, .. }
            | Self::Torus { frame, .. }
            | Self::Sweep { frame, .. }
            | Self::Turned { frame, .. } => frame,
            Self::Pipe(pipe) => &pipe.frame,
            Self::Patch(patch) => &patch.frame,
        }
    }

    /// A profile revolved, and whether the surface has the normal on that profile's right.
    pub fn turned(frame: Frame, profile: Curve2) -> (Self, bool) {
        let is_forward = profile.at(0.0).x <= profile.at(1.0).x;
        (Self::Turned { frame, profile: if is_forward { profile } else { profile.reversed() } }, is_forward)
    }

    pub fn moved(&self, motion: &nalgebra::Isometry3<f64>) -> Self {
        let mut moved = self.clone();
        match &mut moved {
            Self::Plane(frame)
            | Self::Cylinder { frame, .. }
            | Self::Cone { frame, .. }
            | Self::Sphere { frame, .. }
            | Self::Torus { frame, .. }
            | Self::Sweep { frame, .. }
            | Self::Turned { frame, .. } => *frame = frame.moved(motion),
            Self::Pipe(pipe) => *pipe = Arc::new(pipe.moved(motion)),
            Self::Patch(patch) => *patch = Arc::new(patch.moved(motion)),
        }
        moved
    }

    /// The surface at a signed distance from this one, if it is of the same kind.
    pub fn parallel(&self, by: f64) -> Option<Self> {
        let shifted = |frame: Frame, height: f64| Frame { origin: frame.origin + frame.z * height, ..frame };
        let grown = |radius: f64| Some(radius + by).filter(|grown| *grown > ROUNDING * radius);
        Some(match *self {
            Self::Plane(frame) => Self::Plane(shifted(frame, by)),
            Self::Cylinder { frame, radius } => Self::Cylinder { frame, radius: grown(radius)? },
            Self::Cone { frame, angle } => Self::Cone { frame: shifted(frame, -by / angle.sin()), angle },
            Self::Sphere { frame, radius } => Self::Sphere { frame, radius: grown(radius)? },
            Self::Torus { frame, major, minor } => Self::Torus { frame, major, minor: grown(minor)? },
            _ => return None,
        })
    }

    /// The radius of the ball that leaves this surface as it moves, or that is this surface.
    pub fn ball_radius(&self) -> Option<f64> {
        match self {
            Self::Cylinder { radius, .. } | Self::Sphere { radius, .. } | Self::Torus { minor: radius, .. } => {
                Some(*radius)
            }
            Self::Pipe(pipe) => Some(pipe.radius),
            _ => None,
        }
    }

    pub fn is_plane(&self) -> bool {
        matches!(self, Self::Plane(_))
    }

    pub fn is_revolved(&self) -> bool {
        !matches!(self, Self::Plane(_) | Self::Sweep { .. } | Self::Pipe(_) | Self::Patch(_))
    }

    /// Whether `u` and `v` repeat after a full turn.
    pub fn periodic(&self) -> [bool; 2] {
        match self {
            Self::Plane(_) | Self::Pipe(_) => [false, false],
            Self::Sweep { profile, .. } => {
                let [a, b] = profile.ends();
                [(a - b).norm() <= ROUNDING * profile.velocity(0.0).norm(), false]
            }
            Self::Torus { major, minor, .. } => [true, major > minor],
            Self::Patch(patch) => [patch.is_closed(), false],
            _ => [true, false],
        }
    }

    /// Whether lines along the unit `direction` lie in the surface, so that a view along it sees only a curve.
    pub fn is_edge_on(&self, direction: &Vector3, angle: f64) -> bool {
        match self {
            Self::Plane(frame) => frame.z.dot(direction).abs() <= angle,
            Self::Cylinder { frame, .. } | Self::Sweep { frame, .. } => frame.z.cross(direction).norm() <= angle,
            _ => false,
        }
    }

    /// Whether `p` is on the axis of a surface of revolution or at the tip of a patch, where `u` means nothing.
    pub fn is_pole(&self, p: &Point3, near: f64) -> bool {
        match self {
            Self::Patch(_) => self.poles().iter().flatten().any(|pole| (pole - p).norm() <= near),
            _ => self.is_revolved() && self.frame().flatten(p).coords.norm() <= near,
        }
    }

    /// The signed distance of `p`, and the unit normal at the nearest point.
    pub fn offset(&self, p: &Point3) -> (f64, Vector3) {
        effort::add(2);
        let frame = self.frame();
        if self.is_plane() {
            return (frame.height(p), frame.z);
        }
        let (flat, height) = (frame.flatten(p), frame.height(p));
        let radial = flat.coords.norm();
        let from_tube = |major: f64, minor: f64| {
            let spoke = Vector2::new(radial - major, height);
            (spoke.norm() - minor, unit(spoke))
        };
        let (distance, normal) = match self {
            Self::Sweep { profile, .. } => {
                let (distance, normal) = profile.offset(&flat);
                return (distance, frame.raise_vector(&normal));
            }
            Self::Pipe(pipe) => return pipe.offset(p),
            Self::Patch(patch) => {
                let at = patch.nearest(p);
                let (way, normal) = (p - patch.jet(&at).point, patch.normal(&at));
                return (way.norm().copysign(way.dot(&normal)), normal);
            }
            Self::Turned { profile, .. } => profile.offset(&Point2::new(radial, height)),
            Self::Cylinder { radius, .. } => (radial - radius, Vector2::x()),
            Self::Cone { angle, .. } => {
                let (sin, cos) = angle.sin_cos();
                let behind_apex = radial * sin + height * cos < 0.0;
                (if behind_apex { radial.hypot(height) } else { radial * cos - height * sin }, Vector2::new(cos, -sin))
            }
            Self::Sphere { radius, .. } => from_tube(0.0, *radius),
            Self::Torus { major, minor, .. } => from_tube(*major, *minor),
            Self::Plane(_) => (height, Vector2::y()),
        };
        let outward = if radial > 0.0 { frame.raise_vector(&(flat.coords / radial)) } else { frame.x };
        (distance, outward * normal.x + frame.z * normal.y)
    }

    pub fn distance(&self, p: &Point3) -> f64 {
        self.offset(p).0.abs()
    }

    pub fn normal(&self, p: &Point3) -> Vector3 {
        self.offset(p).1
    }

    /// The point of the surface nearest to `p`.
    pub fn foot(&self, p: &Point3) -> Point3 {
        let (distance, normal) = self.offset(p);
        p - normal * distance
    }

    /// The chart coordinates of a point on or near the surface. Angles lie within half a turn of zero, but the
    /// `u` of a sweep or a patch runs from zero to a full turn.
    pub fn chart(&self, p: &Point3) -> Point2 {
        effort::add(4);
        let local = self.frame().local(p);
        let radial = || local.xy().coords.norm();
        let v = match self {
            Self::Plane(_) => return local.xy(),
            Self::Sweep { profile, .. } => return Point2::new(profile.nearest(&local.xy()).0 * TAU, local.z),
            Self::Pipe(pipe) => return pipe.nearest(p),
            Self::Patch(patch) => return patch.nearest(p),
            Self::Turned { profile, .. } => turned::latitude_of(profile, &Point2::new(radial(), local.z)),
            Self::Cylinder { .. } => local.z,
            Self::Cone { angle, .. } => radial() * angle.sin() + local.z * angle.cos(),
            Self::Sphere { .. } => local.z.atan2(radial()),
            Self::Torus { major, .. } => local.z.atan2(radial() - major),
        };
        Point2::new(local.y.atan2(local.x), v)
    }

    /// The point with these chart coordinates.
    pub fn point(&self, at: &Point2) -> Point3 {
        let (radial, height) = match self {
            Self::Plane(frame) => return frame.raise(at, 0.0),
            Self::Sweep { frame, profile } => {
                let t = if self.periodic()[0] { (at.x / TAU).rem_euclid(1.0) } else { at.x / TAU };
                return frame.raise(&profile.at(t), at.y);
            }
            Self::Pipe(pipe) => return pipe.jet(at).point,
            Self::Patch(patch) => return patch.jet(at).point,
            Self::Turned { frame, profile } => return turned::jet(frame, profile, at).point,
            Self::Cylinder { radius, .. } => (*radius, at.y),
            Self::Cone { angle, .. } => (at.y * angle.sin(), at.y * angle.cos()),
            Self::Sphere { radius, .. } => (radius * at.y.cos(), radius * at.y.sin()),
            Self::Torus { major, minor, .. } => (major + minor * at.y.cos(), minor * at.y.sin()),
        };
        self.frame().raise(&Point2::new(radial * at.x.cos(), radial * at.x.sin()), height)
    }

    /// The `t` at which `origin + t * direction` passes through the surface. `direction` is a unit vector.
    /// A line that lies in the surface gives none; one that touches it gives none or two.
    pub fn hits(&self, origin: &Point3, direction: &Vector3) -> Vec<f64> {
        let frame = self.frame();
        let d = Vector3::new(direction.dot(&frame.x), direction.dot(&frame.y), direction.dot(&frame.z));
        // Measuring from the line's point nearest to the frame keeps the coefficients small.
        let lead = -frame.local(origin).coords.dot(&d);
        let o = frame.local(origin).coords + d * lead;
        let (a, b, c) = (d.xy().norm_squared(), 2.0 * o.xy().dot(&d.xy()), o.xy().norm_squared());
        let mut found: Vec<f64> = match self {
            _ if self.is_edge_on(direction, ROUNDING) => Vec::new(),
            Self::Pipe(pipe) => return pipe.hits(origin, direction),
            Self::Patch(patch) => return patch.hits(origin, direction),
            Self::Turned { profile, .. } => turned::hits(profile, &o, &d),
            Self::Plane(_) => vec![-o.z / d.z],
            Self::Cylinder { radius, .. } => roots::quadratic(a, b, c - radius * radius).collect(),
            Self::Sphere { radius, .. } => roots::quadratic(1.0, 0.0, o.norm_squared() - radius * radius).collect(),
            Self::Cone { angle, .. } => {
                let k = angle.tan().powi(2);
                let both = roots::quadratic(a - k * d.z * d.z, b - 2.0 * k * o.z * d.z, c - k * o.z * o.z);
                both.filter(|t| o.z + t * d.z >= 0.0).collect()
            }
            Self::Torus { major, minor, .. } => {
                let (k, m) = (o.norm_squared() + major * major - minor * minor, 4.0 * major * major);
                let reach = 2.0 * (major.abs() + minor);
                let mut both = roots::polynomial(&[1.0, 0.0, 2.0 * k - m * a, -m * b, k * k - m * c], -reach, reach);
                both.retain(|t| (t * t + k) * major >= 0.0);
                both
            }
            Self::Sweep { profile, .. } => {
                let across = left_of(d.xy());
                let crossings = profile.crossings(&across, o.xy().dot(&across));
                crossings.into_iter().map(|t| (profile.at(t).coords - o.xy()).dot(&d.xy()) / a).collect()
            }
        };
        found.iter_mut().for_each(|t| *t += lead);
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chart_normal_and_rays_agree_on_every_kind() {
        let frame = Frame::along(Point3::new(1.0, 2.0, 3.0), Vector3::new(1.0, 2.0, 2.0));
        let surfaces = [
            Surface::Plane(frame),
            Surface::Cylinder { frame, radius: 2.0 },
            Surface::Cone { frame, angle: 0.4 },
            Surface::Sphere { frame, radius: 2.0 },
            Surface::Torus { frame, major: 3.0, minor: 1.0 },
            Surface::Torus { frame, major: -1.0, minor: 3.0 },
            Surface::Sweep { frame, profile: Curve2::arc(Point2::origin(), 2.0, 0.0, 2.0) },
        ];
        for surface in surfaces {
            let at = Point2::new(0.7, 0.5);
            let p = surface.point(&at);
            let [du, dv] = [Vector2::x(), Vector2::y()].map(|step| surface.point(&(at + step * 1e-6)) - p);
            assert!((surface.chart(&p) - at).norm() < 1e-9, "{surface:?}");
            assert!((unit(du.cross(&dv)) - surface.normal(&p)).norm() < 1e-5, "{surface:?}");
            let direction = unit(Vector3::new(0.3, -1.0, 0.9));
            assert!(surface.hits(&(p - direction * 5.0), &direction).iter().any(|t| (t - 5.0).abs() < 1e-9));
        }
    }
}
