//! The break lines of a local section, and the windows that they part from the rest of the view.

use super::hatching::Hatching;
use crate::geom::{Bounds, Curve2, Point2, Polygon, Vector2};
use crate::sheet::layout::find::Finder;

use crate::sheet::layout::stroke::{Ink, Stroke, encloses};
use crate::sheet::marks::Role;

/// A break line is followed, and hatching ends on it, to this share of its figure.
const ROUGH: f64 = 1e-3;
/// A freehand line that is drawn as chords has at least this many.
const CHORDS: usize = 4;
/// In the outline's own pen it must also change the way that it bends this often.
const REVERSALS: usize = 2;
/// The turns (radians) from one of its chords to the next. Less is rounding, and more is a corner.
const TURNS: std::ops::Range<f64> = 0.03..1.0;

/// The free curves of a figure, each as points.
#[derive(Clone, Debug, Default)]
pub(super) struct BreakLines {
    /// Those on which its hatching ends. Their strokes become annotation.
    pub sure: Vec<Vec<Point2>>,
    /// Those that may be edges: they have the outline's pen, or keep clear of the hatching, as where the cut leaves the
    /// material before the break.
    pub possible: Vec<Vec<Point2>>,
}
pub(super) fn break_lines(
    finder: &Finder,
    strokes: &mut [Stroke],
    figure: &Bounds<2>,
    hatching: &Hatching,
) -> BreakLines {
    let rough = (ROUGH * figure.diagonal()).max(2.0 * finder.tolerance);
    let (mut pieces, mut first) = (Vec::new(), 0);
    // Chords in the pen of loose hatching may have been taken for that.
    let is_thin = |stroke: &Stroke| {
        matches!(stroke.ink, Ink::Thin | Ink::Annotation | Ink::Hatch)
            && finder.sheet.marks[stroke.mark].role == Role::Line
    };
    let goes_on = |a: &Stroke, b: &Stroke| {
        let is_joined = (a.curve.at(1.0) - b.curve.at(0.0)).norm() <= finder.tolerance;
        let is_alike = a.ink == b.ink || is_thin(a) && is_thin(b);
        a.mark == b.mark || is_alike && is_joined && a.curve.tangent(1.0).angle(&b.curve.tangent(0.0)) < TURNS.end
    };
    for path in strokes.chunk_by(goes_on) {
        let is_free = path.len() >= CHORDS || path.iter().any(|stroke| matches!(stroke.curve, Curve2::Spline(_)));
        let is_freehand = || path[0].ink == Ink::Visible && is_wavy(path, rough);
        if is_free && (is_thin(&path[0]) || is_freehand()) && path.iter().all(|stroke| figure.meets(&stroke.bounds)) {
            let is_on = |end: &Point2| path.iter().any(|stroke| stroke.curve.distance(end) <= rough);
            let stops = hatching.lines().flat_map(Curve2::ends).filter(is_on).count();
            let points: Vec<_> = path.iter().flat_map(|stroke| stroke.curve.polyline(rough / 4.0)).collect();
            pieces.push((first..first + path.len(), points, stops));
        }
        first += path.len();
    }
    // The pieces of one line stand in a column or a row. It is drawn only where it passes through material.
    pieces.sort_by_key(|piece| std::cmp::Reverse(piece.2));
    let (mut lines, mut possible) = (Vec::<Vec<Point2>>::new(), Vec::new());
    let hatched = Bounds::all(hatching.lines().map(Curve2::bounds));
    for (range, points, stops) in pieces {
        let bounds = Bounds::of(points.iter().copied());
        if strokes[range.start].ink == Ink::Visible {
            possible.extend((stops > 0).then_some(points));
            continue;
        }
        let continues = |line: &&mut Vec<Point2>| {
            let known = Bounds::of(line.iter().copied());
            let across = known.extent().imin();
            known.intersection(&bounds).extent()[across] > -known.extent()[across] - rough
        };
        match lines.iter_mut().find(continues) {
            Some(line) => {
                line.extend(points);
                let along = Bounds::of(line.iter().copied()).extent().imax();
                line.sort_by(|a, b| a[along].total_cmp(&b[along]));
            }
            None if stops > 0 && !is_round(&bounds, &points, hatching, rough) => lines.push(points),
            None => {
                let is_clear = !hatched.meets(&bounds) && strokes[range.start].ink == Ink::Thin;
                possible.extend((is_clear && encloses(&figure.grown(rough), &bounds)).then_some(points));
                continue;
            }
        }
        strokes[range].iter_mut().for_each(|stroke| stroke.take_for(Ink::Annotation));
    }
    BreakLines { sure: lines, possible }
}

/// Whether a path bends this way and that, and has no corner.
fn is_wavy(path: &[Stroke], rough: f64) -> bool {
    let mut points: Vec<_> = path.iter().flat_map(|stroke| stroke.curve.polyline(rough / 4.0)).collect();
    points.dedup_by(|next, kept| (*next - *kept).norm() <= rough);
    let turn = |p: &[Point2]| (p[1] - p[0]).perp(&(p[2] - p[1])).atan2((p[1] - p[0]).dot(&(p[2] - p[1])));
    let turns: Vec<_> = points.windows(3).map(turn).filter(|turn| turn.abs() > TURNS.start).collect();
    let reversals = turns.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count();
    reversals >= REVERSALS && turns.iter().all(|turn| turn.abs() < TURNS.end)
}

/// Whether a curve is the symbol of a thread or a mark within the hatching, which goes on past it.
fn is_round(bounds: &Bounds<2>, points: &[Point2], hatching: &Hatching, rough: f64) -> bool {
    let sides = points.windows(2).map(|pair| Curve2::Line(pair[0], pair[1]));
    let crossed = |side: &Curve2| {
        let near = hatching.spanning.iter().filter(|line| line.bounds().meets(bounds));
        near.filter(|line| {
            side.meets(line, 0.0).iter().any(|p| line.ends().iter().all(|end| (end - p).norm() > 2.0 * rough))
        })
        .count()
    };
    let hatched = Bounds::all(hatching.lines().map(Curve2::bounds));
    encloses(&hatched, bounds) && sides.map(|side| crossed(&side)).sum::<usize>() > 0
}

/// How near to a break line a view with this box says nothing.
pub(super) fn margin(view: &Bounds<2>) -> f64 {
    4.0 * ROUGH * view.diagonal()
}

/// The side of a break line that has no hatching. The line is taken on to beyond the view's box at both ends.
pub(super) fn uncut_side(line: &[Point2], view: &Bounds<2>, hatching: &Hatching) -> Polygon {
    let far = view.grown(view.diagonal());
    let (first, last) = (line[0], line[line.len() - 1]);
    let frame = Polygon::of_box(&far).corners;
    let hatched = |window: &Polygon| hatching.spanning.iter().filter(|line| window.contains(&line.at(0.5))).count();
    if (first - last).norm() <= margin(view) {
        // By the even-odd rule, a frame that is joined to the loop is all but the loop.
        return Polygon { corners: [line, &[first], &frame, &frame[..1]].concat() };
    }
    // Each end leaves by the side of the box that it is nearest to, of those that it points at.
    let middle = line[line.len() / 2];
    let exit = |end: Point2| {
        let outward = [-Vector2::y(), Vector2::x(), Vector2::y(), -Vector2::x()];
        let gap = |side: &usize| {
            (view.range(&outward[*side]).1 - end.coords.dot(&outward[*side])) / (end - middle).dot(&outward[*side])
        };
        let heading = (end - middle).amax() / 2.0;
        let sides = (0..4).filter(|&side| (end - middle).dot(&outward[side]) >= heading);
        let side = sides.min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
        (side, end + outward[side] * (far.range(&outward[side]).1 - end.coords.dot(&outward[side])))
    };
    let [(from, leaving), (to, entering)] = [last, first].map(exit);
    let turn = (to + 4 - from) % 4;
    let leftwards = (1..=turn).map(|k| frame[(from + k) % 4]).collect::<Vec<_>>();
    let rightwards = (0..4 - turn).map(|k| frame[(from + 4 - k) % 4]).collect();
    let [one, other] =
        [leftwards, rightwards].map(|round| Polygon { corners: [line, &[leaving], &round, &[entering]].concat() });
    if hatched(&one) <= hatched(&other) { one } else { other }
}
