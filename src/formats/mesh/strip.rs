//! The quick way to triangulate most faces: one loop that runs once across its chart and once back.

use crate::geom::{Point2, ROUNDING};

/// Triangles that each join the loop's lower side to its upper one, or `None` if the face has no such shape.
pub(super) fn triangles(places: &[Point2], segments: &[[usize; 2]]) -> Option<Vec<[usize; 3]>> {
    let count = places.len();
    if segments.len() != count || count < 3 {
        return None;
    }
    let (mut next, mut previous) = (vec![None; count], vec![None; count]);
    for &[from, to] in segments {
        (next[from], previous[to]) = (Some(to), Some(from));
    }
    let by_x = |a: &usize, b: &usize| places[*a].x.total_cmp(&places[*b].x);
    let (first, last) = ((0..count).min_by(by_x)?, (0..count).max_by(by_x)?);
    let hair = ROUNDING * (places[last].x - places[first].x);
    let (mut lower, mut upper) = (first, previous[first]?);
    let mut found = Vec::with_capacity(count - 2);
    while next[lower]? != upper {
        let (ahead, behind) = (next[lower]?, previous[upper]?);
        let on_lower = found.is_empty() || places[ahead].x <= places[behind].x;
        let (from, to) = if on_lower { (lower, ahead) } else { (upper, behind) };
        let [a, b, c] = [upper, lower, to].map(|k| places[k]);
        let is_sound = (b - a).perp(&(c - a)) > hair * (b - a).norm().max((c - a).norm());
        if !is_sound || places[to].x < places[from].x - hair || found.len() == count {
            return None;
        }
        found.push([upper, lower, to]);
        *(if on_lower { &mut lower } else { &mut upper }) = to;
    }
    (found.len() + 2 == count).then_some(found)
}
