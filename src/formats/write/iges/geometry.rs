//! Curves and surfaces as IGES entities. Each keeps its direction, and each surface its normal.

use std::f64::consts::TAU;

use super::file::{Entity, File, Ref};
use crate::formats::iges as kind;
use crate::formats::write::brep::Knotted;
use crate::geom::free::{Patch, turned};
use crate::geom::{Curve3, Ellipse, Frame, Point3, Spline, Surface, Vector3};

/// The form of an analytic surface that has a reference direction.
const PARAMETRISED: u8 = 1;

impl File {
    pub fn curve(&mut self, curve: &Curve3) -> Ref {
        let entity = match curve {
            Curve3::Line(from, to) => Entity::new(kind::LINE, 0).point(from).point(to),
            Curve3::Ellipse(ellipse) => self.conic(&ellipse.principal()),
            Curve3::Spline(spline) => b_spline(spline),
        };
        self.add(entity)
    }

    /// An arc is defined in the XY plane, and a matrix puts it in its place.
    fn conic(&mut self, arc: &Ellipse<3>) -> Entity {
        const ELLIPSE: u8 = 1;
        let Frame { origin, x, y, z } = Frame::new(arc.center, arc.u.cross(&arc.v), arc.u);
        let rows = (0..3).flat_map(|k| [x[k], y[k], z[k], origin[k]]);
        let matrix = self.add(Entity::new(kind::MATRIX, 0).reals(rows));
        let (a, b) = (arc.u.norm(), arc.v.norm());
        let end = if arc.is_full() { arc.start } else { arc.start + arc.sweep };
        let ends = [arc.start, end].into_iter().flat_map(|angle| [a * angle.cos(), b * angle.sin()]);
        let centred = match arc.radius() {
            Some(_) => Entity::new(kind::ARC, 0).reals([0.0; 3]),
            None => Entity::new(kind::CONIC, ELLIPSE).reals([b / a, 0.0, a / b, 0.0, 0.0, -a * b, 0.0]),
        };
        centred.reals(ends).placed_by(matrix)
    }

    /// `boundary` is that of the face. An extrusion reaches just past it, and a cone is placed level with it.
    pub fn surface(&mut self, surface: &Surface, boundary: &[Curve3]) -> Ref {
        let entity = match *surface {
            Surface::Plane(frame) => self.analytic(kind::PLANE, &frame, &[]),
            Surface::Cylinder { frame, radius } => self.analytic(kind::CYLINDER, &frame, &[radius]),
            Surface::Cone { frame, angle } => {
                let height = boundary.first().map_or(0.0, |curve| frame.height(&curve.at(0.5)).max(0.0));
                let level = Frame { origin: frame.origin + frame.z * height, ..frame };
                self.analytic(kind::CONE, &level, &[height * angle.tan(), angle.to_degrees()])
            }
            Surface::Sphere { frame, radius } => {
                let [center, axis, reference] = self.placement(&frame);
                Entity::new(kind::SPHERE, PARAMETRISED).links([center]).reals([radius]).links([axis, reference])
            }
            Surface::Torus { frame, major, minor } if major > minor => {
                self.analytic(kind::TORUS, &frame, &[major, minor])
            }

            Surface::Torus { frame, major, minor } => self.revolution(&frame, &meridian(&frame, major, minor)),
            Surface::Turned { frame, ref profile } => {
                self.revolution(&frame, &turned::meridian(&frame, profile, &frame.x))
            }
            Surface::Pipe(ref pipe) => b_spline_surface(&pipe.patch()),
            Surface::Patch(ref patch) => b_spline_surface(patch),
            Surface::Sweep { frame, ref profile } => {
                let [low, high] = reach(&frame, boundary);
                let directrix = self.curve(&frame.raise_curve(profile, low));
                Entity::new(kind::EXTRUSION, 0).links([directrix]).point(&frame.raise(&profile.at(0.0), high))
            }
        };
        self.add(entity)
    }

    /// The normal of a surface of revolution is the way along its profile, crossed with the way round.
    fn revolution(&mut self, frame: &Frame, profile: &Curve3) -> Entity {
        let axis = self.curve(&Curve3::Line(frame.origin, frame.origin + frame.z));
        let profile = self.curve(&profile.reversed());
        Entity::new(kind::REVOLUTION, 0).links([axis, profile]).reals([0.0, TAU])
    }

    fn analytic(&mut self, kind: i64, frame: &Frame, sizes: &[f64]) -> Entity {
        let [origin, axis, reference] = self.placement(frame);
        Entity::new(kind, PARAMETRISED).links([origin, axis]).reals(sizes.iter().copied()).links([reference])
    }

    /// A frame's origin, its axis and its reference direction.
    fn placement(&mut self, frame: &Frame) -> [Ref; 3] {
        let direction = |v: &Vector3| Entity::new(kind::DIRECTION, 0).vector(v);
        let origin = Entity::new(kind::POINT, 0).point(&frame.origin).whole([0]);
        [origin, direction(&frame.z), direction(&frame.x)].map(|entity| self.add(entity))
    }
}

/// The arc whose revolution is a torus without a hole, from its lower pole to its upper.
fn meridian(frame: &Frame, major: f64, minor: f64) -> Curve3 {
    let (center, pole) = (frame.origin + frame.x * major, (-major / minor).clamp(-1.0, 1.0).acos());
    Curve3::Ellipse(Ellipse { center, u: frame.x * minor, v: frame.z * minor, start: -pole, sweep: 2.0 * pole })
}

/// The heights in a frame between which some curves lie well inside.
fn reach(frame: &Frame, curves: &[Curve3]) -> [f64; 2] {
    /// The share of the height that is added at each end, so that no edge is on the surface's own border.
    const MARGIN: f64 = 0.05;
    let ranges = curves.iter().map(|curve| curve.range(&frame.z));
    let (low, high) = ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 1.0));
    let (margin, zero) = (MARGIN * (high - low), frame.height(&Point3::origin()));
    [zero + low - margin, zero + high + margin]
}

fn b_spline(spline: &Spline<3>) -> Entity {
    const DEGREE: usize = 3;
    let Knotted { poles, knots, repeats, is_closed } = Knotted::new(spline);
    let range = [knots[0], knots[knots.len() - 1]];
    let (is_planar, is_polynomial, is_periodic) = (false, true, false);
    Entity::new(kind::B_SPLINE, 0)
        .whole([poles.len() - 1, DEGREE])
        .whole([is_planar, is_closed, is_polynomial, is_periodic].map(usize::from))
        .reals(knots.into_iter().zip(repeats).flat_map(|(knot, count)| std::iter::repeat_n(knot, count)))
        .reals(poles.iter().map(|_| 1.0))
        .reals(poles.iter().flat_map(|pole| [pole.x, pole.y, pole.z]))
        .reals(range)
        .vector(&Vector3::zeros())
}

fn b_spline_surface(patch: &Patch) -> Entity {
    let ([u, v], counts) = (&patch.bases, [patch.net.len(), patch.net[0].len()]);
    let poles = || (0..counts[1]).flat_map(|j| patch.net.iter().map(move |row| row[j]));
    // Whether it is closed along each parameter, is polynomial, and is periodic along each.
    let properties = [patch.is_closed(), false, false, false, false];
    Entity::new(kind::B_SPLINE_SURFACE, 0)
        .whole([counts[0] - 1, counts[1] - 1, u.degree, v.degree])
        .whole(properties.map(usize::from))
        .reals(u.knots.iter().chain(&v.knots).copied())
        .reals(poles().map(|pole| pole.w))
        .reals(poles().flat_map(|pole| [pole.x, pole.y, pole.z].map(|value| value / pole.w)))
        .reals([u.range(), v.range()].concat())
}
