//! The B-spline functions along one parameter of a patch.

use crate::base::limits::MAX_SPLINE_DEGREE;

/// The weights of the poles that count at a parameter.
pub(super) type Weights = [f64; MAX_SPLINE_DEGREE + 1];

/// There are `degree + 1` more knots than poles. They ascend, and the domain is not empty.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Basis {
    pub degree: usize,
    pub knots: Vec<f64>,
}

impl Basis {
    /// The knots between which the curves are defined.
    fn domain(&self) -> &[f64] {
        &self.knots[self.degree..self.knots.len() - self.degree]
    }

    /// The first and the last parameter.
    pub fn range(&self) -> [f64; 2] {
        [self.knots[self.degree], self.knots[self.knots.len() - 1 - self.degree]]
    }

    /// The same functions with the parameter running the other way.
    pub(super) fn reversed(&self) -> Self {
        Self { degree: self.degree, knots: self.knots.iter().rev().map(|knot| -knot).collect() }
    }

    /// Parameters from first to last, with enough in each span that no bump lies between them.
    pub fn samples(&self) -> Vec<f64> {
        /// The fewest and about the most in all.
        const FEWEST: usize = 12;
        const MOST: usize = 200;
        let domain = self.domain();
        let spans: Vec<_> = domain.windows(2).filter(|ends| ends[0] < ends[1]).collect();
        let steps = FEWEST.div_ceil(spans.len()).max(self.degree + 1).min(MOST.div_ceil(spans.len()));
        let within = |ends: &[f64]| {
            let [from, to] = [ends[0], ends[1]];
            (0..steps).map(move |k| from + (to - from) * k as f64 / steps as f64)
        };
        let stride = spans.len().div_ceil(MOST);
        spans.into_iter().step_by(stride).flat_map(within).chain(domain.last().copied()).collect()
    }

    /// The first pole that counts at `t`, the weights from that one on, and their derivatives (Cox and de Boor).
    pub(super) fn weights(&self, t: f64) -> (usize, Weights, Weights) {
        let (domain, degree) = (self.domain(), self.degree);
        let t = t.clamp(domain[0], domain[domain.len() - 1]);
        let first = domain.partition_point(|knot| *knot <= t && *knot < domain[domain.len() - 1]).max(1) - 1;
        let (mut values, mut slopes) = ([0.0; MAX_SPLINE_DEGREE + 1], [0.0; MAX_SPLINE_DEGREE + 1]);
        values[0] = 1.0;
        for level in 1..=degree {
            let (mut carried, mut carried_slope) = (0.0, 0.0);
            for k in 0..level {
                let (low, high) = (self.knots[first + degree + 1 + k - level], self.knots[first + degree + 1 + k]);
                let share = values[k] / (high - low);
                (values[k], slopes[k]) = (carried + share * (high - t), carried_slope - share * level as f64);
                (carried, carried_slope) = (share * (t - low), share * level as f64);
            }
            (values[level], slopes[level]) = (carried, carried_slope);
        }
        (first, values, slopes)
    }
}
