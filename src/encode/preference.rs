//! Soft clauses that count a solid's faces, for finding the plainest of more solids than can be listed.
//!
//! A used face costs one unless it continues an earlier one, so a face in many pieces costs about one.

use super::{Encoder, Formula};

impl Encoder<'_> {
    pub(super) fn preferences(&mut self) {
        let faces = self.faces;
        for (id, face) in faces.faces.entries() {
            let beside = face.coedges().flat_map(|coedge| &faces.uses[coedge.edge]).map(|side| side.face);
            let mut earlier: Vec<_> =
                beside.filter(|&other| other < id && faces.faces[other].surface == face.surface).collect();
            earlier.sort_unstable();
            earlier.dedup();
            for _ in 0..faces.surfaces.list[face.surface].cost() {
                self.formula
                    .preferences
                    .push(earlier.iter().map(|&other| Formula::used(other)).chain([!Formula::used(id)]));
            }
        }
    }
}
