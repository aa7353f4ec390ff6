//! Fillets of constant radius along any edge, and the corner patches among them.
//!
//! Such a fillet is what a ball leaves that rolls on two surfaces. A drawing may show little of it, so the ball is looked
//! for in four ways: by an arc (`end_on`), by its silhouette (`outlined`), by its tangent edge (`rimmed`), and by an edge
//! that cuts it off (`creased`). `fillet` rolls it, and gives the surface and the strands on that.

mod ball;
mod creased;
mod end_on;
mod fillet;
mod outlined;
mod rimmed;

use std::iter::repeat;
use std::sync::Arc;

use self::ball::Ball;
use self::fillet::Fillet;
use super::{STAGE, splines};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::Table;
use crate::candidates::arrange::Views;
use crate::candidates::surfaces::Surfaces;
use crate::candidates::wireframe::{Strand, StrandId};
use crate::geom::Surface;

/// A ball that is fitted to a spline is a poorer copy of one that passes within this many tolerances.
const RIVAL: f64 = 10.0;
/// More fillets than this are coincidences.
const MOST_FILLETS: usize = 48;

/// Adds the fillets that draw an arc, or a spline which no strand explains, with their rims and seams.
pub(super) fn add(
    strands: &mut Table<StrandId, Strand>,
    surfaces: &mut Surfaces,
    views: &Views,
    budget: &Budget,
) -> Result<()> {
    let mut harvest = Harvest { views, fillets: Vec::new() };
    // Arcs are exact, and so come first.
    harvest.gather_from_arcs(surfaces, budget)?;
    harvest.gather_from_splines(strands, surfaces, budget)?;
    for fillet in &harvest.fillets {
        let surface = fillet.surface();
        let bounds = surface.reach();
        surfaces.add(surface, bounds, false);
        fillet.strands().for_each(|strand| _ = strands.push(strand));
    }
    let (index, near) = (surfaces.index(), views.tolerance.point);
    let joints: Vec<_> =
        harvest.fillets.iter().flat_map(|fillet| fillet.joints(strands, (surfaces, &index), near)).collect();
    joints.into_iter().for_each(|joint| _ = strands.push(joint));
    Ok(())
}

/// The fillets so far.
struct Harvest<'a> {
    views: &'a Views,
    fillets: Vec<Fillet>,
}

impl Harvest<'_> {
    fn gather_from_arcs(&mut self, surfaces: &Surfaces, budget: &Budget) -> Result<()> {
        let (views, index) = (self.views, surfaces.index());
        for place in views.graphs.iter().flat_map(|view| end_on::places(view, surfaces, views)) {
            budget.check(STAGE)?;
            end_on::balls(place, (surfaces, &index), views).iter().for_each(|ball| self.roll(ball, |_| true));
        }
        Ok(())
    }

    fn gather_from_splines(
        &mut self,
        strands: &Table<StrandId, Strand>,
        surfaces: &Surfaces,
        budget: &Budget,
    ) -> Result<()> {
        let (views, index) = (self.views, surfaces.index());
        let mut radii: Vec<_> = surfaces.list.iter().filter_map(|candidate| candidate.surface.ball_radius()).collect();
        radii.sort_by(f64::total_cmp);
        radii.dedup_by(|later, earlier| *later - *earlier <= views.tolerance.point);
        let finder = outlined::Finder { surfaces, views, radii: &radii };

        let unexplained = |view| splines::unexplained(view, strands, views, splines::Ends::Any);
        let mut curves: Vec<_> = views.graphs.iter().flat_map(|view| repeat(view).zip(unexplained(view))).collect();
        curves.sort_by(|a, b| b.1.length().total_cmp(&a.1.length()));
        for (view, curve) in curves {
            budget.check(STAGE)?;
            let rimmed = rimmed::along((view, curve), (surfaces, &index), &radii, views);
            for ball in rimmed.into_iter().chain(finder.outlined_by(view, curve)) {
                if !self.fillets.iter().any(|fillet| fillet.passes(&ball, RIVAL * views.tolerance.spline)) {
                    self.roll(&ball, |_| true);
                }
            }
            for ball in creased::at_ends((view, curve), (surfaces, &index), &radii, views) {
                budget.check(STAGE)?;
                self.roll(&ball, |fillet| creased::is_on(fillet, &ball, (view, curve), views));
            }
        }
        Ok(())
    }

    fn roll(&mut self, ball: &Ball, is_wanted: impl Fn(&Surface) -> bool) {
        let views = self.views;
        let is_known = || self.fillets.iter().any(|fillet| fillet.is_left_by(ball, views.tolerance.spline));
        if self.fillets.len() >= MOST_FILLETS || is_known() {
            return;
        }
        let pipes: Vec<_> = fillet::roll(ball, views).into_iter().map(Arc::new).collect();
        if pipes.iter().any(|pipe| is_wanted(&Surface::Pipe(pipe.clone()))) {
            self.fillets.extend(pipes.into_iter().map(|pipe| Fillet::new(ball, pipe, views)));
        }
    }
}
