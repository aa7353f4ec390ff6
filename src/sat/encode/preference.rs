//! Soft clauses that count a solid's faces, for finding the plainest of more solids than can be listed.
//!
//! A used face costs one unless it continues an earlier one without a crease, so a face in many pieces, or a set of
//! faces that join smoothly, costs about one.

use super::{Encoder, Formula};
use crate::candidates::faces::Joint;

impl Encoder<'_> {
    pub(super) fn preferences(&mut self) {
        let faces = self.faces;
        for (id, face) in faces.faces.entries() {
            let joints = face.coedges().flat_map(|coedge| faces.joints(coedge.edge));
            let continued = joints.filter(|([a, b], joint)| *b == id && *a < id && *joint != Joint::Crease);
            let mut clause: Vec<_> = continued.map(|([earlier, _], _)| Formula::used(earlier)).collect();
            clause.sort_unstable();
            clause.dedup();
            clause.push(!Formula::used(id));
            for _ in 0..=usize::from(faces.surfaces.list[face.surface].is_unusual()) {
                self.formula.preferences.push(clause.iter().copied());
            }
        }
    }
}
