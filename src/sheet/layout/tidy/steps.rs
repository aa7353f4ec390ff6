//! Restores the short steps in a slanted edge, such as the sides of a tab, which tidying makes level or upright.
//!
//! Such a line is too short to show its own direction. It is square to the edge if the edge says so and it leans that way.

use crate::geom::{Bounds, BoxTree, Curve2, Point2, Vector2, left_of};
use crate::sheet::drawing::{Drawing, Line, View};

/// Tidying joins the levels of a line's ends if they are within this many tolerances.
const JOINED: f64 = 2.0;
/// The edge is at least this many times as long as the step.
const LONGER: f64 = 3.0;
/// It slants by more than this sine.
const SLANT: f64 = 0.04;

/// Only in a drawing of one view, for another view would have one line for both ends.
pub(crate) fn restore(drawn: &Drawing, tidied: &mut Drawing) {
    let ([drawn], [view]) = (&drawn.views[..], &mut tidied.views[..]) else { return };
    let tolerance = tidied.noise;
    let tree = BoxTree::new(view.lines.iter().map(|line| line.curve.bounds()));
    for step in 0..view.lines.len() {
        let Curve2::Line(a, b) = view.lines[step].curve else { continue };
        let edge_at = |corner: Point2| {
            let near = tree.meeting(&Bounds::around(corner, tolerance)).into_iter().filter(|&k| k != step);
            let mut meeting = near.filter(|&k| view.lines[k].curve.distance(&corner) <= tolerance / 2.0);
            meeting.next().filter(|&k| meeting.next().is_none() && view.lines[k].curve.is_line())
        };
        let (Some(first), Some(second)) = (edge_at(a), edge_at(b)) else { continue };
        let edges = [first, second].map(|k| &view.lines[k].curve);
        let Some(square) = square_to(edges, b - a, tolerance).filter(|square| leans(drawn, [a, b], square, tolerance))
        else {
            continue;
        };
        let middle = nalgebra::center(&a, &b);
        for (corner, edge, target) in [(a, first, middle - square / 2.0), (b, second, middle + square / 2.0)] {
            [step, edge].into_iter().for_each(|k| move_end(&mut view.lines[k], corner, target, tolerance));
        }
    }
}

/// The step turned square to the longer of the edges at its ends, if it is now level or upright and that moves it by little.
fn square_to(edges: [&Curve2; 2], step: Vector2, tolerance: f64) -> Option<Vector2> {
    let edge = if edges[0].length() > edges[1].length() { edges[0] } else { edges[1] };
    let is_edge = edge.tangent(0.0).amin() > SLANT && edge.length() >= LONGER * step.norm();
    let across = left_of(edge.tangent(0.0));
    let square = across * step.dot(&across);
    (is_edge && step.amin() == 0.0 && (square - step).norm() <= JOINED * tolerance).then_some(square)
}

/// Whether the line as it was drawn is nearer in direction to `square` than to the tidied one.
fn leans(drawn: &View, [a, b]: [Point2; 2], square: &Vector2, tolerance: f64) -> bool {
    let is_it = |line: &&Line| {
        line.curve.is_line() && (line.curve.at(0.5) - nalgebra::center(&a, &b)).norm() <= JOINED * tolerance
    };
    drawn.lines.iter().find(is_it).is_some_and(|line| {
        let sine = |other: &Vector2| line.curve.tangent(0.0).perp(&other.normalize()).abs();
        sine(square) < sine(&(b - a))
    })
}

fn move_end(line: &mut Line, from: Point2, to: Point2, tolerance: f64) {
    let [a, b] = line.curve.ends().map(|end| if (end - from).norm() <= tolerance / 2.0 { to } else { end });
    line.curve = Curve2::Line(a, b);
}
