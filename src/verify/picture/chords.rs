//! Lines as short straight pieces, which serve both as samples of those lines and as the ink that other samples seek.
//!
//! Lengths are shares of the figure's diagonal.

use crate::base::effort;
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Vector2, unit};

/// No chord is longer than this, which is a tenth of the shortest line that counts as a difference.
const LONGEST: f64 = 0.006;
/// How far a chord may stray from its curve: well within the reach of a comparison.
const SAG: f64 = 4e-4;
/// The steps that it takes to file one chord, or to look for the nearest.
const LOOKUP: u64 = 40;

#[derive(Clone, Copy)]
pub(super) struct Chord {
    pub middle: Point2,
    /// A unit vector.
    pub along: Vector2,
    pub length: f64,
}

pub(super) struct Chords {
    pub all: Vec<Chord>,
    tree: BoxTree<2>,
}

impl Chord {
    fn ends(&self) -> [Point2; 2] {
        [-0.5, 0.5].map(|side| self.middle + self.along * (side * self.length))
    }

    fn distance(&self, p: &Point2) -> f64 {
        let offset = p - self.middle;
        let foot = offset.dot(&self.along).max(-self.length / 2.0).min(self.length / 2.0);
        (offset - self.along * foot).norm()
    }
}

impl Chords {
    pub fn new(curves: impl IntoIterator<Item = Curve2>) -> Self {
        let mut all = Vec::new();
        for curve in curves {
            for ends in curve.polyline(SAG).windows(2) {
                let step = ends[1] - ends[0];
                let count = (step.norm() / LONGEST).ceil();
                let (along, length) = (unit(step), step.norm() / count);
                let middles = (0..count as usize).map(|k| ends[0] + along * (length * (k as f64 + 0.5)));
                all.extend(middles.map(|middle| Chord { middle, along, length }));
            }
        }
        effort::add(LOOKUP * all.len() as u64);
        Self { tree: BoxTree::new(all.iter().map(|chord| Bounds::of(chord.ends()))), all }
    }

    pub fn length(&self) -> f64 {
        self.all.iter().map(|chord| chord.length).sum()
    }

    /// The chord that is nearest to `p`, if any is within `reach`.
    pub fn nearest(&self, p: &Point2, reach: f64) -> Option<&Chord> {
        effort::add(LOOKUP);
        let (window, mut best) = (Bounds::around(*p, reach), (reach, None));
        let measure = |k: usize| {
            let distance = self.all[k].distance(p);
            if distance < best.0 {
                best = (distance, Some(&self.all[k]));
            }
        };
        self.tree.search(|bounds| bounds.meets(&window), measure);
        best.1
    }

    /// The chords that have none of `ink` within `reach`.
    pub fn apart_from<'a>(&'a self, ink: &'a Self, reach: f64) -> impl Iterator<Item = &'a Chord> {
        self.all.iter().filter(move |chord| ink.nearest(&chord.middle, reach).is_none())
    }
}
