//! The cells on the two sides of each piece of a line, from the viewer on, and what it costs if they do not draw it.

use std::collections::BTreeMap;

use super::cells::{Cell, Cells};
use super::grid::{Grid, Voxel};
use super::raster::{Coverage, Ink, Raster};
use crate::base::effort;
use crate::sheet::drawing::Style;

/// The shares of its length that a line costs if it is drawn in the other style, and if no wall draws it but a crease may.
const RESTYLED: f64 = 0.7;
const CREASED: f64 = 0.2;

/// The share that a hidden line costs under a visible wall, which may be only a step of a curved surface.
const BARE: f64 = 0.3;
/// What an area costs that can be seen through.
const OPEN: f64 = 1.5;
/// A wall draws a line in full if it is this share of the part's size deep. Otherwise a sliver would explain anything.
const DEEP: f64 = 0.01;
/// That depth is counted in so many parts.
const PARTS: f64 = 4.0;
/// A turned profile is drawn by what lies within this share of the part's size from the plane of its axis.
const ON_AXIS: f64 = 0.05;

/// What a view says of a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Visible,
    Hidden,
    /// There is an edge, seen or not.
    Edge,
    /// There is no visible edge.
    Blank,
    /// There is material. It is within the outline, where holes that can be seen through are the exception.
    Material,
}

/// A stretch of a line of sight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Layer {
    cells: [Cell; 2],
    /// Over how much depth, in parts of `DEEP`, a surface between them would draw the line. A step of another view's slanted wall would not.
    wall: u8,
    /// Whether a surface between this layer and the last may have a crease here.
    may_crease: bool,
}

pub(super) struct Sight {
    claim: Claim,
    layers: Vec<Layer>,
    /// As a share of the part's size.
    length: f64,
}

impl Sight {
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.layers.iter().flat_map(|layer| layer.cells)
    }

    pub fn depth(&self) -> usize {
        self.layers.len()
    }

    pub fn cost(&self, solid: &[bool]) -> f64 {
        // Whether there is a wall and a crease, first in plain sight and then behind material.
        let (mut walls, mut creases, mut covered, mut last) = ([0; 2], [false; 2], 0, [false; 2]);
        for layer in &self.layers {
            let states = layer.cells.map(|cell| solid[cell as usize]);
            walls[covered] += if states[0] == states[1] { 0 } else { u32::from(layer.wall) };
            creases[covered] |= layer.may_crease && states != last;
            covered |= usize::from(states == [true; 2]);
            last = states;
        }
        let walls = walls.map(|parts| (f64::from(parts) / PARTS).min(1.0));
        let lack = |side: usize| (1.0 - walls[side]) * if creases[side] { CREASED } else { 1.0 };
        self.length
            * match self.claim {
                Claim::Visible => lack(0).min(RESTYLED + (1.0 - RESTYLED) * lack(1)),
                Claim::Hidden if walls[0] > 0.0 => lack(1).max(BARE * walls[0]),
                Claim::Hidden => lack(1),
                Claim::Edge => lack(0).min(lack(1)),
                Claim::Blank => walls[0],
                Claim::Material => f64::from(u8::from(covered == 0)),
            }
    }
}

/// Pieces with the same cells are one sight.
pub(super) fn all(grid: &Grid, rasters: &[Raster], cells: &Cells) -> Vec<Sight> {
    let mut lengths = BTreeMap::<(Claim, Vec<Layer>), f64>::new();
    for view in rasters {
        let looker = Looker { grid, rasters, cells, view };
        for (pixel, axis) in view.pixels(grid).flat_map(|pixel| view.axes().map(|axis| (pixel, axis))) {
            let ink = view.ink(pixel, axis);
            let Some(claim) = claim(ink, view.coverage).filter(|_| grid.next(pixel, axis).is_some()) else { continue };
            let (along, layers) = (3 - axis - view.depth, looker.layers(pixel, axis, ink));
            let weight = if claim == Claim::Blank { 1.0 } else { ink.weight };
            if layers.iter().any(|layer| layer.wall > 0 || layer.may_crease) {
                *lengths.entry((claim, layers)).or_default() += weight * grid.width(along, pixel[along]) / grid.size;
            }
        }
        for pixel in view.pixels(grid).filter(|&pixel| view.coverage != Coverage::Partial && !view.is_outside(pixel)) {
            let cost = OPEN * grid.area(pixel, view.depth) / grid.size.powi(2);
            *lengths.entry((Claim::Material, looker.column(pixel))).or_default() += cost;
        }
    }
    lengths.into_iter().map(|((claim, layers), length)| Sight { claim, layers, length }).collect()
}

fn claim(ink: Ink, coverage: Coverage) -> Option<Claim> {
    match (ink.style, coverage) {
        (Some(_), Coverage::Partial) => Some(Claim::Edge),
        (Some(Style::Visible), _) => Some(Claim::Visible),
        (Some(Style::Hidden), _) => Some(Claim::Hidden),
        (None, Coverage::Visible) => Some(Claim::Blank),
        (None, _) => None,
    }
}

struct Looker<'a> {
    grid: &'a Grid,
    rasters: &'a [Raster],
    cells: &'a Cells,
    view: &'a Raster,
}

impl Looker<'_> {
    /// The layers on the line of sight between a pixel and the next along an axis.
    fn layers(&self, mut voxel: Voxel, axis: usize, ink: Ink) -> Vec<Layer> {
        let (depth, count) = (self.view.depth, self.grid.slabs(self.view.depth));
        effort::add(2 * count as u64);
        let (mut layers, mut last) = (Vec::<Layer>::new(), None);
        for k in 0..count {
            voxel[depth] = if self.view.is_above { count - 1 - k } else { k };
            let mut pair = [voxel, self.grid.next(voxel, axis).unwrap_or(voxel)];
            let is_on_axis = |at: f64| (self.grid.middles[depth][voxel[depth]] - at).abs() <= ON_AXIS * self.grid.size;
            let is_profile = ink.profile.is_some_and(is_on_axis);
            if is_profile {
                // The rings of a lathe are not the pixels, so its surface may be one further on either side.
                pair[0][axis] = voxel[axis].saturating_sub(1);
                pair[1] = self.grid.next(pair[1], axis).unwrap_or(pair[1]);
            }
            let cells = pair.map(|voxel| self.cells.of_voxel[self.grid.index(voxel)]);
            let is_wall = cells[0] != cells[1] && (is_profile || self.is_wall(voxel, axis, ink));
            let parts = PARTS * self.grid.width(depth, voxel[depth]) / (DEEP * self.grid.size);
            let wall = if is_wall { parts.ceil().min(PARTS) as u8 } else { 0 };
            match layers.last_mut().filter(|layer| layer.cells == cells) {
                Some(layer) => layer.wall = (layer.wall + wall).min(PARTS as u8),
                None => {
                    let lower = if self.view.is_above { Some(pair) } else { last };
                    let creases = |voxel: &Voxel| ink.style.is_some() && self.may_crease(*voxel, axis, ink);
                    layers.push(Layer { cells, wall, may_crease: lower.iter().flatten().any(creases) });
                }
            }
            last = Some(pair);
        }
        layers
    }

    /// The cells behind a pixel, in any order.
    fn column(&self, mut voxel: Voxel) -> Vec<Layer> {
        let mut layers = Vec::new();
        for slab in 0..self.grid.slabs(self.view.depth) {
            voxel[self.view.depth] = slab;
            let cell = self.cells.of_voxel[self.grid.index(voxel)];
            layers.push(Layer { cells: [cell; 2], wall: 0, may_crease: false });
        }
        layers.dedup();
        layers
    }

    fn along(&self, axis: usize) -> impl Iterator<Item = &Raster> + Clone {
        self.rasters.iter().filter(move |view| view.depth == axis)
    }

    fn is_wall(&self, voxel: Voxel, axis: usize, ink: Ink) -> bool {
        let is_turned = self.cells.is_turned(self.grid.index(voxel), axis);
        let agrees = |other: &Raster| match other.ink(voxel, axis) {
            Ink { is_square: true, .. } => true,
            Ink { is_slanted: true, .. } => ink.style.is_some() && other.is_at_node(voxel),
            _ if is_turned => ink.style.is_some(),
            _ => other.coverage != Coverage::Complete,
        };
        let is_profile = ink.profile.is_some() && !ink.may_be_wall();
        ink.is_slanted && !is_turned || !is_profile && self.along(3 - axis - self.view.depth).all(agrees)
    }

    /// Whether the voxel's high side along the line of sight is on a slanted surface, at a place that the other views draw.
    fn may_crease(&self, voxel: Voxel, axis: usize, ink: Ink) -> bool {
        let depth = self.view.depth;
        let pair = [voxel, self.grid.next(voxel, depth).unwrap_or(voxel)];
        let others = || self.rasters.iter().filter(|other| other.depth != depth);
        let is_slanted = self.cells.is_turned(self.grid.index(voxel), depth)
            || others().any(|other| other.ink(voxel, depth).is_slanted);
        let is_drawn =
            |other: &Raster| other.coverage != Coverage::Complete || pair.iter().any(|&v| other.is_beside_ink(v));
        let is_at_node = |other: &Raster| pair.iter().any(|&voxel| other.is_at_node(voxel));
        let is_end_on = ink.is_square && self.along(3 - axis - depth).any(is_at_node);
        is_end_on || is_slanted && others().all(is_drawn)
    }
}
