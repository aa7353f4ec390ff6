//! The hatching of a cut face: as lines for a sheet, and as a point in each area for a JSON drawing.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Vector2, left_of};
use crate::sheet::drawing::Scope;
use crate::verify::Section;

/// How many hatch lines span the cut.
const HATCH_LINES: usize = 48;
/// How many lines are searched for areas. An area that is narrower than their spacing may get no point.
const SCANS: usize = 256;
/// Where in its strip a scan lies, and its angle: neither is level with the corners of real parts.
const UNUSUAL: f64 = 0.4871;
/// A point that is within this many tolerances of a line is in no area for certain.
const LEAST_ROOM: f64 = 10.0;

/// Lines at 45 degrees that fill what an outline encloses. Outlines that are among `all` are hatched in step.
pub(crate) fn lines(outline: &[Curve2], all: &[Curve2]) -> Vec<Curve2> {
    Curve2::ruling(outline, all, Vector2::repeat(FRAC_1_SQRT_2), HATCH_LINES).0
}

/// The point of an area that is farthest from every line, of those tried.
struct Spot {
    at: Point2,
    room: f64,
    is_hatched: bool,
}

/// Points in the hatched areas of one zone of a section, and points in its blank areas.
pub(super) fn points(
    section: &Section,
    scope: &Scope,
    zone: usize,
    near: f64,
    budget: &Budget,
) -> Result<[Vec<Point2>; 2]> {
    let (along, walls) = (Vector2::new(UNUSUAL.cos(), UNUSUAL.sin()), Walls::new(section, scope));
    let extent = Bounds::all(section.lines.iter().map(|line| line.curve.bounds()));
    let mut spots: Vec<Spot> = Vec::new();
    let mut before: Vec<(Point2, usize)> = Vec::new();
    for level in levels(section.lines.iter().map(|line| &line.curve), along, SCANS) {
        budget.check("drawing the views")?;
        let cut = crossings(section.outline.iter(), along, level);
        if cut.len() % 2 == 1 {
            continue;
        }
        let mut row = Vec::new();
        for pair in crossings(walls.curves.iter(), along, level).windows(2) {
            let at = nalgebra::center(&pair[0], &pair[1]);
            if scope.zone_at(&at, near) != Some(zone) || !extent.contains(&at) {
                continue;
            }
            let is_hatched = cut.partition_point(|p| (p - at).dot(&along) < 0.0) % 2 == 1;
            let spot = Spot { at, room: walls.room(&at, (pair[0] - at).norm()), is_hatched };
            let next = before.partition_point(|(p, _)| (p - at).dot(&along) < 0.0);
            let mut neighbours = before.iter().skip(next.saturating_sub(1)).take(2);
            let area = neighbours.find(|(p, _)| !walls.separate(*p, at)).map_or(spots.len(), |known| known.1);
            match spots.get_mut(area) {
                Some(best) if spot.room > best.room => *best = spot,
                Some(_) => {}
                None => spots.push(spot),
            }
            row.push((at, area));
        }
        before = row;
    }
    spots.retain(|spot| spot.room > LEAST_ROOM * near);
    Ok([true, false].map(|kind| spots.iter().filter(|spot| spot.is_hatched == kind).map(|spot| spot.at).collect()))
}

/// What bounds the areas: a view's lines and the borders of its zones.
struct Walls {
    curves: Vec<Curve2>,
    tree: BoxTree<2>,
}

impl Walls {
    fn new(section: &Section, scope: &Scope) -> Self {
        let borders = scope.zones.iter().flat_map(|zone| &zone.window).flat_map(|window| window.sides());
        let lines = section.lines.iter().map(|line| line.curve.clone());
        let curves: Vec<_> = lines.chain(borders.map(|[a, b]| Curve2::Line(a, b))).collect();
        Self { tree: BoxTree::new(curves.iter().map(Curve2::bounds)), curves }
    }

    /// The distance from a point to the nearest, which is at most `reach`.
    fn room(&self, p: &Point2, reach: f64) -> f64 {
        let nearby = self.tree.meeting(&Bounds::around(*p, reach));
        nearby.into_iter().map(|k| self.curves[k].distance(p)).fold(reach, f64::min)
    }

    fn separate(&self, a: Point2, b: Point2) -> bool {
        let nearby = self.tree.meeting(&Bounds::of([a, b]));
        let met = crossings(nearby.iter().map(|&k| &self.curves[k]), b - a, a.coords.dot(&left_of(b - a)));
        met.iter().any(|p| (p - a).dot(&(p - b)) <= 0.0)
    }
}

/// Evenly spaced places across a direction, within the extent of some curves.
fn levels<'a>(curves: impl Iterator<Item = &'a Curve2>, along: Vector2, count: usize) -> impl Iterator<Item = f64> {
    let ranges = curves.map(|curve| curve.range(&left_of(along)));
    let (low, high) = ranges.reduce(|all, one| (all.0.min(one.0), all.1.max(one.1))).unwrap_or_default();
    (0..count).map(move |k| low + (high - low) * (k as f64 + UNUSUAL) / count as f64)
}

/// The points, in order, at which a line meets some curves.
fn crossings<'a>(curves: impl Iterator<Item = &'a Curve2>, along: Vector2, level: f64) -> Vec<Point2> {
    let met = curves.flat_map(|curve| curve.crossings(&left_of(along), level).into_iter().map(|t| curve.at(t)));
    let mut points: Vec<_> = met.collect();
    points.sort_by(|a, b| a.coords.dot(&along).total_cmp(&b.coords.dot(&along)));
    points
}
