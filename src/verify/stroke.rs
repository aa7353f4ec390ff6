//! The curves in space that draw a line in one view: creases, silhouettes and tangent edges.
//!
//! Each comes with its image in the simplest form that holds it: a circle seen edge-on is a line, and a spline on a
//! cylinder seen end-on is an arc. No image doubles back, crosses itself or is a point.

use super::scene::{Joint, JointKind, Scene};
use crate::geom::{Curve2, Curve3, Ellipse, Frame, Point2, Point3, Surface, Vector2, left_of, roots, unit, wrapped};

/// A smooth edge is an outline if its normals are within this angle of square to the line of sight. The true
/// silhouette is then half a millionth of a radius away in the view.
const GRAZING: f64 = 1e-3;

pub(super) struct Stroke {
    pub space: Curve3,
    pub image: Curve2,
    /// False for a tangent edge, which a drawing may leave out.
    pub required: bool,
    pub silhouette: bool,
    /// How far `space` may be from the faces that it lies on.
    pub slack: f64,
}

impl Stroke {
    /// The point in space, nearest to the viewer, that draws the point `p` of the image.
    pub fn lift(&self, view: &Frame, p: &Point2) -> Point3 {
        let flat = view.flatten_curve(&self.space);
        if let (Curve2::Line(a, b), false) = (&self.image, flat.is_line()) {
            let points = flat.crossings(&(b - a), p.coords.dot(&(b - a))).into_iter().map(|t| self.space.at(t));
            if let Some(point) = points.max_by(|a, b| view.height(a).total_cmp(&view.height(b))) {
                return point;
            }
        }
        self.space.at(flat.nearest(p).0)
    }
}

/// The strokes of a solid's edges and of the given outlines, as far as they are below the height `ceiling`.
pub(super) fn strokes(
    scene: &Scene,
    view: &Frame,
    outlines: impl Iterator<Item = Curve3>,
    ceiling: Option<f64>,
) -> Vec<Stroke> {
    let tolerance = scene.tolerance;
    let mut found = Vec::with_capacity(scene.joints.len());
    let mut add = |curve: &Curve3, wall: Option<&Surface>, required, silhouette, slack| {
        let kept = ceiling.map(|ceiling| below(curve, view, ceiling, tolerance.point));
        for curve in kept.as_deref().unwrap_or(std::slice::from_ref(curve)) {
            for_each_image(curve, view, wall, tolerance.point, |space, image| {
                found.push(Stroke { space, image, required, silhouette, slack });
            });
        }
    };
    for (edge, joint) in scene.solid.edges.iter().zip(scene.joints.iter()) {
        let surfaces = joint.faces.iter().flatten().map(|&id| &scene.solid.faces[id].surface);
        let is_wall = |surface: &&Surface| surface.is_edge_on(&view.z, tolerance.angle());
        let outline = joint.kind != JointKind::Crease
            && is_outline(joint, view)
            && !surfaces.clone().all(|surface| surface.is_plane() || is_wall(&surface));
        if outline || joint.kind != JointKind::Seam {
            let required = outline || joint.kind == JointKind::Crease;
            add(&edge.curve, surfaces.clone().find(is_wall), required, outline, joint.slack);
        }
    }
    for curve in outlines {
        let slack = if matches!(curve, Curve3::Spline(_)) { tolerance.spline } else { tolerance.point };
        add(&curve, None, true, true, slack);
    }
    found
}

fn below(curve: &Curve3, view: &Frame, ceiling: f64, near: f64) -> Vec<Curve3> {
    let crossings = curve.crossings(&view.z, ceiling + view.origin.coords.dot(&view.z));
    let stations = roots::stations(crossings, near / curve.length());
    let parts = stations.windows(2).map(|pair| curve.part(pair[0], pair[1]));
    parts.filter(|part| view.height(&part.at(0.5)) <= ceiling + near / 2.0).collect()
}

/// Whether the solid is tangent to the line of sight all along a smooth edge.
fn is_outline(joint: &Joint, view: &Frame) -> bool {
    joint.normals.iter().all(|normals| {
        let [a, b] = normals.map(|normal| normal.dot(&view.z));
        a.abs().min(b.abs()) <= GRAZING || a * b < 0.0
    })
}

/// Calls `visit` with each stretch of a curve and its image. `wall` is a surface, seen edge-on, that holds the curve.
fn for_each_image(
    curve: &Curve3,
    view: &Frame,
    wall: Option<&Surface>,
    near: f64,
    mut visit: impl FnMut(Curve3, Curve2),
) {
    let flat = view.flatten_curve(curve);
    if let Some([a, b]) = straight(&flat, view, wall, near) {
        if (b - a).norm() > near {
            visit(curve.clone(), Curve2::Line(a, b));
        }
    } else if let Curve2::Spline(_) = flat {
        let turns = [flat.extremes(&Vector2::x()), flat.extremes(&Vector2::y())].concat();
        for pair in roots::stations(turns, near / flat.length()).windows(2) {
            let part = curve.part(pair[0], pair[1]);
            let image = view.flatten_curve(&part);
            let [a, b] = image.ends();
            if (b - a).norm() > near {
                visit(part, wall.and_then(|wall| arc_of(wall, view, [a, b])).unwrap_or(image));
            }
        }
    } else {
        visit(curve.clone(), flat);
    }
}

/// The ends of an image that is straight.
fn straight(flat: &Curve2, view: &Frame, wall: Option<&Surface>, near: f64) -> Option<[Point2; 2]> {
    let (through, along) = match (flat, wall) {
        (Curve2::Line(a, b), _) => return Some([*a, *b]),
        (_, Some(plane @ Surface::Plane(frame))) => {
            let on_plane = plane.foot(&view.raise(&flat.at(0.5), view.height(&frame.origin)));
            (view.flatten(&on_plane), left_of(unit(view.flatten_vector(&frame.z))))
        }
        (Curve2::Ellipse(ellipse), _) => {
            let Ellipse { center, u, v, .. } = ellipse.principal();
            (v.norm() <= near).then_some((center, unit(u)))?
        }
        (Curve2::Spline(spline), _) => {
            let first = spline.poles[0];
            let along = unit(spline.poles.iter().map(|p| p - first).max_by(|a, b| a.norm().total_cmp(&b.norm()))?);
            spline.poles.iter().all(|p| (p - first).perp(&along).abs() <= near).then_some((first, along))?
        }
    };
    let (low, high) = flat.range(&along);
    Some([low, high].map(|level| through + along * (level - through.coords.dot(&along))))
}

/// The short arc between two points on the image of a round wall.
fn arc_of(wall: &Surface, view: &Frame, ends: [Point2; 2]) -> Option<Curve2> {
    let profile = match wall {
        Surface::Cylinder { radius, .. } => &Curve2::arc(Point2::origin(), *radius, 0.0, 1.0),
        Surface::Sweep { profile, .. } => profile,
        _ => return None,
    };
    let Curve2::Ellipse(ellipse) = view.flatten_curve(&wall.frame().raise_curve(profile, 0.0)) else { return None };
    let [from, to] = ends.map(|p| ellipse.angle_of(&p));
    let sweep = wrapped(to - from);
    Some(Curve2::Ellipse(Ellipse { start: from + sweep.min(0.0), sweep: sweep.abs(), ..ellipse }))
}
