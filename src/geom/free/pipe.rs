//! The surface that a ball leaves as its centre moves along a spine: a fillet of constant radius along any edge.
//!
//! It is the half of that tube which has the crest in its middle. `u` runs along the spine, `v` is the angle from the
//! crest, and the normal points away from the spine.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI, TAU};

use nalgebra::Isometry3;

use super::skin::Rail;
use super::{Basis, Jet, Patch, latitude};
use crate::geom::{Bounds, Curve3, Ellipse, Frame, Point2, Point3, Spline, Vector2, Vector3, branch, roots, unit};

/// The strips of the lattice from rim to rim.
const STRIPS: usize = 8;
/// The slope along the spine is taken over this share of a span, each way.
const NUDGE: f64 = 1e-5;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pipe {
    pub spine: Curve3,
    pub radius: f64,
    /// The direction of the crest at each end of each span of the spine.
    crests: Vec<Vector3>,
    /// Anywhere near it.
    pub(in crate::geom) frame: Frame,
    bounds: Bounds<3>,
}

impl Pipe {
    /// `crest` gives the direction, from a point of the spine, of the middle of the surface.
    pub fn new(spine: Spline<3>, radius: f64, crest: impl Fn(&Point3) -> Vector3) -> Self {
        let crests = spine.poles.iter().step_by(3).map(|knot| unit(crest(knot))).collect();
        Self::with_crests(Curve3::Spline(spine), radius, crests)
    }

    fn with_crests(spine: Curve3, radius: f64, crests: Vec<Vector3>) -> Self {
        let frame = Frame::along(spine.at(0.5), Vector3::z());
        Self { bounds: spine.bounds().grown(radius), spine, radius, crests, frame }
    }

    pub(in crate::geom) fn moved(&self, motion: &Isometry3<f64>) -> Self {
        let crests = self.crests.iter().map(|crest| motion * crest).collect();
        Self::with_crests(self.spine.mapped(|p| motion * p, |v| motion * v), self.radius, crests)
    }

    pub(super) fn bounds(&self) -> Bounds<3> {
        self.bounds
    }

    pub(super) fn lattice(&self) -> [Vec<f64>; 2] {
        [roots::steps(self.spine.strides()).map(|t| t * TAU).collect(), roots::steps(STRIPS).map(latitude).collect()]
    }

    fn spans(&self) -> usize {
        self.crests.len() - 1
    }

    /// The plane across the spine: `x` is towards the crest, and `z` runs against the spine.
    fn section(&self, t: f64) -> Frame {
        let scaled = t * self.spans() as f64;
        let span = (scaled as usize).min(self.spans() - 1);
        let crest = self.crests[span].lerp(&self.crests[span + 1], scaled - span as f64);
        let (center, velocity) = self.spine.motion(t);
        Frame::new(center, -velocity, crest)
    }

    fn point(&self, t: f64, angle: f64) -> Point3 {
        self.section(t).raise(&(Point2::new(angle.cos(), angle.sin()) * self.radius), 0.0)
    }

    pub(in crate::geom) fn jet(&self, at: &Point2) -> Jet {
        let (t, (sin, cos)) = ((at.x / TAU).clamp(0.0, 1.0), at.y.sin_cos());
        let (section, nudge) = (self.section(t), NUDGE / self.spans() as f64);
        let along = (self.point(t + nudge, at.y) - self.point(t - nudge, at.y)) / (2.0 * nudge * TAU);
        Jet {
            point: section.raise(&(Point2::new(cos, sin) * self.radius), 0.0),
            slopes: [along, (section.y * cos - section.x * sin) * self.radius],
        }
    }

    /// The place in the chart of the point that is nearest to `p`.
    pub(in crate::geom) fn nearest(&self, p: &Point3) -> Point2 {
        let t = self.spine.nearest(p).0;
        let across = self.section(t).flatten(p);
        Point2::new(t * TAU, across.y.atan2(across.x.max(0.0)))
    }

    /// The signed distance of `p`, and the unit normal at the nearest point.
    pub(in crate::geom) fn offset(&self, p: &Point3) -> (f64, Vector3) {
        let section = self.section(self.spine.nearest(p).0);
        let across = section.flatten(p);
        // What is behind the spine is nearest to a rim.
        let toward = if across.x > 0.0 { unit(across.coords) } else { Vector2::new(0.0, across.y.signum()) };
        let normal = section.raise_vector(&toward);
        let way = p - section.origin - normal * self.radius;
        (way.norm().copysign(way.dot(&normal)), normal)
    }

    /// The `t` at which `origin + t * direction` passes through it. `direction` is a unit vector.
    ///
    /// The line enters and leaves each ball that it meets. Such a point is on the surface if it is abreast of the centre.
    pub(in crate::geom) fn hits(&self, origin: &Point3, direction: &Vector3) -> Vec<f64> {
        if self.bounds.clip(origin, direction).is_none() {
            return Vec::new();
        }
        let spare = |t: f64| self.radius.powi(2) - (self.spine.at(t) - origin).cross(direction).norm_squared();
        let mut found = Vec::new();
        for side in [-1.0, 1.0] {
            let depth = |t: f64| (self.spine.at(t) - origin).dot(direction) + side * spare(t).max(0.0).sqrt();
            let point = |t: f64| origin + direction * depth(t);
            let ahead = |t: f64| (point(t) - self.spine.at(t)).dot(&self.spine.tangent(t));
            let abreast = roots::sign_changes(ahead, roots::steps(self.spine.strides()));
            let is_on = |t: &f64| spare(*t) > 0.0 && self.section(*t).flatten(&point(*t)).x >= 0.0;
            found.extend(abreast.into_iter().filter(is_on).map(depth));
        }
        found
    }

    /// The curves on which it is tangent to the line of sight, to within `error`. Where the spine points at the viewer, the
    /// whole arc across is one.
    pub fn silhouettes(&self, sight: &Vector3, error: f64) -> Vec<Curve3> {
        /// The spine points at the viewer if it misses by a smaller sine.
        const END_ON: f64 = 1e-3;
        /// There the silhouette's place is found this share of its length further on.
        const BESIDE: f64 = 2e-3;
        let across = |t: f64| self.section(t).flatten_vector(&self.spine.tangent(t).cross(sight));
        let turns = roots::sign_changes(|t| across(t).x, roots::steps(2 * self.spine.strides()));
        let stops = roots::stations(turns, error / self.spine.length());
        let stretch = |ends: &[f64]| {
            let along = |share: f64| ends[0] + (ends[1] - ends[0]) * share;
            let point = |share: f64| {
                let is_end_on = across(along(share)).norm() <= END_ON;
                let outward = across(along(if is_end_on { share.clamp(BESIDE, 1.0 - BESIDE) } else { share }));
                let side = across(along(0.5)).x.signum();
                self.section(along(share)).raise(&(unit(outward) * (side * self.radius)).into(), 0.0)
            };
            branch::followed(point, BESIDE, error)
        };
        let arc = |&t: &f64| {
            let Frame { origin: center, x, y, .. } = self.section(t);
            Curve3::Ellipse(Ellipse { center, u: x * self.radius, v: y * self.radius, start: -FRAC_PI_2, sweep: PI })
        };
        let arcs = stops.iter().filter(|&&t| across(t).norm() <= END_ON).map(arc);
        stops.windows(2).map(stretch).chain(arcs).collect()
    }

    /// The same as a B-spline surface, with the same normal: exact across, and as good as the spine along it.
    pub fn patch(&self) -> Patch {
        /// The poles of half a circle, and their weights.
        const HALF: [[f64; 3]; 5] =
            [[0.0, -1.0, 1.0], [1.0, -1.0, FRAC_1_SQRT_2], [1.0, 0.0, 1.0], [1.0, 1.0, FRAC_1_SQRT_2], [0.0, 1.0, 1.0]];
        let sections: Vec<_> = roots::steps(self.spans()).map(|t| self.section(t)).collect();
        let rails = HALF.map(|[x, y, weight]| {
            let place = Point2::new(x, y) * self.radius;
            Rail { points: sections.iter().map(|section| section.raise(&place, 0.0)).collect(), weight }
        });
        let across = Basis { degree: 2, knots: vec![0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 2.0] };
        Patch::skinned(&sections.iter().map(|section| section.origin).collect::<Vec<_>>(), &rails, across)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::geom::Surface;

    /// The outer half of a third of a torus of radii 10 and 2.
    fn bend() -> Pipe {
        let knot = |t: f64| (2.0 * t).sin_cos();
        let knots = roots::steps(40).map(knot).map(|(s, c)| (Point3::new(c, s, 0.0) * 10.0, Vector3::new(-s, c, 0.0)));
        Pipe::new(Spline::hermite(&knots.collect::<Vec<_>>()), 2.0, |center| center.coords)
    }

    #[test]
    fn a_pipe_along_a_circle_is_a_torus_and_so_is_its_patch() {
        let torus = Surface::Torus { frame: Frame::along(Point3::origin(), Vector3::z()), major: 10.0, minor: 2.0 };
        let (patch, pipe) = (Surface::Patch(Arc::new(bend().patch())), Surface::Pipe(Arc::new(bend())));
        for at in [[0.3, -1.2], [2.0, 0.1], [5.9, 1.4]].map(Point2::from) {
            let p = pipe.point(&at);
            assert!(torus.distance(&p) < 1e-7 && patch.distance(&p) < 1e-5);
            assert!((pipe.chart(&p) - at).norm() < 1e-6);
            for normal in [pipe.normal(&p), patch.normal(&p), unit(bend().jet(&at).area())] {
                assert!((normal - torus.normal(&p)).norm() < 1e-4);
            }
            let direction = unit(Vector3::new(0.3, -1.0, 0.9));
            assert!(pipe.hits(&(p - direction * 5.0), &direction).iter().any(|t| (t - 5.0).abs() < 1e-6));
        }
    }

    #[test]
    fn the_inner_half_of_the_tube_is_no_part_of_it() {
        let (pipe, out) = (Surface::Pipe(Arc::new(bend())), unit(Vector3::new(1.0, 1.0, 0.0)));
        let hits = pipe.hits(&Point3::origin(), &out);
        assert!(hits.len() == 1 && (hits[0] - 12.0).abs() < 1e-7, "{hits:?}");
        assert!((pipe.distance(&(out * 8.0).into()) - 8f64.sqrt()).abs() < 1e-6);
    }
}
