//! Finds the scale and the place at which a detail lies on the lines of another figure.
//!
//! A landmark of each and a stated scale, or two landmarks of each, make a guess. The best guess has the most of the
//! detail's length on the parent's lines, and the most of its landmarks on the parent's.

use super::ring::Ring;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Curve2, Point2, PointSet, Vector2};
use crate::sheet::layout::extra::figures::Figure;
use crate::sheet::layout::extra::inked::Inked;
use crate::sheet::layout::{STAGE, median};

/// How many times a detail may enlarge its parent. A figure of the same size is no detail, unless its caption says so.
const TIMES: std::ops::RangeInclusive<f64> = 1.1..=100.0;
/// A detail that is shrunk to fewer tolerances than this fits anywhere.
const SMALLEST: f64 = 8.0;
/// The detail's length is judged at this many points.
const SAMPLES: usize = 64;
/// Guesses start from this many of the detail's landmarks.
const TRIED: usize = 8;
/// With no stated scale each two landmarks of the parent are tried, if it has no more than this.
const MOST_PAIRED: usize = 400;
/// Another place whose merit is within this of the best is as good.
const AS_GOOD: f64 = 0.05;

/// Takes a detail to its parent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    pub times: f64,
    shift: Vector2,
    merit: f64,
    /// Whether the detail is known to belong here, and not only to agree.
    pub is_sure: bool,
}

pub(super) struct Placing<'a> {
    pub detail: &'a Figure,
    pub ring: Option<&'a Ring>,
    /// The enlargements that its caption may mean.
    pub scales: &'a [f64],
    /// The share of it that must lie on the parent's lines.
    pub least: f64,
    pub near: f64,
}

/// The points by which a detail is judged.
struct Probe {
    landmarks: Vec<Point2>,
    samples: Vec<Point2>,
}

/// A figure that it may belong to.
struct Parent {
    lines: Inked,
    landmarks: Vec<Point2>,
    places: PointSet<2>,
}

impl Fit {
    fn through(own: &Point2, theirs: &Point2, times: f64) -> Self {
        Self { times, shift: theirs.coords - own.coords / times, merit: 0.0, is_sure: true }
    }

    pub fn point(&self, p: &Point2) -> Point2 {
        p / self.times + self.shift
    }

    pub fn curve(&self, curve: &Curve2) -> Curve2 {
        curve.mapped(|p| self.point(p), |v| v / self.times)
    }
}

impl Placing<'_> {
    pub fn best<'f>(
        &self,
        figures: impl Iterator<Item = &'f Figure>,
        budget: &Budget,
    ) -> Result<Option<(&'f Figure, Fit)>> {
        let probe = self.probe();
        let holds_ring = |figure: &&Figure| self.ring.is_none_or(|ring| ring.bounds.meets(&figure.bounds));
        let parents: Vec<_> = figures.filter(holds_ring).map(|figure| (figure, self.parent(figure))).collect();
        let mut found = Vec::new();
        for is_stated in [true, false] {
            for (figure, parent) in &parents {
                for (k, own) in probe.landmarks.iter().enumerate().take(TRIED) {
                    budget.check(STAGE)?;
                    let guesses = if is_stated { self.stated(own, parent) } else { self.paired(k, &probe, parent) };
                    let fits = guesses.into_iter().filter_map(|guess| self.judged(guess, &probe, parent));
                    found.extend(fits.map(|fit| (*figure, parent, fit)));
                }
            }
            if !found.is_empty() {
                break;
            }
        }
        let Some(&(figure, parent, best)) = found.iter().max_by(|a, b| a.2.merit.total_cmp(&b.2.merit)) else {
            return Ok(None);
        };
        let corners = [self.detail.bounds.low, self.detail.bounds.high];
        let is_elsewhere =
            |fit: &Fit| corners.iter().any(|p| (fit.point(p) - best.point(p)).norm() > SMALLEST * self.near);
        let is_sure = !found.iter().any(|(.., fit)| fit.merit > best.merit - AS_GOOD && is_elsewhere(fit));
        Ok(Some((figure, Fit { is_sure, ..centred(best, &probe, parent) })))
    }

    fn probe(&self) -> Probe {
        let lines = self.detail.visible(self.near);
        let mut landmarks = lines.landmarks();
        landmarks.extend(self.ring.iter().flat_map(|_| lines.free_ends()).map(|end| end.at));
        let step = lines.curves.iter().map(Curve2::length).sum::<f64>() / SAMPLES as f64;
        let mut samples = Vec::new();
        for curve in lines.curves.iter().filter(|_| step > 0.0) {
            let count = (curve.length() / step).ceil();
            samples.extend((0..count as usize).map(|k| curve.at((k as f64 + 0.5) / count)));
        }
        Probe { landmarks: spread(landmarks), samples }
    }

    /// A detail's border lies on its ring, and its lines are cut off where the parent's cross that.
    fn parent(&self, figure: &Figure) -> Parent {
        let own = figure.strokes.iter().map(|stroke| stroke.curve.clone());
        let lines = Inked::new(own.chain(self.ring.iter().flat_map(|ring| ring.curves())), self.near);
        let mut landmarks = lines.landmarks();
        if let Some(ring) = self.ring {
            landmarks.retain(|p| ring.beyond(p) <= self.near);
            landmarks.extend(ring.crossings(&lines));
        }
        let mut places = PointSet::new(self.near);
        landmarks.iter().for_each(|&p| _ = places.insert(p));
        Parent { lines, landmarks: places.iter().collect(), places }
    }

    fn stated(&self, own: &Point2, parent: &Parent) -> Vec<Fit> {
        let at_scale = |&times: &f64| parent.landmarks.iter().map(move |theirs| Fit::through(own, theirs, times));
        self.scales.iter().flat_map(at_scale).collect()
    }

    /// The guesses from one landmark of the detail and each before it.
    fn paired(&self, k: usize, probe: &Probe, parent: &Parent) -> Vec<Fit> {
        let theirs = if parent.landmarks.len() <= MOST_PAIRED { &parent.landmarks[..] } else { &[] };
        let (own, mut guesses) = (&probe.landmarks[k], Vec::new());
        for step in probe.landmarks[..k].iter().map(|other| other - own) {
            let (length, along) = (step.norm(), step.normalize());
            for (from, to) in theirs.iter().flat_map(|from| theirs.iter().map(move |to| (from, to))) {
                let times = length / (to - from).dot(&along);
                if (to - from).perp(&along).abs() <= self.near && TIMES.contains(&times) {
                    guesses.push(Fit::through(own, from, times));
                }
            }
        }
        guesses
    }

    /// A guess with its merit, if enough of the detail then lies on the parent's lines, and none outside the ring.
    fn judged(&self, fit: Fit, probe: &Probe, parent: &Parent) -> Option<Fit> {
        let is_outside = |ring: &Ring, p: &Point2| ring.beyond(&fit.point(p)) > ring.slack(self.near);
        let is_too_small = self.detail.bounds.diagonal() < SMALLEST * self.near * fit.times;
        if is_too_small || self.ring.is_some_and(|ring| probe.samples.iter().any(|p| is_outside(ring, p))) {
            return None;
        }
        let is_border = |p: &&Point2| self.ring.is_some_and(|ring| ring.beyond(&fit.point(p)).abs() <= self.near);
        let inner = probe.samples.len() - probe.samples.iter().filter(is_border).count();
        let allowed = ((1.0 - self.least) * inner as f64) as usize;
        let misses = probe.samples.iter().filter(|p| !parent.lines.has(fit.point(p))).take(allowed + 1).count();
        if misses > allowed || inner == 0 {
            return None;
        }
        let hits = probe.landmarks.iter().filter(|p| parent.places.find(&fit.point(p)).is_some()).count();
        let merit = hits as f64 / probe.landmarks.len() as f64 - misses as f64 / probe.samples.len().max(1) as f64;
        Some(Fit { merit, ..fit })
    }
}

/// The points with the first few as far from each other as they can be.
fn spread(mut points: Vec<Point2>) -> Vec<Point2> {
    for taken in 1..points.len().min(TRIED) {
        let clearance = |k: usize| points[..taken].iter().map(|p| (p - points[k]).norm()).fold(f64::INFINITY, f64::min);
        let furthest = (taken..points.len()).max_by(|&a, &b| clearance(a).total_cmp(&clearance(b)));
        points.swap(taken, furthest.unwrap_or(taken));
    }
    points
}

/// The fit moved so that no one landmark's error decides it.
fn centred(fit: Fit, probe: &Probe, parent: &Parent) -> Fit {
    let miss = |p: Point2| Some(parent.landmarks[parent.places.find(&p)?] - p);
    let misses: Vec<_> = probe.landmarks.iter().filter_map(|p| miss(fit.point(p))).collect();
    let usual = Vector2::from_fn(|axis, _| median(misses.iter().map(|miss| miss[axis])).unwrap_or(0.0));
    Fit { shift: fit.shift + usual, ..fit }
}
