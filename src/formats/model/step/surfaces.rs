//! STEP's surfaces as ours. Each comes with whether the two normals agree.

use std::f64::consts::FRAC_PI_2;

use nalgebra::Rotation3;

use super::curves::Carrier;
use super::patch;
use super::records::Record;
use super::space::Space;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_NESTING;
use crate::formats::model::place;
use crate::formats::model::recognise::Grid;
use crate::geom::{
    Curve2, Curve3, Frame, Point2, Point3, ROUNDING, Spline, Surface, Tolerance, Vector2, Vector3, roots, unit,
};

/// `samples` are points of the face. They tell which sheet of a cone or of a spindle torus it is on.
pub(super) fn read(record: &Record, space: &Space, samples: &[Point3]) -> Result<(Surface, bool)> {
    let (mut record, mut agrees) = (record.clone(), true);
    for _ in 0..MAX_NESTING {
        if record.kind == "RECTANGULAR_TRIMMED_SURFACE" {
            (agrees, record) = (agrees == (record.flag(6)? == record.flag(7)?), record.link(1)?);
        }
    }
    let (surface, same) = basic(&record, space, samples)?.ok_or_else(|| unsupported(&record, samples))?;
    Ok((surface, agrees == same))
}

fn unsupported(record: &Record, samples: &[Point3]) -> Error {
    let near = samples.first().map_or(String::new(), |p| format!(" near {}", place(p)));
    record.fault(&format!(
        "the face{near} has an unsupported surface; offset surfaces, and free forms that are closed both ways, are not read"
    ))
}

fn basic(record: &Record, space: &Space, samples: &[Point3]) -> Result<Option<(Surface, bool)>> {
    let frame = || space.frame(&record.link(1)?);
    let length = |k| record.positive(k).map(|length| length * space.length);
    let profile = || Carrier::read(&record.link(1)?, space, true).map(Carrier::bounded);
    Ok(match record.kind {
        "PLANE" => Some((Surface::Plane(frame()?), true)),
        "CYLINDRICAL_SURFACE" => Some((Surface::Cylinder { frame: frame()?, radius: length(2)? }, true)),
        "SPHERICAL_SURFACE" => Some((Surface::Sphere { frame: frame()?, radius: length(2)? }, true)),
        "CONICAL_SURFACE" => cone(frame()?, record.number(2)? * space.length, record.number(3)? * space.angle, samples),
        "TOROIDAL_SURFACE" => Some(torus(frame()?, record.number(2)? * space.length, length(3)?, samples)),
        "DEGENERATE_TOROIDAL_SURFACE" => {
            let major = record.number(2)? * if record.flag(4)? { space.length } else { -space.length };
            Some(torus(frame()?, major, length(3)?, samples))
        }
        "SURFACE_OF_LINEAR_EXTRUSION" => {
            let along = space.direction(&record.link(2)?.link(1)?)?;
            profile()?.and_then(|curve| disguised_extrusion(&curve, along).or_else(|| extrusion(&curve, along)))
        }
        "SURFACE_OF_REVOLUTION" => {
            let axis = space.frame(&record.link(2)?)?;
            profile()?.and_then(|curve| {
                revolution(&curve, axis, samples)
                    .or_else(|| disguised_revolution(&curve, axis))
                    .or_else(|| turned(&curve, axis))
            })
        }
        _ => patch::read(record, space)?,
    })
}

/// `radius` is that in the frame's own plane. Beyond the apex, STEP's normal points at the axis.
fn cone(frame: Frame, radius: f64, angle: f64, samples: &[Point3]) -> Option<(Surface, bool)> {
    if angle.abs() <= ROUNDING || angle.abs() >= FRAC_PI_2 {
        return None;
    }
    let (apex, opening) = (frame.origin - frame.z * (radius / angle.tan()), frame.z * angle.signum());
    let is_ahead = samples.iter().map(|p| (p - apex).dot(&opening)).sum::<f64>() >= 0.0;
    let frame = Frame::new(apex, if is_ahead { opening } else { -opening }, frame.x);
    Some((Surface::Cone { frame, angle: angle.abs() }, is_ahead))
}

/// Where the tube has passed through the axis, STEP's normal points into it.
fn torus(frame: Frame, major: f64, minor: f64, samples: &[Point3]) -> (Surface, bool) {
    if major.abs() <= ROUNDING * minor {
        return (Surface::Sphere { frame, radius: minor }, true);
    }
    let [stated, other] = [major, -major].map(|major| Surface::Torus { frame, major, minor });
    let misfit = |surface: &Surface| samples.iter().map(|p| surface.distance(p)).sum::<f64>();
    if major <= -minor || misfit(&other) + Tolerance::TIGHT * minor < misfit(&stated) {
        (other, false)
    } else {
        (stated, true)
    }
}

/// Points of a spline, close enough that no bump lies between them. `None` for any other curve.
fn spline_points(curve: &Curve3) -> Option<impl Iterator<Item = Point3>> {
    const TO_A_STRIDE: usize = 3;
    matches!(curve, Curve3::Spline(_)).then(|| roots::steps(TO_A_STRIDE * curve.strides()).map(|t| curve.at(t)))
}

/// The plane or the cylinder that an extruded spline is, if it is one.
fn disguised_extrusion(curve: &Curve3, along: Vector3) -> Option<(Surface, bool)> {
    let step = along * curve.length();
    Grid::new(spline_points(curve)?.map(|p| vec![p, p + step]).collect()).analytic()
}

/// The analytic surface that a revolved spline is, if it is one.
fn disguised_revolution(curve: &Curve3, axis: Frame) -> Option<(Surface, bool)> {
    /// The steps of a quarter turn.
    const STEPS: usize = 4;
    let profile: Vec<_> = spline_points(curve)?.collect();
    let turned = |share: f64| {
        let turn = Rotation3::new(axis.z * (share * FRAC_PI_2));
        profile.iter().map(|p| axis.origin + turn * (p - axis.origin)).collect()
    };
    Grid::new(roots::steps(STEPS).map(turned).collect()).analytic()
}

/// Any open curve that is turned about an axis. One that is askew to the axis is taken round into a plane with it.
fn turned(curve: &Curve3, axis: Frame) -> Option<(Surface, bool)> {
    /// Points of such a curve, for each of its strides and at least.
    const POINTS: [usize; 2] = [4, 64];
    let spoke = |t: f64| axis.raise_vector(&axis.flatten(&curve.at(t)).coords);
    let out = unit([0.0, 0.3, 0.7].map(spoke).into_iter().max_by(|a, b| a.norm().total_cmp(&b.norm()))?);
    let (plane, near) =
        (Frame { origin: axis.origin, x: out, y: axis.z, z: out.cross(&axis.z) }, Tolerance::TIGHT * curve.length());
    let samples = || roots::steps(POINTS[1].max(POINTS[0] * curve.strides())).map(|t| curve.at(t));
    let profile = if samples().all(|p| plane.height(&p).abs() <= near) {
        plane.flatten_curve(curve)
    } else {
        let points: Vec<_> = samples().map(|p| Point2::new(axis.flatten(&p).coords.norm(), axis.height(&p))).collect();
        Curve2::Spline(Spline::through(&points))
    };
    // A whole ellipse about the axis is both sides of its surface.
    let profile = match &profile {
        Curve2::Ellipse(whole) if whole.is_full() => half_beside_axis(&profile)?,
        _ => profile,
    };
    let [first, last] = profile.ends();
    ((first - last).norm() > near).then(|| Surface::turned(axis, profile))
}

/// The stretch of a whole ellipse on which the abscissa is positive.
fn half_beside_axis(whole: &Curve2) -> Option<Curve2> {
    let [from, to] = whole.crossings(&Vector2::x(), 0.0)[..] else { return None };
    Some(if whole.at(from.midpoint(to)).x > 0.0 { whole.part(from, to) } else { whole.part(to, from + 1.0) })
}

pub(super) fn extrusion(curve: &Curve3, along: Vector3) -> Option<(Surface, bool)> {
    if let Curve3::Line(from, to) = curve {
        let normal = unit(to - from).cross(&along);
        return (normal.norm() > ROUNDING).then(|| (Surface::Plane(Frame::along(*from, normal)), true));
    }
    let frame = Frame::along(Point3::origin(), along);
    Some(match frame.flatten_curve(curve) {
        Curve2::Ellipse(e) if e.radius().is_some() => {
            let frame = Frame { origin: frame.raise(&e.center, 0.0), ..frame };
            (Surface::Cylinder { frame, radius: e.u.norm() }, e.u.perp(&e.v) > 0.0)
        }
        profile => (Surface::Sweep { frame, profile }, true),
    })
}

/// A line or a circle that is turned about an axis in its own plane.
fn revolution(curve: &Curve3, axis: Frame, samples: &[Point3]) -> Option<(Surface, bool)> {
    let radial = |p: &Point3| axis.flatten(p).coords.norm();
    let widest = [0.0, 0.3, 0.7].into_iter().max_by(|&a, &b| radial(&curve.at(a)).total_cmp(&radial(&curve.at(b))))?;
    let (p, tangent) = (curve.at(widest), curve.tangent(widest));
    let level = |p: &Point3| Frame { origin: axis.origin + axis.z * axis.height(p), ..axis };
    let (outward, around) = (unit(p - level(&p).origin), unit(axis.z.cross(&(p - axis.origin))));
    let is_meridian = [0.0, 0.3, 0.7].iter().all(|&t| curve.tangent(t).dot(&around).abs() < Tolerance::TIGHT);
    let (run, rise) = (tangent.dot(&outward), tangent.dot(&axis.z));
    let (surface, is_near_sheet) = match curve.circle() {
        _ if !is_meridian || radial(&p) == 0.0 => return None,
        Some((center, radius)) => torus(level(&center), (center - axis.origin).dot(&outward), radius, samples),
        None if !curve.is_line() => return None,
        None if rise.abs() <= ROUNDING => (Surface::Plane(level(&p)), true),
        None if run.abs() <= ROUNDING => (Surface::Cylinder { frame: axis, radius: radial(&p) }, true),
        None => cone(level(&p), radial(&p), (run / rise).atan(), samples)?,
    };
    // STEP's normal is the way round the axis, crossed with the way along the profile.
    let ours = match curve.circle() {
        Some((center, _)) => p - center,
        None if surface.is_plane() => axis.z,
        None => outward,
    };
    Some((surface, (around.cross(&tangent).dot(&ours) > 0.0) == is_near_sheet))
}
