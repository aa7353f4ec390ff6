//! The network's input: how much edge runs in each of eight directions, and how much ink lies, in each cell of a grid.
//!
//! Edges vary less from font to font than pixels do. `tools/lettering/samples.py` computes the same.

use std::f32::consts::SQRT_2;

use super::{Bitmap, SIDE};

const CELLS: usize = 7;
/// Eight directions, and the ink.
const PLANES: usize = 9;
/// Brings sums of pixels to about one.
const QUARTER: f32 = 0.25;

/// A row of pixels with paper at each end.
type Padded = [f32; SIDE + 2];

pub(super) fn of(bitmap: &Bitmap) -> Vec<f32> {
    let mut padded = [[0.0; SIDE + 2]; SIDE + 2];
    for y in 0..SIDE {
        for x in 0..SIDE {
            padded[y + 1][x + 1] = f32::from(bitmap.ink[y][x]) / f32::from(u8::MAX);
        }
    }
    // Rows are pooled first, so that the inner loops run along whole rows.
    let mut bands = [[[0.0; SIDE]; PLANES]; CELLS];
    for y in 0..SIDE {
        let planes = planes(&padded[y], &padded[y + 1], &padded[y + 2]);
        for (cell, share) in shares(y) {
            for (sum, part) in bands[cell].as_flattened_mut().iter_mut().zip(planes.as_flattened()) {
                *sum += share * part;
            }
        }
    }
    let mut cells = [[[0.0; PLANES]; CELLS]; CELLS];
    for (row, band) in cells.iter_mut().zip(&bands) {
        for x in 0..SIDE {
            for (cell, share) in shares(x) {
                for (sum, plane) in row[cell].iter_mut().zip(band) {
                    *sum += share * plane[x];
                }
            }
        }
    }
    let pooled = cells.as_flattened().as_flattened().iter().map(|sum| (sum * QUARTER).sqrt());
    pooled.chain([bitmap.aspect.ln() as f32]).collect()
}

/// Sobel's gradient along a row of pixels, split between the two nearest of the eight directions; then the ink.
fn planes(above: &Padded, level: &Padded, below: &Padded) -> [[f32; SIDE]; PLANES] {
    let mut planes = [[0.0; SIDE]; PLANES];
    for k in 0..SIDE {
        let x = (above[k + 2] - above[k] + 2.0 * (level[k + 2] - level[k]) + below[k + 2] - below[k]) * QUARTER;
        let y = (below[k] - above[k] + 2.0 * (below[k + 1] - above[k + 1]) + below[k + 2] - above[k + 2]) * QUARTER;
        planes[0][k] = (x - y.abs()).max(0.0);
        planes[1][k] = (-x - y.abs()).max(0.0);
        planes[2][k] = (y - x.abs()).max(0.0);
        planes[3][k] = (-y - x.abs()).max(0.0);
        planes[4][k] = SQRT_2 * x.min(y).max(0.0);
        planes[5][k] = SQRT_2 * x.min(-y).max(0.0);
        planes[6][k] = SQRT_2 * y.min(-x).max(0.0);
        planes[7][k] = SQRT_2 * (-x).min(-y).max(0.0);
        planes[8][k] = level[k + 1] * QUARTER;
    }
    planes
}

/// The two cells between whose middles a pixel lies, and the share of it that each takes.
fn shares(pixel: usize) -> [(usize, f32); 2] {
    let place = (pixel * (CELLS - 1)) as f32 / (SIDE - 1) as f32;
    let cell = (place as usize).min(CELLS - 2);
    let beyond = place - cell as f32;
    [(cell, 1.0 - beyond), (cell + 1, beyond)]
}
