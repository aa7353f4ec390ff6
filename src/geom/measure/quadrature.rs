//! Integrals along a curve's parameter, three at a time.

use std::f64::consts::FRAC_PI_2;

use crate::geom::{Curve3, Vector3};

/// The positive nodes of the six-point Gauss-Legendre rule, with their weights. It is exact to degree 11.
const RULE: [(f64, f64); 3] = [
    (0.238_619_186_083_196_9, 0.467_913_934_572_691),
    (0.661_209_386_466_264_5, 0.360_761_573_048_138_6),
    (0.932_469_514_203_152, 0.171_324_492_379_170_4),
];
/// A panel is done when halving it changes an integral by less than this. Integrands are scaled to be about one.
const SETTLED: f64 = 1e-10;
/// Only a kink needs many halvings, and this many leave too little of it to matter.
const DEEPEST: u32 = 16;

/// Stretches of the parameter on each of which the curve is smooth and turns by no more than a right angle.
pub(super) fn panels(curve: &Curve3) -> impl Iterator<Item = [f64; 2]> + use<> {
    let count = match curve {
        Curve3::Line(..) => 1,
        Curve3::Ellipse(e) => ((e.sweep / FRAC_PI_2).ceil() as usize).max(1),
        Curve3::Spline(s) => s.spans(),
    };
    (0..count).map(move |k| [k, k + 1].map(|end| end as f64 / count as f64))
}

pub(super) fn gauss(f: &impl Fn(f64) -> Vector3, [from, to]: [f64; 2]) -> Vector3 {
    let (middle, half) = ((from + to) / 2.0, (to - from) / 2.0);
    RULE.iter().map(|(node, weight)| (f(middle - half * node) + f(middle + half * node)) * (weight * half)).sum()
}

/// The integral of `f`, which has no unit, over a panel.
pub(super) fn adaptive(f: &impl Fn(f64) -> Vector3, span: [f64; 2]) -> Vector3 {
    refined(f, span, gauss(f, span), 0)
}

fn refined(f: &impl Fn(f64) -> Vector3, [from, to]: [f64; 2], whole: Vector3, depth: u32) -> Vector3 {
    let middle = (from + to) / 2.0;
    let (first, second) = (gauss(f, [from, middle]), gauss(f, [middle, to]));
    if depth < DEEPEST && (first + second - whole).norm() > SETTLED * (1.0 + whole.norm()) {
        refined(f, [from, middle], first, depth + 1) + refined(f, [middle, to], second, depth + 1)
    } else {
        first + second
    }
}
