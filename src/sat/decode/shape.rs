//! A set of used faces as a solid: which way each faces, and which shells and whole faces they make.

use petgraph::unionfind::UnionFind;

use crate::base::effort;
use crate::base::ids::Table;
use crate::candidates::blocks::round_edge;
use crate::candidates::faces::{FaceId, Faces, Use};
use crate::candidates::wireframe::EdgeId;

/// Faces are known by their position in `used`.
pub(crate) struct Shape<'a> {
    pub(super) faces: &'a Faces,
    pub(super) used: Vec<FaceId>,
    pub(super) places: Table<FaceId, Option<u32>>,
    /// Whether each face's surface normal points out of the solid.
    pub(super) outward: Vec<bool>,
    /// For each face, the one that stands for all that continue it on its surface.
    pub(super) wholes: Vec<usize>,
    /// For each face, the one that stands for its shell.
    pub(super) shells: Vec<usize>,
    /// For each face that stands for a shell, the volume inside it. A cavity's is negative.
    pub(super) volumes: Vec<f64>,
}

impl<'a> Shape<'a> {
    /// The faces must satisfy the formula.
    pub fn new(faces: &'a Faces, mut used: Vec<FaceId>) -> Self {
        effort::add(40 * used.len() as u64);
        used.sort_unstable();
        let mut places = faces.faces.map(|_| None);
        used.iter().zip(0..).for_each(|(&face, k)| places[face] = Some(k));
        let (outward, wholes, shells, volumes) = Default::default();
        let mut shape = Self { faces, used, places, outward, wholes, shells, volumes };
        shape.orient();
        shape.connect();
        shape
    }

    pub(super) fn place(&self, face: FaceId) -> Option<usize> {
        self.places[face].map(|place| place as usize)
    }

    fn on_edge(&self, edge: EdgeId) -> impl Iterator<Item = &'a Use> {
        self.faces.uses[edge].iter().filter(|side| self.places[side.face].is_some())
    }

    /// The two uses of an edge, unless it has more.
    pub(super) fn pair(&self, edge: EdgeId) -> Option<[&'a Use; 2]> {
        let mut uses = self.on_edge(edge);
        Some([uses.next()?, uses.next()?]).filter(|_| uses.next().is_none())
    }

    /// One ray tells which way one face of a patch looks. Its neighbours run along their edge the other way.
    fn orient(&mut self) {
        let mut outward = vec![None; self.used.len()];
        for seed in 0..self.used.len() {
            if outward[seed].is_some() {
                continue;
            }
            let passed = self.faces.beyond(self.used[seed]).iter().filter(|hit| self.places[hit.face].is_some());
            outward[seed] = Some(passed.count() % 2 == 0);
            let mut pending = vec![seed];
            while let Some(k) = pending.pop() {
                for [a, b] in self.faces.faces[self.used[k]].coedges().filter_map(|coedge| self.pair(coedge.edge)) {
                    let other = self.place(if a.face == self.used[k] { b.face } else { a.face }).unwrap_or(k);
                    if outward[other].is_none() {
                        outward[other] = outward[k].map(|out| out == (a.forward != b.forward));
                        pending.push(other);
                    }
                }
            }
        }
        self.outward = outward.into_iter().map(|out| out == Some(true)).collect();
    }

    fn connect(&mut self) {
        let (mut wholes, mut shells) = (UnionFind::new(self.used.len()), UnionFind::new(self.used.len()));
        for (k, &face) in self.used.iter().enumerate() {
            for coedge in self.faces.faces[face].coedges().filter(|coedge| coedge.forward != self.outward[k]) {
                // The material is in the wedge that follows this face round the edge.
                let next = if let Some([a, b]) = self.pair(coedge.edge) {
                    let other = if a.face == face { b.face } else { a.face };
                    let (joint, place) = (self.faces.joint(a, b), self.place(other).unwrap_or(k));
                    if joint.is_flush() {
                        wholes.union(k, place);
                    }
                    other
                } else {
                    let (ring, _) = round_edge(self.faces, coedge.edge, self.on_edge(coedge.edge));
                    let own = ring.iter().position(|side| side.face == face && side.forward == coedge.forward);
                    own.map_or(face, |own| ring[(own + 1) % ring.len()].face)
                };
                shells.union(k, self.place(next).unwrap_or(k));
            }
        }
        (self.wholes, self.shells) = (wholes.into_labeling(), shells.into_labeling());
        self.volumes = vec![0.0; self.used.len()];
        for (k, &face) in self.used.iter().enumerate() {
            self.volumes[self.shells[k]] += self.faces.measure(face).flux * if self.outward[k] { 1.0 } else { -1.0 };
        }
    }

    pub fn volume(&self) -> f64 {
        self.volumes.iter().sum()
    }

    pub fn area(&self) -> f64 {
        self.used.iter().map(|&face| self.faces.measure(face).area).sum()
    }

    pub fn bodies(&self) -> usize {
        self.volumes.iter().filter(|&&volume| volume > 0.0).count()
    }

    /// One piece of each whole face.
    pub fn whole_faces(&self) -> impl Iterator<Item = FaceId> {
        self.used.iter().enumerate().filter(|(k, _)| self.wholes[*k] == *k).map(|(_, &face)| face)
    }

    /// The outer shell that a cavity's shell lies in: the smallest that a ray from it leaves.
    pub(super) fn host(&self, cavity: usize) -> Option<usize> {
        let passed = self.faces.beyond(self.used[cavity]).iter().filter_map(|hit| self.place(hit.face));
        let mut shells: Vec<_> = passed.map(|k| self.shells[k]).filter(|&shell| self.volumes[shell] > 0.0).collect();
        shells.sort_unstable();
        let around = shells.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| run[0]);
        around.min_by(|&a, &b| self.volumes[a].total_cmp(&self.volumes[b]))
    }
}
