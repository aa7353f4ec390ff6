//! The curve in which two surfaces meet, near a given point.

use super::{Point3, Surface, Vector3};

/// Surfaces whose normals differ by a smaller sine are too nearly tangent to follow.
const CLEAR: f64 = 2e-3;
const NEWTON_STEPS: usize = 16;

impl Surface {
    /// The point of both surfaces that Newton's method reaches from `p`, and the unit tangent of their curve there.
    pub fn meet(&self, other: &Self, mut p: Point3, accuracy: f64) -> Option<(Point3, Vector3)> {
        for _ in 0..NEWTON_STEPS {
            let ((a, m), (b, n)) = (self.offset(&p), other.offset(&p));
            let along = m.cross(&n);
            let sine = along.norm();
            if sine.is_nan() || sine < CLEAR {
                return None;
            }
            let step = (n.cross(&along) * a + along.cross(&m) * b) / (sine * sine);
            p -= step;
            if step.norm() <= accuracy {
                return Some((p, along / sine));
            }
        }
        None
    }
}
