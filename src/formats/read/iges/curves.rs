//! The curve of an entity, in the space in which it is defined.

use nalgebra::Matrix2;

use super::entities::Entity;
use super::kind;
use crate::base::error::Result;
use crate::formats::read::nurbs::Nurbs;
use crate::formats::read::sweep_between;
use crate::geom::{Curve2, Curve3, Ellipse, Point2, Point3, ROUNDING, Spline, Vector2, Vector3, roots};

/// The pieces of a simple curve, joined end to end. `None` if the entity is not one.
pub(crate) fn of(entity: &Entity) -> Option<Result<Vec<Curve3>>> {
    Some(match (entity.kind, entity.form) {
        (kind::LINE, 0) => line(entity).map(|line| vec![line]),
        (kind::ARC, _) => arc(entity).map(|arc| vec![arc]),
        (kind::CONIC, _) => conic(entity).map(|conic| vec![conic]),
        (kind::POLYLINE, 11..) => polyline(entity),
        (kind::CUBIC, _) => cubic(entity).map(|cubic| cubic.pieces()),
        (kind::B_SPLINE, _) => b_spline(entity).map(|spline| spline.pieces()),
        _ => return None,
    })
}

fn line(entity: &Entity) -> Result<Curve3> {
    Ok(Curve3::Line(entity.point(1)?, entity.point(4)?))
}

pub(super) fn raised(curve: &Curve2, height: f64) -> Curve3 {
    curve.mapped(|p| Point3::new(p.x, p.y, height), |v| v.push(0.0))
}

/// Counter-clockwise from its start to the ray through its end.
fn arc(entity: &Entity) -> Result<Curve3> {
    let center = entity.flat(2)?;
    let (from, to) = (entity.flat(4)? - center, entity.flat(6)? - center);
    let whole = Ellipse::full(center, Vector2::x() * from.norm(), Vector2::y() * from.norm());
    Ok(raised(&between(&whole, [center + from, center + to]), entity.number(1)?))
}

/// The arc from one point of an ellipse to another, or all of it if they differ only by the rounding of their digits.
fn between(whole: &Ellipse<2>, [from, to]: [Point2; 2]) -> Curve2 {
    /// Programs print about nine digits of a coordinate.
    const PRINTED: f64 = 1e-8;
    let is_closed = (to - from).norm() <= PRINTED * (from.coords.norm() + whole.u.norm());
    let start = whole.angle_of(&from);
    let sweep = sweep_between(start, if is_closed { start } else { whole.angle_of(&to) });
    Curve2::Ellipse(Ellipse { start, sweep, ..*whole })
}

/// The points at which `p · square p + linear · p + constant` is zero.
struct Conic {
    square: Matrix2<f64>,
    linear: Vector2,
    constant: f64,
}

fn conic(entity: &Entity) -> Result<Curve3> {
    const PARABOLA: i64 = 3;
    let [a, b, c, d, e, f] = [1, 2, 3, 4, 5, 6].map(|k| entity.number(k));
    let (b, linear) = (b? / 2.0, Vector2::new(d?, e?));
    let conic = Conic { square: Matrix2::new(a?, b, b, c?), linear, constant: f? };
    let ends = [entity.flat(8)?, entity.flat(10)?];
    let is_ellipse = entity.form != PARABOLA && conic.square.determinant() > ROUNDING * conic.square.norm_squared();
    let curve = if is_ellipse { conic.ellipse().map(|whole| between(&whole, ends)) } else { conic.open_arc(ends) };
    Ok(raised(
        &curve.ok_or_else(|| entity.fault("its coefficients give no conic between its ends"))?,
        entity.number(7)?,
    ))
}

impl Conic {
    fn value(&self, p: Point2) -> f64 {
        p.coords.dot(&(self.square * p.coords + self.linear)) + self.constant
    }

    fn gradient(&self, p: Point2) -> Vector2 {
        self.square * p.coords * 2.0 + self.linear
    }

    fn ellipse(&self) -> Option<Ellipse<2>> {
        let center = Point2::from(self.square.try_inverse()? * self.linear / -2.0);
        let (sin, cos) = ((2.0 * self.square.m12).atan2(self.square.m11 - self.square.m22) / 2.0).sin_cos();
        let radius = |along: Vector2| along * (-self.value(center) / along.dot(&(self.square * along))).sqrt();
        let [u, v] = [Vector2::new(cos, sin), Vector2::new(-sin, cos)].map(radius);
        (u.perp(&v) > 0.0).then(|| Ellipse::full(center, u, v))
    }

    /// A stretch of a parabola or a hyperbola, as a Bézier curve whose middle pole is where its end tangents meet.
    fn open_arc(&self, [from, to]: [Point2; 2]) -> Option<Curve2> {
        let normals = [from, to].map(|end| self.gradient(end));
        let levels = Vector2::new(normals[0].dot(&from.coords), normals[1].dot(&to.coords));
        let apex = Point2::from(Matrix2::from_columns(&normals).transpose().try_inverse()? * levels);
        let middle = nalgebra::center(&from, &to);
        let rise = apex - middle;
        let (square, slope) = (rise.dot(&(self.square * rise)), self.gradient(middle).dot(&rise));
        let shoulder = roots::quadratic(square, slope, self.value(middle)).find(|share| (0.0..1.0).contains(share))?;
        let weights = [1.0, shoulder / (1.0 - shoulder), 1.0];
        Some(Nurbs::new(2, &[from, apex, to], &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0], &weights).ok()?.whole())
    }
}

/// Centre lines and section lines join their points in pairs, and a witness line's first stretch is its gap.
fn polyline(entity: &Entity) -> Result<Vec<Curve3>> {
    const WITNESS: i64 = 40;
    const CLOSED: i64 = 63;
    let stride = match entity.number(1)? {
        1.0 => 2,
        2.0 => 3,
        3.0 => 6,
        _ => return Err(entity.fault("parameter 1 must be 1, 2 or 3")),
    };
    let point = |k: usize| match stride {
        2 => Ok(Point3::from(entity.flat(4 + 2 * k)?.coords.push(entity.number(3)?))),
        _ => entity.point(3 + stride * k),
    };
    let mut points = (0..entity.count(2, stride)?).map(point).collect::<Result<Vec<_>>>()?;
    points.extend(points.first().copied().filter(|_| entity.form == CLOSED));
    let chords = points.windows(2).map(|ends| Curve3::Line(ends[0], ends[1]));
    Ok(chords.skip(usize::from(entity.form == WITNESS)).step_by(1 + usize::from(is_in_pairs(entity))).collect())
}

/// Whether the pieces of the entity's curve stand apart.
pub(super) fn is_in_pairs(entity: &Entity) -> bool {
    entity.kind == kind::POLYLINE && (20..=38).contains(&entity.form)
}

/// Spans that are each a polynomial in the distance from their first breakpoint.
fn cubic(entity: &Entity) -> Result<Nurbs<3>> {
    const TO_A_SPAN: usize = 12;
    let spans = entity.count(4, TO_A_SPAN)?;
    let breaks = entity.numbers(5, spans + 1)?;
    let mut spline = Spline { poles: Vec::new() };
    for (k, ends) in breaks.windows(2).enumerate() {
        let (terms, width) = (entity.numbers(6 + spans + TO_A_SPAN * k, TO_A_SPAN)?, ends[1] - ends[0]);
        let [a, b, c, d] = [0, 1, 2, 3].map(|n| Vector3::from_fn(|axis, _| terms[4 * axis + n]) * width.powi(n as i32));
        let poles = [a, a + b / 3.0, a + (b * 2.0 + c) / 3.0, a + b + c + d].map(Point3::from);
        spline.poles.extend(&poles[usize::from(k > 0)..]);
    }
    let knots: Vec<_> = (0..3 * spans + 5).map(|k| ((k.max(1) - 1) / 3).min(spans) as f64).collect();
    Nurbs::new(3, &spline.poles, &knots, &[]).map_err(|cause| entity.fault(&cause))
}

fn b_spline(entity: &Entity) -> Result<Nurbs<3>> {
    const FIRST_KNOT: usize = 7;
    let (count, degree) = (entity.count(1, 5)? + 1, entity.count(2, 1)?);
    let knots = entity.numbers(FIRST_KNOT, count + degree + 1)?;
    let weights = entity.numbers(FIRST_KNOT + knots.len(), count)?;
    let first_pole = FIRST_KNOT + knots.len() + count;
    let poles = (0..count).map(|k| entity.point(first_pole + 3 * k)).collect::<Result<Vec<_>>>()?;
    let last = first_pole + 3 * count;
    let range = [entity.number_or(last, f64::MIN)?, entity.number_or(last + 1, f64::MAX)?];
    Nurbs::within(degree, &poles, &knots, &weights, range).map_err(|cause| entity.fault(&cause))
}
