//! Drafted faces: ruled between two splines that one view shows an even distance apart.
//!
//! Each spline lies on a plane that faces that view. The two planes are those between which another view has a line along
//! a ruling, which is a silhouette or an edge at an end.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::strand_through;
use crate::candidates::arrange::{Place, ViewGraph, Views};
use crate::candidates::surfaces::Surfaces;
use crate::candidates::wireframe::{Kind, Strand};

use crate::geom::free::{Patch, latitude};
use crate::geom::{Curve2, Curve3, Point2, Point3, Surface, roots};

/// The surface goes on past each of its two edges by this share of its width.
const SPARE: f64 = 0.1;
/// How many rulings it is made of, for each stride of the first spline.
const RULINGS: usize = 3;
/// The share of an open spline, at each end, over which the rulings may turn away from square to it.
const FAN: f64 = 0.15;
/// Where a closed spline is cut into quarters: at no special place. Other programs measure a longer face less well.
const CUTS: [f64; 4] = [0.13, 0.38, 0.63, 0.88];

/// Two points of a view that one ruling joins.
type Rung = [Point2; 2];

/// The faces between two parallel splines of a view, each with its strands.
pub(super) fn faces(
    view: &ViewGraph,
    pair: [&Curve2; 2],
    surfaces: &Surfaces,
    views: &Views,
) -> Vec<(Surface, Vec<Strand>)> {
    let (levels, mut found) = (levels(view, surfaces, views), Vec::new());
    let heights = levels.iter().flat_map(|&a| levels.iter().map(move |&b| [a, b]));
    for heights in heights.filter(|heights| is_drawn(view, pair, *heights, views)) {
        for rungs in ladders(pair[0], pair[1], views.tolerance.spline) {
            let surface = surface(view, &rungs, heights);
            let strands = own_strands(&surface, views);
            found.push((surface, strands));
        }
    }
    found
}

/// The heights of the planes that face a view.
fn levels(view: &ViewGraph, surfaces: &Surfaces, views: &Views) -> Vec<f64> {
    let planes =
        surfaces.list.iter().filter(|candidate| candidate.surface.is_plane()).map(|plane| plane.surface.frame());
    let facing = planes.filter(|plane| plane.z.cross(&view.frame.z).norm() <= views.tolerance.angle());
    facing.map(|plane| view.frame.height(&plane.origin)).collect()
}

fn rung(first: &Curve2, second: &Curve2, t: f64) -> Rung {
    [first.at(t), second.at(second.nearest(&first.at(t)).0)]
}

/// Whether the other views have both curves at these heights, and one has a silhouette between them.
fn is_drawn(view: &ViewGraph, [first, second]: [&Curve2; 2], heights: [f64; 2], views: &Views) -> bool {
    let near = views.tolerance.spline;
    let raised = |t: f64| {
        let [p, q] = rung(first, second, t);
        Curve3::Line(view.frame.raise(&p, heights[0]), view.frame.raise(&q, heights[1]))
    };
    let are_shown = || roots::steps(4).flat_map(|t| raised(t).ends()).all(|p| views.allow(Place::Point(&p), near, 0));
    let has_silhouette = |other: &ViewGraph| {
        let turns = first.extremes(&view.frame.flatten_vector(&other.frame.z.cross(&view.frame.z)));
        let is_inked =
            |line: Curve3| [0.2, 0.5, 0.8].iter().all(|&t| other.is_inked(&other.frame.flatten(&line.at(t)), near));
        !std::ptr::eq(other, view) && turns.into_iter().map(raised).any(is_inked)
    };
    heights[0] != heights[1] && are_shown() && views.graphs.iter().any(has_silhouette)
}

/// The rungs of each face between two curves: one face from end to end, or the quarters of a ring.
fn ladders(first: &Curve2, second: &Curve2, near: f64) -> Vec<Vec<Rung>> {
    let steps = || roots::steps(RULINGS * first.strides().max(8));
    if (first.at(0.0) - first.at(1.0)).norm() <= near {
        let quarter = |start: f64| steps().map(|share| rung(first, second, (start + share / 4.0).fract())).collect();
        return CUTS.map(quarter).into();
    }
    let is_reversed = second.nearest(&first.at(0.3)).0 > second.nearest(&first.at(0.7)).0;
    let second = if is_reversed { second.reversed() } else { second.clone() };
    // A corner can cut the face off aslant. Its first and last rungs join the ends, and those near them fan out.
    let [from, to] = [FAN, 1.0 - FAN].map(|t| second.nearest(&first.at(t)).0);
    let partner = |t: f64| match t {
        ..FAN => from * t / FAN,
        _ if t > 1.0 - FAN => 1.0 - (1.0 - to) * (1.0 - t) / FAN,
        _ => second.nearest(&first.at(t)).0,
    };
    vec![steps().map(|t| [first.at(t), second.at(partner(t))]).collect()]
}

fn surface(view: &ViewGraph, rungs: &[Rung], heights: [f64; 2]) -> Surface {
    let ruling = |[p, q]: &Rung| -> [Point3; 2] {
        let (a, b) = (view.frame.raise(p, heights[0]), view.frame.raise(q, heights[1]));
        [a + (a - b) * SPARE, b + (b - a) * SPARE]
    };
    Surface::Patch(Arc::new(Patch::ruled(&rungs.iter().map(ruling).collect::<Vec<_>>())))
}

/// Its two edges, the rulings at its ends, and its silhouettes.
fn own_strands(surface: &Surface, views: &Views) -> Vec<Strand> {
    let (near, inset) = (views.tolerance.point, SPARE / (1.0 + 2.0 * SPARE));
    let point = |along: f64, across: f64| surface.point(&Point2::new(along * TAU, latitude(across)));
    let edges = [inset, 1.0 - inset].map(|across| strand_through(|t| point(t, across), views.tolerance));
    let ends = [0.0, 1.0].map(|t| Curve3::Line(edges[0].at(t), edges[1].at(t)));
    let silhouettes =
        views.graphs.iter().flat_map(|view| surface.contours(|_, normal| normal.dot(&view.frame.z), near));
    let seams = ends.into_iter().chain(silhouettes).map(|seam| Strand::firm(seam, Kind::Seam));
    edges.into_iter().map(|edge| Strand::firm(edge, Kind::Drawn)).chain(seams).collect()
}
