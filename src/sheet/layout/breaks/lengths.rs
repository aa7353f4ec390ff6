//! The true distances along a broken view, and how far they move each of its pieces.

use crate::geom::unit;
use crate::sheet::layout::Units;
use crate::sheet::layout::clutter::arrows::Arrow;
use crate::sheet::layout::size::Size;
use crate::sheet::marks::{Sheet, Text};

/// A dimension is across a break if it says more than this many times its length.
const SHORTENED: f64 = 1.03;
/// A number stands within this many times its height of its dimension line.
const BESIDE: f64 = 2.0;
/// An arrowhead is along an axis to this sine, and two lengths are one to this share.
const ALONG: f64 = 0.01;

/// Two levels of the sheet, ascending, and their true distance in the sheet's unit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Distance {
    pub levels: [f64; 2],
    pub length: f64,
}

pub(super) struct Piece {
    pub shift: f64,
    /// Whether distances tie it to the first piece.
    pub is_placed: bool,
}

impl Distance {
    pub fn drawn(&self) -> f64 {
        self.levels[1] - self.levels[0]
    }

    pub fn is_shortened(&self) -> bool {
        self.length > SHORTENED * self.drawn()
    }

    pub fn is_drawn_as(&self, length: f64) -> bool {
        (self.drawn() - length).abs() <= ALONG * length
    }

    pub fn spans(&self, level: f64) -> bool {
        self.levels[0] < level && level < self.levels[1]
    }
}

/// The dimensions along an axis whose numbers stand between their arrowheads.
pub(super) fn dimensioned(sheet: &Sheet, arrows: &[Arrow], size: &Size, axis: usize) -> Vec<Distance> {
    let to_sheet = if size.inches { Units::In.millimetres() } else { 1.0 } / size.factor;
    let along: Vec<_> = arrows.iter().filter(|arrow| unit(arrow.shaft)[1 - axis].abs() <= ALONG).collect();
    let distance = |text: &Text| {
        let number: f64 = text.text.split([' ', '±']).next()?.replace(',', ".").parse().ok()?;
        let offset = |arrow: &Arrow| (arrow.tip - text.at)[1 - axis].abs();
        let pointing = |sign: f64| {
            let away =
                move |arrow: &&&Arrow| arrow.shaft[axis] * sign > 0.0 && (arrow.tip - text.at)[axis] * sign > 0.0;
            along.iter().filter(away).filter(|arrow| offset(arrow) <= BESIDE * text.height)
        };
        let pairs = pointing(-1.0).flat_map(|low| pointing(1.0).map(move |high| [low, high]));
        let in_line = pairs.filter(|[low, high]| unit(high.tip - low.tip)[1 - axis].abs() <= ALONG * ALONG.sqrt());
        let rank = |[low, high]: &[&&Arrow; 2]| offset(low) + ALONG * (high.tip - low.tip).norm();
        let tips = in_line.min_by(|a, b| rank(a).total_cmp(&rank(b)))?;
        number.is_normal().then(|| Distance { levels: tips.map(|arrow| arrow.tip[axis]), length: number * to_sheet })
    };
    sheet.texts.iter().filter_map(distance).collect()
}

/// The pieces that the breaks at these levels part. One that nothing places moves with the piece before it.
pub(super) fn shifts(breaks: &[f64], distances: &[Distance]) -> Vec<Piece> {
    let piece = |level: f64| breaks.partition_point(|&other| other < level);
    let mut pieces: Vec<Piece> = Vec::new();
    let mut known = vec![None; breaks.len() + 1];
    for first in 0..known.len() {
        let is_placed = first == 0 || known[first].is_some_and(|(_, is_placed)| is_placed);
        let (shift, _) = *known[first].get_or_insert((pieces.last().map_or(0.0, |last| last.shift), is_placed));
        pieces.push(Piece { shift, is_placed });
        // Each round over the distances ties at least one more piece to those that are known, or none is left.
        for distance in distances.iter().cycle().take(distances.len() * breaks.len()) {
            let ([low, high], more) = (distance.levels.map(piece), distance.length - distance.drawn());
            match (known[low], known[high]) {
                (Some((shift, is_placed)), None) => known[high] = Some((shift + more, is_placed)),
                (None, Some((shift, is_placed))) => known[low] = Some((shift - more, is_placed)),
                _ => {}
            }
        }
    }
    pieces
}
