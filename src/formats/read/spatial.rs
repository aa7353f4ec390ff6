//! Tells curves that are a frame in space from those of a flat drawing.

use nalgebra::{Affine3, Matrix3};

use crate::geom::{Bounds, BoxTree, Curve3, Tolerance, Vector3};

fn extent(lines: &[&Curve3]) -> Vector3 {
    Bounds::of(lines.iter().flat_map(|curve| [0.0, 0.3, 0.7, 1.0].map(|t| curve.at(t)))).extent()
}

/// Whether the lines lie in a plane that is square to an axis.
pub(super) fn is_flat(lines: &[&Curve3]) -> bool {
    let extent = extent(lines);
    extent.min() <= Tolerance::TIGHT * extent.norm()
}

/// The turn that lays a flat drawing down, if it was drawn standing in the XZ or the YZ plane.
pub(super) fn upright(lines: &[&Curve3]) -> Option<Affine3<f64>> {
    let extent = extent(lines);
    let is_thin = |axis: usize| extent[axis] <= Tolerance::TIGHT * extent.norm();
    let right = (0..2).find(|&axis| is_thin(1 - axis) && !is_thin(2)).map(|axis| Vector3::ith(axis, 1.0))?;
    let axes = Matrix3::from_columns(&[right, Vector3::z(), right.cross(&Vector3::z())]);
    Some(Affine3::from_matrix_unchecked(axes.transpose().to_homogeneous()))
}

/// Whether the lines are a frame in space. Flat drawings also have stray heights, but few of their lines climb, and
/// those end in mid-air.
pub(super) fn is_wireframe(lines: &[&Curve3]) -> bool {
    /// One edge in this many climbs, at the least, and at most one of their ends in this many is loose.
    const CLIMBING: usize = 10;
    const LOOSE: usize = 4;
    if is_flat(lines) {
        return false;
    }
    let Tolerance { point: near, spline: reach, .. } = Tolerance::tight(extent(lines).norm());
    let climbs = |curve: &Curve3| Some(curve.range(&Vector3::z())).is_some_and(|(low, high)| high - low > near);
    let climbing: Vec<_> = (0..lines.len()).filter(|&k| climbs(lines[k])).collect();
    if climbing.len() * CLIMBING < lines.len() {
        return false;
    }
    let tree = BoxTree::new(lines.iter().map(|curve| curve.bounds()));
    let is_loose = |k: usize, end| {
        let met = tree.meeting(&Bounds::around(end, reach)).into_iter();
        let others = met.filter(|&other| other != k && lines[other].distance(&end) <= reach);
        lines[k].is_line() && others.map(|other| if lines[other].is_line() { 1 } else { 2 }).sum::<usize>() < 2
    };
    let loose = climbing.iter().flat_map(|&k| lines[k].ends().map(|end| is_loose(k, end))).filter(|&loose| loose);
    loose.count() * LOOSE <= 2 * climbing.len()
}
