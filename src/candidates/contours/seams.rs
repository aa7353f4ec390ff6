//! Silhouettes, and the seams that cut a curved surface into quarters.
//!
//! Between them a surface is a height field over each view, and no face wraps round. They are not trimmed to the
//! drawing: a face beside a silhouette that is not drawn is dropped later.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::Sink;
use crate::candidates::wireframe::Strand;
use crate::geom::free::{latitude, turned};
use crate::geom::{Ellipse, Point2, Surface, Vector2, Vector3, wrapped};

pub(super) fn add(sink: &mut Sink, surface: &Surface) {
    let (frame, least) = (*surface.frame(), sink.views.tolerance.angle());
    let sights: Vec<_> = sink.views.graphs.iter().map(|view| view.frame.z).collect();
    let quarters = (0..4).map(|k| f64::from(k) * FRAC_PI_2);
    if let Surface::Sweep { profile, .. } = surface {
        let across = sights.iter().map(|sight| frame.flatten_vector(&sight.cross(&frame.z)));
        let directions = across.filter(|across| across.norm() > least).chain([Vector2::x(), Vector2::y()]);
        for t in directions.flat_map(|direction| profile.extremes(&direction)).chain([0.0, 1.0]) {
            sink.line(frame.raise(&profile.at(t), 0.0), frame.z);
        }
        return;
    }
    if surface.is_plane() {
        return;
    }
    let mut angles: Vec<_> = quarters.clone().collect();
    for angle in sights.iter().flat_map(|sight| silhouette_angles(surface, sight, least)) {
        if angles.iter().all(|known| wrapped(known - angle).abs() > least) {
            angles.push(angle);
        }
    }
    angles.into_iter().for_each(|angle| meridian(sink, surface, angle));
    if let Surface::Sphere { .. } | Surface::Torus { .. } = surface {
        let limit = tube_range(surface);
        for v in quarters.map(wrapped).filter(|v| v.abs() < limit - least || limit == PI) {
            sink.circle((frame.origin, frame.z), surface.point(&Point2::new(0.0, v)));
        }
    }
    if let Surface::Turned { profile, .. } = surface {
        let turns = [Vector2::x(), Vector2::y()].into_iter().flat_map(|direction| profile.extremes(&direction));
        for t in turns.chain([0.0, 1.0]) {
            sink.circle((frame.origin, frame.z), surface.point(&Point2::new(0.0, latitude(t))));
        }
    }
    if let Surface::Sphere { radius, .. } = surface {
        let oblique = |sight: &&Vector3| (least..1.0 - least).contains(&sight.dot(&frame.z).abs());
        for sight in sights.iter().filter(oblique) {
            sink.circle((frame.origin, *sight), frame.origin + sight.cross(&frame.z).normalize() * *radius);
        }
    }
}

/// How far `v` runs each way on a sphere or a torus.
fn tube_range(surface: &Surface) -> f64 {
    match surface {
        Surface::Torus { major, minor, .. } if major < minor => (-major / minor).acos(),
        Surface::Torus { .. } => PI,
        _ => FRAC_PI_2,
    }
}

/// The angles about the axis at which a whole meridian is a silhouette.
fn silhouette_angles(surface: &Surface, sight: &Vector3, least: f64) -> Vec<f64> {
    let (across, along) = (surface.frame().flatten_vector(sight), sight.dot(&surface.frame().z));
    let cos = match surface {
        _ if across.norm() <= least => return Vec::new(),
        Surface::Cylinder { .. } => 0.0,
        Surface::Cone { angle, .. } => along * angle.tan() / across.norm(),
        _ if along.abs() <= least => 0.0,
        _ => return Vec::new(),
    };
    let (facing, spread) = (across.y.atan2(across.x), cos.acos());
    if spread.is_nan() { Vec::new() } else { vec![facing - spread, facing + spread] }
}

/// The profile of a surface of revolution at one angle about its axis.
pub(super) fn meridian(sink: &mut Sink, surface: &Surface, angle: f64) {
    let frame = surface.frame();
    let out = frame.raise_vector(&Vector2::new(angle.cos(), angle.sin()));
    let (major, minor) = match *surface {
        Surface::Cylinder { radius, .. } => return sink.line(frame.origin + out * radius, frame.z),
        Surface::Cone { angle, .. } => return sink.half_line(frame.origin, out * angle.sin() + frame.z * angle.cos()),
        Surface::Sphere { radius, .. } => (0.0, radius),
        Surface::Torus { major, minor, .. } => (major, minor),
        Surface::Turned { ref profile, .. } => {
            sink.strands.push(Strand::firm(turned::meridian(frame, profile, &out), sink.kind));
            return;
        }
        Surface::Plane(_) | Surface::Sweep { .. } | Surface::Pipe(_) | Surface::Patch(_) => return,
    };
    let (center, range) = (frame.origin + out * major, tube_range(surface));
    sink.arc(Ellipse { center, u: out * minor, v: frame.z * minor, start: -range, sweep: (2.0 * range).min(TAU) });
}
