//! Where two curves cross.
//!
//! Only crossings at a clear angle are found. A tangency is ill-conditioned, so callers decide it from other facts.

use super::{Bounds, Curve, Point, Vector, roots};

/// Curves that meet at a smaller sine than this are tangent.
const CLEAR: f64 = 5e-3;
const NEWTON_STEPS: usize = 12;

impl<const D: usize> Curve<D> {
    /// The points, on this curve, at which it crosses `other` or passes within `near` of it at a clear angle.
    pub fn meets(&self, other: &Self, near: f64) -> Vec<Point<D>> {
        let mut found: Vec<Point<D>> = Vec::new();
        for (s, t) in self.approaches(other, near) {
            let Some(p) = self.settle(other, s, t, near) else { continue };
            if found.iter().all(|q| (p - q).norm() > near) {
                found.push(p);
            }
        }
        found
    }

    /// Pairs of parameters near which the curves may cross.
    fn approaches(&self, other: &Self, near: f64) -> Vec<(f64, f64)> {
        match (self, other) {
            (Self::Line(..), Self::Line(..)) => vec![(0.5, 0.5)],
            (Self::Line(a, b), _) => {
                let along = (b - a).normalize();
                let across = (0..D).map(|k| Vector::from_fn(|row, _| f64::from(row == k)) - along * along[k]);
                let levels = across.filter(|n| n.norm() > 0.5).flat_map(|n| other.crossings(&n, a.coords.dot(&n)));
                let feet = levels.chain([0.0, 1.0]).map(|t| (self.nearest(&other.at(t)), t));
                feet.filter(|((_, gap), _)| *gap <= near / CLEAR).map(|((s, _), t)| (s, t)).collect()
            }
            (_, Self::Line(..)) => other.approaches(self, near).into_iter().map(|(t, s)| (s, t)).collect(),
            _ => {
                let (ours, theirs) = (self.stride_boxes(near), other.stride_boxes(near));
                let pairs = ours.iter().flat_map(|a| theirs.iter().filter(|b| a.1.meets(&b.1)).map(|b| (a.0, b.0)));
                pairs.collect()
            }
        }
    }

    /// For each stride, its middle parameter and a box that holds it.
    fn stride_boxes(&self, margin: f64) -> Vec<(f64, Bounds<D>)> {
        let stops: Vec<_> = roots::steps(self.strides()).map(|t| (t, self.at(t))).collect();
        let boxed = |[(s, a), (t, b)]: [(f64, Point<D>); 2]| {
            let middle = self.at((s + t) / 2.0);
            let sag = (middle - nalgebra::center(&a, &b)).norm();
            ((s + t) / 2.0, Bounds::of([a, b]).grown(margin + 1.5 * sag))
        };
        stops.windows(2).map(|pair| boxed([pair[0], pair[1]])).collect()
    }

    /// Newton's method on the gap between the curves.
    fn settle(&self, other: &Self, mut s: f64, mut t: f64, near: f64) -> Option<Point<D>> {
        for _ in 0..NEWTON_STEPS {
            let (a, b, gap) = (self.velocity(s), other.velocity(t), other.at(t) - self.at(s));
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
