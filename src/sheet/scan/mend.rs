//! Makes one stroke of those that are the same line, and closes the corners that are too small to have been seen.

use super::carrier::Carrier;
use super::section::Gauge;
use super::stroke::{self, OUTWARD, Stroke, Style};
use crate::geom::{Bounds, BoxTree, Point2, unit};

/// Two loose ends within this many pens of each other are joined by a line that was too short to be measured.
const SHORT: f64 = 3.0;
/// The middle of an outline has more ink than this.
const FULL_INK: f64 = 150.0;
/// The points of one stroke miss the carrier of another by less than this many slacks if the two are one line.
const SAME_CARRIER: f64 = 0.6;
/// Lines within this sine of each other are parallel.
const PARALLEL: f64 = 0.1;

/// Merges the strokes of one style and pen that lie on one carrier, and overlap or nearly meet.
pub(super) fn merge(strokes: &mut Vec<Stroke>, gauge: &Gauge) {
    strokes.sort_by_key(|stroke| std::cmp::Reverse(stroke.points.len()));
    let (tree, mut is_spent) = (stroke::tree(strokes), vec![false; strokes.len()]);
    for k in 0..strokes.len() {
        while !is_spent[k] {
            let others = tree.meeting(&strokes[k].bounds()).into_iter().filter(|&other| other > k && !is_spent[other]);
            let mut unions = others.filter_map(|other| Some((other, union(&strokes[k], &strokes[other], gauge)?)));
            let Some((other, whole)) = unions.next() else { break };
            (strokes[k], is_spent[other]) = (whole, true);
        }
    }
    let mut is_spent = is_spent.into_iter();
    strokes.retain(|_| is_spent.next() == Some(false));
}

fn union(long: &Stroke, short: &Stroke, gauge: &Gauge) -> Option<Stroke> {
    let is_alike = std::mem::discriminant(&long.style) == std::mem::discriminant(&short.style)
        && long.role == short.role
        && (long.is_thin == short.is_thin || long.style != Style::Solid);
    if !is_alike || short.points.is_empty() || long.carrier.misfit(&short.points) > SAME_CARRIER * gauge.slack {
        return None;
    }
    let middle = long.place(short.carrier.at(short.middle()));
    let on_long = |places: [f64; 2]| {
        let [a, b] = places.map(|place| long.carrier.place(short.carrier.at(place), middle));
        [a.min(b), a.max(b)]
    };
    let (firm, inked) = (on_long(short.firm), on_long(short.inked));
    if (inked[0] - long.inked[1]).max(long.inked[0] - inked[1]) > gauge.slack {
        return None;
    }
    let both = |own: [f64; 2], other: [f64; 2]| [own[0].min(other[0]), own[1].max(other[1])];
    let mut whole = Stroke { firm: both(long.firm, firm), inked: both(long.inked, inked), ..long.clone() };
    if whole.inked[1] - whole.inked[0] >= whole.carrier.period() {
        whole.inked = OUTWARD.map(|sign| sign * whole.carrier.period() / 2.0);
    }
    whole.span = whole.inked;
    whole.points.extend(&short.points);
    Some(whole)
}

/// Whether no other visible stroke passes through an end.
pub(super) fn is_loose(strokes: &[Stroke], tree: &BoxTree<2>, own: usize, side: usize, gauge: &Gauge) -> bool {
    holders(strokes, tree, own, side, gauge).next().is_none()
}

fn holders<'s>(
    strokes: &'s [Stroke],
    tree: &BoxTree<2>,
    own: usize,
    side: usize,
    gauge: &Gauge,
) -> impl Iterator<Item = &'s Stroke> {
    let end = strokes[own].end(side);
    let holds = move |&k: &usize| k != own && strokes[k].may_be_visible() && strokes[k].distance(end) <= gauge.slack;
    tree.meeting(&Bounds::around(end, gauge.slack)).into_iter().filter(holds).map(|k| &strokes[k])
}

/// Joins loose ends of the outline that have ink between them: the end of a thin wall, or a small step.
pub(super) fn bridge(strokes: &mut Vec<Stroke>, gauge: &Gauge) {
    let tree = stroke::tree(strokes);
    let outlines = (0..strokes.len()).filter(|&k| strokes[k].may_be_visible() && !strokes[k].is_thin);
    let ends = outlines.flat_map(|k| strokes[k].sides().map(move |side| (k, side)));
    let loose: Vec<_> =
        ends.filter(|&(k, side)| holders(strokes, &tree, k, side, gauge).all(|other| other.is_thin)).collect();
    let at: Vec<_> = loose.iter().map(|&(k, side)| strokes[k].end(side)).collect();
    let near = BoxTree::new(at.iter().map(|&end| Bounds::around(end, 0.0)));
    let nearest = |a: usize| {
        let others =
            near.meeting(&Bounds::around(at[a], SHORT * gauge.pen)).into_iter().filter(|&b| loose[b].0 != loose[a].0);
        others.min_by(|&b, &c| (at[b] - at[a]).norm().total_cmp(&(at[c] - at[a]).norm()))
    };
    for a in 0..loose.len() {
        let Some(b) = nearest(a).filter(|&b| b > a && nearest(b) == Some(a)) else { continue };
        let ends = [loose[a], loose[b]];
        let [from, to] = rung(ends.map(|(k, side)| (&strokes[k], side)));
        let is_inked = gauge.ink.pixels.at(nalgebra::center(&from, &to)) >= gauge.ink.faintest.into();
        let is_kept = |((k, side), p): ((usize, usize), Point2)| {
            OUTWARD[side] * (strokes[k].place(p) - strokes[k].span[1 - side]) > gauge.slack
        };
        if !is_inked || !ends.into_iter().zip([from, to]).all(is_kept) {
            continue;
        }
        for ((k, side), p) in ends.into_iter().zip([from, to]) {
            strokes[k].span[side] = strokes[k].carrier.place(p, strokes[k].span[side]);
        }
        if (to - from).norm() > gauge.slack {
            strokes.push(line(from, to, &strokes[ends[0].0]));
        }
    }
}

/// Joins each end of the outline that is still loose to a line beside it, if there is ink all the way.
pub(super) fn prop(strokes: &mut Vec<Stroke>, gauge: &Gauge) {
    let tree = stroke::tree(strokes);
    let outlines = (0..strokes.len()).filter(|&k| strokes[k].may_be_visible() && !strokes[k].is_thin);
    let ends: Vec<_> = outlines.flat_map(|k| strokes[k].sides().map(move |side| (k, side))).collect();
    for (own, side) in ends {
        let stroke = &strokes[own];
        if stroke.length() < SHORT * gauge.pen || !is_loose(strokes, &tree, own, side, gauge) {
            continue;
        }
        let place = stroke.inked[side] - OUTWARD[side] * stroke.width / 2.0;
        let (from, along) = (stroke.carrier.at(place), stroke.carrier.tangent(place));
        let foot = |other: &Stroke| {
            let to = other.carrier.at(other.place(from));
            let is_beside = other.carrier.tangent(other.place(from)).perp(&along).abs() <= PARALLEL
                && other.distance(to) <= gauge.slack;
            let is_inked = gauge.ink.pixels.at(nalgebra::center(&from, &to)) >= FULL_INK;
            let is_near = (2.0 * gauge.slack..=SHORT * gauge.pen).contains(&(to - from).norm());
            (other.may_be_visible() && !other.is_thin && is_beside && is_inked && is_near).then_some(to)
        };
        let feet = tree.meeting(&Bounds::around(from, SHORT * gauge.pen)).into_iter().filter_map(|k| foot(&strokes[k]));
        if let Some(to) = feet.min_by(|a, b| (a - from).norm().total_cmp(&(b - from).norm())) {
            strokes.push(line(from, to, stroke));
            strokes[own].span[side] = place;
        }
    }
}

/// A line that was not measured, in the pen of another.
fn line(from: Point2, to: Point2, like: &Stroke) -> Stroke {
    let (carrier, span) = (Carrier::Line { origin: from, along: unit(to - from) }, [0.0, (to - from).norm()]);
    Stroke { carrier, span, firm: span, inked: span, points: Vec::new(), style: Style::Solid, ..*like }
}

/// The ends of the line between two loose ends. Between parallel strokes it is square to them.
fn rung(ends: [(&Stroke, usize); 2]) -> [Point2; 2] {
    let inside = ends.map(|(stroke, side)| stroke.carrier.at(stroke.inked[side] - OUTWARD[side] * stroke.width / 2.0));
    let [a, b] = ends.map(|(stroke, side)| stroke.carrier.tangent(stroke.span[side]));
    if a.perp(&b).abs() > PARALLEL {
        return inside;
    }
    let middle = nalgebra::center(&inside[0], &inside[1]);
    ends.map(|(stroke, _)| stroke.carrier.at(stroke.place(middle)))
}
