//! The attitudes in which a figure may show a solid: isometric, along the figure's own lines, or any other.

use std::f64::consts::{PI, TAU};

use nalgebra::Matrix3;

use super::model::Model;
use super::outline::{self, DIRECTIONS, Outline};
use super::pose::Attitude;
use crate::base::effort;
use crate::geom::{Curve2, Frame, Point3, Vector2, Vector3, unit};

/// A shorter line than this share of the diagonal may be a chord of a curve, and its direction is not sure.
const STRAIGHT: f64 = 0.03;
/// Lines within this angle are parallel.
const PARALLEL: f64 = 0.015;
/// The axes are sought among so many of the commonest directions, for a slope or a chamfer can outweigh an axis.
const COMMONEST: usize = 4;
/// Lines of sight about ten degrees apart, as the directions of an outline are.
const SIGHTS: usize = 400;
/// So many of those are refined.
const PROMISING: usize = 16;

pub(super) fn isometric() -> Attitude {
    of_frame(&Frame::new(Point3::origin(), Vector3::new(1.0, -1.0, 1.0), Vector3::new(1.0, 1.0, 0.0)))
}

fn of_frame(frame: &Frame) -> Attitude {
    Attitude::from_basis_unchecked(&[frame.x, frame.y, frame.z]).inverse()
}

/// The 48 attitudes that draw the three axes along the same lines: each axis along any of them, and either way.
pub(super) fn variants(attitude: Attitude) -> impl Iterator<Item = Attitude> {
    const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [1, 2, 0], [2, 0, 1], [0, 2, 1], [2, 1, 0], [1, 0, 2]];
    let signed = move |order: [usize; 3], signs: usize| {
        let sign = |k: usize| if signs >> k & 1 == 0 { 1.0 } else { -1.0 };
        of_images([0, 1, 2].map(|k| attitude.matrix().column(order[k]).xy() * sign(k)))
    };
    ORDERS.into_iter().flat_map(move |order| (0..8).map(move |signs| signed(order, signs)))
}

/// The attitude in which the three axes have these images.
fn of_images(images: [Vector2; 3]) -> Attitude {
    let [right, up] = [0, 1].map(|row| Vector3::from(images.map(|image| image[row])));
    Attitude::from_matrix_unchecked(Matrix3::from_columns(&[right, up, right.cross(&up)]).transpose())
}

/// The attitudes that lay the axes along three of the commonest directions of the straight lines.
pub(super) fn suggested(lines: &[Curve2]) -> Vec<Attitude> {
    let directions = directions(lines);
    let pairs = (0..directions.len()).flat_map(|c| (0..c).map(move |b| (b, c)));
    let triples = pairs.flat_map(|(b, c)| (0..b).map(move |a| [a, b, c]));
    triples.filter_map(|triple| axonometric(triple.map(|k| directions[k]))).collect()
}

/// The commonest directions by length, as unit vectors.
fn directions(lines: &[Curve2]) -> Vec<Vector2> {
    let straight = lines.iter().filter(|line| line.is_line()).map(|line| line.velocity(0.0));
    let mut steps: Vec<_> = straight.filter(|step| step.norm() >= STRAIGHT).collect();
    steps.sort_by(|a, b| b.norm().total_cmp(&a.norm()));
    let mut sums: Vec<Vector2> = Vec::new();
    for step in steps {
        match sums.iter_mut().find(|sum| unit(**sum).perp(&unit(step)).abs() <= PARALLEL) {
            Some(sum) => *sum += step * step.dot(sum).signum(),
            None => sums.push(step),
        }
    }
    sums.sort_by(|a, b| b.norm().total_cmp(&a.norm()));
    sums.into_iter().take(COMMONEST).map(unit).collect()
}

/// By Gauss's theorem of axonometry the images of three axes, as complex numbers, have squares that add up to zero.
/// That gives their lengths from their directions. `None` if no square corner looks like this.
fn axonometric(directions: [Vector2; 3]) -> Option<Attitude> {
    let doubled = directions.map(|d| Vector2::new(d.x * d.x - d.y * d.y, 2.0 * d.x * d.y));
    let weights = [0, 1, 2].map(|k| doubled[(k + 1) % 3].perp(&doubled[(k + 2) % 3]));
    let total: f64 = weights.iter().sum();
    let is_corner = weights.iter().all(|weight| weight * total.signum() > PARALLEL);
    is_corner.then(|| of_images([0, 1, 2].map(|k| directions[k] * (2.0 * weights[k] / total).sqrt())))
}

/// Of attitudes all round the solid, those in which its outline is most like this one.
pub(super) fn promising(model: &Model, outline: &Outline) -> Vec<Attitude> {
    let wanted = outline::shape(outline);
    let best_roll = |sight: Vector3| {
        effort::add((DIRECTIONS * DIRECTIONS / 8) as u64);
        let attitude = of_frame(&Frame::along(Point3::origin(), sight));
        let shape = outline::shape(&outline::of_points(&model.hull, &attitude));
        let likeness = |roll: usize| (0..DIRECTIONS).map(|k| shape[k] * wanted[(k + roll) % DIRECTIONS]).sum::<f64>();
        let (likeness, roll) = (0..DIRECTIONS).map(|roll| (likeness(roll), roll)).max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((likeness, Attitude::new(Vector3::z() * (TAU * roll as f64 / DIRECTIONS as f64)) * attitude))
    };
    let mut ranked: Vec<_> = all_round(SIGHTS).filter_map(best_roll).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.into_iter().take(PROMISING).map(|(_, attitude)| attitude).collect()
}

/// So many directions, evenly spread: a spiral that turns by the golden angle.
pub(super) fn all_round(count: usize) -> impl Iterator<Item = Vector3> {
    (0..count).map(move |k| {
        let height = 1.0 - (2 * k + 1) as f64 / count as f64;
        let (sin, cos) = (k as f64 * PI * (3.0 - 5.0_f64.sqrt())).sin_cos();
        (Vector2::new(cos, sin) * (1.0 - height * height).sqrt()).push(height)
    })
}
