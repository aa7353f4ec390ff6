//! The blots that no row took in the order of the file. A row takes in those that stand beside it, so that a glyph
//! that was drawn out of turn is not lost from its number. Lengths are in heights of the row.

use nalgebra::Rotation2;

use super::band::Band;
use super::blot::Blot;
use crate::geom::{Bounds, BoxTree, Point2};

/// A glyph of the same word is nearer than this.
const ADJACENT: f64 = 0.5;
/// The sign of a tolerance is set apart from its number by up to this much, and is no larger than `SIGN_SIZE`.
const SIGN_GAP: f64 = 1.0;
const SIGN_SIZE: f64 = 0.85;
/// Enough for any number. It bounds the work in a field of dots.
const MOST_TAKEN: usize = 12;

/// What a row may take in.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
    /// A plus or a minus before it. Signs go first, as one stands as near to its dimension as to its tolerance.
    Sign,
    Neighbours,
}

pub(super) struct Loose<'a> {
    all: &'a [Blot],
    pub indices: Vec<usize>,
    tree: BoxTree<2>,
}

impl<'a> Loose<'a> {
    pub fn new(all: &'a [Blot], indices: Vec<usize>) -> Self {
        Self { all, tree: BoxTree::new(indices.iter().map(|&k| all[k].bounds)), indices }
    }

    pub fn widened(&self, mut band: Band, wanted: Wanted, is_free: &[bool]) -> Band {
        let most = if matches!(wanted, Wanted::Sign) { 1 } else { MOST_TAKEN };
        for _ in 0..most {
            let Some((index, bounds)) = self.next_to(&band, wanted, is_free) else { break };
            band.add(index, bounds);
        }
        band
    }

    fn next_to(&self, band: &Band, wanted: Wanted, is_free: &[bool]) -> Option<(usize, Bounds<2>)> {
        let (pen, height) = (self.all[band.members[0].0].pen, band.height());
        let is_wanted = |bounds: &Bounds<2>| match wanted {
            Wanted::Sign => bounds.high.x < band.strip.low.x && bounds.extent().max() < SIGN_SIZE * height,
            Wanted::Neighbours => true,
        };
        let window = band.strip.grown(height * if matches!(wanted, Wanted::Sign) { SIGN_GAP } else { ADJACENT });
        let (low, high, turn) = (window.low, window.high, Rotation2::new(band.angle));
        let corners = [low, high, Point2::new(low.x, high.y), Point2::new(high.x, low.y)];
        let near = self.tree.meeting(&Bounds::of(corners.map(|corner| turn * corner)));
        near.into_iter()
            .map(|position| self.indices[position])
            .filter(|&k| is_free[k] && self.all[k].pen == pen && band.members.iter().all(|member| member.0 != k))
            .map(|k| (k, self.all[k].bounds_along(band.along)))
            .filter(|(_, bounds)| window.meets(bounds) && band.is_level_with(bounds) && is_wanted(bounds))
            .find(|(k, bounds)| band.admits(&self.all[*k], bounds))
    }
}
