//! One copy of a STEP solid, added to a [`Solid`]: its shells, faces, loops, edges and vertices.

use rustc_hash::{FxHashMap, FxHashSet};

use super::curves::Carrier;
use super::records::Record;
use super::space::Space;
use super::surfaces;
use crate::base::error::Result;
use crate::formats::read::{is_point, is_sound};
use crate::geom::measure;
use crate::geom::solid::{Body, Coedge, Edge, EdgeId, Face, FaceId, Solid, VertexId};
use crate::geom::{Curve3, Frame, Point3, Surface, Vector3};

struct Builder<'s> {
    solid: &'s mut Solid,
    space: &'s Space,
    /// By the number of the record.
    vertices: FxHashMap<u64, VertexId>,
    /// By the number of the record. An edge of no length, as at a pole, is left out.
    edges: FxHashMap<u64, Option<EdgeId>>,
    /// The sides of polygons, which have no records, by their ends in ascending order.
    sides: FxHashMap<[VertexId; 2], EdgeId>,
}

/// Whether an item is a surface that does not claim to enclose anything.
pub(super) fn is_open(item: &Record) -> Result<bool> {
    Ok(item.kind == "SHELL_BASED_SURFACE_MODEL"
        && item.links(1)?.iter().all(|shell| shell.kind.ends_with("OPEN_SHELL")))
}

pub(super) fn add(item: &Record, space: &Space, solid: &mut Solid) -> Result<()> {
    let (vertices, edges, sides) = Default::default();
    let mut builder = Builder { solid, space, vertices, edges, sides };
    let (outer, voids) = match item.kind {
        "SHELL_BASED_SURFACE_MODEL" => (item.links(1)?, Vec::new()),
        "BREP_WITH_VOIDS" => (vec![item.link(1)?], item.links(2)?),
        "" => {
            let outer = item.part("MANIFOLD_SOLID_BREP").ok_or_else(|| item.fault("it has no outer shell"))?;
            (vec![outer.link(0)?], item.part("BREP_WITH_VOIDS").map_or(Ok(Vec::new()), |part| part.links(0))?)
        }
        _ => (vec![item.link(1)?], Vec::new()),
    };
    let outer = outer.iter().map(|shell| builder.shell(shell)).collect::<Result<Vec<_>>>()?.concat();
    let cavities = voids.iter().map(|void| builder.cavity(void)).collect::<Result<_>>()?;
    solid.bodies.push(Body { outer, cavities });
    Ok(())
}

fn reverse(chain: &mut [Coedge]) {
    chain.reverse();
    chain.iter_mut().for_each(|coedge| coedge.forward = !coedge.forward);
}

impl Builder<'_> {
    /// Programs differ on which way a void's faces point, so the sign of its volume decides.
    fn cavity(&mut self, record: &Record) -> Result<Vec<FaceId>> {
        let faces = self.shell(record)?;
        let flux = |face: &Face| {
            let flux = measure::face(&face.surface, &self.solid.boundary(face)).flux;
            if face.outward { flux } else { -flux }
        };
        if faces.iter().map(|&face| flux(&self.solid.faces[face])).sum::<f64>() > 0.0 {
            faces.iter().for_each(|&face| self.turn_over(face));
        }
        Ok(faces)
    }

    fn turn_over(&mut self, face: FaceId) {
        let face = &mut self.solid.faces[face];
        face.outward = !face.outward;
        face.loops.iter_mut().for_each(|chain| reverse(chain));
    }

    fn shell(&mut self, record: &Record) -> Result<Vec<FaceId>> {
        let (shell, is_upright) = unwrapped(record)?;
        let mut faces = Vec::new();
        for record in shell.links(1)? {
            let (face, agrees) = unwrapped(&record)?;
            let face = self.face(&face)?;
            if agrees != is_upright {
                self.turn_over(face);
            }
            faces.push(face);
        }
        self.align_tori(&faces);
        Ok(faces)
    }

    /// Open CASCADE writes the loops of some tori backwards. A torus has no outside by which to tell, so its loops are
    /// made to run against those of its neighbours.
    fn align_tori(&mut self, faces: &[FaceId]) {
        let is_torus = |face: &FaceId| matches!(self.solid.faces[*face].surface, Surface::Torus { .. });
        let (tori, mut settled): (Vec<_>, Vec<_>) = faces.iter().copied().partition(is_torus);
        let mut unsettled: FxHashSet<_> = tori.iter().copied().collect();
        let coedges = |face: FaceId| self.solid.faces[face].loops.iter().flatten();
        let mut users = FxHashMap::<EdgeId, Vec<FaceId>>::default();
        tori.iter().for_each(|&face| coedges(face).for_each(|c| users.entry(c.edge).or_default().push(face)));
        while let Some(face) = settled.pop().filter(|_| !unsettled.is_empty()) {
            for coedge in self.solid.faces[face].loops.concat() {
                for &torus in users.get(&coedge.edge).into_iter().flatten().filter(|torus| unsettled.remove(torus)) {
                    let loops = &mut self.solid.faces[torus].loops;
                    if loops.iter().any(|chain| chain.contains(&coedge)) {
                        loops.iter_mut().for_each(|chain| reverse(chain));
                    }
                    settled.push(torus);
                }
            }
        }
    }

    fn face(&mut self, record: &Record) -> Result<FaceId> {
        let mut loops = Vec::new();
        for bound in record.links(1)? {
            let mut chain = self.chain(&bound.link(1)?)?;
            if !bound.flag(2)? {
                reverse(&mut chain);
            }
            loops.extend(Some(chain).filter(|chain| !chain.is_empty()));
        }
        let curves = loops.iter().flatten().map(|coedge| (&self.solid.edges[coedge.edge].curve, coedge.forward));
        let (surface, outward) = if record.kind == "FACE" {
            let boundary: Vec<_> =
                curves.map(|(curve, forward)| if forward { curve.clone() } else { curve.reversed() }).collect();
            let normal = Some(measure::vector_area(&boundary)).filter(|normal| *normal != Vector3::zeros());
            let normal = normal.ok_or_else(|| record.fault("it has no area"))?;
            (Surface::Plane(Frame::along(boundary[0].at(0.0), normal)), true)
        } else {
            let samples: Vec<Point3> = curves.map(|(curve, _)| curve.at(0.5)).collect();
            let (surface, agrees) = surfaces::read(&record.link(2)?, self.space, &samples)?;
            (surface, agrees == record.flag(3)?)
        };
        let is_closed =
            matches!(surface, Surface::Sphere { .. } | Surface::Torus { .. }) || !surface.poles().contains(&None);
        if loops.is_empty() && !is_closed {
            return Err(record.fault("the face has no boundary"));
        }
        Ok(self.solid.faces.push(Face { surface, outward, loops }))
    }

    fn chain(&mut self, record: &Record) -> Result<Vec<Coedge>> {
        let mut chain = Vec::new();
        match record.kind {
            "VERTEX_LOOP" => {}
            "POLY_LOOP" => {
                let corners = record.links(1)?.iter().map(|point| self.vertex(point)).collect::<Result<Vec<_>>>()?;
                let sides = corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(from, to)| from != to);
                chain.extend(sides.map(|(&from, &to)| self.side(from, to)));
            }
            _ => {
                for oriented in record.links(1)? {
                    let forward = oriented.flag(4)?;
                    chain.extend(self.edge(&oriented)?.map(|edge| Coedge { edge, forward }));
                }
            }
        }
        Ok(chain)
    }

    fn side(&mut self, from: VertexId, to: VertexId) -> Coedge {
        let ends = [from.min(to), from.max(to)];
        let curve = Curve3::Line(self.solid.vertices[ends[0]], self.solid.vertices[ends[1]]);
        let edge = *self.sides.entry(ends).or_insert_with(|| self.solid.edges.push(Edge { curve, ends }));
        Coedge { edge, forward: from < to }
    }

    fn edge(&mut self, oriented: &Record) -> Result<Option<EdgeId>> {
        if let Some(known) = self.edges.get(&oriented.link_id(3)?) {
            return Ok(*known);
        }
        let record = oriented.link(3)?;
        let ends = [self.vertex(&record.link(1)?)?, self.vertex(&record.link(2)?)?];
        let [from, to] = ends.map(|end| self.solid.vertices[end]);
        let carrier = Carrier::read(&record.link(3)?, self.space, record.flag(4)?)?;
        let curve = carrier.between(from, to).map_err(|cause| record.fault(&cause))?;
        if !is_sound(&curve) {
            return Err(record.fault("its curve has no finite size"));
        }
        let edge = (!is_point(&curve)).then(|| self.solid.edges.push(Edge { curve, ends }));
        self.edges.insert(record.id, edge);
        Ok(edge)
    }

    /// A `VERTEX_POINT`, or the bare point of a polygon.
    fn vertex(&mut self, record: &Record) -> Result<VertexId> {
        if let Some(known) = self.vertices.get(&record.id) {
            return Ok(*known);
        }
        let point =
            if record.kind == "VERTEX_POINT" { self.space.point(&record.link(1)?) } else { self.space.point(record) };
        let vertex = self.solid.vertices.push(point?);
        self.vertices.insert(record.id, vertex);
        Ok(vertex)
    }
}

/// The shell or face that an oriented one stands for, and whether it points the same way.
fn unwrapped<'a>(record: &Record<'a>) -> Result<(Record<'a>, bool)> {
    if record.kind.starts_with("ORIENTED_") {
        Ok((record.link(2)?, record.flag(3)?))
    } else {
        Ok((record.clone(), true))
    }
}
