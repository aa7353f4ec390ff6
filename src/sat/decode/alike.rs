//! Whether two solids of one formula differ only by slivers.

use crate::candidates::faces::{FaceId, Faces};
use crate::geom::Point3;

/// Whether each face that only one of them has lies within `blur` of the other. The faces are ascending.
pub(crate) fn are_alike(faces: &Faces, [a, b]: [&[FaceId]; 2], blur: f64) -> bool {
    lies_on(faces, a, b, blur) && lies_on(faces, b, a, blur)
}

fn lies_on(faces: &Faces, ours: &[FaceId], theirs: &[FaceId], blur: f64) -> bool {
    let touches = |face: FaceId, p: &Point3| {
        let surface = faces.surface(face);
        let is_near = faces.faces[face].bounds.grown(blur).contains(p) && surface.distance(p) <= blur;
        is_near && (faces.region(face).contains(&surface.foot(p)) || faces.region(face).borders(p, blur))
    };
    let is_on_theirs = |p: Point3| theirs.iter().any(|&face| touches(face, &p));
    ours.iter().filter(|face| theirs.binary_search(face).is_err()).all(|&face| {
        let rim = faces.region(face).curves().iter().flat_map(|curve| [curve.at(0.0), curve.at(0.5)]);
        [faces.inner_point(face)].into_iter().chain(rim).all(is_on_theirs)
    })
}
