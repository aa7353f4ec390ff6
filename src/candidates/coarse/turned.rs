//! The slanted and curved lines of the elevations, revolved about the centres of the plans' circles.

use std::f64::consts::TAU;

use super::{Coarse, STAGE};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::candidates::arrange::{ViewGraph, monotone};
use crate::candidates::surfaces::Turner;
use crate::candidates::wireframe::{Kind, Strand};
use crate::geom::{Curve2, Frame, Point2, Point3, PointSet, Vector2, left_of};

/// Where along a profile its mirror image is looked for.
const STATIONS: [f64; 3] = [0.1, 0.47, 0.9];
/// A chamfer is at 45 degrees if its depth is its width to this share.
const CHAMFER_SLACK: f64 = 0.05;
/// A chamfer is narrower than this share of its hole's radius, and a countersink than that. Wider rings are steps.
const CHAMFER: f64 = 0.25;
const COUNTERSINK: f64 = 1.3;
/// Edges are broken by no more than this, in millimetres.
const WIDEST_CHAMFER: f64 = 3.1;
/// The radius in millimetres of the largest hole that is countersunk for a screw.
const LARGEST_SCREW: f64 = 7.0;

impl<'a> Coarse<'a> {
    /// The lines of the elevations that run neither along the axis nor square to it, and are not doubtful.
    pub(super) fn profiles(&self) -> impl Iterator<Item = (&'a ViewGraph, &'a Curve2)> + use<'a> {
        let (axis, near) = (self.axis(), self.views.tolerance.point);
        self.elevations().flat_map(move |view| {
            let along = view.frame.flatten_vector(&axis);
            let is_slanted = move |curve: &&Curve2| {
                let ranges = [along, left_of(along)].map(|direction| curve.range(&direction));
                ranges.iter().all(|(low, high)| high - low > near)
            };
            let firm = view.strokes.iter().filter(|stroke| stroke.doubtful.is_none());
            firm.map(|stroke| &stroke.curve).filter(is_slanted).map(move |curve| (view, curve))
        })
    }

    pub(super) fn turn(&mut self, budget: &Budget) -> Result<()> {
        let (mut centers, mut circles) =
            (PointSet::new(self.views.tolerance.point), PointSet::new(self.views.tolerance.point));
        for plan in self.plans() {
            for (center, radius) in plan.exact_curves().filter_map(Curve2::circle) {
                let center = self.frame.flatten(&plan.frame.raise(&center, 0.0));
                centers.insert(center);
                circles.insert(center.coords.push(radius).into());
            }
        }
        let mut followers = Vec::new();
        for plan in self.plans() {
            let pairs = plan.like_holes(self.views.graphs.as_slice()).into_iter();
            followers
                .extend(pairs.map(|pair| pair.map(|hole| self.frame.flatten(&plan.frame.raise(&hole.center, 0.0)))));
        }
        for (view, curve) in self.profiles().filter(|(_, curve)| curve.is_line() || curve.circle().is_some()) {
            budget.check(STAGE)?;
            for center in centers.iter() {
                let Some(profile) = self.profile_about(&center, view, curve, &circles) else { continue };
                let like = followers.iter().filter(|[model, _]| (model - center).norm() <= self.views.tolerance.point);
                for center in like.map(|[_, other]| other).chain([&center]) {
                    self.revolve(&Frame { origin: self.frame.raise(center, 0.0), ..self.frame }, &profile);
                }
            }
        }
        Ok(())
    }

    /// The chamfers at 45 degrees between each bore of a plan and the circle round it, at either end of the part. No elevation shows
    /// the chamfer of a hole.
    pub(super) fn chamfer_holes(&mut self, budget: &Budget) -> Result<()> {
        let (near, depths) = (self.views.tolerance.point, self.depths());
        let mut rings = PointSet::<3>::new(near);
        for plan in self.plans() {
            for (center, radius) in plan.strokes.iter().filter_map(|stroke| stroke.curve.circle()) {
                rings.insert(self.frame.flatten(&plan.frame.raise(&center, 0.0)).coords.push(radius).into());
            }
        }
        let mut rings: Vec<_> = rings.iter().collect();
        rings.sort_by(|a, b| a.z.total_cmp(&b.z));
        let (low, high) = self.views.bounds.range(&self.axis());
        for (k, inner) in rings.iter().enumerate() {
            budget.check(STAGE)?;
            let is_concentric = |other: &&Point3| (other.xy() - inner.xy()).norm() <= near;
            let is_bore = !rings[..k].iter().any(|other| is_concentric(&other));
            let Some(outer) = rings[k + 1..].iter().find(is_concentric).filter(|_| is_bore) else { continue };
            let (width, axis) = (outer.z - inner.z, Frame { origin: self.frame.raise(&inner.xy(), 0.0), ..self.frame });
            let widest =
                if inner.z <= LARGEST_SCREW { inner.z * COUNTERSINK } else { WIDEST_CHAMFER.min(inner.z * CHAMFER) };
            if width >= widest || 2.0 * width >= high - low {
                continue;
            }
            for (end, foot) in [(low, low + width), (high, high - width)] {
                let level = depths.iter().copied().find(|depth| (depth - foot).abs() <= CHAMFER_SLACK * width);
                let profile = Curve2::Line(Point2::new(outer.z, end), Point2::new(inner.z, level.unwrap_or(foot)));
                self.revolve(&axis, &profile);
            }
        }
        Ok(())
    }

    /// The profile of a curve, if it is one of a pair of silhouettes about this centre. A cone must end on one of the plans'
    /// `circles`, which are centres with their radii.
    fn profile_about(
        &self,
        center: &Point2,
        view: &ViewGraph,
        curve: &Curve2,
        circles: &PointSet<3>,
    ) -> Option<Curve2> {
        let axis = Frame { origin: self.frame.raise(center, 0.0), ..self.frame };
        let (origin, up) = (view.frame.flatten(&axis.origin), view.frame.flatten_vector(&axis.z));
        let out = left_of(up) * (curve.at(0.5) - origin).dot(&left_of(up)).signum();
        let mirrored = |p: Point2| p - out * (2.0 * (p - origin).dot(&out));
        let is_paired = |p: Point2| {
            view.is_inked(&mirrored(p), self.views.tolerance.point)
                || view.is_cut_on_one_side(&axis.origin, [&p, &mirrored(p)])
        };
        if !STATIONS.iter().all(|&t| is_paired(curve.at(t))) {
            return None;
        }
        let turned = |v: &Vector2| Vector2::new(v.dot(&out), v.dot(&up));
        let profile = curve.mapped(|p| turned(&(p - origin)).into(), turned);
        let is_drawn = |end: &Point2| circles.find(&center.coords.push(end.x).into()).is_some();
        (!profile.is_line() || profile.ends().iter().any(is_drawn)).then_some(profile)
    }

    /// Adds the surface of a profile, and its rims.
    fn revolve(&mut self, axis: &Frame, profile: &Curve2) {
        Turner { surfaces: &mut self.surfaces, views: self.views }.revolve(axis, profile, true);
        let (near, center) = (self.views.tolerance.point, &self.frame.flatten(&axis.origin));
        for end in profile.ends().into_iter().filter(|end| end.x > near) {
            for quarter in monotone(&Curve2::arc(*center, end.x, 0.0, TAU), near) {
                self.strands.push(Strand::firm(self.frame.raise_curve(&quarter, end.y), Kind::Drawn));
            }
        }
    }
}
