//! Solid voxels with a closed surface, on which every edge has two faces.

use petgraph::unionfind::UnionFind;

use super::grid::{Grid, Voxel};
use crate::geom::Point3;

/// A lump of less than this share of the largest is no part of the solid.
const CRUMB: f64 = 0.02;

pub(crate) struct Voxels {
    grid: Grid,
    solid: Vec<bool>,
}

/// The eight voxels round the high corner of one, as bits: bit `k` is the one that is further along each axis whose bit
/// is set in `k`.
type Corner = u8;

/// Whether the surface passes a corner as one sheet: the solid voxels there hang together by their sides, as do the empty ones.
fn is_plain(corner: Corner) -> bool {
    let hangs_together = |set: Corner| {
        let spread = |part: Corner| {
            let swapped = |low: Corner, by: u32| (part & low) << by | (part & !low) >> by;
            (part | swapped(0x55, 1) | swapped(0x33, 2) | swapped(0x0F, 4)) & set
        };
        (0..7).fold(set & set.wrapping_neg(), |part, _| spread(part)) == set
    };
    let is_crossed = |[a, b, c, d]: [u32; 4]| {
        let [a, b, c, d] = [a, b, c, d].map(|k| corner >> k & 1);
        a == d && b == c && a != b
    };
    let squares = [[0, 1, 2, 3], [4, 5, 6, 7], [0, 1, 4, 5], [2, 3, 6, 7], [0, 2, 4, 6], [1, 3, 5, 7]];
    hangs_together(corner) && hangs_together(!corner) && !squares.into_iter().any(is_crossed)
}

impl Voxels {
    /// These voxels without their crumbs, and with more where they only touch each other.
    pub(super) fn new(grid: Grid, solid: Vec<bool>) -> Self {
        let mut voxels = Self { grid, solid };
        voxels.bridge();
        voxels.drop_crumbs();
        voxels
    }

    pub fn contains(&self, p: &Point3) -> bool {
        self.solid[self.grid.index([0, 1, 2].map(|axis| self.grid.slab_at(axis, p[axis])))]
    }

    pub fn volume(&self) -> f64 {
        self.grid
            .voxels()
            .zip(&self.solid)
            .filter(|(_, is_solid)| **is_solid)
            .map(|(voxel, _)| self.volume_of(voxel))
            .sum()
    }

    /// The sides between solid and empty voxels. Each is four corners, counter-clockwise as seen from outside.
    pub fn sides(&self) -> Vec<[Point3; 4]> {
        let mut sides = Vec::new();
        for (k, voxel) in self.grid.voxels().enumerate() {
            for (axis, next) in (0..3).filter_map(|axis| Some((axis, self.grid.next(voxel, axis)?))) {
                if self.solid[k] != self.solid[self.grid.index(next)] {
                    let mut corners = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[across, up]| {
                        let mut corner = next;
                        corner[(axis + 1) % 3] += across;
                        corner[(axis + 2) % 3] += up;
                        Point3::from([0, 1, 2].map(|axis| self.grid.levels[axis][corner[axis]]))
                    });
                    corners[..if self.solid[k] { 0 } else { 4 }].reverse();
                    sides.push(corners);
                }
            }
        }
        sides
    }

    fn volume_of(&self, voxel: Voxel) -> f64 {
        self.grid.area(voxel, 0) * self.grid.width(0, voxel[0])
    }

    /// Fills the smallest empty voxel at each corner that is not plain, until all are.
    fn bridge(&mut self) {
        let plain: Vec<_> = (0..=Corner::MAX).map(is_plain).collect();
        let round =
            |voxel: Voxel| std::array::from_fn::<_, 8, _>(|k| [0, 1, 2].map(|axis| voxel[axis] + (k >> axis & 1)));
        let mut pending: Vec<_> =
            self.grid.voxels().filter(|voxel| (0..3).all(|axis| voxel[axis] + 1 < self.grid.slabs(axis))).collect();
        while let Some(voxel) = pending.pop() {
            let states = round(voxel).map(|member| self.solid[self.grid.index(member)]);
            let corner = states.iter().rev().fold(0, |bits, &is_solid| bits << 1 | usize::from(is_solid));
            if plain[corner] {
                continue;
            }
            let empty =
                round(voxel).into_iter().enumerate().filter(|&(k, member)| !states[k] && !self.grid.is_margin(member));
            let harm = |&(k, member): &(usize, Voxel)| (!plain[corner | 1 << k], self.volume_of(member).to_bits());
            if let Some((_, filled)) = empty.min_by_key(harm) {
                let index = self.grid.index(filled);
                self.solid[index] = true;
                pending.extend(round(filled.map(|slab| slab - 1)));
            }
        }
    }

    fn drop_crumbs(&mut self) {
        let mut lumps = UnionFind::<u32>::new(self.solid.len());
        for (k, voxel) in self.grid.voxels().enumerate().filter(|(k, _)| self.solid[*k]) {
            let neighbours = (0..3).filter_map(|axis| self.grid.next(voxel, axis)).map(|next| self.grid.index(next));
            neighbours.filter(|&other| self.solid[other]).for_each(|other| _ = lumps.union(k as u32, other as u32));
        }
        let (lumps, mut volumes) = (lumps.into_labeling(), vec![0.0; self.solid.len()]);
        for (k, voxel) in self.grid.voxels().enumerate().filter(|(k, _)| self.solid[*k]) {
            volumes[lumps[k] as usize] += self.volume_of(voxel);
        }
        let least = CRUMB * volumes.iter().copied().fold(0.0, f64::max);
        self.solid.iter_mut().zip(lumps).for_each(|(is_solid, lump)| *is_solid &= volumes[lump as usize] >= least);
    }
}
