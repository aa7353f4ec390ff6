//! Circles that are fitted to points, and the chords that are drawn for them.

use nalgebra::Matrix3;

use super::{Curve2, Point2, Vector3};

/// The centre and the radius of the circle that fits best by algebraic least squares.
pub(crate) fn circle_through(points: &[Point2]) -> Option<(Point2, f64)> {
    let (mut normal, mut right) = (Matrix3::zeros(), Vector3::zeros());
    for d in points.iter().map(|p| p - points[0]) {
        let row = Vector3::new(2.0 * d.x, 2.0 * d.y, 1.0);
        normal += row * row.transpose();
        right += row * d.norm_squared();
    }
    let solved = normal.try_inverse()? * right;
    Some((points[0] + solved.xy(), (solved.z + solved.xy().norm_squared()).sqrt()))
}

impl Curve2 {
    /// Whether another curve passes through both ends of this straight one, and bows away between them by up to `near`.
    pub fn is_chord_of(&self, other: &Self, near: f64) -> bool {
        /// The least bow, as a share of `near`.
        const BOW: f64 = 0.1;
        let [first, middle, last] = [0.0, 0.5, 1.0].map(|t| other.distance(&self.at(t)));
        ((2.0 * first.max(last)).max(BOW * near)..=near).contains(&middle)
    }
}
