//! Cuts a path into the lines and arcs that describe it most briefly, by dynamic programming over its bends.

use std::ops::Range;

use nalgebra::{Matrix2, Vector2};

use super::section::Gauge;
use crate::geom::{Point2, unit};

/// The scatter of a line's measured middles, in slacks.
const SCATTER: f64 = 0.35;
/// What a line and an arc cost for each pixel of the pen, in squares of the scatter. Neighbouring points err together.
const LINE_COST: f64 = 4.0;
const ARC_COST: f64 = 7.0;
/// A piece has no more points than this, so that time grows in step with the path. It is followed further later.
const LONGEST: usize = 500;
/// An arc has at least this many points.
const FEWEST_ON_ARC: f64 = 6.0;

/// A stretch of a path that is one line or one arc.
pub(super) struct Piece {
    pub points: Range<usize>,
    pub is_arc: bool,
}

/// Sums over points, with `z` for the square of a point's distance from the origin.
#[derive(Default)]
struct Moments {
    count: f64,
    first: Vector2<f64>,
    second: Matrix2<f64>,
    with_z: Vector2<f64>,
    z_squared: f64,
}

impl Moments {
    fn add(&mut self, p: Vector2<f64>) {
        let z = p.norm_squared();
        self.count += 1.0;
        self.first += p;
        self.second += p * p.transpose();
        self.with_z += p * z;
        self.z_squared += z * z;
    }

    fn scatter(&self) -> Matrix2<f64> {
        self.second - self.first * self.first.transpose() / self.count
    }

    /// The sum of the squared distances from the best line.
    fn off_line(&self) -> f64 {
        let scatter = self.scatter();
        let (half_difference, mixed) = ((scatter.m11 - scatter.m22) / 2.0, scatter.m12);
        scatter.trace() / 2.0 - (half_difference * half_difference + mixed * mixed).sqrt()
    }

    /// About the same for the best circle.
    fn off_circle(&self) -> Option<f64> {
        let (mean, mean_z) = (self.first / self.count, self.second.trace() / self.count);
        let with_z = self.with_z - self.first * mean_z;
        let center = self.scatter().try_inverse()? * with_z / 2.0;
        let squared_radius = mean_z - 2.0 * center.dot(&mean) + center.norm_squared();
        let rest = self.z_squared - self.count * mean_z * mean_z - 2.0 * center.dot(&with_z);
        (self.count >= FEWEST_ON_ARC && squared_radius > 0.0).then(|| rest.max(0.0) / (4.0 * squared_radius))
    }
}

pub(super) fn pieces(points: &[Point2], gauge: &Gauge) -> Vec<Piece> {
    let (cuts, variance) = (bends(points, gauge), (SCATTER * gauge.slack).powi(2));
    // For each cut: the cost of the path up to it, the cut before, and whether an arc lies between.
    let mut best = vec![(f64::INFINITY, 0, false); cuts.len()];
    best[0].0 = 0.0;
    for from in 0..cuts.len() {
        let mut moments = Moments::default();
        for to in (from + 1..cuts.len()).take_while(|&to| to == from + 1 || cuts[to] - cuts[from] <= LONGEST) {
            points[cuts[to - 1]..cuts[to]].iter().for_each(|p| moments.add(p - points[cuts[from]]));
            let line = moments.off_line() / variance + LINE_COST * gauge.pen;
            let arc = moments.off_circle().map_or(f64::INFINITY, |off| off / variance + ARC_COST * gauge.pen);
            let cost = best[from].0 + line.min(arc);
            if cost < best[to].0 {
                best[to] = (cost, from, arc < line);
            }
        }
    }
    let ends = std::iter::successors(Some(cuts.len() - 1), |&to| Some(best[to].1)).take_while(|&to| to > 0);
    ends.map(|to| Piece { points: cuts[best[to].1]..cuts[to], is_arc: best[to].2 }).collect()
}

/// Where a piece may start or end, ascending: the corners of a polygon that follows the path (Douglas and Peucker).
fn bends(points: &[Point2], gauge: &Gauge) -> Vec<usize> {
    let (mut cuts, mut pending) = (vec![0, points.len()], vec![(0, points.len() - 1)]);
    while let Some((from, to)) = pending.pop() {
        let along = unit(points[to] - points[from]);
        let is_loop = (points[to] - points[from]).norm() < gauge.pen;
        let miss = |k: usize| {
            if is_loop { (points[k] - points[from]).norm() } else { along.perp(&(points[k] - points[from])).abs() }
        };
        let furthest = (from + 1..to).map(|k| (k, miss(k))).max_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((k, _)) = furthest.filter(|&(_, miss)| miss > gauge.slack / 2.0 && to - from > 2) {
            // The corner itself belongs to the side on which its neighbour is nearer.
            let is_last = (points[k] - points[k - 1]).norm() < (points[k] - points[k + 1]).norm();
            cuts.push(k + usize::from(is_last));
            pending.extend([(from, k), (k, to)]);
        }
    }
    cuts.sort_unstable();
    cuts.dedup();
    cuts
}
