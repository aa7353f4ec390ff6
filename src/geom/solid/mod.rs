//! A solid as its boundary: what the solver decodes, the model readers make, and the projector and writers take.

mod polish;
#[cfg(test)]
pub(crate) mod samples;

use crate::base::ids::{Table, id};
use crate::geom::{Bounds, Curve3, Point3, Region, Surface};

id!(VertexId);
id!(EdgeId);
id!(FaceId);

/// A bounded solid with exact faces and edges, in millimetres.
///
/// In a solid that the solver made, no face wraps round its surface or has a pole inside it (a closed surface is
/// in halves, a torus in quarters), and no edge is closed. A solid that was read from a file may have all of these.
#[derive(Clone, Debug, Default)]
pub struct Solid {
    pub(crate) vertices: Table<VertexId, Point3>,
    pub(crate) edges: Table<EdgeId, Edge>,
    pub(crate) faces: Table<FaceId, Face>,
    pub(crate) bodies: Vec<Body>,
}

/// The curve runs from `ends[0]` to `ends[1]`, and meets them within the drawing's tolerance.
#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub curve: Curve3,
    pub ends: [VertexId; 2],
}

/// An edge as a face's boundary runs along it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Coedge {
    pub edge: EdgeId,
    pub forward: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Face {
    /// Pieces of one face have equal surfaces.
    pub surface: Surface,
    /// Whether the surface's normal points out of the solid.
    pub outward: bool,
    /// Closed chains, in any order, with the face on their left as seen from outside the solid.
    pub loops: Vec<Vec<Coedge>>,
}

/// One connected lump of material: its outer shell, and a shell for each sealed cavity.
#[derive(Clone, Debug)]
pub(crate) struct Body {
    pub outer: Vec<FaceId>,
    pub cavities: Vec<Vec<FaceId>>,
}

impl Face {
    /// The edges that have the face on one side only, with it on their left as seen from the surface's positive side.
    pub fn rim(&self) -> Vec<Coedge> {
        let mut coedges: Vec<_> = self.loops.iter().flatten().collect();
        coedges.sort_by_key(|c| c.edge);
        let once = coedges.chunk_by(|a, b| a.edge == b.edge).filter(|uses| uses.len() % 2 == 1);
        once.map(|uses| Coedge { edge: uses[0].edge, forward: uses[0].forward == self.outward }).collect()
    }
}

impl Solid {
    /// How many straight steps follow all its edges: a measure of the work that it takes.
    pub(crate) fn chords(&self) -> usize {
        self.edges.iter().map(|edge| edge.curve.strides()).sum()
    }

    /// A face's boundary with the face on its left as seen from the surface's positive side, without seams.
    pub(crate) fn boundary(&self, face: &Face) -> Vec<Curve3> {
        let directed = |Coedge { edge, forward }| {
            let curve = &self.edges[edge].curve;
            if forward { curve.clone() } else { curve.reversed() }
        };
        face.rim().into_iter().map(directed).collect()
    }

    pub(crate) fn region(&self, face: &Face) -> Region {
        Region::new(face.surface.clone(), self.boundary(face))
    }

    /// The box round the edges alone. A sphere or a torus can bulge beyond it.
    pub(crate) fn edge_bounds(&self) -> Bounds<3> {
        Bounds::all(self.edges.iter().map(|edge| edge.curve.bounds()))
    }

    pub(crate) fn moved(&self, motion: &nalgebra::Isometry3<f64>) -> Self {
        Self {
            vertices: self.vertices.map(|p| motion * p),
            edges: self.edges.map(|e| Edge { curve: e.curve.mapped(|p| motion * p, |v| motion * v), ends: e.ends }),
            faces: self.faces.map(|f| Face { surface: f.surface.moved(motion), ..f.clone() }),
            bodies: self.bodies.clone(),
        }
    }
}
