//! Takes curves off a sheet and puts others on it.

use crate::geom::Curve2;
use crate::sheet::layout::stroke::{Ink, Stroke};
use crate::sheet::marks::{Mark, Sheet};

/// Erases each curve that `is_gone`, which is also told the position of its mark. A mark that loses its middle
/// becomes two, so that the curves of each are still joined end to end.
pub(crate) fn curves(sheet: &mut Sheet, is_gone: impl Fn(usize, &Curve2) -> bool) {
    for (index, mut mark) in std::mem::take(&mut sheet.marks).into_iter().enumerate() {
        let curves = std::mem::take(&mut mark.curves);
        let runs = curves.split(|curve| is_gone(index, curve)).filter(|run| !run.is_empty());
        sheet.marks.extend(runs.map(|run| Mark { curves: run.to_vec(), ..mark.clone() }));
    }
}

/// A curve in the pen of a stroke.
pub(crate) fn drawn_like(stroke: &Stroke, curve: Curve2, sheet: &Sheet) -> Mark {
    let mark = &sheet.marks[stroke.mark];
    // Separate dashes are hidden by their row, which one long line does not have.
    let linetype = if stroke.ink == Ink::Hidden { "hidden" } else { &mark.linetype }.to_owned();
    Mark { curves: vec![curve], linetype, ..mark.clone() }
}
