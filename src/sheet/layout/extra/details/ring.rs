//! The circles and rectangles that may mark a detail in its parent.

use super::placing::Fit;
use crate::geom::{Bounds, Curve2, Point2, Polygon, roots};
use crate::sheet::layout::extra::caption::{self, Caption};
use crate::sheet::layout::extra::figures::{Figure, Figures};
use crate::sheet::layout::extra::inked::Inked;
use crate::sheet::layout::recover::{fit, paths};
use crate::sheet::layout::stroke::{Ink, Stroke};
use crate::sheet::marks::{Role, Sheet, Text};

/// A ring goes at least this far round, in radians. In ASME's style it has a gap for its letter.
const SWEEP: f64 = 4.5;
/// A letter stands within this many heights of its ring.
const BESIDE: f64 = 4.0;
/// A ring is round to this share of its radius.
const ROUND: f64 = 0.01;

#[derive(Clone)]
pub(super) struct Ring {
    pub bounds: Bounds<2>,
    pub is_round: bool,
}

impl Ring {
    pub fn curves(&self) -> Vec<Curve2> {
        if self.is_round {
            return vec![Curve2::arc(self.bounds.center(), self.radius(), 0.0, std::f64::consts::TAU)];
        }
        Polygon::of_box(&self.bounds).sides().map(|[a, b]| Curve2::Line(a, b)).collect()
    }

    fn radius(&self) -> f64 {
        self.bounds.extent().x / 2.0
    }

    /// How far a point is outside. It is negative inside.
    pub fn beyond(&self, p: &Point2) -> f64 {
        let offset = p - self.bounds.center();
        if self.is_round { offset.norm() - self.radius() } else { (offset.abs() - self.bounds.extent() / 2.0).max() }
    }

    /// How far from the ring the chords that stand for it can be.
    pub fn slack(&self, near: f64) -> f64 {
        if self.is_round { near.max(ROUND * self.radius()) } else { near }
    }

    pub fn carries(&self, curve: &Curve2, near: f64) -> bool {
        roots::steps(4).all(|t| self.beyond(&curve.at(t)).abs() <= self.slack(near))
    }

    /// Where lines run into it.
    pub fn crossings(&self, lines: &Inked) -> Vec<Point2> {
        let crossing =
            lines.curves.iter().filter(|line| line.bounds().meets(&self.bounds) && !self.carries(line, lines.near));
        let own = self.curves();
        crossing.flat_map(|line| own.iter().flat_map(|side| side.meets(line, lines.near))).collect()
    }

    /// Whether visible lines run right through it, as they do through no edge of a part.
    pub fn cuts_lines(&self, figures: &Figures) -> bool {
        let runs_through = |stroke: &&Stroke| {
            let depths = || roots::steps(16).map(|t| self.beyond(&stroke.curve.at(t)) / self.slack(figures.near));
            stroke.ink == Ink::Visible && depths().any(|depth| depth > 1.0) && depths().any(|depth| depth < -1.0)
        };
        figures.each.iter().flat_map(|figure| &figure.strokes).filter(runs_through).count() > 1
    }
}

/// Those in any pen and any style.
pub(super) fn all(sheet: &Sheet, figures: &Figures) -> Vec<Ring> {
    let may_mark = |stroke: &Stroke| sheet.marks[stroke.mark].role != Role::Fill && stroke.ink != Ink::Frame;
    let paths = paths::of(&figures.strokes, sheet, figures.near).filter(|path| may_mark(&path[0]));
    let rectangles = figures.strokes.windows(4).filter(|sides| may_mark(&sides[0]));
    let rectangles = rectangles.filter_map(|sides| rectangle(sides, figures.near));
    paths.filter_map(|path| circle(path, figures.near)).chain(rectangles).collect()
}

fn circle(path: &[Stroke], near: f64) -> Option<Ring> {
    const FEWEST_POINTS: usize = 8;
    let along = |curve: &Curve2| {
        let steps = roots::steps(if curve.is_line() { 1 } else { FEWEST_POINTS }).skip(1);
        steps.map(|t| curve.at(t)).collect::<Vec<_>>()
    };
    let points: Vec<_> = path.iter().flat_map(|stroke| along(&stroke.curve)).collect();
    let (center, radius) = (points.len() >= FEWEST_POINTS).then(|| fit::circle(&points))??;
    let ring = Ring { bounds: Bounds::around(center, radius), is_round: true };
    let length: f64 = path.iter().map(|stroke| stroke.curve.length()).sum();
    (length >= SWEEP * radius && points.iter().all(|p| ring.beyond(p).abs() <= ring.slack(near))).then_some(ring)
}

fn rectangle(sides: &[Stroke], near: f64) -> Option<Ring> {
    let ring = Ring { bounds: Bounds::all(sides.iter().map(|side| side.bounds)), is_round: false };
    let is_side = |side: &Stroke| side.curve.is_line() && ring.carries(&side.curve, near);
    let length = || sides.iter().map(|side| side.curve.length()).sum::<f64>();
    let extent = ring.bounds.extent();
    (extent.min() > near && sides.iter().all(is_side) && (length() / 2.0 - extent.sum()).abs() <= 2.0 * near)
        .then_some(ring)
}

/// The ring that has the caption's letter beside it, and is not in the `detail` itself. A letter in a box is a datum.
pub(super) fn lettered<'a>(
    rings: &'a [Ring],
    caption: &Caption,
    texts: &[Text],
    detail: &Bounds<2>,
) -> Option<&'a Ring> {
    let beside = |letter: &Text| {
        let distance = |ring: &Ring| ring.beyond(&letter.at).abs() / letter.height;
        let nearest = rings.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let is_boxed = nearest.beyond(&letter.at) < 0.0 && nearest.bounds.extent().min() < BESIDE * letter.height;
        let is_marked = distance(nearest) <= BESIDE && !is_boxed && !nearest.bounds.meets(detail);
        is_marked.then(|| (distance(nearest), nearest))
    };
    let found = caption::mentions(caption, texts).filter_map(|k| beside(&texts[k]));
    found.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, ring)| ring)
}

/// The ring at which all the lines of a placed detail are cut off.
pub(super) fn through_cut_ends<'a>(rings: &'a [Ring], detail: &Figure, fit: &Fit, near: f64) -> Option<&'a Ring> {
    let ends: Vec<_> = detail.cut_ends(near).iter().map(|end| fit.point(&end.at)).collect();
    let middles = || detail.strokes.iter().map(|stroke| fit.point(&stroke.curve.at(0.5)));
    let is_its = |ring: &&Ring| {
        ends.iter().all(|end| ring.beyond(end).abs() <= ring.slack(near)) && middles().all(|p| ring.beyond(&p) < -near)
    };
    rings.iter().filter(|_| ends.len() > 1).find(is_its)
}
