//! Planes that no view sees edge-on: those of two straight edges that meet, or of one ellipse.

use super::{STAGE, Surfaces};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::limits;
use crate::candidates::arrange::Views;
use crate::candidates::wireframe::{Kind, Wireframe};
use crate::geom::{Curve3, Frame, Point3, Surface, Vector3, unit};

pub(super) fn add(
    surfaces: &mut Surfaces,
    views: &Views,
    wireframe: &Wireframe,
    wanted: impl Fn(&Point3) -> bool,
    budget: &Budget,
) -> Result<()> {
    let near = views.tolerance.point;
    let offer = |surfaces: &mut Surfaces, at: Point3, a: Vector3, b: Vector3| {
        let (normal, longer) = (a.cross(&b), a.norm().max(b.norm()));
        // The far end of the shorter edge is `normal / longer` from the line of the other.
        let spans_a_plane = normal.norm() > 4.0 * near * longer;
        let seen_edge_on = views.whole().any(|view| normal.dot(&view.frame.z).abs() <= near * longer);
        if spans_a_plane && !seen_edge_on {
            surfaces.add(Surface::Plane(Frame::along(at, unit(normal))), views.bounds, false);
        }
    };
    for (vertex, star) in wireframe.stars().entries().filter(|(vertex, _)| wanted(&wireframe.vertices[*vertex])) {
        budget.check(STAGE)?;
        let at = wireframe.vertices[vertex];
        let edges = star.iter().map(|&edge| &wireframe.edges[edge]).filter(|edge| edge.kind == Kind::Drawn);
        let mut arms: Vec<Vector3> = Vec::new();
        if views.is_wary() {
            let curves: Vec<_> = edges.clone().map(|edge| &edge.curve).collect();
            walls_after_fillets(&curves, &at).for_each(|[along, axis]| offer(surfaces, at, along, axis));
        }
        for edge in edges {
            match edge.curve {
                Curve3::Line(a, b) => {
                    arms.iter().for_each(|arm| offer(surfaces, at, *arm, b - a));
                    arms.push(b - a);
                }
                Curve3::Ellipse(arc) if edge.ends[0] == vertex => offer(surfaces, at, arc.u, arc.v),
                _ => {}
            }
        }
        limits::at_most(surfaces.list.len(), limits::MOST_SURFACES, STAGE, "candidate surfaces")?;
    }
    Ok(())
}

/// Two directions in each plane that goes on from a fillet: a line that leaves an arc at a tangent, and the arc's axis.
/// No edge need be drawn where the two meet.
fn walls_after_fillets<'a>(curves: &'a [&Curve3], at: &'a Point3) -> impl Iterator<Item = [Vector3; 2]> + 'a {
    /// The sine below which the two are tangent.
    const TANGENT: f64 = 1e-3;
    let axes = curves.iter().filter_map(move |curve| {
        let (center, _) = curve.circle()?;
        let tangent = curve.tangent(curve.nearest(at).0);
        Some((tangent, (at - center).cross(&tangent)))
    });
    axes.flat_map(move |(tangent, axis)| {
        let lines =
            curves.iter().filter(move |curve| curve.is_line() && curve.tangent(0.0).cross(&tangent).norm() <= TANGENT);
        lines.map(move |line| [line.velocity(0.0), axis])
    })
}
