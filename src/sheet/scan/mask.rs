//! Says which pixels belong to lines, and how wide a line usually is.
//!
//! A pixel is held against the darkest one near it, so a pale line is as wide as a dark one of the same pen.

use super::ink::Ink;
use crate::sheet::pixels::Pixels;

/// A pixel lies between two lines if there is this much more ink on both sides of it.
pub(super) const VALLEY: u8 = 36;
/// Longer runs of ink than this are along a line, not across it.
const WIDEST_PEN: usize = 64;

/// One where there is a line, and zero elsewhere and all round the border. `blur` is how many pixels an edge takes.
pub(super) fn of(ink: &Ink, blur: isize) -> Pixels {
    let pixels = &ink.pixels;
    let mut mask = Pixels::filled(pixels.width, pixels.height, 0);
    for y in 1..pixels.height.saturating_sub(1) {
        for x in pixels.runs(y).flatten().filter(|&x| x > 0 && x + 1 < pixels.width) {
            let value = pixels.row(y)[x];
            let is_line = value > u8::MAX - VALLEY || value >= ink.faintest && stands_out(pixels, [x, y], blur);
            mask.row_mut(y)[x] = is_line.into();
        }
    }
    mask
}

fn stands_out(pixels: &Pixels, [x, y]: [usize; 2], blur: isize) -> bool {
    let value = pixels.row(y)[x];
    [(1, 0), (0, 1), (1, 1), (1, -1)].into_iter().all(|(dx, dy)| {
        let darkest = |sign: isize| {
            (1..=blur).map(|k| pixels.get(x as isize + sign * k * dx, y as isize + sign * k * dy)).fold(0, u8::max)
        };
        let (before, after) = (darkest(-1), darkest(1));
        let is_valley = (dx == 0 || dy == 0) && before.min(after) >= value + VALLEY;
        value >= before.max(after) / 2 && !is_valley
    })
}

/// The usual width of a line. Most runs of ink in a row or a column cross one.
pub(super) fn pen(mask: &Pixels) -> Option<f64> {
    let mut widths = Vec::new();
    for y in 0..mask.height {
        for run in mask.runs(y) {
            widths.push(run.len().min(WIDEST_PEN) as u8);
            let starts = run.filter(|&x| mask.get(x as isize, y as isize - 1) == 0);
            let height = |x: usize| (y..y + WIDEST_PEN).take_while(|&y| mask.get(x as isize, y as isize) != 0).count();
            widths.extend(starts.map(|x| height(x) as u8));
        }
    }
    // Specks and thin lines are many, and the outline's pen is what matters.
    let rank = (2 * widths.len() / 3).min(widths.len().checked_sub(1)?);
    Some(f64::from(*widths.select_nth_unstable(rank).1))
}
