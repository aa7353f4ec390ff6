//! Takes the paper out of a picture.
//!
//! Takes grey pixels, and returns how much ink each has: 0 on paper of any tint and in any light, and 255 in the
//! middle of a full line. A dark area that is wider than any line, such as the table under a sheet, is paper too.

use crate::sheet::pixels::Pixels;

/// The paper's tone is found for squares of this many pixels.
pub(super) const CELL: usize = 4;
/// Ink is narrower than twice this many cells: the least, and the most, which is for the largest sheets.
const WIDEST_INK: [usize; 2] = [5, 12];
/// Between those, it is a cell for this many pixels of the picture's longer side.
const PIXELS_TO_A_CELL: usize = 700;
/// Whether lines are lighter or darker than the paper is asked of squares of this many pixels.
const TILE: usize = 32;
/// A smaller difference of tone than this is no line.
const LEAST_CONTRAST: u8 = 24;
/// The grain of the paper stays within this many standard deviations.
const GRAIN: f64 = 6.0;
/// The upper quartile of a normal distribution, in standard deviations.
const QUARTILE: f64 = 0.67;
/// This share of the inked pixels are no darker than a full line.
const FULL: f64 = 0.9;
/// The ripples of a JPEG beside a full line stay below this.
const FAINTEST: f64 = 40.0;

pub(super) struct Ink {
    pub pixels: Pixels,
    /// Less ink than this may be the grain of the paper.
    pub faintest: u8,
}

/// The ink, and the paper's tone in each cell. `None` if the picture is blank.
pub(super) fn separate(mut grey: Pixels) -> Option<(Ink, Pixels)> {
    if has_light_lines(&grey) {
        grey.values.iter_mut().for_each(|value| *value = !*value);
    }
    let reach = (grey.longer_side() / PIXELS_TO_A_CELL).clamp(WIDEST_INK[0], WIDEST_INK[1]);
    // A closing fills the lines and keeps the edge of the sheet. One more cell keeps that edge from passing for ink.
    let paper = spread(&spread(&grey.reduced(CELL), reach, u8::max), reach + 1, u8::min);
    subtract(&mut grey, &paper);
    super::window::crop(&mut grey, &paper);
    Some((stretched(grey)?, paper))
}

/// Lines take less room than paper, so a square's mean tone is nearer to the paper's.
fn has_light_lines(grey: &Pixels) -> bool {
    let mut balance = 0.0;
    for band in grey.values.chunks(TILE * grey.width) {
        for left in (0..grey.width).step_by(TILE) {
            let rows = || band.chunks(grey.width).map(|row| &row[left..(left + TILE).min(grey.width)]);
            let darkest = rows().map(|row| row.iter().copied().fold(u8::MAX, u8::min)).fold(u8::MAX, u8::min);
            let lightest = rows().map(|row| row.iter().copied().fold(0, u8::max)).fold(0, u8::max);
            if lightest - darkest >= LEAST_CONTRAST {
                let sum: u32 = rows().flatten().map(|&value| u32::from(value)).sum();
                let mean = f64::from(sum) / rows().map(<[u8]>::len).sum::<usize>() as f64;
                balance += f64::from(lightest) + f64::from(darkest) - 2.0 * mean;
            }
        }
    }
    balance > 0.0
}

/// The largest or the least value within `reach` along both axes.
fn spread(pixels: &Pixels, reach: usize, pick: impl Fn(u8, u8) -> u8) -> Pixels {
    let merge = |into: &mut [u8], from: &[u8]| into.iter_mut().zip(from).for_each(|(a, &b)| *a = pick(*a, b));
    let mut wide = pixels.clone();
    for y in 0..pixels.height {
        for shift in 1..=reach.min(pixels.width) {
            merge(&mut wide.row_mut(y)[shift..], pixels.row(y));
            merge(wide.row_mut(y), &pixels.row(y)[shift..]);
        }
    }
    let mut both = wide.clone();
    for shift in (1..=reach.min(pixels.height)).map(|rows| rows * pixels.width) {
        merge(&mut both.values[shift..], &wide.values);
        merge(&mut both.values, &wide.values[shift..]);
    }
    both
}

/// Replaces each tone by the share of the paper's light that it lacks.
fn subtract(grey: &mut Pixels, paper: &Pixels) {
    // The grain of a dark table would be magnified into ink.
    let dimmest = (u16::from(paper.values.iter().copied().fold(0, u8::max)) / 2).max(1);
    for (band, tones) in grey.values.chunks_mut(CELL * grey.width).zip(paper.values.chunks(paper.width)) {
        let tones: Vec<u8> = tones.iter().flat_map(|&tone| [tone; CELL]).collect();
        let gains: Vec<u16> = tones.iter().map(|&tone| (255 << 8) / u16::from(tone).max(dimmest)).collect();
        for row in band.chunks_mut(grey.width) {
            for ((value, tone), gain) in row.iter_mut().zip(&tones).zip(&gains) {
                *value = (u16::from(tone.saturating_sub(*value)).wrapping_mul(*gain) >> 8) as u8;
            }
        }
    }
}

fn stretched(mut pixels: Pixels) -> Option<Ink> {
    let mut counts = [0usize; 256];
    for y in 0..pixels.height {
        pixels.runs(y).flat_map(|run| &pixels.row(y)[run]).for_each(|&value| counts[usize::from(value)] += 1);
    }
    counts[0] = pixels.values.len() - counts.iter().sum::<usize>();
    let quantile = |from: usize, share: f64| {
        let (rank, mut below) = (share * counts.get(from..)?.iter().sum::<usize>() as f64, 0);
        let reaches = |value: &usize| {
            below += counts[*value];
            below as f64 > rank
        };
        (from..counts.len()).find(reaches).map(|value| value as f64)
    };
    let blank = quantile(0, 0.5)?;
    let grain = GRAIN * (quantile(0, 0.75)? - blank) / QUARTILE;
    let full = quantile((blank + grain.max(LEAST_CONTRAST.into())) as usize, FULL)?;
    let gain = 255.0 / (full - blank);
    let faintest = (grain * gain).max(FAINTEST);
    let scaled = |value: usize| Some((value as f64 - blank) * gain).filter(|&ink| ink > faintest / 2.0).unwrap_or(0.0);
    let table: [u8; 256] = std::array::from_fn(|value| scaled(value).round() as u8);
    pixels.values.iter_mut().for_each(|value| *value = table[usize::from(*value)]);
    Some(Ink { pixels, faintest: faintest as u8 })
}
