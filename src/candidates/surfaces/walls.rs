//! Walls: each drawn curve, swept along the line of sight (Gorgani).

use super::Surfaces;
use crate::candidates::arrange::Views;
use crate::candidates::wireframe::ray;
use crate::geom::{Bounds, Curve2, Frame, Surface};

pub(super) fn add(surfaces: &mut Surfaces, views: &Views) {
    for view in views.graphs.iter() {
        for curve in view.exact_curves() {
            let (surface, bounds) = wall(views, &view.frame, curve);
            surfaces.add(surface, bounds, true);
        }
    }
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
