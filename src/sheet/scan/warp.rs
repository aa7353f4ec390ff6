//! Resamples the ink so that its rows are level on the sheet, and its lines are a few pixels wide.

use nalgebra::Matrix3;

use super::STAGE;
use super::ink::Ink;
use super::square::Pose;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::geom::{Bounds, Point2, Vector2};
use crate::sheet::pixels::Pixels;

/// Blank paper is passed over in squares of this many pixels.
const TILE: usize = 16;
/// Pixels of paper that are left round the ink.
const MARGIN: f64 = 4.0;

/// The squared sheet has no more than this many times the picture's pixels, before it is enlarged.
const MOST_GROWTH: f64 = 2.5;

/// The squared ink, and the map from its pixels to the picture's.
pub(super) fn squared(ink: &Ink, pose: &Pose, zoom: f64, budget: &Budget) -> Result<(Ink, Matrix3<f64>)> {
    let source = &ink.pixels;
    let size = Vector2::new(source.width as f64, source.height as f64);
    let to_picture = pose.to_picture;
    let to_sheet = to_picture.try_inverse().unwrap_or_default();
    let rims = (0..source.height).flat_map(|y| {
        source.runs(y).flat_map(move |run| [run.start, run.end].map(|x| Point2::new(x as f64, y as f64)))
    });
    let inked = Bounds::of(rims.map(|p| to_sheet.transform_point(&p))).grown(MARGIN);
    let area = inked.extent().add_scalar(-2.0 * MARGIN).product();
    if !(0.0..=MOST_GROWTH * size.product()).contains(&area) {
        return Err(Error::input("the sheet is seen too much from one side; photograph it from straight above"));
    }
    let to_picture =
        to_picture * Matrix3::new_translation(&inked.low.coords.map(f64::floor)) * Matrix3::new_scaling(1.0 / zoom);
    let [width, height] = [0, 1].map(|axis| (inked.extent()[axis] * zoom) as usize);
    let mut pixels = Pixels::filled(width, height, 0);
    for bottom in (0..height).step_by(TILE) {
        budget.check(STAGE)?;
        for left in (0..width).step_by(TILE) {
            let place = |x: usize, y: usize| {
                let [u, v, w] = [0, 1, 2].map(|row| {
                    to_picture[(row, 0)] * x as f64 + to_picture[(row, 1)] * y as f64 + to_picture[(row, 2)]
                });
                Point2::new(u / w, v / w)
            };
            let under =
                Bounds::of([(0, 0), (0, TILE), (TILE, 0), (TILE, TILE)].map(|(x, y)| place(left + x, bottom + y)));
            if !has_ink(ink, &under.grown(2.0)) {
                continue;
            }
            for y in bottom..(bottom + TILE).min(height) {
                // Perspective does not bend the steps within a tile.
                let (mut at, step) = (place(left, y), (place(left + TILE, y) - place(left, y)) / TILE as f64);
                for value in &mut pixels.row_mut(y)[left..(left + TILE).min(width)] {
                    *value = cubic(source, at);
                    at += step;
                }
            }
        }
    }
    Ok((Ink { pixels, faintest: ink.faintest }, to_picture))
}

fn has_ink(ink: &Ink, window: &Bounds<2>) -> bool {
    let pixels = &ink.pixels;
    let range =
        |axis: usize, count: usize| (window.low[axis] as usize).min(count)..(window.high[axis] as usize).min(count);
    range(1, pixels.height)
        .any(|y| pixels.row(y)[range(0, pixels.width)].iter().copied().fold(0, u8::max) >= ink.faintest)
}

/// The value between the sixteen nearest pixels (Catmull and Rom), which keeps close lines apart.
fn cubic(pixels: &Pixels, p: Point2) -> u8 {
    /// Keeps coordinates positive, so that truncation rounds down.
    const BIAS: isize = 8;
    let split = |value: f64| {
        let whole = (value + BIAS as f64) as isize - BIAS;
        let (t, rest) = ((value - whole as f64) as f32, (whole as f64 + 1.0 - value) as f32);
        let near = |t: f32| (1.5 * t - 2.5) * t * t + 1.0;
        (whole - 1, [-0.5 * t * rest * rest, near(t), near(rest), -0.5 * t * t * rest])
    };
    let ((left, across), (bottom, up)) = (split(p.x), split(p.y));
    let mut sum = 0.5;
    for (y, up) in (bottom..).zip(up) {
        for (x, across) in (left..).zip(across) {
            sum += up * across * f32::from(pixels.get(x, y));
        }
    }
    sum as u8
}
