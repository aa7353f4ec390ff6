//! IGES 5.3 in millimetres: each body as a manifold solid B-rep object, with its exact surfaces.

mod file;
mod geometry;

use self::file::{Entity, File, Ref};
use super::brep;
use crate::formats::iges as kind;
use crate::geom::solid::{Body, Coedge, EdgeId, Face, FaceId, Solid};

/// The form of every list, loop and face, and of a closed shell.
const CLOSED: u8 = 1;

pub(crate) fn solid(solid: &Solid, name: &str) -> String {
    let mut file = File::default();
    solid.bodies.iter().for_each(|body| lump(&mut file, solid, body));
    let bounds = crate::verify::bounds(solid);
    file.finish(name, brep::accuracy(solid), bounds.low.coords.amax().max(bounds.high.coords.amax()))
}

/// The faces of every shell point out of the material, as those of a cavity do in the solid.
fn lump(file: &mut File, solid: &Solid, body: &Body) {
    let outer = Shell::write(file, solid, &body.outer);
    let mut entity = Entity::new(kind::SOLID, 0).links([outer]).flag(true).whole([body.cavities.len()]);
    for cavity in &body.cavities {
        entity = entity.links([Shell::write(file, solid, cavity)]).flag(true);
    }
    file.add(entity);
}

/// One shell being written. Shells that touch share no entities.
struct Shell<'a> {
    file: &'a mut File,
    solid: &'a Solid,
    /// Sorted, as they are in the entity that lists them.
    edges: Vec<EdgeId>,
    edge_list: Ref,
}

impl<'a> Shell<'a> {
    fn write(file: &'a mut File, solid: &'a Solid, faces: &[FaceId]) -> Ref {
        let faces: Vec<_> = faces.iter().map(|&face| &solid.faces[face]).collect();
        let edges = distinct(faces.iter().flat_map(|face| face.loops.iter().flatten()).map(|coedge| coedge.edge));
        let mut shell = Self { edge_list: edge_list(file, solid, &edges), file, solid, edges };
        let mut entity = Entity::new(kind::SHELL, CLOSED).whole([faces.len()]);
        for face in faces {
            entity = entity.links([shell.face(face)]).flag(face.outward);
        }
        shell.file.add(entity)
    }

    fn face(&mut self, face: &Face) -> Ref {
        let surface = self.file.surface(&brep::with_seam_behind(self.solid, face), &self.solid.boundary(face));
        let outer = brep::outer_loop(self.solid, face);
        let order = outer.into_iter().chain((0..face.loops.len()).filter(|&k| Some(k) != outer));
        let loops: Vec<_> = order.map(|k| self.chain(&face.loops[k], face.outward)).collect();
        self.file.add(
            Entity::new(kind::FACE, CLOSED).links([surface]).whole([loops.len()]).flag(outer.is_some()).links(loops),
        )
    }

    /// A loop has the face on its left as seen from the surface's positive side, whichever side is outside.
    fn chain(&mut self, coedges: &[Coedge], outward: bool) -> Ref {
        const AN_EDGE: usize = 0;
        const CURVES_IN_THE_CHART: usize = 0;
        let mut coedges = coedges.to_vec();
        if !outward {
            coedges.reverse();
        }
        let mut entity = Entity::new(kind::LOOP, CLOSED).whole([coedges.len()]);
        for Coedge { edge, forward } in coedges {
            entity = entity.whole([AN_EDGE]).links([self.edge_list]).whole([number(&self.edges, edge)]);
            entity = entity.flag(forward == outward).whole([CURVES_IN_THE_CHART]);
        }
        self.file.add(entity)
    }
}

fn edge_list(file: &mut File, solid: &Solid, edges: &[EdgeId]) -> Ref {
    let vertices = distinct(edges.iter().flat_map(|&edge| solid.edges[edge].ends));
    let counted = Entity::new(kind::VERTICES, CLOSED).whole([vertices.len()]);
    let vertex_list = file.add(vertices.iter().fold(counted, |list, &vertex| list.point(&solid.vertices[vertex])));
    let mut list = Entity::new(kind::EDGES, CLOSED).whole([edges.len()]);
    for edge in edges.iter().map(|&edge| &solid.edges[edge]) {
        list = list.links([file.curve(&edge.curve)]);
        list = edge.ends.into_iter().fold(list, |list, end| list.links([vertex_list]).whole([number(&vertices, end)]));
    }
    file.add(list)
}

fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

/// The place of an item in a sorted list, from 1.
fn number<T: Ord>(sorted: &[T], item: T) -> usize {
    sorted.partition_point(|other| *other <= item)
}
