//! Lays patches of ink into rows. Lengths are in heights of a row.

use std::f64::consts::{FRAC_PI_2, PI};

use super::Patch;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Bounds, BoxTree, Point2, Vector2};
use crate::sheet::lettering::STAGE;

/// No glyph of fewer pixels than this can be read.
const LOWEST: f64 = 7.0;
/// Glyphs that have run together are no wider than this.
const WIDEST: f64 = 4.0;
/// A row in which every patch is narrower than this is one of dashes.
const THINNEST: f64 = 0.25;
/// A glyph reaches no further than this above or below the one that leads its row.
const OVERHANG: f64 = 0.42;
/// A lower patch than this is a point, a sign or an accent, and one that is smaller than this is a speck.
const SMALL: f64 = 0.5;
const SPECK: f64 = 0.08;
/// A patch that is lower than the first may lead a row of its own. One that is higher than the second shows the row's slope.
const PEER: f64 = 0.7;
const CAPITAL: f64 = 0.8;
/// The sizes of two neighbouring glyphs are in this ratio.
const LIKE_SIZE: std::ops::Range<f64> = 0.65..1.5;
/// The widest gap before a glyph, and before a small patch.
const GAP: f64 = 0.95;
const SMALL_GAP: f64 = 0.4;
/// A pair of neighbours is slanted if it is this far (radians) from level and from upright.
const SLANT: f64 = 0.15;

pub(super) struct Row {
    pub angle: f64,
    pub height: f64,
    /// Each patch with its box in the row's frame, from left to right.
    pub members: Vec<(usize, Bounds<2>)>,
}

struct Layer<'a> {
    patches: &'a [Patch],
    boxes: Vec<Bounds<2>>,
    tree: BoxTree<2>,
}

/// Every row that may be text. A patch is in several.
pub(super) fn all(patches: &[Patch], budget: &Budget) -> Result<Vec<Row>> {
    let boxes: Vec<_> = patches.iter().map(|patch| bounds(&patch.points, 0.0)).collect();
    let layer = Layer { patches, tree: BoxTree::new(boxes.iter().copied()), boxes };
    let (mut rows, mut has_company) = (Vec::new(), vec![false; patches.len()]);
    for axis in 0..2 {
        let mut leaders: Vec<_> = (0..patches.len()).collect();
        let rank = |k: usize| (!patches[k].is_attached, layer.boxes[k].extent()[1 - axis] as usize);
        leaders.sort_by_key(|&k| std::cmp::Reverse(rank(k)));
        let mut is_laid = vec![false; patches.len()];
        for leader in leaders {
            budget.check(STAGE)?;
            let Some(row) = (!is_laid[leader]).then(|| layer.row(leader, axis as f64 * FRAC_PI_2)).flatten() else {
                continue;
            };

            let peers: Vec<_> = row.members.iter().filter(|member| member.1.extent().y >= PEER * row.height).collect();
            let levels = Bounds::of(peers.iter().map(|peer| peer.1.center()));
            for &&(k, _) in &peers {
                is_laid[k] = true;
                has_company[k] |= peers.len() > 2 && levels.extent().y < SLANT * levels.extent().x;
            }
            if row.members.iter().any(|member| member.1.extent().min() >= THINNEST * row.height) {
                rows.extend([row.reversed(), row]);
            }
        }
    }
    for leader in (0..patches.len()).filter(|&k| !patches[k].is_attached) {
        budget.check(STAGE)?;
        let Some(row) = (!has_company[leader]).then(|| layer.slanted(leader)).flatten() else { continue };
        if row.members.len() > 3 {
            row.members.iter().for_each(|member| has_company[member.0] = true);
        }
        rows.extend([row.reversed(), row]);
    }
    Ok(rows)
}

/// The box of some pixels, in the frame of a row.
pub(super) fn bounds(points: &[Point2], angle: f64) -> Bounds<2> {
    Bounds::of(points.iter().copied().map(turning(-angle))).grown(0.5)
}

/// Turns points about the origin.
pub(super) fn turning(angle: f64) -> impl Fn(Point2) -> Point2 {
    let (sin, cos) = angle.sin_cos();
    move |p| Point2::new(cos * p.x - sin * p.y, sin * p.x + cos * p.y)
}

impl Row {
    fn reversed(&self) -> Self {
        let turned = |&(k, Bounds { low, high }): &(usize, Bounds<2>)| (k, Bounds { low: -high, high: -low });
        let mut members: Vec<_> = self.members.iter().map(turned).collect();
        members.sort_by(|a, b| a.1.low.x.total_cmp(&b.1.low.x));
        Self { angle: self.angle + PI, members, ..*self }
    }
}

impl Layer<'_> {
    fn row(&self, leader: usize, angle: f64) -> Option<Row> {
        let first = bounds(&self.patches[leader].points, angle);
        let height = first.extent().y;
        if height < LOWEST || first.extent().x > WIDEST * height {
            return None;
        }
        let band = first.grown(OVERHANG * height);
        let (mut members, mut next) = (vec![(leader, first)], 0);
        while let Some(&(last, own)) = members.get(next) {
            next += 1;
            for k in self.tree.meeting(&self.boxes[last].grown(GAP * height)) {
                if members.iter().any(|member| member.0 == k) {
                    continue;
                }
                let other = bounds(&self.patches[k].points, angle);
                let (gap, size) = ((other.low.x - own.high.x).max(own.low.x - other.high.x), other.extent() / height);
                let is_in_band = other.low.y >= band.low.y && other.high.y <= band.high.y && other.high.y > first.low.y;
                let fits = if size.y >= SMALL {
                    gap <= GAP * height && size.x <= WIDEST && (!self.patches[k].is_attached || size.x > 2.0 * SPECK)
                } else {
                    let follows_glyph = own.extent().y >= SMALL * height;
                    follows_glyph
                        && gap <= SMALL_GAP * height
                        && (SPECK..1.0).contains(&size.max())
                        && !self.patches[k].is_attached
                };
                members.extend((is_in_band && fits).then_some((k, other)));
            }
        }
        members.sort_by(|a, b| a.1.low.x.total_cmp(&b.1.low.x));
        Some(Row { angle, height, members })
    }

    /// The row through a patch and its nearest neighbour of about its size, if that is slanted.
    fn slanted(&self, leader: usize) -> Option<Row> {
        let (own, size) = (self.boxes[leader].center(), self.boxes[leader].diagonal());
        let is_peer = |&k: &usize| k != leader && LIKE_SIZE.contains(&(self.boxes[k].diagonal() / size));
        let peers = self.tree.meeting(&Bounds::around(own, size)).into_iter().filter(is_peer);
        let step = peers.map(|k| self.boxes[k].center() - own).min_by(|a, b| a.norm().total_cmp(&b.norm()))?;
        let direction = |step: Vector2| step.y.atan2(step.x);
        let rough = self.row(leader, direction(step))?;
        let mut glyphs = rough.members.iter().filter(|member| member.1.extent().y >= CAPITAL * rough.height);
        let step = glyphs.next_back()?.1.center() - glyphs.next()?.1.center();
        let angle = rough.angle + direction(step);
        ((2.0 * angle).sin().abs() > 2.0 * SLANT).then(|| self.row(leader, angle))?
    }
}
