//! Every curve of a plan at every depth, with the walls between.

use super::{Coarse, STAGE};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::limits;
use crate::candidates::arrange::{Hole, ViewGraph};
use crate::candidates::surfaces::wall;
use crate::candidates::wireframe::{Kind, Strand, ray};
use crate::geom::{Curve2, Frame, Point, Point3, PointSet, Surface};

impl Coarse<'_> {
    /// The lines with which a section shows one of the `holes` across the axis are left to that hole.
    pub(super) fn sweep(&mut self, holes: &[(&ViewGraph, Hole)], budget: &Budget) -> Result<()> {
        let depths = self.depths();
        for &depth in &depths {
            let floor = Frame { origin: Point3::origin() + self.axis() * depth, ..self.frame };
            self.surfaces.add(Surface::Plane(floor), self.views.bounds, true);
        }
        for plan in self.plans() {
            let drawn = plan.strokes.iter().map(|stroke| &stroke.curve);
            let curves = drawn.chain(plan.unseen_circles());
            let curves: Vec<_> = curves.filter(|curve| !self.is_of_cut_hole(plan, curve, holes)).collect();
            for curve in curves {
                budget.check(STAGE)?;
                self.sweep_curve(plan, curve, &depths);
                limits::at_most(self.strands.len(), limits::MOST_CANDIDATE_EDGES, STAGE, "candidate edges")?;
            }
            for node in &plan.nodes {
                let kind = if node.smooth { Kind::Contact } else { Kind::Drawn };
                self.strands.push(Strand::loose(ray(self.views, &plan.frame, &node.at), kind));
            }
        }
        Ok(())
    }

    pub(super) fn sweep_curve(&mut self, plan: &ViewGraph, curve: &Curve2, depths: &[f64]) {
        let (surface, bounds) = wall(self.views, &plan.frame, curve);
        self.surfaces.add(surface, bounds, true);
        // An edge must have two ends, so a closed spline is cut in halves.
        let [start, end] = curve.ends();
        let is_closed = (start - end).norm() <= self.views.tolerance.spline;
        let pieces = if is_closed { vec![curve.part(0.0, 0.5), curve.part(0.5, 1.0)] } else { vec![curve.clone()] };
        let towards_viewer = plan.frame.z.dot(&self.axis());
        for (piece, depth) in pieces.iter().flat_map(|piece| depths.iter().map(move |depth| (piece, depth))) {
            self.strands.push(Strand::firm(plan.frame.raise_curve(piece, depth * towards_viewer), Kind::Drawn));
        }
    }

    /// The places along the axis at which an elevation has a line square to it, and the part's two ends.
    pub(super) fn depths(&self) -> Vec<f64> {
        let near = self.views.tolerance.point;
        let mut depths = PointSet::<1>::new(near);
        for view in self.elevations() {
            let along = view.frame.flatten_vector(&self.axis());
            for stroke in view.strokes.iter().filter(|stroke| stroke.curve.is_line()) {
                let (low, high) = stroke.curve.range(&along);
                if high - low <= near {
                    depths.insert(Point::<1>::new(low.midpoint(high)));
                }
            }
        }
        let (low, high) = self.views.bounds.range(&self.axis());
        for end in [low, high] {
            depths.insert(Point::<1>::new(end));
        }
        depths.iter().map(|depth| depth.x).collect()
    }
}
