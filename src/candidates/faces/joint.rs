//! What two faces draw where they share an edge.

use std::ops::{BitAnd, BitOr};

use super::{Coedge, FaceId, Faces};
use crate::base::effort;
use crate::base::ids::Id;
use crate::candidates::arrange::{ViewId, Views};
use crate::candidates::wireframe::{EdgeId, Kind};
use crate::geom::{SMOOTH_ANGLE, Vector3};

/// Where along an edge its faces are compared.
const STATIONS: [f64; 3] = [0.5, 0.1, 0.9];
/// On a silhouette, the normal is square to the line of sight to within this cosine.
const GRAZING: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ViewSet(u64);

impl ViewSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);

    pub fn of(views: impl Iterator<Item = ViewId>) -> Self {
        Self(views.fold(0, |set, view| set | 1 << view.index()))
    }

    pub fn has(self, view: ViewId) -> bool {
        self.0 >> view.index() & 1 == 1
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }
}

impl BitOr for ViewSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for ViewSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// One side of a face, along an edge.
#[derive(Clone, Debug)]
pub(crate) struct Use {
    pub face: FaceId,
    pub forward: bool,
    /// The unit direction from the middle of the edge into the face.
    pub inward: Vector3,
    normals: [Vector3; 3],
    /// The views in which the edge is the surface's silhouette.
    silhouette: ViewSet,
}

/// How two faces meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Joint {
    /// They are pieces of one surface. The edge is drawn only in the views where it is a silhouette.
    Flush(ViewSet),
    /// They are tangent. The edge is drawn where it is a silhouette, and may be drawn anywhere.
    Smooth(ViewSet),
    /// They meet at an angle. The edge is drawn in every view.
    Crease,
}

impl Joint {
    pub fn must_draw(self) -> ViewSet {
        match self {
            Self::Flush(views) | Self::Smooth(views) => views,
            Self::Crease => ViewSet::ALL,
        }
    }

    pub fn may_draw(self) -> ViewSet {
        if let Self::Flush(views) = self { views } else { ViewSet::ALL }
    }

    pub fn is_flush(self) -> bool {
        matches!(self, Self::Flush(_))
    }
}

impl Faces {
    pub(super) fn make_use(&self, face: FaceId, Coedge { edge, forward }: Coedge, views: &Views) -> Use {
        let (surface, edge) = (self.surface(face), &self.wireframe.edges[edge]);
        let normals = if surface.is_plane() {
            [surface.frame().z; 3]
        } else {
            STATIONS.map(|t| surface.normal(&edge.curve.at(t)))
        };
        let inward = normals[0].cross(&edge.curve.tangent(STATIONS[0])) * if forward { 1.0 } else { -1.0 };
        let grazed = |view: &ViewId| {
            let sight = views.graphs[*view].frame.z;
            !surface.is_edge_on(&sight, GRAZING) && normals.iter().all(|normal| normal.dot(&sight).abs() <= GRAZING)
        };
        let silhouette = ViewSet::of(views.graphs.ids().filter(|view| edge.kind == Kind::Seam && grazed(view)));
        Use { face, forward, inward, normals, silhouette }
    }

    pub fn joint(&self, a: &Use, b: &Use) -> Joint {
        effort::add(2);
        let curved = || !(self.surface(a.face).is_plane() && self.surface(b.face).is_plane());
        let tangent = || a.normals.iter().zip(&b.normals).all(|(m, n)| m.cross(n).norm() <= SMOOTH_ANGLE);
        if self.faces[a.face].surface == self.faces[b.face].surface {
            Joint::Flush(a.silhouette)
        } else if a.inward.dot(&b.inward) < 0.0 && curved() && tangent() {
            Joint::Smooth(a.silhouette | b.silhouette)
        } else {
            Joint::Crease
        }
    }

    /// Whether a solid may have this joint on this edge, for all that the views show of the edge.
    pub fn allows(&self, edge: EdgeId, joint: Joint) -> bool {
        let cutting = self.wireframe.edges[edge].kind == Kind::Cutting;
        (joint.must_draw() & self.denied[edge]).count() <= self.leeway.denials && (joint.is_flush() || !cutting)
    }

    /// Each two uses of an edge, with their joint.
    pub fn joints(&self, edge: EdgeId) -> impl Iterator<Item = ([FaceId; 2], Joint)> {
        let uses = &self.uses[edge];
        let later = move |(k, a)| uses[k + 1..].iter().map(move |b: &Use| (a, b));
        uses.iter().enumerate().flat_map(later).map(|(a, b): (&Use, &Use)| ([a.face, b.face], self.joint(a, b)))
    }
}
