//! Blocks: the pieces into which the candidate faces cut space.
//!
//! Two sides of faces are in one block if they bound one wedge round an edge, or if a ray runs from one to the other.
//! A face that another crosses has no single state on either side, so it joins no block.
//!
//! Curved faces can cross at so small an angle that the crossing is not found. One of them then leads from one side of
//! the other to its far side, so that the other has one block on both sides. No face of that block joins any.

use std::f64::consts::TAU;

use petgraph::unionfind::UnionFind;

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::{Id, Table, id};
use crate::candidates::faces::{FaceId, Faces, Use};
use crate::candidates::wireframe::EdgeId;
use crate::geom::SMOOTH_ANGLE;

id!(BlockId);

const STAGE: &str = "enclosing blocks";

pub(crate) struct Blocks {
    /// The blocks on the negative and the positive side of each face that nothing crosses.
    pub sides: Table<FaceId, Option<[BlockId; 2]>>,
    /// How many there are. The first is the outside.
    pub count: usize,
}

impl Blocks {
    pub fn outside() -> BlockId {
        BlockId::new(0)
    }

    pub fn new(faces: &Faces, curved: bool, budget: &Budget) -> Result<Self> {
        budget.begin(STAGE)?;
        let mut whole = faces.faces.map(|_| true);
        faces.crossings.iter().flat_map(|crossing| crossing.faces).for_each(|face| whole[face] = false);
        loop {
            let blocks = Self::between(faces, &whole, budget)?;
            let mut leaks = vec![false; blocks.count];
            for [behind, before] in blocks.sides.iter().flatten().filter(|_| curved) {
                leaks[behind.index()] |= behind == before;
            }
            if !leaks.contains(&true) {
                return Ok(blocks);
            }
            for (face, sides) in blocks.sides.entries() {
                whole[face] &= !sides.iter().flatten().any(|block| leaks[block.index()]);
            }
        }
    }

    /// The blocks between those faces that are `whole`.
    fn between(faces: &Faces, whole: &Table<FaceId, bool>, budget: &Budget) -> Result<Self> {
        let side = |face: FaceId, positive: bool| whole[face].then(|| 1 + 2 * face.index() + usize::from(positive));
        let (mut same, mut linked) = (UnionFind::new(1 + 2 * whole.len()), UnionFind::new(whole.len()));
        let mut join = |a: Option<usize>, b: Option<usize>| a.zip(b).map(|(a, b)| same.union(a, b));
        for edge in faces.uses.ids() {
            let (ring, clear) = round_edge(faces, edge, faces.uses[edge].iter());
            for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                linked.union(a.face.index(), b.face.index());
                if clear {
                    join(side(a.face, a.forward), side(b.face, !b.forward));
                }
            }
        }
        for face in whole.ids().filter(|face| linked.find(face.index()) == face.index()) {
            budget.check(STAGE)?;
            let mut behind = side(face, true);
            for hit in faces.beyond(face) {
                join(behind, side(hit.face, !hit.rising));
                behind = side(hit.face, hit.rising);
            }
            join(behind, Some(0));
        }
        let (mut numbers, mut count) = (vec![None; same.len()], 0);
        let mut number = |side: usize| {
            *numbers[same.find_mut(side)].get_or_insert_with(|| {
                count += 1;
                BlockId::new(count - 1)
            })
        };
        number(0);
        let sides = whole.ids().map(|face| Some([number(side(face, false)?), number(side(face, true)?)])).collect();
        Ok(Self { sides, count })
    }
}

/// Some uses of an edge in counter-clockwise order about it, and whether no two are tangent. The wedge after a
/// forward use is on the positive side of its face.
pub(crate) fn round_edge<'a>(faces: &Faces, edge: EdgeId, uses: impl Iterator<Item = &'a Use>) -> (Vec<&'a Use>, bool) {
    let mut ring: Vec<_> = uses.collect();
    if ring.len() <= 2 {
        return (ring, true);
    }
    let zero = ring[0].inward;
    let quarter = faces.wireframe.edges[edge].curve.tangent(0.5).cross(&zero);
    let angle = |side: &Use| side.inward.dot(&quarter).atan2(side.inward.dot(&zero));
    ring.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
    let apart = |(a, b): (&&Use, &&Use)| {
        let flat = faces.surface(a.face).is_plane() && faces.surface(b.face).is_plane();
        (angle(b) - angle(a)).rem_euclid(TAU) > if flat { faces.tolerance.angle() } else { SMOOTH_ANGLE }
    };
    let clear = ring.iter().zip(ring.iter().cycle().skip(1)).all(apart);
    (ring, clear)
}
