//! Finds a face whose place no view shows.
//!
//! Without hidden lines, the floor of a pocket is seen only from above. A solid can put it level with some other line
//! and have the drawing, and that depth is still a guess. So is the wall of a pocket on the far side.

use super::scene::Scene;
use super::sight::Sight;
use super::silhouette;
use crate::base::ids::Table;
use crate::geom::solid::{Face, Solid};
use crate::geom::{Curve3, Point3, Tolerance};
use crate::sheet::drawing::{Drawing, Style, View};

/// A face is looked at from this many spline tolerances off it, so that no line of sight slides along it.
const CLEARANCE: f64 = 2.0;
/// Where along each edge it is looked at.
const STATIONS: [f64; 3] = [0.47, 0.13, 0.89];

/// The boundary of a face that some views see edge-on, and none of them shows. Other faces hang on these.
pub(crate) fn unplaced_face(solid: &Solid, drawing: &Drawing, tolerance: Tolerance) -> Option<Vec<Curve3>> {
    let scene = Scene::new(solid, tolerance);
    let sight_of = |k: usize| {
        let frame = &drawing.views[k].frame;
        let outlines: Table<_, _> = solid.faces.ids().map(|id| silhouette::of_face(&scene, id, frame)).collect();
        Sight::new(&scene, frame, None, &outlines)
    };
    let sights: Vec<_> = (0..drawing.views.len()).map(sight_of).collect();
    let is_placed = |face: &Face| {
        let points = beside(solid, face, tolerance);
        let views = drawing.views.iter().zip(&sights);
        let mut edge_on =
            views.filter(|(view, _)| face.surface.is_edge_on(&view.frame.z, tolerance.angle())).peekable();
        edge_on.peek().is_none()
            || edge_on.any(|(view, sight)| points.iter().any(|p| sight.sees(p, 0.0) || is_dashed(view, p, tolerance)))
    };
    // A round face on the far side, such as a spigot, shows its silhouettes.
    let is_outlined = |face: &Face| {
        let points = beside(solid, face, tolerance);
        !face.surface.is_plane() && sights.iter().any(|sight| points.iter().any(|p| sight.sees(p, 0.0)))
    };
    solid.faces.iter().find(|face| !is_placed(face) && !is_outlined(face)).map(|face| solid.boundary(face))
}

/// Points just outside a face, beside its edges and a little way in from them.
fn beside(solid: &Solid, face: &Face, tolerance: Tolerance) -> Vec<Point3> {
    let step = CLEARANCE * tolerance.spline;
    let off = |curve: &Curve3, t: f64| {
        let (p, normal) = (curve.at(t), face.surface.normal(&curve.at(t)));
        let outward = if face.outward { normal } else { -normal };
        p + (outward + normal.cross(&curve.tangent(t))) * step
    };
    solid.boundary(face).iter().flat_map(|curve| STATIONS.map(|t| off(curve, t))).collect()
}

fn is_dashed(view: &View, p: &Point3, tolerance: Tolerance) -> bool {
    let (at, reach) = (view.frame.flatten(p), 2.0 * CLEARANCE * tolerance.spline);
    view.lines.iter().any(|line| line.style == Style::Hidden && line.curve.distance(&at) <= reach)
}
