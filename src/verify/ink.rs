//! The lines of a view, indexed for asking which parts of another curve they cover.
//!
//! Lines on one line and arcs of one ellipse are subtracted in closed form. What is left is walked point by point,
//! which copes with a spline against anything, however the two were cut up.

use std::f64::consts::TAU;

use super::carrier::canonical;
use crate::geom::{Bounds, BoxTree, Curve2, Ellipse, Point2, Tolerance, roots, unit};

/// A walk finds the end of a covered stretch to within this many spline tolerances.
const RESOLUTION: f64 = 2.0;
/// A covered stretch shorter than this many spline tolerances is another line crossing or touching.
const CONTACT: f64 = 20.0;
/// The fewest steps in which a curve is walked.
const FEWEST_STEPS: usize = 4;

type Span = [f64; 2];

pub(super) struct Ink {
    curves: Vec<Curve2>,
    tree: BoxTree<2>,
    tolerance: Tolerance,
}

/// A test that every box within `reach` of a curve passes, and few others.
pub(super) fn passes(curve: &Curve2, reach: f64) -> impl Fn(&Bounds<2>) -> bool {
    let window = curve.bounds().grown(reach);
    let slanted = match curve {
        Curve2::Line(a, b) if (b - a).abs().min() > reach => Some((*a, b - a)),
        _ => None,
    };
    move |b| b.meets(&window) && slanted.is_none_or(|(from, along)| b.grown(reach).clip(&from, &along).is_some())
}

impl Ink {
    pub fn new(curves: Vec<Curve2>, tolerance: Tolerance) -> Self {
        Self { tree: BoxTree::new(curves.iter().map(Curve2::bounds)), curves, tolerance }
    }

    pub fn curves(&self) -> &[Curve2] {
        &self.curves
    }

    /// Whether a line passes through `p`, to the accuracy of splines.
    pub fn touches(&self, p: &Point2) -> bool {
        let near = self.tree.meeting(&Bounds::around(*p, self.tolerance.spline));
        near.into_iter().any(|k| self.curves[k].distance(p) <= self.tolerance.spline)
    }

    pub fn covers(&self, curve: &Curve2, chosen: impl Fn(usize) -> bool) -> bool {
        self.uncovered(curve, chosen).is_empty()
    }

    /// The parts of a curve that share no stretch of line or ellipse with the chosen curves.
    pub fn not_overlapped(&self, curve: &Curve2, chosen: impl Fn(usize) -> bool) -> Vec<Curve2> {
        self.gaps(curve, &chosen).into_iter().map(|[from, to]| curve.part(from, to)).collect()
    }

    /// The parts of a curve that are not within the tolerance of the chosen curves.
    pub fn uncovered(&self, curve: &Curve2, chosen: impl Fn(usize) -> bool) -> Vec<Curve2> {
        self.divide(curve, chosen).into_iter().map(|[from, to]| curve.part(from, to)).collect()
    }

    /// The parts of a curve that the chosen curves cover, and the rest.
    pub fn split(&self, curve: &Curve2, chosen: impl Fn(usize) -> bool) -> [Vec<Curve2>; 2] {
        let bare = self.divide(curve, chosen);
        let covered = complement(bare.clone(), self.tolerance.point / curve.length());
        [covered, bare].map(|spans| spans.into_iter().map(|[from, to]| curve.part(from, to)).collect())
    }

    fn divide(&self, curve: &Curve2, chosen: impl Fn(usize) -> bool) -> Vec<Span> {
        let walk = Walk { ink: self, curve, chosen: &chosen };
        self.gaps(curve, &chosen).into_iter().flat_map(|gap| walk.bare_spans(gap)).collect()
    }

    fn gaps(&self, curve: &Curve2, chosen: &impl Fn(usize) -> bool) -> Vec<Span> {
        let (near, mut shared) = (self.tolerance.point, Vec::new());
        self.tree.search(passes(curve, near), |k| match (curve, &self.curves[k]) {
            _ if !chosen(k) => {}
            (Curve2::Line(a, b), Curve2::Line(c, d)) => shared.extend(line_overlap([*a, *b], [*c, *d], near)),
            (Curve2::Ellipse(a), Curve2::Ellipse(b)) => shared.extend(arc_overlap(a, b, near).into_iter().flatten()),
            _ => {}
        });
        complement(shared, near / curve.length())
    }

    /// How far apart two curves may be and still be one. Conics come out of drafting programs as splines too.
    fn reach(&self, a: &Curve2, b: &Curve2) -> f64 {
        let exact = |curve: &Curve2| curve.is_line() || curve.circle().is_some();
        if exact(a) && exact(b) { self.tolerance.point } else { self.tolerance.spline }
    }
}

/// The span of the first line along which the second runs.
fn line_overlap([a, b]: [Point2; 2], [c, d]: [Point2; 2], near: f64) -> Option<Span> {
    let [s, t] = [c, d].map(|p| (p - a).dot(&(b - a)) / (b - a).norm_squared());
    let span = [s.min(t).max(0.0), s.max(t).min(1.0)];
    let along = unit(d - c);
    let close = |t: &f64| (a + (b - a) * *t - c).perp(&along).abs() <= near;
    (span[0] < span[1] && span.iter().all(close) && along.dot(&unit(b - a)).abs() > 0.5).then_some(span)
}

/// The spans of the first arc along which the second runs. They may reach beyond its ends.
fn arc_overlap(a: &Ellipse<2>, b: &Ellipse<2>, near: f64) -> Option<[Span; 2]> {
    let (first, second) = (canonical(a), canonical(b));
    let shape = (first.u - second.u).norm().max((first.v - second.v).norm());
    if (a.center - b.center).norm() + shape > near {
        return None;
    }
    let lead = (second.start - first.start).rem_euclid(TAU);
    Some([lead, lead - TAU].map(|start| {
        let [from, to] = [start / a.sweep, (start + b.sweep) / a.sweep];
        if a.u.perp(&a.v) < 0.0 { [1.0 - to, 1.0 - from] } else { [from, to] }
    }))
}

/// The stretches from 0 to 1, longer than `least`, that no span holds.
fn complement(mut spans: Vec<Span>, least: f64) -> Vec<Span> {
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let (mut reached, mut gaps) = (0.0, Vec::new());
    for [from, to] in spans.into_iter().chain([[1.0, 1.0]]) {
        if from.min(1.0) - reached > least {
            gaps.push([reached, from.min(1.0)]);
        }
        reached = to.max(reached);
    }
    gaps
}

/// A walk along one curve, looking for the ink under it.
struct Walk<'a, F> {
    ink: &'a Ink,
    curve: &'a Curve2,
    chosen: &'a F,
}

/// A parameter of the walked curve, and the inked curve that is under it.
type Step = (f64, Option<usize>);

impl<F: Fn(usize) -> bool> Walk<'_, F> {
    fn bare_spans(&self, [from, to]: Span) -> Vec<Span> {
        let (part, spline) = (self.curve.part(from, to), self.ink.tolerance.spline);
        if !self.ink.tree.matching(passes(&part, spline)).into_iter().any(|k| self.counts(k)) {
            return vec![[from, to]];
        }
        let mut bare = Vec::new();
        let mut last = self.step(from, None);
        for share in roots::steps(part.strides().max(FEWEST_STEPS)).skip(1) {
            let next = self.step(from + (to - from) * share, last.1);
            self.between(last, next, &mut bare);
            last = next;
        }
        // Lines that cross or touch a bare stretch do not break it up or shorten it.
        let contact = CONTACT * spline / self.curve.length();
        bare.dedup_by(|later, earlier| {
            let joined = later[0] - earlier[1] <= contact;
            earlier[1] = if joined { later[1] } else { earlier[1] };
            joined
        });
        for span in bare.iter_mut().filter(|span| span[1] - span[0] > contact) {
            span[0] = if span[0] - from <= contact { from } else { span[0] };
            span[1] = if to - span[1] <= contact { to } else { span[1] };
        }
        bare
    }

    /// Two straight lines have been compared already.
    fn counts(&self, k: usize) -> bool {
        (self.chosen)(k) && !(self.curve.is_line() && self.ink.curves[k].is_line())
    }

    fn step(&self, t: f64, likely: Option<usize>) -> Step {
        let (p, ink) = (self.curve.at(t), self.ink);
        let under = |&k: &usize| self.counts(k) && ink.curves[k].distance(&p) <= ink.reach(self.curve, &ink.curves[k]);
        let search = || ink.tree.meeting(&Bounds::around(p, ink.tolerance.spline)).into_iter().find(under);
        (t, likely.filter(under).or_else(search))
    }

    fn between(&self, a: Step, b: Step, bare: &mut Vec<Span>) {
        let middle = self.step((a.0 + b.0) / 2.0, a.1);
        if a.1.is_some() && a.1 == b.1 && a.1 == middle.1 {
            return;
        }
        let [p, q, r] = [a.0, middle.0, b.0].map(|t| self.curve.at(t));
        let (length, spline) = ((q - p).norm() + (r - q).norm(), self.ink.tolerance.spline);
        let all_bare = [a, middle, b].iter().all(|step| step.1.is_none());
        if length > spline * if all_bare { CONTACT } else { RESOLUTION } {
            self.between(a, middle, bare);
            self.between(middle, b, bare);
        } else if middle.1.is_none() {
            bare.push([a.0, b.0]);
        }
    }
}
