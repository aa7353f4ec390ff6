//! The view of a solid within a scope. Each zone is projected as if it were the whole view, and clipped to its window.

use super::scene::Scene;
use super::section::Cut;
use super::trace::{Hiding, Trace, traces};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Frame, Point2};
use crate::sheet::drawing::{ProblemKind, Scope};

/// What a solid shows in the zones of a view.
#[derive(Default)]
pub(super) struct Shown {
    pub traces: Vec<Trace>,
    /// The points at which the view's hatching is wrong for this solid: `MissingHatch` or `ExtraHatch`.
    pub mishatched: Vec<(ProblemKind, Point2)>,
}

pub(super) fn shown(scene: &Scene, view: &Frame, scope: &Scope, budget: &Budget) -> Result<Shown> {
    let (near, mut shown) = (scene.tolerance.point, Shown::default());
    for (k, zone) in scope.zones.iter().enumerate() {
        let whole = match zone.cut {
            None => traces(scene, view, Hiding::Solid, budget)?,
            Some(plane) => {
                let cut = Cut::new(scene, view, plane.height, budget)?;
                let is_solid = |p: &&Point2| cut.face.contains(&view.raise(p, cut.height));
                let is_here = |p: &&Point2| scope.zone_at(p, near) == Some(k);
                let extra = scope.hatched.iter().filter(is_here).filter(|p| !is_solid(p));
                shown.mishatched.extend(extra.map(|&p| (ProblemKind::ExtraHatch, p)));
                let missing = scope.blank.iter().filter(is_here).filter(is_solid);
                shown.mishatched.extend(missing.map(|&p| (ProblemKind::MissingHatch, p)));

                let mut found = cut.traces(scene, view, budget)?;
                let behind = found.len() - cut.face.curves().len();
                found[..behind].iter_mut().for_each(|trace| trace.required &= !plane.is_slice);
                found
            }
        };
        for trace in whole {
            let parts = scope.divide(&trace.curve, near).into_iter().filter(|(zone, _)| *zone == k);
            shown.traces.extend(parts.map(|(_, curve)| Trace { curve, ..trace }));
        }
    }
    Ok(shown)
}
