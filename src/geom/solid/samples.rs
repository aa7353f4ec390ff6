//! Solids with known volumes, for the tests of what measures, meshes and writes them.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::{Body, Coedge, Edge, Face, FaceId, Solid};
use crate::geom::{Curve2, Curve3, Ellipse, Frame, Point2, Point3, ROUNDING, Spline, Surface, Vector2, Vector3};

/// One solid for each kind of surface, with its name and its volume.
pub(crate) fn all() -> Vec<(&'static str, Solid, f64)> {
    let frame = Frame::along(Point3::new(4.0, 5.0, 6.0), Vector3::new(1.0, 2.0, 2.0));
    let tube = |major: f64, minor: f64| Surface::Torus { frame, major, minor };
    let (apple, lemon) = ((-0.5f64).acos(), 0.5f64.acos());
    let spindle = |a: f64, end: f64| {
        TAU * 8.0 * ((a * a + 1.0) * end.sin() + a * (end + end.sin() * end.cos()) - end.sin().powi(3) / 3.0)
    };
    let oval = Curve2::Ellipse(Ellipse::full(Point2::origin(), Vector2::x() * 3.0, Vector2::y()));
    let arch = Curve2::Spline(Spline::hermite(&[
        (Point2::new(2.0, 0.0), Vector2::y()),
        (Point2::new(0.0, 3.0), -Vector2::x()),
        (Point2::new(-1.0, 0.0), -Vector2::y()),
    ]));
    let under_arch: f64 =
        (0..100_000).map(|k| (f64::from(k) + 0.5) / 1e5).map(|t| -arch.at(t).y * arch.velocity(t).x / 1e5).sum();
    vec![
        ("cylinder", turned(&Surface::Cylinder { frame, radius: 2.0 }, &[0.0, 5.0]), PI * 20.0),
        ("cone", turned(&Surface::Cone { frame, angle: 0.75f64.atan() }, &[0.0, 5.0]), PI * 12.0),
        ("sphere", turned(&Surface::Sphere { frame, radius: 3.0 }, &[-FRAC_PI_2, FRAC_PI_2]), PI * 36.0),
        ("dome", turned(&Surface::Sphere { frame, radius: 3.0 }, &[0.0, FRAC_PI_2]), PI * 18.0),
        ("ring", turned(&tube(3.0, 1.0), &[0.0, PI, TAU]), PI * PI * 6.0),
        ("apple", turned(&tube(1.0, 2.0), &[-apple, apple]), spindle(0.5, apple)),
        ("lemon", turned(&tube(-1.0, 2.0), &[-lemon, lemon]), spindle(-0.5, lemon)),
        (
            "barrel",
            turned(&tube(-1.0, 2.0), &[-FRAC_PI_2 / 3.0, FRAC_PI_2 / 3.0]),
            TAU * (5.0 - 1.0 / 3.0 - PI * 2.0 / 3.0 - 3f64.sqrt()),
        ),
        ("oval", prism(&frame, &[oval.part(0.0, 0.5), oval.part(0.5, 1.0)]), PI * 6.0),
        ("arch", prism(&frame, &[arch, Curve2::Line(Point2::new(-1.0, 0.0), Point2::new(2.0, 0.0))]), under_arch * 2.0),
        ("hollow-and-apart", hollow_and_apart(&frame), PI * 36.0),
    ]
}

/// A ball with a cavity, and a second ball beside it.
fn hollow_and_apart(frame: &Frame) -> Solid {
    let mut solid = Solid::default();
    let mut ball = |frame: Frame, radius| band(&mut solid, &Surface::Sphere { frame, radius }, [-FRAC_PI_2, FRAC_PI_2]);
    let beside = Frame { origin: frame.origin + frame.x * 6.0, ..*frame };
    let (outer, cavity, apart) = (ball(*frame, 3.0), ball(*frame, 1.0), ball(beside, 1.0));
    for &id in &cavity {
        let face = &mut solid.faces[id];
        face.outward = false;
        face.loops[0] = face.loops[0].iter().rev().map(|c| Coedge { forward: !c.forward, ..*c }).collect();
    }
    solid.bodies = vec![Body { outer, cavities: vec![cavity] }, Body { outer: apart, cavities: Vec::new() }];
    solid
}

/// The bands of a surface of revolution between these values of `v`, with flat lids on open ends.
fn turned(surface: &Surface, levels: &[f64]) -> Solid {
    let mut solid = Solid::default();
    let mut outer: Vec<_> = levels.windows(2).flat_map(|v| band(&mut solid, surface, [v[0], v[1]])).collect();
    for (v, up) in [(levels[0], false), (levels[levels.len() - 1], true)] {
        let rim: Vec<_> = [0.0, PI].into_iter().filter_map(|u| parallel(surface, u, v)).collect();
        if levels.len() == 2 && !rim.is_empty() {
            outer.push(lid(&mut solid, surface.frame(), rim, up));
        }
    }
    solid.bodies.push(Body { outer, cavities: Vec::new() });
    solid
}

fn band(solid: &mut Solid, surface: &Surface, [low, high]: [f64; 2]) -> Vec<FaceId> {
    let half = |u: f64| {
        let (up, down) = (meridian(surface, u + PI, low, high), meridian(surface, u, low, high).reversed());
        let sides = [parallel(surface, u, low), Some(up), parallel(surface, u, high).map(|c| c.reversed()), Some(down)];
        face(solid, surface.clone(), sides.into_iter().flatten().collect())
    };
    [0.0, PI].map(half).to_vec()
}

fn parallel(surface: &Surface, u: f64, v: f64) -> Option<Curve3> {
    let (frame, p) = (surface.frame(), surface.point(&Point2::new(0.0, v)));
    let arc = Curve2::arc(Point2::origin(), frame.flatten(&p).x, u, PI);
    (!surface.is_pole(&p, ROUNDING)).then(|| frame.raise_curve(&arc, frame.height(&p)))
}

fn meridian(surface: &Surface, u: f64, low: f64, high: f64) -> Curve3 {
    let at = |v: f64| surface.point(&Point2::new(u, v));
    if matches!(surface, Surface::Cylinder { .. } | Surface::Cone { .. }) {
        return Curve3::Line(at(low), at(high));
    }
    let center = nalgebra::center(&at(FRAC_PI_2), &at(-FRAC_PI_2));
    Curve3::Ellipse(Ellipse { center, u: at(0.0) - center, v: at(FRAC_PI_2) - center, start: low, sweep: high - low })
}

/// A counter-clockwise outline, two high.
fn prism(frame: &Frame, outline: &[Curve2]) -> Solid {
    let mut solid = Solid::default();
    let mut outer = Vec::new();
    for profile in outline {
        let [low, high] = [0.0, 2.0].map(|height| frame.raise_curve(profile, height));
        let surface = if profile.is_line() {
            Surface::Plane(Frame::along(low.at(0.0), low.tangent(0.0).cross(&frame.z)))
        } else {
            Surface::Sweep { frame: *frame, profile: profile.clone() }
        };
        let (up, down) = (Curve3::Line(low.at(1.0), high.at(1.0)), Curve3::Line(high.at(0.0), low.at(0.0)));
        outer.push(face(&mut solid, surface, vec![low, up, high.reversed(), down]));
    }
    for (height, up) in [(0.0, false), (2.0, true)] {
        outer.push(lid(&mut solid, frame, outline.iter().map(|c| frame.raise_curve(c, height)).collect(), up));
    }
    solid.bodies.push(Body { outer, cavities: Vec::new() });
    solid
}

fn lid(solid: &mut Solid, frame: &Frame, rim: Vec<Curve3>, up: bool) -> FaceId {
    let plane = Surface::Plane(Frame { origin: rim[0].at(0.0), ..*frame });
    let id = face(solid, plane, if up { rim } else { rim.iter().rev().map(Curve3::reversed).collect() });
    solid.faces[id].outward = up;
    id
}

fn face(solid: &mut Solid, surface: Surface, chain: Vec<Curve3>) -> FaceId {
    let loops = vec![chain.into_iter().map(|curve| coedge(solid, curve)).collect()];
    solid.faces.push(Face { surface, outward: true, loops })
}

fn coedge(solid: &mut Solid, curve: Curve3) -> Coedge {
    let same = |a: Point3, b: Point3| (a - b).norm() < ROUNDING;
    if let Some((edge, _)) = solid.edges.entries().find(|(_, edge)| same(edge.curve.at(0.5), curve.at(0.5))) {
        return Coedge { edge, forward: false };
    }
    let ends = curve.ends().map(|end| {
        let known = solid.vertices.entries().find(|(_, p)| same(**p, end)).map(|(id, _)| id);
        known.unwrap_or_else(|| solid.vertices.push(end))
    });
    Coedge { edge: solid.edges.push(Edge { curve, ends }), forward: true }
}
