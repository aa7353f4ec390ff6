//! Finds where views are broken: their lines stop and go on in line, all across gaps of one width.

use std::collections::BTreeSet;

use super::lengths::Distance;
use crate::geom::{Bounds, BoxTree, Curve2, Point2};
use crate::sheet::layout::stroke::{Ink, Stroke};
use crate::sheet::marks::{Mark, Role, Sheet};

/// The two lines of a break are copies of each other, so the gaps between them are equal to this share.
const EQUAL: f64 = 0.25;
/// A break line stays within this many gaps of the lines that it cuts.
const BAND: f64 = 1.5;
/// A gap is narrower than this share of its view.
const WIDEST: f64 = 0.3;

pub(super) struct Break {
    /// Where it is along the axis.
    pub level: f64,
    /// The box of the ends that it cuts.
    ends: Bounds<2>,
    /// The break lines.
    pub marks: BTreeSet<usize>,
    /// The lines across it.
    pub bridges: Vec<Mark>,
}

/// The space between two lines that follow each other along the axis.
struct Gap<'a> {
    before: &'a Stroke,
    ends: [Point2; 2],
}

impl Gap<'_> {
    fn width(&self) -> f64 {
        (self.ends[1] - self.ends[0]).norm()
    }
}

/// The breaks across an axis that some dimension spans, ascending.
pub(super) fn find(
    strokes: &[Stroke],
    sheet: &Sheet,
    distances: &[Distance],
    axis: usize,
    tolerance: f64,
) -> Vec<Break> {
    let tree = BoxTree::new(strokes.iter().map(|stroke| stroke.bounds));
    let is_line = |stroke: &&Stroke| sheet.marks[stroke.mark].role == Role::Line;
    let sticks_out = |line: &Stroke| {
        let near = |end: Point2| tree.meeting(&Bounds::around(end, tolerance)).into_iter().map(|k| &strokes[k]);
        line.curve
            .ends()
            .into_iter()
            .any(|end| near(end).all(|other| std::ptr::eq(other, line) || other.curve.distance(&end) > tolerance))
    };
    // An edge of the part ends in a corner with another, where a break line runs on or is in another pen.
    let is_corner = |line: &Stroke, end: Point2| {
        let others = tree.meeting(&Bounds::around(end, tolerance)).into_iter().map(|k| &strokes[k]).filter(is_line);
        let mut alike = others.filter(|other| other.ink == line.ink && !std::ptr::eq(*other, line));
        alike.any(|other| {
            let stops = other.curve.ends().iter().any(|p| (p - end).norm() <= tolerance);
            let is_square = other.curve.is_line() && other.bounds.extent()[axis] <= tolerance;
            let meets = stops || is_square && other.curve.distance(&end) <= tolerance && !sticks_out(other);
            meets && sheet.marks[other.mark].pen() == sheet.marks[line.mark].pen()
        })
    };
    let mut gaps = gaps(strokes, axis, tolerance, |line, end| !is_corner(line, end));
    let holds = |distance: &Distance, gap: &Gap| {
        distance.is_shortened()
            && gap.ends.iter().all(|end| distance.spans(end[axis]))
            && gap.width() < WIDEST * distance.drawn()
    };
    gaps.retain(|gap| distances.iter().any(|distance| holds(distance, gap)));
    gaps.sort_by(|a, b| a.ends[0][axis].total_cmp(&b.ends[0][axis]));
    let rows = gaps.chunk_by(|a, b| b.ends[0][axis] <= a.ends[1][axis] + BAND * a.width().min(b.width()));
    rows.filter_map(|row| of_row(row, strokes, sheet, axis, tolerance)).collect()
}

fn gaps(strokes: &[Stroke], axis: usize, tolerance: f64, is_cut: impl Fn(&Stroke, Point2) -> bool) -> Vec<Gap<'_>> {
    let is_along =
        |stroke: &&Stroke| stroke.is_part() && stroke.curve.is_line() && stroke.bounds.extent()[1 - axis] <= tolerance;
    let mut lines: Vec<_> = strokes.iter().filter(is_along).collect();
    lines.sort_by(|a, b| a.bounds.low[1 - axis].total_cmp(&b.bounds.low[1 - axis]));
    let mut found = Vec::new();
    for row in lines.chunk_by_mut(|a, b| b.bounds.low[1 - axis] - a.bounds.low[1 - axis] <= tolerance) {
        row.sort_by(|a, b| a.bounds.low[axis].total_cmp(&b.bounds.low[axis]));
        let mut before = row[0];
        for &next in &row[1..] {
            let ends = [before.bounds.high, next.bounds.low];
            let is_gap = ends[1][axis] - ends[0][axis] > tolerance && before.ink == next.ink;
            found.extend((is_gap && is_cut(before, ends[0]) && is_cut(next, ends[1])).then_some(Gap { before, ends }));
            before = if next.bounds.high[axis] > before.bounds.high[axis] { next } else { before };
        }
    }
    found
}

/// The break that a row of gaps is, if two outlines have gaps of one width in it and a line runs along it.
fn of_row(row: &[Gap], strokes: &[Stroke], sheet: &Sheet, axis: usize, tolerance: f64) -> Option<Break> {
    let widest = |pen: &Gap| sheet.marks[pen.before.mark].width.unwrap_or(0.0);
    let outline =
        row.iter().filter(|gap| gap.before.ink == Ink::Visible).max_by(|a, b| widest(a).total_cmp(&widest(b)))?;
    let width = outline.width();
    // The last dash of a hidden line can stop short.
    let belongs = |gap: &&Gap| gap.before.ink == Ink::Hidden || (gap.width() - width).abs() <= EQUAL * width;
    let gaps: Vec<_> = row.iter().filter(belongs).collect();
    let ends = Bounds::of(gaps.iter().filter(|gap| gap.before.ink == Ink::Visible).flat_map(|gap| gap.ends));
    let band = ends.grown(BAND * width);
    let is_across = |stroke: &&Stroke| {
        let is_inside = band.low[axis] <= stroke.bounds.low[axis] && stroke.bounds.high[axis] <= band.high[axis];
        is_inside && stroke.bounds.extent()[1 - axis] > tolerance && sheet.marks[stroke.mark].role == Role::Line
    };
    let mut open: Vec<_> = strokes.iter().filter(is_across).collect();
    let (mut marks, mut tips) = (BTreeSet::new(), gaps.iter().flat_map(|gap| gap.ends).collect::<Vec<_>>());
    while let Some(tip) = tips.pop() {
        for stroke in open.extract_if(.., |stroke| stroke.curve.distance(&tip) <= 2.0 * tolerance) {
            marks.insert(stroke.mark);
            tips.extend(stroke.curve.ends());
        }
    }
    let bridge = |gap: &&Gap| {
        let linetype = if gap.before.ink == Ink::Hidden { "hidden" } else { "" }.to_owned();
        Mark { curves: vec![Curve2::Line(gap.ends[0], gap.ends[1])], linetype, ..sheet.marks[gap.before.mark].clone() }
    };
    let is_break = ends.extent()[1 - axis] > tolerance && !marks.is_empty();
    is_break.then(|| Break { level: ends.center()[axis], ends, marks, bridges: gaps.iter().map(bridge).collect() })
}

/// Whether the views have more between two breaks than the lines that run through.
pub(super) fn has_features(strokes: &[Stroke], between: &[Break], axis: usize) -> bool {
    let piece = Bounds::all(between.iter().map(|gap| gap.ends));
    let is_own = |stroke: &Stroke| between.iter().any(|gap| gap.marks.contains(&stroke.mark));
    let runs_through = |stroke: &Stroke| stroke.curve.is_line() && stroke.curve.tangent(0.0).iamax() == axis;
    strokes.iter().any(|stroke| {
        stroke.is_part() && piece.contains(&stroke.bounds.center()) && !is_own(stroke) && !runs_through(stroke)
    })
}

/// The levels of the holes in the broken views.
pub(super) fn holes(strokes: &[Stroke], breaks: &[Break], distances: &[Distance], axis: usize) -> Vec<f64> {
    let across = Bounds::all(breaks.iter().map(|gap| gap.ends));
    let is_inside = |center: &Point2| {
        (across.low[1 - axis]..across.high[1 - axis]).contains(&center[1 - axis])
            && distances.iter().any(|distance| distance.is_shortened() && distance.spans(center[axis]))
    };
    let is_whole =
        |stroke: &&Stroke| stroke.is_part() && matches!(&stroke.curve, Curve2::Ellipse(arc) if arc.is_full());
    strokes
        .iter()
        .filter(is_whole)
        .map(|stroke| stroke.bounds.center())
        .filter(is_inside)
        .map(|center| center[axis])
        .collect()
}
