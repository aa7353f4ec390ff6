//! Finds the arrowheads on a picture's lines. A line that has one is a dimension or a leader.

use super::carrier::Carrier;
use super::joints::meetings;
use super::pens::Pen;
use super::section::Gauge;
use super::stroke::{self, OUTWARD, Stroke, Style};
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Vector2, left_of, unit};
use crate::sheet::marks::Role;

/// An arrowhead is at most this many pens long, and this many wide.
const LONGEST: f64 = 24.0;
const WIDEST: f64 = 9.0;
/// One that shows no taper is at most this many pens long.
const BLUNT: f64 = 4.0;
/// Its base is at least this many times as wide as its line.
const BASE: f64 = 1.7;
/// Where lines of the outline run together their ink tapers too, but to less than this many times their width.
const WEDGE: f64 = 2.1;
/// Behind its base the ink is no wider than this share of that.
const NARROWS: f64 = 0.8;
/// It is measured at this many places at least, and at this many for each pixel of its width.
const FEWEST: f64 = 4.0;
const STUBBIEST: f64 = 0.8;
/// Its sides are straight to this share of its width.
const ROUGH: f64 = 0.03;
/// By how much it widens along a pixel.
const TAPER: std::ops::Range<f64> = 0.1..0.9;
/// The line that it points at lies within this share of its length from where its sides meet.
const POINTS_AT: f64 = 0.6;
/// The width over the length at which a head is drawn on the sheet.
const SLENDER: f64 = 0.33;
/// The barbs of an open head leave its line at this sine.
const BARB: std::ops::Range<f64> = 0.1..0.55;

#[derive(Clone, Copy, Debug)]
pub(super) struct Head {
    pub tip: Point2,
    pub base: Point2,
    width: f64,
}

impl Head {
    pub fn outline(&self) -> Vec<Curve2> {
        let side = left_of(self.tip - self.base) * SLENDER / 2.0;
        let corners = [self.tip, self.base + side, self.base - side];
        (0..3).map(|k| Curve2::Line(corners[k], corners[(k + 1) % 3])).collect()
    }

    fn length(&self) -> f64 {
        (self.tip - self.base).norm()
    }

    fn covers(&self, p: Point2, margin: f64) -> bool {
        Curve2::Line(self.base, self.tip).distance(&p) <= self.width / 2.0 + margin
    }
}

/// Returns the heads, makes annotation of their lines, and removes the strokes that were only their ink.
pub(super) fn find(strokes: &mut Vec<Stroke>, makes_corner: &[bool], outline: Pen, gauge: &Gauge) -> Vec<Head> {
    let (tree, mut heads) = (stroke::tree(strokes), Vec::<Head>::new());
    for k in 0..strokes.len() {
        let own = &strokes[k];
        let is_outline = makes_corner[k] && !own.is_thin;
        if is_outline || own.style == Style::Chain || own.is_closed() || own.carrier.radius() < LONGEST * gauge.pen {
            continue;
        }
        let widths = widths(own, gauge);
        let backwards: Vec<_> = widths.iter().rev().copied().collect();
        let mut found = [&widths, &backwards].map(|widths| ramps(widths, own, gauge)).concat();
        if own.is_thin && own.style == Style::Solid {
            let others: Vec<_> =
                tree.meeting(&own.bounds().grown(BLUNT * gauge.pen)).into_iter().map(|k| &strokes[k]).collect();
            found.extend(blunt(&widths, own, &others, gauge));
        }

        let narrowest = if own.is_thin { outline.weight + 1.5 * gauge.slack } else { WEDGE * own.weight };
        let is_edge = |head: &Head| {
            let mut under = tree
                .meeting(&Bounds::around(head.base, 0.0))
                .into_iter()
                .filter(|&k| makes_corner[k] && (strokes[k].weight - outline.weight).abs() <= gauge.slack);
            under.any(|k| [head.tip, head.base].iter().all(|&p| strokes[k].distance(p) <= strokes[k].width / 2.0))
        };
        found.retain(|head| head.width > narrowest && !is_edge(head));
        found.extend(own.sides().filter_map(|side| open(k, side, strokes, &tree, gauge)));
        for head in found.iter().map(|head| aimed(*head, k, strokes, &tree)) {
            let is_same = |other: &Head| {
                other.covers(head.base, gauge.pen) && (other.tip - other.base).dot(&(head.tip - head.base)) > 0.0
            };
            if !heads.iter().any(is_same) {
                heads.push(head);
            }
        }
        if !found.is_empty() {
            strokes[k].role = Role::Annotation;
        }
    }
    let near = BoxTree::new(heads.iter().map(|head| Bounds::of([head.tip, head.base]).grown(head.width)));
    strokes.retain(|stroke| {
        let is_within =
            |&k: &usize| stroke.firm.iter().all(|&end| heads[k].covers(stroke.carrier.at(end), gauge.slack));
        stroke.is_closed() || !near.meeting(&stroke.bounds()).iter().any(is_within)
    });
    heads
}

/// The places at which the ink lies evenly to both sides of a stroke, a little past its ends too, and the weight there.
fn widths(stroke: &Stroke, gauge: &Gauge) -> Vec<(f64, f64)> {
    let carrier = &stroke.carrier;
    let beyond = |side: usize| {
        let place = |k: usize| stroke.inked[side] + OUTWARD[side] * k as f64;
        let is_inked = |k: &usize| gauge.ink.pixels.at(carrier.at(place(*k))) >= gauge.ink.faintest.into();
        place((1..(LONGEST * gauge.pen) as usize).take_while(is_inked).count())
    };
    let (from, to) = (beyond(0), beyond(1));
    let width = |place: f64| {
        let at = carrier.at(place);
        let section = gauge.section_within(at, left_of(carrier.tangent(place)), WIDEST * gauge.pen / 2.0)?;
        ((section.middle - at).norm() <= gauge.slack.max(section.width / 8.0)).then_some((place, section.weight()))
    };
    (0..=(to - from) as usize).filter_map(|k| width(from + k as f64)).collect()
}

/// The heads that are too small to show their shape: short swellings of a thin line, against a line that crosses it.
fn blunt(widths: &[(f64, f64)], stroke: &Stroke, others: &[&Stroke], gauge: &Gauge) -> Vec<Head> {
    let is_swollen = |width: &(f64, f64)| width.1 >= BASE * stroke.weight;
    let crossings: Vec<_> =
        crossings(&stroke.carrier, others.iter().copied(), BLUNT * gauge.pen).map(|p| stroke.place(p)).collect();
    let head = |swelling: &[(f64, f64)]| {
        let (from, to) = (swelling[0].0, swelling[swelling.len() - 1].0);
        let width = super::median(swelling.iter().map(|width| width.1))?;
        let miss = |place: &f64| (from - place).abs().min((to - place).abs());
        let tip = crossings.iter().copied().min_by(|a, b| miss(a).total_cmp(&miss(b)))?;
        let base = if tip < from.midpoint(to) { to } else { from };
        let is_head = to - from >= width / 2.0 && to - from <= BLUNT * gauge.pen;
        (is_head && miss(&tip) <= 2.0 * gauge.pen).then(|| Head {
            tip: stroke.carrier.at(tip),
            base: stroke.carrier.at(base),
            width,
        })
    };
    let stretches = widths.chunk_by(|a, b| is_swollen(a) == is_swollen(b) && (b.0 - a.0 < 1.5 || !is_swollen(a)));
    stretches.filter(|stretch| is_swollen(&stretch[0])).filter_map(head).collect()
}

/// Where strokes cross a carrier steeply, or stop no more than `short` of it.
fn crossings<'s>(
    shaft: &Carrier,
    others: impl Iterator<Item = &'s Stroke>,
    short: f64,
) -> impl Iterator<Item = Point2> {
    others.flat_map(move |other| {
        let steep = meetings(shaft, &other.carrier, 0.0).into_iter().filter(|meeting| meeting.sine > BARB.end);
        steep.map(|meeting| meeting.at).filter(move |p| other.distance(*p) <= short)
    })
}

/// The heads that point backwards along a list of places and widths.
fn ramps(widths: &[(f64, f64)], stroke: &Stroke, gauge: &Gauge) -> Vec<Head> {
    let (mut heads, mut start) = (Vec::new(), 0);
    while start < widths.len() {
        let mut widest = start;
        for k in start + 1..widths.len() {
            let (step, rise) = ((widths[k].0 - widths[widest].0).abs(), widths[k].1 - widths[widest].1);
            let is_level = step > gauge.pen + 2.0 * gauge.slack / TAPER.start.sqrt();
            let leaps = rise > TAPER.end * step + 1.5 * gauge.slack;
            if is_level || leaps || rise < -1.5 * gauge.slack || widths[k].1 <= stroke.weight + gauge.slack / 2.0 {
                break;
            }
            widest = if rise > 0.0 { k } else { widest };
        }
        // A line that only goes on in a wider pen does not narrow again.
        let (base, most) = widths[widest];
        let behind = widths[widest..].iter().take_while(|width| (width.0 - base).abs() <= 2.0 * most + gauge.pen);
        let narrows = behind.clone().any(|width| width.1 < NARROWS * most) || (behind.count() as f64) < most;
        heads.extend(ramp(&widths[start..=widest], stroke, gauge).filter(|_| narrows));
        start = widest + 1;
    }
    heads
}

fn ramp(widths: &[(f64, f64)], stroke: &Stroke, gauge: &Gauge) -> Option<Head> {
    let ((first, least), (last, most)) = (widths[0], widths[widths.len() - 1]);
    let length = (last - first).abs();
    let is_large = most >= (BASE * stroke.weight).max(stroke.weight + 2.0 * gauge.slack).max(BASE * least);
    let is_gradual = widths.windows(2).all(|pair| pair[1].1 - pair[0].1 <= (most - least) / 2.0);
    if !is_large
        || !is_gradual
        || (widths.len() as f64) < (STUBBIEST * most).max(FEWEST)
        || length > LONGEST * gauge.pen
    {
        return None;
    }
    let points: Vec<_> = widths.iter().map(|&(place, width)| Point2::new((place - first).abs(), width)).collect();
    let side = Carrier::line(&points).filter(|side| side.misfit(&points) <= gauge.slack / 2.0 + ROUGH * most)?;
    let (middle, taper) = (side.at(0.0), side.tangent(0.0).y / side.tangent(0.0).x);
    let tip = first + (last - first).signum() * (middle.x - (middle.y - stroke.weight / 2.0) / taper);
    TAPER.contains(&taper).then(|| Head { tip: stroke.carrier.at(tip), base: stroke.carrier.at(last), width: most })
}

/// The head of two short lines that run back from a stroke's end, one on each side of it, to ends that are level.
fn open(own: usize, side: usize, strokes: &[Stroke], tree: &BoxTree<2>, gauge: &Gauge) -> Option<Head> {
    let (end, outward) =
        (strokes[own].end(side), strokes[own].carrier.tangent(strokes[own].span[side]) * OUTWARD[side]);
    let barb = |other: &Stroke| {
        let is_short = other.may_be_visible() && other.carrier.is_line() && other.length() <= LONGEST * gauge.pen;
        let along = other.carrier.tangent(0.0);
        let (rear, front) = if along.dot(&outward) > 0.0 { (0, 1) } else { (1, 0) };
        let is_loose = (other.inked[rear] - other.firm[rear]).abs() <= other.width / 2.0 + 1.0;
        let is_barb =
            BARB.contains(&along.perp(&outward).abs()) && (other.end(front) - end).norm() <= other.length() / 2.0;
        (is_short && is_loose && is_barb).then(|| other.end(rear) - end)
    };
    let barbs: Vec<Vector2> =
        tree.meeting(&Bounds::around(end, gauge.pen)).into_iter().filter_map(|k| barb(&strokes[k])).collect();
    let &[a, b] = &barbs[..] else { return None };
    let is_even = (a + b).perp(&outward).abs() <= gauge.pen && (a - b).dot(&outward).abs() <= gauge.pen;
    (is_even && (a - b).norm() > 2.0 * gauge.pen).then(|| Head {
        tip: end,
        base: end + (a + b) / 2.0,
        width: (a - b).norm(),
    })
}

/// The head with its tip on the line that it points at, which is far better known than where its sides meet.
fn aimed(head: Head, own: usize, strokes: &[Stroke], tree: &BoxTree<2>) -> Head {
    let reach = POINTS_AT * head.length();
    let shaft = Carrier::Line { origin: head.tip, along: unit(head.tip - head.base) };
    let others = tree.meeting(&Bounds::around(head.tip, reach)).into_iter().filter(|&k| k != own).map(|k| &strokes[k]);

    let miss = |p: &Point2| (p - head.tip).norm();
    let tip = crossings(&shaft, others, reach).filter(|p| miss(p) <= reach).min_by(|a, b| miss(a).total_cmp(&miss(b)));
    Head { tip: tip.unwrap_or(head.tip), ..head }
}
