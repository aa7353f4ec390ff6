//! Finds balloons and leaders that end in a dot, where a file has them as loose lines in the part's own pen.

use super::Contacts;
use crate::geom::{Bounds, Curve2};
use crate::sheet::layout::stroke::{Ink, Stroke};
use crate::sheet::marks::{Role, Sheet, Text};

/// A balloon holds no more letters than this.
const LETTERS: usize = 3;
/// Its diameter, in heights of its text.
const RING: std::ops::Range<f64> = 1.4..5.0;
/// A ring is square and centred on its text to this share of its size, and a dot is square to it.
const ROUND: f64 = 0.2;
/// A leader starts on its ring to this share of its size.
const ON_RING: f64 = 0.03;
/// A dot is smaller than this share of its leader.
const DOT: f64 = 0.25;
/// A round outline has curves, or this many sides.
const SIDES: usize = 8;

/// Sets aside each leader that ends in a dot, and each ring round a number that a leader starts from. Returns how many.
pub(crate) fn set_aside(strokes: &mut [Stroke], sheet: &Sheet, tolerance: f64) -> usize {
    let contacts = Contacts::of(strokes, tolerance);
    let mut gone = Vec::new();
    for (range, bounds) in round_marks(strokes) {
        let (center, size) = (bounds.center(), bounds.extent().x);
        let is_line = |k: &usize| strokes[*k].curve.is_line() && !range.contains(k);
        let reaches = |k: usize| strokes[k].curve.ends().map(|end| (end - center).norm() / size);
        if sheet.marks[strokes[range.start].mark].role == Role::Fill {
            let is_leader = |&k: &usize| matches!(reaches(k), [a, b] if a.min(b) <= ROUND && a.max(b) * DOT > 1.0);
            gone.extend(contacts.near(center, size / 2.0).filter(is_line).filter(is_leader));
            continue;
        }
        let is_number = |text: &Text| {
            (text.at - center).norm() <= ROUND * size
                && text.text.chars().count() <= LETTERS
                && RING.contains(&(size / text.height))
        };
        if !sheet.texts.iter().any(is_number) {
            continue;
        }
        // The leader may have been set aside already, by its arrowhead.
        let leaves = |&k: &usize| matches!(reaches(k), [a, b] if (a.min(b) - 0.5).abs() <= ON_RING && a.max(b) > 1.0);
        let is_radial =
            |&k: &usize| (strokes[k].curve.at(0.0) - center).perp(&strokes[k].curve.tangent(0.0)).abs() <= ROUND * size;
        let leaders: Vec<_> = (0..strokes.len()).filter(is_line).filter(leaves).filter(is_radial).collect();
        if let [leader] = leaders[..] {
            gone.extend(range.clone().chain([leader]));
        }
    }
    gone.sort_unstable();
    gone.dedup();
    gone.retain(|&k| strokes[k].is_part());
    gone.iter().for_each(|&k| strokes[k].take_for(Ink::Annotation));
    gone.len()
}

/// The strokes and the box of each mark that is closed and about round.
fn round_marks(strokes: &[Stroke]) -> Vec<(std::ops::Range<usize>, Bounds<2>)> {
    let (mut found, mut start) = (Vec::new(), 0);
    for mark in strokes.chunk_by(|a, b| a.mark == b.mark) {
        let bounds = Bounds::all(mark.iter().map(|stroke| stroke.bounds));
        let gap = mark[0].curve.at(0.0) - mark[mark.len() - 1].curve.at(1.0);
        let is_bent = mark.len() >= SIDES || !mark.iter().map(|stroke| &stroke.curve).any(Curve2::is_line);
        let is_round =
            bounds.extent().min() > (1.0 - ROUND) * bounds.extent().max() && gap.norm() < ROUND * bounds.extent().x;
        found.extend((is_bent && is_round).then_some((start..start + mark.len(), bounds)));
        start += mark.len();
    }
    found
}
