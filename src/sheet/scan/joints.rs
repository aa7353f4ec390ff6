//! Puts each end of a stroke where its carrier crosses or touches that of the stroke on which it ends.
//!
//! Ink does not show where a line ends inside another, and a line runs on for a while along an arc that it touches.

use super::carrier::Carrier;
use super::dashes::Pattern;
use super::section::Gauge;
use super::stroke::{self, OUTWARD, Stroke, Style};
use crate::geom::{Bounds, Point2, Vector2, left_of};
use crate::sheet::marks::Role;

/// Lines that cross at a smaller sine than this run together.
const PARALLEL: f64 = 0.02;
/// No end moves back from a shallow crossing by more than this many pens.
const MOST_OVERRUN: f64 = 8.0;
/// A hidden line can end with a gap, which is up to this many times the usual one.
pub(super) const LAST_GAP: f64 = 1.3;

#[derive(Clone, Copy)]
pub(super) struct Meeting {
    pub at: Point2,
    /// Of the angle between the two. Zero where they touch.
    pub sine: f64,
    /// Where they touch: the radius of a circle that leaves a line as fast as they leave each other.
    pub parting: f64,
}

/// Where two carriers cross, or where they touch if they come within `near` of that.
pub(super) fn meetings(a: &Carrier, b: &Carrier, near: f64) -> Vec<Meeting> {
    let crossing = |at: Point2| {
        let sine = a.tangent(a.place(at, 0.0)).perp(&b.tangent(b.place(at, 0.0))).abs();
        Meeting { at, sine, parting: 0.0 }
    };
    let both_sides = |foot: Point2, along: Vector2, squared: f64| {
        let steps = (squared > 0.0).then(|| OUTWARD.map(|sign| along * sign * squared.sqrt()));
        steps.into_iter().flatten().map(|step| crossing(foot + step)).collect()
    };
    match (*a, *b) {
        (Carrier::Line { origin, along }, Carrier::Line { along: other, .. }) => {
            let sine = along.perp(&other);
            (sine.abs() > PARALLEL).then(|| crossing(origin + along * b.offset(origin) / sine)).into_iter().collect()
        }
        (line @ Carrier::Line { along, .. }, Carrier::Circle { center, radius, .. })
        | (Carrier::Circle { center, radius, .. }, line @ Carrier::Line { along, .. }) => {
            let (foot, distance) = (line.at(line.place(center, 0.0)), line.offset(center).abs());
            if (distance - radius).abs() <= near {
                return vec![Meeting { at: foot, sine: 0.0, parting: radius }];
            }
            both_sides(foot, along, radius * radius - distance * distance)
        }
        (Carrier::Circle { center, radius, .. }, Carrier::Circle { center: other, radius: theirs, .. }) => {
            let apart = (other - center).norm();
            let Some(towards) = (other - center).try_normalize(2.0 * near) else { return Vec::new() };
            for signed in [theirs, -theirs] {
                if (apart - (radius + signed).abs()).abs() <= near {
                    let at = center + towards * radius * (radius + signed).signum();
                    return vec![Meeting { at, sine: 0.0, parting: (radius * signed / (radius + signed)).abs() }];
                }
            }
            let ahead = (apart * apart + radius * radius - theirs * theirs) / (2.0 * apart);
            both_sides(center + towards * ahead, left_of(towards), radius * radius - ahead * ahead)
        }
    }
}

struct Joiner<'a> {
    gauge: &'a Gauge<'a>,
    /// How far a hidden line can go on past its last dash.
    last_gap: f64,
}

/// Moves the ends of the part's lines. Those that meet nothing stay where their ink stops.
pub(super) fn join(strokes: &mut [Stroke], pattern: Option<Pattern>, gauge: &Gauge) {
    let joiner = Joiner { gauge, last_gap: pattern.map_or(0.0, |pattern| LAST_GAP * pattern.gap) };
    let tree = stroke::tree(strokes);
    let is_part = |stroke: &Stroke| stroke.role != Role::Annotation && stroke.style != Style::Chain;
    let joined = |k: usize| {
        let own = &strokes[k];
        let mut span = own.span;
        for side in own.sides().filter(|_| is_part(own)) {
            let tail = Bounds::of([own.firm[side], own.inked[side]].map(|place| own.carrier.at(place)));
            let near =
                tree.meeting(&tail.grown(gauge.pen + 2.0 * joiner.last_gap)).into_iter().filter(|&other| other != k);
            // A visible line never ends on a hidden one.
            let others = near.map(|k| &strokes[k]).filter(|other| {
                other.role != Role::Annotation
                    && (!matches!(other.style, Style::Dashed(_)) || own.style != Style::Solid)
            });
            let offers = others.flat_map(|other| joiner.offers(own, side, other));
            span[side] = offers.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(span[side], |offer| offer.0);
        }
        if span[1] - span[0] > gauge.slack { span } else { own.span }
    };
    let spans: Vec<_> = (0..strokes.len()).map(joined).collect();
    strokes.iter_mut().zip(spans).for_each(|(stroke, span)| stroke.span = span);
}

impl Joiner<'_> {
    /// The places at which one end of a stroke could meet another stroke, each with its cost.
    fn offers(&self, own: &Stroke, side: usize, other: &Stroke) -> Vec<(f64, f64)> {
        let offer = |meeting: Meeting| {
            let place = own.carrier.place(meeting.at, own.firm[side]);
            let theirs = other.place(meeting.at);
            let other_ends = other
                .sides()
                .any(|side| self.may_end(other, side, other.carrier.place(meeting.at, other.firm[side]), &meeting));
            let is_on_other = other_ends || (other.inked[0]..=other.inked[1]).contains(&theirs);
            let hidden_in_it = other.width / 2.0 / meeting.sine.max(0.5);
            let likeliest = (OUTWARD[side] * own.firm[side]).max(OUTWARD[side] * own.inked[side] - hidden_in_it);
            let miss = (OUTWARD[side] * place - likeliest).abs();
            let merit = match (meeting.sine == 0.0, other_ends) {
                (true, true) => self.overrun(&meeting) + self.gauge.pen,
                (true, false) => self.overrun(&meeting) / 2.0,
                (false, true) => self.gauge.pen / 2.0,
                (false, false) => 0.0,
            };
            let is_unlikely = other.style == Style::Chain || other.is_thin && !own.is_thin && own.style == Style::Solid;
            let demerit = if is_unlikely { 4.0 * self.gauge.pen } else { 0.0 };
            let is_in_ink = other.style != Style::Chain || (place - own.inked[side]).abs() <= self.gauge.pen;
            (is_on_other && is_in_ink && self.may_end(own, side, place, &meeting))
                .then_some((place, miss - merit + demerit))
        };
        meetings(&own.carrier, &other.carrier, self.gauge.slack / 2.0).into_iter().filter_map(offer).collect()
    }

    /// How far past a meeting a stroke can seem to go on.
    fn overrun(&self, meeting: &Meeting) -> f64 {
        let Gauge { pen, slack, .. } = *self.gauge;
        let astray = 2.0 * slack;
        pen / 2.0
            + if meeting.sine == 0.0 {
                (2.0 * meeting.parting * astray).sqrt()
            } else {
                (astray / meeting.sine).min(MOST_OVERRUN * pen)
            }
    }

    fn may_end(&self, stroke: &Stroke, side: usize, place: f64, meeting: &Meeting) -> bool {
        let [place, firm, inked, other_end] =
            [place, stroke.firm[side], stroke.inked[side], stroke.firm[1 - side]].map(|place| OUTWARD[side] * place);
        let short = if meeting.sine == 0.0 { self.overrun(meeting) } else { self.gauge.pen };
        let gap = if stroke.style == Style::Solid { 0.0 } else { self.last_gap };
        place >= (firm - self.overrun(meeting)).max(firm.midpoint(other_end)) && place <= inked + short + gap
    }
}
