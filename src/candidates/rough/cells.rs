//! Cells: the connected sets of voxels that no view tells apart, and what a surface between two of them costs.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::grid::{Grid, Voxel};
use super::lathe::Lathe;
use super::raster::{Coverage, Raster};
use crate::base::effort;

/// The cell of all that is surely outside the part.
pub(super) const OUTSIDE: Cell = 0;

pub(super) type Cell = u32;

/// Costs are lengths of line, as shares of the part's size. A surface costs its area, in squares of that size, times
/// one of these: if it is drawn, for each view with all its edges that lacks it, and for each view that may hide it.
const DRAWN: f64 = 0.1;
const DENIED: f64 = 5.0;
const UNSEEN: f64 = 1.0;

/// What a surface between two cells costs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bond {
    pub cells: [Cell; 2],
    pub cost: f64,
}

pub(super) struct Cells {
    pub of_voxel: Vec<Cell>,
    pub count: usize,
    pub bonds: Vec<Bond>,
    /// For each voxel, the axes across which its high side is on a surface of revolution, as bits.
    turned: Vec<u8>,
}

impl Cells {
    pub fn new(grid: &Grid, rasters: &[Raster], lathes: &[Lathe]) -> Self {
        effort::add(8 * grid.len() as u64);
        let is_outside = |voxel: Voxel| grid.is_margin(voxel) || rasters.iter().any(|view| view.is_outside(voxel));
        let outside: Vec<_> = grid.voxels().map(is_outside).collect();
        let places: Vec<Vec<_>> =
            lathes.iter().map(|lathe| grid.voxels().map(|voxel| lathe.place(voxel, grid)).collect()).collect();
        let (mut groups, mut turned) = (UnionFind::<u32>::new(grid.len()), vec![0; grid.len()]);
        for (k, voxel) in grid.voxels().enumerate() {
            for (axis, next) in (0..3).filter_map(|axis| Some((axis, grid.next(voxel, axis)?))) {
                let other = grid.index(next);
                if outside[k] && outside[other] {
                    continue;
                }
                let mut profiles = lathes.iter().zip(&places).map(|(lathe, places)| (lathe, places[k], places[other]));
                let is_turned = profiles.clone().any(|(lathe, from, to)| lathe.is_slanted_between(from, to));
                turned[k] |= u8::from(is_turned) << axis;
                let is_alike = rasters.iter().all(|view| view.region(voxel) == view.region(next))
                    && profiles.all(|(lathe, from, to)| lathe.region(from) == lathe.region(to));
                if is_alike && !outside[k] && !outside[other] {
                    groups.union(k as u32, other as u32);
                }
            }
        }
        let (mut numbers, mut count) = (vec![OUTSIDE; grid.len()], 1);
        let mut number = |k: usize| {
            let number = &mut numbers[groups.find_mut(k as u32) as usize];
            if *number == OUTSIDE {
                (*number, count) = (count as Cell, count + 1);
            }
            *number
        };
        let of_voxel = (0..grid.len()).map(|k| if outside[k] { OUTSIDE } else { number(k) }).collect();
        let mut cells = Self { of_voxel, count, bonds: Vec::new(), turned };
        cells.bonds = cells.find_bonds(grid, rasters);
        cells
    }

    /// Whether the high side of a voxel is on a surface of revolution.
    pub fn is_turned(&self, index: usize, axis: usize) -> bool {
        self.turned[index] >> axis & 1 == 1
    }

    fn find_bonds(&self, grid: &Grid, rasters: &[Raster]) -> Vec<Bond> {
        let mut costs = FxHashMap::<[Cell; 2], f64>::default();
        for (k, voxel) in grid.voxels().enumerate() {
            for (axis, next) in (0..3).filter_map(|axis| Some((axis, grid.next(voxel, axis)?))) {
                let [ours, theirs] = [k, grid.index(next)].map(|index| self.of_voxel[index]);
                if ours != theirs {
                    let rate = if self.is_turned(k, axis) { DRAWN } else { rate(voxel, axis, rasters) };
                    let cost = rate * grid.area(voxel, axis) / grid.size.powi(2);
                    *costs.entry([ours.min(theirs), ours.max(theirs)]).or_default() += cost;
                }
            }
        }
        let mut bonds: Vec<_> = costs.into_iter().map(|(cells, cost)| Bond { cells, cost }).collect();
        bonds.sort_by_key(|bond| bond.cells);
        bonds
    }
}

/// What the high side of a voxel costs as a surface, by area.
fn rate(voxel: Voxel, axis: usize, rasters: &[Raster]) -> f64 {
    let edge_on = || rasters.iter().filter(|view| view.depth != axis);
    if edge_on().any(|view| view.ink(voxel, axis).is_slanted) {
        return DRAWN;
    }
    let lacking = edge_on().filter(|view| !view.ink(voxel, axis).is_square);
    DRAWN + lacking.map(|view| if view.coverage == Coverage::Complete { DENIED } else { UNSEEN }).sum::<f64>()
}
