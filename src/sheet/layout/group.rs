//! Gathers strokes into groups that stand apart on the sheet: no two groups' boxes meet.

use petgraph::unionfind::UnionFind;

use super::clutter::section;
use super::stroke::{Stroke, encloses};
use crate::geom::{Bounds, BoxTree, Vector2};

/// A picture reaches into a view's box by less than this share of the smaller of the two.
const CORNER: f64 = 0.2;
/// A picture and a view have more strokes than this between them.
const FEWEST: usize = 24;

#[derive(Clone, Debug)]
pub(super) struct Group {
    pub bounds: Bounds<2>,
    /// Indices of strokes, ascending.
    pub members: Vec<usize>,
}

/// The groups of the given strokes, largest first. Boxes within `gap` of each other meet.
pub(super) fn groups(strokes: &[Stroke], chosen: impl IntoIterator<Item = usize>, gap: f64) -> Vec<Group> {
    let mut groups: Vec<_> =
        chosen.into_iter().map(|k| Group { bounds: strokes[k].bounds, members: vec![k] }).collect();
    loop {
        let before = groups.len();
        groups = merged(groups, gap);
        if groups.len() == before {
            groups.iter_mut().for_each(|group| group.members.sort_unstable());
            return groups;
        }
    }
}

/// A group in two, if it is a pictorial view and another figure whose boxes overlap at a corner.
pub(super) fn without_picture(strokes: &[Stroke], group: Group, gap: f64) -> Vec<Group> {
    let own = || group.members.iter().map(|&k| &strokes[k]);
    if group.members.len() < FEWEST || !section::recedes(own()) {
        return vec![group];
    }
    let (tree, mut touching) = (BoxTree::new(own().map(|stroke| stroke.bounds)), UnionFind::new(group.members.len()));
    for (k, end) in own().enumerate().flat_map(|(k, stroke)| stroke.curve.ends().map(|end| (k, end))) {
        let near = tree.meeting(&Bounds::around(end, gap)).into_iter();
        near.filter(|&j| strokes[group.members[j]].curve.distance(&end) <= gap).for_each(|j| _ = touching.union(j, k));
    }
    let mut boxes = vec![Bounds::empty(); group.members.len()];
    own().enumerate().for_each(|(k, stroke)| boxes[touching.find(k)] = boxes[touching.find(k)].union(&stroke.bounds));
    boxes.retain(|bounds| !bounds.is_empty());
    boxes.sort_by(|a, b| b.diagonal().total_cmp(&a.diagonal()));
    let area = |bounds: &Bounds<2>| bounds.extent().sup(&Vector2::zeros()).product();
    let is_apart = |other: &&Bounds<2>| area(&other.intersection(&boxes[0])) < CORNER * area(other);
    let Some(other) = boxes.iter().find(is_apart) else { return vec![group] };
    let (theirs, ours) = group.members.iter().partition(|&&k| encloses(other, &strokes[k].bounds));
    let part = |members: Vec<usize>| Group { bounds: Bounds::all(members.iter().map(|&k| strokes[k].bounds)), members };
    let parts = [ours, theirs].map(part);
    let [first, second] = parts.each_ref().map(|part| section::is_pictorial(strokes, &part.bounds));
    if first != second { parts.into() } else { vec![group] }
}

fn merged(mut groups: Vec<Group>, gap: f64) -> Vec<Group> {
    groups.sort_by(|a, b| b.bounds.extent().norm_squared().total_cmp(&a.bounds.extent().norm_squared()));
    let tree = BoxTree::new(groups.iter().map(|group| group.bounds));
    let mut found = Vec::new();
    for seed in 0..groups.len() {
        let mut grown = Group { bounds: groups[seed].bounds, members: std::mem::take(&mut groups[seed].members) };
        // What lies inside the last window has been taken already, so each pass looks only at the new rim.
        let mut searched = Bounds::empty();
        while !grown.members.is_empty() && searched != grown.bounds.grown(gap) {
            let window = grown.bounds.grown(gap);
            let absorb = |k: usize| {
                if !groups[k].members.is_empty() {
                    grown.bounds = grown.bounds.union(&groups[k].bounds);
                    grown.members.append(&mut groups[k].members);
                }
            };
            tree.search(|b| b.meets(&window) && !encloses(&searched, b), absorb);
            searched = window;
        }
        found.extend((!grown.members.is_empty()).then_some(grown));
    }
    found
}
