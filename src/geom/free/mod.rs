//! Free-form surfaces: a spline or an ellipse revolved about an axis, fillets along a spline, and B-spline patches.
//!
//! All have a chart in which `u` runs over a full turn and `v` from minus to plus a right angle, as on a sphere. Only
//! `u` can repeat, and only at the ends of `v` can the surface shrink to a pole. They have no closed forms, so what the
//! other surfaces solve is found here on a lattice in that chart.

mod basis;
mod contour;
mod patch;
mod pipe;
mod skin;
#[cfg(test)]
mod tests;
pub(crate) mod turned;

use std::f64::consts::{FRAC_PI_2, PI, TAU};

pub(crate) use basis::Basis;
pub(crate) use patch::Patch;
pub(crate) use pipe::Pipe;

use super::{Bounds, Point2, Point3, Surface, Vector3, roots};

/// A surface of revolution is cut into so many strips round its axis.
const STRIPS: usize = 32;

/// The `v` at a share of the way from the first end to the second.
pub(crate) fn latitude(share: f64) -> f64 {
    PI * share - FRAC_PI_2
}

fn share_of(latitude: f64) -> f64 {
    ((latitude + FRAC_PI_2) / PI).clamp(0.0, 1.0)
}

/// A point of a surface, and its derivatives by `u` and by `v`.
#[derive(Clone, Copy, Debug)]
pub(in crate::geom) struct Jet {
    pub point: Point3,
    pub slopes: [Vector3; 2],
}

impl Jet {
    /// The normal, as long as the area that a unit of the chart covers.
    pub fn area(&self) -> Vector3 {
        self.slopes[0].cross(&self.slopes[1])
    }

    /// The step in the chart that comes nearest to a step in space. A direction without a slope gets none.
    pub fn step(&self, by: &Vector3) -> super::Vector2 {
        /// Keeps the equations solvable at a pole.
        const DAMPING: f64 = 1e-14;
        let [a, b] = self.slopes;
        let damping = DAMPING * (a.norm_squared() + b.norm_squared()) + f64::MIN_POSITIVE;
        let (aa, ab, bb) = (a.norm_squared() + damping, a.dot(&b), b.norm_squared() + damping);
        let step =
            super::Vector2::new(bb * a.dot(by) - ab * b.dot(by), aa * b.dot(by) - ab * a.dot(by)) / (aa * bb - ab * ab);
        step.map(|value| if value.is_finite() { value } else { 0.0 })
    }
}

impl Surface {
    pub fn is_free_form(&self) -> bool {
        matches!(self, Self::Turned { .. } | Self::Pipe(_) | Self::Patch(_))
    }

    /// `None` unless the surface is free-form.
    pub(super) fn jet(&self, at: &Point2) -> Option<Jet> {
        match self {
            Self::Turned { frame, profile } => Some(turned::jet(frame, profile, at)),
            Self::Pipe(pipe) => Some(pipe.jet(at)),
            Self::Patch(patch) => Some(patch.jet(at)),
            _ => None,
        }
    }

    /// Values of `u` and of `v`, from end to end, between which a free-form surface is smooth and turns little.
    pub(super) fn lattice(&self) -> [Vec<f64>; 2] {
        match self {
            Self::Turned { profile, .. } => [
                roots::steps(STRIPS).map(|t| t * TAU).collect(),
                roots::steps(profile.strides()).map(latitude).collect(),
            ],
            Self::Pipe(pipe) => pipe.lattice(),
            Self::Patch(patch) => patch.lattice().clone(),
            _ => Default::default(),
        }
    }

    /// The points to which a free-form surface shrinks at the two ends of `v`.
    pub fn poles(&self) -> [Option<Point3>; 2] {
        match self {
            Self::Turned { frame, profile } => turned::poles(frame, profile),
            Self::Patch(patch) => patch.poles(),
            _ => [None; 2],
        }
    }

    /// A box round all of a free-form surface. Empty for any other.
    pub fn reach(&self) -> Bounds<3> {
        match self {
            Self::Turned { frame, profile } => {
                let Bounds { low, high } = profile.bounds();
                Bounds::all([low.y, high.y].map(|height| Bounds::around(frame.origin + frame.z * height, high.x)))
            }
            Self::Pipe(pipe) => pipe.bounds(),
            Self::Patch(patch) => patch.bounds(),
            _ => Bounds::empty(),
        }
    }
}
