//! Bounded curves in the plane or in space. The parameter always runs from 0 to 1, and projection keeps it.

use std::f64::consts::FRAC_PI_8;

use super::{Bounds, Ellipse, Point, Point2, Spline, Vector, Vector2, roots, unit};
use crate::base::effort;

/// A step of the parameter from a place where a curve stands still to one where its direction is sure.
const TIP: f64 = 1e-6;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Curve<const D: usize> {
    Line(Point<D>, Point<D>),
    Ellipse(Ellipse<D>),
    Spline(Spline<D>),
}

impl Curve<2> {
    /// A counter-clockwise circular arc. Angles are in radians.
    pub fn arc(center: Point2, radius: f64, start: f64, sweep: f64) -> Self {
        Self::Ellipse(Ellipse { center, u: Vector2::x() * radius, v: Vector2::y() * radius, start, sweep })
    }

    /// The distance of `p`, positive on the curve's right, and the unit normal to that side at the nearest point. The
    /// curve goes straight on a little past each end, so that what is followed along it can pass there.
    pub fn offset(&self, p: &Point2) -> (f64, Vector2) {
        /// How far, as a share of the speed at that end.
        const RUN_ON: f64 = 0.3;
        let (foot, velocity) = self.motion(self.nearest(p).0);
        let (way, normal) = (p - foot, -super::left_of(unit(velocity)));
        let beyond = (way.dot(&unit(velocity)).abs() - RUN_ON * velocity.norm()).max(0.0);
        let distance = if velocity == Vector2::zeros() { way.norm() } else { way.dot(&normal).hypot(beyond) };
        (distance.copysign(way.dot(&normal)), normal)
    }
}

impl<const D: usize> Curve<D> {
    pub fn at(&self, t: f64) -> Point<D> {
        match self {
            Self::Line(a, b) => a + (b - a) * t,
            Self::Ellipse(e) => e.center + e.spokes(t)[0],
            Self::Spline(s) => s.at(t),
        }
    }

    /// The derivative by the parameter.
    pub fn velocity(&self, t: f64) -> Vector<D> {
        match self {
            Self::Line(a, b) => b - a,
            Self::Ellipse(e) => e.spokes(t)[1] * e.sweep,
            Self::Spline(s) => s.velocity(t),
        }
    }

    /// The point and the derivative, for less than the price of both.
    pub fn motion(&self, t: f64) -> (Point<D>, Vector<D>) {
        let Self::Ellipse(e) = self else { return (self.at(t), self.velocity(t)) };
        let [spoke, ahead] = e.spokes(t);
        (e.center + spoke, ahead * e.sweep)
    }

    /// The unit tangent, or zero where the curve stands still.
    pub fn tangent(&self, t: f64) -> Vector<D> {
        unit(self.velocity(t))
    }

    pub fn ends(&self) -> [Point<D>; 2] {
        [self.at(0.0), self.at(1.0)]
    }

    pub fn is_line(&self) -> bool {
        matches!(self, Self::Line(..))
    }

    /// The centre and the radius, if this is an arc of a circle.
    pub fn circle(&self) -> Option<(Point<D>, f64)> {
        match self {
            Self::Ellipse(e) => Some((e.center, e.radius()?)),
            _ => None,
        }
    }

    /// The stretch between two parameters, running backwards if `from > to`. Lines and ellipses can be extended.
    /// A spline's part is the same point set, but its parameter is not in proportion to the original's.
    pub fn part(&self, from: f64, to: f64) -> Self {
        match self {
            Self::Line(..) => Self::Line(self.at(from), self.at(to)),
            Self::Ellipse(e) => Self::Ellipse(e.part(from, to)),
            Self::Spline(s) => Self::Spline(s.part(from, to)),
        }
    }

    pub fn reversed(&self) -> Self {
        self.part(1.0, 0.0)
    }

    /// The image under an affine map, given as its action on points and on vectors.
    pub fn mapped<const E: usize>(
        &self,
        point: impl Fn(&Point<D>) -> Point<E>,
        vector: impl Fn(&Vector<D>) -> Vector<E>,
    ) -> Curve<E> {
        match self {
            Self::Line(a, b) => Curve::Line(point(a), point(b)),
            Self::Ellipse(Ellipse { center, u, v, start, sweep }) => Curve::Ellipse(Ellipse {
                center: point(center),
                u: vector(u),
                v: vector(v),
                start: *start,
                sweep: *sweep,
            }),
            Self::Spline(s) => Curve::Spline(Spline { poles: s.poles.iter().map(point).collect() }),
        }
    }

    pub fn shifted(&self, by: Vector<D>) -> Self {
        self.mapped(|p| p + by, |v| *v)
    }

    /// A spline that follows the curve closely.
    pub fn as_spline(&self) -> Self {
        let knots: Vec<_> = roots::steps(self.strides().div_ceil(2)).map(|t| (self.at(t), self.tangent(t))).collect();
        Self::Spline(Spline::hermite(&knots))
    }

    /// Into how many equal steps of the parameter to cut the curve so that none turns far.
    pub fn strides(&self) -> usize {
        match self {
            Self::Line(..) => 1,
            Self::Ellipse(e) => ((e.sweep / FRAC_PI_8).ceil() as usize).max(2),
            Self::Spline(s) => s.spans() * 4usize.div_ceil(s.spans()),
        }
    }

    /// The length: exact for lines and circles, otherwise to about one part in a thousand.
    pub fn length(&self) -> f64 {
        match self {
            Self::Line(a, b) => (b - a).norm(),
            Self::Ellipse(e) if let Some(radius) = e.radius() => radius * e.sweep,
            _ => {
                let count = 2 * self.strides();
                (0..count).map(|k| self.velocity((k as f64 + 0.5) / count as f64).norm()).sum::<f64>() / count as f64
            }
        }
    }

    /// The parameters, ascending, at which the curve turns back along `direction`.
    pub fn extremes(&self, direction: &Vector<D>) -> Vec<f64> {
        match self {
            Self::Line(..) => Vec::new(),
            Self::Ellipse(e) => e.extremes(direction),
            Self::Spline(s) => s.extremes(direction),
        }
    }

    /// The least and the greatest value of `direction · p` on the curve.
    pub fn range(&self, direction: &Vector<D>) -> (f64, f64) {
        let levels = self.extremes(direction).into_iter().chain([0.0, 1.0]).map(|t| self.at(t).coords.dot(direction));
        levels.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), level| (low.min(level), high.max(level)))
    }

    pub fn bounds(&self) -> Bounds<D> {
        if let Self::Line(a, b) = self {
            return Bounds::of([*a, *b]);
        }
        let turns = (0..D).flat_map(|k| self.extremes(&Vector::from_fn(|row, _| f64::from(row == k))));
        Bounds::of(turns.chain([0.0, 1.0]).map(|t| self.at(t)))
    }

    /// The parameters, ascending, at which `direction · p` passes through `level`. A touch may or may not count.
    pub fn crossings(&self, direction: &Vector<D>, level: f64) -> Vec<f64> {
        match self {
            Self::Line(a, b) => {
                let t = (level - a.coords.dot(direction)) / (b - a).dot(direction);
                if (0.0..=1.0).contains(&t) { vec![t] } else { Vec::new() }
            }
            Self::Ellipse(e) => e.crossings(direction, level),
            Self::Spline(s) => {
                let stops = [0.0].into_iter().chain(s.extremes(direction)).chain([1.0]);
                roots::sign_changes(|t| s.at(t).coords.dot(direction) - level, stops)
            }
        }
    }

    /// The parameter of the point nearest to `p`, and the distance.
    pub fn nearest(&self, p: &Point<D>) -> (f64, f64) {
        effort::add(2);
        let measure = |t: f64| (t, (self.at(t) - p).norm());
        let nearer = |a: (f64, f64), b: (f64, f64)| if b.1 < a.1 { b } else { a };
        let ends = || nearer(measure(0.0), measure(1.0));
        let slope = |t: f64| {
            let (point, velocity) = self.motion(t);
            (point - p).dot(&velocity)
        };
        match self {
            Self::Line(a, b) => {
                let t = (p - a).dot(&(b - a)) / (b - a).norm_squared();
                measure(if t.is_nan() { 0.0 } else { t.clamp(0.0, 1.0) })
            }
            Self::Ellipse(e) if e.radius().is_some() => {
                let t = e.parameter(e.angle_of(p));
                if t <= 1.0 { measure(t) } else { ends() }
            }
            Self::Ellipse(e) if e.is_flat() => {
                // Seen edge-on, it runs to and fro along one line.
                let along = unit(if e.u.norm_squared() > e.v.norm_squared() { e.u } else { e.v });
                let level = e.crossings(&along, p.coords.dot(&along));
                level
                    .first()
                    .map_or_else(|| e.extremes(&along).into_iter().map(measure).fold(ends(), nearer), |&t| measure(t))
            }
            Self::Ellipse(e) => {
                // A flat ellipse turns sharply at the ends of its major axis: a minimum can lie close on each side.
                let tips = e.extremes(&e.principal().u).into_iter().chain([0.0, 1.0]).flat_map(|t| [t - TIP, t + TIP]);
                let mut stops: Vec<_> = roots::steps(self.strides()).chain(tips.map(|t| t.clamp(0.0, 1.0))).collect();
                stops.sort_by(f64::total_cmp);
                let minima = roots::sign_changes(slope, stops.iter().copied());
                minima.into_iter().chain(stops).map(measure).fold(ends(), nearer)
            }
            Self::Spline(s) => s.nearest(p),
        }
    }

    pub fn distance(&self, p: &Point<D>) -> f64 {
        self.nearest(p).1
    }

    /// Ascending parameters from 0 to 1 whose chords stay within `error` of the curve.
    pub fn chords(&self, error: f64) -> Vec<f64> {
        const DEEPEST: u32 = 12;
        let mut found = vec![0.0];
        let count = self.strides();
        let mut pending: Vec<_> = roots::steps(count).rev().take(count).map(|t| (t, 0)).collect();
        while let Some((to, depth)) = pending.pop() {
            let from = found[found.len() - 1];
            let middle = (from + to) / 2.0;
            if depth < DEEPEST && Self::Line(self.at(from), self.at(to)).distance(&self.at(middle)) > error {
                pending.extend([(to, depth + 1), (middle, depth + 1)]);
            } else {
                found.push(to);
            }
        }
        found
    }

    /// Points along the curve whose chords stay within `error` of it.
    pub fn polyline(&self, error: f64) -> Vec<Point<D>> {
        self.chords(error).into_iter().map(|t| self.at(t)).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn an_arc_agrees_with_its_closed_forms() {
        let arc = Curve::arc(Point2::new(1.0, 2.0), 2.0, 0.0, PI);
        assert!((arc.length() - 2.0 * PI).abs() < 1e-12);
        assert!((arc.bounds().high - Point2::new(3.0, 4.0)).norm() < 1e-12);
        assert!((arc.distance(&Point2::new(1.0, 7.0)) - 3.0).abs() < 1e-12);
        assert!((arc.reversed().at(0.25) - arc.at(0.75)).norm() < 1e-12);
        let crossings = arc.crossings(&Vector2::y(), 3.0);
        assert!((crossings[0] - 1.0 / 6.0).abs() < 1e-12 && (crossings[1] - 5.0 / 6.0).abs() < 1e-12);
    }

    #[test]
    fn a_spline_through_points_of_a_circle_follows_it() {
        let arc = Curve::arc(Point2::origin(), 1.0, 0.0, PI);
        let spline = Curve::Spline(Spline::through(&roots::steps(32).map(|t| arc.at(t)).collect::<Vec<_>>()));
        assert!(roots::steps(50).all(|t| spline.distance(&arc.at(t)) < 1e-6));
        assert!((spline.part(0.7, 0.2).at(1.0) - spline.at(0.2)).norm() < 1e-12);
    }
}
