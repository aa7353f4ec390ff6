//! Drops the edges and faces that no solid can have, to a fixed point, and merges what the dropped edges separated.

use std::sync::OnceLock;

use super::{FaceId, Faces, STAGE, Use, ViewSet, trace};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::{Id, Table};
use crate::base::{limits, parallel};
use crate::candidates::arrange::{Answer, Place, Views};
use crate::candidates::surfaces::SurfaceId;
use crate::candidates::wireframe::{EdgeId, Kind, Strand, StrandId};
use crate::geom::{SMOOTH_ANGLE, Surface};

/// The number of faces is held against its limit after this many surfaces.
const SURFACES_AT_ONCE: usize = 1024;

pub(super) fn settle(
    faces: &mut Faces,
    strands: &Table<StrandId, Strand>,
    views: &Views,
    budget: &Budget,
) -> Result<()> {
    let mut kept = faces.wireframe.edges.map(|_| true);
    faces.wireframe.drop_dangling(&mut kept);
    let mut holders = holders(faces, strands, &kept, budget)?;
    let margin = views.end_margin();
    let answers = |k: usize| {
        let edge = EdgeId::new(k);
        let (mut unshown, mut denied) = (ViewSet::NONE, ViewSet::NONE);
        for (id, view) in views.graphs.entries().filter(|_| kept[edge] && !holders[edge].is_empty()) {
            let answer = view.shows(Place::Curve(&faces.wireframe.edges[edge].curve), margin);
            unshown = unshown | ViewSet::of((answer != Answer::Yes).then_some(id).into_iter());
            denied = denied | ViewSet::of((answer == Answer::No).then_some(id).into_iter());
        }
        (unshown, denied)
    };
    let answers = parallel::map(kept.len(), (budget, STAGE), answers)?;
    faces.unshown = answers.iter().map(|answer| answer.0).collect();
    faces.denied = answers.iter().map(|answer| answer.1).collect();
    for edge in faces.wireframe.edges.ids() {
        kept[edge] &= is_possible(faces, edge, &holders[edge]);
    }
    faces.wireframe.drop_dangling(&mut kept);
    let mut changed = faces.surfaces.list.map(|_| true);
    while changed.contains(&true) {
        retrace(faces, &holders, &kept, &changed, budget)?;
        drop_undrawn_cuts(faces, views, budget)?;
        link(faces, views);
        drop_lone_faces(faces);
        changed.fill(false);
        for edge in kept.ids() {
            if kept[edge] && !is_needed(faces, edge) {
                kept[edge] = false;
                faces.uses[edge].iter().for_each(|side| changed[faces.faces[side.face].surface] = true);
            }
        }
        if !changed.contains(&true) && faces.leeway.narrowest > 0.0 {
            changed = slivers(faces);
            holders.iter_mut().for_each(|surfaces| surfaces.retain(|&surface| !changed[surface]));
        }
    }
    Ok(())
}

/// The surfaces that have faces, all of them slivers. An arc that only approximates the curve in which two round
/// surfaces meet gives one: its wall cuts a chip off that edge, and each chip would double the solutions.
fn slivers(faces: &Faces) -> Table<SurfaceId, bool> {
    let mut found = faces.surfaces.list.map(|_| None);
    for (id, face) in faces.faces.entries() {
        found[face.surface] = Some(found[face.surface] != Some(false) && faces.is_sliver(id));
    }
    found.map(|all| *all == Some(true))
}

impl Faces {
    fn is_sliver(&self, face: FaceId) -> bool {
        let rim: f64 = self.faces[face].coedges().map(|coedge| self.wireframe.edges[coedge.edge].curve.length()).sum();
        2.0 * self.measure(face).area < self.leeway.narrowest * rim
    }

    /// The surfaces of which a solid has nothing but slivers. `used` is ascending.
    pub fn chips(&self, used: &[FaceId]) -> Vec<Surface> {
        let by_surface = used.chunk_by(|a, b| self.faces[*a].surface == self.faces[*b].surface);
        let is_chip = |own: &&[FaceId]| self.leeway.narrowest > 0.0 && own.iter().all(|&face| self.is_sliver(face));
        by_surface.filter(is_chip).map(|own| self.surface(own[0]).clone()).collect()
    }
}

/// The surfaces on which each edge lies. They are found for whole strands: a short edge beside a tangent surface
/// is within tolerance of it without lying on it.
fn holders(
    faces: &Faces,
    strands: &Table<StrandId, Strand>,
    kept: &Table<EdgeId, bool>,
    budget: &Budget,
) -> Result<Table<EdgeId, Vec<SurfaceId>>> {
    let index = faces.surfaces.index();
    let of_strand = strands.map(|_| OnceLock::new());
    let of_edge = |id: EdgeId| {
        let edge = &faces.wireframe.edges[id];
        let (mut surfaces, middle) = (Vec::new(), edge.curve.at(0.5));
        for &strand in edge.strands.iter().filter(|_| kept[id]) {
            let holding = of_strand[strand].get_or_init(|| index.holding(&strands[strand].core()));
            surfaces.extend(holding.iter().filter(|&&surface| faces.surfaces.list[surface].bounds.contains(&middle)));
        }
        surfaces.sort_unstable();
        surfaces.dedup();
        surfaces
    };
    Ok(parallel::map(kept.len(), (budget, STAGE), |k| of_edge(EdgeId::new(k)))?.into_iter().collect())
}

/// Whether two of an edge's surfaces could meet along it, or one needs it as a seam.
fn is_possible(faces: &Faces, id: EdgeId, holders: &[SurfaceId]) -> bool {
    let edge = &faces.wireframe.edges[id];
    if edge.kind >= Kind::Cutting || holders.len() < 2 {
        return edge.kind >= Kind::Cutting && !holders.is_empty();
    }
    if faces.denied[id].count() <= faces.leeway.denials {
        return true;
    }
    let surfaces = holders.iter().map(|&surface| &faces.surfaces.list[surface].surface);
    let normals: Vec<_> = surfaces.map(|surface| (surface.is_plane(), surface.normal(&edge.curve.at(0.5)))).collect();
    let tangent = |k: usize| {
        normals[..k].iter().any(|(flat, n)| !(*flat && normals[k].0) && n.cross(&normals[k].1).norm() <= SMOOTH_ANGLE)
    };
    (1..normals.len()).any(tangent)
}

fn is_needed(faces: &Faces, edge: EdgeId) -> bool {
    let (kind, uses) = (faces.wireframe.edges[edge].kind, &faces.uses[edge]);
    let seam = kind == Kind::Seam && uses.iter().any(|side| !faces.surface(side.face).is_plane());
    let cuts = kind == Kind::Cutting && faces.joints(edge).any(|(_, joint)| !joint.is_flush());
    let joins = |a: &Use| uses.iter().any(|b| are_partners(faces, edge, a, b) && !faces.joint(a, b).is_flush());
    seam || cuts || uses.iter().any(joins)
}

fn are_partners(faces: &Faces, edge: EdgeId, a: &Use, b: &Use) -> bool {
    // A face that lies on both sides of an edge fills it.
    let twice = |side: &Use| faces.uses[edge].iter().filter(|other| other.face == side.face).count() > 1;
    let crowded = || a.face != b.face && !faces.leeway.nonmanifold && (twice(a) || twice(b));
    !std::ptr::eq(a, b) && faces.allows(edge, faces.joint(a, b)) && !crowded()
}

/// Replaces the faces of the changed surfaces.
fn retrace(
    faces: &mut Faces,
    holders: &Table<EdgeId, Vec<SurfaceId>>,
    kept: &Table<EdgeId, bool>,
    changed: &Table<SurfaceId, bool>,
    budget: &Budget,
) -> Result<()> {
    let mut members = changed.map(|_| Vec::new());
    for edge in kept.ids().filter(|&edge| kept[edge]) {
        holders[edge].iter().filter(|&&surface| changed[surface]).for_each(|&surface| members[surface].push(edge));
    }
    let mut all: Vec<_> = std::mem::take(&mut faces.faces).into_iter().filter(|face| !changed[face.surface]).collect();
    let pending: Vec<_> = members.entries().filter(|(_, edges)| edges.len() > 1).collect();
    for batch in pending.chunks(SURFACES_AT_ONCE) {
        let traced = |k: usize| {
            let (id, edges) = batch[k];
            trace::faces(&faces.wireframe, (id, &faces.surfaces.list[id].surface), edges, faces.tolerance)
        };
        all.extend(parallel::map(batch.len(), (budget, STAGE), traced)?.into_iter().flatten());
        limits::at_most(all.len(), limits::MOST_CANDIDATE_FACES, STAGE, "candidate faces")?;
    }
    all.sort_by_key(|face| face.surface);
    faces.faces = all.into_iter().collect();
    Ok(())
}

/// Drops each face whose cut a section lacks, unless lines may be missing.
fn drop_undrawn_cuts(faces: &mut Faces, views: &Views, budget: &Budget) -> Result<()> {
    if faces.leeway.denials > 0 || !views.has_sections() {
        return Ok(());
    }
    let is_drawn = |k: usize| faces.outlines(FaceId::new(k), views).iter().all(|outline| outline.is_drawn);
    let are_drawn = parallel::map(faces.faces.len(), (budget, STAGE), is_drawn)?;
    let all = std::mem::take(&mut faces.faces).into_iter().zip(are_drawn);
    faces.faces = all.filter_map(|(face, is_drawn)| is_drawn.then_some(face)).collect();
    Ok(())
}

fn link(faces: &mut Faces, views: &Views) {
    let mut uses = std::mem::take(&mut faces.uses);
    uses.iter_mut().for_each(Vec::clear);
    for (id, face) in faces.faces.entries() {
        face.coedges().for_each(|coedge| uses[coedge.edge].push(faces.make_use(id, coedge, views)));
    }
    faces.uses = uses;
}

/// Drops each face that has no partner on one of its edges.
fn drop_lone_faces(faces: &mut Faces) {
    let mut alive = faces.faces.map(|_| true);
    let mut pending: Vec<_> = faces.uses.ids().collect();
    while let Some(edge) = pending.pop() {
        let uses = &faces.uses[edge];
        let lone = uses.iter().find(|a| !uses.iter().any(|b| are_partners(faces, edge, a, b)));
        let Some(face) = lone.map(|side| side.face) else { continue };
        alive[face] = false;
        for coedge in faces.faces[face].coedges() {
            faces.uses[coedge.edge].retain(|side| side.face != face);
            pending.push(coedge.edge);
        }
    }
    let old = std::mem::take(&mut faces.faces);
    let renumbered: Table<FaceId, _> =
        old.into_iter().zip(alive.iter()).map(|(face, alive)| alive.then(|| faces.faces.push(face))).collect();
    for side in faces.uses.iter_mut().flatten() {
        side.face = renumbered[side.face].unwrap_or(side.face);
    }
}
