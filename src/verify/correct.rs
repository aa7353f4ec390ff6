//! A drawing with its differences from a solid put right.

use super::Difference;
use super::ink::Ink;
use crate::geom::{Curve2, Tolerance};
use crate::sheet::drawing::{Drawing, Line, ProblemKind};

/// The drawing with missing lines added, surplus ones rubbed out, and wrong styles and hatching changed. `tolerance` is the one
/// with which the differences were found.
pub(crate) fn corrected(drawing: &Drawing, differences: &[Difference], tolerance: Tolerance) -> Drawing {
    let mut drawing = drawing.clone();
    for (k, view) in drawing.views.iter_mut().enumerate() {
        let own = differences.iter().filter(|difference| difference.view == k);
        let (hatching, lines): (Vec<_>, Vec<_>) = own.partition(|difference| difference.kind.is_of_hatching());
        hatching.iter().for_each(|wrong| view.scope.reverse_hatching(&wrong.curve.at(0.5), tolerance.point));
        let except = |kind| lines.iter().filter(move |difference| difference.kind != kind);
        let eraser = Ink::new(except(ProblemKind::MissingLine).map(|d| d.curve.clone()).collect(), tolerance);
        let kept = view
            .lines
            .iter()
            .flat_map(|line| remains(&line.curve, &eraser, tolerance).into_iter().map(|curve| Line { curve, ..*line }));
        view.lines = kept.chain(except(ProblemKind::ExtraLine).map(|d| Line::new(d.curve.clone(), d.style))).collect();
    }
    drawing
}

/// What an eraser leaves of a curve. One that it only crosses or touches stays whole.
fn remains(curve: &Curve2, eraser: &Ink, tolerance: Tolerance) -> Vec<Curve2> {
    let exact = eraser.not_overlapped(curve, |_| true);
    let is_spline = |curve: &Curve2| matches!(curve, Curve2::Spline(_));
    let runs_along = |k: usize| {
        let other = &eraser.curves()[k];
        let on = |a: &Curve2, b: &Curve2| b.distance(&a.at(0.5)) <= tolerance.spline;
        (is_spline(curve) || is_spline(other)) && (on(curve, other) || on(other, curve))
    };
    exact.iter().flat_map(|part| eraser.uncovered(part, runs_along)).collect()
}
