//! The one projector: the views of a solid with hidden lines found, and their comparison with a drawing.
//!
//! It verifies every solution, so it shares only geometry with the solver and knows nothing of candidates or clauses.
//! A view is made in four steps. `stroke` lists the curves in space that draw a line. `carrier` merges those whose
//! images overlap. `crossing` cuts the merged images wherever visibility can change. `trace` asks `sight` about one
//! point of each piece.

pub(crate) mod blank;
mod carrier;
mod compare;
mod correct;
mod crossing;
mod ink;
mod picture;
mod scene;
mod section;
mod sight;
mod silhouette;
mod stroke;
#[cfg(test)]
mod tests;
mod trace;
mod unplaced;
mod validity;
mod wording;
mod zones;

pub(crate) use compare::{Comparison, Difference, LEAST_CURVED, Verifier, compare};
pub(crate) use correct::corrected;
pub(crate) use picture::{Figure, Likeness, Viewer};
pub(crate) use section::{Section, section};
pub(crate) use unplaced::{unplaced_face, unshaped_face};
pub(crate) use validity::flaw;
pub(crate) use wording::millimetres;

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::solid::Solid;
use crate::geom::{Bounds, Curve2, Frame, Point3, Surface, Tolerance, Vector3};
use crate::sheet::drawing::{Line, Style};
use ink::Ink;
use scene::Scene;
use trace::{Hiding, Trace};

/// What a stopped job says that it was doing.
const STAGE: &str = "projecting the solid";

/// Whether a view shows the visible edges along which two surfaces join smoothly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tangents {
    Drawn,
    Omitted,
}

/// The lines of one view, visible ones first, each as long as it can be. No line lies wholly under another.
pub(crate) fn view(
    solid: &Solid,
    frame: &Frame,
    tolerance: Tolerance,
    tangents: Tangents,
    budget: &Budget,
) -> Result<Vec<Line>> {
    let traces = trace::traces(&Scene::new(solid, tolerance), frame, Hiding::Solid, budget)?;
    lines(traces, tolerance, tangents, budget)
}

fn lines(mut traces: Vec<Trace>, tolerance: Tolerance, tangents: Tangents, budget: &Budget) -> Result<Vec<Line>> {
    traces.retain(|trace| trace.required || (tangents == Tangents::Drawn && trace.style == Style::Visible));
    let mut lines = carrier::merged_by_style(traces.iter().map(|trace| (&trace.curve, trace.style)), tolerance);
    lines.sort_by_key(|line| (line.style, matches!(line.curve, Curve2::Spline(_))));
    let ink = Ink::new(lines.iter().map(|line| line.curve.clone()).collect(), tolerance);
    let mut kept = Vec::new();
    for (k, line) in lines.iter().enumerate() {
        budget.check_every(k, STAGE)?;
        let earlier = |other| other < k;
        let bare = match line.curve {
            Curve2::Spline(_) if ink.covers(&line.curve, earlier) => Vec::new(),
            _ => ink.not_overlapped(&line.curve, earlier),
        };
        kept.extend(bare.into_iter().map(|curve| Line::new(curve, line.style)));
    }
    Ok(kept)
}

/// The least box round a solid.
pub(crate) fn bounds(solid: &Solid) -> Bounds<3> {
    let edges = solid.edge_bounds();
    let bulging =
        || solid.faces.entries().filter(|(_, face)| face.surface.is_revolved() || face.surface.is_free_form());
    let radii = bulging().map(|(_, face)| match face.surface {
        Surface::Sphere { radius, .. } | Surface::Torus { minor: radius, .. } => radius,
        _ => 0.0,
    });
    let scene = Scene::new(solid, Tolerance::tight(radii.fold(edges.diagonal(), f64::max)));
    // A face's extreme along one axis is on an edge, or on its silhouette as seen along another.
    let outlines = bulging().flat_map(|(id, _)| {
        [Vector3::x(), Vector3::y()]
            .map(|sight| silhouette::of_face(&scene, id, &Frame::along(Point3::origin(), sight)))
    });
    edges.union(&Bounds::all(outlines.flatten().map(|curve| curve.bounds())))
}
