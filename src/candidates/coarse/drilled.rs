//! Holes across the axis of a sweep: the circles of the views along their own axes, with the floors and cones that the
//! other views show. Only the holes are swept, so the candidates stay few.

use super::{Coarse, STAGE};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::candidates::arrange::{Hole, ViewGraph};
use crate::candidates::surfaces::wall;
use crate::geom::{Bounds, Curve2, Frame, Point3, Surface};

impl Coarse<'_> {
    /// Adds the holes along the current axis.
    pub(super) fn drill(&mut self, budget: &Budget) -> Result<()> {
        let (depths, near) = (self.depths(), self.views.tolerance.point);
        for (plan, hole) in self.plans().flat_map(|plan| plan.all_holes().into_iter().map(move |hole| (plan, hole))) {
            budget.check(STAGE)?;
            let is_own =
                |curve: &&Curve2| curve.circle().is_some_and(|(center, _)| (center - hole.center).norm() <= near);
            let drawn = plan.strokes.iter().map(|stroke| &stroke.curve);
            let arcs: Vec<_> = drawn.chain(plan.unseen_circles()).filter(is_own).collect();
            arcs.iter().for_each(|arc| self.sweep_curve(plan, arc, &depths));
            let reach = Bounds::all(arcs.iter().map(|arc| wall(self.views, &plan.frame, arc).1));
            for &depth in &depths {
                let floor = Frame { origin: Point3::origin() + self.axis() * depth, ..self.frame };
                self.surfaces.add(Surface::Plane(floor), reach, true);
            }
        }
        self.turn(budget)
    }

    /// Whether a line of a section belongs to a hole that the section cuts along its axis.
    pub(super) fn is_of_cut_hole(&self, section: &ViewGraph, curve: &Curve2, holes: &[(&ViewGraph, Hole)]) -> bool {
        let near = self.views.tolerance.point;
        holes.iter().any(|(plan, hole)| {
            let across = section.frame.z.cross(&plan.frame.z);
            let center = plan.frame.raise(&hole.center, 0.0).coords.dot(&across);
            let (low, high) = curve.range(&section.frame.flatten_vector(&across));
            let widest = hole.radii[hole.radii.len() - 1] + near;
            center - widest <= low
                && high <= center + widest
                && curve.circle().is_none()
                && section.cuts_along(plan, hole)
        })
    }
}
