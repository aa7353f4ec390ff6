//! The profiles that the views may have turned about an axis: the cones, spheres and tori that no view sees edge-on.

use std::f64::consts::PI;

use petgraph::unionfind::UnionFind;

use super::grid::{Grid, Voxel, depth_of, is_square, raised};
use crate::geom::{Curve3, Point3, Vector3};
use crate::sheet::drawing::{Drawing, View};

/// Smaller circles than this share of the part's longest side shape too little of it to matter.
const LEAST_RADIUS: f64 = 0.1;
/// Centres that are closer than this share of it are one.
const NEAR: f64 = 2e-3;
/// The rings into which the radius is cut.
const RINGS: usize = 64;
const MOST_AXES: usize = 3;

pub(super) struct Lathe {
    axis: usize,
    center: Point3,
    radius: f64,
    /// For each slab along the axis and each ring, its region of the profile.
    regions: Vec<u32>,
    /// For the same, whether a slanted line of the profile passes beside it.
    slanted: Vec<bool>,
    /// For the same, whether two views have that line.
    agreed: Vec<bool>,
}

/// In which half-views a line passes between a place of the profile and the next, outwards and along the axis.
#[derive(Clone, Copy, Default)]
struct Votes {
    drawn: [u8; 2],
    slanted: [u8; 2],
}

impl Lathe {
    /// One for each centre of large circles whose other views have a slanted profile.
    pub fn all(drawing: &Drawing, grid: &Grid) -> Vec<Self> {
        let mut axes: Vec<(usize, Point3, f64, f64)> = Vec::new();
        for (view, axis) in drawing.views.iter().filter_map(|view| Some((view, depth_of(view)?))) {
            for (curve, (center, radius)) in raised(view).filter_map(|curve| Some((curve.length(), curve.circle()?))) {
                match axes.iter_mut().find(|known| known.0 == axis && (known.1 - center).norm() <= NEAR * grid.size) {
                    Some(known) => (known.2, known.3) = (known.2.max(radius), known.3 + curve),
                    None if radius >= LEAST_RADIUS * grid.size => axes.push((axis, center, radius, curve)),
                    None => {}
                }
            }
        }
        axes.retain(|&(_, _, radius, length)| radius <= grid.size && length >= PI * radius);
        axes.sort_by(|a, b| b.3.total_cmp(&a.3));
        let lathes = axes.into_iter().map(|(axis, center, radius, _)| Self::new(drawing, grid, axis, center, radius));
        lathes.filter(|lathe| lathe.slanted.contains(&true)).take(MOST_AXES).collect()
    }

    fn new(drawing: &Drawing, grid: &Grid, axis: usize, center: Point3, radius: f64) -> Self {
        let count = grid.slabs(axis) * (RINGS + 2);
        let mut lathe =
            Self { axis, center, radius, regions: Vec::new(), slanted: vec![false; count], agreed: vec![false; count] };
        let mut votes = vec![Votes::default(); count];
        let is_elevation = |view: &&View| depth_of(view).is_some_and(|depth| depth != axis);
        for (k, view) in drawing.views.iter().filter(is_elevation).take(4).enumerate() {
            let across = 3 - axis - view.frame.z.iamax();
            raised(view).for_each(|curve| lathe.vote(&curve, across, 2 * k, grid, &mut votes));
        }
        let mut regions = UnionFind::<u32>::new(count);
        for (place, votes) in votes.iter().enumerate() {
            for (way, next) in [place + 1, place + RINGS + 2].into_iter().enumerate().filter(|next| next.1 < count) {
                // A surface of revolution has its profile on both sides of the axis, or in two views.
                if votes.drawn[way].count_ones() < 2 && (way == 1 || next % (RINGS + 2) != 0) {
                    regions.union(place as u32, next as u32);
                } else if votes.slanted[way].count_ones() >= 2 {
                    (lathe.slanted[place], lathe.slanted[next]) = (true, true);
                    let in_two_views = votes.slanted[way] & 3 != 0 && votes.slanted[way] > 3;
                    lathe.agreed[place] |= in_two_views;
                    lathe.agreed[next] |= in_two_views;
                }
            }
        }
        lathe.regions = regions.into_labeling();
        lathe
    }

    fn ring_width(&self) -> f64 {
        self.radius / RINGS as f64
    }

    /// Enters a line of an elevation whose other axis is `across`, and whose two halves have the bits from `first` on.
    fn vote(&self, curve: &Curve3, across: usize, first: usize, grid: &Grid, votes: &mut [Votes]) {
        let (is_slanted, bounds) = (!is_square(curve, across) && !is_square(curve, self.axis), curve.bounds());
        let mut enter = |slab: usize, ring: usize, way: usize, offset: f64| {
            let (votes, half) = (&mut votes[slab * (RINGS + 2) + ring], 1 << (first + usize::from(offset > 0.0)));
            votes.drawn[way] |= half;
            votes.slanted[way] |= if is_slanted { half } else { 0 };
        };
        for slab in grid.slab_at(self.axis, bounds.low[self.axis])..=grid.slab_at(self.axis, bounds.high[self.axis]) {
            for t in curve.crossings(&Vector3::ith(self.axis, 1.0), grid.middles[self.axis][slab]) {
                let offset = curve.at(t)[across] - self.center[across];
                let ring = (offset.abs() / self.ring_width() - 0.5) as usize;
                (ring <= RINGS).then(|| enter(slab, ring, 0, offset));
            }
        }
        for (ring, side) in (0..=RINGS).flat_map(|ring| [(ring, 1.0), (ring, -1.0)]) {
            let level = self.center[across] + side * (ring as f64 + 0.5) * self.ring_width();
            if (bounds.low[across]..=bounds.high[across]).contains(&level) {
                for t in curve.crossings(&Vector3::ith(across, 1.0), level) {
                    enter(grid.slab_before(self.axis, curve.at(t)[self.axis]), ring, 1, side);
                }
            }
        }
    }

    /// The place of a voxel in the profile.
    pub fn place(&self, voxel: Voxel, grid: &Grid) -> usize {
        let mut spoke = grid.middle(voxel) - self.center;
        spoke[self.axis] = 0.0;
        self.place_at(voxel[self.axis], spoke.norm())
    }

    fn place_at(&self, slab: usize, radius: f64) -> usize {
        slab * (RINGS + 2) + ((radius / self.ring_width()) as usize).min(RINGS + 1)
    }

    /// How deep a line of the view along `depth` lies, if it is a profile that another view has too, and so is no wall.
    pub fn depth_of_profile(&self, curve: &Curve3, depth: usize, grid: &Grid) -> Option<f64> {
        let is_agreed = |t: &f64| {
            let (p, across) = (curve.at(*t), 3 - self.axis - depth);
            self.agreed[self.place_at(grid.slab_at(self.axis, p[self.axis]), (p[across] - self.center[across]).abs())]
        };
        let is_profile = depth != self.axis && [0.1, 0.3, 0.5, 0.7, 0.9].into_iter().filter(is_agreed).count() >= 4;
        is_profile.then_some(self.center[depth])
    }

    pub fn region(&self, place: usize) -> u32 {
        self.regions[place]
    }

    /// Whether a slanted line of the profile passes by or between the places of two neighbouring voxels.
    pub fn is_slanted_between(&self, from: usize, to: usize) -> bool {
        let (low, high) = (from.min(to), from.max(to));
        let step = if low / (RINGS + 2) == high / (RINGS + 2) { 1 } else { RINGS + 2 };
        (low..=high).step_by(step).any(|place| self.slanted[place])
    }
}
