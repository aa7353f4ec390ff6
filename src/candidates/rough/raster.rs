//! A view on the grid: the ink between neighbouring pixels, and the regions that it encloses.

use petgraph::unionfind::UnionFind;

use super::grid::{Grid, Voxel, depth_of, is_square, raised};
use super::lathe::Lathe;
use crate::geom::{Curve3, Point3, Vector3};
use crate::sheet::drawing::{Drawing, Line, Style, View};

/// How much it matters that a wall draws a slanted line or an arc, and a free curve. Either may be where two faces meet.
const SLANTED: f64 = 0.5;
const FREE: f64 = 0.15;
/// The same for a line that may be annotation.
const DOUBTFUL: f64 = 0.2;

/// What is drawn between the middles of two pixels.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ink {
    /// Visible if any of its lines is.
    pub style: Option<Style>,
    /// Whether one of them is square to an axis.
    pub is_square: bool,
    /// Whether one is not, and is no turned profile. It may be a wall, which the other views need not show.
    pub is_slanted: bool,
    /// If one is a turned profile, how deep its axis is.
    pub profile: Option<f64>,
    /// How much it matters that a wall draws it, from zero to one.
    pub weight: f64,
}

fn weight(line: &Line, is_slanted: bool) -> f64 {
    match line.curve {
        _ if line.doubtful => DOUBTFUL,
        _ if !is_slanted => 1.0,
        _ if line.curve.is_line() || line.curve.circle().is_some() => SLANTED,
        _ => FREE,
    }
}

impl Ink {
    pub fn may_be_wall(self) -> bool {
        self.is_square || self.is_slanted
    }
}

/// How much of the part a view speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Coverage {
    /// All its edges, hidden or not.
    Complete,
    /// Those that can be seen.
    Visible,
    /// A section or a partial view: its lines are edges, and its blanks say nothing.
    Partial,
}

pub(super) struct Raster {
    pub depth: usize,
    /// Whether the viewer is on the high side of that axis.
    pub is_above: bool,
    pub coverage: Coverage,
    /// For each voxel's number along each axis, what it adds to the number of its pixel.
    strides: [usize; 3],
    /// For each axis, the ink between each pixel and the next.
    ink: [Vec<Ink>; 3],
    /// For each pixel, whether a slanted line ends or turns back at one of its corners.
    nodes: Vec<bool>,
    regions: Vec<u32>,
    outside: Vec<bool>,
}

impl Raster {
    /// `None` for a view that looks along no axis.
    pub fn new(view: &View, drawing: &Drawing, grid: &Grid, lathes: &[Lathe]) -> Option<Self> {
        let depth = depth_of(view)?;
        let [across, up] = [1, 2].map(|turn| (depth + turn) % 3);
        let (mut strides, count) = ([0; 3], grid.slabs(across) * grid.slabs(up));
        (strides[across], strides[up]) = (1, grid.slabs(across));
        let coverage = match (view.scope.is_whole(), drawing.has_hidden_lines()) {
            (true, true) => Coverage::Complete,
            (true, false) => Coverage::Visible,
            (false, _) => Coverage::Partial,
        };
        let mut raster = Self {
            depth,
            is_above: view.frame.z[depth] > 0.0,
            coverage,
            strides,
            ink: [0, 1, 2].map(|_| vec![Ink::default(); count]),
            nodes: vec![false; count],
            regions: Vec::new(),
            outside: vec![false; count],
        };
        for (line, curve) in view.lines.iter().zip(raised(view)) {
            let profile = lathes.iter().find_map(|lathe| lathe.depth_of_profile(&curve, depth, grid));
            raster.draw(line, &curve, profile, grid);
        }
        raster.find_regions(grid);
        if coverage != Coverage::Partial {
            raster.find_outside(grid);
        }
        Some(raster)
    }

    /// The two axes in the view's plane.
    pub fn axes(&self) -> [usize; 2] {
        [1, 2].map(|turn| (self.depth + turn) % 3)
    }

    fn pixel(&self, voxel: Voxel) -> usize {
        (0..3).map(|axis| voxel[axis] * self.strides[axis]).sum()
    }

    /// One voxel of each pixel.
    pub fn pixels(&self, grid: &Grid) -> impl Iterator<Item = Voxel> + use<> {
        let ([across, up], width) = (self.axes(), grid.slabs(self.axes()[0]));
        (0..self.nodes.len()).map(move |pixel| {
            let mut voxel = [0; 3];
            (voxel[across], voxel[up]) = (pixel % width, pixel / width);
            voxel
        })
    }

    /// The ink between a voxel and the next along an axis.
    pub fn ink(&self, voxel: Voxel, axis: usize) -> Ink {
        self.ink[axis][self.pixel(voxel)]
    }

    /// Whether there is ink on any side of a voxel's pixel.
    pub fn is_beside_ink(&self, voxel: Voxel) -> bool {
        let pixel = self.pixel(voxel);
        let is_inked = |axis: usize, pixel: usize| self.ink[axis][pixel].style.is_some();
        self.axes()
            .into_iter()
            .any(|axis| is_inked(axis, pixel) || is_inked(axis, pixel.saturating_sub(self.strides[axis])))
    }

    pub fn is_at_node(&self, voxel: Voxel) -> bool {
        self.nodes[self.pixel(voxel)]
    }

    pub fn region(&self, voxel: Voxel) -> u32 {
        self.regions[self.pixel(voxel)]
    }

    pub fn is_outside(&self, voxel: Voxel) -> bool {
        self.outside[self.pixel(voxel)]
    }

    fn draw(&mut self, line: &Line, curve: &Curve3, profile: Option<f64>, grid: &Grid) {
        let ([across, up], bounds) = (self.axes(), curve.bounds());
        let is_slanted = !is_square(curve, across) && !is_square(curve, up);
        for (axis, other) in [(across, up), (up, across)] {
            for row in grid.slab_at(other, bounds.low[other])..=grid.slab_at(other, bounds.high[other]) {
                for t in curve.crossings(&Vector3::ith(other, 1.0), grid.middles[other][row]) {
                    let column = grid.slab_before(axis, curve.at(t)[axis]);
                    let ink = &mut self.ink[axis][column * self.strides[axis] + row * self.strides[other]];
                    ink.style = Some(ink.style.map_or(line.style, |style| style.min(line.style)));
                    ink.is_slanted |= is_slanted && profile.is_none();
                    ink.profile = ink.profile.or(profile.filter(|_| is_slanted));
                    ink.is_square |= !is_slanted;
                    ink.weight = ink.weight.max(weight(line, is_slanted));
                }
            }
        }
        if is_slanted {
            let turns = [across, up].into_iter().flat_map(|axis| curve.extremes(&Vector3::ith(axis, 1.0)));
            turns.chain([0.0, 1.0]).for_each(|t| self.mark_node(&curve.at(t), grid));
        }
    }

    fn mark_node(&mut self, p: &Point3, grid: &Grid) {
        let [across, up] = self.axes();
        let before = self.pixel([0, 1, 2].map(|axis| grid.slab_before(axis, p[axis])));
        for step in [0, self.strides[across], self.strides[up], self.strides[across] + self.strides[up]] {
            self.nodes[before + step] = true;
        }
    }

    fn find_regions(&mut self, grid: &Grid) {
        let mut regions = UnionFind::<u32>::new(self.nodes.len());
        for (voxel, axis) in self.pixels(grid).flat_map(|voxel| self.axes().map(|axis| (voxel, axis))) {
            if let Some(next) = grid.next(voxel, axis).filter(|_| !self.ink(voxel, axis).may_be_wall()) {
                regions.union(self.pixel(voxel) as u32, self.pixel(next) as u32);
            }
        }
        self.regions = regions.into_labeling();
    }

    /// The region of the margin may leak in through a gap, so only what lies open to some side is surely outside.
    fn find_outside(&mut self, grid: &Grid) {
        for axis in self.axes() {
            let (stride, last) = (self.strides[axis], grid.slabs(axis) - 1);
            for start in self.pixels(grid).filter(|voxel| voxel[axis] == 0).map(|v| self.pixel(v)).collect::<Vec<_>>() {
                let is_inked = |k: &usize| self.ink[axis][start + k * stride].style.is_some();
                let (first, final_ink) = ((0..last).find(is_inked), (0..last).rfind(is_inked));
                for k in (0..=last).filter(|&k| first.is_none_or(|first| k <= first) || Some(k) > final_ink) {
                    self.outside[start + k * stride] = true;
                }
            }
        }
    }
}
