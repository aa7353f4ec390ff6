//! Places on a circle or a sphere that are clear of some points, where a chart can be cut or punctured.

use std::f64::consts::{PI, TAU};

use super::{Vector2, Vector3};

/// The angle that is farthest from all of these, which lie within one turn.
pub(crate) fn widest_gap(mut angles: Vec<f64>) -> f64 {
    angles.sort_by(f64::total_cmp);
    angles.push(angles.first().map_or(0.0, |first| first + TAU));
    angles.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0]))).map_or(0.0, |gap| (gap[0] + gap[1]) / 2.0)
}

/// The axis, both ways, and a spiral of other unit vectors: the one that is farthest from all of `points` first.
pub(crate) fn clear_directions(points: &[Vector3]) -> [Vector3; 16] {
    let golden_angle = PI * (3.0 - 5f64.sqrt());
    let mut scored: [_; 16] = std::array::from_fn(|k| {
        let (z, (sin, cos)) = (k as f64 / 7.5 - 1.0, (golden_angle * k as f64).sin_cos());
        let direction = (Vector2::new(cos, sin) * (1.0 - z * z).sqrt()).push(z);
        (points.iter().map(|p| p.dot(&direction)).fold(-1.0, f64::max), direction)
    });
    scored.sort_by(|a, b| a.0.total_cmp(&b.0));
    scored.map(|(_, direction)| direction)
}
