//! Where two curves cross.
//!
//! Only crossings at a clear angle are found. A tangency is ill-conditioned, so callers decide it from other facts.

use std::sync::OnceLock;

use super::{Bounds, Curve, Ellipse, Point, Vector, roots};
use crate::base::effort;

/// Curves that meet at a smaller sine than this are tangent.
const CLEAR: f64 = 5e-3;
const NEWTON_STEPS: usize = 12;
const BOXES_TO_A_STEP: usize = 8;

/// A curve that is ready to be met with many others.
pub(crate) struct Track<'a, const D: usize> {
    curve: &'a Curve<D>,
    near: f64,
    /// For each stride, its middle parameter and a box that holds it. They are made when first needed.
    strides: OnceLock<Vec<(f64, Bounds<D>)>>,
}

impl<'a, const D: usize> Track<'a, D> {
    pub fn new(curve: &'a Curve<D>, near: f64) -> Self {
        Self { curve, near, strides: OnceLock::new() }
    }

    /// As [`Curve::meets`].
    pub fn meets(&self, other: &Self) -> Vec<Point<D>> {
        let mut found: Vec<Point<D>> = Vec::new();
        for (s, t) in self.approaches(other) {
            let Some(p) = self.curve.settle(other.curve, s, t, self.near) else { continue };
            if found.iter().all(|q| (p - q).norm() > self.near) {
                found.push(p);
            }
        }
        found
    }

    /// Pairs of parameters near which the curves may cross.
    fn approaches(&self, other: &Self) -> Vec<(f64, f64)> {
        match (self.curve, other.curve) {
            (Curve::Line(..), Curve::Line(..)) => vec![(0.5, 0.5)],
            (Curve::Line(a, b), bent) => {
                let own = Bounds::of([*a, *b]);
                if other.strides.get().is_some_and(|strides| strides.iter().all(|stride| !stride.1.meets(&own))) {
                    return Vec::new();
                }
                let along = (b - a).normalize();
                let across = (0..D).map(|k| Vector::from_fn(|row, _| f64::from(row == k)) - along * along[k]);
                let levels = across.filter(|n| n.norm() > 0.5).flat_map(|n| bent.crossings(&n, a.coords.dot(&n)));
                let feet = levels.chain([0.0, 1.0]).map(|t| (self.curve.nearest(&bent.at(t)), t));
                feet.filter(|((_, gap), _)| *gap <= self.near / CLEAR).map(|((s, _), t)| (s, t)).collect()
            }
            (_, Curve::Line(..)) => other.approaches(self).into_iter().map(|(t, s)| (s, t)).collect(),
            (Curve::Ellipse(a), Curve::Ellipse(b)) if let Some(normals) = plane_normals(a, b) => {
                let ours = self.through_plane(other, &normals[1], &b.center);
                let theirs = other.through_plane(self, &normals[0], &a.center);
                ours.into_iter().chain(theirs.into_iter().map(|(t, s)| (s, t))).collect()
            }
            _ => {
                let (ours, theirs) = (self.strides(), other.strides());
                effort::add((ours.len() * theirs.len()).div_ceil(BOXES_TO_A_STEP) as u64);
                let pairs = ours.iter().flat_map(|a| theirs.iter().filter(|b| a.1.meets(&b.1)).map(|b| (a.0, b.0)));
                pairs.collect()
            }
        }
    }

    /// The approaches at the ends of this curve, and where it passes through the plane of the other.
    fn through_plane(&self, other: &Self, normal: &Vector<D>, center: &Point<D>) -> Vec<(f64, f64)> {
        let passages =
            self.curve.crossings(normal, center.coords.dot(normal)).into_iter().map(|s| (s, self.curve.at(s)));
        let strides = self.strides();
        let ends = [(0.0, &strides[0].1), (1.0, &strides[strides.len() - 1].1)];
        let ends = ends.into_iter().filter(|(_, bounds)| other.strides().iter().any(|stride| stride.1.meets(bounds)));
        let near = passages
            .chain(ends.map(|(s, _)| (s, self.curve.at(s))))
            .filter(|(_, p)| other.strides().iter().any(|stride| stride.1.grown(self.near / CLEAR).contains(p)));
        near.map(|(s, p)| (s, other.curve.nearest(&p)))
            .filter(|(_, foot)| foot.1 <= self.near / CLEAR)
            .map(|(s, foot)| (s, foot.0))
            .collect()
    }

    fn strides(&self) -> &[(f64, Bounds<D>)] {
        let boxed = |[(s, a), (t, b)]: [(f64, Point<D>); 2]| {
            let middle = self.curve.at((s + t) / 2.0);
            let sag = (middle - nalgebra::center(&a, &b)).norm();
            ((s + t) / 2.0, Bounds::of([a, b]).grown(self.near + 1.5 * sag))
        };
        self.strides.get_or_init(|| {
            let stops: Vec<_> = roots::steps(self.curve.strides()).map(|t| (t, self.curve.at(t))).collect();
            stops.windows(2).map(|pair| boxed([pair[0], pair[1]])).collect()
        })
    }

    /// Makes the boxes now, so that the work is counted alike on any number of threads.
    pub fn prepared(self) -> Self {
        if !self.curve.is_line() {
            self.strides();
        }
        self
    }

    /// Whether the curve may come near a point.
    pub fn may_pass(&self, p: &Point<D>) -> bool {
        self.strides.get().is_none_or(|strides| strides.iter().any(|stride| stride.1.contains(p)))
    }
}

/// The unit normals of two ellipses in space, if their planes meet at a wide angle.
fn plane_normals<const D: usize>(a: &Ellipse<D>, b: &Ellipse<D>) -> Option<[Vector<D>; 2]> {
    const WIDEST_COSINE: f64 = 0.99;
    let cross = |arc: &Ellipse<D>| {
        let part = |k: usize, _| arc.u[(k + 1) % D] * arc.v[(k + 2) % D] - arc.u[(k + 2) % D] * arc.v[(k + 1) % D];
        Vector::<D>::from_fn(part).try_normalize(f64::MIN_POSITIVE)
    };
    let normals = (D == 3).then(|| Some([cross(a)?, cross(b)?]))??;
    (normals[0].dot(&normals[1]).abs() < WIDEST_COSINE).then_some(normals)
}

impl<const D: usize> Curve<D> {
    /// The points, on this curve, at which it crosses `other` or passes within `near` of it at a clear angle.
    pub fn meets(&self, other: &Self, near: f64) -> Vec<Point<D>> {
        Track::new(self, near).meets(&Track::new(other, near))
    }

    /// Newton's method on the gap between the curves.
    fn settle(&self, other: &Self, mut s: f64, mut t: f64, near: f64) -> Option<Point<D>> {
        for _ in 0..NEWTON_STEPS {
            let ((ours, a), (theirs, b)) = (self.motion(s), other.motion(t));
            let gap = theirs - ours;
            let (aa, ab, bb) = (a.norm_squared(), a.dot(&b), b.norm_squared());
            let spread = aa * bb - ab * ab;
            if spread <= CLEAR * CLEAR * aa * bb {
                return None;
            }
            let (ds, dt) =
                ((gap.dot(&a) * bb - gap.dot(&b) * ab) / spread, (gap.dot(&a) * ab - gap.dot(&b) * aa) / spread);
            let (next_s, next_t) = ((s + ds).clamp(0.0, 1.0), (t + dt).clamp(0.0, 1.0));
            let moved = (next_s - s).abs() + (next_t - t).abs();
            (s, t) = (next_s, next_t);
            if moved <= super::ROUNDING {
                let p = self.at(s);
                return ((other.at(t) - p).norm() <= near).then_some(p);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use crate::geom::{Curve2, Point2};

    #[test]
    fn circles_cross_where_they_should_and_a_tangent_does_not_count() {
        let circle = |x| Curve2::arc(Point2::new(x, 0.0), 5.0, 0.0, std::f64::consts::PI);
        let found = circle(0.0).meets(&circle(6.0), 1e-6);
        assert_eq!(found.len(), 1);
        assert!((found[0] - Point2::new(3.0, 4.0)).norm() < 1e-9);
        assert!(circle(0.0).meets(&Curve2::Line(Point2::new(-9.0, 5.0), Point2::new(9.0, 5.0)), 1e-6).is_empty());
    }
}
