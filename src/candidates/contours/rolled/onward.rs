//! Finds the balls that roll on from a known fillet.
//!
//! Where a fillet's rim crosses a smooth joint, the ball passes on to the next surface, and no view need show that.

use super::ball::LARGEST;
use crate::base::ids::{Id, Table};
use crate::candidates::arrange::Views;
use crate::candidates::surfaces::{SurfaceIndex, Surfaces};
use crate::candidates::wireframe::{Kind, Strand, StrandId};
use crate::geom::{BoxTree, Point3, PointSet, Surface, Track};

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
    let place = |surface: &Surface| {
        let radius = surface.ball_radius().filter(|radius| *radius <= LARGEST * views.tolerance.size)?;
        Some((p - surface.normal(p) * radius, radius))
    };
    index.through(p, views.tolerance.point).into_iter().filter_map(|id| place(&surfaces.list[id].surface)).collect()
}
