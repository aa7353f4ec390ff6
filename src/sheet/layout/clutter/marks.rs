//! Finds centre marks that are drawn with continuous lines.
//!
//! A mark with a free end cannot be an edge, and is set aside. One that ends on other lines may be either, so it is
//! only doubtful, and the solver settles it.

use std::collections::BTreeMap;

use super::Contacts;
use crate::geom::{Bounds, BoxTree, Curve2, Point2, left_of, unit};
use crate::sheet::layout::stroke::{Ink, Stroke};
use crate::sheet::marks::{Mark, Pen, Sheet};

/// A pen draws centre marks if at least this share of its strokes point at the centre of a circle. Slots have marks too.
const MOSTLY: f64 = 0.6;
/// An arm of a mark lies within this many radii of the centre. Small holes get marks far larger than themselves.
const REACH: f64 = 6.0;
/// A closed chain is round if it has this many chords, and its box is square to this share.
const CHORDS: usize = 8;
const SQUARE: f64 = 0.05;
/// The arms of a cross are square to each other to this cosine.
const RIGHT_ANGLE: f64 = 0.02;
/// An arm starts within this many times the reach of the cross from its tip.
const ARM_GAP: f64 = 2.0;

/// A pen, and the name of the linetype.
fn pen(mark: &Mark) -> (Pen<'_>, &str) {
    (mark.pen(), &mark.linetype)
}

struct Circle {
    center: Point2,
    radius: f64,
    mark: usize,
}

/// Changes the ink of the centre marks. Returns how many strokes were set aside.
pub(crate) fn set_aside(strokes: &mut [Stroke], sheet: &Sheet, tolerance: f64) -> usize {
    let circles = circles(strokes, tolerance);
    let contacts = Contacts::of(strokes, tolerance);
    let mut is_mark = in_their_own_pen(strokes, sheet, &circles, tolerance);
    for arm in circles.iter().flat_map(|circle| cross_at(circle, &contacts)) {
        is_mark[arm] = true;
    }
    with_arms(&contacts, sheet).into_iter().for_each(|k| is_mark[k] = true);
    let marks = (0..strokes.len()).filter(|&k| is_mark[k]);
    let hangs_free = |&k: &usize| strokes[k].curve.ends().into_iter().any(|end| contacts.is_alone(k, end));
    let (free, held): (Vec<_>, Vec<_>) = marks.partition(hangs_free);
    held.iter().for_each(|&k| strokes[k].take_for(Ink::Doubtful));
    free.iter().for_each(|&k| strokes[k].take_for(Ink::Centre));
    free.len()
}

/// Sets aside lines of joined dashes that run through the centres of circles, if most such lines do. A short centre
/// line has too few dashes to show that they are long and short. Returns how many.
pub(crate) fn set_aside_dashed(strokes: &mut [Stroke], sheet: &Sheet, tolerance: f64) -> usize {
    let centers: Vec<_> = circles(strokes, tolerance).iter().map(|circle| circle.center).collect();
    let tree = BoxTree::new(centers.iter().map(|&center| Bounds::around(center, 2.0 * tolerance)));
    let is_joined = |&k: &usize| strokes[k].ink == Ink::Hidden && sheet.has_loose_dashes(strokes[k].mark);
    let is_radial = |&k: &usize| {
        let Stroke { curve, bounds, .. } = &strokes[k];
        let passes = |center: Point2| {
            curve.distance(&center) <= 2.0 * tolerance
                && curve.ends().iter().all(|end| (end - center).norm() > 2.0 * tolerance)
        };
        curve.is_line() && tree.meeting(bounds).into_iter().any(|k| passes(centers[k]))
    };
    let (radial, others): (Vec<_>, Vec<_>) = (0..strokes.len()).filter(is_joined).partition(is_radial);
    if (radial.len() as f64) < MOSTLY * (radial.len() + others.len()) as f64 {
        return 0;
    }
    radial.iter().for_each(|&k| strokes[k].take_for(Ink::Centre));
    others.iter().for_each(|&k| strokes[k].take_for(Ink::Dash));
    radial.len()
}

/// The arcs among the strokes, and the closed chains that stand for circles.
fn circles(strokes: &[Stroke], tolerance: f64) -> Vec<Circle> {
    let mut found = Vec::new();
    for chain in strokes.chunk_by(|a, b| a.mark == b.mark).filter(|chain| chain[0].is_part()) {
        let mark = chain[0].mark;
        let arcs = chain.iter().filter_map(|stroke| stroke.curve.circle());
        found.extend(arcs.map(|(center, radius)| Circle { center, radius, mark }));

        let gap = chain[0].curve.at(0.0) - chain[chain.len() - 1].curve.at(1.0);
        let bounds = Bounds::all(chain.iter().map(|stroke| stroke.bounds));
        let is_square = bounds.extent().min() > (1.0 - SQUARE) * bounds.extent().max();
        let is_bent = chain.len() >= CHORDS || chain.iter().all(|stroke| !stroke.curve.is_line());
        if chain.len() > 1 && gap.norm() <= tolerance && is_square && is_bent {
            found.push(Circle { center: bounds.center(), radius: bounds.extent().x / 2.0, mark });
        }
    }
    found
}

/// For each stroke, whether its pen draws little but lines that point at the centres of another pen's circles.
fn in_their_own_pen(strokes: &[Stroke], sheet: &Sheet, circles: &[Circle], tolerance: f64) -> Vec<bool> {
    let mut pens: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (k, stroke) in strokes.iter().enumerate().filter(|(_, stroke)| stroke.ink == Ink::Visible) {
        pens.entry(pen(&sheet.marks[stroke.mark])).or_default().push(k);
    }
    circles.iter().for_each(|circle| _ = pens.remove(&pen(&sheet.marks[circle.mark])));
    let mut is_mark = vec![false; strokes.len()];
    if pens.is_empty() || circles.is_empty() {
        return is_mark;
    }
    let least =
        Bounds::all(circles.iter().map(|circle| Bounds::around(circle.center, circle.radius))).diagonal() / REACH;
    let tree =
        BoxTree::new(circles.iter().map(|circle| Bounds::around(circle.center, least.max(REACH * circle.radius))));
    let is_radial = |stroke: &Stroke| {
        let (start, along) = (stroke.curve.at(0.0), stroke.curve.tangent(0.0));
        let points_at = |k: usize| (circles[k].center - start).perp(&along).abs() <= 2.0 * tolerance;
        stroke.curve.is_line() && tree.meeting(&stroke.bounds).into_iter().any(points_at)
    };
    for members in pens.values() {
        let radial = members.iter().filter(|&&k| is_radial(&strokes[k])).count();
        if radial as f64 >= MOSTLY * members.len() as f64 {
            members.iter().for_each(|&k| is_mark[k] = true);
        }
    }
    is_mark
}

/// The two equal lines that halve each other at right angles in the middle of a circle, if it has them.
fn cross_at(circle: &Circle, contacts: &Contacts) -> Vec<usize> {
    let (strokes, near) = (contacts.strokes, 2.0 * contacts.tolerance);
    let is_arm = |&k: &usize| {
        let Stroke { curve, ink, .. } = &strokes[k];
        *ink == Ink::Visible && curve.is_line() && (curve.at(0.5) - circle.center).norm() <= near
    };
    let arms: Vec<_> = contacts.near(circle.center, near).filter(is_arm).collect();
    let [a, b] = arms[..] else { return Vec::new() };
    let [a, b] = [a, b].map(|k| &strokes[k].curve);
    if is_cross(a, b, near) && a.length() <= 2.0 * REACH * circle.radius { arms } else { Vec::new() }
}

/// The marks that are a small cross with an arm beyond each of its four ends. The hole itself may be hidden.
fn with_arms(contacts: &Contacts, sheet: &Sheet) -> Vec<usize> {
    let (strokes, near) = (contacts.strokes, 2.0 * contacts.tolerance);
    let is_plain = |k: &usize| strokes[*k].ink == Ink::Visible && strokes[*k].curve.is_line();
    let pen = |k: usize| sheet.marks[strokes[k].mark].pen();
    // The four lines that a line is the first of, as it turns about a centre.
    let turns = |first: usize, center: Point2| {
        let mut spokes = strokes[first].curve.ends().map(|end| end - center);
        let next = |_| {
            spokes = spokes.map(left_of);
            let has_ends = |k: &usize| {
                spokes
                    .iter()
                    .all(|spoke| strokes[*k].curve.ends().iter().any(|end| (end - center - spoke).norm() <= near))
            };
            contacts.near(center + spokes[0], near).filter(is_plain).filter(has_ends).find(|&k| pen(k) == pen(first))
        };
        (0..4).map(next).collect::<Option<Vec<_>>>()
    };
    let mark = |bar: usize, center: Point2| {
        let ([_, tip], length) = (strokes[bar].curve.ends(), strokes[bar].curve.length());
        let (cross, outward) = (turns(bar, center)?, unit(tip - center));
        let is_arm = |&k: &usize| {
            let steps = strokes[k].curve.ends().map(|p| p - tip);
            let is_beyond = steps.iter().all(|step| step.perp(&outward).abs() <= near && step.dot(&outward) > near);
            // Two hidden lines can cross in their dashes, but those are all of one length.
            let is_dash = [length, 2.0 * (tip - center).norm()]
                .iter()
                .any(|dash| (strokes[k].curve.length() - dash).abs() <= near);
            is_beyond && !is_dash
        };
        let mut arms = contacts.near(tip, ARM_GAP * (tip - center).norm()).filter(is_plain).filter(is_arm);
        Some([cross, arms.find_map(|arm| turns(arm, center))?].concat())
    };
    // The bars of a cross follow each other in the file, whole or in halves from the middle.
    let crosses = (1..strokes.len()).filter(|k| is_plain(k) && is_plain(&(k - 1)));
    let crosses = crosses.filter(|&k| is_cross(&strokes[k - 1].curve, &strokes[k].curve, near));
    let center = |k: usize| {
        let shared = |t: &f64| (strokes[k].curve.at(*t) - strokes[k - 1].curve.at(*t)).norm() <= near;
        [0.0, 0.5].into_iter().find(shared).map(|t| strokes[k].curve.at(t))
    };
    crosses.filter_map(|k| mark(k, center(k)?)).flatten().collect()
}

fn is_cross(a: &Curve2, b: &Curve2, near: f64) -> bool {
    a.tangent(0.0).dot(&b.tangent(0.0)).abs() <= RIGHT_ANGLE && (a.length() - b.length()).abs() <= near
}
