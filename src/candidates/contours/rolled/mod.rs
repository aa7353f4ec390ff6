//! Fillets of constant radius along any edge.
//!
//! Such a fillet is what a ball leaves that rolls on two surfaces. A drawing without tangent edges shows little of it, so
//! the ball is looked for in three ways: by its silhouette (`outlined`), by an edge that cuts the fillet off (`creased`),
//! and at the end of a fillet that is known (`onward`). `fillet` rolls it, and gives its surface and its strands.

mod ball;
mod creased;
mod fillet;
mod onward;
mod outlined;

use std::sync::Arc;

use self::ball::Ball;
use self::fillet::{Fillet, Trail};
use super::{STAGE, Sink, contacts, seams, splines};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::Table;
use crate::candidates::arrange::Views;
use crate::candidates::surfaces::Surfaces;
use crate::candidates::wireframe::{Kind, Strand, StrandId};
use crate::geom::{Bounds, PointSet, Surface};

/// How many joints a ball is followed across.
const LONGEST_CHAIN: usize = 4;
/// More pipes than this are coincidences that breed.
const MOST_PIPES: usize = 80;

/// The fillets so far.
struct Harvest<'a> {
    views: &'a Views,
    pipes: Vec<Fillet>,
    /// How many of those are among the candidates.
    entered: usize,
    /// The cylinders and tori that are not yet.
    plain: Vec<(Surface, Bounds<3>)>,
}

/// Adds the fillets, with their rims and seams.
pub(super) fn add(
    strands: &mut Table<StrandId, Strand>,
    surfaces: &mut Surfaces,
    views: &Views,
    budget: &Budget,
) -> Result<()> {
    let mut harvest = Harvest { views, pipes: Vec::new(), entered: 0, plain: Vec::new() };
    harvest.gather_drawn(strands, surfaces, budget)?;
    harvest.enter(strands, surfaces, budget)?;
    let mut followed = 0;
    for _ in 0..LONGEST_CHAIN {
        harvest.gather_onward((strands, followed), surfaces, budget)?;
        followed = strands.len();
        harvest.enter(strands, surfaces, budget)?;
    }
    let joints = harvest.pipes.iter().flat_map(|pipe| pipe.joints(strands, surfaces, views.tolerance.point));
    joints.collect::<Vec<_>>().into_iter().for_each(|joint| _ = strands.push(joint));
    Ok(())
}

impl Harvest<'_> {
    /// Those that draw a spline which no strand explains.
    fn gather_drawn(&mut self, strands: &Table<StrandId, Strand>, surfaces: &Surfaces, budget: &Budget) -> Result<()> {
        let (views, index) = (self.views, surfaces.index());
        let mut radii: Vec<_> = surfaces.list.iter().filter_map(|candidate| candidate.surface.ball_radius()).collect();
        radii.sort_by(f64::total_cmp);
        radii.dedup_by(|later, earlier| *later - *earlier <= views.tolerance.point);
        let finder = outlined::Finder { surfaces, views, radii: &radii };
        for view in views.graphs.iter() {
            for curve in splines::unexplained(view, strands, views, splines::Ends::Any) {
                budget.check(STAGE)?;
                for ball in finder.outlined_by(view, curve) {
                    self.roll(&ball, |_| true);
                }
                for ball in creased::at_ends((view, curve), (surfaces, &index), &radii, views) {
                    self.roll(&ball, |fillet| creased::is_on(fillet, &ball, (view, curve), views));
                }
            }
        }
        Ok(())
    }

    /// Those that go on from a rim or a joint among the strands from `first` on.
    fn gather_onward(
        &mut self,
        (strands, first): (&Table<StrandId, Strand>, usize),
        surfaces: &Surfaces,
        budget: &Budget,
    ) -> Result<()> {
        let (views, index) = (self.views, surfaces.index());
        let mut seen = PointSet::<4>::new(views.tolerance.spline);
        for p in onward::crossings(strands, first, views.tolerance.point) {
            budget.check(STAGE)?;
            for (center, radius) in onward::places(&p, (surfaces, &index), views) {
                let known = seen.len();
                if seen.insert(center.coords.push(radius).into()) == known {
                    let balls = onward::balls((center, radius), (surfaces, &index), views);
                    balls.iter().for_each(|ball| self.roll(ball, |_| true));
                }
            }
        }
        Ok(())
    }

    fn roll(&mut self, ball: &Ball, is_wanted: impl Fn(&Surface) -> bool) {
        let views = self.views;
        if self.pipes.iter().any(|pipe| pipe.has(ball, views.tolerance.point)) {
            return;
        }
        match fillet::roll(ball, views) {
            Trail::Plain(surface, bounds) => {
                // A view along a cylinder has it as a wall, if it is there. A torus has its seams only in views along or
                // across its axis.
                let is_usable = views.looks_along(&surface.frame().z) == matches!(surface, Surface::Torus { .. });
                self.plain.extend((is_usable && is_wanted(&surface)).then_some((surface, bounds)));
            }
            Trail::Free(pipes) => {
                let is_wanted = pipes.iter().any(|pipe| is_wanted(&Surface::Pipe(Arc::new(pipe.clone()))));
                if is_wanted && self.pipes.len() < MOST_PIPES {
                    self.pipes.extend(pipes.into_iter().map(|pipe| Fillet::new(ball, pipe, views)));
                }
            }
        }
    }

    /// Makes candidates of those that are none yet.
    fn enter(&mut self, strands: &mut Table<StrandId, Strand>, surfaces: &mut Surfaces, budget: &Budget) -> Result<()> {
        let known = surfaces.list.len();
        self.plain.drain(..).for_each(|(surface, bounds)| _ = surfaces.add(surface, bounds, false));
        for candidate in surfaces.list.iter().skip(known) {
            seams::add(&mut Sink::new(strands, self.views, candidate.bounds, Kind::Seam), &candidate.surface);
        }
        contacts::add(strands, (surfaces, known), self.views, budget)?;
        for pipe in &self.pipes[self.entered..] {
            surfaces.add(pipe.surface.clone(), pipe.surface.reach(), false);
            pipe.strands().for_each(|strand| _ = strands.push(strand));
        }
        self.entered = self.pipes.len();
        Ok(())
    }
}
