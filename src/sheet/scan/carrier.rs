//! The endless line or the whole circle on which a stroke lies. A place on it is a length in pixels from its origin.

use std::f64::consts::TAU;

use nalgebra::{Matrix3, Vector3};

use super::median;
use crate::geom::{Curve2, Point2, Vector2, left_of, unit, wrapped};

/// Steps from the algebraic circle, which is too small on a short arc, to the geometric one.
const CIRCLE_STEPS: usize = 4;
/// A point that misses by this many times the median miss belongs to something else.
const OUTLIER: f64 = 3.0;
/// No point that misses by fewer pixels than this is left out.
const LEAST_MISS: f64 = 0.1;

#[derive(Clone, Copy, Debug)]
pub(super) enum Carrier {
    Line {
        origin: Point2,
        along: Vector2,
    },
    /// It runs counter-clockwise from the angle `phase`.
    Circle {
        center: Point2,
        radius: f64,
        phase: f64,
    },
}

impl Carrier {
    pub fn at(&self, place: f64) -> Point2 {
        match *self {
            Self::Line { origin, along } => origin + along * place,
            Self::Circle { center, radius, .. } => center - left_of(self.tangent(place)) * radius,
        }
    }

    pub fn tangent(&self, place: f64) -> Vector2 {
        match *self {
            Self::Line { along, .. } => along,
            Self::Circle { radius, phase, .. } => {
                let (sin, cos) = (phase + place / radius).sin_cos();
                Vector2::new(-sin, cos)
            }
        }
    }

    /// The place that is nearest to a point. Of a circle's many, it is the one nearest to `near`.
    pub fn place(&self, p: Point2, near: f64) -> f64 {
        match *self {
            Self::Line { origin, along } => (p - origin).dot(&along),
            Self::Circle { center, radius, phase } => {
                near + radius * wrapped((p.y - center.y).atan2(p.x - center.x) - phase - near / radius)
            }
        }
    }

    /// How far a point lies to its left.
    pub fn offset(&self, p: Point2) -> f64 {
        match *self {
            Self::Line { origin, along } => along.perp(&(p - origin)),
            Self::Circle { center, radius, .. } => radius - (p - center).norm(),
        }
    }

    /// Infinite for a line.
    pub fn radius(&self) -> f64 {
        match *self {
            Self::Line { .. } => f64::INFINITY,
            Self::Circle { radius, .. } => radius,
        }
    }

    pub fn is_line(&self) -> bool {
        matches!(self, Self::Line { .. })
    }

    /// The length after which it repeats.
    pub fn period(&self) -> f64 {
        TAU * self.radius()
    }

    /// The same, with its origin beside a point.
    pub fn starting_near(self, p: Point2) -> Self {
        match self {
            Self::Line { along, .. } => Self::Line { origin: self.at(self.place(p, 0.0)), along },
            Self::Circle { center, radius, .. } => {
                Self::Circle { center, radius, phase: (p.y - center.y).atan2(p.x - center.x) }
            }
        }
    }

    /// The one that runs this far to its left.
    pub fn beside(self, offset: f64) -> Self {
        match self {
            Self::Line { origin, along } => Self::Line { origin: origin + left_of(along) * offset, along },
            Self::Circle { center, radius, phase } => Self::Circle { center, radius: radius - offset, phase },
        }
    }

    pub fn curve(&self, [from, to]: [f64; 2]) -> Curve2 {
        match *self {
            Self::Line { .. } => Curve2::Line(self.at(from), self.at(to)),
            Self::Circle { center, radius, phase } => {
                Curve2::arc(center, radius, phase + from / radius, ((to - from) / radius).min(TAU))
            }
        }
    }

    /// The root mean square of the points' distances.
    pub fn misfit(&self, points: &[Point2]) -> f64 {
        (points.iter().map(|&p| self.offset(p).powi(2)).sum::<f64>() / points.len() as f64).sqrt()
    }

    /// The line that is nearest to the points.
    pub fn line(points: &[Point2]) -> Option<Self> {
        let origin = mean(points)?;
        let moments = points.iter().map(|p| p - origin).map(|v| Vector2::new(v.x * v.x - v.y * v.y, 2.0 * v.x * v.y));
        let doubled = moments.sum::<Vector2>().try_normalize(0.0)?;
        let (sin, cos) = (doubled.y.atan2(doubled.x) / 2.0).sin_cos();
        Some(Self::Line { origin, along: Vector2::new(cos, sin) })
    }

    /// The circle that is nearest to the points.
    pub fn circle(points: &[Point2]) -> Option<Self> {
        let origin = mean(points)?;
        let algebraic = solve(points.iter().map(|p| p - origin).map(|v| ((2.0 * v).push(1.0), v.norm_squared())))?;
        let radius = (algebraic.z + algebraic.xy().norm_squared()).sqrt();
        Self::Circle { center: origin + algebraic.xy(), radius, phase: 0.0 }.touching(points, &[])
    }

    /// The circle near this one that touches the `others`, each on the side that it does now, and is nearest to the
    /// points.
    pub fn touching(self, points: &[Point2], others: &[Self]) -> Option<Self> {
        /// The weight of a tangency against that of a point.
        const BINDING: f64 = 1e3;
        let Self::Circle { mut center, mut radius, phase } = self else { return None };
        for _ in 0..CIRCLE_STEPS {
            let on_it = points.iter().map(|p| (unit(p - center).push(1.0), (p - center).norm() - radius));
            let tangencies = others.iter().map(|other| {
                let (offset, left) = (other.offset(center), left_of(other.tangent(other.place(center, 0.0))));
                let row = (-left * offset.signum()).push(1.0);
                (row * BINDING, (offset.abs() - radius) * BINDING)
            });
            let step = solve(on_it.chain(tangencies))?;
            (center, radius) = (center + step.xy(), radius + step.z);
        }
        (radius.is_finite() && radius > 0.0).then_some(Self::Circle { center, radius, phase })
    }

    /// What `fit` makes of the points, once those are left out that it misses by far.
    pub fn robust(points: &[Point2], fit: impl Fn(&[Point2]) -> Option<Self>) -> Option<Self> {
        let mut carrier = fit(points)?;
        for _ in 0..2 {
            let limit = (OUTLIER * median(points.iter().map(|&p| carrier.offset(p).abs()))?).max(LEAST_MISS);
            let near: Vec<_> = points.iter().copied().filter(|&p| carrier.offset(p).abs() <= limit).collect();
            carrier = fit(&near).unwrap_or(carrier);
        }
        Some(carrier)
    }
}

pub(super) fn mean(points: &[Point2]) -> Option<Point2> {
    (!points.is_empty()).then(|| (points.iter().map(|p| p.coords).sum::<Vector2>() / points.len() as f64).into())
}

/// The least-squares solution of equations in three unknowns.
fn solve(rows: impl Iterator<Item = (Vector3<f64>, f64)>) -> Option<Vector3<f64>> {
    let zero = (Matrix3::zeros(), Vector3::zeros());
    let (matrix, sum) =
        rows.fold(zero, |(matrix, sum), (row, value)| (matrix + row * row.transpose(), sum + row * value));
    Some(matrix.cholesky()?.solve(&sum))
}
