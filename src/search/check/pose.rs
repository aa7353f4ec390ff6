//! The quarter-turn orientations and the positions in which a model fills the box that a drawing shows.

use nalgebra::{Isometry3, Matrix3, Rotation3};

use crate::geom::{Bounds, ROUNDING, Tolerance, Vector3};
use crate::sheet::drawing::{Drawing, View};

/// An orientation is tried if its size is no further from the drawing's than the best one's, and this many tolerances.
const SIZE_SLACK: f64 = 6.0;

#[derive(Clone, Debug)]
pub(super) struct Pose {
    pub rotation: Matrix3<f64>,
    pub translation: Vector3,
    /// The size of the turned model.
    pub extent: Vector3,
}

impl Pose {
    pub fn motion(&self) -> Isometry3<f64> {
        Isometry3::from_parts(self.translation.into(), Rotation3::from_matrix_unchecked(self.rotation).into())
    }

    /// How the model was turned, if it was.
    pub fn note(&self) -> Option<String> {
        let image = |axis: usize| {
            let column = self.rotation.column(axis);
            format!("{}{}", if column.sum() < 0.0 { '-' } else { '+' }, ['X', 'Y', 'Z'][column.iamax()])
        };
        let [x, y, z] = [0, 1, 2].map(image);
        (self.rotation != Matrix3::identity())
            .then(|| format!("The model was turned: its X to {x}, Y to {y}, Z to {z}."))
    }
}

/// The poses worth trying for a model with these bounds, the least turned first. There is at least one.
pub(super) fn poses(model: &Bounds<3>, drawing: &Drawing, tolerance: Tolerance) -> Vec<Pose> {
    let shown = [0, 1, 2].map(|axis| {
        let whole: Vec<_> = drawing.whole_views().filter_map(|view| range(view, axis)).collect();
        if whole.is_empty() { drawing.views.iter().filter_map(|view| range(view, axis)).collect() } else { whole }
    });
    let turned: Vec<_> = rotations().into_iter().map(|r| (r, Bounds::of([r * model.low, r * model.high]))).collect();
    let error = |bounds: &Bounds<3>| {
        let along =
            |k: usize| shown[k].iter().map(|(low, high)| (high - low - bounds.extent()[k]).abs()).reduce(f64::min);
        (0..3).filter_map(along).fold(0.0, f64::hypot)
    };
    let least = turned.iter().map(|(_, bounds)| error(bounds)).fold(f64::INFINITY, f64::min);
    let mut found = Vec::new();
    for (rotation, bounds) in turned.iter().filter(|(_, b)| error(b) <= least + SIZE_SLACK * tolerance.point) {
        let (rotation, extent) = (*rotation, bounds.extent());
        // Where sizes differ, the fault can be at either end: line up the low ends, or the high ones.
        let starts = [0, 1, 2].map(|k| {
            let spare = shown[k].iter().map(|range| range.1 - extent[k]).min_by(|a, b| a.abs().total_cmp(&b.abs()));
            [0.0].into_iter().chain(spare.filter(|spare| spare.abs() > tolerance.point)).collect::<Vec<_>>()
        });
        for &x in &starts[0] {
            for &y in &starts[1] {
                let pose = |&z| Pose { rotation, translation: Vector3::new(x, y, z) - bounds.low.coords, extent };
                found.extend(starts[2].iter().map(pose));
            }
        }
    }
    found
}

/// From where to where a view shows the part along a coordinate axis, if that axis is its right or its up.
pub(super) fn range(view: &View, axis: usize) -> Option<(f64, f64)> {
    let direction = view.frame.flatten_vector(&Vector3::ith(axis, 1.0));
    (direction.amax() >= 1.0 - ROUNDING && !view.lines.is_empty()).then(|| view.bounds().range(&direction))
}

/// The 24 rotations that take axes to axes, by rising angle.
fn rotations() -> Vec<Matrix3<f64>> {
    let axes = || (0..6).map(|k| Vector3::ith(k % 3, if k < 3 { 1.0 } else { -1.0 }));
    let pairs = axes().flat_map(|x| axes().filter(move |y| x.dot(y) == 0.0).map(move |y| (x, y)));
    let mut all: Vec<_> = pairs.map(|(x, y)| Matrix3::from_columns(&[x, y, x.cross(&y)]).add_scalar(0.0)).collect();
    all.sort_by(|a, b| b.trace().total_cmp(&a.trace()));
    all
}
