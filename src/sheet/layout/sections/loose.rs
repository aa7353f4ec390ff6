//! Finds hatching that a file has as loose lines, before anything else is made of them.
//!
//! Hatch lines are parallel, slanted and drawn with one pen, follow each other at a pitch that repeats, and end on the
//! outline of their area. In the outline's own pen it takes more of them, for a part can have evenly spaced edges.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use crate::geom::{Bounds, BoxTree, Point2, Vector2, left_of, unit};
use crate::sheet::layout::stroke::{Ink, Stroke, encloses};
use crate::sheet::marks::{Role, Sheet};

/// Directions are sorted into this many bins to the half turn, which puts 30, 45 and 60 degrees in the middle of one.
const BINS: usize = 36;
/// The fewest lines in a run: in a pen of their own, in the outline's on a sheet that names a section, and on any other.
const FEWEST: [usize; 3] = [4, 6, 7];
/// Level or upright hatching is rare. It takes this many lines, a pen of their own and a sheet that names a section.
const FEWEST_SQUARE: usize = 12;
/// Two gaps are one pitch to this share.
const EVEN: f64 = 0.03;
/// The next line is no farther than this many times the length of a line. A thin wall has short ones far apart.
const REACH: f64 = 6.0;
/// A line is parallel to the others of its bin to this sine.
const PARALLEL: f64 = 0.01;

struct Hatcher<'a> {
    strokes: &'a [Stroke],
    sheet: &'a Sheet,
    tree: BoxTree<2>,
    tolerance: f64,
    has_caption: bool,
}

/// What the ends of a line lie on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stop {
    /// Nothing, or the end of another line of its pen.
    Loose,
    OwnPen,
    OtherPen,
}

/// Gives each run of hatch lines the ink of hatching, and so every slanted line among them that has their own pen.
pub(crate) fn set_aside(strokes: &mut [Stroke], sheet: &Sheet, tolerance: f64, has_caption: bool) {
    let mut families: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (k, stroke) in strokes.iter().enumerate().filter(|(_, stroke)| may_be_hatching(stroke, sheet, tolerance)) {
        families.entry((sheet.marks[stroke.mark].pen(), bin(stroke))).or_default().push(k);
    }
    families.retain(|(_, bin), members| members.len() >= FEWEST[0] && (has_caption || !is_square(*bin)));
    if families.is_empty() {
        return;
    }
    let tree = BoxTree::new(strokes.iter().map(|stroke| stroke.bounds));
    let hatcher = Hatcher { strokes, sheet, tree, tolerance, has_caption };
    let mut found = Vec::new();
    for run in families.values().flat_map(|members| hatcher.runs(members)) {
        let Some(stop) = hatcher.stop_of_hatching(&run) else { continue };
        let area = Bounds::all(run.iter().map(|&k| strokes[k].bounds)).grown(tolerance);
        let is_kin = |&k: &usize| {
            let is_slanted = may_be_hatching(&strokes[k], sheet, tolerance) && !is_square(bin(&strokes[k]));
            is_slanted && hatcher.have_one_pen(k, run[0]) && encloses(&area, &strokes[k].bounds)
        };
        found.extend(hatcher.tree.meeting(&area).into_iter().filter(|_| stop == Stop::OtherPen).filter(is_kin));
        found.extend(run);
    }
    found.into_iter().for_each(|k| strokes[k].take_for(Ink::Hatch));
}

/// Whether a stroke is a straight line that stands alone in the file.
pub(super) fn may_be_hatching(stroke: &Stroke, sheet: &Sheet, tolerance: f64) -> bool {
    let mark = &sheet.marks[stroke.mark];
    let is_plain = mark.role == Role::Line && mark.curves.len() == 1 && stroke.curve.is_line();
    is_plain && !matches!(stroke.ink, Ink::Excluded | Ink::Frame | Ink::Centre) && stroke.curve.length() > tolerance
}

pub(super) fn bin(stroke: &Stroke) -> usize {
    let along = stroke.curve.velocity(0.0);
    (along.y.atan2(along.x).rem_euclid(PI) / PI * BINS as f64).round() as usize % BINS
}

pub(super) fn is_square(bin: usize) -> bool {
    bin.is_multiple_of(BINS / 2)
}

impl Hatcher<'_> {
    fn have_one_pen(&self, a: usize, b: usize) -> bool {
        self.sheet.marks[self.strokes[a].mark].pen() == self.sheet.marks[self.strokes[b].mark].pen()
    }

    /// The runs of neighbouring lines whose gaps are equal, or equal in turn.
    fn runs(&self, members: &[usize]) -> Vec<Vec<usize>> {
        let next = self.neighbours(members);
        let mut is_taken = vec![false; members.len()];
        let mut runs = Vec::new();
        for first in 0..members.len() {
            let (mut run, mut gaps) = (vec![first], Vec::<f64>::new());
            while let Some((after, gap)) = next[run[run.len() - 1]].filter(|_| !is_taken[first]) {
                let earlier = gaps.len().checked_sub(2).map(|k| gaps[k]);
                if earlier.is_some_and(|earlier| (gap - earlier).abs() > EVEN * gap + self.tolerance) {
                    break;
                }
                run.push(after);
                gaps.push(gap);
            }
            // Two gaps in turn are a pitch only once each has come again.
            let is_single = gaps.windows(2).all(|pair| (pair[0] - pair[1]).abs() <= EVEN * pair[0] + self.tolerance);
            if run.len() >= FEWEST[0] + 2 * usize::from(!is_single) {
                run.iter().for_each(|&k| is_taken[k] = true);
                runs.push(run.into_iter().map(|k| members[k]).collect());
            }
        }
        runs
    }

    /// For each member, the nearest parallel one on its left, and the gap to that.
    fn neighbours(&self, members: &[usize]) -> Vec<Option<(usize, f64)>> {
        let curve = |k: usize| &self.strokes[members[k]].curve;
        let sum: Vector2 = (0..members.len())
            .map(|k| curve(k).velocity(0.0))
            .fold(Vector2::zeros(), |sum, step| sum + step * if step.dot(&sum) < 0.0 { -1.0 } else { 1.0 });
        let tree = BoxTree::new(members.iter().map(|&k| self.strokes[k].bounds));
        let of = |k: usize| {
            let (middle, length) = (curve(k).at(0.5), curve(k).length());
            let across = left_of(unit(curve(k).velocity(0.0) * curve(k).velocity(0.0).dot(&sum).signum()));
            let gap = |other: usize| (curve(other).at(0.5) - middle).dot(&left_of(unit(sum)));
            let is_parallel = |other: &usize| {
                let (a, b) = (curve(*other).length(), curve(*other).velocity(0.0).dot(&across).abs());
                b <= a * (PARALLEL + self.tolerance / length) + self.tolerance
            };
            // The window grows until it holds one, so that a crowd of lines costs no more than a few.
            let within = |reach: f64| {
                let near = tree.meeting(&Bounds::around(middle, reach)).into_iter();
                let beside = near.filter(|&other| gap(other) > 2.0 * self.tolerance).filter(is_parallel);
                let distances = beside.map(|other| (other, curve(other).distance(&middle)));
                distances.filter(|found| found.1 <= reach).min_by(|a, b| a.1.total_cmp(&b.1))
            };
            let (other, _) =
                [1.0 / REACH / REACH, 1.0 / REACH, 1.0, REACH].into_iter().find_map(|times| within(times * length))?;
            Some((other, gap(other)))
        };
        (0..members.len()).map(of).collect()
    }

    fn stop(&self, line: usize, end: Point2) -> Stop {
        let near = self.tree.meeting(&Bounds::around(end, 2.0 * self.tolerance)).into_iter();
        let under = near.filter(|&k| k != line && self.strokes[k].curve.distance(&end) <= 2.0 * self.tolerance);
        let stop = |k: usize| match &self.strokes[k] {
            _ if !self.have_one_pen(k, line) && self.strokes[k].ink == Ink::Visible => Stop::OtherPen,
            Stroke { curve, .. } if curve.ends().iter().any(|p| (p - end).norm() <= 2.0 * self.tolerance) => {
                Stop::Loose
            }
            _ => Stop::OwnPen,
        };
        under.map(stop).max().unwrap_or(Stop::Loose)
    }

    /// What most lines of a run end on, if the run is hatching.
    fn stop_of_hatching(&self, run: &[usize]) -> Option<Stop> {
        let ends = run.iter().flat_map(|&k| self.strokes[k].curve.ends().map(|end| (k, end)));
        let mut stops: Vec<_> = ends.clone().map(|(k, end)| self.stop(k, end)).collect();
        stops.sort_unstable();
        let stop = stops[stops.len() / 3];
        // Tangent edges and hidden lines end at corners, and hatching anywhere.
        let at_corner = |(line, end): &(usize, Point2)| {
            let near = self.tree.meeting(&Bounds::around(*end, self.tolerance)).into_iter().filter(|k| k != line);
            near.flat_map(|k| self.strokes[k].curve.ends()).any(|p| (p - end).norm() <= self.tolerance)
        };
        let is_cornered = 3 * ends.filter(at_corner).count() > 2 * stops.len();
        let fewest = match stop {
            Stop::OtherPen if is_square(bin(&self.strokes[run[0]])) => FEWEST_SQUARE,
            Stop::OtherPen => FEWEST[0],
            Stop::OwnPen if !is_square(bin(&self.strokes[run[0]])) && (self.has_caption || !self.is_toothed(run)) => {
                FEWEST[if self.has_caption { 1 } else { 2 }]
            }
            _ => return None,
        };
        (run.len() >= fewest && !is_cornered).then_some(stop)
    }

    /// The flanks of a rack are all as long as each other. Hatching is cut short by the corners of its area.
    fn is_toothed(&self, run: &[usize]) -> bool {
        let lengths = run.iter().map(|&k| self.strokes[k].curve.length());
        lengths.clone().fold(f64::INFINITY, f64::min) > (1.0 - EVEN) * lengths.fold(0.0, f64::max)
    }
}
