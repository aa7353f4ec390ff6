//! The faces that would stop a hole from going through, or make it unlike its fellows.
//!
//! Where a view leaves out hidden lines, a drafter means each hole to go through: through both walls of a tube too.
//! And like holes are alike, so a section cuts only one of them.

use crate::candidates::arrange::{Hole, Views};
use crate::candidates::faces::{FaceId, Faces, Hit};
use crate::geom::{Curve2, Point2, Vector2, unit};
use crate::sheet::drawing::Hidden;

/// The line of sight is this share of the radius off the centre, where seams and apexes lie.
const ASIDE: [f64; 2] = [0.11, 0.07];

/// For each innermost circle of such a view, the faces on the line of sight through it, if there are any.
pub(crate) fn plugs(views: &Views, faces: &Faces) -> Vec<Vec<FaceId>> {
    let mut found = Vec::new();
    for view in views.graphs.iter().filter(|view| view.hidden == Hidden::Omitted) {
        for Hole { center, radii } in view.holes() {
            let origin = view.frame.raise(&(center + Vector2::from(ASIDE) * radii[0]), 0.0);
            let mut met: Vec<_> = faces.hits(&origin, &view.frame.z, |_| true).iter().map(|hit| hit.face).collect();
            met.sort_unstable();
            found.extend((!met.is_empty()).then_some(met));
        }
    }
    // Two opposite views see one hole.
    found.sort();
    found.dedup();
    found
}

/// For each hole that a section speaks for, the faces that lie at one depth in it and in the hole that is cut. Either may
/// be missing.
pub(crate) fn counterparts(views: &Views, faces: &Faces) -> Vec<[Option<FaceId>; 2]> {
    let (near, mut found) = (faces.tolerance.point, Vec::new());
    for view in views.graphs.iter() {
        for [model, other] in view.like_holes(views.graphs.as_slice()) {
            let room = view.room(&model);
            let circles = view.unseen_circles().iter().filter_map(Curve2::circle).filter(|&(_, radius)| radius < room);
            let unseen = circles.filter(|(center, _)| (center - model.center).norm() <= near).map(|(_, radius)| radius);
            let mut radii: Vec<_> = [0.0].into_iter().chain(model.radii.iter().copied()).chain(unseen).collect();
            radii.sort_by(f64::total_cmp);
            for ring in radii.windows(2).filter(|ring| ring[1] - ring[0] > 2.0 * near) {
                let aside = unit(Vector2::from(ASIDE)) * ring[0].midpoint(ring[1]);
                let hits =
                    |center: Point2| faces.hits(&view.frame.raise(&(center + aside), 0.0), &view.frame.z, |_| true);
                let (ours, theirs) = (hits(model.center), hits(other.center));
                let level_with = |hit: &Hit, others: &[Hit]| {
                    others.iter().find(|other| (other.at - hit.at).abs() <= near).map(|other| other.face)
                };
                found.extend(ours.iter().map(|hit| [Some(hit.face), level_with(hit, &theirs)]));
                found.extend(
                    theirs.iter().filter(|hit| level_with(hit, &ours).is_none()).map(|hit| [None, Some(hit.face)]),
                );
            }
        }
    }
    found.retain(|[ours, theirs]| ours != theirs);
    found
}
