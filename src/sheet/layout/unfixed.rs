//! Finds the sizes of a traced drawing that no dimension fixes. They are only as good as the picture.

use petgraph::unionfind::UnionFind;

use super::axes::{self, Axes};
use super::figure;
use super::tidy::stated::Stated;
use crate::geom::{Curve2, Tolerance};
use crate::sheet::drawing::{Doubt, DoubtKind, Drawing};

/// In a picture whose lines are further out than this share of the part, a step or a chamfer can hide in a line.
const COARSE: f64 = 2e-3;
/// An arrowhead lies within this many times the noise of its level.
const POINTS_AT: f64 = 2.0;

const TRACED: &str = "The lines were traced from a picture, and any that ends in the open was taken for annotation. \
                      Compare them with the sheet: `inspect -o picture.svg` draws them over it.";

/// The drawing has been made exact. There is always a doubt: the tracer cannot tell an edge that has lost an end from annotation.
pub(super) fn doubt(drawing: &Drawing, stated: &[Stated]) -> Doubt {
    let (open, noise) = (count(drawing, stated), figure(drawing.noise));
    if open > 0 {
        let message = format!(
            "No dimension fixes {open} of the part's sizes. They were measured on the picture, to about {noise} mm: check them."
        );
        return Doubt::new(DoubtKind::Size, message);
    }
    if drawing.noise > COARSE * drawing.size() {
        let message =
            format!("The picture shows the part only to about {noise} mm, and smaller details would be lost.");
        return Doubt::new(DoubtKind::Resolution, message);
    }
    Doubt::new(DoubtKind::Reading, TRACED)
}

/// How many more dimensions it would take.
fn count(drawing: &Drawing, stated: &[Stated]) -> usize {
    let exact = Tolerance::TIGHT * drawing.size();
    let views: Vec<_> =
        drawing.views.iter().filter_map(|view| Axes::of(view).map(|axes| (axes, axes.flipped(&view.lines)))).collect();
    let curves = || drawing.views.iter().flat_map(|view| &view.lines).map(|line| &line.curve);
    let is_stated = |length: f64| stated.iter().any(|stated| (stated.length - length).abs() <= exact);
    let mut radii: Vec<_> = curves().filter_map(|curve| Some(curve.circle()?.1)).collect();
    radii.retain(|&radius| !is_stated(radius) && !is_stated(2.0 * radius));
    let free_curves = curves().filter(|curve| !curve.is_line() && curve.circle().is_none()).count();
    let along = |axis: usize| {
        let (mut levels, mut ties) = (Vec::new(), Vec::new());
        for (coordinate, lines) in views.iter().filter_map(|(axes, lines)| Some((axes.find(axis)?, lines))) {
            let curves = || lines.iter().map(|line| &line.curve);
            levels.extend(axes::levels(curves(), coordinate));
            // The radius is counted by itself.
            for (center, radius) in curves().filter_map(Curve2::circle) {
                levels.push(center[coordinate]);
                ties.extend([-radius, radius].map(|by| [center[coordinate], center[coordinate] + by]));
            }
        }
        let levels = distinct(levels, exact);
        let at = |value: f64, near: f64| {
            axes::step_to(&levels, value).filter(|step| step.abs() <= near).map(|step| value + step)
        };
        let measured = stated.iter().filter(|stated| stated.axis == axis).filter_map(|stated| {
            let [low, high] = stated.levels.map(|tip| at(tip, POINTS_AT * drawing.noise));
            ((high? - low? - stated.length).abs() <= exact).then_some([low?, high?])
        });
        let (mut sets, mut joins) = (UnionFind::<usize>::new(levels.len()), 0);
        for pair in ties.into_iter().chain(measured) {
            if let [Some(a), Some(b)] = pair
                .map(|value| at(value, exact).map(|level| levels.partition_point(|&other| other < level - exact / 2.0)))
            {
                joins += usize::from(sets.union(a, b));
            }
        }
        levels.len().saturating_sub(joins + 1)
    };
    (0..3).map(along).sum::<usize>() + distinct(radii, exact).len() + free_curves
}

fn distinct(mut values: Vec<f64>, near: f64) -> Vec<f64> {
    values.sort_by(f64::total_cmp);
    values.dedup_by(|next, kept| *next - *kept <= near);
    values
}
