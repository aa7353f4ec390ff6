//! Finds construction lines that are drawn like lines of the part: those that stick out of a view, and projection
//! lines that run from one view to the next.

use super::{Contacts, direction};
use crate::geom::{Bounds, BoxTree};
use crate::sheet::layout::group::groups;
use crate::sheet::layout::stroke::{Ink, Stroke};

/// Lines that stop short of each other by this share of the sheet still meet.
const SHORT: f64 = 2e-3;
/// A construction line can hang on another, which hangs on a third.
const ROUNDS: usize = 3;

/// Sets aside each straight line with a free end that lies outside every figure of the other lines. Returns how many.
pub(crate) fn set_aside_whiskers(strokes: &mut [Stroke], tolerance: f64) -> usize {
    let size = Bounds::all(strokes.iter().filter(|stroke| stroke.is_part()).map(|stroke| stroke.bounds)).diagonal();
    let contacts = Contacts::of(strokes, tolerance.max(SHORT * size));
    let mut gone = vec![false; strokes.len()];
    for _ in 0..ROUNDS {
        let kept = || (0..strokes.len()).filter(|&k| strokes[k].is_part() && !gone[k]);
        let free_ends = |k: usize| {
            strokes[k]
                .curve
                .ends()
                .into_iter()
                .filter(|_| strokes[k].curve.is_line())
                .filter(|&end| contacts.is_free(k, end, &gone))
                .collect::<Vec<_>>()
        };
        let (loose, firm): (Vec<_>, Vec<_>) = kept().partition(|&k| !free_ends(k).is_empty());
        if loose.is_empty() {
            break;
        }
        let figures = BoxTree::new(groups(strokes, firm, contacts.tolerance).iter().map(|group| group.bounds));
        let sticks_out = |&k: &usize| {
            free_ends(k).iter().any(|&end| figures.meeting(&Bounds::around(end, contacts.tolerance)).is_empty())
        };
        let whiskers: Vec<_> = loose.into_iter().filter(sticks_out).collect();
        whiskers.into_iter().for_each(|k| gone[k] = true);
    }
    strokes.iter_mut().zip(&gone).filter(|(_, gone)| **gone).map(|(stroke, _)| stroke.take_for(Ink::Centre)).count()
}

/// The few widest strips across the sheet that only parallel lines cross, as those lines. A strip between two views
/// is one, and so is the shank of a bolt: the caller keeps a choice only if it leaves three views.
pub(crate) fn bridges(strokes: &[Stroke], axis: usize, tolerance: f64) -> Vec<Vec<usize>> {
    const MOST_STRIPS: usize = 4;
    let part = || strokes.iter().enumerate().filter(|(_, stroke)| stroke.is_part());
    let mut others: Vec<_> = part()
        .filter(|(_, stroke)| direction(stroke, tolerance) != Some(axis))
        .map(|(_, stroke)| stroke.bounds)
        .collect();
    others.sort_by(|a, b| a.low[axis].total_cmp(&b.low[axis]));
    let (mut strips, mut reached) = (Vec::new(), f64::NAN);
    for bounds in others {
        strips.extend((bounds.low[axis] - reached > tolerance).then_some((reached, bounds.low[axis])));
        reached = reached.max(bounds.high[axis]);
    }
    let crossing = |&(from, to): &(f64, f64)| {
        let middle = from.midpoint(to);
        part()
            .filter(|(_, stroke)| stroke.bounds.low[axis] < middle && middle < stroke.bounds.high[axis])
            .map(|(k, _)| k)
            .collect()
    };
    strips.sort_by(|a, b| (b.1 - b.0).total_cmp(&(a.1 - a.0)));
    strips.iter().take(MOST_STRIPS).map(crossing).collect()
}
