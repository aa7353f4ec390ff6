//! The circles that a view leaves out because they are hidden.
//!
//! A step, a groove or a chamfer on the far side of a round part shows only from the side: as corners that lie
//! equally far on both sides of an axis, and that no line of the view along that axis accounts for. A section
//! also shows holes whose mouths no view does.

use std::f64::consts::TAU;

use super::strokes::monotone;
use super::{ViewGraph, ViewId};
use crate::base::ids::Table;
use crate::geom::{Bounds, Curve2, Point2, PointSet, unit};

/// A centre is in the middle of a view to this share of the radius, which allows for a flat on one side.
const EVEN: f64 = 0.25;

pub(super) fn circles(graphs: &Table<ViewId, ViewGraph>, view: ViewId) -> Vec<Curve2> {
    let (graph, tolerance) = (&graphs[view], graphs[view].tolerance);
    let (near, mut centers, mut found) = (tolerance.point, PointSet::new(tolerance.point), Vec::new());
    graph.exact_curves().filter_map(Curve2::circle).for_each(|(center, _)| _ = centers.insert(center));
    let mut known = PointSet::new(near);
    let outline = Bounds::all(graph.strokes.iter().map(|stroke| stroke.curve.bounds())).grown(tolerance.spline);
    for side in graphs.iter().filter(|side| side.frame.z.dot(&graph.frame.z).abs() <= tolerance.angle()) {
        let shared = unit(graph.frame.z.cross(&side.frame.z));
        let [ours, theirs] = [graph, side].map(|view| view.frame.flatten_vector(&shared));
        drill_points(side, graph).into_iter().for_each(|center| _ = centers.insert(center));
        let (mut levels, mut corners) = (PointSet::<1>::new(near), PointSet::new(near));
        graph.nodes.iter().for_each(|node| _ = levels.insert([node.at.coords.dot(&ours)].into()));
        let is_exact = |at| side.strokes_at(at, 0.0).iter().all(|&(stroke, _)| !side.strokes[stroke].is_rough());
        let is_stray = |at: &Point2| levels.find(&[at.coords.dot(&theirs)].into()).is_none();
        let nodes = side.nodes.iter().map(|node| &node.at);
        let wanted = nodes.filter(|at| (side.scope.is_section() || is_stray(at)) && is_exact(at));
        wanted.for_each(|at| _ = corners.insert(*at));
        // Corners that lie evenly about an axis in the cut belong to that axis, and not to a hole in line with it.
        let is_behind_a_cut_axis = |center: &Point2, corner: &Point2| {
            let mut in_line = centers.iter().filter(|other| (other - center).dot(&ours).abs() <= near);
            side.scope.is_section() && in_line.any(|other| side.is_cut_through(&graph.frame.raise(&other, 0.0), corner))
        };
        for (center, corner) in corners.iter().flat_map(|corner| centers.iter().map(move |center| (center, corner))) {
            let offset = corner.coords.dot(&theirs) - center.coords.dot(&ours);
            let (on_axis, mirrored) = (graph.frame.raise(&center, 0.0), corner - theirs * (2.0 * offset));
            // A cut through the axis tells the very point of this view that should have a line.
            let is_unexplained = if side.is_cut_through(&on_axis, &corner) {
                !graph.is_inked(&(center + ours * offset), 0.0)
            } else {
                is_stray(&corner) && !is_behind_a_cut_axis(&center, &corner)
            };
            let is_round =
                || corners.find(&mirrored).is_some() || side.is_cut_on_one_side(&on_axis, [&corner, &mirrored]);
            let key = [center.x, center.y, offset.abs()].into();
            let fits = fits_in(&outline, &center, offset.abs());
            if offset.abs() > near && fits && is_unexplained && is_round() && known.find(&key).is_none() {
                known.insert(key);
                found.extend(monotone(&Curve2::arc(center, offset.abs(), 0.0, TAU), near));
            }
        }
    }
    for [model, other] in graph.like_holes(graphs.as_slice()) {
        let room = graph.room(&model);
        let is_own = |(center, radius): (Point2, f64)| (center - model.center).norm() <= near && radius < room;
        let own = found.iter().filter(|arc| arc.circle().is_some_and(is_own));
        let copies: Vec<_> = own.map(|arc| arc.shifted(other.center - model.center)).collect();
        let is_new = |arc: &Curve2| {
            arc.circle().is_some_and(|(center, radius)| known.find(&[center.x, center.y, radius].into()).is_none())
        };
        found.extend(copies.into_iter().filter(is_new));
    }
    found
}

/// Whether a view has room for a circle, which flats may cut off on two opposite sides. A bolt hole that is in line with
/// the centre of its flange has no room for the flange's circles.
fn fits_in(outline: &Bounds<2>, center: &Point2, radius: f64) -> bool {
    let is_even = |k: usize| (center[k] - outline.center()[k]).abs() <= EVEN * radius;
    (0..2).all(|k| is_even(k) || outline.low[k] <= center[k] - radius && center[k] + radius <= outline.high[k])
}

/// The places in a plan of the holes that a section shows by the point of their drill: two equal lines that meet on the
/// cut, and lean equally from the plan's line of sight.
fn drill_points(section: &ViewGraph, plan: &ViewGraph) -> Vec<Point2> {
    let (near, along) = (section.tolerance.point, section.frame.flatten_vector(&plan.frame.z));
    let point = |apex: &Point2| {
        let cut = section.scope.cut_at(apex, near)?;
        let lines: Vec<_> =
            section.strokes_at(apex, 0.0).into_iter().map(|(stroke, _)| &section.strokes[stroke].curve).collect();
        let [Curve2::Line(a, b), Curve2::Line(c, d)] = lines[..] else { return None };
        let [ours, theirs] = [(a - apex) + (b - apex), (c - apex) + (d - apex)];
        let is_pointed = ours.dot(&along).abs() > near && ours.perp(&along).abs() > ours.dot(&along).abs() - near;
        let is_even = (ours + theirs).perp(&along).abs() <= near && (ours - theirs).dot(&along).abs() <= near;
        (is_pointed && is_even).then(|| plan.frame.flatten(&section.frame.raise(apex, cut.height)))
    };
    section.nodes.iter().filter_map(|node| point(&node.at)).collect()
}
