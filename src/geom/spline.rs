//! Free-form curves, as chains of cubic Bézier spans.

use super::{Point, Vector, roots, unit};
use crate::base::effort;

/// Span `k` has the poles `3k..=3k + 3` and takes an equal share of the parameter. There is at least one span.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Spline<const D: usize> {
    pub poles: Vec<Point<D>>,
}

impl<const D: usize> Spline<D> {
    /// The curve through two or more points, with the given unit tangent at each.
    pub fn hermite(knots: &[(Point<D>, Vector<D>)]) -> Self {
        let mut poles = vec![knots[0].0];
        for pair in knots.windows(2) {
            let [(a, ta), (b, tb)] = [pair[0], pair[1]];
            // The handle that makes the span follow a circle best: a third of the chord over cos²(turn / 4).
            let half_cos = ((1.0 + ta.dot(&tb)) / 2.0).max(0.0).sqrt();
            let handle = (b - a).norm() / (1.5 * (1.0 + half_cos));
            poles.extend([a + ta * handle, b - tb * handle, b]);
        }
        Self { poles }
    }

    /// A smooth curve through two or more distinct points.
    pub fn through(points: &[Point<D>]) -> Self {
        let tangents = slopes(points, &run(points)).into_iter().map(unit);
        Self::hermite(&points.iter().copied().zip(tangents).collect::<Vec<_>>())
    }

    pub fn spans(&self) -> usize {
        self.poles.len() / 3
    }

    pub fn span(&self, k: usize) -> [Point<D>; 4] {
        let poles = &self.poles[3 * k..3 * k + 4];
        [poles[0], poles[1], poles[2], poles[3]]
    }

    fn locate(&self, t: f64) -> (usize, f64) {
        effort::add(1);
        let scaled = t * self.spans() as f64;
        let k = (scaled as usize).min(self.spans() - 1);
        (k, scaled - k as f64)
    }

    pub(super) fn at(&self, t: f64) -> Point<D> {
        let (k, s) = self.locate(t);
        let ([a, b, c, d], r) = (self.span(k), 1.0 - s);
        a + (b - a) * (3.0 * r * r * s) + (c - a) * (3.0 * r * s * s) + (d - a) * (s * s * s)
    }

    pub(super) fn velocity(&self, t: f64) -> Vector<D> {
        let (k, s) = self.locate(t);
        let [a, b, c, d] = self.span(k);
        ((b - a) * (1.0 - s).powi(2) + (c - b) * (2.0 * s * (1.0 - s)) + (d - c) * s * s) * (3 * self.spans()) as f64
    }

    pub(super) fn part(&self, from: f64, to: f64) -> Self {
        /// A cut this near the end of a span is moved there, so that no span is left without a direction.
        const SLIVER: f64 = 1e-7;
        if from > to {
            let mut part = self.part(to, from);
            part.poles.reverse();
            return part;
        }
        let ((first, enter), (last, leave)) = (self.locate(from), self.locate(to));
        let mut poles = vec![self.at(from)];
        for k in first..=last {
            let (a, b) = (if k == first { enter } else { 0.0 }, if k == last { leave } else { 1.0 });
            if b - a > SLIVER || (k == last && poles.len() == 1) {
                poles.extend([[a, a, b], [a, b, b], [b; 3]].map(|at| blossom(&self.span(k), at)));
            }
        }
        Self { poles }
    }

    pub(super) fn extremes(&self, direction: &Vector<D>) -> Vec<f64> {
        let spans = self.spans();
        roots::sign_changes(|t| self.velocity(t).dot(direction), roots::steps(spans * if spans < 8 { 8 } else { 2 }))
    }

    /// The parameter of the point nearest to `p`, and the distance.
    pub(super) fn nearest(&self, p: &Point<D>) -> (f64, f64) {
        effort::add(20 + self.poles.len() as u64);
        let knots = self.poles.iter().step_by(3).map(|q| (q - p).norm_squared()).zip(0u32..);
        let (square, knot) = knots.fold((f64::INFINITY, 0), |best, knot| if knot.0 < best.0 { knot } else { best });
        let mut best = (f64::from(knot), square);
        for (span, k) in self.poles.windows(4).step_by(3).zip(0u32..) {
            let gap = |axis: usize| {
                let [a, b, c, d] = [0, 1, 2, 3].map(|k| span[k][axis] - p[axis]);
                a.min(b).min(c.min(d)).max(-a.max(b).max(c.max(d))).max(0.0)
            };
            if (0..D).map(|axis| gap(axis).powi(2)).sum::<f64>() < best.1 {
                let (s, square) = nearest_in_span([span[0] - p, span[1] - p, span[2] - p, span[3] - p]);
                best = if square < best.1 { (f64::from(k) + s, square) } else { best };
            }
        }
        (best.0 / self.spans() as f64, best.1.sqrt())
    }
}

/// How far each point is from the first, along the chords.
pub(super) fn run<const D: usize>(points: &[Point<D>]) -> Vec<f64> {
    let mut run = vec![0.0];
    points.windows(2).for_each(|pair| run.push(run[run.len() - 1] + (pair[1] - pair[0]).norm()));
    run
}

/// At each point, the derivative of the polynomial through the five nearest, whose parameters are in `run`.
pub(super) fn slopes<const D: usize>(points: &[Point<D>], run: &[f64]) -> Vec<Vector<D>> {
    let width = points.len().min(5);
    let slope = |i: usize| {
        let first = i.saturating_sub(2).min(points.len() - width);
        let others = (first..first + width).filter(move |&j| j != i);
        let term = |j: usize| {
            let weight: f64 =
                others.clone().filter(|&k| k != j).map(|k| (run[i] - run[k]) / (run[j] - run[k])).product();
            (points[j] - points[i]) * (weight / (run[j] - run[i]))
        };
        others.clone().map(term).sum::<Vector<D>>()
    };
    (0..points.len()).map(slope).collect()
}

/// Where a span comes nearest to the origin, and the square of the distance: Newton's method from each sample that is
/// nearer than its neighbours. The samples avoid the ends, where a span can stand still.
fn nearest_in_span<const D: usize>([a, b, c, d]: [Vector<D>; 4]) -> (f64, f64) {
    const SAMPLES: [f64; 5] = [0.03, 0.27, 0.5, 0.73, 0.97];
    const NEWTON_STEPS: usize = 16;
    let (linear, square, cube) = ((b - a) * 3.0, (a + c - b * 2.0) * 3.0, d - a + (b - c) * 3.0);
    let at = |s: f64| a + (linear + (square + cube * s) * s) * s;
    let squares = SAMPLES.map(|s| at(s).norm_squared());
    let mut best = (0.0, f64::INFINITY);
    for k in (0..5).filter(|&k| squares[k] <= squares[k.max(1) - 1] && squares[k] <= squares[k.min(3) + 1]) {
        let mut s = SAMPLES[k];
        for _ in 0..NEWTON_STEPS {
            let (p, velocity) = (at(s), linear + (square * 2.0 + cube * (3.0 * s)) * s);
            best = if p.norm_squared() < best.1 { (s, p.norm_squared()) } else { best };
            let (speed, bend) = (velocity.norm_squared(), p.dot(&(square * 2.0 + cube * (6.0 * s))));
            let next = (s - p.dot(&velocity) / (speed + bend.max(-0.5 * speed))).clamp(0.0, 1.0);
            if next.is_nan() || (next - s).abs() <= 1e-3 * super::ROUNDING {
                break;
            }
            s = next;
        }
    }
    best
}

fn blossom<const D: usize>(poles: &[Point<D>; 4], [r, s, t]: [f64; 3]) -> Point<D> {
    let mix = |a: Point<D>, b: Point<D>, t: f64| a + (b - a) * t;
    let [a, b, c] = [0, 1, 2].map(|k| mix(poles[k], poles[k + 1], r));
    mix(mix(a, b, s), mix(b, c, s), t)
}
