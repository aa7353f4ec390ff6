//! How a solid is laid on a figure, and the least-squares step that lays it better.

use nalgebra::{Matrix6, Rotation3, Vector6};

use crate::geom::{Frame, Point2, Point3, Vector2, Vector3};

/// Turns the solid's coordinates into the view's: right, up, and towards the viewer.
pub(super) type Attitude = Rotation3<f64>;

/// Keeps a step still in a direction that nothing pulls in, such as round the axis of a turned part.
const DAMPING: f64 = 1e-5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pose {
    pub attitude: Attitude,
    pub scale: f64,
    pub shift: Vector2,
}

/// Whether a step may turn the solid, or only scale and shift it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Turning {
    Fixed,
    Free,
}

/// A point of the solid whose image should lie on the line `normal · p = level`.
pub(super) struct Pull {
    pub point: Point3,
    pub normal: Vector2,
    pub level: f64,
    pub weight: f64,
}

/// The direction of the viewer, in the solid's coordinates.
pub(super) fn sight(attitude: &Attitude) -> Vector3 {
    attitude.inverse() * Vector3::z()
}

impl Pose {
    pub fn image(&self, p: &Point3) -> Point2 {
        (self.attitude * p).xy() * self.scale + self.shift
    }

    pub fn frame(&self) -> Frame {
        let [x, y, z] = [Vector3::x(), Vector3::y(), Vector3::z()].map(|axis| self.attitude.inverse() * axis);
        Frame { origin: Point3::origin(), x, y, z }
    }

    /// How far a pull's point falls short of its line.
    pub fn miss(&self, pull: &Pull) -> f64 {
        pull.level - pull.normal.dot(&self.image(&pull.point).coords)
    }

    /// The pose after one Gauss-Newton step, which turns and scales the solid about `pivot`.
    pub fn pulled(&self, pulls: &[Pull], pivot: &Point3, turning: Turning) -> Self {
        let (mut squares, mut sums) = (Matrix6::identity() * DAMPING, Vector6::zeros());
        for pull in pulls {
            let arm = self.attitude * (pull.point - pivot) * self.scale;
            let torque = if turning == Turning::Free { arm.cross(&pull.normal.push(0.0)) } else { Vector3::zeros() };
            let stretch = pull.normal.dot(&arm.xy());
            let slopes = Vector6::new(torque.x, torque.y, torque.z, stretch, pull.normal.x, pull.normal.y);
            squares += slopes * slopes.transpose() * pull.weight;
            sums += slopes * (self.miss(pull) * pull.weight);
        }
        let Some(step) = squares.cholesky().map(|factors| factors.solve(&sums)) else { return *self };
        let attitude = Rotation3::new(step.xyz()) * self.attitude;
        let turned = Self { attitude, scale: self.scale * (1.0 + step[3]), shift: Vector2::zeros() };
        let target = self.image(pivot) + Vector2::new(step[4], step[5]);
        Self { shift: target - turned.image(pivot), ..turned }
    }
}
