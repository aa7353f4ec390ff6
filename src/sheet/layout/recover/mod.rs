//! Recovers the curves that a draughtsman meant from the strokes that a file has.
//!
//! Takes the strokes of the views. Returns them with chords and Béziers replaced by lines, arcs and ellipses where
//! those fit within the noise. On an exact sheet a spline is replaced only by what is exact too.

mod bends;
mod chords;
pub(super) mod dashes;
mod doubled;
pub(super) mod fit;
pub(super) mod paths;
mod spline;

use rustc_hash::FxHashMap;

use super::stroke::{Ink, Stroke};
use crate::geom::{Bounds, Curve2, Point2};
use crate::sheet::marks::Sheet;
use chords::Chain;
use spline::Recognised;

/// What fits to this share of the part's size is exact.
pub(super) const EXACT: f64 = 1e-7;
/// Coordinates whose last decimal is more than this share of the size are round by design, not by printing.
const PRINTED: f64 = 2e-4;
/// Conics that are recovered from Béziers are good to this share of the size.
const BEZIER: f64 = 1e-5;
/// A chain of fewer separate lines than this is taken as drawn.
const LOOSE_CHORDS: usize = 4;
/// Any short curve follows some circle closely. This (radians) is just less than a fillet at a chamfer turns.
const LEAST_SWEEP: f64 = 0.75;
/// A ring goes further round than this (radians), which is five eighths of the way.
const RING_SWEEP: f64 = 3.9;

/// What was recovered.
#[derive(Clone, Debug, Default)]
pub(super) struct Tally {
    /// Curves that were chords.
    pub chords: usize,
    /// Splines that were lines, arcs or ellipses.
    pub splines: usize,
    /// Splines that are parabolas or hyperbolas.
    pub open_conics: usize,
    /// How far an arc or ellipse lies from the points that it replaces, if that is more than exact.
    pub error: f64,
    /// How far a chord strays from the arc that replaces it. The lines that it meets are out by as much.
    pub sag: f64,
    /// The fewest points to which a nearly whole circle was fitted. One of Béziers is no better than one point.
    pub ring_points: Option<usize>,
}

/// Whether an arc goes so far round that its points fix its centre in every direction.
pub(super) fn is_ring(curve: &Curve2) -> bool {
    curve.circle().is_some_and(|(_, radius)| curve.length() > RING_SWEEP * radius)
}

impl Tally {
    pub fn notes(&self) -> impl Iterator<Item = String> {
        let counts = [
            (self.chords, "Curves recovered from chords"),
            (self.splines, "Splines read as lines, arcs or ellipses"),
            (self.open_conics, "Splines that are parabolas or hyperbolas"),
        ];
        counts.into_iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("{what}: {count}."))
    }

    fn count_ring(&mut self, points: usize) {
        self.ring_points = Some(self.ring_points.map_or(points, |fewest| fewest.min(points)).max(1));
    }

    /// Replaces a spline by the simpler curve that it is, and counts it.
    pub fn simplify(&mut self, curve: &mut Curve2, tolerance: f64) {
        match spline::recognise(curve, tolerance) {
            Some(Recognised::Simple(simple)) => (*curve, self.splines) = (simple, self.splines + 1),
            Some(Recognised::OpenConic) => self.open_conics += 1,
            None => {}
        }
    }
}

/// Recovers the curves of each view. `size` is the largest view's diagonal.
pub(super) fn curves(views: &mut [Vec<Stroke>], noise: f64, size: f64, sheet: &Sheet) -> Tally {
    let (mut tally, exact) = (Tally::default(), EXACT * size);
    let tolerance = if noise > 0.0 { noise } else { printed(views, size).max(2.0 * exact) };
    let levels = Levels::of(views, noise.max(exact), noise > 0.0);
    // A CAD file has arcs, and so has a picture that uses any: their Béziers are meant as they are.
    let has_arcs = !sheet.on_paper || sheet.has_arcs();
    for (index, view) in views.iter_mut().enumerate() {
        let smooth = |a: &Stroke, b: &Stroke| a.mark == b.mark && spline::runs_on(&a.curve, &b.curve);
        let mut recovered = Vec::with_capacity(view.len());
        for run in view.chunk_by(smooth) {
            let Some(mut whole) = spline::joined(run.iter().map(|stroke| &stroke.curve)) else {
                recovered.extend_from_slice(run);
                continue;
            };
            let conics = if has_arcs { None } else { spline::stand_in(&whole, tolerance.max(BEZIER * size)) };
            match &conics {
                Some(conics) => {
                    (tally.splines, tally.error) = (tally.splines + conics.len(), tolerance.max(BEZIER * size))
                }
                None => tally.simplify(&mut whole, if has_arcs { exact } else { noise.max(exact) }),
            }
            recovered.extend(
                conics.unwrap_or(vec![whole]).into_iter().map(|curve| Stroke::new(curve, run[0].mark, run[0].ink)),
            );
        }
        *view = recovered;
        doubled::remove(view, 2.0 * exact);
        if view.iter().any(|stroke| stroke.ink == Ink::Visible && is_ring(&stroke.curve)) {
            tally.count_ring(1);
        }
        let mut spent = vec![false; view.len()];
        let chains = chains(view, tolerance);
        let circles = if noise > 0.0 { circles(view, &chains, tolerance) } else { Vec::new() };
        for (members, points) in chains {
            let mut curves = Chain { points: &points, tolerance, dashed: false, circles: &circles }.curves();
            // Some programs take their chords from a spline that only follows the circle closely.
            if let [Curve2::Spline(_)] = curves[..]
                && let Some(arc) = fit::arc(&points, PRINTED * size / 4.0)
                    .filter(|arc| arc.circle().is_some_and(|circle| arc.length() > LEAST_SWEEP * circle.1))
            {
                (curves, tally.error) = (vec![arc], PRINTED * size / 2.0);
            }
            let bent: Vec<_> = curves.iter().filter(|curve| !curve.is_line()).collect();
            let inside = |p: &&Point2| {
                bent.iter()
                    .any(|c| c.distance(p) <= tolerance && c.ends().iter().all(|end| (end - *p).norm() > tolerance))
            };
            let joints: Vec<_> = points.iter().filter(inside).collect();
            // A circle that is seen edge-on is printed as its chords, some of them shorter than the noise.
            let is_edge_on = noise > 0.0 && Bounds::of(points.iter().copied()).extent().min() <= exact;
            if bent.is_empty() && !is_edge_on || !bent.is_empty() && levels.show(index, &joints) {
                continue;
            }
            let conics = || bent.iter().filter(|curve| matches!(curve, Curve2::Ellipse(_)));
            let errors = joints.iter().filter_map(|p| conics().map(|curve| curve.distance(p)).min_by(f64::total_cmp));
            tally.error = errors
                .filter(|error| (exact..=tolerance).contains(error))
                .fold(tally.error, |most, error| most.max(2.0 * error));
            let middles = points.windows(2).map(|pair| nalgebra::center(&pair[0], &pair[1]));
            let sags = middles.filter_map(|p| curves.iter().map(|curve| curve.distance(&p)).min_by(f64::total_cmp));
            tally.sag = sags.fold(tally.sag, f64::max);
            tally.chords += bent.len();
            for ring in curves.iter().filter(|curve| is_ring(curve)) {
                tally.count_ring(points.iter().filter(|p| ring.distance(p) <= tolerance).count());
            }
            members.iter().for_each(|&k| spent[k] = true);
            let (mark, ink) = (view[members[0]].mark, view[members[0]].ink);
            view.extend(curves.into_iter().map(|curve| Stroke::new(curve, mark, ink)));
        }
        let mut spent = spent.into_iter();
        view.retain(|_| spent.next() != Some(true));
    }
    tally
}

/// The circles of a view's largest arcs that are at least half a circle, and so have a centre that can be trusted.
fn circles(view: &[Stroke], chains: &[(Vec<usize>, Vec<Point2>)], tolerance: f64) -> Vec<(Point2, f64)> {
    const MOST: usize = 8;
    let fitted =
        chains.iter().flat_map(|(_, points)| Chain { points, tolerance, dashed: false, circles: &[] }.curves());
    let curves = view.iter().map(|stroke| stroke.curve.clone()).chain(fitted);
    let circle = |curve: Curve2| curve.circle().filter(|(_, radius)| curve.length() >= 3.0 * radius);
    let mut circles: Vec<_> = curves.filter_map(circle).collect();
    circles.sort_by(|a, b| b.1.total_cmp(&a.1));
    circles.truncate(MOST);
    circles
}

/// The error of the ends of slanted lines, if all were printed with few decimals. Otherwise zero.
fn printed(views: &[Vec<Stroke>], size: f64) -> f64 {
    /// A multiple of a decimal step misses it by less than this share of the step once it is a double.
    const SLACK: f64 = 1e-3;
    let slanted = views.iter().flatten().filter(|stroke| stroke.curve.is_line() && stroke.bounds.extent().min() > 0.0);
    let on_grid = |step: &f64| {
        slanted.clone().all(|s| s.curve.at(0.0).iter().all(|x| (x / step - (x / step).round()).abs() < SLACK))
    };
    let steps = (0..12)
        .map(|decimals| 10f64.powi(-decimals))
        .filter(|step| (EXACT * size / 2.0..PRINTED * size).contains(step));
    steps.into_iter().find(on_grid).map_or(0.0, |step| 1.5 * step)
}

/// Chains of lines, as their strokes and their points: those of one polyline, and separate slanted lines that meet
/// end to end.
fn chains(view: &[Stroke], tolerance: f64) -> Vec<(Vec<usize>, Vec<Point2>)> {
    let (mut found, mut loose, mut next) = (Vec::new(), Vec::new(), 0);
    let joined = |a: &Stroke, b: &Stroke| {
        a.curve.is_line()
            && b.curve.is_line()
            && a.curve.ends()[1].coords.metric_distance(&b.curve.at(0.0).coords) <= tolerance
    };
    for run in view.chunk_by(|a, b| a.mark == b.mark && joined(a, b)) {
        if run.len() > 1 {
            let points = [run[0].curve.at(0.0)].into_iter().chain(run.iter().map(|stroke| stroke.curve.at(1.0)));
            found.push(((next..next + run.len()).collect(), points.collect()));
        } else if run[0].curve.is_line() {
            loose.push(next);
        }
        next += run.len();
    }
    found.extend(loose_chains(view, &loose, tolerance));
    found
}

/// Ends are numbered `2 * stroke` and `2 * stroke + 1`. At each joint a line goes on into the line that bends least
/// from it, if the choice is mutual and the two are about as long.
fn loose_chains(view: &[Stroke], loose: &[usize], tolerance: f64) -> Vec<(Vec<usize>, Vec<Point2>)> {
    /// More lines than this at one point are no chain.
    const CROWD: usize = 8;
    const UNEVEN: f64 = 2.0;
    if loose.iter().filter(|&&k| view[k].bounds.extent().min() > tolerance).count() < LOOSE_CHORDS - 1 {
        return Vec::new();
    }
    let at = |end: usize| view[end / 2].curve.at((end % 2) as f64);
    let outward = |end: usize| at(end) - at(end ^ 1);
    let mut joints: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for end in loose.iter().flat_map(|k| [2 * k, 2 * k + 1]) {
        // The odd offset keeps round coordinates away from the borders of the cells.
        let cell = at(end).map(|x| (x / tolerance + std::f64::consts::FRAC_1_PI).floor() as i64);
        joints.entry((cell.x, cell.y, view[end / 2].ink)).or_default().push(end);
    }
    let mut links = vec![None; 2 * view.len()];
    for ends in joints.values().filter(|ends| ends.len() <= CROWD) {
        let bend = |a: usize, b: usize| outward(a).angle(&-outward(b));
        let alike = |a: usize, b: usize| (1.0 / UNEVEN..UNEVEN).contains(&(outward(a).norm() / outward(b).norm()));
        let best = |a: usize| {
            let others = ends.iter().copied().filter(|&b| alike(a, b) && bend(a, b) < chords::MOST_TURN);
            others.min_by(|&b, &c| bend(a, b).total_cmp(&bend(a, c)))
        };
        ends.iter().for_each(|&a| links[a] = best(a).filter(|&b| best(b) == Some(a)));
    }
    let (mut seen, mut found) = (vec![false; view.len()], Vec::new());
    let all = loose.iter().flat_map(|k| [2 * k, 2 * k + 1]);
    for start in all.clone().filter(|&end| links[end].is_none()).chain(all) {
        let unseen = |end: &usize| !std::mem::replace(&mut seen[end / 2], true);
        let entries: Vec<_> = std::iter::successors(Some(start), |end| links[end ^ 1]).take_while(unseen).collect();
        if entries.len() >= LOOSE_CHORDS {
            let points = [at(start)].into_iter().chain(entries.iter().map(|end| at(end ^ 1)));
            found.push((entries.iter().map(|end| end / 2).collect(), points.collect()));
        }
    }
    found
}

/// Where the views have upright and level lines. The corners of a real polygon show as such lines in a neighbouring
/// view, and the joints of chords do not.
struct Levels {
    /// For each axis: the coordinate and the view, ascending.
    lines: [Vec<(f64, usize)>; 2],
    tolerance: f64,
    noisy: bool,
}

impl Levels {
    fn of(views: &[Vec<Stroke>], tolerance: f64, noisy: bool) -> Self {
        let lines = [0, 1].map(|axis| {
            let strokes =
                views.iter().enumerate().flat_map(|(index, view)| view.iter().map(move |s| (s.bounds, index)));
            let square =
                strokes.filter(|(b, _)| b.extent()[axis] <= tolerance && b.extent()[1 - axis] > 4.0 * tolerance);
            let mut levels: Vec<_> = square.map(|(bounds, index)| (bounds.low[axis], index)).collect();
            levels.sort_by(|a, b| a.0.total_cmp(&b.0));
            levels
        });
        Self { lines, tolerance, noisy }
    }

    /// Whether other views show these joints of a view as edges. On a noisy sheet many match by chance.
    fn show(&self, view: usize, joints: &[&Point2]) -> bool {
        const SURE: usize = 7;
        let shown = |p: &Point2, axis: usize| {
            let first = self.lines[axis].partition_point(|line| line.0 < p[axis] - self.tolerance);
            self.lines[axis][first..]
                .iter()
                .take_while(|line| line.0 <= p[axis] + self.tolerance)
                .any(|line| line.1 != view)
        };
        let count = |axis: usize| joints.iter().filter(|p| shown(p, axis)).count();
        let most = count(0).max(count(1));
        if self.noisy { most == joints.len() && most >= SURE } else { 3 * most > 2 * joints.len() }
    }
}
