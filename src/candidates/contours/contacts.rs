//! The curves along which two surfaces are tangent. A drawing may show them in no view.
//!
//! Each is decided from axes and radii. Two walls of one view are not handled here: they touch on a node's ray.

use super::seams::meridian;
use super::{STAGE, Sink};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::Table;
use crate::candidates::arrange::Views;
use crate::candidates::surfaces::Surfaces;
use crate::candidates::wireframe::{Kind, Strand, StrandId};
use crate::geom::{Point2, Point3, Surface, Vector3, unit};

/// Normals that differ by a smaller sine are equal.
const TANGENT: f64 = 1e-3;

pub(super) fn add(
    strands: &mut Table<StrandId, Strand>,
    surfaces: &Surfaces,
    views: &Views,
    budget: &Budget,
) -> Result<()> {
    let index = surfaces.index();
    for (id, ours) in surfaces.list.entries().filter(|(_, ours)| ours.surface.is_revolved() && !ours.is_wall) {
        budget.check(STAGE)?;
        for theirs in index.matching(|b| b.meets(&ours.bounds)).filter(|&other| other != id) {
            let theirs = &surfaces.list[theirs];
            let mut sink = Sink::new(strands, views, ours.bounds.intersection(&theirs.bounds), Kind::Contact);
            let pair = Pair { ours: &ours.surface, theirs: &theirs.surface, near: views.tolerance.point };
            pair.along_parallel(&mut sink);
            pair.along_meridian(&mut sink);
            pair.round_ball(&mut sink);
        }
    }
    Ok(())
}

struct Pair<'a> {
    ours: &'a Surface,
    theirs: &'a Surface,
    near: f64,
}

impl Pair<'_> {
    fn touch_at(&self, p: &Point3) -> bool {
        let (distance, normal) = self.theirs.offset(p);
        distance.abs() <= self.near && normal.cross(&self.ours.normal(p)).norm() <= TANGENT
    }

    /// The centre of our profile circle at an angle about the axis, and its radius.
    fn tube(&self, angle: f64) -> Option<(Point3, f64)> {
        let frame = self.ours.frame();
        match *self.ours {
            Surface::Sphere { radius, .. } => Some((frame.origin, radius)),
            Surface::Torus { major, minor, .. } => {
                Some((frame.raise(&(Point2::new(angle.cos(), angle.sin()) * major), 0.0), minor))
            }
            _ => None,
        }
    }

    /// A torus touches a surface with the same axis where the normal through its tube's centre meets it.
    fn along_parallel(&self, sink: &mut Sink) {
        let contact = |angle: f64| {
            let (center, radius) = self.tube(angle)?;
            let normal = self.theirs.normal(&center);
            [1.0, -1.0].map(|side| center + normal * (side * radius)).into_iter().find(|p| self.touch_at(p))
        };
        if let (Surface::Torus { frame, .. }, Some(p), Some(_)) = (self.ours, contact(0.0), contact(1.0))
            && contact(2.5).is_some()
        {
            sink.circle((frame.origin, frame.z), p);
        }
    }

    /// A fillet or a chamfer that turns a corner touches its straight neighbour along a meridian.
    fn along_meridian(&self, sink: &mut Sink) {
        let (frame, other) = (self.ours.frame(), self.theirs.frame());
        let toward: Vector3 = match (self.ours, self.theirs) {
            (Surface::Sphere { .. }, _) => return,
            (_, Surface::Plane(_)) => other.z,
            (Surface::Torus { .. }, Surface::Cylinder { .. }) => other.z.cross(&frame.z),
            _ => other.origin - frame.origin,
        };
        let toward = frame.flatten_vector(&toward);
        if toward.norm() <= TANGENT * self.near {
            return;
        }
        let middle = self.ours.chart(&sink.bounds.center()).y;
        let step = if self.tube(0.0).is_some() { 0.4 } else { 0.3 * sink.bounds.diagonal() };
        for angle in [toward.y.atan2(toward.x), (-toward.y).atan2(-toward.x)] {
            let touches = |k: &f64| self.touch_at(&self.ours.point(&Point2::new(angle, middle + k * step)));
            if [-1.0, -0.5, 0.0, 0.5, 1.0].iter().filter(|k| touches(k)).count() >= 3 {
                meridian(sink, self.ours, angle);
            }
        }
    }

    /// A sphere touches a cylinder, a cone or a torus along a circle.
    fn round_ball(&self, sink: &mut Sink) {
        let (Surface::Sphere { frame, radius }, other) = (self.ours, self.theirs.frame()) else { return };
        if !self.theirs.is_revolved() {
            return;
        }
        let spoke = other.raise_vector(&other.flatten(&frame.origin).coords);
        let (axis, normal) = match self.theirs {
            _ if spoke.norm() <= self.near => (other.z, self.theirs.normal(&(frame.origin + other.x * self.near))),
            Surface::Torus { .. } => (unit(other.z.cross(&spoke)), other.z),
            _ => return,
        };
        for p in [1.0, -1.0].map(|side| frame.origin + normal * (side * radius)) {
            let turned = nalgebra::Rotation3::new(axis) * (p - frame.origin);
            if self.touch_at(&p) && self.touch_at(&(frame.origin + turned)) {
                return sink.circle((frame.origin, axis), p);
            }
        }
    }
}
