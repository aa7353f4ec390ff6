//! Ribs that a section cuts lengthwise. By convention they are not hatched, and the body is outlined as if they were
//! not there. So such an area is in the material, and the lines between it and the hatching are no edges.

use super::areas::Walls;
use super::hatching::Hatching;
use crate::geom::{Curve2, Point2, left_of, unit};
use crate::sheet::drawing::{Line, Style, View};

/// Hatching ends on a line, and one line on another, to this many tolerances.
const TOUCH: f64 = 3.0;
/// A point is in a rib if it is this share of the rib's free edge from that edge.
const INSIDE: f64 = 0.02;

/// The view with its ribs as material. `None` if it has none.
pub(super) fn filled(view: &View, hatching: &Hatching, near: f64) -> Option<View> {
    let is_wall = |curve: &Curve2| {
        let is_inner = |p: &Point2| curve.ends().iter().all(|end| (end - p).norm() > TOUCH * near);
        hatching.lines().flat_map(Curve2::ends).any(|end| curve.distance(&end) <= TOUCH * near && is_inner(&end))
    };
    let (walls, free): (Vec<&Line>, Vec<&Line>) = view.lines.iter().partition(|line| is_wall(&line.curve));
    let is_on_wall = |p: &Point2| walls.iter().any(|wall| wall.curve.distance(p) <= TOUCH * near);
    let is_free_edge = |line: &&Line| {
        let is_slanted = line.curve.is_line() && line.curve.bounds().extent().min() > TOUCH * near;
        is_slanted && line.style == Style::Visible && line.curve.ends().iter().all(is_on_wall)
    };
    let edges: Vec<_> = free.iter().copied().filter(is_free_edge).map(|line| &line.curve).collect();
    let all = Walls::new(view.lines.iter().map(|line| &line.curve));
    let reach = view.bounds().diagonal();
    let inner_point = |edge: &&Curve2| {
        let (middle, aside) = (edge.at(0.5), left_of(edge.velocity(0.0)) * INSIDE);
        let faces_wall = |step: &_| all.first_hit(middle, unit(*step), near, reach).is_some_and(|p| is_on_wall(&p));
        let [inward] = [aside, -aside].into_iter().filter(faces_wall).collect::<Vec<_>>()[..] else { return None };
        let p = middle + inward;
        // A chamfer is such a line too, but has the hatching behind it.
        let is_hatched = hatching.lines().any(|line| all.crossings(p, line.at(0.5)).is_empty());
        (!is_hatched && view.scope.cut_at(&p, near).is_some()).then_some(p)
    };
    let ribs: Vec<_> = edges.iter().filter_map(inner_point).collect();
    let is_in_rib = |p: &Point2| ribs.iter().any(|rib| all.crossings(*rib, *p).is_empty());
    let borders_rib = |curve: &Curve2| {
        let (middle, aside) = (curve.at(0.5), left_of(curve.tangent(0.5)) * TOUCH * near);
        is_in_rib(&(middle + aside)) || is_in_rib(&(middle - aside))
    };
    let corners: Vec<_> = edges.iter().flat_map(|edge| edge.ends()).collect();
    let mut filled = View { lines: free.into_iter().cloned().collect(), ..view.clone() };
    for wall in &walls {
        let piece = |curve: Curve2| Line { doubtful: wall.doubtful || borders_rib(&curve), curve, ..**wall };
        filled.lines.extend(parted(&wall.curve, &corners, near).into_iter().map(piece));
    }
    filled.scope.blank.retain(|p| !is_in_rib(p));
    filled.scope.hatched.extend(&ribs);
    (!ribs.is_empty()).then_some(filled)
}

/// The pieces of a curve between the points that lie on it.
fn parted(curve: &Curve2, points: &[Point2], near: f64) -> Vec<Curve2> {
    let on_it = points.iter().map(|p| curve.nearest(p)).filter(|&(_, distance)| distance <= TOUCH * near);
    let mut stops: Vec<_> = on_it.map(|(t, _)| t).chain([0.0, 1.0]).collect();
    stops.sort_by(f64::total_cmp);
    let pieces = stops.windows(2).map(|pair| curve.part(pair[0], pair[1]));
    pieces.filter(|piece| piece.length() > near).collect()
}
