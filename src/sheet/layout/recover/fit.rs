//! Least-squares lines, circles and conics through points in order. Each fit is returned only if every point lies
//! within the tolerance of it.

use std::f64::consts::{SQRT_2, TAU};

use nalgebra::{DMatrix, Matrix2, Matrix3};

use crate::geom::{Curve2, Ellipse, Point2, Vector2, Vector3, left_of, wrapped};

/// Steps from the algebraic circle, which is too small on a short arc, to the geometric one.
const CIRCLE_STEPS: usize = 3;
/// Five points fix a conic, so it takes more to show that they lie on one.
const CONIC_POINTS: usize = 8;
/// A conic whose quadratic part has eigenvalues in a smaller ratio than this is a parabola.
const PARABOLIC: f64 = 1e-4;

/// The class of a conic, by the sign of its discriminant (Zhang, section 3).
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Conic {
    Ellipse(Curve2),
    Parabola,
    Hyperbola,
}

/// The line from the first point to the last, if the others lie on it.
pub(super) fn line(points: &[Point2], tolerance: f64) -> Option<Curve2> {
    let line = Curve2::Line(*points.first()?, *points.last()?);
    points.iter().all(|p| line.distance(p) <= tolerance).then_some(line)
}

/// The mean of the points and their root mean square distance from it.
fn spread(points: &[Point2]) -> (Point2, f64) {
    let mean = Point2::from(points.iter().map(|p| p.coords).sum::<Vector2>() / points.len() as f64);
    (mean, (points.iter().map(|p| (p - mean).norm_squared()).sum::<f64>() / points.len() as f64).sqrt())
}

/// The centre and the radius of the circle that is nearest to the points.
pub(crate) fn circle(points: &[Point2]) -> Option<(Point2, f64)> {
    let (mean, size) = spread(points);
    let solve = |row: &dyn Fn(Vector2) -> (Vector3, f64)| {
        let rows = points.iter().map(|p| row((p - mean) / size));
        let (matrix, sum) =
            rows.fold((Matrix3::zeros(), Vector3::zeros()), |(m, s), (a, b)| (m + a * a.transpose(), s + a * b));
        Some(matrix.try_inverse()? * sum)
    };
    let mut best = solve(&|q| (Vector3::new(2.0 * q.x, 2.0 * q.y, 1.0), q.norm_squared()))?;
    best.z = (best.z + best.xy().norm_squared()).sqrt();
    for _ in 0..CIRCLE_STEPS {
        best += solve(&|q| ((q - best.xy()).normalize().push(1.0), (q - best.xy()).norm() - best.z))?;
    }
    (best.z.is_finite() && best.z > 0.0).then(|| (mean + best.xy() * size, best.z * size))
}

pub(super) fn arc(points: &[Point2], tolerance: f64) -> Option<Curve2> {
    let (center, radius) = circle(points)?;
    let fits = points.iter().all(|p| ((p - center).norm() - radius).abs() <= tolerance);
    fits.then(|| along(Ellipse::full(center, Vector2::x() * radius, Vector2::y() * radius), points, tolerance))?
}

/// The arc about a given centre, if the points' distances from it differ by no more than the diagonal of a grid
/// whose step is the tolerance.
pub(super) fn arc_about(center: Point2, points: &[Point2], tolerance: f64) -> Option<Curve2> {
    let distances = || points.iter().map(|p| (p - center).norm());
    let radius = distances().sum::<f64>() / points.len() as f64;
    let fits = distances().fold(0.0, f64::max) - distances().fold(f64::INFINITY, f64::min) <= SQRT_2 * tolerance;
    fits.then(|| along(Ellipse::full(center, Vector2::x() * radius, Vector2::y() * radius), points, tolerance))?
}

/// The counter-clockwise arc of `whole` that the points run along, unless they turn back.
fn along(whole: Ellipse<2>, points: &[Point2], tolerance: f64) -> Option<Curve2> {
    let angles: Vec<_> = points.iter().map(|p| whole.angle_of(p)).collect();
    let steps = angles.windows(2).map(|pair| wrapped(pair[1] - pair[0]));
    let (sweep, travel) = steps.fold((0.0, 0.0), |(sweep, travel), step| (sweep + step, travel + step.abs()));
    let slack = 2.0 * tolerance / whole.u.norm().min(whole.v.norm());
    let start = angles[0] + sweep.min(0.0);
    let arc = if sweep.abs() >= TAU - slack { whole } else { Ellipse { start, sweep: sweep.abs(), ..whole } };
    (travel <= sweep.abs() + slack && sweep != 0.0).then_some(Curve2::Ellipse(arc))
}

/// Zhang's conic through five points, made stable by fitting it to all of them and checking each one's distance.
pub(super) fn conic(points: &[Point2], tolerance: f64) -> Option<Conic> {
    const SWEEPS: usize = 200;
    let (mean, size) = spread(points);
    if points.len() < CONIC_POINTS || !size.is_normal() {
        return None;
    }
    let scaled: Vec<_> = points.iter().map(|p| (p - mean) / size).collect();
    let terms = |q: Vector2| [q.x * q.x, 2.0 * q.x * q.y, q.y * q.y, 2.0 * q.x, 2.0 * q.y, 1.0];
    let design = DMatrix::from_fn(scaled.len(), 6, |row, column| terms(scaled[row])[column]);
    let basis = design.try_svd(false, true, f64::EPSILON, SWEEPS)?.v_t?;
    let [a, b, c, d, e, f] = std::array::from_fn(|k| basis[(5, k)]);
    let (square, linear) = (Matrix2::new(a, b, b, c), Vector2::new(d, e));
    let level = |q: &Vector2| q.dot(&(square * q + 2.0 * linear)) + f;
    if scaled.iter().any(|q| level(q).abs() * size > tolerance * 2.0 * (square * q + linear).norm()) {
        return None;
    }
    let discriminant = (a * c - b * b) / square.norm_squared();
    if discriminant < PARABOLIC {
        return Some(if discriminant > -PARABOLIC { Conic::Parabola } else { Conic::Hyperbola });
    }
    let center = -(square.try_inverse()? * linear);
    let (sin, cos) = ((2.0 * b).atan2(a - c) / 2.0).sin_cos();
    let axis = Vector2::new(cos, sin);
    let [u, v] = [axis, left_of(axis)].map(|axis| axis * size * (-level(&center) / axis.dot(&(square * axis))).sqrt());
    let arc = (u.norm() * v.norm())
        .is_normal()
        .then(|| along(Ellipse::full(mean + center * size, u, v), points, tolerance))??;
    points.iter().all(|p| arc.distance(p) <= tolerance).then_some(Conic::Ellipse(arc))
}
