//! Traces a picture of a drawing.
//!
//! Takes grey pixels, and returns a sheet of lines, arcs, arrowheads and texts, with how far each line can be out.
//!
//! 1. `ink` takes out the paper and `window` what lies beside it. `square` and `warp` undo skew and perspective.
//! 2. `words` has the lettering read, and takes it out.
//! 3. `skeleton`, `paths` and `seeds` propose lines and arcs. `follow` grows each along the grey pixels, through
//!    crossings and `dashes`, and `strokes` keeps those that explain something new.
//! 4. `arrows` and `pens` tell what they can of each stroke. `tangents`, `joints`, `mend`, `hidden` and `fillets` make
//!    the ends meet, and `overhangs` sets aside what still hangs loose.
//! 5. `tracing` runs those steps, and `page` turns their result into a sheet.

mod arrows;
mod blobs;
mod carrier;
mod dashes;
mod fillets;
mod follow;
mod hidden;
mod ink;
mod joints;
mod mask;
mod mend;
mod overhangs;
mod page;
mod paths;
mod pens;
mod profile;
mod section;
mod seeds;
mod skeleton;
mod square;
mod stroke;
mod strokes;
mod tangents;
mod tracing;
mod warp;
mod window;
mod words;

use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::sheet::layout::{self, median};
use crate::sheet::marks::Sheet;
use crate::sheet::pixels::Pixels;
use square::Pose;
use tracing::Tracing;

const STAGE: &str = "tracing the picture";
/// Two views cannot be told in a picture whose longer side has fewer pixels than this.
const SMALLEST: usize = 150;
/// Lines and lettering cover less than this share of any drawing.
const MOST_INK: f64 = 0.3;
/// Lines are enlarged to about this many pixels, by no more than this factor, and to no more than this many pixels.
const GOOD_PEN: f64 = 4.5;
const MOST_ZOOM: f64 = 3.0;
const MOST_ZOOMED: f64 = 24e6;
/// A picture is traced again if its level and upright dimensions differ in scale by this many pixels over its size.
const LEAST_STRETCH: f64 = 4.0;

/// A picture as its file has it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scan {
    /// Black is 0. The first row is the top one.
    pub grey: Pixels,
    /// The width and the height of a pixel in millimetres, if the file says.
    pub pitch: Option<[f64; 2]>,
    /// The texts and the filled shapes that lie over it, in millimetres from its lower left corner.
    pub overlay: Sheet,
}

pub(crate) fn trace(scan: Scan, budget: &Budget) -> Result<Sheet> {
    budget.begin(STAGE)?;
    let Scan { mut grey, pitch, overlay } = scan;
    let (width, height, size) = (grey.width, grey.height, grey.longer_side() as f64);
    if grey.longer_side() < SMALLEST || width.min(height) < SMALLEST / 4 {
        return Err(Error::input(format!("the picture is too coarse to trace: it has {width} × {height} pixels")));
    }
    grey.flip();
    let blank = || Error::input("the picture is no drawing: it is blank");
    let (ink, paper) = ink::separate(grey).ok_or_else(blank)?;
    let mask = mask::of(&ink, 2);
    let inked: usize = (0..height).flat_map(|y| mask.runs(y)).map(|run| run.len()).sum();
    if inked as f64 > MOST_INK * (width * height) as f64 {
        return Err(tracing::no_drawing());
    }
    let pen = mask::pen(&mask).ok_or_else(blank)?;
    let lines = tracing::long_lines(&ink, mask, pen, budget)?;
    let ends: Vec<_> = lines.iter().map(|line| line.firm.map(|place| line.carrier.at(place))).collect();
    let pose = Pose::of(&ends, &ink.pixels, &paper);
    let pen = median(lines.iter().map(|line| line.width)).unwrap_or(pen);
    let pitch = pitch.filter(|_| !pose.has_perspective(size));
    let pose = pitch.map_or(pose, |[across, up]| pose.stretched(up / across));
    let room = (MOST_ZOOMED / (width * height) as f64).sqrt();
    let zoom = (GOOD_PEN / pen).round().min(room.floor()).clamp(1.0, MOST_ZOOM);
    let sheet_in = |pose: &Pose| {
        let tracing = Tracing::of(&ink, pose, zoom, budget)?;
        let turns = tracing.lettering.turns;

        Ok((page::sheet(tracing, pitch, size, &overlay), turns))
    };
    let (sheet, turns) = sheet_in(&pose)?;
    match layout::stretch(&sheet).filter(|stretch| !pose.is_export() && (stretch - 1.0).abs() * size > LEAST_STRETCH) {
        Some(stretch) => Ok(sheet_in(&pose.stretched(if turns % 2 == 0 { stretch } else { 1.0 / stretch }))?.0),
        None => Ok(sheet),
    }
}
