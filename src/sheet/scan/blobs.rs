//! The connected patches of a mask.

use std::ops::Range;

use petgraph::unionfind::UnionFind;

use crate::geom::{Bounds, Point2};
use crate::sheet::pixels::Pixels;

/// Some neighbouring pixels of one row.
#[derive(Clone)]
pub(super) struct Run {
    pub y: usize,
    pub columns: Range<usize>,
}

#[derive(Clone, Default)]
pub(super) struct Blob {
    pub runs: Vec<Run>,
}

impl Blob {
    pub fn area(&self) -> usize {
        self.runs.iter().map(|run| run.columns.len()).sum()
    }

    /// The middles of the first and the last pixel of each run.
    pub fn rim(&self) -> impl Iterator<Item = Point2> {
        let ends = |run: &Run| [run.columns.start, run.columns.end - 1].map(|x| Point2::new(x as f64, run.y as f64));
        self.runs.iter().flat_map(ends)
    }

    pub fn bounds(&self) -> Bounds<2> {
        Bounds::of(self.rim())
    }

    pub fn pixels(&self) -> impl Iterator<Item = [usize; 2]> {
        self.runs.iter().flat_map(|run| run.columns.clone().map(|x| [x, run.y]))
    }

    pub fn paint(&self, pixels: &mut Pixels, value: u8) {
        self.runs.iter().for_each(|run| pixels.row_mut(run.y)[run.columns.clone()].fill(value));
    }
}

/// Pixels that share a corner are connected.
pub(super) fn of(mask: &Pixels) -> Vec<Blob> {
    let runs: Vec<_> = (0..mask.height).flat_map(|y| mask.runs(y).map(move |columns| Run { y, columns })).collect();
    let mut sets = UnionFind::<usize>::new(runs.len());
    let mut first = 0;
    for (k, run) in runs.iter().enumerate() {
        while (runs[first].y + 1, runs[first].columns.end) < (run.y, run.columns.start) {
            first += 1;
        }
        let touches = |other: &usize| runs[*other].y + 1 == run.y && runs[*other].columns.start <= run.columns.end;
        for other in (first..k).take_while(touches) {
            sets.union(other, k);
        }
    }
    let mut blobs = vec![Blob::default(); runs.len()];
    for (k, run) in runs.into_iter().enumerate() {
        blobs[sets.find_mut(k)].runs.push(run);
    }
    blobs.retain(|blob| !blob.runs.is_empty());
    blobs
}
