//! Parallel lines that fill an outline.

use super::{Curve2, Vector2, left_of};

/// Where in its strip a line lies: not in the middle, which is level with the corners of real parts.
const UNUSUAL: f64 = 0.4871;

impl Curve2 {
    /// The stretches inside an outline of `count` lines that are spread over the width of `across`, and their pitch.
    pub fn ruling(outline: &[Self], across: &[Self], along: Vector2, count: usize) -> (Vec<Self>, f64) {
        let ranges = across.iter().map(|curve| curve.range(&left_of(along)));
        let (low, high) = ranges.reduce(|all, one| (all.0.min(one.0), all.1.max(one.1))).unwrap_or_default();
        let (pitch, mut found) = ((high - low) / count as f64, Vec::new());
        for level in (0..count).map(|k| low + pitch * (k as f64 + UNUSUAL)) {
            let crossings =
                outline.iter().flat_map(|c| c.crossings(&left_of(along), level).into_iter().map(|t| c.at(t)));
            let mut points: Vec<_> = crossings.collect();
            points.sort_by(|a, b| a.coords.dot(&along).total_cmp(&b.coords.dot(&along)));
            // A line through a joint of the outline can count it twice or not at all: that line is left out.
            if points.len() % 2 == 0 {
                found.extend(points.chunks(2).map(|pair| Self::Line(pair[0], pair[1])));
            }
        }
        (found, pitch)
    }
}
