//! A B-spline surface, rational or not, with a box round each cell of its lattice for finding points and rays.

use std::cell::Cell;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use nalgebra::{Isometry3, Vector4};

use super::{Basis, Jet, latitude, share_of};
use crate::base::effort;
use crate::base::limits::MAX_SPLINE_DEGREE;
use crate::geom::{Bounds, BoxTree, Frame, Point2, Point3, Vector2, Vector3, unit};

/// A pole times its weight, and the weight.
pub(crate) type Weighted = Vector4<f64>;

const NEWTON_STEPS: usize = 12;
/// A step in the chart that is shorter than this is the last: on the surface, the next would be its square.
const SETTLED: f64 = 1e-7;
/// A side is closed or collapsed if it misses that by less than this share of the patch's size.
const CLOSED: f64 = 1e-5;
/// A normal is taken this far inside the chart where the patch has none.
const INSET: f64 = 1e-5;

#[derive(Clone, Debug)]
pub(crate) struct Patch {
    pub bases: [Basis; 2],
    /// A row for each pole along `u`.
    pub net: Vec<Vec<Weighted>>,
    /// Anywhere near it.
    pub(in crate::geom) frame: Frame,
    is_closed: bool,
    poles: [Option<Point3>; 2],
    lattice: [Vec<f64>; 2],
    /// The point in the middle of each cell, and the boxes round them.
    middles: Vec<Point3>,
    cells: BoxTree<3>,
    bounds: Bounds<3>,
}

impl PartialEq for Patch {
    fn eq(&self, other: &Self) -> bool {
        self.bases == other.bases && self.net == other.net
    }
}

fn point(pole: &Weighted) -> Point3 {
    (pole.xyz() / pole.w).into()
}

impl Patch {
    /// The patch as its parameters have it.
    pub fn new(bases: [Basis; 2], net: Vec<Vec<Weighted>>) -> Self {
        let shares = bases.each_ref().map(|basis| {
            let [from, to] = basis.range();
            basis.samples().into_iter().map(move |t| (t - from) / (to - from))
        });
        let [us, vs] = shares;
        let mut patch = Self {
            frame: Frame::along(point(&net[0][0]), Vector3::z()),
            bounds: Bounds::of(net.iter().flatten().map(point)),
            lattice: [us.map(|share| share * TAU).collect(), vs.map(latitude).collect()],
            bases,
            net,
            is_closed: false,
            poles: [None; 2],
            middles: Vec::new(),
            cells: BoxTree::new([]),
        };
        patch.is_closed = patch.closes(0);
        patch.poles = patch.collapses(1);
        let count = patch.lattice.iter().map(|stops| stops.len() - 1).product();
        patch.middles = (0..count).map(|k| patch.jet(&patch.middle(k)).point).collect();
        patch.cells = BoxTree::new(patch.cell_boxes());
        patch
    }

    /// The same surface and normal, with parameters such that only `u` repeats and only the ends of `v` are poles.
    /// `None` if it is closed both ways.
    pub fn charted(self) -> Option<Self> {
        let has_poles = |along: usize| self.collapses(along) != [None; 2];
        match (self.closes(0), self.closes(1)) {
            (true, true) => None,
            (false, closes) if closes || has_poles(0) && !has_poles(1) => {
                let column = |j: usize| self.net.iter().rev().map(|row| row[j]).collect();
                let net = (0..self.net[0].len()).map(column).collect();
                Some(Self::new([self.bases[1].clone(), self.bases[0].reversed()], net))
            }
            _ => Some(self),
        }
    }

    pub(in crate::geom) fn moved(&self, motion: &Isometry3<f64>) -> Self {
        let moved = |pole: &Weighted| (motion * point(pole)).to_homogeneous() * pole.w;
        Self::new(self.bases.clone(), self.net.iter().map(|row| row.iter().map(moved).collect()).collect())
    }

    /// Whether it meets itself at the two ends of `u`.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub(super) fn poles(&self) -> [Option<Point3>; 2] {
        self.poles
    }

    pub(super) fn lattice(&self) -> &[Vec<f64>; 2] {
        &self.lattice
    }

    pub(super) fn bounds(&self) -> Bounds<3> {
        self.bounds
    }

    /// The points of the lattice, in rows along `v`.
    pub fn rows(&self) -> Vec<Vec<Point3>> {
        let [us, vs] = &self.lattice;
        us.iter().map(|&u| vs.iter().map(|&v| self.jet(&Point2::new(u, v)).point).collect()).collect()
    }

    /// The poles of the first curve along a parameter.
    pub fn border(&self, along: usize) -> Vec<Weighted> {
        let across = &self.bases[1 - along];
        let mut weights = [[0.0; 2]; MAX_SPLINE_DEGREE + 1];
        let first = across.weigh(across.range()[0], &mut weights);
        let pole = |i: usize, k: usize| if along == 0 { self.net[i][k] } else { self.net[k][i] };
        let count = if along == 0 { self.net.len() } else { self.net[0].len() };
        (0..count).map(|i| (0..=across.degree).map(|k| pole(i, first + k) * weights[k][0]).sum()).collect()
    }

    /// The points of the lattice at the two ends of a parameter.
    fn sides(&self, along: usize) -> [Vec<Point3>; 2] {
        let ends = [self.lattice[along][0], self.lattice[along][self.lattice[along].len() - 1]];
        let place = |end: f64, other: f64| if along == 0 { Point2::new(end, other) } else { Point2::new(other, end) };
        ends.map(|end| self.lattice[1 - along].iter().map(|&other| self.jet(&place(end, other)).point).collect())
    }

    fn closes(&self, along: usize) -> bool {
        let [first, last] = self.sides(along);
        first.iter().zip(last).all(|(p, q)| (p - q).norm() <= CLOSED * self.bounds.diagonal())
    }

    fn collapses(&self, along: usize) -> [Option<Point3>; 2] {
        let is_point = |side: &[Point3]| Bounds::of(side.iter().copied()).diagonal() <= CLOSED * self.bounds.diagonal();
        self.sides(along).map(|side| is_point(&side).then_some(side[0]))
    }

    /// The low and the high corner of a cell in the chart.
    fn cell(&self, k: usize) -> [Point2; 2] {
        let [us, vs] = &self.lattice;
        let (i, j) = (k / (vs.len() - 1), k % (vs.len() - 1));
        [Point2::new(us[i], vs[j]), Point2::new(us[i + 1], vs[j + 1])]
    }

    fn middle(&self, cell: usize) -> Point2 {
        let [low, high] = self.cell(cell);
        nalgebra::center(&low, &high)
    }

    fn cell_boxes(&self) -> Vec<Bounds<3>> {
        let (rows, width) = (self.rows(), self.lattice[1].len() - 1);
        let boxed = |k: usize| {
            let (i, j) = (k / width, k % width);
            let corners = [rows[i][j], rows[i + 1][j], rows[i][j + 1], rows[i + 1][j + 1]];
            let mean = corners.iter().map(|corner| corner.coords).sum::<Vector3>() / 4.0;
            let sag = (self.middles[k].coords - mean).norm();
            let bounds = Bounds::of(corners);
            // A saddle can bulge although its middle does not.
            bounds.grown(2.0 * sag + 0.05 * bounds.diagonal())
        };
        (0..self.middles.len()).map(boxed).collect()
    }

    pub(in crate::geom) fn jet(&self, at: &Point2) -> Jet {
        effort::add(4 + (self.bases[0].degree * self.bases[1].degree) as u64);
        let u = if self.is_closed { at.x.rem_euclid(TAU) } else { at.x };
        let ([u0, u1], [v0, v1]) = (self.bases[0].range(), self.bases[1].range());
        let mut weights = [[[0.0; 2]; MAX_SPLINE_DEGREE + 1]; 2];
        let i = self.bases[0].weigh(u0 + (u1 - u0) * u / TAU, &mut weights[0]);
        let j = self.bases[1].weigh(v0 + (v1 - v0) * share_of(at.y), &mut weights[1]);
        let mut sums = [Weighted::zeros(); 3];
        for (row, [along_u, slope_u]) in self.net[i..=i + self.bases[0].degree].iter().zip(&weights[0]) {
            let (mut value, mut slope) = (Weighted::zeros(), Weighted::zeros());
            for (pole, [along_v, slope_v]) in row[j..=j + self.bases[1].degree].iter().zip(&weights[1]) {
                (value, slope) = (value + pole * *along_v, slope + pole * *slope_v);
            }
            sums = [sums[0] + value * *along_u, sums[1] + value * *slope_u, sums[2] + slope * *along_u];
        }
        let point = point(&sums[0]);
        let slope = |sum: Weighted, scale: f64| (sum.xyz() - point.coords * sum.w) * (scale / sums[0].w);
        Jet { point, slopes: [slope(sums[1], (u1 - u0) / TAU), slope(sums[2], (v1 - v0) / PI)] }
    }

    fn clamped(&self, at: Point2, inset: f64) -> Point2 {
        let u = if self.is_closed { at.x } else { at.x.clamp(inset, TAU - inset) };
        Point2::new(u, at.y.clamp(inset - FRAC_PI_2, FRAC_PI_2 - inset))
    }

    /// The place that Newton's method reaches from another, when the way left to go in space is given for each point.
    fn settle(&self, mut at: Point2, way: impl Fn(&Jet) -> (Jet, Vector3)) -> Point2 {
        /// No step in the chart is longer, so that none jumps to another part of the patch.
        const LONGEST: f64 = 0.3;
        const GAINS: [f64; 2] = [0.05, 4.0];
        let (mut gain, mut last) = (1.0, Vector2::zeros());
        for _ in 0..NEWTON_STEPS {
            let (jet, way) = way(&self.jet(&at));
            let mut step = jet.step(&way);
            // On a border that stops it, the search goes on along that border.
            let stopped = self.clamped(at + step, 0.0) - at;
            if let Some(free) = (0..2).find(|&k| stopped[1 - k] == 0.0 && step[1 - k] != 0.0) {
                step = Vector2::ith(
                    free,
                    way.dot(&jet.slopes[free]) / jet.slopes[free].norm_squared().max(f64::MIN_POSITIVE),
                );
            }
            // Far from the surface its bend makes each step too long or too short by one ratio, which two steps show.
            let ratio = step.dot(&last) / last.norm_squared();
            gain = if ratio < 1.0 && last.norm() < LONGEST {
                f64::clamp(gain / (1.0 - ratio), GAINS[0], GAINS[1])
            } else {
                1.0
            };
            last = step;
            let next = self.clamped(at + (step * gain).cap_magnitude(LONGEST), 0.0);
            if (next - std::mem::replace(&mut at, next)).norm() <= SETTLED {
                break;
            }
        }
        at
    }

    /// The place in the chart of the point that is nearest to `p`.
    pub(in crate::geom) fn nearest(&self, p: &Point3) -> Point2 {
        let gap = |bounds: &Bounds<3>| (bounds.low - p).sup(&(p - bounds.high)).sup(&Vector3::zeros()).norm_squared();
        let (least, mut start) = (Cell::new(f64::INFINITY), 0);
        let mut visit = |k: usize| {
            let square = (self.middles[k] - p).norm_squared();
            if square < least.get() {
                (_, start) = (least.replace(square), k);
            }
        };
        (0..self.middles.len()).step_by(self.middles.len().isqrt() + 1).for_each(&mut visit);
        self.cells.search(|bounds| gap(bounds) < least.get(), visit);
        let reached = |k: usize| {
            let at = self.settle(self.middle(k), |jet| (*jet, p - jet.point));
            (at, (self.jet(&at).point - p).norm())
        };
        // The nearest middle can be that of another fold, if cells are longer than the folds are apart.
        let mut best = reached(start);
        for k in self.cells.matching(|bounds| best.1 > CLOSED * self.bounds.diagonal() && bounds.contains(p)) {
            let [low, high] = self.cell(k);
            if !Bounds::of([low, high]).grown((high - low).max()).contains(&best.0) {
                best = Some(reached(k)).filter(|other| other.1 < best.1).unwrap_or(best);
            }
        }
        best.0
    }

    pub(in crate::geom) fn normal(&self, at: &Point2) -> Vector3 {
        unit(self.jet(&self.clamped(*at, INSET)).area())
    }

    /// The `t` at which `origin + t * direction` passes through it. `direction` is a unit vector.
    pub(in crate::geom) fn hits(&self, origin: &Point3, direction: &Vector3) -> Vec<f64> {
        let (across, near) = (|v: Vector3| v - direction * v.dot(direction), CLOSED * self.bounds.diagonal());
        let mut found: Vec<f64> = Vec::new();
        for [low, high] in
            self.cells.matching(|bounds| bounds.clip(origin, direction).is_some()).into_iter().map(|k| self.cell(k))
        {
            // Near a silhouette a cell can be passed twice, so the search starts from two of its corners.
            for start in [0.1, 0.9].map(|share| low + (high - low) * share) {
                let at = self
                    .settle(start, |jet| (Jet { slopes: jet.slopes.map(across), ..*jet }, across(origin - jet.point)));
                let way = self.jet(&at).point - origin;
                let t = way.dot(direction);
                if across(way).norm() <= near * 1e-2 && found.iter().all(|known| (known - t).abs() > near) {
                    found.push(t);
                }
            }
        }
        found
    }
}
