//! The curves on a free-form surface along which some measure of its points is zero: silhouettes and plane sections.
//!
//! Each cell of the lattice whose corners differ in sign has a stretch of such a curve, which is halved until it is
//! within the tolerance.

use crate::geom::{Curve2, Curve3, Point2, Point3, Spline, Surface, Vector3, left_of, roots, unit};

/// A stretch is halved at most so often.
const DEEPEST: u32 = 6;
/// The lattice keeps this far inside the chart's ends, where the normal may have no direction.
const INSET: f64 = 1e-6;

struct Tracer<'a, F> {
    surface: &'a Surface,
    measure: F,
    error: f64,
}

impl Surface {
    /// The curves, in short pieces, on which `measure` of a point and its unit normal is zero. They are within `error`.
    pub fn contours(&self, measure: impl Fn(&Point3, &Vector3) -> f64, error: f64) -> Vec<Curve3> {
        let tracer = Tracer { surface: self, measure, error };
        let [us, mut vs] = self.lattice();
        if let [first, .., last] = &mut vs[..] {
            (*first, *last) = (*first + INSET, *last - INSET);
        }
        let row = |&u: &f64| vs.iter().map(|&v| Point2::new(u, v)).map(|at| (at, tracer.value(&at))).collect();
        let rows: Vec<Vec<_>> = us.iter().map(row).collect();
        let mut found = Vec::new();
        for pair in rows.windows(2) {
            for (a, b) in pair[0].windows(2).zip(pair[1].windows(2)) {
                let sides = [[a[0], b[0]], [b[0], b[1]], [a[1], b[1]], [a[0], a[1]]];
                let crossings: Vec<_> = sides.into_iter().filter_map(|side| tracer.crossing(side)).collect();
                found.extend(crossings.chunks_exact(2).filter_map(|ends| tracer.curve([ends[0], ends[1]])));
            }
        }
        found
    }
}

impl<F: Fn(&Point3, &Vector3) -> f64> Tracer<'_, F> {
    fn value(&self, at: &Point2) -> f64 {
        self.surface.jet(at).map_or(0.0, |jet| (self.measure)(&jet.point, &unit(jet.area())))
    }

    /// Where the measure is zero between two places, given with their values.
    fn crossing(&self, [(from, first), (to, last)]: [(Point2, f64); 2]) -> Option<Point2> {
        let path = Curve2::Line(from, to);
        let root = || roots::between(|t| self.value(&path.at(t)), (0.0, first), (1.0, last));
        ((first < 0.0) != (last < 0.0)).then(|| path.at(root()))
    }

    fn curve(&self, ends: [Point2; 2]) -> Option<Curve3> {
        let mut points = vec![self.surface.point(&ends[0])];
        self.follow(ends, 0, &mut points);
        points.dedup_by(|a, b| (*a - *b).norm() <= 1e-3 * self.error);
        (points.len() > 1).then(|| Curve3::Spline(Spline::through(&points)))
    }

    /// Adds the points of a stretch after its first.
    fn follow(&self, [from, to]: [Point2; 2], depth: u32, points: &mut Vec<Point3>) {
        let (middle, aside) = (nalgebra::center(&from, &to), left_of(to - from) / 2.0);
        let probe = |reach: f64| {
            self.crossing([middle - aside * reach, middle + aside * reach].map(|at| (at, self.value(&at))))
        };
        let chord = Curve3::Line(self.surface.point(&from), self.surface.point(&to));
        match [0.1, 0.5, 2.0].into_iter().find_map(probe) {
            Some(found) if depth < DEEPEST && chord.distance(&self.surface.point(&found)) > self.error => {
                self.follow([from, found], depth + 1, points);
                self.follow([found, to], depth + 1, points);
            }
            found => points.extend(found.into_iter().chain([to]).map(|at| self.surface.point(&at))),
        }
    }
}
