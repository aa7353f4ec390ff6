//! The candidate wireframe: every curve in space that the views allow, cut into edges that meet only at vertices.
//!
//! Curves are first found whole, as strands, which may overlap and run past their true ends. Weaving cuts them at
//! every vertex and keeps one edge for each piece between two vertices.

mod flats;
mod lift;
mod weave;

pub(crate) use flats::diagonals;
pub(crate) use lift::{Support, lift, ray};
pub(crate) use weave::weave;

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::base::ids::{Table, id};
use crate::geom::{Curve3, Point3, PointSet, Tolerance};

id!(StrandId);
id!(VertexId);
id!(EdgeId);

const STAGE: &str = "building the wireframe";

/// A curve in space that may hold edges.
#[derive(Clone, Debug)]
pub(crate) struct Strand {
    pub curve: Curve3,
    /// Whether each end is a vertex. Otherwise the strand just stops, somewhere past its last edge.
    pub firm: [bool; 2],
    pub kind: Kind,
}

/// Why a strand exists. An edge that lies on several strands has the greatest of their kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// Two surfaces may join smoothly along it, drawn or not.
    Contact,
    /// The views show it.
    Drawn,
    /// Two candidate faces cross along it.
    Cutting,
    /// It is a silhouette, or cuts a curved surface into quarters.
    Seam,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Wireframe {
    pub vertices: Table<VertexId, Point3>,
    pub edges: Table<EdgeId, Edge>,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub curve: Curve3,
    /// Never equal.
    pub ends: [VertexId; 2],
    pub strands: Vec<StrandId>,
    pub kind: Kind,
}

impl Strand {
    pub fn firm(curve: Curve3, kind: Kind) -> Self {
        Self { curve, firm: [true; 2], kind }
    }

    /// The strands of an edge of a given wireframe. A curve is cut in quarters, so that none is closed.
    pub fn given(curve: &Curve3) -> Vec<Self> {
        let stops: Vec<_> = crate::geom::roots::steps(if curve.is_line() { 1 } else { 4 }).collect();
        stops.windows(2).map(|t| Self::firm(curve.part(t[0], t[1]), Kind::Drawn)).collect()
    }

    /// The stretch that is known to lie on its surfaces. A spline that was followed to where they touch runs straight on.
    pub fn core(&self) -> Cow<'_, Curve3> {
        match &self.curve {
            Curve3::Spline(spline) if spline.spans() > 2 && self.firm != [true; 2] => {
                let [first, last] = self.firm.map(|firm| if firm { 0.0 } else { 1.0 / spline.spans() as f64 });
                Cow::Owned(self.curve.part(first, 1.0 - last))
            }
            curve => Cow::Borrowed(curve),
        }
    }

    pub fn loose(curve: Curve3, kind: Kind) -> Self {
        Self { curve, firm: [false; 2], kind }
    }
}

impl Wireframe {
    /// The edges at each vertex.
    pub fn stars(&self) -> Table<VertexId, Vec<EdgeId>> {
        let mut stars = self.vertices.map(|_| Vec::new());
        self.edges.entries().for_each(|(id, edge)| edge.ends.iter().for_each(|&end| stars[end].push(id)));
        stars
    }

    /// Clears `kept` for each edge that has an end to itself, until none has.
    pub fn drop_dangling(&self, kept: &mut Table<EdgeId, bool>) {
        let stars = self.stars();
        let mut degrees = stars.map(|star| star.iter().filter(|&&edge| kept[edge]).count());
        let mut pending: Vec<_> = degrees.ids().filter(|&vertex| degrees[vertex] == 1).collect();
        while let Some(vertex) = pending.pop() {
            let Some(&edge) = stars[vertex].iter().find(|&&edge| kept[edge]) else { continue };
            kept[edge] = false;
            for end in self.edges[edge].ends {
                degrees[end] -= 1;
                pending.extend((degrees[end] == 1).then_some(end));
            }
        }
    }
}

/// The strands without those that repeat an earlier one. Each pair of tangent surfaces finds its joint anew, and the work
/// of weaving grows with the square of the strands in one place.
pub(crate) fn distinct(strands: Table<StrandId, Strand>, tolerance: Tolerance) -> Table<StrandId, Strand> {
    let (mut points, mut known) = (PointSet::new(tolerance.exact()), FxHashMap::default());
    let mut kept = Table::<StrandId, Strand>::default();
    for strand in strands {
        let [a, middle, b] = [0.0, 0.5, 1.0].map(|t| points.insert(strand.curve.at(t)));
        let [first, last] = [(a, strand.firm[0]), (b, strand.firm[1])];
        let key = (first.min(last), middle, first.max(last), std::mem::discriminant(&strand.curve));
        let kind = strand.kind;
        let id = *known.entry(key).or_insert_with(|| kept.push(strand));
        kept[id].kind = kept[id].kind.max(kind);
    }
    kept
}

/// How far past its drawn end a strand is followed, in a drawing with curves.
pub(crate) fn overshoot(tolerance: Tolerance) -> f64 {
    4.0 * tolerance.spline
}
