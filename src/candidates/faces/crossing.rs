//! Finds the faces that pass through each other.
//!
//! The curve that two surfaces share enters and leaves a face only on its boundary. So between two neighbouring
//! boundary points it is inside both faces or not, and one point there decides.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Crossing, FaceId, Faces, STAGE};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::{Id, Table};
use crate::base::{limits, parallel};
use crate::geom::{Bounds, Curve3, Point3, Surface, roots};

/// Steps in which a curved edge is searched for a change of side.
const STEPS: usize = 4;
/// A point counts as inside a face when it is this many tolerances from the boundary.
const DEPTH: f64 = 4.0;

pub(super) fn find(faces: &Faces, budget: &Budget) -> Result<Vec<Crossing>> {
    let near = faces.tolerance.point;
    let rims: Table<FaceId, Vec<Point3>> = faces.faces.map(|face| {
        let curves = face.coedges().map(|coedge| (&faces.wireframe.edges[coedge.edge].curve, coedge.forward));
        // A straight edge can enter a round surface and leave it again between its ends.
        let is_flat = faces.surfaces.list[face.surface].surface.is_plane();
        let samples = |(curve, forward): (_, bool)| {
            stops(curve, is_flat).skip(1).map(move |t| curve.at(if forward { t } else { 1.0 - t }))
        };
        curves.flat_map(samples).collect()
    });
    let total = AtomicUsize::new(0);
    let later = |a: FaceId| {
        let (face, mut found) = (&faces.faces[a], Vec::new());
        if total.load(Ordering::Relaxed) > limits::MOST_CLAUSES {
            return found;
        }
        // Boxes that only touch hold no crossing. The tree's boxes are grown by one tolerance.
        let window = face.bounds.grown(-2.0 * near);
        for b in faces.tree.meeting(&window).into_iter().map(FaceId::new).filter(|&b| b > a) {
            let straddles = |own: FaceId, other: FaceId| {
                let offsets = || rims[own].iter().map(|p| faces.surface(other).offset(p).0);
                offsets().any(|offset| offset > near) && offsets().any(|offset| offset < -near)
            };
            let [small, large] = if rims[a].len() <= rims[b].len() { [a, b] } else { [b, a] };
            let possible = face.surface != faces.faces[b].surface
                && match [small, large].map(|face| faces.surface(face).is_plane()) {
                    [true, true] => straddles(small, large) && straddles(large, small),
                    [false, true] => straddles(small, large),
                    [true, false] => straddles(large, small),
                    [false, false] => straddles(small, large) || straddles(large, small),
                };
            found.extend(possible.then(|| cross(faces, [a, b])).flatten());
        }
        total.fetch_add(found.len(), Ordering::Relaxed);
        found
    };
    let found = parallel::map(faces.faces.len(), (budget, STAGE), |k| later(FaceId::new(k)))?;
    limits::at_most(total.into_inner(), limits::MOST_CLAUSES, STAGE, "crossing faces")?;
    Ok(found.into_iter().flatten().collect())
}

fn stops(curve: &Curve3, is_flat: bool) -> impl Iterator<Item = f64> + use<> {
    roots::steps(if curve.is_line() && is_flat { 1 } else { STEPS })
}

fn cross(faces: &Faces, pair: [FaceId; 2]) -> Option<Crossing> {
    let near = faces.tolerance.point;
    let [a, b] = pair.map(|face| faces.surface(face));
    let window = faces.faces[pair[0]].bounds.intersection(&faces.faces[pair[1]].bounds).grown(DEPTH * near);
    let mut points = piercings(faces, pair[0], b, &window);
    points.extend(piercings(faces, pair[1], a, &window));
    let flat = a.is_plane() && b.is_plane();
    let axis = Bounds::of(points.iter().copied()).extent().imax();
    points.sort_by(|p, q| p[axis].total_cmp(&q[axis]));
    points.dedup_by(|p, q| (*p - *q).norm() <= DEPTH * near);
    let inside = |p: Point3| {
        let within =
            |face: &FaceId| faces.faces[*face].bounds.grown(near).contains(&p) && faces.region(*face).contains(&p);
        let clear = |face: &FaceId| !faces.region(*face).borders(&p, DEPTH * near);
        pair.iter().all(within) && pair.iter().all(clear)
    };
    let between = |ends: &&[Point3]| {
        let guess = ends[0] + (ends[1] - ends[0]) * 0.47;
        if flat { inside(guess) } else { a.meet(b, guess, faces.tolerance.exact()).is_some_and(|(p, _)| inside(p)) }
    };
    let mut runs = points.windows(2).filter(between).map(|ends| Curve3::Line(ends[0], ends[1])).peekable();
    runs.peek()?;
    Some(Crossing { faces: pair, cuts: runs.take_while(|_| flat).collect() })
}

/// The points in a window at which a face's edges reach a surface.
fn piercings(faces: &Faces, face: FaceId, surface: &Surface, window: &Bounds<3>) -> Vec<Point3> {
    let (near, mut points) = (faces.tolerance.point, Vec::new());
    for curve in faces.faces[face].coedges().map(|coedge| &faces.wireframe.edges[coedge.edge].curve) {
        let offset = |t: f64| surface.offset(&curve.at(t)).0;
        let count = if curve.is_line() && surface.is_plane() { 1 } else { 2 * STEPS };
        let mut last: Option<(f64, f64)> = None;
        for here in roots::steps(count).map(|t| (t, offset(t))) {
            if here.1.abs() <= near {
                points.extend((here.0 == 0.0 || here.0 == 1.0).then(|| curve.at(here.0)));
                continue;
            }
            let before = last.replace(here).filter(|before| before.1 * here.1 < 0.0);
            points.extend(before.map(|before| curve.at(roots::between(offset, before, here))));
        }
    }
    points.retain(|p| window.contains(p));
    points
}
