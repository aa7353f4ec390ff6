//! Walls: each drawn curve, swept along the line of sight (Gorgani).

use super::Surfaces;
use crate::candidates::arrange::{ViewGraph, Views};
use crate::candidates::wireframe::ray;
use crate::geom::{Bounds, Curve2, Frame, Surface};

pub(super) fn add(surfaces: &mut Surfaces, views: &Views) {
    for view in views.graphs.iter() {
        for curve in view.exact_curves() {
            let (surface, bounds) = wall(views, &view.frame, curve);
            if !views.is_wary()
                || !surface.is_plane()
                || views.whole().all(|other| may_see(other, surface.frame(), views))
            {
                surfaces.add(surface, bounds, true);
            }
        }
    }
}

/// Whether a view has a line for a plane, if it sees that edge-on. The plane of a silhouette has none in the view along
/// its cylinder, and would crowd the edges at which it is tangent to that.
fn may_see(view: &ViewGraph, plane: &Frame, views: &Views) -> bool {
    let (normal, near) = (view.frame.flatten_vector(&plane.z), views.tolerance.point);
    let level = view.frame.flatten(&plane.origin).coords.dot(&normal);
    let lies_in = |curve: &Curve2| {
        curve.is_line() && curve.ends().iter().all(|end| (end.coords.dot(&normal) - level).abs() <= near)
    };
    view.frame.z.dot(&plane.z).abs() > views.tolerance.angle() || view.exact_curves().any(lies_in)
}

/// The surface that a view sees as this curve, and the box round the part of it that is drawn.
pub(crate) fn wall(views: &Views, view: &Frame, curve: &Curve2) -> (Surface, Bounds<3>) {
    let flat = curve.bounds();
    let corners = [flat.low, flat.high, [flat.low.x, flat.high.y].into(), [flat.high.x, flat.low.y].into()];
    let bounds = Bounds::all(corners.iter().map(|corner| ray(views, view, corner).bounds()));
    let surface = match (curve, curve.circle()) {
        (Curve2::Line(a, b), _) => {
            let along = view.raise_vector(&(b - a));
            Surface::Plane(Frame::new(view.raise(a, 0.0), along.cross(&view.z), along))
        }
        (_, Some((center, radius))) => {
            Surface::Cylinder { frame: Frame { origin: view.raise(&center, 0.0), ..*view }, radius }
        }
        (Curve2::Ellipse(arc), _) => {
            // The parameter starts at the rightmost point, so that the chart's cut is a seam.
            let whole = crate::geom::Ellipse { start: arc.v.x.atan2(arc.u.x), ..arc.whole() };
            Surface::Sweep { frame: *view, profile: Curve2::Ellipse(whole) }
        }
        (Curve2::Spline(_), _) => Surface::Sweep { frame: *view, profile: curve.clone() },
    };
    (surface, bounds)
}
