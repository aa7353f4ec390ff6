//! Holds a bent sheet against its flat pattern.
//!
//! Bending keeps a sheet's volume, its holes and nearly its area. So a blank of area A and perimeter P is that of a solid
//! of volume V if the solid's area is 2 A + P V / A, and it has as many holes. No thickness is needed.

use petgraph::unionfind::UnionFind;

use crate::geom::solid::Solid;
use crate::geom::{Bounds, BoxTree, Curve2, Vector2};

/// Allowances for bends differ, and so change a blank's area by up to this share.
const ALLOWANCE: f64 = 0.03;
/// Lines across the blank along which its area is summed.
const STRIPS: usize = 1000;
/// Ends that are nearer than this share of the blank's size meet.
const NEAR: f64 = 1e-3;

/// A flat pattern's measures.
pub(crate) struct Blank {
    area: f64,
    perimeter: f64,
    pub holes: usize,
}

impl Blank {
    /// `None` if the lines are not closed outlines.
    pub fn of(lines: &[Curve2]) -> Option<Self> {
        let bounds = Bounds::all(lines.iter().map(Curve2::bounds));
        let near = NEAR * bounds.diagonal();
        let [area, across] = [0, 1].map(|axis| enclosed(lines, &bounds, axis));
        let is_closed = area > 0.0 && (area - across).abs() <= ALLOWANCE / 3.0 * area;
        let perimeter = lines.iter().map(Curve2::length).sum();
        is_closed.then(|| Self { area, perimeter, holes: outlines(lines, near).saturating_sub(1) })
    }

    /// The area of the bent sheet, if it has this volume.
    pub fn surface(&self, volume: f64) -> f64 {
        2.0 * self.area + self.perimeter * volume / self.area
    }

    pub fn is_of(&self, solid: &Solid, volume: f64, area: f64) -> bool {
        (self.surface(volume) / area - 1.0).abs() <= ALLOWANCE && holes(solid) == self.holes
    }
}

/// The area that lies behind an odd number of lines, in strips across an axis.
fn enclosed(lines: &[Curve2], bounds: &Bounds<2>, axis: usize) -> f64 {
    let (width, tree) = (bounds.extent()[axis] / STRIPS as f64, BoxTree::new(lines.iter().map(Curve2::bounds)));
    let covered = |strip: usize| {
        // A little off the middle, where round sizes put corners.
        let level = bounds.low[axis] + (strip as f64 + 0.47) * width;
        let met = tree.matching(|b| b.low[axis] < level && level < b.high[axis]).into_iter().map(|k| &lines[k]);
        let places = |line: &Curve2| {
            line.crossings(&Vector2::ith(axis, 1.0), level)
                .into_iter()
                .map(|t| line.at(t)[1 - axis])
                .collect::<Vec<_>>()
        };
        let mut crossings: Vec<_> = met.flat_map(places).collect();
        crossings.sort_by(f64::total_cmp);
        crossings.chunks_exact(2).map(|pair| pair[1] - pair[0]).sum::<f64>()
    };
    (0..STRIPS).map(covered).sum::<f64>() * width
}

fn outlines(lines: &[Curve2], near: f64) -> usize {
    let ends: Vec<_> = lines.iter().flat_map(Curve2::ends).collect();
    let (tree, mut joined) =
        (BoxTree::new(ends.iter().map(|&end| Bounds::around(end, near))), UnionFind::new(lines.len()));
    for (k, end) in ends.iter().enumerate() {
        tree.matching(|bounds| bounds.contains(end)).into_iter().for_each(|other| _ = joined.union(k / 2, other / 2));
    }
    (0..lines.len()).filter(|&k| joined.find(k) == k).count()
}

/// The genus of a solid of one shell, by Euler's formula.
pub(crate) fn holes(solid: &Solid) -> usize {
    let loops: usize = solid.faces.iter().map(|face| face.loops.len()).sum();
    (2 + solid.edges.len() + loops).saturating_sub(solid.vertices.len() + 2 * solid.faces.len()) / 2
}
