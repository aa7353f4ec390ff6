//! Whether a solid has a drawing, line for line, and where it does not.
//!
//! In each view, every line that the solid must draw lies on a line of the drawing, and every line of the drawing lies
//! on one that the solid may draw, in a style that allows it. Labels and edge counts are not looked at.

use petgraph::unionfind::UnionFind;

use super::carrier::{carriers, merged_by_style};
use super::ink::Ink;
use super::scene::Scene;
use super::trace::{Hiding, Trace, traces};
use super::{STAGE, wording};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::parallel;
use crate::geom::solid::Solid;
use crate::geom::{Bounds, BoxTree, Curve2, Frame, Point3, Tolerance};
use crate::sheet::drawing::{Drawing, Hidden, Problem, ProblemKind, Style, View};

/// The least length of a discrepancy on a solid with only flat faces, in tolerances: each end of a line may be out
/// by one, and where it passes behind another at a slant, by more.
const LEAST_FLAT: f64 = 3.0;
/// The least length of a discrepancy on a solid with a curved face, as a share of its size. Where a line runs into a
/// curve at a tangent, an error of e moves its end by the root of e, and drafting programs get such bits wrong.
const LEAST_CURVED: f64 = 4e-3;

/// A line on which a solid and a drawing disagree.
#[derive(Clone, Debug)]
pub(crate) struct Difference {
    /// The position of the view in the drawing.
    pub view: usize,
    /// `MissingLine`, `ExtraLine` or `WrongStyle`.
    pub kind: ProblemKind,
    pub curve: Curve2,
    /// The style that the line should have. For a surplus line, the style that it has.
    pub style: Style,
    /// For a missing line, a point of the edge that draws it, unless it is a silhouette.
    pub edge: Option<Point3>,
}

/// A drawing, indexed once for comparing with many solids.
pub(crate) struct Verifier {
    views: Vec<DrawnView>,
    hidden: Hidden,
    tolerance: Tolerance,
}

pub(super) struct DrawnView {
    pub name: String,
    pub frame: Frame,
    pub bounds: Bounds<2>,
    pub ink: Ink,
    /// The style of each curve of `ink`.
    styles: Vec<Style>,
}

/// What is wrong with a drawing if it is meant to show this solid. Empty if the solid has the drawing.
pub(crate) fn compare(
    solid: &Solid,
    drawing: &Drawing,
    hidden: Hidden,
    tolerance: Tolerance,
    budget: &Budget,
) -> Result<Vec<Problem>> {
    Verifier::new(drawing, hidden, tolerance).compare(solid, budget)
}

impl Verifier {
    pub fn new(drawing: &Drawing, hidden: Hidden, tolerance: Tolerance) -> Self {
        let index = |view: &View| {
            let style = |style| if hidden == Hidden::Solid { Style::Visible } else { style };
            let lines = merged_by_style(view.lines.iter().map(|line| (&line.curve, style(line.style))), tolerance);
            let (curves, styles) = lines.into_iter().map(|line| (line.curve, line.style)).unzip();
            let ink = Ink::new(curves, tolerance);
            DrawnView { name: view.name.clone(), frame: view.frame, bounds: view.bounds(), ink, styles }
        };
        Self { views: drawing.views.iter().map(index).collect(), hidden, tolerance }
    }

    pub fn compare(&self, solid: &Solid, budget: &Budget) -> Result<Vec<Problem>> {
        Ok(self.problems(&self.differences(solid, budget)?))
    }

    /// Differences in a draughtsman's words.
    pub fn problems(&self, differences: &[Difference]) -> Vec<Problem> {
        differences.iter().map(|difference| wording::problem(difference, &self.views, self.tolerance)).collect()
    }

    /// The lines on which the solid and the drawing disagree, each as long as it can be. Empty if it has the drawing.
    pub fn differences(&self, solid: &Solid, budget: &Budget) -> Result<Vec<Difference>> {
        let scene = Scene::new(solid, self.tolerance);
        let curved = if scene.curved { LEAST_CURVED * self.tolerance.size } else { 0.0 };
        let least = curved.max(LEAST_FLAT * self.tolerance.point);
        let hiding = if self.hidden == Hidden::Solid { Hiding::Nothing } else { Hiding::Solid };
        let in_view = |&(k, view): &(usize, &DrawnView)| {
            let traces = traces(&scene, &view.frame, hiding, budget)?;
            let mut pieces = self.undrawn(k, &traces, budget)?;
            pieces.extend(self.unexplained(k, &traces, budget)?);
            Ok(if pieces.is_empty() { pieces } else { significant(self.joined(&pieces), least, self.tolerance) })
        };
        let views: Vec<_> = self.views.iter().enumerate().collect();
        let found: Result<Vec<_>> = parallel::each_of_size(solid.chords(), &views, in_view).into_iter().collect();
        Ok(found?.concat())
    }

    /// The solid's lines that the view lacks, or has dashed though they are visible.
    fn undrawn(&self, view: usize, traces: &[Trace], budget: &Budget) -> Result<Vec<Difference>> {
        let DrawnView { ink, styles, .. } = &self.views[view];
        let needed =
            |trace: &&Trace| trace.required && (trace.style == Style::Visible || self.hidden == Hidden::Dashed);
        let mut found = Vec::new();
        for (k, &Trace { ref curve, style, edge, .. }) in traces.iter().filter(needed).enumerate() {
            budget.check_every(k, STAGE)?;
            for bare in ink.uncovered(curve, |k| style == Style::Hidden || styles[k] == Style::Visible) {
                let [dashed, absent] = ink.split(&bare, |k| style == Style::Visible && styles[k] == Style::Hidden);
                for (kind, curves) in [(ProblemKind::WrongStyle, dashed), (ProblemKind::MissingLine, absent)] {
                    found.extend(curves.into_iter().map(|curve| Difference { view, kind, curve, style, edge }));
                }
            }
        }
        Ok(found)
    }

    /// The view's lines that the solid does not draw, or draws only in the other style.
    fn unexplained(&self, view: usize, traces: &[Trace], budget: &Budget) -> Result<Vec<Difference>> {
        let DrawnView { ink, styles, .. } = &self.views[view];
        let traced = Ink::new(traces.iter().map(|trace| trace.curve.clone()).collect(), self.tolerance);
        let mut found = Vec::new();
        for (k, (curve, &style)) in ink.curves().iter().zip(styles).enumerate() {
            budget.check_every(k, STAGE)?;
            let dashed = style == Style::Hidden;
            // Dashes on a visible edge lie under a visible line, or `undrawn` has found them.
            let explains = |k: usize| traces[k].style == style || (dashed && traces[k].required);
            let bare = traced.uncovered(curve, explains);
            for bare in bare.iter().flat_map(|bare| ink.uncovered(bare, |k| dashed && styles[k] == Style::Visible)) {
                let [restyled, surplus] = traced.split(&bare, |k| !explains(k));
                let other = if dashed { Style::Visible } else { Style::Hidden };
                let sorts = [(ProblemKind::WrongStyle, other, restyled), (ProblemKind::ExtraLine, style, surplus)];
                for (kind, style, curves) in sorts {
                    found.extend(curves.into_iter().map(|curve| Difference { view, kind, curve, style, edge: None }));
                }
            }
        }
        Ok(found)
    }

    /// Joins pieces of one sort that continue each other.
    fn joined(&self, pieces: &[Difference]) -> Vec<Difference> {
        let mut whole = Vec::new();
        for kind in [ProblemKind::MissingLine, ProblemKind::ExtraLine, ProblemKind::WrongStyle] {
            for style in [Style::Visible, Style::Hidden] {
                let alike: Vec<_> = pieces.iter().filter(|piece| piece.kind == kind && piece.style == style).collect();
                let runs = carriers(&alike.iter().map(|piece| &piece.curve).collect::<Vec<_>>(), self.tolerance);
                whole
                    .extend(runs.into_iter().map(|run| Difference { curve: run.curve, ..*alike[run.members[0].item] }));
            }
        }
        whole
    }
}

/// Drops the differences that are shorter than `least`, unless they are closed or join up into something wider: a
/// small feature is not a stray bit.
fn significant(differences: Vec<Difference>, least: f64, tolerance: Tolerance) -> Vec<Difference> {
    let ends: Vec<_> = differences.iter().flat_map(|difference| difference.curve.ends()).collect();
    let tree = BoxTree::new(ends.iter().map(|&end| Bounds::around(end, 0.0)));
    let lengths: Vec<_> = differences.iter().map(|difference| difference.curve.length()).collect();
    let mut chains = UnionFind::new(differences.len());
    let mut closed = vec![false; differences.len()];
    for (k, &end) in ends.iter().enumerate().filter(|(k, _)| lengths[k / 2] > LEAST_FLAT * tolerance.point) {
        for other in tree.meeting(&Bounds::around(end, tolerance.point)) {
            chains.union(k / 2, other / 2);
            closed[k / 2] |= other == k ^ 1;
        }
    }
    let mut extents = vec![Bounds::empty(); differences.len()];
    for (k, difference) in differences.iter().enumerate() {
        let chain = chains.find_mut(k);
        extents[chain] = extents[chain].union(&difference.curve.bounds());
    }
    let counts = |k: usize| closed[k] || lengths[k] > least || extents[chains.find(k)].diagonal() > least;
    differences.into_iter().enumerate().filter(|(k, _)| counts(*k)).map(|(_, difference)| difference).collect()
}
