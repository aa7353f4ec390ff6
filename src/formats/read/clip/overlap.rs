//! The outline of what several areas have in common: a fill as it shows through its clipping paths.

use super::{Area, divided};
use crate::geom::{Bounds, BoxTree, Curve2, left_of};

/// Each side of a boundary is probed this many times its error away.
const PROBE: f64 = 2.0;

/// Closed loops that have the common area on their left. So it is what lies inside an odd number of them.
pub(crate) fn loops(areas: &[&Area]) -> Vec<Vec<Curve2>> {
    let common = areas.iter().map(|area| area.bounds).reduce(|all, one| all.intersection(&one));
    let Some(common) = common.filter(|bounds| !bounds.is_empty()) else { return Vec::new() };
    let (mut pieces, mut gap) = (Vec::new(), 0.0_f64);
    for (k, area) in areas.iter().enumerate() {
        let probe = PROBE * area.error();
        for curve in area.boundary.iter().filter(|curve| curve.bounds().grown(probe).meets(&common)) {
            let sides = |[from, to]: [f64; 2]| {
                let middle = from.midpoint(to);
                let (at, aside) = (curve.at(middle), left_of(curve.tangent(middle)) * probe);
                let is_known = areas[..k].iter().any(|earlier| earlier.borders(&at, probe));
                [at + aside, at - aside].map(|p| !is_known && areas.iter().all(|area| area.contains(&p)))
            };
            for (sides, piece) in divided(curve, areas.iter().flat_map(|area| area.crossings(curve)).collect(), sides) {
                if sides[0] != sides[1] && piece.length() > probe {
                    pieces.push(if sides[0] { piece } else { piece.reversed() });
                    gap = gap.max(PROBE * probe);
                }
            }
        }
    }
    chained(pieces, gap)
}

/// Puts after each piece the one that starts nearest to its end, within `gap`.
fn chained(pieces: Vec<Curve2>, gap: f64) -> Vec<Vec<Curve2>> {
    let starts: Vec<_> = pieces.iter().map(|piece| piece.at(0.0)).collect();
    let tree = BoxTree::new(starts.iter().map(|start| Bounds::around(*start, 0.0)));
    let mut left: Vec<_> = pieces.into_iter().map(Some).collect();
    let mut loops = Vec::new();
    for first in 0..left.len() {
        let (mut chain, mut next) = (Vec::new(), Some(first));
        while let Some(piece) = next.and_then(|k| left[k].take()) {
            let end = piece.at(1.0);
            chain.push(piece);
            let open = tree.meeting(&Bounds::around(end, gap)).into_iter().filter(|&k| k == first || left[k].is_some());
            next = open.min_by(|&a, &b| (starts[a] - end).norm().total_cmp(&(starts[b] - end).norm()));
        }
        loops.extend((!chain.is_empty()).then_some(chain));
    }
    loops
}
