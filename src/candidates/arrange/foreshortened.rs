//! The rounded corners of a slanted face, which a view sees as stretches of ellipses and may draw only roughly.
//!
//! Another view sees that face edge-on, and so gives its slope. With the foreshortening undone, the corner is the arc
//! that joins the two ends of the drawn curve and leaves a neighbouring line at a tangent.

use super::stand_ins::EXACT_ANGLE;
use super::{ViewGraph, ViewId};
use crate::base::ids::Table;
use crate::geom::{Curve2, Point2, Vector2, left_of, roots, unit};

/// A rough curve leaves its true tangent by less than this (radians).
const ROUGH_TURN: f64 = 0.3;
/// The least and the most by which a face is foreshortened.
const SQUEEZES: std::ops::Range<f64> = 0.1..0.9995;
const SAMPLES: usize = 8;

/// The exact ellipse that a rough curve of a view stands for.
pub(super) fn arc(graphs: &Table<ViewId, ViewGraph>, view: ViewId, rough: &Curve2) -> Option<Curve2> {
    let graph = &graphs[view];
    let leads = [rough.clone(), rough.reversed()].map(|curve| (lead(graph, &curve), curve));
    let (start, curve) = leads.iter().find_map(|(lead, curve)| Some(((*lead)?, curve)))?;
    let mut found = Vec::new();
    for (axis, squeeze) in
        [0, 1].into_iter().flat_map(|axis| squeezes(graphs, graph, axis, rough).into_iter().map(move |s| (axis, s)))
    {
        let scaled = |v: &Vector2, by: f64| {
            v.component_mul(&if axis == 0 { Vector2::new(by, 1.0) } else { Vector2::new(1.0, by) })
        };
        let [from, to] = curve.ends().map(|end| Point2::from(scaled(&end.coords, 1.0 / squeeze)));
        let Some(round) = tangent_arc(from, unit(scaled(&start, 1.0 / squeeze)), to) else { continue };
        let seen = round.mapped(|p| scaled(&p.coords, squeeze).into(), |v| scaled(v, squeeze));
        let error = roots::steps(SAMPLES).map(|t| seen.distance(&curve.at(t))).fold(0.0, f64::max);
        let is_tangent = |end: Vector2| seen.tangent(seen.nearest(&curve.at(1.0)).0).perp(&end).abs() <= EXACT_ANGLE;
        let is_confirmed = leads[0].0.and(leads[1].0).is_some_and(is_tangent);
        found.extend((error <= graph.tolerance.spline).then_some((!is_confirmed, error, seen)));
    }
    found.into_iter().min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|best| best.2)
}

/// The direction in which a curve starts, if it starts from a line that runs about that way.
fn lead(graph: &ViewGraph, curve: &Curve2) -> Option<Vector2> {
    let there = graph.strokes_at(&curve.at(0.0), 0.0).into_iter().map(|(stroke, _)| &graph.strokes[stroke].curve);
    let ahead = |line: &Curve2| line.tangent(0.0) * line.tangent(0.0).dot(&curve.tangent(0.0)).signum();
    let turn = |along: &Vector2| along.angle(&curve.tangent(0.0));
    let leads = there.filter(|other| other.is_line()).map(ahead).filter(|along| turn(along) < ROUGH_TURN);
    leads.min_by(|a, b| turn(a).total_cmp(&turn(b)))
}

/// By how much each slanted line of another view that spans the curve foreshortens an axis of this one.
fn squeezes(graphs: &Table<ViewId, ViewGraph>, graph: &ViewGraph, axis: usize, curve: &Curve2) -> Vec<f64> {
    let (shared, tolerance) = ([graph.frame.x, graph.frame.y][axis], graph.tolerance);
    let (low, high) = curve.range(&Vector2::ith(axis, 1.0));
    let mut found = Vec::new();
    for other in graphs
        .iter()
        .filter(|other| other.frame.z.dot(&shared).abs() + other.frame.z.dot(&graph.frame.z).abs() <= tolerance.angle())
    {
        let along = other.frame.flatten_vector(&shared);
        for line in other.strokes.iter().map(|stroke| &stroke.curve).filter(|curve| curve.is_line()) {
            let ((from, to), squeeze) = (line.range(&along), line.tangent(0.0).dot(&along).abs());
            let spans = from - tolerance.spline <= low && high <= to + tolerance.spline;
            found.extend((spans && SQUEEZES.contains(&squeeze)).then_some(squeeze));
        }
    }
    found.sort_by(f64::total_cmp);
    found.dedup_by(|a, b| *a - *b <= tolerance.angle());
    found
}

/// The arc that leaves a point in a direction and ends at another. It runs counter-clockwise, whichever end that starts at.
fn tangent_arc(from: Point2, along: Vector2, to: Point2) -> Option<Curve2> {
    let (chord, inward) = (to - from, left_of(along));
    let radius = Some(chord.norm_squared() / (2.0 * chord.dot(&inward))).filter(|radius| radius.is_finite())?;
    let center = from + inward * radius;
    let start = if radius > 0.0 { from } else { to } - center;
    Some(Curve2::arc(center, radius.abs(), start.y.atan2(start.x), 2.0 * along.angle(&chord)))
}
