//! Recognises a filled shape that is the outline of a pen's stroke, and finds the line down its middle.
//!
//! Such a shape has sides in pairs, one width apart. What is left over is no longer than a cap or a joint.

use crate::geom::{Curve2, Point2, Spline};

/// The sides of a band keep its width to this share.
pub(super) const EVEN: f64 = 0.15;
/// Sides are parallel if the sine of the angle between them is less than this.
const PARALLEL: f64 = 0.05;
/// At a sharp corner, the ends of two sides are up to this many widths apart.
const MITRE: f64 = 4.0;
/// A cap or a joint is no longer than this many widths: half a circle.
const CAP: f64 = 1.7;
/// A flat cap is as long as the band is wide, to this share.
const FLAT_CAP: f64 = 0.02;
/// Sides are compared in pairs, so a shape with more than this is left as it is.
const MOST_SIDES: usize = 400;

pub(super) struct Band {
    pub middle: Vec<Curve2>,
    pub width: f64,
    /// Its longest side.
    pub side: Curve2,
}

impl Band {
    /// The band that has these sides, if there is one that is no wider than `widest`.
    pub fn of(sides: &[Curve2], widest: f64) -> Option<Self> {
        if sides.len() > MOST_SIDES {
            return None;
        }
        let lengths: Vec<_> = sides.iter().map(Curve2::length).collect();
        let longest = (0..sides.len()).max_by(|&a, &b| lengths[a].total_cmp(&lengths[b]))?;
        let gaps = (0..sides.len()).filter(|&k| k != longest).filter_map(|k| gap(&sides[longest], &sides[k]));
        let width = gaps.reduce(f64::min).filter(|&width| width <= widest)?;
        let is_flat_cap = |k: usize| sides[k].is_line() && (lengths[k] / width - 1.0).abs() < FLAT_CAP;
        let mut is_paired = vec![false; sides.len()];
        let mut middle = Vec::new();
        for own in 0..sides.len() {
            if is_paired[own] || is_flat_cap(own) {
                continue;
            }
            let mut free = (own + 1..sides.len()).filter(|&other| !is_paired[other]);
            match free.find_map(|other| Some((other, between(&sides[own], &sides[other], width)?))) {
                Some((other, curve)) => {
                    is_paired[other] = true;
                    middle.push(curve);
                }
                None if lengths[own] <= CAP * width => {}
                None => return None,
            }
        }
        close_corners(&mut middle, width);
        (!middle.is_empty()).then(|| Self { middle, width, side: sides[longest].clone() })
    }

    pub fn length(&self) -> f64 {
        self.middle.iter().map(Curve2::length).sum()
    }
}

/// The distance from the middle of one side straight across to another that is parallel there.
fn gap(own: &Curve2, other: &Curve2) -> Option<f64> {
    let (at, along) = (own.at(0.5), own.tangent(0.5));
    let (t, distance) = other.nearest(&at);
    let is_across = (other.at(t) - at).dot(&along).abs() < PARALLEL * distance;
    (is_across && other.tangent(t).perp(&along).abs() < PARALLEL).then_some(distance)
}

/// The curve halfway between two that run side by side, `width` apart.
fn between(own: &Curve2, other: &Curve2, width: f64) -> Option<Curve2> {
    let ([a, b], [c, d]) = (own.ends(), other.ends());
    let (forward, backward) = ((a - c).norm().max((b - d).norm()), (a - d).norm().max((b - c).norm()));
    let are_rings = (a - b).norm().max((c - d).norm()) < EVEN * width;
    let keeps_width = |t: f64| (other.distance(&own.at(t)) / width - 1.0).abs() < EVEN;
    if forward.min(backward) > MITRE * width && !are_rings || ![0.3, 0.5, 0.7].into_iter().all(keeps_width) {
        return None;
    }
    let other = if backward < forward { other.reversed() } else { other.clone() };
    match (own, &other) {
        (Curve2::Line(a, b), Curve2::Line(c, d)) => Some(Curve2::Line(nalgebra::center(a, c), nalgebra::center(b, d))),
        (Curve2::Spline(ours), Curve2::Spline(theirs)) if ours.poles.len() == theirs.poles.len() => {
            let poles = ours.poles.iter().zip(&theirs.poles).map(|(p, q)| nalgebra::center(p, q));
            Some(Curve2::Spline(Spline { poles: poles.collect() }))
        }
        _ => {
            let ((center, radius), (_, other_radius)) = (own.circle()?, other.circle()?);
            let growth = radius.midpoint(other_radius) / radius;
            Some(own.mapped(|p| center + (p - center) * growth, |v| v * growth))
        }
    }
}

/// At a round or bevelled joint, the middles of two straight sides stop short of their corner.
fn close_corners(middle: &mut [Curve2], width: f64) {
    for later in 1..middle.len() {
        let (earlier, rest) = middle.split_at_mut(later);
        for curve in earlier {
            let (Curve2::Line(a, b), Curve2::Line(c, d)) = (curve, &mut rest[0]) else { continue };
            let (ours, theirs) = (*b - *a, *d - *c);
            if ours.perp(&theirs).abs() < PARALLEL * ours.norm() * theirs.norm() {
                continue;
            }
            let corner = *a + ours * ((*c - *a).perp(&theirs) / ours.perp(&theirs));
            let miss = |end: &Point2| (end - corner).norm();
            let ends = [[a, b], [c, d]].map(|[p, q]| if miss(p) < miss(q) { p } else { q });
            if ends.iter().all(|end| miss(end) <= width) && *ends[0] != *ends[1] {
                ends.into_iter().for_each(|end| *end = corner);
            }
        }
    }
}
