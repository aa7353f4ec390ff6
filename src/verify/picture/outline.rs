//! The convex outline of a figure or of a solid's image, as how far it reaches in each of some directions.
//!
//! An outline needs no hidden lines to be found, so thousands of attitudes can be tried on it.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use super::model::Model;
use super::pose::{Attitude, Pose, Pull, Turning};
use crate::base::effort;
use crate::geom::{Curve2, Point3, Vector2, Vector3};

pub(super) const DIRECTIONS: usize = 36;
/// Outlines fit if they are within this share of the diagonal, as a root mean square. It leaves room for a small boss
/// or a chamfer that one of them lacks.
const FITS: f64 = 0.012;
/// Steps after which a free pose has settled.
const ROUNDS: usize = 8;

pub(super) type Outline = [f64; DIRECTIONS];

static COMPASS: LazyLock<[Vector2; DIRECTIONS]> = LazyLock::new(|| {
    let angles: Outline = std::array::from_fn(|k| TAU * k as f64 / DIRECTIONS as f64);
    angles.map(|angle| Vector2::new(angle.cos(), angle.sin()))
});

pub(super) fn of_lines(lines: &[Curve2]) -> Outline {
    COMPASS.map(|direction| lines.iter().map(|line| line.range(&direction).1).fold(f64::MIN, f64::max))
}

pub(super) fn of_points(points: &[Point3], attitude: &Attitude) -> Outline {
    effort::add((points.len() * DIRECTIONS / 16) as u64);
    let mut outline = [f64::MIN; DIRECTIONS];
    let compass = &*COMPASS;
    for image in points.iter().map(|p| (attitude * p).coords.xy()) {
        for (reach, direction) in outline.iter_mut().zip(compass) {
            *reach = reach.max(direction.x * image.x + direction.y * image.y);
        }
    }
    outline
}

/// The point that lies farthest in a direction.
pub(super) fn farthest(points: &[Point3], direction: &Vector3) -> Point3 {
    effort::add(points.len() as u64 / 4);
    let levels = points.iter().map(|p| (p.coords.dot(direction), p));
    levels.max_by(|a, b| a.0.total_cmp(&b.0)).map_or_else(Point3::origin, |(_, p)| *p)
}

/// What is left of an outline without its place and its size. The product of two is one if they are alike.
pub(super) fn shape(outline: &Outline) -> Outline {
    let moment: Vector2 = outline.iter().zip(&*COMPASS).map(|(reach, direction)| direction * *reach).sum();
    let middle = moment * (2.0 / DIRECTIONS as f64);
    let centred: Outline = std::array::from_fn(|k| outline[k] - COMPASS[k].dot(&middle));
    let size = centred.iter().map(|reach| reach * reach).sum::<f64>().sqrt();
    centred.map(|reach| reach / size)
}

/// For each direction, the pull of the outline on the solid's farthest point.
pub(super) fn pulls_on(model: &Model, attitude: &Attitude, outline: &Outline) -> [Pull; DIRECTIONS] {
    std::array::from_fn(|k| {
        let point = farthest(&model.hull, &(attitude.inverse() * COMPASS[k].push(0.0)));
        Pull { point, normal: COMPASS[k], level: outline[k], weight: 1.0 }
    })
}

/// The pose, at this attitude or near it, that gives the solid the outline of a figure. `None` if there is none.
pub(super) fn fit(model: &Model, outline: &Outline, attitude: Attitude, turning: Turning) -> Option<Pose> {
    let mut pose = Pose { attitude, scale: 1.0 / model.size, shift: Vector2::zeros() };
    let mut pulls = pulls_on(model, &attitude, outline);
    pose = pose.pulled(&pulls, &model.middle, Turning::Fixed);
    for _ in (0..ROUNDS).filter(|_| turning == Turning::Free) {
        pose = pose.pulled(&pulls, &model.middle, turning);
        pulls = pulls_on(model, &pose.attitude, outline);
    }
    let square: f64 = pulls.iter().map(|pull| pose.miss(pull).powi(2)).sum();
    (pose.scale > 0.0 && (square / DIRECTIONS as f64).sqrt() <= FITS).then_some(pose)
}
