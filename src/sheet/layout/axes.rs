//! Standard views in the coordinates of space, so that views which share an axis can be compared along it.

use super::median;
use crate::geom::{Curve2, Vector2};
use crate::sheet::drawing::{Line, View};

/// How a standard view lies in space.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axes {
    /// The axes of space along which its right and its up run.
    pub space: [usize; 2],
    /// Whether each runs with its axis (1) or against it (-1).
    pub signs: Vector2,
}

impl Axes {
    /// `None` for a view that is not square to the axes.
    pub fn of(view: &View) -> Option<Self> {
        let directions = [view.frame.x, view.frame.y];
        let space = directions.map(|direction| direction.iamax());
        let signs = Vector2::from([0, 1].map(|k| directions[k][space[k]]));
        (signs.abs() == Vector2::repeat(1.0)).then_some(Self { space, signs })
    }

    /// The lines in the coordinates of space if they are in the view's, and the reverse.
    pub fn flipped(&self, lines: &[Line]) -> Vec<Line> {
        let flip = |v: &Vector2| v.component_mul(&self.signs);
        lines.iter().map(|line| Line { curve: line.curve.mapped(|p| flip(&p.coords).into(), flip), ..*line }).collect()
    }

    /// Which of the view's two coordinates runs along an axis of space.
    pub fn find(&self, axis: usize) -> Option<usize> {
        self.space.iter().position(|&own| own == axis)
    }
}

/// The values of one coordinate, ascending, at which a curve ends or turns back.
pub(super) fn levels<'a>(curves: impl IntoIterator<Item = &'a Curve2>, coordinate: usize) -> Vec<f64> {
    let of = |curve: &'a Curve2| {
        let closed = matches!(curve, Curve2::Ellipse(e) if e.is_full());
        let stops = curve
            .extremes(&Vector2::ith(coordinate, 1.0))
            .into_iter()
            .chain([0.0, 1.0].into_iter().filter(move |_| !closed));
        stops.map(move |t| curve.at(t)[coordinate])
    };
    let mut levels: Vec<_> = curves.into_iter().flat_map(of).collect();
    levels.sort_by(f64::total_cmp);
    levels
}

/// The step from `value` to the nearest of some ascending levels.
pub(super) fn step_to(levels: &[f64], value: f64) -> Option<f64> {
    let next = levels.partition_point(|&level| level < value);
    levels[next.saturating_sub(1)..]
        .iter()
        .take(2)
        .map(|level| level - value)
        .min_by(|a, b| a.abs().total_cmp(&b.abs()))
}

/// Shifts each view by up to about the tolerance, so that most of its levels agree with those of the views before it.
/// Views are registered by their outermost points, which are the noisiest.
pub(super) fn align(views: &mut [Vec<Line>], axes: &[Axes], tolerance: f64) {
    let of = |lines: &[Line], coordinate| levels(lines.iter().map(|line| &line.curve), coordinate);
    for (view, coordinate) in (1..views.len()).flat_map(|view| [(view, 0), (view, 1)]) {
        let Some((first, own)) = (0..view).find_map(|k| Some((k, axes[k].find(axes[view].space[coordinate])?))) else {
            continue;
        };
        let known = of(&views[first], own);
        let steps = of(&views[view], coordinate).into_iter().filter_map(|level| step_to(&known, level));
        let shift = Vector2::ith(coordinate, median(steps.filter(|step| step.abs() <= 2.0 * tolerance)).unwrap_or(0.0));
        views[view].iter_mut().for_each(|line| line.curve = line.curve.shifted(shift));
    }
}
