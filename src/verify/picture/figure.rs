//! A figure of the sheet, moved to the origin and shrunk to a diagonal of one, so that its scale does not matter.

use super::attitudes;
use super::chords::Chords;
use super::outline::{self, Outline};
use super::pose::Attitude;
use crate::geom::{Bounds, Curve2, Point2, Vector2};

/// Two lines are one if they are this share of the diagonal apart. Programs draw pictures from coarse meshes.
const LEAST_REACH: f64 = 0.003;
/// The same in units of the sheet's noise, which both the figure and the solid have.
const NOISE_REACH: f64 = 1.5;
/// A figure that needs more reach than this is too small on its sheet to tell one solid from another.
const MOST_REACH: f64 = 0.012;
/// A figure whose lines are longer than so many diagonals is shading or a table. A part with a hundred holes has 30.
const MOST_INK: f64 = 200.0;
/// The map of nearness to ink has so many cells along a diagonal, and ink is felt so many cells away.
const CELLS: usize = 160;
const BLUR: usize = 2;

pub(crate) struct Figure {
    pub(super) ink: Chords,
    pub(super) outline: Outline,
    /// The attitudes in which a part's axes run as the figure's straight lines do.
    pub(super) suggested: Vec<Attitude>,
    /// How far apart two lines may be and still be one.
    pub(super) reach: f64,
    /// What the diagonal was.
    pub(super) size: f64,
    nearness: Vec<f32>,
}

impl Figure {
    /// `None` if the lines are too few, too many or too coarse to be compared with a solid.
    pub fn new(lines: &[Curve2], noise: f64) -> Option<Self> {
        let bounds = Bounds::all(lines.iter().map(Curve2::bounds));
        let size = bounds.diagonal();
        let reach = LEAST_REACH.max(NOISE_REACH * noise / size);
        let length: f64 = lines.iter().map(Curve2::length).sum();
        let is_usable = size.is_normal() && reach <= MOST_REACH && (size..MOST_INK * size).contains(&length);
        if !is_usable {
            return None;
        }
        let shrink = |line: &Curve2| line.mapped(|p| ((p - bounds.center()) / size).into(), |v| v / size);
        let lines: Vec<_> = lines.iter().map(shrink).collect();
        let ink = Chords::new(lines.iter().cloned());
        let outline = outline::of_lines(&lines);
        Some(Self { nearness: nearness(&ink), suggested: attitudes::suggested(&lines), ink, outline, reach, size })
    }

    /// One on a line, falling to nothing a little way off.
    pub(super) fn nearness(&self, p: &Point2) -> f64 {
        let [column, row] = cell(p);
        f64::from(self.nearness[row * CELLS + column])
    }
}

/// The cell that holds a point, or the nearest that is on the map.
fn cell(p: &Point2) -> [usize; 2] {
    [p.x, p.y].map(|level| (((level + 0.5) * CELLS as f64) as usize).min(CELLS - 1))
}

fn nearness(ink: &Chords) -> Vec<f32> {
    let mut map = vec![0.0_f32; CELLS * CELLS];
    let around = |index: usize| index.saturating_sub(BLUR)..(index + BLUR + 1).min(CELLS);
    for chord in &ink.all {
        let [column, row] = cell(&chord.middle);
        let place = (chord.middle.coords + Vector2::repeat(0.5)) * CELLS as f64;
        for (x, y) in around(column).flat_map(|x| around(row).map(move |y| (x, y))) {
            let distance = (Vector2::new(x as f64 + 0.5, y as f64 + 0.5) - place).norm();
            let value = &mut map[y * CELLS + x];
            *value = value.max((1.0 - distance / (BLUR + 1) as f64) as f32);
        }
    }
    map
}
