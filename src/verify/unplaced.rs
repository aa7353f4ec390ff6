//! Finds a face whose place no view shows.
//!
//! Without hidden lines, the floor of a pocket is seen only from above. A solid can put it level with some other line
//! and have the drawing, and that depth is still a guess. So is the wall of a pocket on the far side.

use super::scene::Scene;
use super::section::Cut;
use super::sight::Sight;
use super::silhouette;
use crate::base::budget::Budget;
use crate::base::ids::Table;
use crate::geom::solid::{Face, Solid};
use crate::geom::{Curve3, Point3, Tolerance};
use crate::sheet::drawing::{Drawing, Style, View, Zone};

/// A face is looked at from this many spline tolerances off it, so that no line of sight slides along it.
const CLEARANCE: f64 = 2.0;
/// Where along each edge it is looked at.
const STATIONS: [f64; 3] = [0.47, 0.13, 0.89];

/// What one view can see of a solid.
struct Outlook<'a> {
    view: &'a View,
    /// One for each zone, or one for a whole view.
    sights: Vec<(Sight<'a>, Option<&'a Cut>)>,
    tolerance: Tolerance,
}

/// The boundary of a face that some views see edge-on, and none of them shows. Other faces hang on these.
pub(crate) fn unplaced_face(solid: &Solid, drawing: &Drawing, tolerance: Tolerance) -> Option<Vec<Curve3>> {
    first_face(solid, drawing, tolerance, |face, outlooks| {
        let points = beside(solid, face, tolerance);
        let mut edge_on = outlooks.iter().filter(|outlook| outlook.sees_edge_on(face)).peekable();
        let is_placed = edge_on.peek().is_none()
            || edge_on
                .any(|outlook| outlook.shows(&points) || points.iter().any(|p| is_dashed(outlook.view, p, tolerance)));
        // A round face on the far side, such as a spigot, shows its silhouettes.
        let is_outlined = || !face.surface.is_plane() && outlooks.iter().any(|outlook| outlook.shows(&points));
        !is_placed && !is_outlined()
    })
}

/// The boundary of a flat wall whose profile only a section could show, and none does. It may as well be round.
pub(crate) fn unshaped_face(solid: &Solid, drawing: &Drawing, tolerance: Tolerance) -> Option<Vec<Curve3>> {
    let is_sole =
        |view: &View| drawing.whole_views().all(|whole| whole.frame.z.dot(&view.frame.z).abs() <= tolerance.angle());
    drawing.views.iter().find(|view| is_sole(view))?;
    first_face(solid, drawing, tolerance, |face, outlooks| {
        let points = beside(solid, face, tolerance);
        let mut along =
            outlooks.iter().filter(|outlook| is_sole(outlook.view) && outlook.sees_edge_on(face)).peekable();
        face.surface.is_plane() && along.peek().is_some() && !along.any(|outlook| outlook.shows(&points))
    })
}

fn first_face(
    solid: &Solid,
    drawing: &Drawing,
    tolerance: Tolerance,
    is_wanted: impl Fn(&Face, &[Outlook]) -> bool,
) -> Option<Vec<Curve3>> {
    let (scene, budget) = (Scene::new(solid, tolerance), Budget::default());
    let cuts_of = |view: &View| -> Vec<Option<Cut>> {
        let cut = |zone: &Zone| Cut::new(&scene, &view.frame, zone.cut?.height, &budget).ok();
        if view.scope.is_whole() { vec![None] } else { view.scope.zones.iter().map(cut).collect() }
    };
    let cuts: Vec<_> = drawing.views.iter().map(cuts_of).collect();
    let mut outlooks = Vec::new();
    for (view, cuts) in drawing.views.iter().zip(&cuts) {
        let outlines: Table<_, _> = solid.faces.ids().map(|id| silhouette::of_face(&scene, id, &view.frame)).collect();
        let sights = cuts.iter().map(|cut| (Sight::new(&scene, &view.frame, cut.as_ref(), &outlines), cut.as_ref()));
        outlooks.push(Outlook { view, sights: sights.collect(), tolerance });
    }
    solid.faces.iter().find(|face| is_wanted(face, &outlooks)).map(|face| solid.boundary(face))
}

impl Outlook<'_> {
    fn sees_edge_on(&self, face: &Face) -> bool {
        face.surface.is_edge_on(&self.view.frame.z, self.tolerance.angle())
    }

    /// Whether it sees one of the points beside a face. Of a face that is cut through, it sees those on the far side.
    fn shows(&self, points: &[Point3]) -> bool {
        let View { frame, scope, .. } = self.view;
        let zone = |p: &Point3| if scope.is_whole() { Some(0) } else { scope.zone_at(&frame.flatten(p), 0.0) };
        let lowest = points.iter().map(|p| frame.height(p)).fold(f64::INFINITY, f64::min);
        let is_seen = |p: &Point3| match zone(p).map(|k| &self.sights[k]) {
            None => false,
            Some((sight, Some(cut))) if frame.height(p) > cut.height => {
                lowest < cut.height && sight.sees(&frame.raise(&frame.flatten(p), cut.height), 0.0)
            }
            Some((sight, _)) => sight.sees(p, 0.0),
        };
        points.iter().any(is_seen)
    }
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
