//! Round sections along a flat path: two splines of one view, an even distance apart, are the outline.
//!
//! The other views give the depth and the exact diameter, as two lines that are as far apart as the splines.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use super::strand_through;
use crate::candidates::arrange::{ViewGraph, Views};
use crate::candidates::wireframe::{Kind, Strand};
use crate::geom::free::Pipe;
use crate::geom::{Curve2, Curve3, Point2, Spline, Surface, left_of, roots, unit};

/// The path goes straight on past each end by this many radii, so that a face can cut the tube off aslant.
const SPARE: f64 = 0.6;
/// How many points of the path are taken, for each stride of the first spline.
const POINTS: usize = 2;
/// The silhouettes stay this many times nearer to the surface than the tolerance.
const MARGIN: f64 = 10.0;

/// The near and the far half of each tube that has these outlines, each with its strands.
pub(super) fn faces(view: &ViewGraph, [first, second]: [&Curve2; 2], views: &Views) -> Vec<(Surface, Vec<Strand>)> {
    let (near, mut found) = (views.tolerance.spline, Vec::new());
    let gap = second.distance(&first.at(0.5));
    let is_open = (first.at(0.0) - first.at(1.0)).norm() > near;
    let heights = heights(view, views);
    let pairs = heights.iter().flat_map(|&low| heights.iter().map(move |&high| (low, high)));
    for (low, high) in pairs.filter(|(low, high)| is_open && (high - low - gap).abs() <= 2.0 * near) {
        let (path, radius) = (path(first, second, (high - low) / 2.0), (high - low) / 2.0);
        let is_outlined = |other: &ViewGraph| {
            let crests =
                [0.3, 0.5, 0.7].into_iter().flat_map(|t| [low, high].map(|h| view.frame.raise(&path.at(t), h)));
            crests.into_iter().all(|p| std::ptr::eq(other, view) || other.is_inked(&other.frame.flatten(&p), near))
        };
        if let (Curve3::Spline(spine), true) =
            (view.frame.raise_curve(&path, low + radius), views.whole().all(is_outlined))
        {
            let pipes = [1.0, -1.0].map(|side| Pipe::new(spine.clone(), radius, |_| view.frame.z * side));
            found.extend(pipes.map(|pipe| half(pipe, view, views)));
        }
    }
    found
}

/// The heights, towards a view, of the lines that the other views have square to its line of sight.
fn heights(view: &ViewGraph, views: &Views) -> Vec<f64> {
    let (near, mut found) = (views.tolerance.point, Vec::new());
    for other in views.graphs.iter().filter(|other| other.frame.z.dot(&view.frame.z).abs() <= views.tolerance.angle()) {
        for line in other.exact_curves().filter(|curve| curve.is_line()) {
            let [a, b] = line.ends().map(|end| view.frame.height(&other.frame.raise(&end, 0.0)));
            found.extend(((a - b).abs() <= near).then_some(a));
        }
    }
    found.sort_by(f64::total_cmp);
    found.dedup_by(|later, earlier| *later - *earlier <= near);
    found
}

/// The curve that keeps a radius from the first outline, on the side of the second.
fn path(first: &Curve2, second: &Curve2, radius: f64) -> Curve2 {
    let toward = second.at(second.nearest(&first.at(0.5)).0) - first.at(0.5);
    let side = left_of(first.tangent(0.5)).dot(&toward).signum();
    let knot = |t: f64| (first.at(t) + left_of(first.tangent(t)) * (side * radius), first.tangent(t));
    let mut knots: Vec<_> = roots::steps(POINTS * first.strides()).map(knot).collect();
    let [before, after] =
        [(knot(0.0), -SPARE), (knot(1.0), SPARE)].map(|((p, along), by)| (p + unit(along) * (by * radius), along));
    knots.insert(0, before);
    knots.push(after);
    Curve2::Spline(Spline::hermite(&knots))
}

fn half(pipe: Pipe, view: &ViewGraph, views: &Views) -> (Surface, Vec<Strand>) {
    let others =
        views.graphs.iter().filter(|other| other.frame.z.cross(&view.frame.z).norm() > views.tolerance.angle());
    let mut seams: Vec<_> =
        others.flat_map(|other| pipe.silhouettes(&other.frame.z, views.tolerance.point / MARGIN)).collect();
    let surface = Surface::Pipe(Arc::new(pipe));
    let rim = |angle: f64| strand_through(|t| surface.point(&Point2::new(t * TAU, angle)), views.tolerance);
    seams.extend([-FRAC_PI_2, FRAC_PI_2].map(rim));
    let strands = seams.into_iter().map(|seam| Strand::firm(seam, Kind::Seam)).collect();
    (surface, strands)
}
