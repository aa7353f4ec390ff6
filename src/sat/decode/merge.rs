//! Builds the solid of a shape: pieces of one face become one face, and pieces of one edge one edge.
//!
//! A face that goes all the way round its surface stays in halves, so that none needs a seam.

use std::f64::consts::{FRAC_PI_2, PI};

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::Shape;
use crate::candidates::faces::Coedge;
use crate::candidates::wireframe::{EdgeId, VertexId};
use crate::geom::solid::{self, Body, Solid};
use crate::geom::{Curve3, Ellipse, Point2, Surface};

/// An arc is not lengthened past this angle, so that no edge is closed.
const LONGEST_ARC: f64 = PI + 0.01;

/// A face of the solid: one of its pieces, and its loops as seen from outside.
struct Patch {
    piece: usize,
    loops: Vec<Vec<Coedge>>,
}

impl Shape<'_> {
    pub fn solid(&self) -> Solid {
        let patches = self.patches();
        let mut builder = Builder::new(self, &patches);
        let mut shells: FxHashMap<usize, Vec<solid::FaceId>> = FxHashMap::default();
        for patch in &patches {
            let loops = patch.loops.iter().map(|ring| builder.ring(ring)).collect();
            let surface = self.faces.surface(self.used[patch.piece]).clone();
            let face = builder.solid.faces.push(solid::Face { surface, outward: self.outward[patch.piece], loops });
            shells.entry(self.shells[patch.piece]).or_default().push(face);
        }
        let mut solid = builder.solid;
        let with_volume = |sign: f64| (0..self.used.len()).filter(move |&shell| self.volumes[shell] * sign > 0.0);
        let outer: Vec<_> = with_volume(1.0).collect();
        let mut faces_of = |shell: usize| shells.remove(&shell).unwrap_or_default();
        solid.bodies = outer.iter().map(|&shell| Body { outer: faces_of(shell), cavities: Vec::new() }).collect();
        for cavity in with_volume(-1.0) {
            let host = self.host(cavity).and_then(|host| outer.binary_search(&host).ok()).unwrap_or(0);
            solid.bodies.get_mut(host).into_iter().for_each(|body| body.cavities.push(faces_of(cavity)));
        }
        solid
    }

    /// For each piece, which half of its surface it is in, along each way in which its whole face goes right round.
    fn halves(&self) -> Vec<[bool; 2]> {
        let quarters = self.used.iter().map(|&face| {
            let surface = self.faces.surface(face);
            let periodic = surface.periodic();
            let at = if periodic[0] { surface.chart(&self.faces.inner_point(face)) } else { Point2::origin() };
            [0, 1].map(|k| if periodic[k] { (at[k] / FRAC_PI_2).floor().rem_euclid(4.0) as u8 } else { 0 })
        });
        let quarters: Vec<_> = quarters.collect();
        let mut covered = vec![[0u8; 2]; self.used.len()];
        for (quarter, &whole) in quarters.iter().zip(&self.wholes) {
            (0..2).for_each(|k| covered[whole][k] |= 1 << quarter[k]);
        }
        let wraps = |piece: usize, k: usize| {
            // A sweep is cut where its chart is, and at its opposite seam.
            let sweep = matches!(self.faces.surface(self.used[piece]), Surface::Sweep { .. });
            covered[self.wholes[piece]][k] == 0b1111 || sweep
        };
        let cut = |piece: usize, turn: u8| {
            [0, 1].map(|k| wraps(piece, k) && (quarters[piece][k] + if k == 0 { turn } else { 0 }) % 4 >= 2)
        };
        // Holes can sever a half. A cut a quarter turn further on may miss them.
        let [straight, turned] = [0, 1].map(|turn| self.patch_counts(&|piece| cut(piece, turn)));
        let is_turned = |piece: usize| {
            turned[self.wholes[piece]] < straight[self.wholes[piece]]
                && self.faces.surface(self.used[piece]).is_revolved()
        };
        (0..self.used.len()).map(|piece| cut(piece, u8::from(is_turned(piece)))).collect()
    }

    /// For each whole curved face, how many patches it makes if it is cut into these halves.
    fn patch_counts(&self, half: &impl Fn(usize) -> [bool; 2]) -> Vec<usize> {
        let (mut groups, mut counts) = (UnionFind::new(self.used.len()), vec![0; self.used.len()]);
        for &face in self.used.iter().filter(|&&face| self.faces.surface(face).is_revolved()) {
            for pair in self.faces.faces[face].coedges().filter_map(|coedge| self.pair(coedge.edge)) {
                let [a, b] = pair.map(|side| self.place(side.face).unwrap_or(0));
                if self.wholes[a] == self.wholes[b] && half(a) == half(b) {
                    groups.union(a, b);
                }
            }
        }
        (0..self.used.len())
            .filter(|&piece| groups.find(piece) == piece)
            .for_each(|piece| counts[self.wholes[piece]] += 1);
        counts
    }

    fn patches(&self) -> Vec<Patch> {
        let halves = self.halves();
        let mut groups = UnionFind::new(self.used.len());
        // Where each coedge that is dissolved has its twin: the piece, the loop and the position in it.
        let mut dissolved: FxHashMap<Coedge, [usize; 3]> = FxHashMap::default();
        let rings = |piece: usize| &self.faces.faces[self.used[piece]].loops;
        let places = || {
            let of_piece = move |piece| {
                rings(piece).iter().enumerate().flat_map(move |(r, ring)| (0..ring.len()).map(move |k| [piece, r, k]))
            };
            (0..self.used.len()).flat_map(of_piece)
        };
        let at = |[piece, ring, k]: [usize; 3]| rings(piece)[ring][k];
        for place in places() {
            let sides = self.pair(at(place).edge).map(|pair| pair.map(|side| self.place(side.face).unwrap_or(0)));
            if let Some([a, b]) = sides.filter(|&[a, b]| self.wholes[a] == self.wholes[b] && halves[a] == halves[b]) {
                groups.union(a, b);
                dissolved.insert(Coedge { forward: !at(place).forward, ..at(place) }, place);
            }
        }
        let step = |[piece, ring, k]: [usize; 3]| [piece, ring, (k + 1) % rings(piece)[ring].len()];
        let mut seen: Vec<Vec<Vec<bool>>> = (0..self.used.len())
            .map(|piece| rings(piece).iter().map(|ring| vec![false; ring.len()]).collect())
            .collect();
        let mut patches: Vec<_> = (0..self.used.len()).map(|piece| Patch { piece, loops: Vec::new() }).collect();
        for first in places().filter(|&place| !dissolved.contains_key(&at(place))) {
            let (mut place, mut ring) = (first, Vec::new());
            while !std::mem::replace(&mut seen[place[0]][place[1]][place[2]], true) {
                ring.push(at(place));
                place = step(place);
                while let Some(&twin) = dissolved.get(&at(place)) {
                    place = step(twin);
                }
            }
            if !self.outward[first[0]] {
                ring.reverse();
                ring.iter_mut().for_each(|coedge| coedge.forward = !coedge.forward);
            }
            patches[groups.find_mut(first[0])].loops.extend(self.simple_loops(ring));
        }
        patches.retain(|patch| !patch.loops.is_empty());
        patches
    }

    /// A loop cut wherever it comes back to a vertex, as where a hole touches the rim.
    fn simple_loops(&self, ring: Vec<Coedge>) -> Vec<Vec<Coedge>> {
        let ends = |c: &Coedge| self.faces.wireframe.edges[c.edge].ends;
        let (mut loops, mut open, mut visited) = (Vec::new(), Vec::new(), FxHashMap::default());
        for coedge in ring {
            visited.insert(ends(&coedge)[usize::from(!coedge.forward)], open.len());
            open.push(coedge);
            if let Some(&from) = visited.get(&ends(&coedge)[usize::from(coedge.forward)]) {
                open[from..].iter().for_each(|c| _ = visited.remove(&ends(c)[usize::from(!c.forward)]));
                loops.push(open.split_off(from));
            }
        }
        loops
    }
}

struct Builder<'a> {
    shape: &'a Shape<'a>,
    solid: Solid,
    /// The edges that remain at each vertex, if there are just two.
    stars: FxHashMap<VertexId, Option<[EdgeId; 2]>>,
    vertices: FxHashMap<VertexId, solid::VertexId>,
    /// The solid's edge that each candidate edge is part of, and whether they run the same way.
    edges: FxHashMap<EdgeId, (solid::EdgeId, bool)>,
}

impl<'a> Builder<'a> {
    fn new(shape: &'a Shape<'a>, patches: &[Patch]) -> Self {
        let mut stars: FxHashMap<VertexId, Option<[EdgeId; 2]>> = FxHashMap::default();
        for edge in patches.iter().flat_map(|patch| patch.loops.iter().flatten()).map(|coedge| coedge.edge) {
            for end in shape.faces.wireframe.edges[edge].ends {
                let star = stars.entry(end).or_insert(Some([edge; 2]));
                *star =
                    star.and_then(
                        |[a, b]| if a == edge || b == edge { Some([a, b]) } else { (a == b).then_some([a, edge]) },
                    );
            }
        }
        // A reader takes a face for its complement if an edge runs through a pole of its surface.
        for patch in patches {
            let (faces, surface) = (shape.faces, shape.faces.surface(shape.used[patch.piece]));
            let ends = patch.loops.iter().flatten().flat_map(|coedge| faces.wireframe.edges[coedge.edge].ends);
            let poles = ends.filter(|&end| surface.is_pole(&faces.wireframe.vertices[end], faces.tolerance.point));
            stars.extend(poles.map(|pole| (pole, None)));
        }
        Self { shape, solid: Solid::default(), stars, vertices: FxHashMap::default(), edges: FxHashMap::default() }
    }

    fn ring(&mut self, ring: &[Coedge]) -> Vec<solid::Coedge> {
        let mut merged = Vec::new();
        for &coedge in ring {
            let (edge, along) = self.edges.get(&coedge.edge).copied().unwrap_or_else(|| self.add_edge(coedge.edge));
            merged.push(solid::Coedge { edge, forward: along == coedge.forward });
        }
        merged.dedup();
        if merged.len() > 1 && merged.first() == merged.last() {
            merged.pop();
        }
        merged
    }

    /// Adds the longest edge that holds this one.
    fn add_edge(&mut self, first: EdgeId) -> (solid::EdgeId, bool) {
        let wireframe = &self.shape.faces.wireframe;
        let (mut curve, mut ends) = (wireframe.edges[first].curve.clone(), wireframe.edges[first].ends);
        let mut members = vec![(first, true)];
        for side in [1, 0] {
            let mut last = first;
            while let Some(&Some([a, b])) = self.stars.get(&ends[side]) {
                let next = if a == last { b } else { a };
                let edge = &wireframe.edges[next];
                let along = edge.ends[1 - side] == ends[side];
                let piece = if along { edge.curve.clone() } else { edge.curve.reversed() };
                let fresh = next != last && !self.edges.contains_key(&next);
                let [before, after] = if side == 1 { [&curve, &piece] } else { [&piece, &curve] };
                let Some(longer) = joined(before, after, self.shape.faces.tolerance.point).filter(|_| fresh) else {
                    break;
                };
                (curve, last, ends[side]) = (longer, next, edge.ends[if along { side } else { 1 - side }]);
                members.push((next, along));
            }
        }
        let ends = ends
            .map(|end| *self.vertices.entry(end).or_insert_with(|| self.solid.vertices.push(wireframe.vertices[end])));
        let id = self.solid.edges.push(solid::Edge { curve, ends });
        self.edges.extend(members.into_iter().map(|(member, along)| (member, (id, along))));
        (id, true)
    }
}

/// One curve for two that follow each other on one line or ellipse.
fn joined(before: &Curve3, after: &Curve3, near: f64) -> Option<Curve3> {
    let longer = match (before, after) {
        (Curve3::Line(a, _), Curve3::Line(_, b)) => Curve3::Line(*a, *b),
        (Curve3::Ellipse(arc), Curve3::Ellipse(next)) if arc.sweep + next.sweep <= LONGEST_ARC => {
            Curve3::Ellipse(Ellipse { sweep: arc.sweep * arc.parameter(arc.angle_of(&after.at(1.0))), ..*arc })
        }
        _ => return None,
    };
    [0.0, 0.5, 1.0].iter().all(|&t| longer.distance(&after.at(t)) <= near).then_some(longer)
}
