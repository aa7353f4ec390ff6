//! Merges the lines that overlap or continue each other on one line or ellipse into strokes.

use super::index::Index;
use super::{Span, Stroke, StrokeId, united};
use crate::base::ids::Table;
use crate::geom::{Curve2, Ellipse, Point2, Tolerance, Vector2};
use crate::sheet::drawing::{Line, Style};

pub(super) fn merge(lines: &[Line], tolerance: Tolerance) -> Table<StrokeId, Stroke> {
    let mut strokes = merged(lines.iter().filter(|line| !line.doubtful), tolerance);
    for (k, line) in lines.iter().enumerate().filter(|(_, line)| line.doubtful) {
        let own = merged(std::iter::once(line), tolerance);
        strokes.extend(own.into_iter().map(|stroke| Stroke { doubtful: Some(k), ..stroke }));
    }
    strokes.into_iter().collect()
}

fn merged<'a>(lines: impl Iterator<Item = &'a Line>, tolerance: Tolerance) -> Vec<Stroke> {
    let mut lines: Vec<_> = lines.map(|line| (line.curve.length(), line)).collect();
    lines.retain(|(length, _)| *length > tolerance.point);
    // The longest line on a carrier fixes it best.
    lines.sort_by(|a, b| b.0.total_cmp(&a.0));
    let lines: Vec<_> = lines.into_iter().map(|(_, line)| line).collect();
    let index = Index::new(lines.iter().map(|line| &line.curve), tolerance);
    let mut merger = Merger { taken: vec![false; lines.len()], lines, index, near: tolerance.point };
    let mut strokes = Vec::new();
    for k in 0..merger.lines.len() {
        let line = merger.lines[k];
        match &line.curve {
            _ if merger.taken[k] => {}
            Curve2::Line(a, b) => strokes.extend(merger.along_line(*a, *b)),
            Curve2::Ellipse(arc) => strokes.extend(merger.round_ellipse(arc)),
            Curve2::Spline(_) => {
                let visible = if line.style == Style::Visible { vec![[0.0, 1.0]] } else { Vec::new() };
                strokes.push(Stroke { curve: line.curve.clone(), visible, doubtful: None });
            }
        }
    }
    strokes
}

/// The curve cut wherever it turns back along a view axis.
pub(crate) fn monotone(curve: &Curve2, near: f64) -> Vec<Curve2> {
    let mut stops: Vec<_> = [Vector2::x(), Vector2::y()].iter().flat_map(|axis| curve.extremes(axis)).collect();
    stops.extend([0.0, 1.0]);
    stops.sort_by(f64::total_cmp);
    stops.windows(2).map(|pair| curve.part(pair[0], pair[1])).filter(|part| part.length() > near).collect()
}

struct Merger<'a> {
    lines: Vec<&'a Line>,
    taken: Vec<bool>,
    index: Index,
    near: f64,
}

impl Merger<'_> {
    fn along_line(&mut self, a: Point2, b: Point2) -> Vec<Stroke> {
        let (carrier, length) = (Curve2::Line(a, b), (b - a).norm());
        let (mut inked, mut reach, mut pending) = (Vec::new(), [0.0, 1.0], vec![carrier.bounds()]);
        while let Some(window) = pending.pop() {
            self.index.along(&window, |k| {
                let Curve2::Line(p, q) = self.lines[k].curve else { return };
                if self.taken[k] || [p, q].iter().any(|end| (end - a).perp(&(b - a)).abs() > self.near * length) {
                    return;
                }
                self.taken[k] = true;
                let [s, t] = [p, q].map(|end| (end - a).dot(&(b - a)) / (length * length));
                let span = [s.min(t), s.max(t)];
                if span[0] < reach[0] || span[1] > reach[1] {
                    reach = [span[0].min(reach[0]), span[1].max(reach[1])];
                    pending.push(self.lines[k].curve.bounds());
                }
                inked.push((span, self.lines[k].style));
            });
        }
        runs(&carrier, &inked, self.near / length)
    }

    fn round_ellipse(&mut self, arc: &Ellipse<2>) -> Vec<Stroke> {
        let peak = arc.v.x.atan2(arc.u.x);
        let whole = Curve2::Ellipse(Ellipse { start: peak, ..arc.whole() });
        let mut pieces = Vec::new();
        self.index.near(&whole.bounds(), |k| {
            let line = self.lines[k];
            let Curve2::Ellipse(other) = &line.curve else { return };
            let on = |t: f64| whole.distance(&line.curve.at(t)) <= self.near;
            let concentric = (other.center - arc.center).norm() <= 2.0 * self.near;
            if !self.taken[k] && concentric && [0.0, 0.3, 0.6, 0.9].into_iter().all(on) {
                self.taken[k] = true;
                pieces.extend(monotone(&line.curve, self.near).into_iter().map(|piece| (piece, line.style)));
            }
        });
        let in_quarter = |quarter: Curve2| {
            let own = pieces.iter().filter(|(piece, _)| quarter.distance(&piece.at(0.5)) <= self.near);
            let spans = own.map(|(piece, style)| {
                let [s, t] = piece.ends().map(|end| quarter.nearest(&end).0);
                ([s.min(t), s.max(t)], *style)
            });
            runs(&quarter, &spans.collect::<Vec<_>>(), self.near / quarter.length())
        };
        monotone(&whole, self.near).into_iter().flat_map(in_quarter).collect()
    }
}

/// A stroke for each unbroken run of the spans, which are in the carrier's parameter.
fn runs(carrier: &Curve2, inked: &[(Span, Style)], gap: f64) -> Vec<Stroke> {
    let visible = united(inked.iter().filter(|ink| ink.1 == Style::Visible).map(|ink| ink.0).collect(), gap);
    let stroke = |[from, to]: Span| {
        let inside = visible.iter().filter(|span| span[1] > from && span[0] < to);
        let visible = inside.map(|span| span.map(|t| (t - from) / (to - from))).collect();
        Stroke { curve: carrier.part(from, to), visible, doubtful: None }
    };
    let all = united(inked.iter().map(|ink| ink.0).collect(), gap);
    all.into_iter().filter(|span| span[1] - span[0] > gap).map(stroke).collect()
}
