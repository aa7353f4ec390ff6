//! STEP's curves, which have no ends, and the stretches of them that edges are.

use std::f64::consts::TAU;

use super::records::Record;
use super::space::Space;
use crate::base::error::Result;
use crate::base::limits::{MAX_NESTING, MAX_SPLINE_DEGREE};
use crate::formats::read::nurbs::Nurbs;
use crate::geom::{Curve3, Ellipse, Frame, Point3, ROUNDING, Spline, Tolerance, Vector3};

pub(super) enum Carrier {
    Line(Point3, Vector3),
    /// An ellipse or a spline, whole.
    Bounded(Curve3),
    /// With its two semi-axes.
    Hyperbola(Frame, f64, f64),
    /// With its focal distance.
    Parabola(Frame, f64),
}

impl Carrier {
    /// The curve of a record, running backwards unless `forward`.
    pub fn read(record: &Record, space: &Space, mut forward: bool) -> Result<Self> {
        let mut record = record.clone();
        for _ in 0..MAX_NESTING {
            match record.kind {
                "TRIMMED_CURVE" => forward = forward == record.flag(4)?,
                "SURFACE_CURVE" | "SEAM_CURVE" | "INTERSECTION_CURVE" | "BOUNDED_SURFACE_CURVE" => {}
                _ => break,
            }
            record = record.link(1)?;
        }
        Ok(match Self::basic(&record, space)? {
            Self::Line(origin, along) if !forward => Self::Line(origin, -along),
            Self::Bounded(curve) if !forward => Self::Bounded(curve.reversed()),
            carrier => carrier,
        })
    }

    fn basic(record: &Record, space: &Space) -> Result<Self> {
        let frame = || space.frame(&record.link(1)?);
        let length = |k| record.positive(k).map(|length| length * space.length);
        let ellipse = |frame: Frame, a, b| Curve3::Ellipse(Ellipse::full(frame.origin, frame.x * a, frame.y * b));
        Ok(match record.kind {
            "LINE" => Self::Line(space.point(&record.link(1)?)?, space.direction(&record.link(2)?.link(1)?)?),
            "CIRCLE" => Self::Bounded(ellipse(frame()?, length(2)?, length(2)?)),
            "ELLIPSE" => Self::Bounded(ellipse(frame()?, length(2)?, length(3)?)),
            "HYPERBOLA" => Self::Hyperbola(frame()?, length(2)?, length(3)?),
            "PARABOLA" => Self::Parabola(frame()?, record.number(2)? * space.length),
            _ => Self::Bounded(spline(record, space)?),
        })
    }

    /// A curve that is all of it, or of a line a stretch. `None` for the other curves without ends.
    pub fn bounded(self) -> Option<Curve3> {
        match self {
            Self::Line(origin, direction) => Some(Curve3::Line(origin, origin + direction)),
            Self::Bounded(curve) => Some(curve),
            Self::Hyperbola(..) | Self::Parabola(..) => None,
        }
    }

    /// The stretch from one point of the curve to another. Equal points give the whole of a closed curve.
    pub fn between(&self, from: Point3, to: Point3) -> Result<Curve3, String> {
        let conic = |apex: Point3, weight: f64| {
            Nurbs::new(2, &[from, apex, to], &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0], &[1.0, weight, 1.0])
                .map(|arc| arc.whole())
        };
        match self {
            Self::Line(..) | Self::Bounded(Curve3::Line(..)) => Ok(Curve3::Line(from, to)),
            Self::Bounded(Curve3::Ellipse(e)) => {
                let start = e.angle_of(&from);
                let is_closed = (to - from).norm() <= ROUNDING * e.u.norm();
                let sweep = if is_closed { TAU } else { (e.angle_of(&to) - start).rem_euclid(TAU) };
                Ok(Curve3::Ellipse(Ellipse { start, sweep, ..*e }))
            }
            Self::Bounded(curve) => Ok(stretch(curve, from, to)),
            Self::Hyperbola(frame, a, b) => {
                let [start, end] = [from, to].map(|p| (frame.local(&p).y / b).asinh());
                let (middle, weight) = ((start + end) / 2.0, ((end - start) / 2.0).cosh());
                conic(frame.origin + (frame.x * (a * middle.cosh()) + frame.y * (b * middle.sinh())) / weight, weight)
            }
            Self::Parabola(frame, focal) => {
                let [start, end] = [from, to].map(|p| frame.local(&p).y / (2.0 * focal));
                conic(frame.origin + (frame.x * (start * end) + frame.y * (start + end)) * *focal, 1.0)
            }
        }
    }
}

/// The part of a spline between two points. On a closed spline it may run on past the end.
fn stretch(curve: &Curve3, from: Point3, to: Point3) -> Curve3 {
    let ([first, last], near) = (curve.ends(), Tolerance::tight(curve.length()).point);
    let start = if (from - first).norm() <= near { 0.0 } else { curve.nearest(&from).0 };
    let end = if (to - last).norm() <= near { 1.0 } else { curve.nearest(&to).0 };
    if (start, end) == (0.0, 1.0) {
        return curve.clone();
    }
    if (start < end && from != to) || (last - first).norm() > Tolerance::tight(curve.length()).spline {
        return curve.part(start, end);
    }
    let is_long = |(from, to): &(f64, f64)| to - from > Tolerance::TIGHT;
    let mut poles = vec![curve.at(start)];
    for (from, to) in [(start, 1.0), (0.0, end)].into_iter().filter(is_long) {
        if let Curve3::Spline(part) = curve.part(from, to) {
            poles.extend(&part.poles[1..]);
        }
    }
    if poles.len() == 1 { curve.clone() } else { Curve3::Spline(Spline { poles }) }
}

fn spline(record: &Record, space: &Space) -> Result<Curve3> {
    let unsupported = || record.fault("this kind of curve is not supported");
    // A complex record states each supertype's fields in a part of its own. A simple one has them all in a row.
    let (basis, first) = match record.kind {
        "" => (record.part("B_SPLINE_CURVE").ok_or_else(unsupported)?, 0),
        "B_SPLINE_CURVE_WITH_KNOTS" | "BEZIER_CURVE" | "QUASI_UNIFORM_CURVE" | "UNIFORM_CURVE" => (record.clone(), 1),
        "POLYLINE" => (record.clone(), 0),
        _ => return Err(unsupported()),
    };
    let degree = if record.kind == "POLYLINE" { 1 } else { basis.positive(first)? as usize };
    let degree = degree.clamp(1, MAX_SPLINE_DEGREE + 1);
    let poles = basis.links(first + 1)?.iter().map(|pole| space.point(pole)).collect::<Result<Vec<_>>>()?;
    let knots = knots(record, "CURVE", [6 * first, 6 * first + 1], degree, poles.len())?;
    let weights = record.part("RATIONAL_B_SPLINE_CURVE").map_or(Ok(Vec::new()), |rational| rational.numbers(0))?;
    Ok(Nurbs::new(degree, &poles, &knots, &weights).map_err(|cause| record.fault(&cause))?.whole())
}

/// The knots of a B-spline `CURVE` or `SURFACE` with this many poles. If they are stated, `fields` has how often each
/// is repeated, and their values.
pub(super) fn knots(record: &Record, sort: &str, fields: [usize; 2], degree: usize, poles: usize) -> Result<Vec<f64>> {
    let steps = 0..=poles + degree;
    Ok(if let Some(stated) = record.part(&format!("B_SPLINE_{sort}_WITH_KNOTS")) {
        let (repeats, values) = (stated.numbers(fields[0])?, stated.numbers(fields[1])?);
        let repeated = |(value, count): (f64, f64)| std::iter::repeat_n(value, (count as usize).min(degree + 1));
        values.into_iter().zip(repeats).flat_map(repeated).collect()
    } else if record.part(&format!("UNIFORM_{sort}")).is_some() {
        steps.map(|k| k as f64).collect()
    } else if record.part(&format!("BEZIER_{sort}")).is_some() {
        steps.map(|k| ((k.clamp(1, poles.max(1)) - 1) / degree) as f64).collect()
    } else {
        steps.map(|k| k.max(degree).min(poles) as f64).collect()
    })
}
