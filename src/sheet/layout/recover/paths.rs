//! Groups the strokes that a pen drew without being lifted.

use super::chords::MOST_TURN;
use super::fit;
use super::spline::samples;
use crate::sheet::layout::stroke::Stroke;
use crate::sheet::marks::Sheet;

/// The symbol of a thread goes about three quarters of the way round (radians).
const THREAD_SWEEP: std::ops::Range<f64> = 3.8..5.6;

/// The strokes of each mark, and of each run of marks that are the chords of one curve.
pub(crate) fn of<'a>(strokes: &'a [Stroke], sheet: &'a Sheet, tolerance: f64) -> impl Iterator<Item = &'a [Stroke]> {
    strokes.chunk_by(move |a, b| a.mark == b.mark || is_next_chord(a, b, sheet, tolerance))
}

/// Some printers give each chord of a curved dash a path of its own.
fn is_next_chord(a: &Stroke, b: &Stroke, sheet: &Sheet, tolerance: f64) -> bool {
    let is_chord = |stroke: &Stroke| stroke.curve.is_line() && sheet.marks[stroke.mark].curves.len() == 1;
    let pen = |stroke: &Stroke| (stroke.ink, sheet.marks[stroke.mark].width, &sheet.marks[stroke.mark].dashes);
    let joins = (a.curve.at(1.0) - b.curve.at(0.0)).norm() <= tolerance;
    if !(sheet.on_paper && joins && is_chord(a) && is_chord(b) && pen(a) == pen(b)) {
        return false;
    }
    // The direction of a short chord is in doubt.
    let doubt = tolerance / a.curve.length().min(b.curve.length());
    a.curve.tangent(1.0).angle(&b.curve.tangent(0.0)) <= MOST_TURN + doubt
}

/// Whether a path is an arc like the symbol of a thread.
pub(crate) fn is_thread_arc(path: &[Stroke], tolerance: f64) -> bool {
    let points: Vec<_> = path.iter().flat_map(|stroke| samples(&stroke.curve)).collect();
    let Some((center, radius)) = (points.len() > 4).then(|| fit::circle(&points)).flatten() else { return false };
    let length: f64 = path.iter().map(|stroke| stroke.curve.length()).sum();
    THREAD_SWEEP.contains(&(length / radius))
        && points.iter().all(|p| ((p - center).norm() - radius).abs() <= tolerance)
}
