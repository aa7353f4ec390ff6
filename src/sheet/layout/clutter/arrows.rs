//! Finds arrowheads, and from them the dimensions and leaders that a file has as loose lines.

use super::Contacts;
use crate::geom::{Bounds, Curve2, Point2, Vector2, unit};
use crate::sheet::layout::stroke::{Ink, Stroke};
use crate::sheet::marks::{Mark, Role, Sheet};

/// The width of an arrowhead over its length.
const SLENDER: std::ops::Range<f64> = 0.15..0.85;
/// Its two sides differ by less than this share.
const LOPSIDED: f64 = 0.1;
/// An arrowhead that is not filled is at most this many times as long as the tallest text.
const LONGEST: f64 = 2.0;
/// A dimension line leaves its arrowhead at less than this angle (radians).
const ALONG: f64 = 0.15;
/// An extension line runs past the arrowhead by less than this many times its length.
const OVERSHOOT: f64 = 1.5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arrow {
    pub tip: Point2,
    /// From the middle of the base to the tip.
    pub shaft: Vector2,
    /// Its marks: two if it is drawn as two lines.
    marks: [usize; 2],
}

impl Arrow {
    pub fn is_drawn_by(&self, mark: usize) -> bool {
        self.marks.contains(&mark)
    }
}

/// Filled heads, and on a sheet with text also open ones.
pub(crate) fn arrows(sheet: &Sheet) -> Vec<Arrow> {
    let longest = LONGEST * sheet.texts.iter().map(|text| text.height).fold(0.0, f64::max);
    let mut found = Vec::new();
    for (index, mark) in sheet.marks.iter().enumerate() {
        let next = sheet.marks.get(index + 1).filter(|next| next.curves.len() + mark.curves.len() == 2);
        let marks = [index, index + usize::from(next.is_some())];
        let head = head(mark, next).filter(|(_, shaft)| mark.role == Role::Fill || shaft.norm() <= longest);
        found.extend(head.map(|(tip, shaft)| Arrow { tip, shaft, marks }));
    }
    found
}

fn head(mark: &Mark, next: Option<&Mark>) -> Option<(Point2, Vector2)> {
    const MOST_SIDES: usize = 6;
    if mark.curves.len() > MOST_SIDES {
        return None;
    }
    let curves = mark.curves.iter().chain(next.iter().flat_map(|next| &next.curves));
    let near = LOPSIDED * Bounds::all(curves.clone().map(Curve2::bounds)).diagonal();
    let mut corners: Vec<Point2> = Vec::new();
    for p in curves.clone().flat_map(Curve2::ends) {
        if corners.iter().all(|corner| (corner - p).norm() > near / 2.0) {
            corners.push(p);
        }
    }
    let (&[a, b, c], true) = (&corners[..], curves.clone().all(Curve2::is_line)) else { return None };
    [[a, b, c], [b, c, a], [c, a, b]].into_iter().find_map(|[tip, p, q]| {
        let (shaft, base) = (tip - nalgebra::center(&p, &q), q - p);
        let upright =
            unit(shaft).dot(&unit(base)).abs() < if mark.role == Role::Fill { 2.0 * LOPSIDED } else { LOPSIDED / 2.0 };
        let closed = curves.clone().count() > 2 || curves.clone().all(|side| side.distance(&tip) <= near);
        (upright && closed && SLENDER.contains(&(base.norm() / shaft.norm()))).then_some((tip, shaft))
    })
}

/// Sets aside each arrowhead that has a line, that line, its extension lines and its shoulder. Returns how many.
pub(crate) fn set_aside(strokes: &mut [Stroke], sheet: &Sheet, arrows: &[Arrow], tolerance: f64) -> usize {
    if arrows.is_empty() {
        return 0;
    }
    let contacts = Contacts::of(strokes, tolerance);
    let mut gone = vec![false; strokes.len()];
    let colour = |k: usize| sheet.marks[strokes[k].mark].colour;
    let mut tails = Vec::new();
    let mut real = Vec::new();
    for arrow in arrows {
        let (base, reach) = (arrow.tip - arrow.shaft, tolerance.max(LOPSIDED / 2.0 * arrow.shaft.norm()));
        let runs_along = |&k: &usize| {
            let curve = &strokes[k].curve;
            let starts_here = curve.ends().iter().any(|end| (end - arrow.tip).norm() <= 3.0 * arrow.shaft.norm());
            starts_here && curve.tangent(curve.nearest(&base).0).perp(&unit(arrow.shaft)).abs() < ALONG
        };
        let is_own = |k: &usize| arrow.marks.contains(&strokes[*k].mark);
        let lines: Vec<_> = contacts.near(base, reach).filter(|k| !is_own(k)).filter(runs_along).collect();
        // A line of the part that has the dimension's pen would be taken too, so a head with its own pen has no say.
        let same_pen = |k: &usize| sheet.marks[strokes[*k].mark].layer == sheet.marks[arrow.marks[0]].layer;
        if lines.iter().any(same_pen) {
            contacts.near(arrow.tip, arrow.shaft.norm()).filter(is_own).for_each(|k| gone[k] = true);
            let lines: Vec<_> = lines.into_iter().filter(same_pen).collect();
            lines.iter().for_each(|&k| gone[k] = true);
            real.push((arrow, lines[0]));
            tails.extend(lines);
        }
    }
    for &(arrow, line) in &real {
        let passes = contacts.near(arrow.tip, tolerance).filter(|&k| !gone[k] && strokes[k].curve.is_line());
        // An arrowhead can point at a dash of a hidden line, which has free ends too.
        let passes = passes.filter(|&k| colour(k) == colour(line));
        let is_extension = |&k: &usize| {
            let near_tip = |end: &Point2| (end - arrow.tip).norm() <= OVERSHOOT * arrow.shaft.norm();
            strokes[k].curve.ends().into_iter().filter(near_tip).any(|end| contacts.is_free(k, end, &gone))
        };
        let between_tips = |&k: &usize| {
            let at_tip = |end: &Point2| real.iter().any(|(other, _)| (other.tip - end).norm() <= tolerance);
            strokes[k].curve.tangent(0.0).perp(&unit(arrow.shaft)).abs() < ALONG
                && strokes[k].curve.ends().iter().all(at_tip)
        };
        let found: Vec<_> = passes.filter(|k| between_tips(k) || is_extension(k)).collect();
        found.into_iter().for_each(|k| gone[k] = true);
    }
    for (tail, end) in tails.iter().flat_map(|&k| strokes[k].curve.ends().map(|end| (k, end))) {
        let is_shoulder = |&k: &usize| {
            let is_loose = strokes[k].curve.ends().into_iter().all(|end| contacts.is_free(k, end, &gone));
            strokes[k].curve.is_line() && colour(k) == colour(tail) && is_loose
        };
        let found: Vec<_> = contacts.near(end, tolerance).filter(is_shoulder).collect();
        found.into_iter().for_each(|k| gone[k] = true);
    }
    strokes.iter_mut().zip(&gone).filter(|(_, gone)| **gone).map(|(stroke, _)| stroke.take_for(Ink::Annotation)).count()
}
