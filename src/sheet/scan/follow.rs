//! Grows a seed into the whole line or arc that it is part of, through crossings and gaps, and refits it on the way.

use super::carrier::{Carrier, mean};
use super::paths::WIDEST_GAP;
use super::profile::{self, Look, Run};
use super::section::{Gauge, Section};
use super::stroke::{OUTWARD, Stroke, Style};
use super::{dashes, median};
use crate::geom::{Point2, Vector2};
use crate::sheet::marks::Role;

/// Where the ink has fallen to this share of the pen's, there is a gap. Blur fills fine gaps up to the second share.
const BLANK: f64 = 0.55;
const BLURRED_BLANK: f64 = 0.8;
/// A line whose gaps are blurred has at least this many dashes, and is that pale over this share of its length.
const FEWEST_BLURRED: usize = 3;
const PALE: f64 = 0.15;
/// A stroke about trebles in each round, so this many cross any sheet.
const MOST_ROUNDS: usize = 10;
/// An arc that turns by less than this (radians) is a line on paper that is not flat.
const LEAST_SWEEP: f64 = 0.04;
/// A line is an arc if a circle misses its points by less than this share of what it does.
const BETTER: f64 = 0.5;
/// A line is level or upright if it rises by less than this many slacks, or by less than this share of its length.
const LEVEL_RISE: f64 = 1.0;
const LEVEL_SLOPE: f64 = 0.0015;
/// The same for a line of a few pens, whose ends are bent by those that it meets.
const STUB: f64 = 2.5;
const STUB_SLOPE: f64 = 0.3;

pub(super) struct Follower<'a> {
    pub gauge: &'a Gauge<'a>,
    /// Whether the picture's rows are level on the sheet.
    pub is_squared: bool,
}

impl Follower<'_> {
    /// The stroke that has these sections, which are in order. `None` if the ink does not bear it out.
    pub fn follow(&self, seed: &[Section], carrier: Carrier) -> Option<Stroke> {
        let plain = self.grown(seed, carrier, BLANK)?;
        let blank = look_of(seed, BLURRED_BLANK)?.blank;
        let is_pale = |p: &&Point2| self.gauge.ink.pixels.at(**p) < blank;
        if plain.style != Style::Solid
            || (plain.points.iter().filter(is_pale).count() as f64) < PALE * plain.points.len() as f64
        {
            return Some(plain);
        }
        let is_beaded = |stroke: &Stroke| {
            let is_even = matches!(&stroke.style, Style::Dashed(all) if all.len() >= FEWEST_BLURRED && dashes::is_regular(all, self.gauge));
            is_even && stroke.length() >= plain.firm[1] - plain.firm[0] - 2.0 * self.gauge.pen
        };
        self.grown(seed, plain.carrier, BLURRED_BLANK).filter(is_beaded).or(Some(plain))
    }

    fn grown(&self, seed: &[Section], carrier: Carrier, blank: f64) -> Option<Stroke> {
        let mut look = look_of(seed, blank)?;
        let typical = seed.iter().filter(|section| (section.weight() - look.weight).abs() <= self.gauge.slack / 2.0);
        let typical: Vec<_> = typical.collect();
        let anchor = typical.get(typical.len() / 2)?.middle;
        let mut carrier = carrier.starting_near(seed[seed.len() / 2].middle);
        let mut reach = (seed.len() as f64).max((seed[0].middle - seed[seed.len() - 1].middle).norm()) / 2.0;
        let mut found: Option<Stroke> = None;
        for _ in 0..MOST_ROUNDS {
            let window = (3.0 * reach + 2.0 * WIDEST_GAP * self.gauge.pen).min(carrier.period() / 2.0);
            let runs = profile::runs(&carrier, [-window, window], look, self.gauge);
            let Some(own) = nearest(&runs, carrier.place(anchor, 0.0), self.gauge.pen) else { break };
            let (members, style) = dashes::line_of(&runs, own, self.gauge);
            let mut stroke = self.stroke(carrier, &runs[members.clone()], style, look);
            let sections: Vec<_> = runs[members].iter().flat_map(|run| run.sections.iter().copied()).collect();
            look = look_of(&sections, blank)?;
            let is_settled = found.as_ref().is_some_and(|last| (last.length() - stroke.length()).abs() <= 2.0);
            let fitted = self.fit(&stroke.points, !carrier.is_line()).unwrap_or(carrier);
            (reach, carrier) = (stroke.length() / 2.0, fitted.starting_near(stroke.carrier.at(stroke.middle())));
            if is_settled {
                stroke.move_to(same_way(fitted, &stroke));
                return Some(stroke);
            }
            found = Some(stroke);
        }
        found
    }

    fn stroke(&self, carrier: Carrier, runs: &[Run], style: Style, look: Look) -> Stroke {
        let (first, last) = (&runs[0], &runs[runs.len() - 1]);
        let (mut inked, mut firm) = ([first.inked[0], last.inked[1]], [first.firm[0], last.firm[1]]);
        let widest_gap = runs.windows(2).map(|pair| pair[1].inked[0] - pair[0].inked[1]).fold(0.0, f64::max);
        if inked[1] - inked[0] + widest_gap + 2.0 >= carrier.period() {
            inked = OUTWARD.map(|sign| sign * carrier.period() / 2.0);
            firm = inked;
        }
        let points = runs.iter().flat_map(Run::points).collect();
        let Look { width, weight, .. } = look;
        Stroke { carrier, span: inked, firm, inked, width, weight, points, style, role: Role::Line, is_thin: false }
    }

    /// The line or the circle of some points, which are in order.
    pub fn fit(&self, points: &[Point2], was_arc: bool) -> Option<Carrier> {
        let line = Carrier::robust(points, Carrier::line)?;
        let chord = (points[0] - points[points.len() - 1]).norm();
        let is_arc = |circle: &Carrier| {
            let length = chord.max(points.len() as f64);
            let sag = length * length / (8.0 * circle.radius());
            let is_better = circle.misfit(points) < line.misfit(points) * if was_arc { 1.0 } else { BETTER };
            let least_sag = self.gauge.slack * if was_arc { 0.5 } else { 1.5 };
            is_better
                && sag > least_sag
                && length > LEAST_SWEEP * circle.radius()
                && circle.radius() > self.gauge.pen / 2.0
        };
        Some(
            Carrier::robust(points, Carrier::circle)
                .filter(is_arc)
                .unwrap_or_else(|| self.levelled(line, points, chord)),
        )
    }

    fn levelled(&self, line: Carrier, points: &[Point2], length: f64) -> Carrier {
        let along = line.tangent(0.0);
        let slope = along.abs().min();
        let most = if length < STUB * self.gauge.pen { STUB_SLOPE } else { LEVEL_SLOPE };
        let is_level = slope <= most || slope * length <= LEVEL_RISE * self.gauge.slack;
        let level =
            |points: &[Point2]| Some(Carrier::Line { origin: mean(points)?, along: Vector2::ith(along.iamax(), 1.0) });
        (self.is_squared && is_level).then(|| Carrier::robust(points, level)).flatten().unwrap_or(line)
    }
}

/// The carrier, if it can stand for the stroke's own without a change of kind or of direction.
fn same_way(carrier: Carrier, stroke: &Stroke) -> Carrier {
    match (carrier, stroke.carrier) {
        (Carrier::Line { origin, along }, Carrier::Line { along: before, .. }) => {
            Carrier::Line { origin, along: along * along.dot(&before).signum() }
        }
        (Carrier::Circle { center, radius, .. }, Carrier::Circle { center: before, .. })
            if (center - before).norm() < radius =>
        {
            carrier
        }
        _ => stroke.carrier,
    }
}

fn look_of(sections: &[Section], blank: f64) -> Option<Look> {
    let usual = |value: fn(&Section) -> f64| median(sections.iter().map(value));
    Some(Look {
        width: usual(|section| section.width)?,
        weight: usual(Section::weight)?,
        blank: blank * usual(|section| section.peak)?,
    })
}

/// The run that is nearest to a place, if any is within `reach`.
fn nearest(runs: &[Run], place: f64, reach: f64) -> Option<usize> {
    let miss = |k: &usize| (runs[*k].inked[0] - place).max(place - runs[*k].inked[1]);
    (0..runs.len()).min_by(|a, b| miss(a).total_cmp(&miss(b))).filter(|k| miss(k) <= reach)
}
