//! Splines that are swept along a direction in which no view looks.
//!
//! Such a face ends on a plane, so its spline is lifted on to each plane until the other views show it. The direction is
//! that of the straight edges which leave both its ends, or else the plane's normal if a silhouette runs along that.

use crate::base::ids::Table;
use crate::candidates::arrange::{Place, ViewGraph, Views};
use crate::candidates::surfaces::Surfaces;
use crate::candidates::wireframe::{Kind, Strand, StrandId};
use crate::geom::{Curve2, Curve3, Frame, Point3, Surface, Vector3, roots};

/// A line that leaves a plane at a smaller sine than this gives no useful point or direction.
const GRAZING: f64 = 0.1;
/// Directions that differ by a smaller sine are equal.
const PARALLEL: f64 = 1e-3;
/// A silhouette must be drawn for this many tolerances.
const LEAST_LINE: f64 = 20.0;
const STEPS: usize = 6;

/// The sweep of which a spline of a view is an edge, unless that is a wall.
pub(super) fn sweep(
    (view, spline): (&ViewGraph, &Curve2),
    strands: &Table<StrandId, Strand>,
    surfaces: &Surfaces,
    views: &Views,
) -> Option<Surface> {
    let on_plane = |plane: &Frame| {
        let edge = lifted(spline, &view.frame, plane).filter(|edge| is_shown(edge, views))?;
        let by_normal = || has_silhouette(&edge, &plane.z, views).then_some(plane.z);
        let frame = Frame::along(edge.at(0.0), shared_direction(&edge, plane, strands, views).or_else(by_normal)?);
        Some(Surface::Sweep { profile: frame.flatten_curve(&edge), frame })
    };
    let planes = surfaces.list.iter().map(|candidate| &candidate.surface).filter(|surface| surface.is_plane());
    let sweeps: Vec<_> = planes.map(Surface::frame).filter_map(on_plane).collect();
    let is_wall = sweeps.iter().any(|sweep| views.looks_along(&sweep.frame().z));
    sweeps.into_iter().next().filter(|_| !is_wall)
}

/// Whether a point of a view is the image of one on a surface that the other views show too.
pub(super) fn holds(surface: &Surface, view: &ViewGraph, p: &crate::geom::Point2, views: &Views) -> bool {
    let (origin, sight) = (view.frame.raise(p, 0.0), view.frame.z);
    let mut points = surface.hits(&origin, &sight).into_iter().map(|depth| origin + sight * depth);
    points.any(|p| views.allow(Place::Point(&p), views.tolerance.spline, 0))
}

/// The curve in a plane that has this image.
fn lifted(image: &Curve2, view: &Frame, plane: &Frame) -> Option<Curve3> {
    let slope = view.z.dot(&plane.z);
    let onto = |v: Vector3| v - view.z * (v.dot(&plane.z) / slope);
    let point = |p: &_| plane.origin + onto(view.raise(p, 0.0) - plane.origin);
    (slope.abs() >= GRAZING).then(|| image.mapped(point, |v| onto(view.raise_vector(v))))
}

fn is_shown(edge: &Curve3, views: &Views) -> bool {
    roots::steps(STEPS).all(|t| views.allow(Place::Point(&edge.at(t)), views.tolerance.spline, 0))
}

/// The direction of two straight strands that leave the plane, one at each end of an edge.
fn shared_direction(edge: &Curve3, plane: &Frame, strands: &Table<StrandId, Strand>, views: &Views) -> Option<Vector3> {
    let leaving = |end: Point3| -> Vec<Vector3> {
        let lines = strands.iter().filter(|strand| strand.kind == Kind::Drawn && strand.curve.is_line());
        let there = lines.filter(|line| line.curve.distance(&end) <= views.tolerance.spline);
        there.map(|line| line.curve.tangent(0.0)).filter(|along| along.dot(&plane.z).abs() >= GRAZING).collect()
    };
    let [first, last] = edge.ends().map(leaving);
    let shared = first.into_iter().filter(|a| last.iter().any(|b| a.cross(b).norm() <= PARALLEL));
    shared.max_by_key(|along| views.looks_along(along))
}

/// Whether some view has a line along a direction from where the edge turns back across it.
fn has_silhouette(edge: &Curve3, along: &Vector3, views: &Views) -> bool {
    let reach = LEAST_LINE * views.tolerance.spline;
    views.graphs.iter().filter(|view| view.frame.z.cross(along).norm() >= GRAZING).any(|view| {
        let is_inked = |p: Point3| view.is_inked(&view.frame.flatten(&p), views.tolerance.spline);
        let runs =
            |from: Point3, side: f64| [0.5, 1.0].iter().all(|share| is_inked(from + along * (side * share * reach)));
        let turns = edge.extremes(&view.frame.z.cross(along));
        turns.into_iter().any(|t| runs(edge.at(t), 1.0) || runs(edge.at(t), -1.0))
    })
}
