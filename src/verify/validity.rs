//! Checks a solid as the reader of its STEP file would.

use crate::geom::solid::{Coedge, Face, Solid};
use crate::geom::{Curve3, Point3, Surface, Tolerance, Vector3};

/// An edge may stray from its faces, and its ends from its vertices, by this many tolerances. Each of the two was
/// placed to within one.
const STRAY: f64 = 3.0;
/// Two edges make a cusp if the second turns back along the first to within this angle (radians), and run on if it
/// turns by less.
const CUSP: f64 = 0.3;
/// There their ends must meet to this share of the tolerance, or of the size, whichever is more.
const CUSP_GAP: [f64; 2] = [0.05, 2e-5];
/// The volumes by the two methods agree to this share.
const SAME_VOLUME: f64 = 5e-4;
/// A face of a sphere or a torus is measured as a share of the whole, which is good to about this.
const SHARE_ERROR: f64 = 1e-10;

/// Why a solid is not valid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Flaw {
    Open(Point3),
    VertexOffEdge(Point3),
    EdgeOffFace(Point3),
    /// Two edges that run side by side to a vertex miss each other there, and so may cross.
    FrayedCusp(Point3),
    /// One edge runs on into the next with a step, so that readers of the file disagree on the volume.
    Step(Point3),
    /// A face of a sphere or a torus of this radius is too flat for its volume to be known. Both methods would agree on a wrong one.
    TooFlat(f64),
    /// Its merged faces do not enclose the volume that its pieces did.
    Volume(f64),
}

/// The first flaw of a solid that is said to have this volume.
pub(crate) fn flaw(solid: &Solid, volume: f64, tolerance: Tolerance) -> Option<Flaw> {
    let near = STRAY * tolerance.point;
    open_edge(solid)
        .or_else(|| vertex_off_edge(solid, near))
        .or_else(|| solid.faces.iter().find_map(|face| edge_off_face(solid, face, near)))
        .or_else(|| solid.faces.iter().find_map(|face| frayed_cusp(solid, face, tolerance)))
        .or_else(|| solid.faces.iter().find_map(|face| step(solid, face, volume, tolerance)))
        .or_else(|| solid.faces.iter().find_map(|face| too_flat(&face.surface, volume)))
        .or_else(|| wrong_volume(solid, volume, tolerance))
}

fn open_edge(solid: &Solid) -> Option<Flaw> {
    let mut balance = solid.edges.map(|_| 0);
    for coedge in solid.faces.iter().flat_map(|face| face.loops.iter().flatten()) {
        balance[coedge.edge] += if coedge.forward { 1 } else { -1 };
    }
    balance.entries().find(|(_, surplus)| **surplus != 0).map(|(edge, _)| Flaw::Open(solid.edges[edge].curve.at(0.5)))
}

fn vertex_off_edge(solid: &Solid, near: f64) -> Option<Flaw> {
    let mut ends = solid.edges.iter().flat_map(|edge| edge.curve.ends().into_iter().zip(edge.ends));
    ends.find(|(end, vertex)| (end - solid.vertices[*vertex]).norm() > near).map(|(end, _)| Flaw::VertexOffEdge(end))
}

fn edge_off_face(solid: &Solid, face: &Face, near: f64) -> Option<Flaw> {
    let mut middles = face.loops.iter().flatten().map(|coedge| solid.edges[coedge.edge].curve.at(0.5));
    middles.find(|p| face.surface.distance(p) > near).map(Flaw::EdgeOffFace)
}

/// Where two edges of a face meet.
struct Corner {
    /// Their ends.
    ends: [Point3; 2],
    /// The directions in which they would go on from there.
    outward: [Vector3; 2],
    /// The length of the shorter one.
    reach: f64,
}

/// A spline follows its two surfaces to its vertex, so only lines and conics are in question.
fn corners<'a>(solid: &'a Solid, face: &'a Face) -> impl Iterator<Item = Corner> + 'a {
    let end = |coedge: &Coedge, is_last: bool| {
        let (curve, at_one) = (&solid.edges[coedge.edge].curve, coedge.forward == is_last);
        let t = f64::from(u8::from(at_one));
        let outward = if at_one { curve.tangent(t) } else { -curve.tangent(t) };
        (!matches!(curve, Curve3::Spline(_))).then(|| (curve.at(t), outward, curve.length()))
    };
    let pairs = face.loops.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    pairs.filter_map(move |(before, after)| {
        let [a, b] = [end(before, true)?, end(after, false)?];
        Some(Corner { ends: [a.0, b.0], outward: [a.1, b.1], reach: a.2.min(b.2) })
    })
}

fn frayed_cusp(solid: &Solid, face: &Face, tolerance: Tolerance) -> Option<Flaw> {
    let near = (CUSP_GAP[0] * tolerance.point).max(CUSP_GAP[1] * tolerance.size);
    corners(solid, face).find_map(|Corner { ends: [p, q], outward: [arriving, back], .. }| {
        (arriving.angle(&back) < CUSP && (p - q).norm() > near).then_some(Flaw::FrayedCusp(p))
    })
}

/// Edges that run on cannot be made to meet, so a reader may close the face along either. The strip between the two
/// is a hole in the shell, and the flux through it is volume that is counted or not.
fn step(solid: &Solid, face: &Face, volume: f64, tolerance: Tolerance) -> Option<Flaw> {
    corners(solid, face).find_map(|Corner { ends: [p, q], outward: [arriving, back], reach }| {
        let strip = (p - q).cross(&arriving).norm() * reach;
        let flux = strip * tolerance.size / 3.0;
        (arriving.angle(&-back) < CUSP && flux > SAME_VOLUME * volume.abs()).then_some(Flaw::Step(p))
    })
}

fn too_flat(surface: &Surface, volume: f64) -> Option<Flaw> {
    let (Surface::Sphere { radius, .. } | Surface::Torus { minor: radius, .. }) = *surface else { return None };
    (SHARE_ERROR * radius.powi(3) > SAME_VOLUME * volume.abs()).then_some(Flaw::TooFlat(radius))
}

/// The flux through a closed surface is the same wherever the origin is, so the solid is measured in another place.
fn wrong_volume(solid: &Solid, volume: f64, tolerance: Tolerance) -> Option<Flaw> {
    let moved = solid.moved(&(Vector3::new(-0.61, -0.83, -0.47) * tolerance.size).into());
    let measured = moved.volume();
    let agrees = volume > 0.0 && (measured - volume).abs() <= SAME_VOLUME * volume;
    (!agrees).then_some(Flaw::Volume(measured))
}

impl std::fmt::Display for Flaw {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let at = |p: &Point3| <[f64; 3]>::from(*p).map(super::millimetres).join(", ");
        match self {
            Self::Open(p) => write!(f, "the solid is open at ({})", at(p)),
            Self::VertexOffEdge(p) => write!(f, "an edge misses its vertex at ({})", at(p)),
            Self::EdgeOffFace(p) => write!(f, "an edge leaves its face at ({})", at(p)),
            Self::FrayedCusp(p) => write!(f, "two edges may cross at ({})", at(p)),
            Self::Step(p) => write!(f, "two edges run on with a step at ({})", at(p)),
            Self::TooFlat(radius) => {
                write!(f, "a face of radius {} is too flat to measure", super::millimetres(*radius))
            }
            Self::Volume(volume) => write!(f, "its faces enclose another volume, {}", super::millimetres(*volume)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The corner that a plane cuts from a cube of side 6.
    fn corner() -> Solid {
        let obj = "v 0 0 0\nv 6 0 0\nv 0 6 0\nv 0 0 6\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";
        Solid::from_bytes(obj.into()).unwrap()
    }

    #[test]
    fn each_flaw_is_found() {
        let flaw_of = |solid: &Solid, volume| flaw(solid, volume, Tolerance::tight(10.0));
        assert_eq!(flaw_of(&corner(), 36.0), None);
        assert!(matches!(flaw_of(&corner(), 37.0), Some(Flaw::Volume(_))));

        let mut moved = corner();
        moved.vertices.first_mut().unwrap().x += 0.01;
        assert!(matches!(flaw_of(&moved, 36.0), Some(Flaw::VertexOffEdge(_))));

        let mut open = corner();
        open.faces.first_mut().unwrap().loops.clear();
        assert!(matches!(flaw_of(&open, 36.0), Some(Flaw::Open(_))));

        let mut tilted = corner();
        tilted.faces.first_mut().unwrap().surface = tilted.faces.last().unwrap().surface.clone();
        assert!(matches!(flaw_of(&tilted, 36.0), Some(Flaw::EdgeOffFace(_))));
    }

    #[test]
    fn a_face_of_a_vast_sphere_is_a_flaw_and_a_shallow_one_is_not() {
        let domed = |radius: f64| {
            let mut solid = corner();
            let face = solid.faces.first_mut().unwrap();
            let foot = face.surface.foot(&Point3::new(2.0, 2.0, 2.0));
            let frame = crate::geom::Frame { origin: foot - face.surface.frame().z * radius, ..*face.surface.frame() };
            face.surface = Surface::Sphere { frame, radius };
            flaw(&solid, 36.0, Tolerance::new(0.05, 10.0))
        };
        assert_eq!(domed(40_000.0), Some(Flaw::TooFlat(40_000.0)));
        assert!(!matches!(domed(300.0), Some(Flaw::TooFlat(_))));
    }

    #[test]
    fn edges_that_miss_each_other_at_a_sharp_tip_are_a_flaw() {
        let obj = "v 0 0 0\nv 60 0 0\nv 0 6 0\nv 0 0 6\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";
        let (mut spike, tolerance) = (Solid::from_bytes(obj.into()).unwrap(), Tolerance::new(0.1, 60.0));
        assert_eq!(flaw(&spike, 360.0, tolerance), None);
        let long = spike.edges.iter_mut().find(|edge| edge.curve.length() > 50.0).unwrap();
        long.curve = long.curve.mapped(|p| p + Vector3::y() * 0.02, |v| *v);
        assert!(matches!(flaw(&spike, 360.0, tolerance), Some(Flaw::FrayedCusp(_))));
    }

    #[test]
    fn edges_that_run_on_with_a_step_are_a_flaw() {
        let obj = "v 0 0 0\nv 60 0 0\nv 30 2 0\nv 30 0 30\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";
        let (mut wedge, tolerance) = (Solid::from_bytes(obj.into()).unwrap(), Tolerance::new(0.5, 70.0));
        assert_eq!(flaw(&wedge, 600.0, tolerance), None);
        let is_half = |curve: &Curve3| (30.0..31.0).contains(&curve.length()) && curve.bounds().extent().z == 0.0;
        let half = wedge.edges.iter_mut().find(|edge| is_half(&edge.curve)).unwrap();
        half.curve = half.curve.mapped(|p| p + Vector3::y() * 0.02, |v| *v);
        assert!(matches!(flaw(&wedge, 600.0, tolerance), Some(Flaw::Step(_))));
    }

    #[test]
    fn a_vertex_that_misses_its_surfaces_is_solved_from_them() {
        let mut solid = corner();
        let right = solid.vertices.as_slice()[0];
        solid.vertices.first_mut().unwrap().x += 0.01;
        assert!(solid.polish(Tolerance::new(0.02, 10.0)));
        assert!((solid.vertices.as_slice()[0] - right).norm() < 1e-9);
        assert_eq!(flaw(&solid, 36.0, Tolerance::tight(10.0)), None);
    }
}
