//! A solid as the points by which its pose is found: those that can be on its outline, and those along its creases.

use super::attitudes::all_round;
use super::figure::Figure;
use super::outline::{self, farthest};
use super::pose::{Pose, Pull, Turning, sight};
use crate::base::effort;
use crate::geom::solid::{Coedge, Face, Solid};
use crate::geom::{Bounds, Curve3, Frame, Point3, Surface, Tolerance, Vector3, left_of};
use crate::verify::scene::{JointKind, Scene};
use crate::verify::silhouette;

/// The outline's points follow each curve to this share of the solid's size.
const SAG: f64 = 5e-4;
/// They are those that lie farthest in one of so many directions.
const HULL_DIRECTIONS: usize = 600;
/// About so many points stand for all the creases.
const CREASE_POINTS: f64 = 500.0;
/// A crease looks for its line within each of these shares of the figure in turn.
const CLOSING_IN: [f64; 6] = [0.02, 0.02, 0.01, 0.01, 0.005, 0.005];
/// A crease that misses its line by this share of that distance pulls half as hard, for it may be a hidden one.
const STRAY: f64 = 0.2;
/// A crease runs along a line if the sine of the angle between them is less than this.
const ALONG: f64 = 0.3;
/// The outline is known less well than a crease. It pulls just enough to hold a solid that has few creases.
const OUTLINE_WEIGHT: f64 = 0.05;
/// The promise of a pose in which no crease faces the viewer, so that nothing speaks for it or against it.
const SMOOTH_PROMISE: f64 = 0.5;

pub(super) struct Model<'a> {
    pub scene: Scene<'a>,
    pub hull: Vec<Point3>,
    pub middle: Point3,
    pub size: f64,
    creases: Vec<Crease>,
}

/// A point of an edge at which two faces meet at an angle.
struct Crease {
    point: Point3,
    along: Vector3,
    normals: [Vector3; 2],
    is_convex: bool,
}

impl Crease {
    /// Whether its own two faces leave it in sight. Others may still hide it.
    fn faces(&self, viewer: &Vector3) -> bool {
        let [a, b] = self.normals.map(|normal| normal.dot(viewer) > 0.0);
        if self.is_convex { a || b } else { a && b }
    }
}

impl<'a> Model<'a> {
    pub fn new(solid: &'a Solid, tolerance: Tolerance) -> Self {
        let scene = Scene::new(solid, tolerance);
        let curves = solid.edges.iter().map(|edge| edge.curve.clone()).chain(bulges(&scene));
        let points: Vec<_> = curves.flat_map(|curve| curve.polyline(SAG * tolerance.size)).collect();
        let mut hull: Vec<_> = all_round(HULL_DIRECTIONS).map(|direction| farthest(&points, &direction)).collect();
        hull.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)).then(a.z.total_cmp(&b.z)));
        hull.dedup();
        let bounds = Bounds::of(hull.iter().copied());
        Self { creases: creases(&scene), scene, hull, middle: bounds.center(), size: bounds.diagonal() }
    }

    fn facing(&self, pose: &Pose) -> impl Iterator<Item = &Crease> {
        effort::add(self.creases.len() as u64);
        let viewer = sight(&pose.attitude);
        self.creases.iter().filter(move |crease| crease.faces(&viewer))
    }

    /// From nothing to one, how near to the figure's lines the creases that face the viewer fall.
    pub fn promise(&self, pose: &Pose, figure: &Figure) -> f64 {
        let nearness = self.facing(pose).map(|crease| figure.nearness(&pose.image(&crease.point)));
        let (count, sum) = nearness.fold((0.0_f64, 0.0), |(count, sum), nearness| (count + 1.0, sum + nearness));
        if count > 0.0 { sum / count } else { SMOOTH_PROMISE }
    }

    /// The pose near this one in which the creases lie on the figure's lines.
    pub fn settled(&self, mut pose: Pose, figure: &Figure, turning: Turning) -> Pose {
        for reach in CLOSING_IN {
            let pull = |crease: &Crease| {
                let chord = figure.ink.nearest(&pose.image(&crease.point), reach)?;
                let (normal, along) = (left_of(chord.along), (pose.attitude * crease.along).xy());
                let pull = Pull { point: crease.point, normal, level: normal.dot(&chord.middle.coords), weight: 1.0 };
                let weight = 1.0 / (1.0 + (pose.miss(&pull) / (STRAY * reach)).powi(2));
                (normal.dot(&along).abs() < ALONG * along.norm()).then_some(Pull { weight, ..pull })
            };
            let outward = outline::pulls_on(self, &pose.attitude, &figure.outline);
            let outward = outward.map(|pull| Pull { weight: OUTLINE_WEIGHT, ..pull });
            let pulls: Vec<_> = self.facing(&pose).filter_map(pull).chain(outward).collect();
            pose = pose.pulled(&pulls, &self.middle, turning);
        }
        pose
    }
}

/// Spheres and tori reach beyond their edges. Their silhouettes along the axes and from the corners say how far.
fn bulges(scene: &Scene) -> Vec<Curve3> {
    let corners = [[1.0, 1.0, 1.0], [1.0, -1.0, 1.0], [-1.0, 1.0, 1.0], [-1.0, -1.0, 1.0]].map(Vector3::from);
    let sights = [Vector3::x(), Vector3::y(), Vector3::z()].into_iter().chain(corners);
    let views: Vec<_> = sights.map(|sight| Frame::along(Point3::origin(), sight)).collect();
    let is_bulging =
        |face: &Face| face.outward && matches!(face.surface, Surface::Sphere { .. } | Surface::Torus { .. });
    let bulging = scene.solid.faces.entries().filter(|(_, face)| is_bulging(face));
    bulging.flat_map(|(id, _)| views.iter().flat_map(move |view| silhouette::of_face(scene, id, view))).collect()
}

fn creases(scene: &Scene) -> Vec<Crease> {
    let solid = scene.solid;
    let spacing = solid.edges.iter().map(|edge| edge.curve.length()).sum::<f64>() / CREASE_POINTS;
    let mut creases = Vec::new();
    for (id, face) in solid.faces.entries() {
        for &Coedge { edge, forward } in face.loops.iter().flatten() {
            let (joint, curve) = (&scene.joints[edge], &solid.edges[edge].curve);
            let (JointKind::Crease, [Some(first), Some(second)]) = (joint.kind, joint.faces) else { continue };
            let count = if first == id { (curve.length() / spacing).ceil() as usize } else { 0 };
            for t in (0..count).map(|k| (k as f64 + 0.5) / count as f64) {
                let (point, along) = (curve.at(t), if forward { curve.tangent(t) } else { -curve.tangent(t) });
                let outward = |face: &Face| face.surface.offset(&point).1 * if face.outward { 1.0 } else { -1.0 };
                let normals = [outward(face), outward(&solid.faces[second])];
                let is_convex = normals[0].cross(&normals[1]).dot(&along) > 0.0;
                creases.push(Crease { point, along, normals, is_convex });
            }
        }
    }
    creases
}
