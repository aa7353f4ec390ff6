//! A ball that rests on two surfaces.

use crate::candidates::surfaces::{Candidate, SurfaceIndex, Surfaces};
use crate::geom::{Bounds, Point3, Surface, Tolerance, Vector3, unit};

/// A fillet must leave the sharp edge by this many tolerances, or a curve on it may as well be on that edge's faces.
pub(super) const LEAST_DEPTH: f64 = 1.5;
/// No fillet is looked for with a larger radius than this share of the part.
pub(super) const LARGEST: f64 = 0.12;
/// A radius that no other face has is believed only of a curve that is longer than this share of the part.
pub(super) const LONG: f64 = 0.05;
/// A direction with a smaller cosine than this to the line of sight is square to it.
pub(super) const SQUARE: f64 = 1e-4;
/// A centre that is nearer to an axis than this share of its radius is on it.
const ON_AXIS: f64 = 0.01;
/// A ball stops where the cosine between its two contacts passes this: the edge is all but flat, or a knife's.
const SHARPEST: f64 = 0.999;

/// A surface that a ball touches.
#[derive(Clone, Copy)]
pub(super) struct Rest<'a> {
    pub candidate: &'a Candidate,
    /// 1 if the ball is on its positive side, and otherwise -1.
    pub side: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Ball<'a> {
    pub center: Point3,
    pub radius: f64,
    pub rests: [Rest<'a>; 2],
}

impl Rest<'_> {
    /// The direction from a ball's centre to where it touches.
    pub fn spoke(&self, center: &Point3) -> Vector3 {
        self.candidate.surface.normal(center) * -self.side
    }

    /// The surface on which the centre is.
    pub fn track(&self, radius: f64) -> Option<Surface> {
        self.candidate.surface.parallel(self.side * radius)
    }

    /// Whether a ball touches it where it may have faces.
    pub fn holds(&self, center: &Point3, radius: f64) -> bool {
        self.candidate.bounds.contains(&(center + self.spoke(center) * radius))
    }
}

/// The surfaces that are within `near` of touching a ball, and along which it could roll.
pub(super) fn rests<'a>(
    (center, radius): (&Point3, f64),
    (surfaces, index): (&'a Surfaces, &SurfaceIndex),
    near: f64,
) -> Vec<Rest<'a>> {
    let window = Bounds::around(*center, radius);
    let touching = |candidate: &'a Candidate| {
        let distance = candidate.surface.offset(center).0;
        let rest = Rest { candidate, side: distance.signum() };
        let touches = (distance.abs() - radius).abs() <= near && rest.holds(center, radius);
        // A tube of the ball's own radius touches it all round.
        let is_tube = candidate.surface.ball_radius().is_some_and(|own| (own + rest.side * radius).abs() <= near);
        // A surface that is turned about the ball's centre was made of the ball's own outline.
        let is_about = candidate.surface.is_pole(center, ON_AXIS * radius);
        (touches && !is_tube && !is_about && rest.track(radius).is_some()).then_some(rest)
    };
    index.matching(|b| b.meets(&window)).filter_map(|id| touching(&surfaces.list[id])).collect()
}

impl<'a> Ball<'a> {
    /// The ball near a point that touches both surfaces exactly, if there is one.
    pub fn settled(near: Point3, radius: f64, rests: [Rest<'a>; 2], tolerance: Tolerance) -> Option<Self> {
        let (center, _) = rests[0].track(radius)?.meet(&rests[1].track(radius)?, near, tolerance.exact())?;
        let ball = Self { center, radius, rests };
        (rests.iter().all(|rest| rest.holds(&center, radius)) && ball.may_be_at(&center)).then_some(ball)
    }

    /// The directions of its two contacts when its centre is at a point.
    pub fn spokes(&self, center: &Point3) -> [Vector3; 2] {
        self.rests.map(|rest| rest.spoke(center))
    }

    /// Whether it can have left a face when its centre is at a point. A face that is cut off aslant needs only one rim.
    pub fn may_be_at(&self, center: &Point3) -> bool {
        let [a, b] = self.spokes(center);
        let crest = center + unit(a + b) * self.radius;
        let is_beside = |rest: &Rest| rest.candidate.bounds.grown(self.radius).contains(&crest);
        let is_held = self.rests.iter().any(|rest| rest.holds(center, self.radius));
        is_held && self.rests.iter().all(is_beside) && a.dot(&b).abs() < SHARPEST
    }
}

/// The direction between two spokes in which a ball's surface is tangent to the line of sight, if there is one.
pub(super) fn outline([a, b]: [Vector3; 2], sight: &Vector3) -> Option<Vector3> {
    let (p, q) = (a.dot(sight), b.dot(sight));
    (p * q < 0.0).then(|| unit(a * q.abs() + b * p.abs()))
}
