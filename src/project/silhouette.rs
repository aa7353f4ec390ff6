//! The curves along which a face is tangent to the line of sight.
//!
//! They are lines and circles, except on a torus seen aslant, where they are splines. A stretch that runs along the
//! face's boundary may or may not be returned: `stroke` draws the edge that is there.

use std::f64::consts::TAU;

use super::scene::Scene;
use crate::geom::{Curve3, Ellipse, Frame, Point2, Point3, Spline, Surface, Tolerance, Vector3, left_of, roots, unit};
use crate::solid::FaceId;

/// A point of the boundary cuts a silhouette if it is within this many spline tolerances. A needless cut is harmless.
const CUT_REACH: f64 = 10.0;
/// The spans with which the fit of a torus's silhouette starts, and how often one may be halved.
const FIRST_SPANS: usize = 16;
const DEEPEST: u32 = 24;

/// One silhouette of an unbounded surface.
struct Branch {
    curve: Curve3,
    divide: Divide,
}

/// What tells the two sides of a branch apart, on the surface.
enum Divide {
    /// The plane through the branch with this normal.
    Plane(Vector3),
    /// This distance from the axis.
    Radius(f64),
    /// Whether the surface faces the viewer.
    Facing,
}

/// The silhouettes of a face in a view.
pub(super) fn of_face(scene: &Scene, id: FaceId, view: &Frame) -> Vec<Curve3> {
    let (surface, tolerance) = (&scene.solid.faces[id].surface, scene.tolerance);
    if surface.is_plane() || surface.is_edge_on(&view.z, tolerance.angle()) {
        return Vec::new();
    }
    let region = scene.region(id);
    let mut found = Vec::new();
    for branch in branches(surface, region.curves(), &view.z, tolerance) {
        let mut spans: Vec<[f64; 2]> = Vec::new();
        for pair in branch.cuts(surface, region.curves(), &view.z, tolerance).windows(2) {
            let middle = branch.curve.at((pair[0] + pair[1]) / 2.0);
            if surface.distance(&middle) <= tolerance.spline && region.contains(&middle) {
                match spans.last_mut() {
                    Some(last) if last[1] == pair[0] => last[1] = pair[1],
                    _ => spans.push([pair[0], pair[1]]),
                }
            }
        }
        found.extend(spans.into_iter().map(|[from, to]| branch.curve.part(from, to)));
    }
    found
}

impl Branch {
    /// The parameters, from 0 to 1, between which the branch is wholly on the face or wholly off it.
    fn cuts(&self, surface: &Surface, boundary: &[Curve3], sight: &Vector3, tolerance: Tolerance) -> Vec<f64> {
        let mut points = poles(surface);
        for edge in boundary {
            let stops = || roots::steps(4 * edge.strides());
            let crossings = match self.divide {
                Divide::Plane(normal) => edge.crossings(&normal, self.curve.at(0.0).coords.dot(&normal)),
                Divide::Radius(radius) => {
                    roots::sign_changes(|t| surface.frame().flatten(&edge.at(t)).coords.norm() - radius, stops())
                }
                Divide::Facing => roots::sign_changes(|t| surface.normal(&edge.at(t)).dot(sight), stops()),
            };
            points.extend(crossings.into_iter().chain([0.0, 1.0]).map(|t| edge.at(t)));
        }
        let near = points.iter().map(|p| self.curve.nearest(p)).filter(|near| near.1 <= CUT_REACH * tolerance.spline);
        super::crossing::stations(near.map(|near| near.0).collect(), tolerance.point / self.curve.length())
    }
}

/// Where a torus's tube meets its axis.
fn poles(surface: &Surface) -> Vec<Point3> {
    match surface {
        Surface::Torus { frame, major, minor } if major.abs() <= *minor => {
            let height = (minor * minor - major * major).sqrt();
            vec![frame.origin + frame.z * height, frame.origin - frame.z * height]
        }
        _ => Vec::new(),
    }
}

fn branches(surface: &Surface, boundary: &[Curve3], sight: &Vector3, tolerance: Tolerance) -> Vec<Branch> {
    let frame = surface.frame();
    let flat = frame.flatten_vector(sight);
    let base = frame.origin.coords.dot(&frame.z);
    let heights = boundary.iter().map(|curve| curve.range(&frame.z));
    let (low, high) = heights.fold((f64::MAX, f64::MIN), |all, h| (all.0.min(h.0 - base), all.1.max(h.1 - base)));
    let ruling = |foot: Point2| Branch {
        curve: Curve3::Line(frame.raise(&foot, low), frame.raise(&foot, high)),
        divide: Divide::Plane(frame.raise_vector(&flat)),
    };
    match surface {
        Surface::Sphere { radius, .. } => vec![circle(&Frame::along(frame.origin, *sight), *radius)],
        Surface::Torus { major, minor, .. } => of_torus(frame, *major, *minor, sight, tolerance),
        Surface::Plane(_) => Vec::new(),
        _ if low >= high && !matches!(surface, Surface::Cone { .. }) => Vec::new(),
        Surface::Cylinder { radius, .. } => [*radius, -radius].map(|r| ruling((left_of(unit(flat)) * r).into())).into(),
        Surface::Cone { angle, .. } if high > 0.0 => of_cone(surface, *angle, high, sight),
        Surface::Cone { .. } => Vec::new(),
        Surface::Sweep { profile, .. } => {
            let across = left_of(unit(flat));
            let at_joint = surface.periodic()[0] && profile.tangent(0.0).dot(&across).abs() <= tolerance.angle();
            let turns = profile.extremes(&across).into_iter().chain(at_joint.then_some(0.0));
            turns.map(|t| ruling(profile.at(t))).collect()
        }
    }
}

fn circle(frame: &Frame, radius: f64) -> Branch {
    let curve = Curve3::Ellipse(Ellipse::full(frame.origin, frame.x * radius, frame.y * radius));
    Branch { curve, divide: Divide::Plane(frame.z) }
}

fn of_cone(surface: &Surface, angle: f64, height: f64, sight: &Vector3) -> Vec<Branch> {
    let frame = surface.frame();
    let flat = frame.flatten_vector(sight);
    let spread = (angle.tan() * sight.dot(&frame.z) / flat.norm()).acos();
    let ruling = |turn: f64| {
        let end = surface.point(&Point2::new(flat.y.atan2(flat.x) + turn, height / angle.cos()));
        let divide = Divide::Plane(unit(frame.z.cross(&(end - frame.origin))));
        Branch { curve: Curve3::Line(frame.origin, end), divide }
    };
    if spread.is_nan() { Vec::new() } else { vec![ruling(spread), ruling(-spread)] }
}

fn of_torus(frame: &Frame, major: f64, minor: f64, sight: &Vector3, tolerance: Tolerance) -> Vec<Branch> {
    let across = frame.z.cross(sight);
    if across.norm() <= tolerance.angle() {
        return [major + minor, major - minor].into_iter().filter(|&r| r > 0.0).map(|r| circle(frame, r)).collect();
    }
    let across = unit(across);
    if frame.z.dot(sight).abs() <= tolerance.angle() {
        let tube = |side: f64| circle(&Frame::new(frame.origin + across * side, across.cross(&frame.z), across), minor);
        let crown = |side: f64| Branch {
            divide: Divide::Radius(major),
            ..circle(&Frame { origin: frame.origin + frame.z * side, ..*frame }, major)
        };
        let crowns = [minor, -minor].into_iter().filter(|_| major > 0.0).map(crown);
        return [major, -major].map(tube).into_iter().chain(crowns).collect();
    }
    // The normals along a silhouette are the directions square to the line of sight, and a torus has each twice.
    let up = sight.cross(&across);
    let branch = |major: f64| {
        let knot = |t: f64| {
            let (sin, cos) = (t * TAU).sin_cos();
            let (normal, turn) = (across * cos + up * sin, up * cos - across * sin);
            let (flat, flat_turn) = (frame.flatten_vector(&normal), frame.flatten_vector(&turn));
            let swing = left_of(unit(flat)) * (flat.perp(&flat_turn) / flat.norm_squared());
            let point = frame.origin + frame.raise_vector(&unit(flat)) * major + normal * minor;
            (point, unit(frame.raise_vector(&swing) * major + turn * minor))
        };
        Branch { curve: fitted(knot, tolerance.point), divide: Divide::Facing }
    };
    vec![branch(major), branch(-major)]
}

/// A spline within `error` of the curve whose point and unit tangent `knot` gives for parameters from 0 to 1.
fn fitted(knot: impl Fn(f64) -> (Point3, Vector3), error: f64) -> Curve3 {
    let (mut from, mut knots) = (0.0, vec![knot(0.0)]);
    let mut pending: Vec<_> = roots::steps(FIRST_SPANS).rev().take(FIRST_SPANS).map(|t| (t, 0)).collect();
    while let Some((to, depth)) = pending.pop() {
        let span = Curve3::Spline(Spline::hermite(&[knots[knots.len() - 1], knot(to)]));
        let strays = |share: f64| span.distance(&knot(from + (to - from) * share).0) > error;
        if depth < DEEPEST && (strays(0.3) || strays(0.7)) {
            pending.extend([(to, depth + 1), ((from + to) / 2.0, depth + 1)]);
        } else {
            knots.push(knot(to));
            from = to;
        }
    }
    Curve3::Spline(Spline::hermite(&knots))
}
