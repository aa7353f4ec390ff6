//! Finds the lines at which a view may have been left off because it is the same on both sides.

use crate::geom::{Bounds, BoxTree, Curve2, Point2, left_of, unit};
use crate::sheet::layout::mirror::Mirror;
use crate::sheet::layout::stroke::{Ink, Stroke};

/// The strokes of a symmetry mark are alike, and square to their line, to this share of their length.
const ALIKE: f64 = 0.05;
/// The two marks are at least this many strokes' lengths apart.
const APART: f64 = 3.0;
/// A half view stops within this share of its centre line's length beyond that line.
pub(super) const OVERRUN: f64 = 0.1;
/// Each two marks are tried, of no more than this many.
const MOST_MARKS: usize = 200;

pub(super) struct Axis {
    pub ends: [Point2; 2],
    /// The positions of the strokes of its symmetry marks, if it has any.
    pub ticks: Vec<usize>,
}

/// Two short parallel strokes with free ends.
struct Ticks {
    middle: Point2,
    strokes: [usize; 2],
}

impl Axis {
    pub fn mirror(&self) -> Mirror {
        Mirror { through: self.ends[0], normal: left_of(unit(self.ends[1] - self.ends[0])) }
    }

    pub fn line(&self) -> Curve2 {
        Curve2::Line(self.ends[0], self.ends[1])
    }
}

/// The lines between two symmetry marks, and then the centre lines just beyond which two visible lines stop.
pub(super) fn axes(strokes: &[Stroke]) -> Vec<Axis> {
    let is_drawn = |stroke: &Stroke| !matches!(stroke.ink, Ink::Excluded | Ink::Hatch);
    let tree =
        BoxTree::new(strokes.iter().map(|stroke| if is_drawn(stroke) { stroke.bounds } else { Bounds::empty() }));
    let is_free = |own: usize, end: Point2, reach: f64| {
        let mut others = tree.meeting(&Bounds::around(end, reach)).into_iter().filter(|&k| k != own);
        let is_edge = |k: usize| strokes[k].ink == strokes[own].ink && !matches!(strokes[k].curve, Curve2::Spline(_));
        others.all(|k| !is_edge(k) || strokes[k].curve.distance(&end) > reach)
    };
    let marks: Vec<_> =
        (0..strokes.len()).filter_map(|k| ticks(k, strokes, &tree, &is_free)).take(MOST_MARKS).collect();
    let pairs = marks.iter().enumerate().flat_map(|(k, a)| marks[..k].iter().map(move |b| [a, b]));
    let mut found: Vec<_> = pairs.filter_map(|pair| marked(pair, strokes)).collect();

    for stroke in strokes.iter().filter(|stroke| stroke.ink == Ink::Centre && stroke.curve.is_line()) {
        let (line, reach) = (&stroke.curve, OVERRUN * stroke.curve.length());
        let stops = |&k: &usize| {
            let is_stop = |end: Point2| line.distance(&end) <= reach && is_free(k, end, reach * ALIKE * ALIKE);
            strokes[k].ink == Ink::Visible && strokes[k].curve.ends().into_iter().any(is_stop)
        };
        let is_axis = tree.meeting(&stroke.bounds.grown(reach)).into_iter().filter(stops).nth(1).is_some();
        found.extend(is_axis.then(|| Axis { ends: line.ends(), ticks: Vec::new() }));
    }
    found
}

/// The mark that a stroke makes with a later one.
fn ticks(
    own: usize,
    strokes: &[Stroke],
    tree: &BoxTree<2>,
    is_free: &impl Fn(usize, Point2, f64) -> bool,
) -> Option<Ticks> {
    /// A program draws the two strokes of a mark one after the other, or with the rest of that symbol between.
    const NEXT: usize = 4;
    let first = Some(&strokes[own].curve).filter(|curve| curve.is_line())?;
    let (length, middle, along) = (first.length(), first.at(0.5), first.tangent(0.0));
    let is_twin = |&k: &usize| {
        let (second, step) = (&strokes[k].curve, strokes[k].curve.at(0.5) - middle);
        let is_beside = step.dot(&along).abs() <= ALIKE * length && (ALIKE * length..length).contains(&step.norm());
        second.is_line()
            && is_beside
            && (second.length() - length).abs() <= ALIKE * length
            && second.tangent(0.0).perp(&along).abs() <= ALIKE
    };
    let twin = (own + 1..strokes.len()).take(NEXT).find(is_twin)?;
    let stands_free = |k: usize| strokes[k].curve.ends().into_iter().all(|end| is_free(k, end, ALIKE * length / 2.0));
    let is_on_a_line = || {
        let mut close = tree.meeting(&Bounds::around(middle, length)).into_iter().map(|k| &strokes[k].curve);
        let is_through =
            |line: &Curve2| line.ends().iter().all(|end| (end - middle).dot(&along).abs() <= ALIKE * length);
        close.any(|line| line.is_line() && is_through(line))
    };
    (stands_free(own) && stands_free(twin) && is_on_a_line()).then_some(Ticks { middle, strokes: [own, twin] })
}

fn marked([a, b]: [&Ticks; 2], strokes: &[Stroke]) -> Option<Axis> {
    let [first, second] = [a, b].map(|mark| &strokes[mark.strokes[0]].curve);
    let (length, step) = (first.length(), b.middle - a.middle);
    let is_square = [first, second].iter().all(|tick| step.dot(&tick.tangent(0.0)).abs() <= ALIKE * length);
    let is_pair = is_square && step.norm() >= APART * length && (second.length() - length).abs() <= ALIKE * length;
    is_pair.then(|| Axis { ends: [a.middle, b.middle], ticks: [a.strokes, b.strokes].concat() })
}
