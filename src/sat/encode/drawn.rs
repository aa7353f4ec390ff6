//! The literals that say that an edge exists, or is drawn in a view. Each is defined when it is first asked for.

use varisat::Lit;

use super::formula::Meaning;
use super::sight::Thing;
use super::{Encoder, Formula};
use crate::base::ids::Table;
use crate::candidates::arrange::ViewId;
use crate::candidates::faces::{Faces, Joint};
use crate::candidates::wireframe::EdgeId;

/// A tangent edge may be drawn, but need not be.
#[derive(Clone, Copy)]
pub(super) enum Need {
    Must,
    May,
}

#[derive(Default)]
struct Known {
    /// The pairs of faces that can meet on the edge.
    joints: Vec<([Lit; 2], Joint)>,
    present: Option<Lit>,
    /// For each subset of `joints`, the literal that says that one of them is made.
    subsets: Vec<(Vec<bool>, Lit)>,
}

pub(super) struct Cache(Table<EdgeId, Known>);

impl Cache {
    pub fn new(faces: &Faces) -> Self {
        let known = |edge| {
            let allowed = faces.joints(edge).filter(|(_, joint)| faces.allows(edge, *joint));
            Known {
                joints: allowed.map(|(pair, joint)| (pair.map(Formula::used), joint)).collect(),
                ..Known::default()
            }
        };
        Self(faces.uses.ids().map(known).collect())
    }
}

impl Encoder<'_> {
    fn users(&self, edge: EdgeId) -> Vec<Lit> {
        self.faces.uses[edge].iter().map(|side| Formula::used(side.face)).collect()
    }

    pub(super) fn present(&mut self, edge: EdgeId) -> Option<Lit> {
        if self.drawn.0[edge].present.is_none() {
            // No face is alone on an edge, so one of them can go unasked.
            let users = self.users(edge);
            self.drawn.0[edge].present = self.formula.any(users.get(1..)?, Meaning::Present(edge));
        }
        self.drawn.0[edge].present
    }

    /// The literal that says that a thing draws a line in a view.
    pub(super) fn draws(&mut self, thing: Thing, view: ViewId, need: Need) -> Option<Lit> {
        match thing {
            Thing::Edge(edge) => self.drawn(edge, view, need),
            Thing::Outline(face) => Some(Formula::used(face)),
            Thing::Face(_) | Thing::Cut(_) => None,
        }
    }

    pub(super) fn drawn(&mut self, edge: EdgeId, view: ViewId, need: Need) -> Option<Lit> {
        self.joined(edge, |joint| match need {
            Need::Must => joint.must_draw().has(view),
            Need::May => joint.may_draw().has(view),
        })
    }

    /// The literal that says that two used faces make a joint of a wanted kind on the edge. `None` is false.
    pub(super) fn joined(&mut self, edge: EdgeId, wanted: impl Fn(Joint) -> bool) -> Option<Lit> {
        let known = &self.drawn.0[edge];
        match known.joints.iter().filter(|joint| wanted(joint.1)).count() {
            0 => return None,
            all if all == known.joints.len() => return self.present(edge),
            _ => {}
        }
        let subset: Vec<_> = known.joints.iter().map(|joint| wanted(joint.1)).collect();
        if let Some(found) = known.subsets.iter().find(|found| found.0 == subset) {
            return Some(found.1);
        }
        let (joined, users) = (self.formula.variable(Meaning::Drawn(edge)), self.users(edge));
        self.formula.define(users.iter().copied().chain([!joined]));
        for (&([a, b], _), &wanted) in known.joints.iter().zip(&subset) {
            let others = users.iter().copied().filter(|&c| self.faces.leeway.nonmanifold && c != a && c != b);
            if wanted {
                self.formula.define([!a, !b, joined]);
            } else {
                self.formula.define(others.chain([!a, !b, !joined]));
            }
        }
        self.drawn.0[edge].subsets.push((subset, joined));
        Some(joined)
    }
}
