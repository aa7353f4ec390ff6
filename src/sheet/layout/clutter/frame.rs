//! Finds the frame round a sheet and the title block on it.
//!
//! A plate with holes is a rectangle round other shapes too. The caller asks only when the rectangle is no view, and
//! believes the answer only if the sheet has text or what is left is more than holes.

use super::{Contacts, direction};
use crate::geom::Bounds;
use crate::sheet::layout::group::{Group, groups};
use crate::sheet::layout::stroke::{Ink, Stroke, encloses};
use crate::sheet::layout::united;

/// A side of the frame is at least this share of the sheet's length.
const SIDE: f64 = 0.75;
/// It lies within this share of the sheet's length from the edge.
const MARGIN: f64 = 0.12;
/// Nothing depends on a frame, so its sides are often left askew, by up to this share of the sheet.
const ASKEW: f64 = 2e-3;
/// A title block covers less than this share of the sheet.
const TITLE_BLOCK: f64 = 0.35;

/// Sets aside the frame round `group`, and all that is in its margin or its title block. Returns whether it has one.
pub(crate) fn set_aside(strokes: &mut [Stroke], group: &Group, tolerance: f64) -> bool {
    let sides_within = |tolerance: f64| Some((sides(strokes, group, tolerance)?, tolerance));
    let found = sides_within(tolerance).or_else(|| sides_within(tolerance.max(ASKEW * group.bounds.diagonal())));
    let Some(((sides, inside), tolerance)) = found else { return false };
    let rules = ruled_from(strokes, &sides, tolerance);
    let area = |bounds: &Bounds<2>| bounds.extent().product();
    let within = inside.grown(tolerance);
    let inner = rules.iter().copied().filter(|&k| !sides.contains(&k) && encloses(&within, &strokes[k].bounds));
    let mut blocks: Vec<_> = groups(strokes, inner, tolerance).iter().map(|block| block.bounds).collect();
    blocks.retain(|block| area(block) < TITLE_BLOCK * area(&inside));
    rules.iter().for_each(|&k| strokes[k].take_for(Ink::Frame));
    let sheet = group.bounds.grown(MARGIN * group.bounds.extent().min());
    for stroke in strokes.iter_mut().filter(|stroke| stroke.is_part() && encloses(&sheet, &stroke.bounds)) {
        if !stroke.bounds.meets(&inside.grown(-tolerance))
            || blocks.iter().any(|block| encloses(&block.grown(tolerance), &stroke.bounds))
        {
            stroke.take_for(Ink::Frame);
        }
    }
    true
}

/// The long lines along the four edges of a group, and the box inside them all.
fn sides(strokes: &[Stroke], group: &Group, tolerance: f64) -> Option<(Vec<usize>, Bounds<2>)> {
    let (sheet, mut inside, mut sides, mut seen) = (group.bounds, group.bounds, Vec::new(), [[false; 2]; 2]);
    for axis in 0..2 {
        let across = 1 - axis;
        let level = |k: &usize| strokes[*k].bounds.low[across];
        let mut lines: Vec<_> =
            group.members.iter().copied().filter(|&k| direction(&strokes[k], tolerance) == Some(axis)).collect();
        lines.sort_by(|a, b| level(a).total_cmp(&level(b)));
        for row in lines.chunk_by(|a, b| level(b) - level(a) <= tolerance) {
            let (at, margin) = (level(&row[0]), MARGIN * sheet.extent()[across]);
            let spans = row.iter().map(|&k| (strokes[k].bounds.low[axis], strokes[k].bounds.high[axis]));
            if !united(spans.collect(), tolerance).iter().any(|(from, to)| to - from >= SIDE * sheet.extent()[axis]) {
                continue;
            } else if at < sheet.low[across] + margin {
                (inside.low[across], seen[across][0]) = (inside.low[across].max(at), true);
            } else if at > sheet.high[across] - margin {
                (inside.high[across], seen[across][1]) = (inside.high[across].min(at), true);
            } else {
                continue;
            }
            sides.extend(row);
        }
    }
    (seen == [[true; 2]; 2]).then_some((sides, inside))
}

/// The sides, and the level and upright lines that end on them or on each other.
fn ruled_from(strokes: &[Stroke], sides: &[usize], tolerance: f64) -> Vec<usize> {
    let contacts = Contacts::of(strokes, tolerance);
    let (mut found, mut taken, mut next) = (sides.to_vec(), vec![false; strokes.len()], 0);
    sides.iter().for_each(|&k| taken[k] = true);
    while let Some(&rule) = found.get(next) {
        for k in contacts.tree.meeting(&strokes[rule].bounds.grown(tolerance)) {
            let ends_on_it =
                || strokes[k].curve.ends().iter().any(|end| strokes[rule].curve.distance(end) <= tolerance);
            if !taken[k] && direction(&strokes[k], tolerance).is_some() && ends_on_it() {
                taken[k] = true;
                found.push(k);
            }
        }
        next += 1;
    }
    found
}
