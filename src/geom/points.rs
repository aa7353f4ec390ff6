//! A set of points in which those within a tolerance are one. The first to arrive stands for the rest.

use rustc_hash::FxHashMap;

use super::Point;
use crate::base::effort;

/// Cells are this many tolerances wide, so that most points need look in only one.
const CELL: f64 = 16.0;
/// Shifts the grid off the round numbers that drawings favour.
const SHIFT: f64 = 0.437;

#[derive(Clone, Debug)]
pub(crate) struct PointSet<const D: usize> {
    near: f64,
    /// Each point, and the one before it in its cell.
    points: Vec<(Point<D>, Option<u32>)>,
    cells: FxHashMap<[i64; D], u32>,
}

impl<const D: usize> PointSet<D> {
    pub fn new(near: f64) -> Self {
        Self { near, points: Vec::new(), cells: FxHashMap::default() }
    }

    fn cell(&self, coordinate: f64) -> i64 {
        (coordinate / (CELL * self.near) + SHIFT).floor() as i64
    }

    /// The position of the nearest member within the tolerance.
    pub fn find(&self, p: &Point<D>) -> Option<usize> {
        let mut best = (self.near, None);
        self.visit(p, |member, distance| best = if distance <= best.0 { (distance, Some(member)) } else { best });
        best.1
    }

    /// Visits the position and the distance of each member within the tolerance.
    pub fn visit(&self, p: &Point<D>, mut visit: impl FnMut(usize, f64)) {
        effort::add(5);
        let spans: [[i64; 2]; D] = std::array::from_fn(|k| [-self.near, self.near].map(|by| self.cell(p[k] + by)));
        for corner in (0..1usize << D).filter(|c| (0..D).all(|k| c >> k & 1 == 0 || spans[k][0] != spans[k][1])) {
            let mut next = self.cells.get(&std::array::from_fn(|k| spans[k][corner >> k & 1])).copied();
            while let Some(member) = next {
                let (q, before) = self.points[member as usize];
                if (q - p).norm() <= self.near {
                    visit(member as usize, (q - p).norm());
                }
                next = before;
            }
        }
    }

    /// The position of the member that stands for `p`, which is added if none does.
    pub fn insert(&mut self, p: Point<D>) -> usize {
        self.find(&p).unwrap_or_else(|| {
            let before = self.cells.insert(std::array::from_fn(|k| self.cell(p[k])), self.points.len() as u32);
            self.points.push((p, before));
            self.points.len() - 1
        })
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Point<D>> {
        self.points.iter().map(|member| member.0)
    }
}
