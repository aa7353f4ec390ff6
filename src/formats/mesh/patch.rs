//! The triangles of one face: a constrained Delaunay triangulation in its chart, refined until it follows the surface.

use rustc_hash::FxHashSet;
use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{ConstrainedDelaunayTriangulation, Triangulation};

use super::chart::Chart;
use super::strip;
use crate::base::limits::MOST_TRIANGLES;
use crate::geom::{Point2, Point3, Surface};

/// Each round about halves the edges that are too long, so this many is never too few.
const ROUNDS: usize = 32;
/// Inside a face, an edge may stray this much farther than the worst one of the boundary, which cannot be split.
const LEEWAY: f64 = 1.25;

/// A face needs fewer triangles than this many times the square of its segments. Past that, refinement is running away.
const DENSEST: usize = 8;

type Plan = ConstrainedDelaunayTriangulation<spade::Point2<f64>>;

/// Why a face has no triangles.
pub(super) enum Failure {
    /// These groups of segments cross or have the face on the wrong side. Finer chords may part them.
    Tangled(Vec<Vec<usize>>),
    TooFine,
}

/// Triangles, counter-clockwise about the surface's normal, for the face on the left of `segments`. Those index
/// `points`, to which the points inside the face are added. No inner edge sags by more than `error`, or `is_taken` by
/// another face.
pub(super) fn triangles(
    surface: &Surface,
    points: &mut Vec<Point3>,
    segments: &[[usize; 2]],
    error: f64,
    is_taken: impl Fn([usize; 2]) -> bool,
) -> Result<Vec<[usize; 3]>, Failure> {
    let (chart, places) = Chart::fit(surface, points, segments);
    let error = segments.iter().map(|&ends| LEEWAY * sag(surface, points, ends)).fold(error, f64::max);
    let serves = |ends| !is_taken(ends) && sag(surface, points, ends) <= error;
    if let Some(strip) = strip::triangles(&places, segments).filter(|all| all[1..].iter().all(|t| serves([t[0], t[1]])))
    {
        return Ok(strip);
    }
    let plan = Plan::bulk_load_cdt(places.iter().map(to_plan).collect(), Vec::new()).ok();
    let plan = plan.filter(|plan| plan.num_vertices() == points.len() && plan.num_inner_faces() > 0);
    let plan = plan.ok_or_else(|| Failure::Tangled(vec![(0..segments.len()).collect()]))?;
    let mut patch = Patch { surface, chart, plan, points, slivers: Vec::new(), inside: Vec::new() };
    patch.constrain(segments)?;
    patch.refine(error, MOST_TRIANGLES.min(DENSEST * (segments.len() + DENSEST).pow(2)), is_taken)?;
    let faces = patch.plan.inner_faces().filter(|face| patch.inside[face.index()]);
    Ok(faces.map(|face| face.vertices().map(|vertex| vertex.index())).chain(patch.slivers).collect())
}

/// How far the middle of an edge is from the surface, beyond what its ends are.
fn sag(surface: &Surface, points: &[Point3], ends: [usize; 2]) -> f64 {
    if surface.is_plane() {
        return 0.0;
    }
    let [a, b] = ends.map(|k| points[k]);
    let [at_a, at_b, between] = [a, b, nalgebra::center(&a, &b)].map(|p| surface.offset(&p).0);
    (between - (at_a + at_b) / 2.0).abs()
}

struct Patch<'a> {
    surface: &'a Surface,
    chart: Chart<'a>,
    plan: Plan,
    /// They are numbered as the plan's vertices are.
    points: &'a mut Vec<Point3>,
    /// Triangles with no area, which close the mesh where a point of the boundary lies on another segment.
    slivers: Vec<[usize; 3]>,
    /// For each face of the plan, whether it is part of the patch.
    inside: Vec<bool>,
}

impl Patch<'_> {
    fn constrain(&mut self, segments: &[[usize; 2]]) -> Result<(), Failure> {
        let mut laid: Vec<(usize, FixedDirectedEdgeHandle)> = Vec::new();
        let mut crossings = Vec::new();
        for (k, ends) in segments.iter().enumerate() {
            let [from, to] = ends.map(FixedVertexHandle::from_index);
            let path = self.plan.try_add_constraint(from, to);
            if path.is_empty() {
                let met: Vec<_> =
                    self.plan.get_conflicting_edges_between_vertices(from, to).map(|e| e.as_undirected()).collect();
                let others = laid.iter().filter(|(_, edge)| met.iter().any(|e| e.fix() == edge.as_undirected()));
                crossings.push(others.map(|&(other, _)| other).chain([k]).collect());
            }
            let steps = path.iter().skip(1).map(|&edge| self.plan.directed_edge(edge).vertices());
            self.slivers.extend(steps.map(|[a, b]| [ends[0], b.index(), a.index()]));
            laid.extend(path.into_iter().map(|edge| (k, edge)));
        }
        if !crossings.is_empty() {
            return Err(Failure::Tangled(crossings));
        }
        self.inside = self.classified();
        laid.retain(|&(_, edge)| !self.inside[self.plan.directed_edge(edge).face().index()]);
        if laid.is_empty() { Ok(()) } else { Err(Failure::Tangled(vec![laid.into_iter().map(|(k, _)| k).collect()])) }
    }

    /// For each face of the plan, whether an odd number of segments part it from the outside.
    fn classified(&self) -> Vec<bool> {
        let mut states = vec![None; self.plan.num_all_faces()];
        let mut pending: Vec<_> = self.plan.convex_hull().map(|edge| (edge, false)).collect();
        states[self.plan.outer_face().index()] = Some(false);
        while let Some((edge, was_inside)) = pending.pop() {
            let (entered, inside) = (edge.rev(), was_inside != edge.is_constraint_edge());
            if states[entered.face().index()].is_none() {
                states[entered.face().index()] = Some(inside);
                pending.extend([(entered.next(), inside), (entered.prev(), inside)]);
            }
        }
        states.into_iter().map(|state| state == Some(true)).collect()
    }

    /// Splits each inner edge that sags by more than `error`, or that `is_taken` by another face.
    fn refine(&mut self, error: f64, most: usize, is_taken: impl Fn([usize; 2]) -> bool) -> Result<(), Failure> {
        let mut passed = FxHashSet::default();
        for _ in 0..ROUNDS {
            let inner = self.plan.undirected_edges().filter(|edge| !edge.is_constraint_edge());
            let inner = inner.filter(|edge| self.inside[edge.as_directed().face().index()]);
            let ends = inner.map(|edge| edge.vertices().map(|vertex| vertex.index()));
            let mut sags =
                |ends| !self.surface.is_plane() && passed.insert(ends) && sag(self.surface, self.points, ends) > error;
            let long: Vec<_> = ends.filter(|&ends| is_taken(ends) || sags(ends)).collect();
            if long.is_empty() {
                break;
            }
            if self.plan.num_inner_faces() + 2 * long.len() > most {
                return Err(Failure::TooFine);
            }
            for ends in long {
                passed.remove(&ends);
                self.split(ends);
            }
            self.inside = self.classified();
        }
        Ok(())
    }

    /// Adds the middle of an edge, unless an earlier split has removed the edge.
    fn split(&mut self, ends: [usize; 2]) {
        let [from, to] = ends.map(FixedVertexHandle::from_index);
        let Some(edge) = self.plan.get_edge_from_neighbors(from, to) else { return };
        let middle = Point2::new(edge.center().x, edge.center().y);
        let place = to_plan(&middle);
        // Rounding can put the middle of a sliver's edge on the boundary or past it.
        let sides = [edge.next(), edge.prev(), edge.rev().next(), edge.rev().prev()];
        if sides.iter().all(|side| side.side_query(place).is_on_left_side())
            && self.plan.insert_with_hint(place, from).is_ok_and(|added| added.index() == self.points.len())
        {
            self.points.push(self.chart.point(&middle));
        }
    }
}

fn to_plan(place: &Point2) -> spade::Point2<f64> {
    spade::mitigate_underflow(spade::Point2::new(place.x, place.y))
}
