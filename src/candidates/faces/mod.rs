//! Candidate faces: the smallest regions that candidate edges enclose on each candidate surface.
//!
//! Every face of every solution is a union of these. Each that remains has, on each of its edges, a partner with
//! which it draws nothing that the views lack. No face wraps round its surface or holds a silhouette.

mod crossing;
mod joint;
mod outlines;
mod prune;
mod rays;
mod trace;

use std::sync::OnceLock;

pub(crate) use joint::{Joint, Use, ViewSet};
pub(crate) use rays::Hit;

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::{Table, id};
use crate::candidates::arrange::Views;
use crate::candidates::surfaces::{SurfaceId, Surfaces};
use crate::candidates::wireframe::{EdgeId, Strand, StrandId, Wireframe};
use crate::geom::measure::Measure;
use crate::geom::{Bounds, BoxTree, Curve3, Region, Surface, Tolerance};

id!(FaceId);

const STAGE: &str = "tracing faces";

/// What a solid's edges may be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leeway {
    pub nonmanifold: bool,
    /// How many views may deny an edge.
    pub denials: u32,
    /// A surface whose faces are all narrower than this is dropped.
    pub narrowest: f64,
}

pub(crate) struct Faces {
    pub wireframe: Wireframe,
    pub surfaces: Surfaces,
    pub faces: Table<FaceId, Face>,
    /// For each edge, the faces beside it. A face that lies on both sides is there twice.
    pub uses: Table<EdgeId, Vec<Use>>,
    /// For each edge, the views that do not show all of it.
    pub unshown: Table<EdgeId, ViewSet>,
    /// Those of them that would, if it existed.
    pub denied: Table<EdgeId, ViewSet>,
    /// The pairs of faces that pass through each other.
    pub crossings: Vec<Crossing>,
    pub leeway: Leeway,
    pub tolerance: Tolerance,
    tree: BoxTree<3>,
}

pub(crate) struct Crossing {
    pub faces: [FaceId; 2],
    /// Where they cross, if both are flat.
    pub cuts: Vec<Curve3>,
}

pub(crate) struct Face {
    pub surface: SurfaceId,
    /// The outer loop first. The face is on their left, seen from the surface's positive side.
    pub loops: Vec<Vec<Coedge>>,
    pub bounds: Bounds<3>,
    region: OnceLock<Region>,
    measure: OnceLock<Measure>,
    beyond: OnceLock<Vec<Hit>>,
    outlines: OnceLock<Vec<outlines::Outline>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Coedge {
    pub edge: EdgeId,
    pub forward: bool,
}

impl Face {
    pub fn coedges(&self) -> impl Iterator<Item = Coedge> {
        self.loops.iter().flatten().copied()
    }
}

impl Faces {
    pub fn new(
        (strands, wireframe): (&Table<StrandId, Strand>, Wireframe),
        surfaces: Surfaces,
        views: &Views,
        leeway: Leeway,
        budget: &Budget,
    ) -> Result<Self> {
        budget.begin(STAGE)?;
        let mut faces = Self {
            unshown: wireframe.edges.map(|_| ViewSet::NONE),
            denied: wireframe.edges.map(|_| ViewSet::NONE),
            uses: wireframe.edges.map(|_| Vec::new()),
            wireframe,
            surfaces,
            faces: Table::default(),
            crossings: Vec::new(),
            leeway,
            tolerance: views.tolerance,
            tree: BoxTree::new([]),
        };
        prune::settle(&mut faces, strands, views, budget)?;
        faces.tree = BoxTree::new(faces.faces.iter().map(|face| face.bounds.grown(views.tolerance.point)));
        faces.crossings = crossing::find(&faces, budget)?;
        Ok(faces)
    }

    pub fn surface(&self, face: FaceId) -> &Surface {
        &self.surfaces.list[self.faces[face].surface].surface
    }

    /// The face's edges as directed curves, without those that have it on both sides.
    pub fn boundary(&self, face: FaceId) -> Vec<Curve3> {
        outline(&self.wireframe, self.faces[face].coedges())
    }

    pub fn region(&self, face: FaceId) -> &Region {
        self.faces[face].region.get_or_init(|| Region::new(self.surface(face).clone(), self.boundary(face)))
    }

    pub fn measure(&self, face: FaceId) -> &Measure {
        self.faces[face].measure.get_or_init(|| crate::geom::measure::face(self.surface(face), &self.boundary(face)))
    }
}

fn outline(wireframe: &Wireframe, coedges: impl Iterator<Item = Coedge>) -> Vec<Curve3> {
    let mut coedges: Vec<_> = coedges.collect();
    coedges.sort_unstable();
    let once = coedges.chunk_by(|a, b| a.edge == b.edge).filter(|uses| uses.len() == 1).map(|uses| uses[0]);
    let directed = |Coedge { edge, forward }| {
        let curve = &wireframe.edges[edge].curve;
        if forward { curve.clone() } else { curve.reversed() }
    };
    once.map(directed).collect()
}
