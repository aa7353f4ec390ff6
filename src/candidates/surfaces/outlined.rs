//! Round surfaces of which no view shows a circular section, and which are known only from their silhouettes.
//!
//! A slanted hole through a shaft has splines for edges. So has the run of a tee in two views that both look across
//! it. A ball with flats can lose the points at which its outlines would meet.

use super::STAGE;
use super::revolved::Turner;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::candidates::arrange::{ViewGraph, Views};
use crate::geom::{Bounds, Curve2, Frame, Point3, SMOOTH_ANGLE, Surface, Vector3, unit};

/// Planes whose normals differ by a smaller sine give no axis.
const PARALLEL: f64 = 1e-3;
/// A view with more lines than this has too many pairs of them.
const MOST_LINES: usize = 400;

/// The slab between two parallel lines of a view.
struct Slab {
    /// A point of its middle plane.
    middle: Point3,
    normal: Vector3,
    radius: f64,
    /// Whether one of the lines ends in a corner with a curve.
    curved: bool,
}

/// Adds each cylinder that lies between two lines in two views, if one of those ends on a curve.
pub(super) fn cylinders(turner: &mut Turner, budget: &Budget) -> Result<()> {
    let (views, near) = (turner.views, turner.views.tolerance.point);

    let slabs: Vec<_> = views.graphs.iter().map(|view| slabs(view, near)).collect();
    for (ours, theirs) in slabs.iter().flat_map(|a| slabs.iter().filter(|&b| !std::ptr::eq(a, b)).map(move |b| (a, b)))
    {
        for a in ours.iter().filter(|slab| slab.curved) {
            budget.check(STAGE)?;
            let first = theirs.partition_point(|b| b.radius < a.radius - near);
            for b in theirs[first..].iter().take_while(|b| b.radius <= a.radius + near) {
                let axis = a.normal.cross(&b.normal);
                if axis.norm() <= PARALLEL || views.looks_along(&unit(axis)) {
                    continue;
                }
                let across = axis.cross(&a.normal);
                let origin = a.middle + across * ((b.middle - a.middle).dot(&b.normal) / across.dot(&b.normal));
                let frame = Frame::along(origin, unit(axis));
                if is_outlined(views, &frame, a.radius) {
                    turner.cylinder(frame, a.radius);
                }
            }
        }
    }
    Ok(())
}

/// The pairs of parallel lines that run side by side, narrowest first.
fn slabs(view: &ViewGraph, near: f64) -> Vec<Slab> {
    let on_curve = |line: &Curve2| {
        line.ends().into_iter().flat_map(|end| view.strokes_at(&end, 0.0)).any(|(stroke, t)| {
            let stroke = &view.strokes[stroke];
            let is_corner = || stroke.curve.tangent(t).perp(&line.tangent(0.0)).abs() > SMOOTH_ANGLE;
            stroke.is_rough() || !stroke.curve.is_line() && is_corner()
        })
    };
    let lines = view.strokes.iter().map(|stroke| &stroke.curve).filter(|curve| curve.is_line());
    let lines: Vec<_> = lines.take(MOST_LINES).map(|line| (line, on_curve(line))).collect();
    let mut found = Vec::new();
    for (k, &(a, a_curved)) in lines.iter().enumerate() {
        let (origin, along) = (a.at(0.0), a.tangent(0.0));
        let (across, (low, high)) = (crate::geom::left_of(along), a.range(&along));
        for &(b, b_curved) in &lines[..k] {
            let ([s, t], (from, to)) = (b.ends().map(|end| (end - origin).dot(&across)), b.range(&along));
            if (s - t).abs() <= near && s.abs() > 2.0 * near && from.max(low) < to.min(high) {
                let middle = view.frame.raise(&(origin + across * (s / 2.0)), 0.0);
                let normal = view.frame.raise_vector(&across);
                found.push(Slab { middle, normal, radius: s.abs() / 2.0, curved: a_curved || b_curved });
            }
        }
    }
    found.sort_by(|a, b| a.radius.total_cmp(&b.radius));
    found
}

/// Whether every view has a line on one of a cylinder's silhouettes.
fn is_outlined(views: &Views, axis: &Frame, radius: f64) -> bool {
    views.whole().all(|view| {
        let (center, along) = (view.frame.flatten(&axis.origin), unit(view.frame.flatten_vector(&axis.z)));
        view.strokes.iter().filter(|stroke| stroke.curve.is_line()).any(|stroke| {
            let [s, t] = stroke.curve.ends().map(|end| (end - center).perp(&along));
            (s - t).abs().max((s.abs() - radius).abs()) <= 2.0 * views.tolerance.point
        })
    })
}

/// Adds each sphere that both of two views show as an arc. With a third, the rim of some flat leads to it.
pub(super) fn spheres(turner: &mut Turner, budget: &Budget) -> Result<()> {
    let ([a, b], near) = (turner.views.graphs.as_slice(), turner.views.tolerance.point) else { return Ok(()) };
    let axis = a.frame.z.cross(&b.frame.z);
    let across = b.frame.z.cross(&axis);
    let theirs: Vec<_> = b.exact_curves().filter_map(Curve2::circle).collect();
    for (center, radius) in a.exact_curves().filter_map(Curve2::circle).filter(|_| axis.norm() > PARALLEL) {
        budget.check(STAGE)?;
        let base = a.frame.raise(&center, 0.0);
        for (other, _) in theirs.iter().filter(|other| (other.1 - radius).abs() <= near) {
            let step = b.frame.raise(other, 0.0) - base;
            if step.dot(&unit(axis)).abs() <= near {
                let origin = base + a.frame.z * (step.dot(&across) / a.frame.z.dot(&across));
                let sphere = Surface::Sphere { frame: Frame::along(origin, a.frame.z), radius };
                turner.surfaces.add(sphere, Bounds::around(origin, radius), false);
            }
        }
    }
    Ok(())
}
