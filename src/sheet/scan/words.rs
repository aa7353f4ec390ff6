//! Parts the lettering from the lines, has it read, and takes it out of the ink.

use super::blobs::{self, Blob};
use super::ink::Ink;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Point2, Vector2};
use crate::sheet::lettering::scanned::{self, Lettering, Patch};
use crate::sheet::pixels::Pixels;

/// No glyph is larger than this share of the picture's longer side, or than this many pens if that is more.
const LARGEST: f64 = 0.03;
const LARGEST_IN_PENS: f64 = 22.0;
/// A straight stretch of ink that is longer than this share of the largest glyph is a line that a glyph may touch.
const RULE: f64 = 0.5;
/// Such a line is no wider than this many pens.
const WIDEST_RULE: f64 = 2.0;
/// A blob with less area than this many squares of the pen is a speck.
const SPECK: f64 = 0.3;
/// The pale edge of a glyph reaches this many pixels past its mask.
const FRINGE: isize = 2;

/// The boxes of the glyphs of a drawing never cover it so many times.
const MOST_OVERLAP: f64 = 4.0;

/// Reads the lettering, and removes it and the specks from both the ink and its mask.
pub(super) fn lift(ink: &mut Ink, mask: &mut Pixels, pen: f64, budget: &Budget) -> Result<Lettering> {
    let largest = (LARGEST * mask.longer_side() as f64).max(LARGEST_IN_PENS * pen);
    let is_small = |blob: &Blob| blob.bounds().extent().max() <= largest;
    let (mut glyphs, large): (Vec<_>, Vec<_>) = blobs::of(mask).into_iter().partition(is_small);
    let free = glyphs.len();
    glyphs.extend(blobs::of(&without_rules(mask, &large, (RULE * largest) as usize, pen)).into_iter().filter(is_small));
    // Each glyph is copied with all its box, so boxes that overlap many times over would take memory without end.
    let room: f64 = glyphs.iter().map(|blob| blob.bounds().extent().product()).sum();
    if room > MOST_OVERLAP * mask.values.len() as f64 {
        return Err(super::tracing::no_drawing());
    }
    let patches: Vec<_> =
        glyphs.iter().enumerate().map(|(k, blob)| patch(blob, &ink.pixels, mask, k >= free)).collect();
    let lettering = scanned::read(&patches, budget)?;
    let specks = (0..free).filter(|&k| (glyphs[k].area() as f64) < SPECK * pen * pen);
    for k in lettering.patches.iter().copied().chain(specks) {
        glyphs[k].paint(mask, 0);
        fringed(&glyphs[k], mask, FRINGE).for_each(|[x, y]| ink.pixels.row_mut(y)[x] = 0);
    }
    Ok(lettering)
}

/// The mask of some blobs without their long level and upright lines, except where other ink crosses those.
fn without_rules(mask: &Pixels, blobs: &[Blob], shortest: usize, pen: f64) -> Pixels {
    const KEPT: u8 = 1;
    const LEVEL: u8 = 2;
    const UPRIGHT: u8 = 4;
    let mut rest = Pixels::filled(mask.width, mask.height, 0);
    let runs = || blobs.iter().flat_map(|blob| &blob.runs);
    runs().for_each(|run| {
        rest.row_mut(run.y)[run.columns.clone()].fill(if run.columns.len() >= shortest { LEVEL } else { KEPT })
    });
    for [x, y] in blobs.iter().flat_map(Blob::pixels).filter(|&[x, y]| mask.row(y - 1)[x] == 0) {
        let height = (y..mask.height).take_while(|&y| mask.row(y)[x] != 0).count();
        if height >= shortest {
            (y..y + height).for_each(|y| rest.row_mut(y)[x] = rest.row(y)[x] & LEVEL | UPRIGHT);
        }
    }
    let is_gone = |&[x, y]: &[usize; 2]| {
        let value = rest.row(y)[x];
        let [dx, dy] = if value == LEVEL { [0, 1] } else { [1, 0] };
        let beyond = |sign: isize| {
            let across = (1..=(WIDEST_RULE * pen) as isize)
                .map(|k| rest.get(x as isize + sign * k * dx, y as isize + sign * k * dy));
            // The ragged edge of the line itself is a pixel deep.
            across.skip_while(|&other| other == value).take(2).filter(|&other| other == KEPT).count() == 2
        };
        value != KEPT && !(beyond(-1) && beyond(1))
    };
    let gone: Vec<_> = blobs.iter().flat_map(Blob::pixels).filter(is_gone).collect();
    gone.into_iter().for_each(|[x, y]| rest.row_mut(y)[x] = 0);
    rest
}

/// The pixels within `reach` of a blob that are in no mask.
fn fringed(blob: &Blob, mask: &Pixels, reach: isize) -> impl Iterator<Item = [usize; 2]> {
    let around = move |run: &blobs::Run| {
        let range = |from: usize, to: usize, count: usize| {
            from.saturating_add_signed(-reach)..to.saturating_add_signed(reach).min(count)
        };
        let columns = range(run.columns.start, run.columns.end, mask.width);
        range(run.y, run.y + 1, mask.height).flat_map(move |y| columns.clone().map(move |x| [x, y]))
    };
    blob.runs.iter().flat_map(around).filter(|&[x, y]| mask.row(y)[x] == 0)
}

fn patch(blob: &Blob, ink: &Pixels, mask: &Pixels, is_attached: bool) -> Patch {
    // The mask's border is blank, so there is room for a pixel all round.
    let bounds = blob.bounds().grown(1.0);
    let [left, bottom] = [bounds.low.x as usize, bounds.low.y as usize];
    let mut own = Pixels::filled(bounds.extent().x as usize + 1, bounds.extent().y as usize + 1, 0);
    for [x, y] in blob.pixels().chain(fringed(blob, mask, 1)) {
        own.row_mut(y - bottom)[x - left] = ink.row(y)[x];
    }
    let points: Vec<Point2> = blob.pixels().map(|[x, y]| Point2::new(x as f64, y as f64)).collect();
    Patch { corner: Vector2::new(left as f64, bottom as f64), ink: own, points, is_attached }
}
