//! A rough idea of where the material is, for any drawing at all.
//!
//! Takes a drawing. Its views' regions cut the voxels of a grid into cells, and each cell is made solid or empty so as
//! to explain most of the lines with the least surface that is not drawn. Nothing here is exact, and nothing can fail:
//! the result leads the search for an approximate solid, and is one itself when it is cut out as steps.

mod anneal;
mod cells;
mod grid;
mod lathe;
mod raster;
mod sights;
mod voxels;

pub(crate) use voxels::Voxels;

use self::anneal::Annealer;
use self::cells::Cells;
use self::grid::Grid;
use self::lathe::Lathe;
use self::raster::Raster;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::sheet::drawing::Drawing;

const STAGE: &str = "estimating where the material is";

/// The best estimate so far, and the means to better it.
pub(crate) struct Estimate {
    grid: Grid,
    cells: Cells,
    annealer: Annealer,
}

impl Estimate {
    /// `None` if the views leave some axis without a size.
    pub fn new(drawing: &Drawing, budget: &Budget) -> Result<Option<Self>> {
        budget.begin(STAGE)?;
        let Some(grid) = Grid::new(drawing) else { return Ok(None) };
        let lathes = Lathe::all(drawing, &grid);
        let rasters: Vec<_> =
            drawing.views.iter().filter_map(|view| Raster::new(view, drawing, &grid, &lathes)).collect();
        budget.check(STAGE)?;
        let cells = Cells::new(&grid, &rasters, &lathes);
        budget.check(STAGE)?;
        let annealer = Annealer::new(cells.count, cells.bonds.clone(), sights::all(&grid, &rasters, &cells));
        Ok(Some(Self { grid, cells, annealer }))
    }

    /// Searches afresh for so many steps.
    pub fn improve(&mut self, steps: u64, budget: &Budget) {
        self.annealer.run(steps, budget);
    }

    pub fn voxels(&self) -> Voxels {
        let solid = self.cells.of_voxel.iter().map(|&cell| self.annealer.is_solid(cell));
        Voxels::new(self.grid.clone(), solid.collect())
    }
}
