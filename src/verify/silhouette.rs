//! The curves along which a face is tangent to the line of sight.
//!
//! They are lines and circles, except on a torus seen aslant and on free forms, where they are splines. A stretch that runs along the
//! face's boundary may or may not be returned: `stroke` draws the edge that is there.

use std::f64::consts::TAU;

use super::scene::Scene;
use crate::geom::branch::{Branch, Divide, circle, fitted, heights, on_face};
use crate::geom::free::turned;
use crate::geom::solid::FaceId;
use crate::geom::{Curve3, Frame, Point2, Surface, Tolerance, Vector2, Vector3, left_of, unit};

/// The silhouettes of a face in a view.
pub(super) fn of_face(scene: &Scene, id: FaceId, view: &Frame) -> Vec<Curve3> {
    let (surface, tolerance) = (&scene.solid.faces[id].surface, scene.tolerance);
    if surface.is_plane() || surface.is_edge_on(&view.z, tolerance.angle()) {
        return Vec::new();
    }
    let region = scene.region(id);
    on_face(&branches(surface, region.curves(), &view.z, tolerance), region, tolerance)
}

fn branches(surface: &Surface, boundary: &[Curve3], sight: &Vector3, tolerance: Tolerance) -> Vec<Branch> {
    let frame = surface.frame();
    let flat = frame.flatten_vector(sight);
    let (low, high) = heights(frame, boundary);
    let ruling = |foot: Point2| Branch {
        curve: Curve3::Line(frame.raise(&foot, low), frame.raise(&foot, high)),
        divide: Divide::Plane(frame.raise_vector(&flat)),
    };
    match surface {
        Surface::Sphere { radius, .. } => vec![circle(&Frame::along(frame.origin, *sight), *radius)],
        Surface::Torus { major, minor, .. } => of_torus(frame, *major, *minor, sight, tolerance),
        Surface::Turned { .. } | Surface::Pipe(_) | Surface::Patch(_) => of_free_form(surface, sight, tolerance),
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

fn of_free_form(surface: &Surface, sight: &Vector3, tolerance: Tolerance) -> Vec<Branch> {
    /// A fillet runs into a wall with its normal square to the line of sight, give or take this. That is no silhouette
    /// of its own: its edge is drawn.
    const LEVEL: f64 = 1e-4;
    let facing = |curve| Branch { curve, divide: Divide::Facing(*sight) };
    if let Surface::Pipe(pipe) = surface {
        return pipe.silhouettes(sight, tolerance.spline / 8.0).into_iter().map(facing).collect();
    }
    if let Surface::Turned { frame, profile } = surface {
        let across = frame.z.cross(sight);
        let parallels = |direction: Vector2| {
            profile.extremes(&direction).into_iter().map(|t| profile.at(t)).map(move |p| {
                let rim = circle(&Frame { origin: frame.origin + frame.z * p.y, ..*frame }, p.x);
                if direction.y == 0.0 { rim } else { Branch { divide: Divide::Radius(p.x), ..rim } }
            })
        };
        if across.norm() <= tolerance.angle() {
            return parallels(Vector2::x()).collect();
        }
        if frame.z.dot(sight).abs() <= tolerance.angle() {
            let meridian =
                |out: Vector3| Branch { curve: turned::meridian(frame, profile, &out), divide: Divide::Plane(*sight) };
            return [across, -across].map(meridian).into_iter().chain(parallels(Vector2::y())).collect();
        }
    }
    surface.contours(|_, normal| normal.dot(sight) + LEVEL, tolerance.spline / 4.0).into_iter().map(facing).collect()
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
        Branch { curve: fitted(knot, tolerance.point), divide: Divide::Facing(*sight) }
    };
    vec![branch(major), branch(-major)]
}
