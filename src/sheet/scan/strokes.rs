//! Finds the lines and arcs that explain the ink of a picture.
//!
//! The longest piece of a path that is still unexplained is followed first. So the bent scraps that thinning leaves
//! at corners and crossings come last, when the lines that meet there have explained both their edges.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::carrier::Carrier;
use super::follow::Follower;
use super::section::Section;
use super::stroke::{Stroke, Style};
use super::{STAGE, paths, seeds};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Bounds, BoxTree, Point2, Vector2, left_of};

/// Fewer unexplained sections in a row than this share of the pen are a ragged edge.
const FEWEST: f64 = 0.4;
/// A stroke of no more than this many pens may be a dot.
const DOT: f64 = 2.5;
/// The sections near a stroke are looked up for this many pixels of it at a time.
const STRIDE: f64 = 64.0;

/// The sections of all the paths, and whether each edge of each lies in the ink of a stroke.
struct Ledger {
    sections: Vec<Section>,
    is_explained: Vec<[bool; 2]>,
    tree: BoxTree<2>,
}

/// A piece that is still to be followed. The one with most unexplained sections is the greatest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Seed {
    count: usize,
    first: usize,
    piece: usize,
}

/// Pieces of fewer than `shortest` sections are not followed.
pub(super) fn find(
    chains: &[Vec<Point2>],
    follower: &Follower,
    shortest: usize,
    budget: &Budget,
) -> Result<Vec<Stroke>> {
    let gauge = follower.gauge;
    let (mut sections, mut pieces) = (Vec::new(), Vec::new());
    for path in paths::of(chains, gauge) {
        budget.check(STAGE)?;
        let points: Vec<_> = path.iter().map(|section| section.middle).collect();
        for piece in seeds::pieces(&points, gauge) {
            let Range { start, end } = piece.points;
            let carrier = carrier_of(&path[start..end], piece.is_arc, follower);
            pieces.push((sections.len() + start..sections.len() + end, carrier));
        }
        sections.extend(path);
    }
    let tree = BoxTree::new(sections.iter().map(|section| Bounds::around(section.middle, section.width / 2.0)));
    let mut ledger = Ledger { is_explained: vec![[false; 2]; sections.len()], sections, tree };
    let seed = |piece: usize, open: Range<usize>| Seed { count: open.len(), first: open.start, piece };
    let mut queue: BinaryHeap<_> = pieces.iter().enumerate().map(|(k, piece)| seed(k, piece.0.clone())).collect();
    let shortest = shortest.max((FEWEST * gauge.pen).ceil() as usize).max(2);
    let mut strokes = Vec::new();
    while let Some(Seed { count, first, piece }) = queue.pop().filter(|seed| seed.count >= shortest) {
        budget.check(STAGE)?;
        let own = first..first + count;
        let mut open = ledger.open(own.clone());
        if open == [own.clone()] {
            let stroke = best(&ledger.sections[own.clone()], pieces[piece].1, follower);
            stroke.iter().for_each(|stroke| ledger.explain(stroke, gauge.slack));
            open = ledger.open(own.clone());
            if open == [own] {
                continue;
            }
            strokes.extend(stroke);
        }
        queue.extend(open.into_iter().map(|open| seed(piece, open)));
    }
    Ok(strokes)
}

/// The stroke of a seed. A dot does not show which way its line runs, and most run level or upright.
fn best(seed: &[Section], carrier: Carrier, follower: &Follower) -> Option<Stroke> {
    let (gauge, own) = (follower.gauge, follower.follow(seed, carrier));
    if own.as_ref().is_some_and(|own| own.length() > DOT * gauge.pen) {
        return own;
    }
    let along_axis = |axis: usize| {
        let (origin, along) = (seed[seed.len() / 2].middle, Vector2::ith(axis, 1.0));
        let section = gauge.section(origin, left_of(along))?;
        let stroke = follower.follow(&[section], Carrier::Line { origin: section.middle, along })?;
        matches!(&stroke.style, Style::Dashed(_)).then_some(stroke)
    };
    (0..2).filter_map(along_axis).max_by_key(|stroke| stroke.points.len()).or(own)
}

fn carrier_of(sections: &[Section], is_arc: bool, follower: &Follower) -> Carrier {
    let points: Vec<_> = sections.iter().map(|section| section.middle).collect();
    let Section { middle, across, .. } = sections[sections.len() / 2];
    follower.fit(&points, is_arc).unwrap_or(Carrier::Line { origin: middle, along: left_of(across) })
}

impl Ledger {
    /// The stretches of these sections that are unexplained.
    fn open(&self, sections: Range<usize>) -> Vec<Range<usize>> {
        let is_open = |edges: &[bool; 2]| edges.contains(&false);
        let (mut found, mut start) = (Vec::new(), sections.start);
        for stretch in self.is_explained[sections].chunk_by(|a, b| is_open(a) == is_open(b)) {
            found.extend(is_open(&stretch[0]).then_some(start..start + stretch.len()));
            start += stretch.len();
        }
        found
    }

    fn explain(&mut self, stroke: &Stroke, slack: f64) {
        let reach = stroke.width / 2.0 + slack;
        for k in 0..(stroke.length() / STRIDE).ceil() as usize {
            let from = stroke.span[0] + k as f64 * STRIDE;
            let window = stroke.carrier.curve([from, (from + STRIDE).min(stroke.span[1])]).bounds().grown(reach);
            for index in self.tree.meeting(&window) {
                for (is_explained, edge) in self.is_explained[index].iter_mut().zip(self.sections[index].edges()) {
                    *is_explained |= stroke.distance(edge) <= reach;
                }
            }
        }
    }
}
