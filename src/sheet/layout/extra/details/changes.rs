//! Finds where a placed detail differs from its parent: the lines that it adds, and those that they replace.

use super::Detail;
use super::ring::Ring;
use crate::geom::{Bounds, Curve2, Point2, Vector2, roots};
use crate::sheet::layout::Measured;
use crate::sheet::layout::extra::figures::Figures;
use crate::sheet::layout::extra::inked::Inked;
use crate::sheet::layout::mirror::Mirror;
use crate::sheet::layout::stroke::{Ink, Stroke};
use crate::sheet::layout::text::{self, Meaning, Measure};

#[derive(Default)]
pub(super) struct Changes {
    /// In the parent's place.
    pub added: Vec<Stroke>,
    /// The position of a stroke of the parent, and the span of its parameter that goes.
    pub replaced: Vec<(usize, [f64; 2])>,
    /// Whether they were made on both sides of the axis of a turned part.
    pub is_turned: bool,
}

/// A detail's lines in its parent's place, and the region that it speaks of.
struct Patch {
    strokes: Vec<Stroke>,
    window: Ring,
}

/// `None` if the detail differs and may belong elsewhere, or if a line that it adds leads nowhere.
pub(super) fn of(detail: &Detail, measured: &Measured, figures: &Figures) -> Option<Changes> {
    let (patch, near) = (Patch::of(detail, figures), figures.near);
    let mut changes = Changes::default();
    changes.make(&patch, detail, figures);
    if changes.added.is_empty() {
        return Some(changes);
    }
    if let Some(axis) = axis_of_turning(detail, measured, near).filter(|axis| patch.is_beside(axis)) {
        let patch = patch.reaching(&axis, &changes.added, near);
        changes = Changes { is_turned: true, ..Changes::default() };
        changes.make(&patch, detail, figures);
        changes.make(&patch.mirrored(&axis), detail, figures);
    }
    let visible = detail.parent.strokes.iter().chain(&changes.added).filter(|stroke| stroke.ink != Ink::Hidden);
    let added = Inked::of(&changes.added, near);
    let leads_nowhere = Inked::of(visible, near).free_ends().iter().any(|end| added.has(end.at));
    (detail.fit.is_sure && !leads_nowhere).then_some(changes)
}

impl Changes {
    fn make(&mut self, patch: &Patch, detail: &Detail, figures: &Figures) {
        let (near, before) = (figures.near, self.added.len());
        // The ends of loose dashes are in doubt, and such lines are only ever added.
        for ink in [Ink::Visible, Ink::Hidden] {
            let is_loose = ink == Ink::Hidden && figures.has_loose_dashes;
            let drawn =
                Inked::of(detail.parent.strokes.iter().filter(|own| own.ink == ink || own.ink == Ink::Visible), near);
            for stroke in patch.strokes.iter().filter(|stroke| stroke.ink == ink) {
                let pieces = drawn.spans(&stroke.curve).into_iter().map(|[from, to]| stroke.curve.part(from, to));
                let is_new = |piece: &Curve2| if is_loose { !drawn.has(piece.at(0.5)) } else { !drawn.covers(piece) };
                self.added.extend(pieces.filter(is_new).map(|piece| Stroke::new(piece, stroke.mark, ink)));
            }
        }
        let (shown, added) = (Inked::of(&patch.strokes, near), &self.added[before..]);
        let cut_ends = shown.free_ends();
        let is_replaced = |piece: &Curve2, ink: Ink| {
            let is_beside = |new: &Stroke| new.ink == ink && new.bounds.grown(near).meets(&piece.bounds());
            let is_inside = roots::steps(2).all(|t| patch.window.beyond(&piece.at(t)) <= near);
            let goes_on = cut_ends.iter().any(|end| piece.distance(&end.at) <= near);
            is_inside && added.iter().any(is_beside) && !goes_on && !shown.covers(piece)
        };
        for (k, stroke) in detail.parent.strokes.iter().enumerate() {
            let is_ring = detail.ring.is_some_and(|ring| ring.carries(&stroke.curve, near));
            if !is_ring && (stroke.ink == Ink::Visible || !figures.has_loose_dashes) {
                let spans = shown.spans(&stroke.curve).into_iter();
                let replaced = spans.filter(|&[from, to]| is_replaced(&stroke.curve.part(from, to), stroke.ink));
                self.replaced.extend(replaced.map(|span| (k, span)));
            }
        }
    }
}

impl Patch {
    fn of(detail: &Detail, figures: &Figures) -> Self {
        let placed = |stroke: &Stroke| Stroke::new(detail.fit.curve(&stroke.curve), stroke.mark, stroke.ink);
        let mut strokes: Vec<_> = detail.figure.strokes.iter().map(placed).collect();
        let Some(ring) = detail.ring else {
            let bounds = Bounds::all(strokes.iter().map(|stroke| stroke.bounds));
            return Self { strokes, window: Ring { bounds, is_round: false } };
        };
        // A hole in the detail may stand apart from its other lines.
        let apart = figures.each.iter().filter(|other| !other.bounds.meets(&detail.figure.bounds));
        let inside = apart.filter(|other| {
            [other.bounds.low, other.bounds.high].iter().all(|p| ring.beyond(&detail.fit.point(p)) < 0.0)
        });
        strokes.extend(inside.flat_map(|other| &other.strokes).map(placed));
        strokes.retain(|stroke| !ring.carries(&stroke.curve, figures.near));
        Self { strokes, window: ring.clone() }
    }

    fn is_beside(&self, axis: &Mirror) -> bool {
        axis.height(&self.window.bounds.low) * axis.height(&self.window.bounds.high) > 0.0
    }

    /// With each `added` line that is cut off on its way to the axis taken on to it: it is a circle, seen edge on.
    fn reaching(mut self, axis: &Mirror, added: &[Stroke], near: f64) -> Self {
        let added = Inked::of(added, near);
        for end in Inked::of(&self.strokes, near).free_ends().into_iter().filter(|end| added.has(end.at)) {
            let foot = axis.foot(&end.at);
            let is_on_its_way = |stroke: &&mut Stroke| {
                let is_square = stroke.curve.ends().iter().all(|p| (axis.foot(p) - foot).norm() <= near);
                stroke.curve.is_line() && is_square && stroke.curve.distance(&end.at) <= near
            };
            if let Some(stroke) = self.strokes.iter_mut().find(is_on_its_way) {
                let [a, b] = stroke.curve.ends();
                let start = if axis.height(&a).abs() > axis.height(&b).abs() { a } else { b };
                *stroke = Stroke::new(Curve2::Line(start, foot), stroke.mark, stroke.ink);
            }
        }
        self
    }

    fn mirrored(&self, axis: &Mirror) -> Self {
        let image = |stroke: &Stroke| Stroke::new(axis.curve(&stroke.curve), stroke.mark, stroke.ink);
        let bounds = Bounds::of([self.window.bounds.low, self.window.bounds.high].map(|p| axis.point(&p)));
        Self { strokes: self.strokes.iter().map(image).collect(), window: Ring { bounds, ..self.window } }
    }
}

/// The line about which the parent is the same on both sides, if a dimension across it has a diameter sign.
fn axis_of_turning(detail: &Detail, measured: &Measured, near: f64) -> Option<Mirror> {
    let is_own = |stroke: &&Stroke| detail.ring.is_none_or(|ring| !ring.carries(&stroke.curve, near));
    let lines = Inked::of(detail.parent.strokes.iter().filter(is_own), near);
    let is_signed = |words: &str| matches!(text::meaning(words), Some(Meaning::Dimension(size)) if size.measure == Measure::Diameter);
    let signed = measured.loose.iter().filter(|loose| is_signed(&loose.text.text));
    let diameters: Vec<[Point2; 2]> =
        signed.flat_map(|loose| loose.between.iter().chain(&loose.in_line)).copied().collect();
    let is_axis = |axis: &Mirror| {
        let has_diameter = diameters.iter().any(|[a, b]| (axis.point(a) - b).norm() <= 2.0 * near);
        has_diameter && lines.curves.iter().all(|curve| !lines.is_closed(curve) && lines.covers(&axis.curve(curve)))
    };
    let through = lines.bounds().center();
    [Vector2::x(), Vector2::y()].into_iter().map(|normal| Mirror { through, normal }).find(is_axis)
}
