//! Chamfers and fillets that show no silhouette.
//!
//! A chamfer on part of a circle shows only its two rims. A fillet with undrawn edges may show nothing at all: it is
//! known from its neighbour, as it follows an outline from a line into an arc and on into a line.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;

use super::revolved::Turner;
use super::{STAGE, Surfaces};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::candidates::arrange::{ViewGraph, Views};
use crate::candidates::wireframe::{Kind, Wireframe, ray};
use crate::geom::{Bounds, Curve2, Curve3, Frame, Point2, Point3, PointSet, Surface, Vector3, unit};

/// Directions that differ by a smaller sine are equal.
const PARALLEL: f64 = 1e-4;
/// The most corners on the circles about one axis that are tried in pairs.
const MOST_CORNERS: usize = 400;
/// How many lines and arcs a blend is followed along from the last one on which it shows.
const LONGEST_CHAIN: usize = 6;

/// Adds the cone between two arcs about one axis that end side by side, or on one line in every view.
pub(super) fn between_rims(turner: &mut Turner, wireframe: &Wireframe, budget: &Budget) -> Result<()> {
    let (views, near) = (turner.views, turner.views.tolerance.point);
    for view in views.graphs.iter() {
        let (mut centers, mut corners) = (PointSet::new(near), FxHashMap::<usize, Vec<_>>::default());
        for edge in wireframe.edges.iter().filter(|edge| edge.kind == Kind::Drawn) {
            let image = matches!(edge.curve, Curve3::Ellipse(_)).then(|| view.frame.flatten_curve(&edge.curve));
            if let Some((center, _)) = image.and_then(|image| image.circle()).filter(|_| edge.curve.circle().is_some())
            {
                corners.entry(centers.insert(center)).or_default().extend(edge.ends);
            }
        }
        for (k, center) in centers.iter().enumerate() {
            budget.check(STAGE)?;
            let mut ends = corners.remove(&k).unwrap_or_default();
            ends.sort_unstable();
            ends.dedup();
            let axis = Frame { origin: view.frame.raise(&center, 0.0), ..view.frame };
            let ends: Vec<_> = ends.into_iter().take(MOST_CORNERS).map(|end| wireframe.vertices[end]).collect();
            for (p, q) in ends.iter().enumerate().flat_map(|(i, p)| ends[..i].iter().map(move |q| (p, q))) {
                let [a, b] = [p, q].map(|end| axis.local(end));
                let [from, to] = [a, b].map(|end| Point2::new(end.xy().coords.norm(), end.z));
                if (from - to).abs().min() <= near {
                    continue;
                }
                let spoke = a.xy().coords / from.x;
                let abreast = (b.xy().coords - spoke * to.x).norm() <= near && spoke.abs().min() * from.x > near;
                if abreast || are_joined(view, p, q) && views.whole().all(|other| are_joined(other, p, q)) {
                    turner.revolve(&axis, &Curve2::Line(from, to), true);
                }
            }
        }
    }
    Ok(())
}

fn are_joined(view: &ViewGraph, p: &Point3, q: &Point3) -> bool {
    let (p, q) = (view.frame.flatten(p), view.frame.flatten(q));
    let joins = |stroke: &crate::candidates::arrange::Stroke| stroke.curve.distance(&q) <= view.slack(stroke);
    view.strokes_at(&p, 0.0).into_iter().any(|(stroke, _)| joins(&view.strokes[stroke]))
}

/// Carries each blend that touches a line or an arc of a view across the smooth nodes at its ends.
pub(super) fn along_outlines(turner: &mut Turner, budget: &Budget) -> Result<()> {
    let views = turner.views;
    // Where outlines offer more than double the surfaces, they are coincidences that breed.
    let most = 2 * turner.surfaces.list.len();
    for _ in 0..LONGEST_CHAIN {
        let before = turner.surfaces.list.len();
        let mut found = Vec::new();
        let index = turner.surfaces.index();
        for (view, node) in views.graphs.iter().flat_map(|view| view.nodes.iter().map(move |node| (view, node))) {
            budget.check(STAGE)?;
            let there = if node.smooth { view.strokes_at(&node.at, 0.0) } else { Vec::new() };
            let curves: Vec<_> = there.iter().map(|&(stroke, t)| (&view.strokes[stroke].curve, t)).collect();
            let Some((arc, t)) = curves.iter().find(|(curve, _)| curve.circle().is_some()) else { continue };
            let along = arc.tangent(*t);
            let tangent = curves.iter().filter(|(curve, t)| curve.tangent(*t).perp(&along).abs() <= PARALLEL);
            let paths: Vec<_> = tangent.map(|found| found.0).filter(|c| c.is_line() || c.circle().is_some()).collect();
            if paths.iter().all(|path| {
                path.circle().is_some_and(|c| {
                    arc.circle().is_some_and(|d| (c.1 - d.1).abs() + (c.0 - d.0).norm() <= views.tolerance.point)
                })
            }) {
                continue;
            }
            let joint = Joint { views, view, at: node.at, along: view.frame.raise_vector(&along) };
            let window = ray(views, &view.frame, &node.at).bounds();
            for candidate in index.matching(|b| b.meets(&window)).map(|id| &turner.surfaces.list[id]) {
                let Some(profile) = joint.profile(&candidate.surface, &candidate.bounds) else { continue };
                // A fillet rounds the wall into a flat face.
                let flat_at = |height: f64| {
                    index.through(&view.frame.raise(&node.at, height), views.tolerance.point).into_iter().any(|id| {
                        let surface = &turner.surfaces.list[id].surface;
                        surface.is_plane() && surface.frame().z.cross(&view.frame.z).norm() <= PARALLEL
                    })
                };
                if profile
                    .circle()
                    .is_some_and(|(center, radius)| !flat_at(center.y + radius) && !flat_at(center.y - radius))
                {
                    continue;
                }
                found.extend(paths.iter().map(|path| (joint.clone(), profile.clone(), (*path).clone())));
            }
        }
        found.into_iter().for_each(|(joint, profile, path)| joint.sweep(turner, &profile, &path));
        if turner.surfaces.list.len() == before || turner.surfaces.list.len() > most {
            break;
        }
    }
    Ok(())
}

/// Carries each fillet round an arc of a view on to the line that leaves it at a corner, where the two meet in a mitre.
pub(super) fn round_corners(turner: &mut Turner, budget: &Budget) -> Result<()> {
    let (views, mut found) = (turner.views, Vec::new());
    let index = turner.surfaces.index();
    for (view, node) in views.graphs.iter().flat_map(|view| view.nodes.iter().map(move |node| (view, node))) {
        budget.check(STAGE)?;
        let there = view.strokes_at(&node.at, 0.0);
        let curves: Vec<_> = there.iter().map(|&(stroke, t)| (&view.strokes[stroke].curve, t)).collect();
        let Some((arc, t)) = curves.iter().find(|(curve, _)| curve.circle().is_some()) else { continue };
        let is_across = |curve: &Curve2| curve.is_line() && curve.tangent(0.0).perp(&arc.tangent(*t)).abs() > PARALLEL;
        let Some((line, _)) = curves.iter().find(|(curve, _)| is_across(curve)) else { continue };
        let joint = |along| Joint { views, view, at: node.at, along: view.frame.raise_vector(&along) };
        let window = ray(views, &view.frame, &node.at).bounds();
        for candidate in index.matching(|b| b.meets(&window)).map(|id| &turner.surfaces.list[id]) {
            let profile = joint(arc.tangent(*t)).profile(&candidate.surface, &candidate.bounds);
            let Some((center, radius)) = profile.as_ref().and_then(Curve2::circle) else { continue };
            let on_side = |side: f64| Curve2::arc(Point2::new(side * radius, center.y), radius, 0.0, TAU);
            found.extend([1.0, -1.0].map(|side| (joint(line.tangent(0.0)), on_side(side), *line)));
        }
    }
    found.into_iter().for_each(|(joint, profile, line)| joint.sweep(turner, &profile, line));
    Ok(())
}

/// A node of an outline, and a direction in which that goes on.
#[derive(Clone)]
struct Joint<'a> {
    views: &'a Views,
    view: &'a ViewGraph,
    at: Point2,
    along: Vector3,
}

impl Joint<'_> {
    /// The plane across the outline. Its ordinate is the height towards the viewer, and its origin is on the node.
    fn section(&self) -> Frame {
        let (origin, y) = (self.view.frame.raise(&self.at, 0.0), self.view.frame.z);
        Frame { origin, x: y.cross(&self.along), y, z: self.along }
    }

    /// The section of a fillet that is tangent to the outline's wall, or of a chamfer that cuts it.
    fn profile(&self, surface: &Surface, bounds: &Bounds<3>) -> Option<Curve2> {
        let (section, frame, near) = (self.section(), surface.frame(), self.views.tolerance.point);
        let upright = frame.z.cross(&section.y).norm() <= PARALLEL && section.height(&frame.origin).abs() <= near;
        let origin = section.flatten(&frame.origin);
        let inward = origin.x.signum();
        let (center, radius) = match *surface {
            Surface::Cylinder { radius, .. } if frame.z.cross(&self.along).norm() <= PARALLEL => (origin, radius),
            Surface::Torus { major, minor, .. } if upright => (Point2::new(origin.x - inward * major, origin.y), minor),
            Surface::Cone { angle, .. } if upright && origin.x.abs() > near => {
                let rim = Point2::new(0.0, origin.y + frame.z.dot(&section.y) * origin.x.abs() / angle.tan());
                let reach = unit(rim - origin) * (0.5 * origin.x.abs());
                return bounds.contains(&section.raise(&rim, 0.0)).then_some(Curve2::Line(rim - reach, rim + reach));
            }
            _ => return None,
        };
        let touches = (center.x.abs() - radius).abs() <= near;
        let drawn = bounds.contains(&section.raise(&Point2::new(0.0, center.y), 0.0));
        (touches && drawn).then(|| Curve2::arc(center, radius, 0.0, TAU))
    }

    /// Adds the surface that a profile makes along a line or round an arc.
    fn sweep(&self, turner: &mut Turner, profile: &Curve2, path: &Curve2) {
        let section = self.section();
        let Some((center, _)) = path.circle() else {
            let stretch = Bounds::all(path.ends().map(|end| ray(self.views, &self.view.frame, &end).bounds()));
            return extrude(turner.surfaces, self.views, &section, profile, stretch);
        };
        let axis = Frame { origin: self.view.frame.raise(&center, 0.0), ..self.view.frame };
        let shift = section.flatten(&axis.origin).x;
        let outward = |x: f64| -x * shift.signum();
        let turned = profile.mapped(|p| Point2::new(outward(p.x - shift), p.y), |v| [outward(v.x), v.y].into());
        // Only the side of a fillet that is on the outline need be off the axis.
        let turned = turned.circle().map_or(turned, |(center, radius)| Curve2::arc(center, radius, -0.1, 0.2));
        if turned.circle().is_none_or(|(center, _)| center.x >= -self.views.tolerance.point) {
            turner.revolve(&axis, &turned, true);
        }
    }
}

fn extrude(surfaces: &mut Surfaces, views: &Views, section: &Frame, profile: &Curve2, stretch: Bounds<3>) {
    let (surface, bounds) = match profile.circle() {
        Some((center, radius)) => {
            let frame = Frame::new(section.raise(&center, 0.0), section.z, section.y);
            (Surface::Cylinder { frame, radius }, stretch.grown(4.0 * radius))
        }
        None => {
            let normal = section.raise_vector(&profile.tangent(0.0)).cross(&section.z);
            (Surface::Plane(Frame::along(section.raise(&profile.at(0.5), 0.0), normal)), views.bounds)
        }
    };
    // A whole view along the line has it as a wall already.
    if views.whole().all(|view| view.frame.z.cross(&section.z).norm() > views.tolerance.angle()) {
        surfaces.add(surface, bounds, false);
    }
}
