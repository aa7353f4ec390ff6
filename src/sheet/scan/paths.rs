//! Measures the chains of a skeleton, and links those that run on through a junction or across a gap.
//!
//! A wrong link does no harm: a path is cut again wherever it leaves a line or a circle.

use std::f64::consts::PI;

use super::median;
use super::section::{Gauge, Section};
use crate::geom::{Bounds, BoxTree, Point2, Vector2, left_of, unit};

/// No gap between two dashes is wider than this many pens.
pub(super) const WIDEST_GAP: f64 = 12.0;
/// A chain of fewer pens than this has no direction of its own, and takes that across which its ink is narrowest.
const STUBBY: f64 = 1.2;
const DIRECTIONS: usize = 8;
/// A section that differs from its neighbours by more than this share is of a corner or a junction.
const SWELLING: f64 = 0.2;
/// A path turns by less than this (radians) into a gap, and out of it.
const BEND: f64 = 0.6;
/// A link that turns by a radian is as bad as one that is this many times longer.
const BEND_COST: f64 = 6.0;

pub(super) fn of(chains: &[Vec<Point2>], gauge: &Gauge) -> Vec<Vec<Section>> {
    let pieces: Vec<_> = chains.iter().map(|chain| measured(chain, gauge)).filter(|piece| !piece.is_empty()).collect();
    let links = links(&pieces, gauge);
    let (mut is_used, mut paths) = (vec![false; pieces.len()], Vec::new());
    let open = (0..links.len()).filter(|&end| links[end].is_none());
    for start in open.chain(0..links.len()) {
        let (mut path, mut entry) = (Vec::new(), Some(start));
        while let Some(end) = entry.filter(|end| !is_used[end / 2]) {
            is_used[end / 2] = true;
            let from = path.len();
            path.extend(&pieces[end / 2]);
            if end % 2 == 1 {
                path[from..].reverse();
            }
            entry = links[end ^ 1];
        }
        paths.extend((!path.is_empty()).then_some(path));
    }
    paths
}

/// The sections of a chain, each with the chain's direction to the right of `across`.
fn measured(chain: &[Point2], gauge: &Gauge) -> Vec<Section> {
    if (chain.len() as f64) < STUBBY * gauge.pen {
        return stub(chain, gauge).unwrap_or_default();
    }
    let reach = (gauge.pen as usize).max(2);
    let around = |k: usize, reach: usize, count: usize| k.saturating_sub(reach)..(k + reach + 1).min(count);
    let section = |k: usize| {
        let near = &chain[around(k, reach, chain.len())];
        gauge.section(chain[k], left_of(unit(near[near.len() - 1] - near[0])))
    };
    let all: Vec<_> = (0..chain.len()).filter_map(section).collect();
    let is_plain = |&k: &usize| {
        let usual = median(all[around(k, 2 * reach, all.len())].iter().map(|section| section.width));
        usual.is_some_and(|usual| (all[k].width - usual).abs() <= SWELLING * usual + gauge.slack / 2.0)
    };
    (0..all.len()).filter(is_plain).map(|k| all[k]).collect()
}

fn stub(chain: &[Point2], gauge: &Gauge) -> Option<Vec<Section>> {
    let angles = (0..DIRECTIONS).map(|k| (PI * k as f64 / DIRECTIONS as f64).sin_cos());
    let sections = angles.filter_map(|(sin, cos)| gauge.section(chain[chain.len() / 2], Vector2::new(cos, sin)));
    let narrowest = sections.min_by(|a, b| a.width.total_cmp(&b.width))?;
    let (along, reach) = (-left_of(narrowest.across), (chain.len() / 2).max(1) as i32);
    let section = |k: i32| gauge.section(narrowest.middle + along * f64::from(k), narrowest.across);
    let is_plain = |section: &Section| section.width <= (1.0 + SWELLING) * narrowest.width + gauge.slack / 2.0;
    Some((-reach..=reach).filter_map(section).filter(is_plain).collect())
}

/// For each end, the one that it runs on into. Piece `k` has the ends `2k` and `2k + 1`.
fn links(pieces: &[Vec<Section>], gauge: &Gauge) -> Vec<Option<usize>> {
    let ends_of = |piece: &Vec<Section>| {
        // The very last sections bend towards the junction.
        let inset = (piece.len() / 3).min(gauge.pen as usize / 2);
        let (first, last) = (piece[inset], piece[piece.len() - 1 - inset]);
        [(first.middle, left_of(first.across)), (last.middle, -left_of(last.across))]
    };
    let ends: Vec<_> = pieces.iter().flat_map(ends_of).collect();
    let tree = BoxTree::new(ends.iter().map(|end| Bounds::around(end.0, 0.0)));
    let mut offers = Vec::new();
    for (a, &(from, leaving)) in ends.iter().enumerate() {
        for b in tree.meeting(&Bounds::around(from, WIDEST_GAP * gauge.pen)).into_iter().filter(|b| b / 2 > a / 2) {
            let (gap, arriving) = (ends[b].0 - from, -ends[b].1);
            if leaving.dot(&gap).min(arriving.dot(&gap)) > BEND.cos() * gap.norm() {
                let bend = leaving.angle(&gap) + arriving.angle(&gap);
                offers.push((gap.norm() * (1.0 + BEND_COST * bend), a, b));
            }
        }
    }
    offers.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut links = vec![None; ends.len()];
    for (_, a, b) in offers {
        if links[a].or(links[b]).is_none() {
            (links[a], links[b]) = (Some(b), Some(a));
        }
    }
    links
}
