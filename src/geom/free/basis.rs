//! The B-spline functions along one parameter of a patch.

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

    /// Gives the poles that count at `t` their weights and the derivatives of those, and returns the first of them.
    pub(super) fn weigh(&self, t: f64, weights: &mut [[f64; 2]]) -> usize {
        let (domain, degree) = (self.domain(), self.degree);
        let t = t.clamp(domain[0], domain[domain.len() - 1]);
        let first = domain.partition_point(|knot| *knot <= t && *knot < domain[domain.len() - 1]).max(1) - 1;
        weights[0] = [1.0, 0.0];
        // The recurrence of Cox and de Boor.
        for level in 1..=degree {
            let mut carried = [0.0; 2];
            for (k, weight) in weights[..level].iter_mut().enumerate() {
                let (low, high) = (self.knots[first + degree + 1 + k - level], self.knots[first + degree + 1 + k]);
                let share = weight[0] / (high - low);
                *weight = [carried[0] + share * (high - t), carried[1] - share * level as f64];
                carried = [share * (t - low), share * level as f64];
            }
            weights[level] = carried;
        }
        first
    }
}
