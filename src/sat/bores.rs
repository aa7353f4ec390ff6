//! The faces that would stop a hole from going through.
//!
//! Where a view leaves out hidden lines, a drafter means each hole to go through: through both walls of a tube too.

use std::f64::consts::TAU;

use crate::candidates::arrange::{ViewGraph, Views};
use crate::candidates::faces::{FaceId, Faces};
use crate::geom::{Point2, PointSet, Vector2};
use crate::sheet::drawing::{Hidden, Style};

/// The share of a circle that must be drawn.
const WHOLE: f64 = 0.99;
/// The line of sight is this share of the radius off the centre, where seams and apexes lie.
const ASIDE: [f64; 2] = [0.11, 0.07];

/// For each innermost circle of such a view, the faces on the line of sight through it, if there are any.
pub(crate) fn plugs(views: &Views, faces: &Faces) -> Vec<Vec<FaceId>> {
    let mut found = Vec::new();
    for view in views.graphs.iter().filter(|view| view.hidden == Hidden::Omitted) {
        for (center, radius) in innermost(view, faces.tolerance.point) {
            let origin = view.frame.raise(&(center + Vector2::from(ASIDE) * radius), 0.0);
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

fn innermost(view: &ViewGraph, near: f64) -> Vec<(Point2, f64)> {
    let visible = view.strokes.iter().filter(|stroke| stroke.doubtful.is_none() && stroke.style(0.5) == Style::Visible);
    let mut centers = PointSet::<2>::new(near);
    let mut arcs = Vec::new();
    for (curve, (center, radius)) in visible.filter_map(|stroke| Some((&stroke.curve, stroke.curve.circle()?))) {
        arcs.push((centers.insert(center), radius, center, curve.length()));
    }
    arcs.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let smallest = |concentric: &[(usize, f64, Point2, f64)]| {
        let (_, radius, center, _) = concentric[0];
        let drawn: f64 = concentric.iter().filter(|arc| arc.1 - radius <= near).map(|arc| arc.3).sum();
        (drawn >= WHOLE * TAU * radius).then_some((center, radius))
    };
    arcs.chunk_by(|a, b| a.0 == b.0).filter_map(smallest).collect()
}
