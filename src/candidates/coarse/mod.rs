//! The coarse candidates, for drawings that leave out hidden lines: one view's regions swept between the depths that
//! the other views offer, and profiles revolved about the centres of its circles.
//!
//! Takes the views and an axis. Returns strands and surfaces like those of the general stages, so that faces, clauses
//! and verification are the same for all. They grow with the lines of one view times the number of depths.

mod drilled;
mod swept;
mod turned;

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::Table;
use crate::candidates::arrange::{ViewGraph, Views};
use crate::candidates::surfaces::Surfaces;
use crate::candidates::wireframe::{Strand, StrandId};
use crate::geom::{Frame, Vector3};

const STAGE: &str = "sweeping the views";

pub(crate) struct Coarse<'a> {
    pub strands: Table<StrandId, Strand>,
    pub surfaces: Surfaces,
    views: &'a Views,
    /// That of a view along the axis.
    frame: Frame,
}

impl<'a> Coarse<'a> {
    /// The sweeps along a view's line of sight. `None` if another view has a line that no sweep can draw, and no
    /// line may be wrong.
    pub fn swept(views: &'a Views, frame: Frame, budget: &Budget) -> Result<Option<Self>> {
        let mut coarse = Self::new(views, frame, budget)?;
        if coarse.profiles().next().is_some() && views.mistakes == 0 {
            return Ok(None);
        }
        coarse.sweep(&[], budget)?;
        Ok(Some(coarse))
    }

    /// The sweeps and the revolved profiles. `None` if there is no profile to revolve.
    pub fn turned(views: &'a Views, frame: Frame, budget: &Budget) -> Result<Option<Self>> {
        let mut coarse = Self::new(views, frame, budget)?;
        coarse.turn(budget)?;
        if coarse.surfaces.list.is_empty() && coarse.profiles().next().is_some() {
            return Ok(None);
        }
        coarse.chamfer_holes(budget)?;
        if coarse.surfaces.list.is_empty() {
            return Ok(None);
        }
        coarse.sweep(&[], budget)?;
        Ok(Some(coarse))
    }

    /// The sweeps and the revolved profiles, and the holes along the other axes. `None` if there are no such holes.
    pub fn drilled(views: &'a Views, frame: Frame, budget: &Budget) -> Result<Option<Self>> {
        let mut coarse = Self::new(views, frame, budget)?;
        let holes: Vec<_> =
            coarse.elevations().flat_map(|view| view.all_holes().into_iter().map(move |hole| (view, hole))).collect();
        if holes.is_empty() {
            return Ok(None);
        }
        coarse.turn(budget)?;
        coarse.chamfer_holes(budget)?;
        coarse.sweep(&holes, budget)?;
        let mut axes: Vec<Frame> = Vec::new();
        for (view, _) in &holes {
            if axes.iter().all(|known| known.z.cross(&view.frame.z).norm() > views.tolerance.angle()) {
                axes.push(view.frame);
                coarse.frame = view.frame;
                coarse.drill(budget)?;
            }
        }
        Ok(Some(coarse))
    }

    fn new(views: &'a Views, frame: Frame, budget: &Budget) -> Result<Self> {
        budget.begin(STAGE)?;
        Ok(Self { strands: Table::default(), surfaces: Surfaces::new(views), views, frame })
    }

    fn axis(&self) -> Vector3 {
        self.frame.z
    }

    /// The views along the axis, from either end.
    fn plans(&self) -> impl Iterator<Item = &'a ViewGraph> + use<'a> {
        let (axis, least) = (self.axis(), self.views.tolerance.angle());
        self.views.graphs.iter().filter(move |view| view.frame.z.cross(&axis).norm() <= least)
    }

    /// The views across the axis.
    fn elevations(&self) -> impl Iterator<Item = &'a ViewGraph> + use<'a> {
        let (axis, least) = (self.axis(), self.views.tolerance.angle());
        self.views.graphs.iter().filter(move |view| view.frame.z.dot(&axis).abs() <= least)
    }
}
