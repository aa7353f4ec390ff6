//! Finds the balls that roll on from a known fillet.
//!
//! Where a fillet's rim crosses a smooth joint, the ball passes on to the next surface, and no view need show that.

use super::ball::{self, Ball};
use crate::base::ids::{Id, Table};
use crate::candidates::arrange::{Place, Views};
use crate::candidates::surfaces::{SurfaceIndex, Surfaces};
use crate::candidates::wireframe::{Kind, Strand, StrandId};
use crate::geom::{BoxTree, Point3, PointSet, Track};

/// No fillet has a larger radius than this share of the part.
const LARGEST: f64 = 0.1;
/// A ball touches a surface that it misses by no more than this many tolerances.
const TOUCH: f64 = 3.0;
/// A smaller cosine to the line of sight is that of a wall, whose outline is its own.
const SQUARE: f64 = 1e-3;

/// The points at which a strand from `first` on crosses another, where neither is a sharp edge.
pub(super) fn crossings(strands: &Table<StrandId, Strand>, first: usize, near: f64) -> Vec<Point3> {
    let smooth: Vec<_> = strands.entries().filter(|(_, strand)| strand.kind == Kind::Contact).collect();
    let boxes: Vec<_> = smooth.iter().map(|(_, strand)| strand.curve.bounds().grown(near)).collect();
    let tracks: Vec<_> = smooth.iter().map(|(_, strand)| Track::new(&strand.curve, near)).collect();
    let (tree, mut points) = (BoxTree::new(boxes.iter().copied()), PointSet::new(near));
    for k in (0..smooth.len()).filter(|&k| smooth[k].0.index() >= first) {
        for earlier in tree.meeting(&boxes[k]).into_iter().filter(|&j| j < k) {
            tracks[k].meets(&tracks[earlier]).into_iter().for_each(|p| _ = points.insert(p));
        }
    }
    points.iter().collect()
}

/// The centre and the radius of the ball of each fillet through a point.
pub(super) fn places(p: &Point3, (surfaces, index): (&Surfaces, &SurfaceIndex), views: &Views) -> Vec<(Point3, f64)> {
    let place = |surface: &crate::geom::Surface| {
        let radius = surface.ball_radius().filter(|radius| *radius <= LARGEST * views.tolerance.size)?;
        Some((p - surface.normal(p) * radius, radius))
    };
    index.through(p, views.tolerance.point).into_iter().filter_map(|id| place(&surfaces.list[id].surface)).collect()
}

/// The ball on each two of the surfaces that it touches, if the views have its outline between them.
pub(super) fn balls<'a>(
    (center, radius): (Point3, f64),
    within: (&'a Surfaces, &SurfaceIndex),
    views: &Views,
) -> Vec<Ball<'a>> {
    let rests = ball::rests((&center, radius), within, TOUCH * views.tolerance.point);
    let pairs = rests.iter().enumerate().flat_map(|(k, a)| rests[..k].iter().map(move |b| [*a, *b]));
    let is_outlined = |ball: &Ball| {
        let spokes = ball.spokes(&ball.center);
        let is_clear = |sight: &crate::geom::Vector3| spokes.iter().all(|spoke| spoke.dot(sight).abs() > SQUARE);
        views.whole().filter(|view| is_clear(&view.frame.z)).all(|view| {
            let point = ball::outline(spokes, &view.frame.z).map(|spoke| ball.center + spoke * radius);
            let is_lacking = |p: Point3| view.shows(Place::Point(&p), 0.0) == crate::candidates::arrange::Answer::No;
            !point.is_some_and(is_lacking)
        })
    };
    pairs.filter_map(|rests| Ball::settled(center, radius, rests, views.tolerance)).filter(is_outlined).collect()
}
