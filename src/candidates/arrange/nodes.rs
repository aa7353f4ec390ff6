//! The points of a view that can be an edge seen end-on: where curves end, cross or touch.

use super::index::Index;
use super::{Node, STAGE, ViewGraph};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Curve2, Point2, PointSet, SMOOTH_ANGLE, left_of, roots, unit};
use crate::sheet::tangle;

pub(super) fn find(view: &ViewGraph, budget: &Budget) -> Result<Vec<Node>> {
    let near = view.tolerance.point;
    let own = view.strokes.iter().filter(|stroke| !stroke.is_rough() || !lies_on_arcs(view, &stroke.curve));
    let curves: Vec<_> = own.map(|stroke| &stroke.curve).chain(&view.guesses).collect();
    let index = Index::new(curves.iter().copied(), view.tolerance);
    let mut points = PointSet::new(near);
    let mut smooth = Vec::new();
    let exact = |curve: &Curve2| !matches!(curve, Curve2::Spline(_));
    let mut ends: Vec<_> = curves.iter().map(|curve| (!exact(curve), curve.ends())).collect();
    ends.sort_by_key(|(rough, _)| *rough);
    for end in ends.into_iter().flat_map(|(_, ends)| ends) {
        points.insert(end);
    }
    for (k, curve) in curves.iter().enumerate() {
        budget.check(STAGE)?;
        tangle::within_limit(&points, STAGE)?;
        index.near(&curve.bounds(), |j| {
            let other = curves[j];
            if j <= k || concentric(curve, other, near) {
                return;
            }
            if exact(curve) && exact(other) {
                for p in curve.meets(other, near) {
                    points.insert(p);
                }
            }
            if !(curve.is_line() && other.is_line()) {
                smooth.extend(touches(curve, other, near).into_iter().map(|p| points.insert(p)));
            }
        });
    }
    let mut nodes: Vec<_> = points.iter().map(|at| Node { at, smooth: false }).collect();
    smooth.into_iter().for_each(|k| nodes[k].smooth = true);
    Ok(nodes)
}

/// Whether a spline only repeats exact arcs. Its ends are then where a program happened to cut it.
fn lies_on_arcs(view: &ViewGraph, spline: &Curve2) -> bool {
    roots::steps(4).all(|t| {
        let there = view.strokes_at(&spline.at(t), view.tolerance.spline);
        there.into_iter().any(|(stroke, _)| matches!(view.strokes[stroke].curve, Curve2::Ellipse(_)))
    })
}

fn concentric(a: &Curve2, b: &Curve2, near: f64) -> bool {
    a.circle().zip(b.circle()).is_some_and(|(a, b)| (a.0 - b.0).norm() <= near)
}

/// Where two curves are tangent: at an end of one, or failing that where their centres and radii say.
fn touches(a: &Curve2, b: &Curve2, near: f64) -> Vec<Point2> {
    let mut found = Vec::new();
    for (own, other) in [(a, b), (b, a)] {
        for end in [0.0, 1.0] {
            let (t, distance) = other.nearest(&own.at(end));
            if distance <= near && own.tangent(end).perp(&other.tangent(t)).abs() <= SMOOTH_ANGLE {
                found.push(own.at(end));
            }
        }
    }
    if !found.is_empty() {
        return found;
    }
    let (center, radius, toward) = match (a.circle(), b.circle()) {
        (Some((c, r)), Some((d, _))) => (c, r, unit(d - c)),
        (Some((c, r)), None) if b.is_line() => (c, r, left_of(b.tangent(0.0))),
        (None, Some((c, r))) if a.is_line() => (c, r, left_of(a.tangent(0.0))),
        _ => return found,
    };
    let contacts = [center + toward * radius, center - toward * radius].into_iter();
    contacts.filter(|p| a.distance(p) <= near && b.distance(p) <= near).collect()
}
