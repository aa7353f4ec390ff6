//! Finds the ends of hidden lines whose last dash was lost in a corner or among other lines.

use super::dashes::Pattern;
use super::joints::{LAST_GAP, meetings};
use super::mend;
use super::section::Gauge;
use super::stroke::{self, OUTWARD, Stroke, Style};
use crate::geom::{Bounds, Point2};
use crate::sheet::marks::Role;

/// Fewer dashes than this that end on nothing at either end are an arm of a centre mark.
const FEWEST_ADRIFT: usize = 4;

fn is_hidden(stroke: &Stroke) -> bool {
    matches!(stroke.style, Style::Dashed(_)) && stroke.role == Role::Line
}

/// Makes a hidden line of each stroke that is as short as a dash and hangs loose, with a line within a gap of each end.
pub(super) fn lone_dashes(strokes: &mut [Stroke], pattern: Pattern, gauge: &Gauge) {
    let (tree, reach) = (stroke::tree(strokes), LAST_GAP * pattern.gap + gauge.pen);
    for own in 0..strokes.len() {
        let dash = &strokes[own];
        let is_short =
            dash.may_be_visible() && dash.carrier.is_line() && dash.length() <= 2.0 * pattern.dash + pattern.gap;
        if !is_short || !dash.sides().any(|side| mend::is_loose(strokes, &tree, own, side, gauge)) {
            continue;
        }
        let near = tree.meeting(&dash.bounds().grown(reach)).into_iter().filter(|&k| k != own).map(|k| &strokes[k]);
        let crossings = near.filter(|other| other.role == Role::Line).flat_map(|other| {
            let all = meetings(&dash.carrier, &other.carrier, 0.0).into_iter();
            all.filter(|meeting| other.distance(meeting.at) <= gauge.slack).map(|meeting| dash.place(meeting.at))
        });
        let crossings: Vec<_> = crossings.collect();
        let end = |side: usize| {
            let beyond = |place: &f64| OUTWARD[side] * (place - dash.span[side]);
            crossings
                .iter()
                .copied()
                .filter(|place| (-gauge.slack..=reach).contains(&beyond(place)))
                .min_by(|a, b| beyond(a).total_cmp(&beyond(b)))
        };
        // The bars of a centre mark cross each other.
        let is_crossed = crossings.iter().any(|place| (place - dash.middle()).abs() < dash.length() / 4.0);
        if let (Some(from), Some(to), false) = (end(0), end(1), is_crossed) {
            strokes[own] = Stroke { span: [from, to], style: Style::Dashed(vec![dash.span]), ..dash.clone() };
        }
    }
}

/// Takes each loose end on, by up to a dash and a gap, to the nearest line. A hidden line that it just misses comes too.
pub(super) fn close(strokes: &mut [Stroke], pattern: Pattern, gauge: &Gauge) {
    let (tree, reach) = (stroke::tree(strokes), pattern.dash + pattern.gap + gauge.pen);
    let near = |strokes: &[Stroke], own: usize, at: Point2| {
        let is_part = |&k: &usize| k != own && (strokes[k].may_be_visible() || is_hidden(&strokes[k]));
        tree.meeting(&Bounds::around(at, 2.0 * reach)).into_iter().filter(is_part).collect::<Vec<_>>()
    };
    let is_loose = |strokes: &[Stroke], own: usize, side: usize| {
        let end = strokes[own].end(side);
        near(strokes, own, end).into_iter().all(|k| strokes[k].distance(end) > gauge.slack)
    };
    let hidden: Vec<_> = (0..strokes.len()).filter(|&k| is_hidden(&strokes[k]) && !strokes[k].is_closed()).collect();
    for (own, side) in hidden.iter().flat_map(|&k| [(k, 0), (k, 1)]) {
        if !is_loose(strokes, own, side) {
            continue;
        }
        let (stroke, mut offers) = (&strokes[own], Vec::new());
        for k in near(strokes, own, stroke.end(side)) {
            for meeting in meetings(&stroke.carrier, &strokes[k].carrier, gauge.slack / 2.0) {
                let place = stroke.carrier.place(meeting.at, stroke.span[side]);
                let (ours, theirs) = (OUTWARD[side] * (place - stroke.span[side]), strokes[k].distance(meeting.at));
                let their_reach = if is_hidden(&strokes[k]) { reach } else { gauge.slack };
                if (-gauge.pen..=reach).contains(&ours) && theirs <= their_reach && -ours < stroke.length() / 2.0 {
                    offers.push((ours.abs() + theirs, place, k));
                }
            }
        }
        if let Some((_, place, k)) = offers.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)) {
            strokes[own].span[side] = place;
            let theirs = strokes[k].place(strokes[own].end(side));
            strokes[k].span = [strokes[k].span[0].min(theirs), strokes[k].span[1].max(theirs)];
        }
    }
    for own in hidden {
        let is_short = matches!(&strokes[own].style, Style::Dashed(dashes) if dashes.len() < FEWEST_ADRIFT);
        if is_short && (0..2).all(|side| is_loose(strokes, own, side)) {
            strokes[own].role = Role::Annotation;
        }
    }
}
