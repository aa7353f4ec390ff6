//! Fillets of constant radius along any edge.
//!
//! Such a fillet is what a ball leaves that rolls on two surfaces. A drawing may show little of it, so the ball is looked
//! for in five ways: by an arc (`end_on`), by its silhouette (`outlined`), by its tangent edge (`rimmed`), by an edge that
//! cuts it off (`creased`), and at the end of a known fillet (`onward`). `fillet` rolls it, and gives the surface and the
//! strands on that.

mod ball;
mod creased;
mod end_on;
mod fillet;
mod onward;
mod outlined;
mod rimmed;

use std::iter::repeat;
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
/// A ball that is fitted to a spline is a poorer copy of one that passes within this many tolerances.
const RIVAL: f64 = 10.0;
/// More pipes than this are coincidences that breed.
const MOST_PIPES: usize = 48;

/// Which fillets along any edge are candidates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fillets {
    None,
    /// Those of which a view shows a curve.
    Drawn,
    /// Those, and the ones that only go on from another.
    Unseen,
}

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
    (views, wanted): (&Views, Fillets),
    budget: &Budget,
) -> Result<()> {
    let mut harvest = Harvest { views, pipes: Vec::new(), entered: 0, plain: Vec::new() };
    harvest.gather_drawn(strands, surfaces, budget)?;
    harvest.enter(strands, surfaces, budget)?;
    let mut followed = 0;
    for _ in (0..LONGEST_CHAIN).filter(|_| wanted == Fillets::Unseen) {
        harvest.gather_onward((strands, followed), surfaces, budget)?;
        followed = strands.len();
        harvest.enter(strands, surfaces, budget)?;
    }
    let joints = harvest.pipes.iter().flat_map(|pipe| pipe.joints(strands, surfaces, views.tolerance.point));
    joints.collect::<Vec<_>>().into_iter().for_each(|joint| _ = strands.push(joint));
    Ok(())
}

impl Harvest<'_> {
    /// Those that draw an arc, or a spline which no strand explains.
    fn gather_drawn(&mut self, strands: &Table<StrandId, Strand>, surfaces: &Surfaces, budget: &Budget) -> Result<()> {
        let (views, index) = (self.views, surfaces.index());
        let mut radii: Vec<_> = surfaces.list.iter().filter_map(|candidate| candidate.surface.ball_radius()).collect();
        radii.sort_by(f64::total_cmp);
        radii.dedup_by(|later, earlier| *later - *earlier <= views.tolerance.point);
        let finder = outlined::Finder { surfaces, views, radii: &radii };
        // Arcs are exact, and so come first.
        for place in views.graphs.iter().flat_map(|view| end_on::places(view, surfaces, views)) {
            budget.check(STAGE)?;
            for ball in end_on::plainest(ball::on_each_pair(place, (surfaces, &index), views)) {
                self.roll(&ball, |fillet| matches!(fillet, Surface::Pipe(_)));
            }
        }
        let unexplained = |view| splines::unexplained(view, strands, views, splines::Ends::Any);
        let mut curves: Vec<_> = views.graphs.iter().flat_map(|view| repeat(view).zip(unexplained(view))).collect();
        curves.sort_by(|a, b| b.1.length().total_cmp(&a.1.length()));
        for (view, curve) in curves {
            budget.check(STAGE)?;
            let rimmed = rimmed::along((view, curve), (surfaces, &index), &radii, views);
            for ball in rimmed.into_iter().chain(finder.outlined_by(view, curve)) {
                if !self.pipes.iter().any(|pipe| pipe.passes(&ball, RIVAL * views.tolerance.spline)) {
                    self.roll(&ball, |fillet| matches!(fillet, Surface::Pipe(_)));
                }
            }
            for ball in creased::at_ends((view, curve), (surfaces, &index), &radii, views) {
                self.roll(&ball, |fillet| creased::is_on(fillet, &ball, (view, curve), views));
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
                    let balls = ball::on_each_pair((center, radius), (surfaces, &index), views);
                    balls.iter().for_each(|ball| self.roll(ball, |_| true));
                }
            }
        }
        Ok(())
    }

    fn roll(&mut self, ball: &Ball, is_wanted: impl Fn(&Surface) -> bool) {
        let views = self.views;
        if self.pipes.iter().any(|pipe| pipe.is_left_by(ball, views.tolerance.spline)) {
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
