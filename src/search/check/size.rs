//! Views that are not the size of the model. This one fault explains many lines, so it is named before them.

use super::pose::range;
use crate::geom::{Tolerance, Vector3};
use crate::sheet::drawing::{Drawing, Problem, ProblemKind, View};
use crate::verify::millimetres;

pub(super) fn mismatches(drawing: &Drawing, model: &Vector3, tolerance: Tolerance) -> Vec<Problem> {
    let along = |view: &View, axis: usize| {
        let (low, high) = range(view, axis)?;
        let across = view.frame.x[axis].abs() > view.frame.y[axis].abs();
        let (word, end) = if across { ("wide", [high - low, 0.0]) } else { ("high", [0.0, high - low]) };
        let [drawn, modelled] = [high - low, model[axis]].map(millimetres);
        let excess = high - low - model[axis];
        let miss = if view.scope.is_whole() { excess.abs() } else { excess };
        (miss > 2.0 * tolerance.spline).then(|| Problem {
            kind: ProblemKind::SizeMismatch,
            view: view.name.clone(),
            points: vec![[0.0, 0.0], end],
            message: format!("{} view: it is {drawn} {word}, and the model is {modelled}", view.name),
        })
    };
    drawing.views.iter().flat_map(|view| (0..3).filter_map(move |axis| along(view, axis))).collect()
}
