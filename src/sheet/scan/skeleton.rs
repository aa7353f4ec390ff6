//! Thins a mask to lines of one pixel (Guo and Hall, 1989), and returns their stretches between junctions.
//!
//! The stretches only say where to look: every place that is kept is measured on the grey pixels.

use super::STAGE;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::Point2;
use crate::sheet::pixels::Pixels;

struct Skeleton {
    mask: Pixels,
    /// The places in the mask of its pixels.
    inked: Vec<usize>,
    /// The steps to the eight neighbours, in order round a pixel, from one that shares a side with it.
    around: [isize; 8],
}

/// The mask's border must be blank. Twigs shorter than `pen` come from ragged edges, and are left out.
pub(super) fn chains(mask: Pixels, pen: f64, budget: &Budget) -> Result<Vec<Vec<Point2>>> {
    let width = mask.width;
    let inked = (0..mask.height).flat_map(|y| mask.runs(y).flatten().map(move |x| y * width + x)).collect();
    let row = width as isize;
    let mut skeleton = Skeleton { mask, inked, around: [row, row + 1, 1, 1 - row, -row, -row - 1, -1, row - 1] };
    while skeleton.peel(false) + skeleton.peel(true) > 0 {
        budget.check(STAGE)?;
    }
    skeleton.cut_corners();
    skeleton.prune(pen as usize);
    skeleton.cut_corners();
    let point = |k: usize| Point2::new((k % width) as f64, (k / width) as f64);
    Ok(skeleton.into_chains().into_iter().map(|chain| chain.into_iter().map(point).collect()).collect())
}

impl Skeleton {
    fn ring(&self, k: usize) -> [bool; 8] {
        self.around.map(|step| self.mask.values[k.wrapping_add_signed(step)] != 0)
    }

    fn neighbours(&self, k: usize) -> impl Iterator<Item = usize> {
        self.around.iter().map(move |&step| k.wrapping_add_signed(step)).filter(|&k| self.mask.values[k] != 0)
    }

    fn remove(&mut self, gone: &[usize]) {
        gone.iter().for_each(|&k| self.mask.values[k] = 0);
        self.inked.retain(|&k| self.mask.values[k] != 0);
    }

    /// Takes a layer from two sides. Returns how many pixels it had.
    fn peel(&mut self, is_second: bool) -> usize {
        let can_go = |&k: &usize| {
            let ring = self.ring(k);
            let pairs =
                |from: usize| (0..4).filter(|k| ring[(from + 2 * k) % 8] || ring[(from + 2 * k + 1) % 8]).count();
            let side = if is_second { 0 } else { 4 };
            let is_sheltered = (ring[side] || ring[side + 1] || !ring[side + 3]) && ring[side + 2];
            !is_sheltered && branches(ring) == 1 && (2..=3).contains(&pairs(0).min(pairs(1)))
        };
        let gone: Vec<_> = self.inked.iter().copied().filter(can_go).collect();
        self.remove(&gone);
        gone.len()
    }

    /// Removes the pixels that their neighbours do not need to stay connected, so that only a junction has three.
    fn cut_corners(&mut self) {
        for index in 0..self.inked.len() {
            let k = self.inked[index];
            if branches(self.ring(k)) == 1 && self.neighbours(k).count() > 1 {
                self.mask.values[k] = 0;
            }
        }
        self.remove(&[]);
    }

    fn prune(&mut self, shortest: usize) {
        let mut gone = Vec::new();
        for &tip in self.inked.iter().filter(|&&k| self.neighbours(k).count() == 1) {
            let mut twig = vec![tip];
            while twig.len() <= shortest / 2 + 1 {
                let Some(next) = self.neighbours(twig[twig.len() - 1]).find(|k| !twig.contains(k)) else { break };
                if self.neighbours(next).count() > 2 {
                    gone.append(&mut twig);
                    break;
                }
                twig.push(next);
            }
        }
        self.remove(&gone);
    }

    fn into_chains(mut self) -> Vec<Vec<usize>> {
        let junctions: Vec<_> = self.inked.iter().copied().filter(|&k| self.neighbours(k).count() > 2).collect();
        self.remove(&junctions);
        let tips: Vec<_> = self.inked.iter().copied().filter(|&k| self.neighbours(k).count() < 2).collect();
        let mut chains = Vec::new();
        // What is left after the open chains are loops.
        for start in tips.into_iter().chain(std::mem::take(&mut self.inked)) {
            let mut next = Some(start).filter(|&k| self.mask.values[k] != 0);
            let mut chain = Vec::new();
            while let Some(k) = next {
                chain.push(k);
                self.mask.values[k] = 0;
                next = self.neighbours(k).next();
            }
            chains.extend((!chain.is_empty()).then_some(chain));
        }
        chains
    }
}

/// Into how many groups the neighbours would fall without the pixel.
fn branches(ring: [bool; 8]) -> usize {
    (0..4).filter(|k| !ring[2 * k] && (ring[2 * k + 1] || ring[(2 * k + 2) % 8])).count()
}
