//! Edits a sheet so that a detail is in its parent, and is no figure of its own.

use super::Detail;
use super::changes::Changes;
use super::ring::Ring;
use crate::geom::{Bounds, Curve2, Point2, Polygon, left_of, unit};
use crate::sheet::layout::clutter::arrows::Arrow;
use crate::sheet::layout::extra::caption::{self, Caption};
use crate::sheet::layout::extra::erase;
use crate::sheet::layout::extra::figures::{Figures, gap};
use crate::sheet::layout::extra::inked::Inked;
use crate::sheet::layout::stroke::{Ink, encloses};
use crate::sheet::layout::{Measured, median, spans, text, united};
use crate::sheet::marks::{Mark, Role, Sheet, Text};

/// A detail's dimensions stand within this share of its size from it.
const SURROUNDINGS: f64 = 0.75;
/// A number or a letter stands within this many heights of its line.
const BESIDE: f64 = 3.0;
/// Half the width of an arrowhead, over its length.
const BARB: f64 = 0.17;
/// Arrowheads are moved to a layer that no line of the part is on, so that none is taken for their dimension line.
const ARROW_LAYER: &str = "dimensions of details";

pub(super) fn with_detail(detail: &Detail, changes: &Changes, measured: &Measured, figures: &Figures) -> Sheet {
    let (old, near, own) = (measured.sheet, figures.near, detail.figure.bounds);
    let mut sheet = old.clone();
    let is_around = |p: &Point2| {
        let distance = |figure: &Bounds<2>| gap(figure, &Bounds::around(*p, 0.0));
        let mut others =
            figures.each.iter().filter(|other| other.bounds.diagonal() > SURROUNDINGS * own.diagonal() / 2.0);
        distance(&own) <= SURROUNDINGS * own.diagonal() && others.all(|other| distance(&other.bounds) >= distance(&own))
    };
    let arrows: Vec<_> = measured.arrows.iter().filter(|arrow| is_around(&arrow.tip)).collect();
    move_numbers(&mut sheet, detail, &arrows, is_around);

    let mut is_annotation = vec![false; old.marks.len()];
    let annotation = figures.strokes.iter().filter(|stroke| stroke.ink == Ink::Annotation);
    annotation.for_each(|stroke| is_annotation[stroke.mark] = true);
    let replaced = Inked::of(changes.replaced.iter().map(|(k, _)| &detail.parent.strokes[*k]), near);
    erase::curves(&mut sheet, |mark, curve| {
        let is_inside =
            |p: &Point2| detail.ring.is_some_and(|ring| ring.beyond(&detail.fit.point(p)) <= ring.slack(near));
        let is_of_detail = encloses(&own.grown(near), &curve.bounds()) || curve.ends().iter().all(is_inside);
        let is_replaced = old.marks[mark].role == Role::Line && replaced.covers(curve);
        is_of_detail || is_replaced || is_annotation[mark] && curve.ends().iter().all(is_around)
    });

    let added = changes.added.iter().map(|stroke| erase::drawn_like(stroke, stroke.curve.clone(), old));
    sheet.has_only_fitted_arcs = !old.has_arcs();
    sheet.marks.extend(remainders(detail, changes, old).into_iter().chain(added));
    sheet.marks.extend(arrows.iter().map(|arrow| moved_head(arrow, detail)));
    if let Some(ring) = detail.ring {
        sheet = without_ring(&sheet, ring, detail.caption, near);
    }
    // Other texts keep their positions, by which the caption knows its own.
    detail.caption.texts.iter().for_each(|&k| sheet.texts[k].text.clear());
    sheet.texts.retain(|text| !text.text.is_empty());
    sheet
}

/// The sheet without a ring, and without the leader from its letter, which is left blank.
pub(super) fn without_ring(old: &Sheet, ring: &Ring, caption: &Caption, near: f64) -> Sheet {
    let mut sheet = old.clone();
    let distance = |k: &usize| ring.beyond(&old.texts[*k].at).abs();
    let letter = caption::mentions(caption, &old.texts).min_by(|a, b| distance(a).total_cmp(&distance(b)));
    let is_leader = |curve: &Curve2| {
        let leads = |from: Point2, to: Point2, letter: &Text| {
            let is_radial = unit(to - from).perp(&unit(from - ring.bounds.center())).abs() < BARB;
            ring.beyond(&from).abs() <= ring.slack(near)
                && is_radial
                && (to - letter.at).norm() <= BESIDE * letter.height
        };
        let [a, b] = curve.ends();
        let is_outside = ring.beyond(&curve.at(0.5)) > 0.0;
        curve.is_line()
            && is_outside
            && letter.is_some_and(|k| leads(a, b, &old.texts[k]) || leads(b, a, &old.texts[k]))
    };
    // A short line of the part can lie along the ring, but the rest of its mark does not.
    let is_ring = |mark: &Mark| mark.curves.iter().all(|curve| ring.carries(curve, near));
    let gone: Vec<_> =
        old.marks.iter().map(|mark| is_ring(mark) || matches!(&mark.curves[..], [only] if is_leader(only))).collect();
    erase::curves(&mut sheet, |mark, _| gone[mark]);
    letter.into_iter().for_each(|k| sheet.texts[k].text.clear());
    sheet
}

/// What is left of the parent's strokes that lose a stretch.
fn remainders(detail: &Detail, changes: &Changes, sheet: &Sheet) -> Vec<Mark> {
    let mut marks = Vec::new();
    for (k, stroke) in detail.parent.strokes.iter().enumerate() {
        let lost = changes.replaced.iter().filter(|(own, _)| *own == k).map(|(_, [from, to])| (*from, *to));
        let lost: Vec<_> = lost.collect();
        if lost.is_empty() {
            continue;
        }
        let stops = united([lost, vec![(0.0, 0.0), (1.0, 1.0)]].concat(), 0.0);
        let kept = stops.windows(2).map(|pair| stroke.curve.part(pair[0].1, pair[1].0));
        marks.extend(kept.map(|curve| erase::drawn_like(stroke, curve, sheet)));
    }
    marks
}

/// Moves the numbers of the detail's dimensions and callouts to the parent, where they are at the sheet's scale.
fn move_numbers(sheet: &mut Sheet, detail: &Detail, arrows: &[&Arrow], is_around: impl Fn(&Point2) -> bool) {
    let has_arrow = |text: &Text| {
        let reach = text::half_width(text) + BESIDE * text.height;
        arrows.iter().any(|arrow| (text.at - arrow.tip).perp(&unit(arrow.shaft)).abs() <= reach)
    };
    let is_its = |text: &&mut Text| is_around(&text.at) && has_arrow(text) && text::meaning(&text.text).is_some();
    for text in sheet.texts.iter_mut().filter(is_its) {
        (text.at, text.height) = (detail.fit.point(&text.at), text.height / detail.fit.times);
    }
    // A dimension entity in a detail may allow for the scale already.
    let ratios =
        sheet.dimensions.iter().filter(|other| !is_around(&other.at)).map(|other| other.stated / other.measured);
    let usual = median(ratios).unwrap_or(1.0);
    for dimension in sheet.dimensions.iter_mut().filter(|dimension| is_around(&dimension.at)) {
        let is_allowed_for = spans::agree(dimension.stated, dimension.measured * usual);
        dimension.at = detail.fit.point(&dimension.at);
        dimension.measured /= if is_allowed_for { 1.0 } else { detail.fit.times };
    }
}

fn moved_head(arrow: &Arrow, detail: &Detail) -> Mark {
    let (base, barb) = (arrow.tip - arrow.shaft, left_of(arrow.shaft) * BARB);
    let head = Polygon { corners: [arrow.tip, base + barb, base - barb].map(|p| detail.fit.point(&p)).to_vec() };
    let curves = head.sides().map(|[a, b]| Curve2::Line(a, b)).collect();
    Mark { curves, role: Role::Fill, layer: ARROW_LAYER.to_owned(), ..Mark::default() }
}
