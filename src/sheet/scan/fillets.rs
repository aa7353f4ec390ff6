//! Tells a small fillet from a chamfer. Neither is seen by itself for long enough to show whether it bends, but a
//! fillet leaves its two lines earlier.

use super::carrier::Carrier;
use super::joints::meetings;
use super::pens::partners;
use super::section::Gauge;
use super::stroke::{self, OUTWARD, Stroke};
use crate::geom::{Curve2, Point2, left_of, roots, unit};

/// A longer line than this many pens shows that it is straight.
const LONGEST: f64 = 5.0;
/// A corner turns by more than this (radians) for a line across it to be either.
const LEAST_TURN: f64 = 0.5;
/// The ink is measured at this many places.
const STATIONS: usize = 16;

/// Replaces each short line across a corner by a fillet, if the ink follows that more closely.
pub(super) fn restore(strokes: &mut [Stroke], gauge: &Gauge) {
    let tree = stroke::tree(strokes);
    for own in 0..strokes.len() {
        let is_straight = |stroke: &Stroke| stroke.may_be_visible() && stroke.carrier.is_line();
        if !is_straight(&strokes[own]) || strokes[own].length() > LONGEST * gauge.pen {
            continue;
        }
        let sides = [0, 1].map(|side| partners(strokes, &tree, own, side, gauge).collect::<Vec<_>>());
        let (&[first], &[second]) = (&sides[0][..], &sides[1][..]) else { continue };
        let legs = [first, second];
        if !legs.iter().all(|&k| is_straight(&strokes[k]) && strokes[k].length() > strokes[own].length()) {
            continue;
        }
        let Some((arc, contacts)) = fillet(&strokes[own], legs.map(|k| &strokes[k]), gauge) else { continue };
        for (k, contact) in legs.into_iter().zip(contacts) {
            let place = strokes[k].place(contact);
            let side = usize::from(strokes[k].place(strokes[own].end(0)) > strokes[k].middle());
            strokes[k].span[side] = place;
        }
        strokes[own] = arc;
    }
}

/// The arc, and where it touches each leg.
fn fillet(chamfer: &Stroke, legs: [&Stroke; 2], gauge: &Gauge) -> Option<(Stroke, [Point2; 2])> {
    let ends = [0, 1].map(|side| chamfer.end(side));
    let away = [0, 1].map(|k| unit(legs[k].carrier.at(legs[k].middle()) - ends[k]));
    let corner = meetings(&legs[0].carrier, &legs[1].carrier, 0.0).first()?.at;
    let (inward, half) = (unit(away[0] + away[1]), away[0].angle(&away[1]) / 2.0);
    let depth = (gauge.section(nalgebra::center(&ends[0], &ends[1]), inward)?.middle - corner).dot(&inward);
    if depth <= 0.0 || 2.0 * half > std::f64::consts::PI - LEAST_TURN {
        return None;
    }
    let radius = depth / (1.0 / half.sin() - 1.0);
    let contacts = away.map(|away| corner + away * radius / half.tan());
    let circle =
        Carrier::Circle { center: corner + inward * (depth + radius), radius, phase: 0.0 }.starting_near(corner);
    let span = OUTWARD.map(|sign| sign * circle.place(contacts[0], 0.0).abs());
    let bevel = [Curve2::Line(contacts[0], ends[0]), chamfer.curve(), Curve2::Line(ends[1], contacts[1])];
    let section = |t: f64| {
        let place = span[0] + t * (span[1] - span[0]);
        gauge.section(circle.at(place), left_of(circle.tangent(place))).map(|section| section.middle)
    };
    let points: Vec<_> = roots::steps(STATIONS).filter_map(section).collect();
    let off_bevel = |p: &Point2| bevel.iter().map(|line| line.distance(p)).fold(f64::INFINITY, f64::min).powi(2);
    let is_round = points.iter().map(|&p| circle.offset(p).powi(2)).sum::<f64>() < points.iter().map(off_bevel).sum();
    let has_room = (0..2).all(|k| (contacts[k] - ends[k]).norm() < legs[k].length() / 2.0);
    let arc = Stroke { carrier: circle, span, firm: span, inked: span, points, ..chamfer.clone() };
    (is_round && has_room).then_some((arc, contacts))
}
