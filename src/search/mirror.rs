//! Two views do not say whether they are in first or third angle, and the two readings give mirror images. Where
//! those differ, both are listed.

use nalgebra::{Isometry3, Rotation3};

use super::{Count, Report, Solution};
use crate::geom::solid::Solid;
use crate::geom::{Bounds, BoxTree, Curve3, Point3, Vector3};
use crate::sheet::drawing::{Doubt, DoubtKind, Side};

const BOTH_LISTED: &str = "The views do not say whether they are in first or third angle, and the two readings give \
                           different solids. Both are listed, each with its angle: choose one with --angle.";

/// Congruent solids agree to this share of their size.
const ALIKE: f64 = 1e-3;

/// Adds to a solved report the solids of a reading that is just as plausible, unless it has them already. A
/// first solid that `is_chosen` by the user stays first.
pub(super) fn add_reading(report: &mut Report, theirs: Report, is_chosen: bool) {
    let all_listed = theirs.count.to_u64() == Some(theirs.solutions.len() as u64);
    let is_new = |solution: &Solution| !report.solutions.iter().any(|ours| congruent(ours, solution));
    let new: Vec<_> = theirs.solutions.into_iter().filter(is_new).collect();
    report.complete &= theirs.complete && all_listed;
    if new.is_empty() {
        return;
    }
    report.count = Count(&report.count.0 + new.len());
    report.choices.clear();
    report.warnings.extend((!is_chosen).then(|| BOTH_LISTED.to_owned()));
    report.solutions.extend(new);
    report.solutions[usize::from(is_chosen)..].sort_by_key(|solution| solution.cost);
}

/// The doubt of a solid whose rival comes from the other angle.
pub(super) fn doubt() -> Doubt {
    Doubt::new(DoubtKind::Reading, BOTH_LISTED)
}

/// Whether quarter turns and a shift lay one solid on the other.
pub(super) fn congruent(a: &Solution, b: &Solution) -> bool {
    let near = ALIKE * a.solid.edge_bounds().diagonal();
    if (a.volume / b.volume - 1.0).abs().max((a.area / b.area - 1.0).abs()) > ALIKE * ALIKE {
        return false;
    }
    let (ours, theirs) = (creases(&a.solid), creases(&b.solid));
    let tree = BoxTree::new(ours.iter().map(|curve| curve.bounds().grown(near)));
    let on_ours = |p: Point3| tree.matching(|b| b.contains(&p)).into_iter().any(|k| ours[k].distance(&p) <= near);
    let axes = || Side::ALL.into_iter().map(|side| side.frame().z);
    let pairs = axes().flat_map(|x| axes().filter(move |y| x.dot(y) == 0.0).map(move |y: Vector3| [x, y, x.cross(&y)]));
    let low = Bounds::all(ours.iter().map(|curve| curve.bounds())).low;
    pairs.map(|basis| Rotation3::from_basis_unchecked(&basis)).any(|turn| {
        let corners = theirs.iter().map(|curve| curve.bounds()).flat_map(|b| [turn * b.low, turn * b.high]);
        let motion = Isometry3::from_parts((low - Bounds::of(corners).low).into(), turn.into());
        theirs.iter().all(|curve| [0.1, 0.5, 0.9].into_iter().all(|t| on_ours(motion * curve.at(t))))
    })
}

/// The edges that are not seams between the halves of a face.
pub(super) fn creases(solid: &Solid) -> Vec<&Curve3> {
    let mut surfaces = solid.edges.map(|_| Vec::new());
    for face in solid.faces.iter() {
        face.loops.iter().flatten().for_each(|coedge| surfaces[coedge.edge].push(&face.surface));
    }
    let differ = |edge: &_| surfaces[*edge].windows(2).any(|pair: &[_]| pair[0] != pair[1]);
    solid.edges.ids().filter(differ).map(|edge| &solid.edges[edge].curve).collect()
}
