//! The faces that a line passes through.

use super::{FaceId, Faces};
use crate::base::ids::Id;
use crate::geom::{Point3, Vector3, unit};

/// Directions in no special relation to any axis.
const ASKEW: [[f64; 3]; 5] =
    [[0.31, 0.17, 0.23], [-0.19, 0.37, 0.11], [0.13, -0.29, -0.41], [-0.43, -0.07, 0.27], [0.05, 0.47, -0.21]];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    pub face: FaceId,
    /// The distance along the line.
    pub at: f64,
    /// Whether the line leaves on the positive side of the face's surface.
    pub rising: bool,
}

impl Faces {
    /// Where a whole line passes through those faces that `wanted` accepts, in order along it.
    pub fn hits(&self, origin: &Point3, direction: &Vector3, wanted: impl Fn(FaceId) -> bool) -> Vec<Hit> {
        let mut hits = Vec::new();
        self.tree.search(
            |b| b.clip(origin, direction).is_some(),
            |k| {
                let (face, surface) = (FaceId::new(k), self.surface(FaceId::new(k)));
                if surface.is_edge_on(direction, self.tolerance.angle()) || !wanted(face) {
                    return;
                }
                let bounds = self.faces[face].bounds.grown(self.tolerance.point);
                for (at, p) in surface.hits(origin, direction).into_iter().map(|at| (at, origin + direction * at)) {
                    if bounds.contains(&p) && self.region(face).contains(&p) {
                        hits.push(Hit { face, at, rising: surface.normal(&p).dot(direction) > 0.0 });
                    }
                }
            },
        );
        hits.sort_by(|a, b| a.at.total_cmp(&b.at).then(a.face.cmp(&b.face)));
        hits
    }

    /// The faces between a point and infinity, on a ray that leaves about along `toward` and keeps clear of edges.
    pub fn escape(&self, from: &Point3, toward: &Vector3) -> Vec<Hit> {
        let (near, mut hits) = (self.tolerance.point, Vec::new());
        for direction in ASKEW.map(|askew| unit(toward + Vector3::from(askew))) {
            hits = self.hits(from, &direction, |_| true);
            hits.retain(|hit| hit.at > self.tolerance.exact());
            if hits.iter().all(|hit| !self.region(hit.face).borders(&(from + direction * hit.at), 2.0 * near)) {
                break;
            }
        }
        hits
    }

    /// The faces between a face's positive side and infinity.
    pub fn beyond(&self, face: FaceId) -> &[Hit] {
        self.faces[face].beyond.get_or_init(|| {
            let p = self.inner_point(face);
            let mut hits = self.escape(&p, &self.surface(face).normal(&p));
            hits.retain(|hit| hit.face != face || hit.at > self.tolerance.point);
            hits
        })
    }

    /// A point of the face, away from its boundary if it is wide enough.
    pub fn inner_point(&self, face: FaceId) -> Point3 {
        let (surface, region) = (self.surface(face), self.region(face));
        let lengths = region.curves().iter().map(|curve| (curve.length(), curve));
        let Some((mut step, curve)) = lengths.max_by(|a, b| a.0.total_cmp(&b.0)) else {
            return surface.foot(&self.faces[face].bounds.center());
        };
        let rim = curve.at(0.47);
        let inward = surface.normal(&rim).cross(&curve.tangent(0.47));
        loop {
            step *= 0.31;
            let p = surface.foot(&(rim + inward * step));
            if step <= self.tolerance.point || region.contains(&p) && !region.borders(&p, step / 4.0) {
                return p;
            }
        }
    }
}
