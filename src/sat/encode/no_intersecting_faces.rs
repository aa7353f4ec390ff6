//! Faces that pass through each other exclude each other, and a cutting edge is never a crease.

use super::{Encoder, Formula, Rule};
use crate::candidates::wireframe::Kind;

impl Encoder<'_> {
    pub(super) fn no_intersecting_faces(&mut self) {
        self.formula.begin(Rule::NoIntersectingFaces);
        let faces = self.faces;
        let cutting = faces.wireframe.edges.entries().filter(|(_, edge)| edge.kind == Kind::Cutting);
        let creases = cutting.flat_map(|(edge, _)| faces.joints(edge)).filter(|(_, joint)| !joint.is_flush());
        for pair in faces.crossings.iter().map(|crossing| crossing.faces).chain(creases.map(|(pair, _)| pair)) {
            self.formula.add(pair.map(|face| !Formula::used(face)));
        }
    }
}
