//! STEP (AP214, millimetres): a solid with its exact surfaces, or a wireframe with its exact curves.

mod file;
mod geometry;

use rustc_hash::FxHashMap;

use self::file::{Flag, List, Ref, record};
use self::geometry::Geometry;
use super::brep::{self, FINEST};
use crate::geom::solid::{Body, Coedge, EdgeId, Face, FaceId, Solid, VertexId};
use crate::geom::{Curve3, Frame, Point3, Vector3};

/// A part called `name`, with one STEP solid for each body.
pub(crate) fn solid(solid: &Solid, name: &str) -> String {
    let mut geometry = Geometry::new(name);
    let mut items = vec![geometry.placement(&Frame::along(Point3::origin(), Vector3::z()))];
    items.extend(solid.bodies.iter().map(|body| lump(&mut geometry, solid, body)));
    geometry.file.finish(name, "ADVANCED_BREP_SHAPE_REPRESENTATION", &items, brep::accuracy(solid))
}

/// A part called `name` that has only these curves.
pub(crate) fn wireframe(curves: &[Curve3], name: &str) -> String {
    let mut geometry = Geometry::new(name);
    let mut items = vec![geometry.placement(&Frame::along(Point3::origin(), Vector3::z()))];
    let curves: Vec<_> = curves.iter().map(|curve| geometry.trimmed(curve)).collect();
    if !curves.is_empty() {
        items.push(record!(geometry.file, "GEOMETRIC_CURVE_SET('',{})", List(&curves)));
    }
    geometry.file.finish(name, "GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION", &items, FINEST)
}

fn lump(geometry: &mut Geometry, solid: &Solid, body: &Body) -> Ref {
    let outer = Shell::write(geometry, solid, &body.outer, false);
    if body.cavities.is_empty() {
        return record!(geometry.file, "MANIFOLD_SOLID_BREP('',{outer})");
    }
    // STEP wants a void written as if it were a solid, and then turned inside out.
    let void = |faces: &Vec<FaceId>| {
        let shell = Shell::write(geometry, solid, faces, true);
        record!(geometry.file, "ORIENTED_CLOSED_SHELL('',*,{shell},.F.)")
    };
    let voids: Vec<_> = body.cavities.iter().map(void).collect();
    record!(geometry.file, "BREP_WITH_VOIDS('',{outer},{})", List(&voids))
}

/// One shell being written. Shells that touch share no records.
struct Shell<'a> {
    geometry: &'a mut Geometry,
    solid: &'a Solid,
    inverted: bool,
    vertices: FxHashMap<VertexId, Ref>,
    edges: FxHashMap<EdgeId, Ref>,
}

impl<'a> Shell<'a> {
    fn write(geometry: &'a mut Geometry, solid: &'a Solid, faces: &[FaceId], inverted: bool) -> Ref {
        let mut shell = Self { geometry, solid, inverted, vertices: FxHashMap::default(), edges: FxHashMap::default() };
        let faces: Vec<_> = faces.iter().map(|&face| shell.face(&solid.faces[face])).collect();
        record!(shell.geometry.file, "CLOSED_SHELL('',{})", List(&faces))
    }

    fn face(&mut self, face: &Face) -> Ref {
        let (outer, keeps_side) = (brep::outer_loop(self.solid, face), Flag(!self.inverted));
        let mut bounds = Vec::new();
        for k in outer.into_iter().chain((0..face.loops.len()).filter(|&k| Some(k) != outer)) {
            let chain = self.chain(&face.loops[k]);
            let kind = if Some(k) == outer { "FACE_OUTER_BOUND" } else { "FACE_BOUND" };
            bounds.push(record!(self.geometry.file, "{kind}('',{chain},{keeps_side})"));
        }
        let first = face.loops.iter().flatten().next();
        let near = first.map_or(face.surface.frame().origin, |c| self.solid.edges[c.edge].curve.at(0.5));
        let surface = self.geometry.surface(&brep::with_seam_behind(self.solid, face), &near);
        let same_sense = Flag(face.outward ^ self.inverted ^ geometry::is_inside_out(&face.surface));
        record!(self.geometry.file, "ADVANCED_FACE('',{},{surface},{same_sense})", List(&bounds))
    }

    fn chain(&mut self, coedges: &[Coedge]) -> Ref {
        let oriented = |coedge: &Coedge| {
            let edge = self.edge(coedge.edge);
            record!(self.geometry.file, "ORIENTED_EDGE('',*,*,{edge},{})", Flag(coedge.forward))
        };
        let edges: Vec<_> = coedges.iter().map(oriented).collect();
        record!(self.geometry.file, "EDGE_LOOP('',{})", List(&edges))
    }

    fn edge(&mut self, id: EdgeId) -> Ref {
        if let Some(&known) = self.edges.get(&id) {
            return known;
        }
        let edge = &self.solid.edges[id];
        let ([from, to], curve) = (edge.ends.map(|end| self.vertex(end)), self.geometry.curve(&edge.curve));
        let written = record!(self.geometry.file, "EDGE_CURVE('',{from},{to},{curve},.T.)");
        self.edges.insert(id, written);
        written
    }

    fn vertex(&mut self, id: VertexId) -> Ref {
        *self.vertices.entry(id).or_insert_with(|| {
            let point = self.geometry.point(&self.solid.vertices[id]);
            record!(self.geometry.file, "VERTEX_POINT('',{point})")
        })
    }
}
