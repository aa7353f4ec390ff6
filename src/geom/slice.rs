//! The curves in which a plane cuts a face.
//!
//! They are lines and ellipses, and splines for a cone's open conics, a torus cut aslant or off its axis, and free forms. The
//! plane must not hold an edge of the face: `plane` sets it back a little so that it does not.

use std::f64::consts::{PI, TAU};

use super::branch::{Branch, Divide, circle, fitted, heights, on_face};
use super::free::turned;
use super::{
    Curve2, Curve3, Ellipse, Frame, Point2, Point3, Region, Surface, Tolerance, Vector2, Vector3, left_of, roots, unit,
};

/// A share of the tolerance. The cut of a slanted face moves by this times its slope, and must stay on its line.
const SET_BACK: f64 = 0.2;
/// The slope of the plane's own axes, along which test rays run: they are level with no corner of a real part.
const ASKEW: f64 = 0.4871;
/// A plane within this many tolerances of an axis or an apex goes through it. It was set back by less.
const THROUGH: f64 = 2.0;
/// How many places round a torus's tube are tried for the ends of a section.
const TUBE_STEPS: usize = 512;
/// The step in a parameter that shows which way a curve runs.
const LOOK_AHEAD: f64 = 1e-4;

/// The plane at a height in a view. Cuts are often put through edges and along faces, so it is set back a little.
pub(crate) fn plane(view: &Frame, height: f64, tolerance: Tolerance) -> Frame {
    Frame::new(view.origin + view.z * (height - SET_BACK * tolerance.point), view.z, view.x + view.y * ASKEW)
}

/// The cut of a face by the `xy` plane of a frame.
pub(crate) fn of_face(region: &Region, plane: &Frame, tolerance: Tolerance) -> Vec<Curve3> {
    let slicer = Slicer { surface: region.surface(), boundary: region.curves(), plane, tolerance };
    let branch = |curve| Branch { curve, divide: Divide::Plane(plane.z) };
    on_face(&slicer.curves().into_iter().map(branch).collect::<Vec<_>>(), region, tolerance)
}

struct Slicer<'a> {
    surface: &'a Surface,
    boundary: &'a [Curve3],
    plane: &'a Frame,
    tolerance: Tolerance,
}

impl Slicer<'_> {
    fn curves(&self) -> Vec<Curve3> {
        match self.surface {
            Surface::Plane(frame) => self.of_plane(frame).into_iter().collect(),
            Surface::Cylinder { radius, .. } => self.of_sweep(&Curve2::arc(Point2::origin(), *radius, 0.0, TAU)),
            Surface::Sweep { profile, .. } => self.of_sweep(profile),
            Surface::Cone { angle, .. } => self.of_cone(*angle),
            Surface::Sphere { radius, .. } => self.ring(radius * radius - self.rise().powi(2), 0.0).collect(),
            Surface::Torus { major, minor, .. } => self.of_torus(*major, *minor),
            Surface::Turned { .. } | Surface::Pipe(_) | Surface::Patch(_) => self.of_free_form(),
        }
    }

    /// How far the plane is above the surface's origin.
    fn rise(&self) -> f64 {
        -self.plane.height(&self.surface.frame().origin)
    }

    /// The plane's normal in the surface's frame: its angle round the axis, and its parts across and along it.
    fn tilt(&self) -> (f64, f64, f64) {
        let flat = self.surface.frame().flatten_vector(&self.plane.z);
        (flat.y.atan2(flat.x), flat.norm(), self.surface.frame().z.dot(&self.plane.z))
    }

    fn onto_plane(&self, p: &Point3) -> Point3 {
        p - self.plane.z * self.plane.height(p)
    }

    /// The circles in the plane, round the surface's origin, whose radii differ from `base` by the root of `square`.
    fn ring(&self, square: f64, base: f64) -> impl Iterator<Item = Curve3> {
        let frame = Frame { origin: self.onto_plane(&self.surface.frame().origin), ..*self.plane };
        let radii = [base + square.sqrt(), base - square.sqrt()].into_iter().filter(|&radius| radius > 0.0);
        radii.map(move |radius| circle(&frame, radius).curve)
    }

    fn of_plane(&self, frame: &Frame) -> Option<Curve3> {
        let along = unit(frame.z.cross(&self.plane.z));
        let crossings = self.boundary.iter().flat_map(|edge| {
            edge.crossings(&self.plane.z, self.plane.origin.coords.dot(&self.plane.z)).into_iter().map(|t| edge.at(t))
        });
        let mut points: Vec<_> = crossings.collect();
        points.sort_by(|a, b| a.coords.dot(&along).total_cmp(&b.coords.dot(&along)));
        Some(Curve3::Line(*points.first()?, *points.last()?)).filter(|line| line.length() > self.tolerance.point)
    }

    fn of_sweep(&self, profile: &Curve2) -> Vec<Curve3> {
        let (frame, (_, _, along)) = (self.surface.frame(), self.tilt());
        if along.abs() > self.tolerance.angle() {
            let point = |p: &Point3| p - frame.z * (self.plane.height(p) / along);
            return vec![
                frame.raise_curve(profile, 0.0).mapped(point, |v| v - frame.z * (v.dot(&self.plane.z) / along)),
            ];
        }
        let (low, high) = heights(frame, self.boundary);
        let feet = profile.crossings(&frame.flatten_vector(&self.plane.z), self.rise() - along * (low + high) / 2.0);
        feet.into_iter()
            .map(|t| Curve3::Line(frame.raise(&profile.at(t), low), frame.raise(&profile.at(t), high)))
            .collect()
    }

    fn of_cone(&self, angle: f64) -> Vec<Curve3> {
        let (frame, (heading, across, along)) = (self.surface.frame(), self.tilt());
        let longest = heights(frame, self.boundary).1 / angle.cos();
        let (across, along) = (across * angle.sin(), along * angle.cos());
        let on_ruling = |turn: f64, length: f64| self.surface.point(&Point2::new(heading + turn, length));
        if self.rise().abs() <= THROUGH * self.tolerance.point {
            let spread = (-along / across).acos();
            let ruling =
                |turn| Curve3::Line(self.onto_plane(&frame.origin), self.onto_plane(&on_ruling(turn, longest)));
            return [spread, -spread].into_iter().filter(|turn| turn.is_finite()).map(ruling).collect();
        }
        let length = |turn: f64| self.rise() / (across * turn.cos() + along);
        let nearest = if self.rise() > 0.0 { 0.0 } else { PI };
        if length(0.0) > 0.0 && length(PI) > 0.0 && length(nearest + PI) < self.tolerance.size + longest {
            let [a, b] = [0.0, PI].map(|turn| on_ruling(turn, length(turn)));
            let center = nalgebra::center(&a, &b);
            let minor =
                ((frame.height(&center) * angle.tan()).powi(2) - frame.flatten(&center).coords.norm_squared()).sqrt();
            return vec![Curve3::Ellipse(Ellipse::full(
                center,
                a - center,
                unit(self.plane.z.cross(&(a - b))) * minor,
            ))];
        }
        let spread = (((self.rise() / longest - along) / across).acos() - nearest).abs();
        let point = |t: f64| {
            let turn = nearest + spread * (2.0 * t - 1.0);
            on_ruling(turn, length(turn))
        };
        if spread > 0.0 && length(nearest) > 0.0 { vec![self.fit(point)] } else { Vec::new() }
    }

    fn of_torus(&self, major: f64, minor: f64) -> Vec<Curve3> {
        let (frame, (heading, across, along)) = (self.surface.frame(), self.tilt());
        if across <= self.tolerance.angle() {
            return self.ring(minor * minor - self.rise().powi(2), major).collect();
        }
        if along.abs() <= self.tolerance.angle() && self.rise().abs() <= THROUGH * self.tolerance.point {
            let side = frame.raise_vector(&left_of(unit(frame.flatten_vector(&self.plane.z))));
            let tube = |r: f64| Frame { origin: self.onto_plane(&(frame.origin + side * r)), ..*self.plane };
            return [major, -major].map(|r| circle(&tube(r), minor).curve).into();
        }
        // The parallel at `v` meets the plane where the cosine of the turn from `heading` is `height / reach`.
        let reach = |v: f64| across * (major + minor * v.cos());
        let height = |v: f64| self.rise() - along * minor * v.sin();
        let spare = |v: f64| reach(v) - height(v).abs();
        let mut ends = roots::sign_changes(spare, roots::steps(TUBE_STEPS).map(|t| t * TAU));
        if ends.is_empty() {
            ends.push(0.0);
        }
        ends.push(ends[0] + TAU);
        let spans = ends.windows(2).filter(|span| spare((span[0] + span[1]) / 2.0) > 0.0);
        let half = |span: &[f64], side: f64| {
            self.fit(|t| {
                let v = span[0] + (span[1] - span[0]) * (1.0 - (t * PI).cos()) / 2.0;
                self.surface.point(&Point2::new(heading + side * (height(v) / reach(v)).clamp(-1.0, 1.0).acos(), v))
            })
        };
        spans.flat_map(|span| [half(span, 1.0), half(span, -1.0)]).collect()
    }

    fn of_free_form(&self) -> Vec<Curve3> {
        let (_, across, along) = self.tilt();
        match self.surface {
            Surface::Turned { profile, .. } if across <= self.tolerance.angle() => {
                let rims = profile.crossings(&Vector2::y(), self.rise() * along).into_iter().map(|t| profile.at(t).x);
                rims.flat_map(|radius| self.ring(radius * radius, 0.0)).collect()
            }
            Surface::Turned { frame, profile }
                if along.abs() <= self.tolerance.angle() && self.rise().abs() <= THROUGH * self.tolerance.point =>
            {
                let (axis, out) =
                    (Frame { origin: self.onto_plane(&frame.origin), ..*frame }, self.plane.z.cross(&frame.z));
                [out, -out].map(|out| turned::meridian(&axis, profile, &out)).into()
            }
            _ => self.surface.contours(|p, _| self.plane.height(p), self.tolerance.spline / 4.0),
        }
    }

    fn fit(&self, point: impl Fn(f64) -> Point3) -> Curve3 {
        let knot = |t: f64| {
            let chord = unit(point((t + LOOK_AHEAD).min(1.0)) - point((t - LOOK_AHEAD).max(0.0)));
            let tangent: Vector3 = self.surface.normal(&point(t)).cross(&self.plane.z);
            let touches = tangent.norm() <= self.tolerance.angle();
            (point(t), if touches { chord } else { unit(tangent * tangent.dot(&chord)) })
        };
        fitted(knot, self.tolerance.point)
    }
}
