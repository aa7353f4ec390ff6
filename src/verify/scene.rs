//! What all views of one solid share: how the faces meet at each edge, and the region of each face.

use std::mem::discriminant;
use std::sync::OnceLock;

use crate::base::ids::Table;
use crate::geom::solid::{Edge, EdgeId, Face, FaceId, Solid};
use crate::geom::{Curve3, Point3, ROUNDING, Region, SMOOTH_ANGLE, Surface, Tolerance, Vector2, Vector3};

/// Where along an edge its faces are compared. The ends are left out: a crease can fade there, and a cone has its apex.
const PROBES: [f64; 3] = [0.15, 0.5, 0.85];
/// A step in a surface's chart that is long enough to part two surfaces that only touch.
const CHART_STEP: f64 = 0.5;
/// A gap at a vertex below this fraction of `Tolerance::exact` is too narrow for a region's test ray to find.
const WATERTIGHT: f64 = 1e-4;

pub(super) struct Scene<'a> {
    pub solid: &'a Solid,
    pub tolerance: Tolerance,
    pub joints: Table<EdgeId, Joint>,
    /// Whether any face is curved.
    pub curved: bool,
    regions: Table<FaceId, OnceLock<Region>>,
}

/// How faces meet along an edge.
pub(super) struct Joint {
    pub kind: JointKind,
    /// The first two of its faces.
    pub faces: [Option<FaceId>; 2],
    /// The outward normals of those faces at a few points.
    pub normals: [[Vector3; 2]; PROBES.len()],
    /// How far the edge's curve may be from its faces.
    pub slack: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum JointKind {
    /// At an angle, or more than two of them.
    Crease,
    /// Two surfaces, smoothly. Two planes do if they are within the tolerance of being one.
    Tangent,
    /// Two pieces of one surface.
    Seam,
}

impl<'a> Scene<'a> {
    pub fn new(solid: &'a Solid, tolerance: Tolerance) -> Self {
        let mut uses = solid.edges.map(|_| (0, [None; 2]));
        for (id, face) in solid.faces.entries() {
            for coedge in face.loops.iter().flatten() {
                let (count, faces) = &mut uses[coedge.edge];
                if let Some(slot) = faces.get_mut(*count) {
                    *slot = Some(id);
                }
                *count += 1;
            }
        }
        let joint = |(edge, &(count, faces))| Joint::new(solid, edge, faces, count == 2, tolerance);
        Self {
            solid,
            tolerance,
            joints: solid.edges.iter().zip(uses.iter()).map(joint).collect(),
            curved: solid.faces.iter().any(|face| !face.surface.is_plane()),
            regions: solid.faces.map(|_| OnceLock::new()),
        }
    }

    pub fn region(&self, id: FaceId) -> &Region {
        let face = &self.solid.faces[id];
        self.regions[id].get_or_init(|| {
            let mut boundary = self.solid.boundary(face);
            boundary.extend(self.bridges(face));
            Region::new(face.surface.clone(), boundary)
        })
    }

    /// Short lines from the ends of a face's edges to their vertices. Lines of sight are often level with a vertex,
    /// and would leak through the smallest gap there.
    fn bridges(&self, face: &Face) -> Vec<Curve3> {
        let mut bridges = Vec::new();
        for coedge in face.loops.iter().flatten() {
            let ([first, second], edge) = (self.joints[coedge.edge].faces, &self.solid.edges[coedge.edge]);
            let ([start, end], [from, to]) = (edge.curve.ends(), edge.ends.map(|v| self.solid.vertices[v]));
            for (a, b) in [(from, start), (end, to)] {
                let open = first != second && (a - b).norm() > WATERTIGHT * self.tolerance.exact();
                if open && !face.surface.is_pole(&a, self.tolerance.point) {
                    bridges.push(if coedge.forward == face.outward { Curve3::Line(a, b) } else { Curve3::Line(b, a) });
                }
            }
        }
        bridges
    }
}

impl Joint {
    fn new(solid: &Solid, edge: &Edge, faces: [Option<FaceId>; 2], manifold: bool, tolerance: Tolerance) -> Self {
        let slack = if matches!(edge.curve, Curve3::Spline(_)) { tolerance.spline } else { tolerance.point };
        let mut joint = Self { kind: JointKind::Crease, faces, normals: Default::default(), slack };
        let [Some(a), Some(b)] = faces.map(|id| Some(&solid.faces[id?])) else { return joint };
        let points = PROBES.map(|t| edge.curve.at(t));
        joint.normals = points.map(|p| {
            [a, b].map(|face| {
                let (distance, normal) = face.surface.offset(&p);
                joint.slack = joint.slack.max(2.0 * distance.abs());
                if face.outward { normal } else { -normal }
            })
        });
        let flat = a.surface.is_plane() && b.surface.is_plane();
        let smooth = if flat { tolerance.angle() } else { SMOOTH_ANGLE };
        if manifold && joint.normals.iter().all(|[m, n]| (m - n).norm() <= smooth) {
            let same = coincide(&a.surface, &b.surface, &points[1], tolerance);
            joint.kind = if same { JointKind::Seam } else { JointKind::Tangent };
        }
        joint
    }
}

/// Whether two surfaces that touch at `p` are one. If they are only nearly so, some programs draw their edge.
fn coincide(a: &Surface, b: &Surface, p: &Point3, tolerance: Tolerance) -> bool {
    if let (Surface::Plane(a), Surface::Plane(b)) = (a, b) {
        return a.z.cross(&b.z).norm() <= ROUNDING;
    }
    let steps = [Vector2::x(), -Vector2::x(), Vector2::y()];
    let on_both = |step: &Vector2| b.distance(&a.point(&(a.chart(p) + step * CHART_STEP))) <= tolerance.exact();
    a == b || (discriminant(a) == discriminant(b) && steps.iter().all(on_both))
}
