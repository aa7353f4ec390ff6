//! What a solid costs: counted on a set of faces, and as soft clauses. Both come from one description, so they agree.
//!
//! Faces, skins and shells are each the connected groups of the used candidate faces, under a different kind of link.

use petgraph::unionfind::UnionFind;
use varisat::Lit;

use super::bores;
use super::encode::Selector;
use super::encode::connected::{Elimination, Sink};
use crate::base::cost::{Bill, Cost, Item};
use crate::base::effort;
use crate::base::ids::{Id, Table};
use crate::candidates::arrange::Views;
use crate::candidates::faces::{FaceId, Faces, Joint};
use crate::geom::Bounds;

/// The groups that are paid for, each joined by the links of its own kind and of those before it.
const GROUPS: [Item; 3] = [Item::Face, Item::Skin, Item::Shell];

pub(crate) struct Tariff {
    /// For each face, the earlier faces that it can meet, and the first of `GROUPS` that the joint holds together.
    links: Table<FaceId, Vec<(FaceId, usize)>>,
    unusual: Table<FaceId, bool>,
    /// For each hole that may go through, the faces of which any stops it.
    plugs: Vec<Vec<FaceId>>,
    /// Faces of like holes, of which both are used or neither.
    counterparts: Vec<[Option<FaceId>; 2]>,
    bounds: Table<FaceId, Bounds<3>>,
    /// How far apart the sides of two boxes may be and still be one.
    near: f64,
    pub selectors: Vec<Selector>,
}

/// Whether a face is used, as far as that is known.
#[derive(Clone, Copy)]
pub(crate) enum State {
    Fixed(bool),
    Open(Lit),
}

/// Literals that each cost something when true.
pub(crate) struct Soft {
    pub literals: Vec<(Lit, Item)>,
    /// Whether their least sum is a solid's cost and one shell. Otherwise it is only a guide.
    pub exact: bool,
}

impl Soft {
    pub fn weighted(&self) -> impl Iterator<Item = (Lit, Cost)> {
        self.literals.iter().map(|&(literal, item)| (literal, item.weight()))
    }
}

impl Tariff {
    pub fn new(views: &Views, faces: &Faces, selectors: &[Selector]) -> Self {
        let mut links = faces.faces.map(|_| Vec::new());
        for ([a, b], joint) in faces.uses.ids().flat_map(|edge| faces.joints(edge)) {
            let first = match joint {
                Joint::Flush(_) => 0,
                Joint::Smooth(_) => 1,
                Joint::Crease => 2,
            };
            links[a.max(b)].push((a.min(b), first));
        }
        let unusual = faces.faces.map(|face| faces.surfaces.list[face.surface].is_unusual());
        let bounds = faces.faces.map(|face| face.bounds);
        Self {
            links,
            unusual,
            plugs: bores::plugs(views, faces),
            counterparts: bores::counterparts(views, faces),
            bounds,
            near: faces.tolerance.spline,
            selectors: selectors.to_vec(),
        }
    }

    pub fn bill(&self, used: &[FaceId]) -> Bill {
        effort::add(10 * used.len() as u64);
        let mut is_used = self.unusual.map(|_| false);
        used.iter().for_each(|&face| is_used[face] = true);
        let (mut bill, mut groups) = (Bill::default(), UnionFind::new(is_used.len()));
        for (kind, item) in GROUPS.into_iter().enumerate() {
            for &face in used {
                let linked = self.links[face].iter().filter(|&&(other, first)| first == kind && is_used[other]);
                linked.for_each(|(other, _)| _ = groups.union(face.index(), other.index()));
            }
            let roots = || used.iter().filter(|face| groups.find(face.index()) == face.index());
            bill.add(item, roots().count().saturating_sub(usize::from(item == Item::Shell)));
            if item == Item::Face {
                bill.add(Item::Unusual, roots().filter(|&&face| self.unusual[face]).count());
            }
        }
        bill.add(Item::Blind, self.plugs.iter().filter(|plugs| plugs.iter().any(|&face| is_used[face])).count());
        let states = self.counterparts.iter().map(|pair| pair.map(|face| face.is_some_and(|face| is_used[face])));
        bill.add(Item::Unlike, states.filter(|[ours, theirs]| ours != theirs).count());
        let aside = self.selectors.iter().filter(|selector| !selector.is_explained(|face| is_used[face]));
        bill.with(Item::SetAside, aside.count())
    }

    /// The shells of a solid that are smaller than it, and so are a further shell in any solid that has them.
    pub fn lesser_shells(&self, used: &[FaceId]) -> Vec<Vec<FaceId>> {
        let (mut is_used, mut groups) = (self.unusual.map(|_| false), UnionFind::new(self.links.len()));
        used.iter().for_each(|&face| is_used[face] = true);
        for &face in used {
            let linked = self.links[face].iter().filter(|(other, _)| is_used[*other]);
            linked.for_each(|(other, _)| _ = groups.union(face.index(), other.index()));
        }
        let mut faces = used.to_vec();
        faces.sort_by_key(|face| groups.find(face.index()));
        let extent = |faces: &[FaceId]| Bounds::all(faces.iter().map(|&face| self.bounds[face])).extent();
        let (whole, shells) = (extent(used), faces.chunk_by(|a, b| groups.equiv(a.index(), b.index())));
        shells.filter(|shell| (whole - extent(shell)).max() > 2.0 * self.near).map(<[FaceId]>::to_vec).collect()
    }

    /// The soft clauses for the faces. Those for the selectors are the selectors themselves.
    pub fn soft(&self, state: impl Fn(FaceId) -> State, widest: usize, sink: &mut impl Sink) -> Soft {
        let always = sink.fresh();
        sink.clause(&[always]);
        let mut soft = Soft { literals: Vec::new(), exact: true };
        for (kind, item) in GROUPS.into_iter().enumerate() {
            let graph = self.graph(&state, kind);
            let elimination = Elimination::new(graph.faces.len(), graph.links, widest);
            soft.exact &= elimination.exact;
            // A shell is too dear to be counted roughly.
            if item == Item::Shell && !elimination.exact {
                continue;
            }
            let literal = |&face: &FaceId| if let State::Open(literal) = state(face) { literal } else { always };
            let on: Vec<_> = graph.faces.iter().map(literal).collect();
            for (root, &face) in elimination.roots(&on, sink).into_iter().zip(&graph.faces) {
                soft.literals.extend((root != always).then_some((root, item)));
                let is_unusual = root != always && item == Item::Face && self.unusual[face];
                soft.literals.extend(is_unusual.then_some((root, Item::Unusual)));
            }
        }
        for plugs in &self.plugs {
            let is_blind = sink.fresh();
            for &face in plugs {
                match state(face) {
                    State::Open(used) => sink.clause(&[!used, is_blind]),
                    State::Fixed(true) => sink.clause(&[is_blind]),
                    State::Fixed(false) => {}
                }
            }
            soft.literals.push((is_blind, Item::Blind));
        }
        for pair in &self.counterparts {
            let [ours, theirs] = pair.map(|face| match face.map_or(State::Fixed(false), &state) {
                State::Open(used) => used,
                State::Fixed(is_used) => {
                    if is_used {
                        always
                    } else {
                        !always
                    }
                }
            });
            if ours != theirs {
                let differ = sink.fresh();
                sink.clause(&[!ours, theirs, differ]);
                sink.clause(&[ours, !theirs, differ]);
                soft.literals.push((differ, Item::Unlike));
            }
        }
        soft
    }

    /// The faces that may be used and their links of one kind, with linked faces that are surely used as one node.
    fn graph(&self, state: &impl Fn(FaceId) -> State, kind: usize) -> Graph {
        let is_fixed = |face: FaceId, value: bool| matches!(state(face), State::Fixed(fixed) if fixed == value);
        let all = self.links.entries().flat_map(|(a, links)| links.iter().map(move |&(b, first)| ([a, b], first)));
        let possible = all.filter(|(pair, first)| *first <= kind && !pair.iter().any(|&face| is_fixed(face, false)));
        let pairs: Vec<_> = possible.map(|(pair, _)| pair).collect();
        let mut merged = UnionFind::new(self.links.len());
        for [a, b] in pairs.iter().filter(|pair| pair.iter().all(|&face| is_fixed(face, true))) {
            merged.union(a.index(), b.index());
        }
        let is_node = |face: &FaceId| !is_fixed(*face, false) && merged.find(face.index()) == face.index();
        let faces: Vec<_> = self.links.ids().filter(is_node).collect();
        let node = |face: FaceId| faces.partition_point(|other| other.index() < merged.find(face.index()));
        Graph { links: pairs.iter().map(|pair| pair.map(node)).collect(), faces }
    }
}

struct Graph {
    /// The face that stands for each node.
    faces: Vec<FaceId>,
    links: Vec<[usize; 2]>,
}
