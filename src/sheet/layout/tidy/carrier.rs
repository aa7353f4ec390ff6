//! Heals doubled, split and overlapping lines: all that lie on one line or circle become as few pieces as cover them.
//!
//! No two pieces of a carrier overlap. Where a visible and a hidden line did, the visible one is kept. Doubtful
//! lines have carriers of their own.

use std::f64::consts::TAU;

use crate::geom::{BoxTree, Curve2, Point2, Vector2, left_of, roots, unit};
use crate::sheet::drawing::{Line, Style};
use crate::sheet::layout::recover::{fit, is_ring};
use crate::sheet::layout::united;

/// Points taken on a curve to compare it with another.
const SAMPLES: usize = 8;
/// A line and its longest piece can each be a tolerance out, so they are no more tolerances apart than this.
const DRIFT: f64 = 2.0;

pub(super) struct Carrier {
    /// A line that spans the pieces, a whole circle, or the one piece itself.
    pub whole: Curve2,
    pub pieces: Vec<Line>,
    /// Whether it is the circle of one visible arc that goes most of the way round.
    pub is_ring: bool,
}

/// Lines that share a carrier, while they are gathered.
struct Gathering<'a> {
    whole: Curve2,
    members: Vec<&'a Line>,
}

pub(super) fn carriers(lines: &[Line], tolerance: f64) -> Vec<Carrier> {
    let mut lines: Vec<_> = lines.iter().map(|line| (line, line.curve.length())).collect();
    lines.sort_by(|a, b| b.1.total_cmp(&a.1));
    let tree = BoxTree::new(lines.iter().map(|(line, _)| line.curve.bounds()));
    let mut owners: Vec<Option<usize>> = vec![None; lines.len()];
    let mut found: Vec<Gathering> = Vec::new();
    for seed in 0..lines.len() {
        if owners[seed].is_some() {
            continue;
        }
        owners[seed] = Some(found.len());
        let mut gathering = Gathering { whole: lines[seed].0.curve.clone(), members: vec![lines[seed].0] };
        let mut next = 0;
        while let Some(member) = gathering.members.get(next) {
            for k in tree.meeting(&member.curve.bounds().grown(tolerance)) {
                let is_alike = lines[seed].0.doubtful == lines[k].0.doubtful;
                if is_alike && owners[k].is_none() && gathering.take(lines[k].0, tolerance) {
                    owners[k] = Some(found.len());
                }
            }
            next += 1;
        }
        found.push(gathering);
    }
    found.iter().map(|gathering| gathering.carrier(tolerance)).filter(|carrier| !carrier.pieces.is_empty()).collect()
}

fn samples(curve: &Curve2) -> impl Iterator<Item = Point2> + Clone {
    roots::steps(SAMPLES).map(|t| curve.at(t))
}

impl<'a> Gathering<'a> {
    fn take(&mut self, line: &'a Line, tolerance: f64) -> bool {
        let covers = |whole: &Curve2| samples(&line.curve).all(|p| whole.distance(&p) <= tolerance);
        let whole = match (&self.whole, &line.curve, self.whole.circle()) {
            (&Curve2::Line(a, b), &Curve2::Line(c, d), _) => {
                let mut points = [a, b, c, d];
                points.sort_by(|p, q| (p - q).dot(&(b - a)).total_cmp(&0.0));
                let span = Curve2::Line(points[0], points[3]);
                // Short chords could each turn it a little, and so lead it off the line that it began as.
                let keeps_first = self.members[0].curve.ends().iter().all(|p| span.distance(p) <= DRIFT * tolerance);
                (keeps_first && points.iter().all(|p| span.distance(p) <= tolerance)).then_some(span)
            }
            (_, _, Some((center, radius))) if covers(&Curve2::arc(center, radius, 0.0, TAU)) => {
                (line.curve.circle().is_some() || covers(&self.whole)).then(|| self.whole.clone())
            }
            (_, _, Some(_)) if line.curve.circle().is_some() => {
                let points: Vec<_> =
                    self.members.iter().chain([&line]).flat_map(|member| samples(&member.curve)).collect();
                let circle = fit::circle(&points).map(|(center, radius)| Curve2::arc(center, radius, 0.0, TAU));
                circle.filter(|circle| points.iter().all(|p| circle.distance(p) <= tolerance / 2.0))
            }
            (Curve2::Line(..), ..) | (_, _, Some(_)) => None,
            _ => covers(&self.whole).then(|| self.whole.clone()),
        };
        whole.map(|whole| (self.whole = whole, self.members.push(line))).is_some()
    }

    fn carrier(&self, tolerance: f64) -> Carrier {
        let whole = match (&self.whole, self.whole.circle()) {
            (&Curve2::Line(mut a, mut b), _) => {
                // Level lines a step apart span a slanted one.
                let long = || self.members.iter().filter(|line| line.curve.length() > 2.0 * tolerance);
                let is_square = |&k: &usize| {
                    long().next().is_some() && long().all(|line| line.curve.bounds().extent()[k] <= tolerance / 2.0)
                };
                if let Some(k) = Some((b - a).iamin()).filter(is_square) {
                    a[k] = a[k].midpoint(b[k]);
                    b[k] = a[k];
                }
                let across = left_of(unit(b - a));
                let offset = |line: &&Line| (line.curve.at(0.5) - a).dot(&across) * line.curve.length();
                let total: f64 = self.members.iter().map(|line| line.curve.length()).sum();
                Curve2::Line(a, b).shifted(across * self.members.iter().map(offset).sum::<f64>() / total.max(tolerance))
            }
            (_, Some((center, radius))) => Curve2::arc(center, radius, 0.0, TAU),
            _ => self.whole.clone(),
        };
        let slack = tolerance / whole.length();
        let stretches = |style: Style| {
            let members = self.members.iter().filter(|line| line.style == style);
            united(members.flat_map(|line| stretch(&whole, &line.curve)).collect(), slack)
        };
        let visible = stretches(Style::Visible);
        let hidden =
            stretches(Style::Hidden).into_iter().flat_map(|stretch| without(stretch, &visible, slack)).collect();
        let mut pieces = Vec::new();
        for (style, mut stretches) in [(Style::Visible, visible), (Style::Hidden, hidden)] {
            if let ([first, .., last], Some(_)) = (&stretches[..], whole.circle())
                && first.0 + 1.0 - last.1 <= slack
            {
                stretches[0].0 = stretches.pop().map_or(0.0, |last| last.0 - 1.0);
            }
            let kept = stretches.into_iter().filter(|(from, to)| to - from > slack);
            let piece =
                |(from, to): (f64, f64)| if to - from >= 1.0 - slack { whole.clone() } else { whole.part(from, to) };
            let doubtful = self.members[0].doubtful;
            pieces.extend(kept.map(|stretch| Line { doubtful, ..Line::new(piece(stretch), style) }));
        }
        let is_ring = self.members[0].style == Style::Visible && is_ring(&self.members[0].curve);
        Carrier { whole, pieces, is_ring }
    }
}

/// The stretches of `whole`'s parameter that a curve on it covers: two if it passes the start of a circle.
fn stretch(whole: &Curve2, curve: &Curve2) -> Vec<(f64, f64)> {
    let [from, to] = curve.ends().map(|end| whole.nearest(&end).0);
    let Some((center, _)) = whole.circle() else {
        let closed = (curve.at(0.0) - curve.at(1.0)).norm() < curve.length() / SAMPLES as f64;
        return vec![if closed || curve == whole { (0.0, 1.0) } else { (from.min(to), from.max(to)) }];
    };
    let spokes: Vec<Vector2> = samples(curve).map(|p| p - center).collect();
    let turn = spokes.windows(2).map(|pair| pair[0].perp(&pair[1]).atan2(pair[0].dot(&pair[1]))).sum::<f64>() / TAU;
    let start = if turn < 0.0 { to } else { from };
    let end = start + turn.abs();
    if end > 1.0 { vec![(start, 1.0), (0.0, end - 1.0)] } else { vec![(start, end)] }
}

fn without((mut from, to): (f64, f64), covers: &[(f64, f64)], slack: f64) -> Vec<(f64, f64)> {
    let mut rest = Vec::new();
    for cover in covers.iter().filter(|cover| cover.0 < to) {
        rest.push((from, cover.0));
        from = from.max(cover.1);
    }
    rest.push((from, to));
    rest.retain(|(from, to)| to - from > slack);
    rest
}
