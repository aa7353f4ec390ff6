//! Gathers strokes into groups that stand apart on the sheet: no two groups' boxes meet.

use super::stroke::{Stroke, encloses};
use crate::geom::{Bounds, BoxTree};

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
