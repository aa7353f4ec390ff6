//! Straightens the few lines of an otherwise exact drawing that just miss being level or upright.

use crate::geom::Curve2;
use crate::sheet::drawing::Drawing;
use crate::sheet::layout::axes::{self, Axes};

/// A line is meant to be level if it rises by less than this over its length.
const SLOPE: f64 = 0.01;

/// Moves one end of each line that rises by more than `least` and less than `most`: the end at whose level the views
/// have fewer other things. Returns how many lines moved.
pub(crate) fn straighten(drawing: &mut Drawing, [least, most]: [f64; 2]) -> usize {
    let Some(axes) = drawing.views.iter().map(Axes::of).collect::<Option<Vec<_>>>() else { return 0 };
    let mut moved = 0;
    for axis in 0..3 {
        let sharing = || axes.iter().enumerate().filter_map(|(view, own)| Some((view, own.find(axis)?)));
        let mut levels = Vec::new();
        for (view, k) in sharing() {
            let own = axes::levels(drawing.views[view].lines.iter().map(|line| &line.curve), k);
            levels.extend(own.into_iter().map(|level| level * axes[view].signs[k]));
        }
        levels.sort_by(f64::total_cmp);
        for (view, k) in sharing() {
            let below = |level: f64| levels.partition_point(|&other| other < level);
            let company =
                |level: f64| below(level * axes[view].signs[k] + least) - below(level * axes[view].signs[k] - least);
            for line in &mut drawing.views[view].lines {
                let Curve2::Line(a, b) = &mut line.curve else { continue };
                if (least..most.min(SLOPE * (*b - *a).norm())).contains(&(b[k] - a[k]).abs()) {
                    a[k] = if company(b[k]) > company(a[k]) { b[k] } else { a[k] };
                    b[k] = a[k];
                    moved += 1;
                }
            }
        }
    }
    moved
}
