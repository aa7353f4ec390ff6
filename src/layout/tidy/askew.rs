//! Straightens the few lines of an otherwise exact drawing that just miss being level or upright.

use crate::drawing::Line;
use crate::geom::Curve2;
use crate::layout::axes;

/// A line is meant to be level if it rises by less than this over its length.
const SLOPE: f64 = 0.01;

/// Moves one end of each line that rises by more than `least` and less than `most`: the end at whose level the view
/// has fewer other things. Returns how many lines moved.
pub(crate) fn straighten(lines: &mut [Line], [least, most]: [f64; 2]) -> usize {
    let mut moved = 0;
    for k in 0..2 {
        let levels = axes::levels(lines.iter().map(|line| &line.curve), k);
        let company = |level: f64| {
            levels.partition_point(|&other| other <= level + least)
                - levels.partition_point(|&other| other < level - least)
        };
        for line in lines.iter_mut() {
            let Curve2::Line(a, b) = &mut line.curve else { continue };
            if (least..most.min(SLOPE * (*b - *a).norm())).contains(&(b[k] - a[k]).abs()) {
                a[k] = if company(b[k]) > company(a[k]) { b[k] } else { a[k] };
                b[k] = a[k];
                moved += 1;
            }
        }
    }
    moved
}
