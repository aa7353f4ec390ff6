//! Whether a solid has a drawing, and where it does not.
//!
//! In each view, every line that the solid must draw lies on a line of the drawing, and every line of the drawing lies
//! on one that the solid may draw, in a style that allows it. A section is hatched where the cut is in the material. Labels and edge counts are not looked at.

use petgraph::unionfind::UnionFind;

use super::carrier::{carriers, merged_by_style};
use super::ink::Ink;
use super::scene::Scene;
use super::trace::{Hiding, Trace, traces};
use super::zones::{self, Shown};
use super::{STAGE, wording};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::parallel;
use crate::geom::solid::Solid;
use crate::geom::{Bounds, BoxTree, Curve2, Frame, Point3, Tolerance, Vector2};
use crate::sheet::drawing::{Convention, Drawing, Hidden, Line, Problem, ProblemKind, Scope, Style, View};

/// The least length of a discrepancy on a solid with only flat faces, in tolerances: each end of a line may be out
/// by one, and where it passes behind another at a slant, by more.
const LEAST_FLAT: f64 = 3.0;
/// The least length of a discrepancy on a solid with a curved face, as a share of its size. Where a line runs into a
/// curve at a tangent, an error of e moves its end by the root of e, and drafting programs get such bits wrong.
pub(crate) const LEAST_CURVED: f64 = 4e-3;

/// The share of the part's size that the stroke spans which marks a place of wrong hatching.
const HATCH_MARK: f64 = 0.02;

/// A line on which a solid and a drawing disagree.
#[derive(Clone, Debug)]
pub(crate) struct Difference {
    /// The position of the view in the drawing.
    pub view: usize,
    /// `MissingLine`, `ExtraLine` or `WrongStyle`; or `MissingHatch` or `ExtraHatch`, at the middle of the curve.
    pub kind: ProblemKind,
    pub curve: Curve2,
    /// The style that the line should have. For a surplus line, the style that it has.
    pub style: Style,
    /// For a missing line, a point of the edge that draws it, unless it is a silhouette.
    pub edge: Option<Point3>,
}

/// How a solid stands to a drawing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Comparison {
    /// Empty if it has the drawing.
    pub differences: Vec<Difference>,
    /// Those that are too short to count, and yet longer than the tolerance explains.
    pub forgiven: Vec<Difference>,
}

/// A drawing, indexed once for comparing with many solids.
pub(crate) struct Verifier {
    views: Vec<DrawnView>,
    tolerance: Tolerance,
}

pub(super) struct DrawnView {
    pub name: String,
    pub frame: Frame,
    pub bounds: Bounds<2>,
    pub ink: Ink,
    /// The style of each curve of `ink`.
    styles: Vec<Style>,
    hidden: Hidden,
    scope: Scope,
    /// The lines that count only if the solid draws all of them. They are not in `ink`.
    doubtful: Vec<Line>,
}

impl DrawnView {
    fn new(view: &View, hidden: Hidden, tolerance: Tolerance) -> Self {
        let style = |style| if hidden == Hidden::Solid { Style::Visible } else { style };
        let (doubtful, firm): (Vec<_>, Vec<_>) =
            view.lines_in_scope(tolerance.point).into_iter().partition(|line| line.doubtful);
        let lines = merged_by_style(firm.iter().map(|line| (&line.curve, style(line.style))), tolerance);
        let (curves, styles) = lines.into_iter().map(|line| (line.curve, line.style)).unzip();
        Self {
            name: view.name.clone(),
            frame: view.frame,
            bounds: view.bounds(),
            ink: Ink::new(curves, tolerance),
            styles,
            hidden,
            scope: view.scope.clone(),
            doubtful,
        }
    }

    /// The view with those of its doubtful lines that the solid draws. `None` if there are none.
    fn settled(&self, traces: &[Trace], tolerance: Tolerance) -> Option<Self> {
        self.doubtful.first()?;
        let traced = Ink::new(traces.iter().map(|trace| trace.curve.clone()).collect(), tolerance);
        // Dashes may lie under a visible edge, but a smooth joint that need not be drawn is none.
        let draws = |trace: &Trace, style| trace.style == style || trace.style < style && trace.required;
        let is_drawn = |line: &&Line| traced.covers(&line.curve, |k| draws(&traces[k], line.style));
        let kept: Vec<_> = self.doubtful.iter().filter(is_drawn).collect();
        kept.first()?;
        let styles = self.styles.iter().copied().chain(kept.iter().map(|line| line.style)).collect();
        let ink =
            Ink::new(self.ink.curves().iter().chain(kept.iter().map(|line| &line.curve)).cloned().collect(), tolerance);
        Some(Self { name: self.name.clone(), ink, styles, scope: Scope::default(), doubtful: Vec::new(), ..*self })
    }
}

/// What is wrong with a drawing if it is meant to show this solid. Empty if the solid has the drawing.
pub(crate) fn compare(
    solid: &Solid,
    drawing: &Drawing,
    convention: impl Into<Convention>,
    tolerance: Tolerance,
    budget: &Budget,
) -> Result<Vec<Problem>> {
    Verifier::new(drawing, convention, tolerance).compare(solid, budget)
}

impl Verifier {
    pub fn new(drawing: &Drawing, convention: impl Into<Convention>, tolerance: Tolerance) -> Self {
        let convention = convention.into();
        let index = |view: &View| DrawnView::new(view, convention.of(view), tolerance);
        Self { views: drawing.views.iter().map(index).collect(), tolerance }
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
        Ok(self.examine(solid, budget)?.differences)
    }

    pub fn examine(&self, solid: &Solid, budget: &Budget) -> Result<Comparison> {
        let scene = Scene::new(solid, self.tolerance);
        let in_view = |&k: &usize| self.examine_view(&scene, k, budget);
        let views: Vec<_> = (0..self.views.len()).collect();
        let mut whole = Comparison::default();
        for found in parallel::each_of_size(solid.chords(), &views, in_view) {
            let Comparison { differences, forgiven } = found?;
            whole.differences.extend(differences);
            whole.forgiven.extend(forgiven);
        }
        Ok(whole)
    }

    fn examine_view(&self, scene: &Scene, k: usize, budget: &Budget) -> Result<Comparison> {
        let view = &self.views[k];
        let hiding = if view.hidden == Hidden::Solid { Hiding::Nothing } else { Hiding::Solid };
        let Shown { traces, mishatched } = if view.scope.is_whole() {
            Shown { traces: traces(scene, &view.frame, hiding, budget)?, ..Shown::default() }
        } else {
            zones::shown(scene, &view.frame, &view.scope, budget)?
        };
        let settled = view.settled(&traces, self.tolerance);
        let view = settled.as_ref().unwrap_or(view);
        let mut pieces = Self::undrawn((k, view), &traces, budget)?;
        pieces.extend(self.unexplained((k, view), &traces, budget)?);
        if pieces.is_empty() && mishatched.is_empty() {
            return Ok(Comparison::default());
        }
        let flat = LEAST_FLAT * self.tolerance.point;
        let least = if scene.curved { flat.max(LEAST_CURVED * self.tolerance.size) } else { flat };
        let (mut differences, mut forgiven) = significant(self.joined(&pieces), least, self.tolerance);
        forgiven.retain(|difference| difference.curve.length() > LEAST_FLAT * self.tolerance.spline);
        let arm = Vector2::repeat(HATCH_MARK / 2.0 * self.tolerance.size);
        for (kind, p) in mishatched {
            let curve = Curve2::Line(p - arm, p + arm);
            differences.push(Difference { view: k, kind, curve, style: Style::Visible, edge: None });
        }
        Ok(Comparison { differences, forgiven })
    }

    /// The solid's lines that the view lacks, or has dashed though they are visible.
    fn undrawn((view, drawn): (usize, &DrawnView), traces: &[Trace], budget: &Budget) -> Result<Vec<Difference>> {
        let DrawnView { ink, styles, hidden, .. } = drawn;
        let needed = |trace: &&Trace| trace.required && (trace.style == Style::Visible || *hidden == Hidden::Dashed);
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
    fn unexplained(
        &self,
        (view, drawn): (usize, &DrawnView),
        traces: &[Trace],
        budget: &Budget,
    ) -> Result<Vec<Difference>> {
        let DrawnView { ink, styles, .. } = drawn;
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

/// The differences that count, and the rest. One that is shorter than `least` counts only if it is closed or joins up
/// into something wider: a small feature is not a stray bit.
fn significant(differences: Vec<Difference>, least: f64, tolerance: Tolerance) -> (Vec<Difference>, Vec<Difference>) {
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
    let mut position = 0..;
    differences.into_iter().partition(|_| position.next().is_some_and(counts))
}
