//! Joins dashes that the file has as separate strokes into one hidden line, or one centre line.
//!
//! The teeth of a comb are equal and in line too, but they end at corners. Only gaps between ends that make no corner
//! show that a sheet has loose dashes, and how wide its gaps are.

use super::chords::Chain;
use super::spline::samples;
use super::{bends, paths};
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Vector2};
use crate::sheet::layout::median;
use crate::sheet::layout::stroke::{Ink, Stroke};
use crate::sheet::marks::Sheet;

/// No gap is wider than this share of the diagonal of all the lines.
const WIDEST_GAP: f64 = 0.04;
/// It takes this many gaps of one width between free ends, or two in a row, to show that a sheet has loose dashes.
const SURE_GAPS: usize = 4;
/// Programs stretch a pattern to fit its line by up to this factor.
const STRETCH: f64 = 1.7;
/// The long dashes of a centre line are at least this many times as long as the short ones.
const LONG_DASH: f64 = 2.5;
/// A curve turns by less than this (radians) from a dash to the gap after it.
const BEND: f64 = 0.9;
/// The direction of a short dash is in doubt by this sine.
const SIDESTEP: f64 = 0.1;
/// Lines that meet at a smaller angle than this (radians) run on, and make no corner.
const CORNER: f64 = 0.05;
/// The ends of two lines that meet can be rounded apart along both axes, by this many tolerances.
const DIAGONAL: f64 = 1.5;

/// The usual lengths in a sheet's hidden lines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pattern {
    pub gap: f64,
    pub dash: f64,
}

impl Pattern {
    pub fn longest_dash(self) -> f64 {
        STRETCH * self.dash
    }
}

/// The strokes of one path.
struct Dash {
    strokes: std::ops::Range<usize>,
    length: f64,
    ink: Ink,
    /// Its width and its colour.
    pen: (Option<f64>, Option<[u8; 3]>),
}

/// One end of a dash. Dash `k` has ends `2k` and `2k + 1`.
struct End {
    at: Point2,
    outward: Vector2,
    contact: Contact,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Contact {
    Free,
    /// It lies on a line that runs the same way.
    Covered,
    Corner,
}

struct Dashes<'a> {
    strokes: &'a [Stroke],
    dashes: Vec<Dash>,
    ends: Vec<End>,
    tolerance: f64,
}

/// Replaces each run of dashes by its line. Returns their pattern, if the sheet has loose dashes.
pub(crate) fn join(strokes: &mut Vec<Stroke>, sheet: &Sheet, tolerance: f64) -> Option<Pattern> {
    let found = Dashes::of(strokes, sheet, tolerance);
    let widest = WIDEST_GAP * Bounds::all(strokes.iter().filter(|s| s.is_part()).map(|s| s.bounds)).diagonal();
    let (gap, dash) = found.covered_pattern(widest).or_else(|| found.pattern(&found.links(0.0, widest)))?;
    let (mut joined, mut spent) = (Vec::new(), vec![false; strokes.len()]);
    for run in found.runs(&found.links(gap, STRETCH * gap)) {
        let Some((run, ink)) = found.classify(&run, dash) else { continue };
        run.iter().for_each(|end| spent[found.dashes[end / 2].strokes.clone()].fill(true));
        let mark = strokes[found.dashes[run[0] / 2].strokes.start].mark;
        joined.extend(found.curves(run, gap).into_iter().map(|curve| Stroke::of(sheet, curve, mark, ink)));
    }
    let lone = found.lone_dashes(&spent, Pattern { gap, dash });
    lone.into_iter().for_each(|k| strokes[k].take_for(Ink::Hidden));
    let mut spent = spent.into_iter();
    strokes.retain(|_| spent.next() == Some(false));
    strokes.append(&mut joined);
    Some(Pattern { gap, dash })
}

impl<'a> Dashes<'a> {
    fn of(strokes: &'a [Stroke], sheet: &Sheet, tolerance: f64) -> Self {
        let tree = BoxTree::new(strokes.iter().map(|s| if s.is_part() { s.bounds } else { Bounds::empty() }));
        // A program that prints some hidden lines with a dash pattern prints them all so.
        let has_pattern = |stroke: &Stroke| stroke.ink == Ink::Hidden && !sheet.marks[stroke.mark].dashes.is_empty();
        let has_patterns = sheet.on_paper && !sheet.has_filled_lines && strokes.iter().any(has_pattern);
        let (mut dashes, mut ends, mut next) = (Vec::new(), Vec::new(), 0);
        for mark in paths::of(strokes, sheet, tolerance) {
            let range = next..next + mark.len();
            next = range.end;
            let (first, last) = (&mark[0].curve, &mark[mark.len() - 1].curve);
            if !mark[0].is_part()
                || !sheet.marks[mark[0].mark].dashes.is_empty()
                || (has_patterns && mark[0].ink == Ink::Visible)
                || (first.at(0.0) - last.at(1.0)).norm() <= tolerance
            {
                continue;
            }
            let goes_on_from = |end: Point2| {
                let leads_away = |[near, far]: [Point2; 2]| {
                    (near - end).norm() <= DIAGONAL * tolerance
                        && mark.iter().all(|own| own.curve.distance(&far) > tolerance)
                };
                let others = tree
                    .meeting(&Bounds::around(end, DIAGONAL * tolerance))
                    .into_iter()
                    .map(|k| strokes[k].curve.ends());
                others.into_iter().any(|[a, b]| leads_away([a, b]) || leads_away([b, a]))
            };
            // The ends of a row of slots are equal and evenly spaced too, but the outline goes on from both their ends.
            if mark[0].ink == Ink::Visible && goes_on_from(first.at(0.0)) && goes_on_from(last.at(1.0)) {
                continue;
            }
            // A chord of one step of the grid has no direction of its own.
            let inner = |s: &Stroke, t: f64, end: Point2| (end - s.curve.at(t)).try_normalize(4.0 * tolerance);
            let back = mark.iter().find_map(|s| inner(s, 1.0, first.at(0.0))).filter(|_| first.is_line());
            let ahead = mark.iter().rev().find_map(|s| inner(s, 0.0, last.at(1.0))).filter(|_| last.is_line());
            for (at, outward) in [
                (first.at(0.0), back.unwrap_or(-first.tangent(0.0))),
                (last.at(1.0), ahead.unwrap_or(last.tangent(1.0))),
            ] {
                let (window, mut contact) = (Bounds::around(at, tolerance), Contact::Free);
                let settled = std::cell::Cell::new(false);
                tree.search(
                    |b| !settled.get() && b.meets(&window),
                    |k| {
                        let (t, distance) = strokes[k].curve.nearest(&at);
                        if !range.contains(&k) && distance <= tolerance {
                            settled.set(settled.get() || strokes[k].curve.tangent(t).perp(&outward).abs() > CORNER);
                            // A doubled dash lies on the end too, but not in the gap.
                            let covers =
                                strokes[k].curve.distance(&(at + outward * 4.0 * tolerance)) <= 2.0 * tolerance;
                            contact = contact.max(if settled.get() {
                                Contact::Corner
                            } else if covers {
                                Contact::Covered
                            } else {
                                Contact::Free
                            });
                        }
                    },
                );
                ends.push(End { at, outward, contact });
            }
            let (length, drawn) = (mark.iter().map(|s| s.curve.length()).sum(), &sheet.marks[mark[0].mark]);
            dashes.push(Dash { strokes: range, length, ink: mark[0].ink, pen: (drawn.width, drawn.colour) });
        }
        Self { strokes, dashes, ends, tolerance }
    }

    fn width(&self, a: usize, b: usize) -> f64 {
        (self.ends[a].at - self.ends[b].at).norm()
    }

    fn is_open(&self, a: usize, b: usize) -> bool {
        self.ends[a].contact.max(self.ends[b].contact) == Contact::Free
    }

    /// Whether two ends face each other across a gap. Only dashes that the file has in order may bend.
    fn faces(&self, a: usize, b: usize, may_bend: bool) -> bool {
        let (across, [p, q]) = (self.ends[b].at - self.ends[a].at, [a, b].map(|end| &self.dashes[end / 2]));
        let follows = |outward: Vector2, length: f64| {
            let in_line = outward.perp(&across).abs() <= self.tolerance * (1.0 + across.norm() / length);
            outward.dot(&across) > self.tolerance && (in_line || (may_bend && outward.angle(&across) < BEND))
        };
        let [leaving, arriving] = [self.ends[a].outward, -self.ends[b].outward];
        // A gap that turns one way and then the other steps across to a neighbouring curve.
        let [first, second] = [leaving.perp(&across), across.perp(&arriving)];
        let sidesteps =
            first * second < 0.0 && first.abs().min(second.abs()) > SIDESTEP * across.norm() + self.tolerance;
        // The arms of a centre mark follow each other too.
        let are_square = leaving.dot(&arriving).abs() <= CORNER && !self.is_curved(a / 2) && !self.is_curved(b / 2);
        (p.ink, p.pen) == (q.ink, q.pen)
            && !sidesteps
            && !are_square
            && follows(leaving, p.length)
            && follows(arriving, q.length)
    }

    /// For each end, the end across its gap. Ends that are not free are linked only across about the `usual` gap.
    fn links(&self, usual: f64, widest: f64) -> Vec<Option<usize>> {
        let mut links = vec![None; self.ends.len()];
        let mut before = f64::NAN;
        for k in (2..self.ends.len()).step_by(2) {
            let linked = [(k - 1, k), (k - 2, k + 1), (k - 1, k + 1), (k - 2, k)].into_iter().find(|&(a, b)| {
                let (width, contact) = (self.width(a, b), self.ends[a].contact.min(self.ends[b].contact));
                let regular = contact < Contact::Corner || (width - before).abs() <= self.tolerance;
                let fits = self.is_open(a, b) || (usual > 0.0 && regular && width * STRETCH >= usual);
                let curved = self.is_open(a, b) || [a, b].iter().all(|end| self.is_curved(end / 2));
                links[a].is_none() && width <= widest && fits && self.faces(a, b, curved)
            });
            before = linked.map_or(f64::NAN, |(a, b)| self.width(a, b));
            if let Some((a, b)) = linked {
                (links[a], links[b]) = (Some(b), Some(a));
            }
        }
        let loose: Vec<_> =
            (0..self.ends.len()).filter(|&k| links[k].is_none() && self.ends[k].contact == Contact::Free).collect();
        let tree = BoxTree::new(loose.iter().map(|&k| Bounds::around(self.ends[k].at, 0.0)));
        for &a in &loose {
            let near = tree.meeting(&Bounds::around(self.ends[a].at, widest)).into_iter().map(|k| loose[k]);
            let facing = near.filter(|&b| {
                links[a].or(links[b]).is_none()
                    && a / 2 != b / 2
                    && self.width(a, b) <= widest
                    && self.faces(a, b, false)
            });
            if let Some(b) = facing.min_by(|&b, &c| self.width(a, b).total_cmp(&self.width(a, c))) {
                (links[a], links[b]) = (Some(b), Some(a));
            }
        }
        links
    }

    /// The strokes of hidden lines that are too short for a second dash: those in the pen of the joined ones that are
    /// as long as a dash, and hang from a corner by one end.
    fn lone_dashes(&self, spent: &[bool], pattern: Pattern) -> Vec<usize> {
        let (joined, others): (Vec<_>, Vec<_>) =
            (0..self.dashes.len()).partition(|&k| spent[self.dashes[k].strokes.start]);
        let is_lone = |&k: &usize| {
            let (dash, contacts) = (&self.dashes[k], [2 * k, 2 * k + 1].map(|end| self.ends[end].contact));
            let hangs = contacts.contains(&Contact::Free) && contacts.contains(&Contact::Corner);
            hangs
                && (dash.length - pattern.dash).abs() <= 2.0 * self.tolerance
                && joined.iter().any(|&other| self.dashes[other].pen == dash.pen)
        };
        others.into_iter().filter(is_lone).flat_map(|k| self.dashes[k].strokes.clone()).collect()
    }

    fn is_elbow(&self, dash: usize) -> bool {
        let [a, b] = &self.strokes[self.dashes[dash].strokes.clone()] else { return false };
        a.curve.is_line() && b.curve.is_line() && a.curve.tangent(0.0).dot(&b.curve.tangent(0.0)).abs() <= CORNER
    }

    fn is_curved(&self, dash: usize) -> bool {
        !matches!(&self.strokes[self.dashes[dash].strokes.clone()], [only] if only.curve.is_line())
    }

    /// The usual gap and the usual dash, if the links show a pattern.
    fn pattern(&self, links: &[Option<usize>]) -> Option<(f64, f64)> {
        // The corners of a stepped cutting line face each other across gaps too.
        let shows_gap = |end: usize, other: &usize| !self.is_elbow(end / 2) || !self.is_elbow(other / 2);
        let gap_at = |end: usize| links[end].filter(|other| shows_gap(end, other)).map(|other| self.width(end, other));
        let gap = median((0..links.len()).filter_map(gap_at))?;
        let is_usual = |end: usize| gap_at(end).is_some_and(|width| width.max(gap) < STRETCH * width.min(gap));
        let inner = (0..self.dashes.len()).filter(|k| is_usual(2 * k) && is_usual(2 * k + 1));
        let outer: Vec<_> =
            (0..links.len()).filter(|&end| is_usual(end)).map(|end| self.dashes[end / 2].length).collect();
        let dash = median(inner.map(|k| self.dashes[k].length));
        Some((gap, dash.or_else(|| median(outer.iter().copied()).filter(|_| outer.len() >= 2 * SURE_GAPS))?))
    }

    /// The usual gap and dash of equal dashes that the file has in order, if there are many. Other lines may fill
    /// their gaps, as they do where hidden lines overlap.
    fn covered_pattern(&self, widest: f64) -> Option<(f64, f64)> {
        let gap = |k: usize| self.width(2 * k - 1, 2 * k);
        let same = |a: f64, b: f64| (a - b).abs() <= self.tolerance;
        let is_gap = |k: usize| {
            let [a, b] = [2 * k - 1, 2 * k];
            let plain = self.ends[a].contact.max(self.ends[b].contact) < Contact::Corner;
            plain
                && gap(k) <= widest.min(self.dashes[k].length)
                && same(self.dashes[k - 1].length, self.dashes[k].length)
                && self.faces(a, b, false)
        };
        let inner: Vec<_> =
            (2..self.dashes.len()).filter(|&k| same(gap(k - 1), gap(k)) && is_gap(k - 1) && is_gap(k)).collect();
        let usual = median(inner.iter().map(|&k| gap(k))).zip(median(inner.iter().map(|&k| self.dashes[k].length)));
        usual.filter(|_| inner.len() >= 2 * SURE_GAPS)
    }

    /// Each run of linked dashes, as the ends at which it enters them.
    fn runs(&self, links: &[Option<usize>]) -> Vec<Vec<usize>> {
        let starts = (0..links.len()).filter(|&end| links[end].is_none() && links[end ^ 1].is_some());
        let runs = starts.map(|start| std::iter::successors(Some(start), |end| links[end ^ 1]).collect::<Vec<_>>());
        runs.filter(|run| run[0] < run[run.len() - 1]).collect()
    }

    /// What a run is, without any solid line that it runs on from.
    fn classify<'r>(&self, mut run: &'r [usize], dash: f64) -> Option<(&'r [usize], Ink)> {
        let length = |end: &usize| self.dashes[end / 2].length;
        if self.dashes[run[0] / 2].ink == Ink::Hidden {
            return Some((run, Ink::Hidden));
        }
        let dips =
            run.windows(3).filter(|three| LONG_DASH * length(&three[1]) < length(&three[0]).min(length(&three[2])));
        if dips.count() >= (run.len() / 3).max(1) || self.is_centre_mark(run) {
            return Some((run, Ink::Centre));
        }
        let is_solid = |end: &usize| length(end) > STRETCH * dash;
        run = &run[usize::from(is_solid(&run[0]))..run.len() - usize::from(is_solid(&run[run.len() - 1]))];
        (run.len() > 1).then_some((run, Ink::Hidden))
    }

    /// Whether a run is an arm of a centre mark: three dashes, of which the middle one halves another and ends nowhere.
    fn is_centre_mark(&self, run: &[usize]) -> bool {
        let &[first, cross, last] = run else { return false };
        let middle = |end: usize| nalgebra::center(&self.ends[end].at, &self.ends[end ^ 1].at);
        let neighbours = (cross / 2).saturating_sub(run.len() + 1)..(cross / 2 + run.len() + 2).min(self.dashes.len());
        let crosses = |k: usize| k != cross / 2 && (middle(2 * k) - middle(cross)).norm() <= 2.0 * self.tolerance;
        self.is_open(first, last ^ 1) && neighbours.into_iter().any(crosses)
    }

    fn curves(&self, run: &[usize], gap: f64) -> Vec<Curve2> {
        let mut points = Vec::new();
        for end in run {
            let from = points.len();
            points.extend(self.strokes[self.dashes[end / 2].strokes.clone()].iter().flat_map(|s| samples(&s.curve)));
            if end % 2 == 1 {
                points[from..].reverse();
            }
        }
        // Chords that are paths of their own do not meet exactly, and the step between them has no direction.
        points.dedup_by(|next, kept| (*next - *kept).norm() <= self.tolerance / 4.0);
        if let Some(line) = super::fit::line(&points, self.tolerance) {
            return vec![line];
        }
        let (first, last) = (run[0], run[run.len() - 1] ^ 1);
        if self.is_open(first, last) && self.width(first, last) <= STRETCH * gap && self.faces(last, first, true) {
            points.push(points[0]);
        }
        let chords = run.iter().any(|end| self.strokes[self.dashes[end / 2].strokes.start].curve.is_line());
        if !chords {
            return Chain { points: &points, tolerance: self.tolerance, dashed: true, circles: &[] }.curves();
        }
        bends::curves(&points, self.tolerance)
    }
}
