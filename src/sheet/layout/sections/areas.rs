//! Turns a section's hatching into one point for each area that is hatched, and one for each that plainly is not.

use petgraph::unionfind::UnionFind;

use super::hatching::Hatching;
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Vector2, left_of, unit};
use crate::sheet::drawing::{Scope, View};

/// A point keeps this many tolerances from every line.
const CLEARANCE: f64 = 2.0;
/// An area is blank if it is this many pitches wide and has no hatch line.
const BLANK_WIDTH: f64 = 2.2;
/// No more points than this are tried of each sort, evenly spread.
const MOST_POINTS: usize = 600;

/// Curves that part one area from the next.
pub(super) struct Walls<'a> {
    curves: Vec<&'a Curve2>,
    tree: BoxTree<2>,
}

impl<'a> Walls<'a> {
    pub fn new(curves: impl Iterator<Item = &'a Curve2>) -> Self {
        let curves: Vec<_> = curves.collect();
        Self { tree: BoxTree::new(curves.iter().map(|curve| curve.bounds())), curves }
    }

    /// The shares of the way from `a` to `b` at which a curve is crossed, ascending.
    pub fn crossings(&self, a: Point2, b: Point2) -> Vec<f64> {
        let (step, window, mut found) = (b - a, Bounds::of([a, b]), Vec::new());
        let passes =
            |bounds: &Bounds<2>| bounds.meets(&window) && bounds.grown(f64::EPSILON.sqrt()).clip(&a, &step).is_some();
        self.tree.search(passes, |k| {
            let places = self.curves[k].crossings(&left_of(step), a.coords.dot(&left_of(step))).into_iter();
            found.extend(places.map(|t| (self.curves[k].at(t) - a).dot(&step) / step.norm_squared()));
        });
        found.retain(|share| (0.0..=1.0).contains(share));
        found.sort_by(f64::total_cmp);
        found
    }

    fn is_clear(&self, p: &Point2, reach: f64) -> bool {
        self.tree.meeting(&Bounds::around(*p, reach)).into_iter().all(|k| self.curves[k].distance(p) > reach)
    }

    /// The first curve that a ray meets, past `skipped`.
    pub fn first_hit(&self, from: Point2, along: Vector2, skipped: f64, farthest: f64) -> Option<Point2> {
        let (a, b) = (from + along * skipped, from + along * farthest);
        self.crossings(a, b).first().map(|&share| a + (b - a) * share)
    }
}

/// Sets the hatched and blank points of a view that has its zones. `texts` are places where hatching may be left out.
pub(super) fn mark(view: &mut View, hatching: &Hatching, texts: &[Bounds<2>], near: f64) {
    let (walls, scope) = (Walls::new(view.lines.iter().map(|line| &line.curve)), &view.scope);
    let is_usable = |p: &Point2| scope.cut_at(p, near).is_some() && walls.is_clear(p, CLEARANCE * near);
    let firm = Walls::new(view.lines.iter().filter(|line| !line.doubtful).map(|line| &line.curve));
    // A line that crosses an edge or ends on nothing strays from its area, as where a detail has cut off a corner.
    let keeps_to_its_area = |line: &&Curve2| {
        let ([a, b], clear) = (line.ends(), CLEARANCE * near / line.length());
        !is_usable(&a) && !is_usable(&b) && firm.crossings(a, b).iter().all(|&share| share.min(1.0 - share) <= clear)
    };
    let mut lines: Vec<_> = hatching.spanning.iter().filter(keeps_to_its_area).collect();
    if lines.is_empty() {
        lines.extend(&hatching.spanning);
    }
    lines.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let hatched: Vec<_> = spread(lines.into_iter().map(|line| line.at(0.5)).filter(is_usable).collect());
    let blank = blank_points(view, &walls, hatching, near);
    let blank =
        spread(blank.into_iter().filter(|p| is_usable(p) && !texts.iter().any(|text| text.contains(p))).collect());

    let points = [&hatched[..], &blank].concat();
    let firsts = one_for_each_area(&points, &walls, scope, near);
    let [hatched, blank] = [true, false]
        .map(|is_hatched| firsts.iter().filter(|&&k| (k < hatched.len()) == is_hatched).map(|&k| points[k]).collect());
    (view.scope.hatched, view.scope.blank) = (hatched, blank);
}

fn spread(points: Vec<Point2>) -> Vec<Point2> {
    let step = points.len().div_ceil(MOST_POINTS).max(1);
    points.into_iter().step_by(step).collect()
}

/// Points beside the view's lines, where a hatch line would have passed.
fn blank_points(view: &View, walls: &Walls, hatching: &Hatching, near: f64) -> Vec<Point2> {
    let (ink, across, size) = (Walls::new(hatching.lines()), unit(hatching.pitch), view.bounds().diagonal());
    let mut found = Vec::new();
    for (curve, side) in view.lines.iter().flat_map(|line| [(&line.curve, 1.0), (&line.curve, -1.0)]) {
        let start = curve.at(0.47);
        let Some(opposite) = walls.first_hit(start, left_of(curve.tangent(0.47)) * side, near, size) else { continue };
        let p = start + (opposite - start) * 0.47;
        let [Some(a), Some(b)] = [across, -across].map(|along| walls.first_hit(p, along, 0.0, size)) else { continue };
        let is_wide = across != Vector2::zeros() && (b - a).norm() > BLANK_WIDTH * hatching.pitch.norm();
        found.extend((is_wide && ink.crossings(a, b).is_empty()).then_some(p));
    }
    found
}

/// The positions of the first point in each area. Two points are in one area if no line or border is between them.
fn one_for_each_area(points: &[Point2], walls: &Walls, scope: &Scope, near: f64) -> Vec<usize> {
    let (mut areas, mut kept) = (UnionFind::new(points.len()), Vec::<usize>::new());
    for (k, p) in points.iter().enumerate() {
        let sees = |other: &&usize| {
            let q = points[**other];
            scope.zone_at(p, near) == scope.zone_at(&q, near) && (*p == q || walls.crossings(*p, q).is_empty())
        };
        let seen: Vec<_> = kept.iter().filter(sees).copied().collect();
        seen.iter().for_each(|&other| _ = areas.union(other, k));
        kept.extend(seen.is_empty().then_some(k));
    }
    let is_first = |&k: &usize| kept.iter().all(|&other| other >= k || !areas.equiv(other, k));
    kept.iter().copied().filter(is_first).collect()
}
