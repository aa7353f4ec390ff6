//! Solves a solid's vertices and edges from its surfaces.
//!
//! On a noisy sheet a vertex, the curves that end at it and the surfaces round it each come from another line, and meet
//! only within the tolerance. The surfaces are kept, and the rest is moved onto them.

use nalgebra::Matrix3;

use super::{Edge, Solid};
use crate::geom::{Curve3, Ellipse, Point3, Surface, Tolerance, Vector3, unit};

const NEWTON_STEPS: usize = 6;
/// Keeps a vertex in place along any direction that its surfaces hardly fix, as where two are tangent. It is the square
/// of the sine below which two surfaces count as one.
const DAMPING: f64 = 1e-2;
/// Nothing moves by more than this many tolerances.
const FARTHEST: f64 = 2.0;

impl Solid {
    /// Says whether anything moved. A solid whose vertices lie on its surfaces already is left as it is.
    pub(crate) fn polish(&mut self, tolerance: Tolerance) -> bool {
        let mut at_edges = self.edges.map(|_| Vec::new());
        let mut at_vertices = self.vertices.map(|_| Vec::new());
        for face in self.faces.iter() {
            for coedge in face.loops.iter().flatten() {
                at_edges[coedge.edge].push(&face.surface);
                at_vertices[self.edges[coedge.edge].ends[usize::from(coedge.forward)]].push(&face.surface);
            }
        }
        let is_exact = |(p, surfaces): (&Point3, &Vec<&Surface>)| {
            surfaces.iter().all(|surface| surface.distance(p) <= Tolerance::TIGHT * tolerance.size)
        };
        if self.vertices.iter().zip(at_vertices.iter()).all(is_exact) {
            return false;
        }
        let reach = FARTHEST * tolerance.point;
        for (p, surfaces) in self.vertices.iter_mut().zip(at_vertices.iter()) {
            *p = Some(on_all(*p, surfaces)).filter(|moved| (moved - *p).norm() <= reach).unwrap_or(*p);
        }
        for (Edge { curve, ends }, surfaces) in self.edges.iter_mut().zip(at_edges.iter()) {
            let solved = between(curve, ends.map(|end| self.vertices[end]), surfaces, tolerance);
            if curve.distance(&solved.at(0.5)) <= reach {
                *curve = solved;
            }
        }
        true
    }
}

/// The point near `p` that lies nearest to all the surfaces, by damped least squares.
fn on_all(mut p: Point3, surfaces: &[&Surface]) -> Point3 {
    for _ in 0..NEWTON_STEPS {
        let (mut matrix, mut pull) = (Matrix3::identity() * DAMPING, Vector3::zeros());
        for (distance, normal) in surfaces.iter().map(|surface| surface.offset(&p)) {
            matrix += normal * normal.transpose();
            pull -= normal * distance;
        }
        p += matrix.try_inverse().map_or_else(Vector3::zeros, |inverse| inverse * pull);
    }
    p
}

/// The curve of the same kind that lies on the surfaces and runs between two points.
fn between(curve: &Curve3, [from, to]: [Point3; 2], surfaces: &[&Surface], tolerance: Tolerance) -> Curve3 {
    match curve {
        Curve3::Line(..) => Curve3::Line(from, to),
        Curve3::Ellipse(arc) => {
            let whole = parallel(arc, surfaces, tolerance).unwrap_or(*arc);
            let [start, end] = [from, to].map(|p| whole.angle_of(&p));
            let sweep = arc.sweep + crate::geom::wrapped(end - start - arc.sweep);
            Curve3::Ellipse(if sweep > 0.0 { Ellipse { start, sweep, ..whole } } else { *arc })
        }
        Curve3::Spline(spline) => {
            let (mut spline, last) = (spline.clone(), spline.poles.len() - 1);
            for (end, handle, target) in [(0, 1, from), (last, last - 1, to)] {
                let shift = target - spline.poles[end];
                [end, handle].into_iter().for_each(|k| spline.poles[k] += shift);
            }
            Curve3::Spline(spline)
        }
    }
}

/// The circle in which the surfaces meet, if the arc runs round the axis of one of them.
fn parallel(arc: &Ellipse<3>, surfaces: &[&Surface], tolerance: Tolerance) -> Option<Ellipse<3>> {
    let (radius, normal) = (arc.radius()?, unit(arc.u.cross(&arc.v)));
    let is_about = |surface: &&&Surface| {
        let axis = surface.frame();
        let is_square = axis.z.cross(&normal).norm() * radius <= tolerance.point;
        surface.is_revolved() && is_square && axis.flatten(&arc.center).coords.norm() <= FARTHEST * tolerance.point
    };
    let axis = surfaces.iter().find(is_about)?.frame();
    let rim = on_all(Curve3::Ellipse(*arc).at(0.5), surfaces);
    let center = axis.origin + axis.z * axis.height(&rim);
    let u = rim - center;
    Some(Ellipse::full(center, u, axis.z.cross(&u) * axis.z.dot(&normal).signum()))
}
