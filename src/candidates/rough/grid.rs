//! The voxels. Their sides are at the levels that the views draw, and closer where a line is slanted or curved.

use crate::geom::{Curve3, Point3};
use crate::sheet::drawing::{Drawing, View};

/// A slanted line is followed in at least so many steps to the part's longest side, and to any side.
const STEPS: f64 = 72.0;
const FEWEST_STEPS: f64 = 24.0;
/// Drawn levels that are closer than this share of the longest side are one.
const LEAST_GAP: f64 = 2e-3;
/// The most drawn levels on one axis. Those with the most ink are kept.
const MOST_LEVELS: usize = 96;
/// A line is square to an axis if it moves along it by less than this share of its length.
const SQUARE: f64 = 1e-3;

/// The number of a slab along each axis.
pub(super) type Voxel = [usize; 3];

/// On each axis, the first and the last slab lie outside the part.
#[derive(Clone, Debug)]
pub(super) struct Grid {
    /// Slab `k` lies between levels `k` and `k + 1`.
    pub levels: [Vec<f64>; 3],
    pub middles: [Vec<f64>; 3],
    /// The part's longest side.
    pub size: f64,
}

/// The axis along which a view looks, if it is one of the three.
pub(super) fn depth_of(view: &View) -> Option<usize> {
    let axis = view.frame.z.iamax();
    (view.frame.z[axis].abs() > 1.0 - SQUARE * SQUARE).then_some(axis)
}

pub(super) fn is_square(curve: &Curve3, axis: usize) -> bool {
    let extent = curve.bounds().extent();
    extent[axis] <= SQUARE * extent.norm()
}

/// The lines of a view, in space.
pub(super) fn raised(view: &View) -> impl Iterator<Item = Curve3> {
    view.lines.iter().map(|line| view.frame.raise_curve(&line.curve, 0.0))
}

/// What the views draw along one axis.
#[derive(Default)]
struct Marks {
    /// The place and the length of each line that is square to the axis.
    levels: Vec<(f64, f64)>,
    /// The ranges of the lines that are square to no axis.
    slants: Vec<[f64; 2]>,
    range: Option<[f64; 2]>,
}

impl Marks {
    fn along(drawing: &Drawing, axis: usize) -> Self {
        let mut marks = Self::default();
        for view in &drawing.views {
            let Some(depth) = depth_of(view).filter(|&depth| depth != axis) else { continue };
            for curve in raised(view) {
                let bounds = curve.bounds();
                let (low, high) = (bounds.low[axis], bounds.high[axis]);
                marks.range = Some(marks.range.map_or([low, high], |[from, to]| [from.min(low), to.max(high)]));
                if is_square(&curve, axis) {
                    marks.levels.push((low.midpoint(high), bounds.diagonal()));
                } else if !is_square(&curve, 3 - axis - depth) {
                    marks.slants.push([low, high]);
                }
            }
        }
        marks
    }

    /// The ends, and the levels with the most ink that are apart from each other.
    fn drawn_levels(&mut self, range: [f64; 2], gap: f64) -> Vec<f64> {
        self.levels.sort_by(|a, b| a.0.total_cmp(&b.0));
        let alike = self.levels.chunk_by(|a, b| b.0 - a.0 <= SQUARE * gap);
        let mut inked: Vec<_> = alike.map(|lines| (lines[0].0, lines.iter().map(|line| line.1).sum::<f64>())).collect();
        inked.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut levels = range.to_vec();
        for (level, _) in inked {
            if levels.len() < MOST_LEVELS && levels.iter().all(|known| (known - level).abs() > gap) {
                levels.push(level);
            }
        }
        levels.sort_by(f64::total_cmp);
        levels
    }

    fn all_levels(mut self, [low, high]: [f64; 2], size: f64) -> Vec<f64> {
        let step = (size / STEPS).min((high - low) / FEWEST_STEPS).max(2.0 * LEAST_GAP * size);
        let mut levels = vec![low - step, low];
        for pair in self.drawn_levels([low, high], LEAST_GAP * size).windows(2) {
            let count = ((pair[1] - pair[0]) / step).ceil();
            let between = (1..count as u32).map(|k| pair[0] + (pair[1] - pair[0]) * f64::from(k) / count);
            let is_on_slant =
                |level: &f64| self.slants.iter().any(|[from, to]| (from - step / 2.0..to + step / 2.0).contains(level));
            levels.extend(between.filter(is_on_slant).chain([pair[1]]));
        }
        levels.push(high + step);
        levels
    }
}

impl Grid {
    /// `None` if the views leave some axis without a size.
    pub fn new(drawing: &Drawing) -> Option<Self> {
        let [x, y, z] = [0, 1, 2].map(|axis| Marks::along(drawing, axis));
        let ranges = [x.range?, y.range?, z.range?];
        let sides = ranges.map(|[low, high]| high - low);
        let size = sides.into_iter().fold(0.0, f64::max);
        if !sides.iter().all(|side| *side > SQUARE * LEAST_GAP * size) {
            return None;
        }
        let levels = [x.all_levels(ranges[0], size), y.all_levels(ranges[1], size), z.all_levels(ranges[2], size)];
        let middles = levels.each_ref().map(|levels| levels.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect());
        Some(Self { levels, middles, size })
    }

    pub fn slabs(&self, axis: usize) -> usize {
        self.middles[axis].len()
    }

    pub fn len(&self) -> usize {
        self.slabs(0) * self.slabs(1) * self.slabs(2)
    }

    /// The position of a voxel in `voxels`.
    pub fn index(&self, [x, y, z]: Voxel) -> usize {
        (x * self.slabs(1) + y) * self.slabs(2) + z
    }

    pub fn voxels(&self) -> impl Iterator<Item = Voxel> + use<> {
        let [nx, ny, nz] = [0, 1, 2].map(|axis| self.slabs(axis));
        (0..nx).flat_map(move |x| (0..ny).flat_map(move |y| (0..nz).map(move |z| [x, y, z])))
    }

    /// The neighbour on the high side.
    pub fn next(&self, mut voxel: Voxel, axis: usize) -> Option<Voxel> {
        voxel[axis] += 1;
        (voxel[axis] < self.slabs(axis)).then_some(voxel)
    }

    pub fn is_margin(&self, voxel: Voxel) -> bool {
        (0..3).any(|axis| voxel[axis] == 0 || voxel[axis] + 1 == self.slabs(axis))
    }

    pub fn width(&self, axis: usize, slab: usize) -> f64 {
        self.levels[axis][slab + 1] - self.levels[axis][slab]
    }

    /// The area of a voxel's side across an axis.
    pub fn area(&self, voxel: Voxel, axis: usize) -> f64 {
        [1, 2].map(|turn| (axis + turn) % 3).map(|other| self.width(other, voxel[other])).iter().product()
    }

    pub fn middle(&self, voxel: Voxel) -> Point3 {
        [0, 1, 2].map(|axis| self.middles[axis][voxel[axis]]).into()
    }

    /// The slab that holds a coordinate, or else the nearest.
    pub fn slab_at(&self, axis: usize, coordinate: f64) -> usize {
        self.levels[axis].partition_point(|level| *level <= coordinate).clamp(1, self.slabs(axis)) - 1
    }

    /// The slab between whose middle and the next a coordinate lies.
    pub fn slab_before(&self, axis: usize, coordinate: f64) -> usize {
        self.middles[axis].partition_point(|middle| *middle <= coordinate).clamp(1, self.slabs(axis) - 1) - 1
    }
}
