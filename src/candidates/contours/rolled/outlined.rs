//! Finds the balls that have a drawn curve for their outline as they roll.
//!
//! Behind a point of the curve the ball has two unknowns, its depth and its radius, and each surface gives one equation.
//! The ball is believed if the radius is the same all along the curve.

use nalgebra::Matrix2;

use super::ball::{self, Ball, LEAST_DEPTH, LONG, Rest};
use crate::candidates::arrange::{ViewGraph, Views};
use crate::candidates::surfaces::{Candidate, Surfaces};
use crate::geom::{Curve2, Point3, Vector2, Vector3, left_of};

/// The radii from which the search starts, as shares of the part's size.
const FIRST_RADII: [f64; 6] = [0.003, 0.007, 0.015, 0.03, 0.06, ball::LARGEST];
/// Where along the curve the radius is found: the middle, and from there towards each end.
const STATIONS: [[f64; 3]; 2] = [[0.5, 0.3, 0.08], [0.5, 0.7, 0.92]];
const NEWTON_STEPS: usize = 12;
/// How many balls are kept at one depth, those that fit best first.
const MOST_RIVALS: usize = 2;

/// A ball, and how far its outline strays from the curve.
type Match<'a> = (Ball<'a>, f64);

/// The best few of each group of balls that overlap. Like fillets can lie one behind another.
fn best_at_each_depth(mut matches: Vec<Match>) -> Vec<Ball> {
    matches.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut kept: Vec<Ball> = Vec::new();
    for (ball, _) in matches {
        let rivals = kept.iter().filter(|other| (other.center - ball.center).norm() < ball.radius.max(other.radius));
        if rivals.count() < MOST_RIVALS {
            kept.push(ball);
        }
    }
    kept
}

/// The line of sight through a point of the curve, and the direction from there to the ball's centre.
#[derive(Clone, Copy)]
struct Ray {
    origin: Point3,
    sight: Vector3,
    inward: Vector3,
}

/// The ball on one ray.
#[derive(Clone, Copy)]
struct Fit {
    depth: f64,
    radius: f64,
    /// How far the outline moves if the radius grows by one.
    leverage: f64,
}

impl Ray {
    fn center(&self, depth: f64, radius: f64) -> Point3 {
        self.origin + self.sight * depth + self.inward * radius
    }

    /// Newton's method from a depth and a radius. `None` unless the outline lies between the two contacts.
    fn fit(&self, rests: &[Rest; 2], start: [f64; 2], accuracy: f64) -> Option<Fit> {
        let mut unknown = Vector2::from(start);
        for _ in 0..NEWTON_STEPS {
            let center = self.center(unknown.x, unknown.y);
            let [(p, a), (q, b)] = rests.map(|rest| {
                let (distance, normal) = rest.candidate.surface.offset(&center);
                (distance * rest.side - unknown.y, normal * rest.side)
            });
            let slopes = Matrix2::new(
                a.dot(&self.sight),
                a.dot(&self.inward) - 1.0,
                b.dot(&self.sight),
                b.dot(&self.inward) - 1.0,
            );
            let step = slopes.try_inverse()? * Vector2::new(p, q);
            unknown -= step;
            if unknown.y <= 0.0 {
                return None;
            }
            if step.norm() <= accuracy {
                let toward = ball::outline([-a, -b], &self.sight).filter(|toward| toward.dot(&self.inward) < 0.0)?;
                let corner = -(a + b) / (1.0 + a.dot(&b));
                return Some(Fit { depth: unknown.x, radius: unknown.y, leverage: toward.dot(&corner) - 1.0 });
            }
        }
        None
    }
}

pub(super) struct Finder<'a> {
    pub surfaces: &'a Surfaces,
    pub views: &'a Views,
    /// Those of the round surfaces.
    pub radii: &'a [f64],
}

impl<'a> Finder<'a> {
    pub fn outlined_by(&self, view: &ViewGraph, curve: &Curve2) -> Vec<Ball<'a>> {
        let mut balls: Vec<Match> = Vec::new();
        for side in [1.0, -1.0] {
            let ray = |t: f64| Ray {
                origin: view.frame.raise(&curve.at(t), 0.0),
                sight: view.frame.z,
                inward: view.frame.raise_vector(&(left_of(curve.tangent(t)) * side)),
            };
            let rays = STATIONS.map(|stations| stations.map(ray));
            for radius in FIRST_RADII.map(|share| share * self.views.tolerance.size) {
                for (rests, depth) in self.starts(&rays[0][0], radius) {
                    let ball = self.along(&rays, rests, [depth, radius], curve.length());
                    balls.extend(ball.filter(|ball| balls.iter().all(|known| !self.are_same(&known.0, &ball.0))));
                }
            }
        }
        best_at_each_depth(balls)
    }

    fn are_same(&self, a: &Ball, b: &Ball) -> bool {
        let is_shared = |rest: &Rest| b.rests.iter().any(|other| std::ptr::eq(rest.candidate, other.candidate));
        a.rests.iter().all(is_shared) && (a.center - b.center).norm() <= self.views.tolerance.spline
    }

    /// The pairs of surfaces that a ball of this radius touches at about one depth, and that depth.
    fn starts(&self, ray: &Ray, radius: f64) -> Vec<([Rest<'a>; 2], f64)> {
        let (origin, mut touches) = (ray.center(0.0, radius), Vec::new());
        let is_near = |candidate: &&Candidate| candidate.bounds.grown(2.0 * radius).clip(&origin, &ray.sight).is_some();
        for candidate in self.surfaces.list.iter().filter(is_near) {
            for rest in [1.0, -1.0].map(|side| Rest { candidate, side }) {
                let depths = rest.track(radius).map(|track| track.hits(&origin, &ray.sight)).unwrap_or_default();
                for depth in depths {
                    let center = ray.center(depth, radius);
                    let spoke = rest.spoke(&center);
                    if candidate.bounds.grown(radius).contains(&(center + spoke * radius)) {
                        touches.push((rest, depth, spoke.dot(&ray.sight) > 0.0));
                    }
                }
            }
        }
        // The outline is between the contacts, so one is behind the centre and the other before it.
        let (before, behind): (Vec<_>, Vec<_>) = touches.into_iter().partition(|touch| touch.2);
        let pairs = before.iter().flat_map(|a| behind.iter().map(move |b| ([a.0, b.0], [a.1, b.1])));
        let is_curved = |rests: &[Rest; 2]| rests.iter().any(|rest| !rest.candidate.surface.is_plane());
        let close = pairs.filter(|(rests, [p, q])| (p - q).abs() <= 2.0 * radius && is_curved(rests));
        close.map(|(rests, [p, q])| (rests, (p + q) / 2.0)).collect()
    }

    /// The ball in the middle of the curve, if one radius fits at every station.
    fn along(&self, rays: &[[Ray; 3]; 2], rests: [Rest<'a>; 2], start: [f64; 2], length: f64) -> Option<Match<'a>> {
        let tolerance = self.views.tolerance;
        let middle = rays[0][0].fit(&rests, start, tolerance.point)?;
        let mut fits = vec![middle];
        for outward in rays {
            let mut last = middle;
            for ray in &outward[1..] {
                last = ray.fit(&rests, [last.depth, last.radius], tolerance.point)?;
                fits.push(last);
            }
        }
        let error = |radius: f64| fits.iter().map(|fit| (fit.radius - radius).abs() * fit.leverage).fold(0.0, f64::max);
        let weights: f64 = fits.iter().map(|fit| fit.leverage.powi(2)).sum();
        let own = fits.iter().map(|fit| fit.radius * fit.leverage.powi(2)).sum::<f64>() / weights;
        let known = self.radii.iter().copied().min_by(|a, b| error(*a).total_cmp(&error(*b)));
        let mut radii = known.into_iter().chain((length > LONG * tolerance.size).then_some(own));
        let radius = radii.find(|radius| error(*radius) <= tolerance.spline / 2.0)?;
        let is_deep = fits.iter().any(|fit| fit.leverage * radius > LEAST_DEPTH * tolerance.spline);
        let ball = Ball::settled(rays[0][0].center(middle.depth, middle.radius), radius, rests, tolerance)?;
        is_deep.then(|| (ball, error(radius)))
    }
}
