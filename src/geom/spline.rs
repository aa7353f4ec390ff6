//! Free-form curves, as chains of cubic Bézier spans.

use super::{Bounds, Point, Vector, roots, unit};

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

    /// A smooth curve through two or more distinct points. Each tangent is that of the polynomial through the five
    /// nearest points.
    pub fn through(points: &[Point<D>]) -> Self {
        let mut run = vec![0.0];
        points.windows(2).for_each(|pair| run.push(run[run.len() - 1] + (pair[1] - pair[0]).norm()));
        let width = points.len().min(5);
        let tangent = |i: usize| {
            let first = i.saturating_sub(2).min(points.len() - width);
            let others = (first..first + width).filter(move |&j| j != i);
            let term = |j: usize| {
                let weight: f64 =
                    others.clone().filter(|&k| k != j).map(|k| (run[i] - run[k]) / (run[j] - run[k])).product();
                (points[j] - points[i]) * (weight / (run[j] - run[i]))
            };
            unit(others.clone().map(term).sum::<Vector<D>>())
        };
        Self::hermite(&(0..points.len()).map(|i| (points[i], tangent(i))).collect::<Vec<_>>())
    }

    pub fn spans(&self) -> usize {
        self.poles.len() / 3
    }

    pub fn span(&self, k: usize) -> [Point<D>; 4] {
        std::array::from_fn(|i| self.poles[3 * k + i])
    }

    fn locate(&self, t: f64) -> (usize, f64) {
        let scaled = t * self.spans() as f64;
        let k = (scaled as usize).min(self.spans() - 1);
        (k, scaled - k as f64)
    }

    pub(super) fn at(&self, t: f64) -> Point<D> {
        let (k, s) = self.locate(t);
        blossom(&self.span(k), [s; 3])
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

    /// The spans that could hold the point nearest to `p`.
    pub(super) fn spans_near(&self, p: &Point<D>) -> impl Iterator<Item = usize> {
        let reach = self.poles.iter().step_by(3).map(|q| (q - p).norm_squared()).fold(f64::INFINITY, f64::min).sqrt();
        let window = Bounds::around(*p, reach);
        (0..self.spans()).filter(move |&k| Bounds::of(self.span(k)).meets(&window))
    }
}

fn blossom<const D: usize>(poles: &[Point<D>; 4], [r, s, t]: [f64; 3]) -> Point<D> {
    let mix = |a: Point<D>, b: Point<D>, t: f64| a + (b - a) * t;
    let [a, b, c] = [0, 1, 2].map(|k| mix(poles[k], poles[k + 1], r));
    mix(mix(a, b, s), mix(b, c, s), t)
}
