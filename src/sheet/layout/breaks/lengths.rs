//! The true distances along a broken view, and how far they move each of its pieces.

use crate::geom::unit;
use crate::sheet::layout::Units;
use crate::sheet::layout::size::Size;
use crate::sheet::layout::spans::Loose;
use crate::sheet::layout::text::Annotation;

/// A dimension is across a break if it says more than this many times its length.
const SHORTENED: f64 = 1.03;
/// Holes that are nearer than this many millimetres along a view are at one level.
const SAME_LEVEL: f64 = 0.1;
/// A dimension is along an axis to this sine, and two lengths are one to this share.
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
pub(super) fn dimensioned(loose: &[Loose], size: &Size, axis: usize) -> Vec<Distance> {
    let distance = |loose: &Loose| {
        let agreeing = loose.agreeing(size.factor, unit_of(size)).map(|span| span.tips);
        let [a, b] = agreeing.or(loose.between.first().copied().filter(|_| !loose.shares_line))?;
        let levels = [a[axis].min(b[axis]), a[axis].max(b[axis])];
        let length = loose.size.millimetres(unit_of(size)) / size.factor;
        (unit(b - a)[1 - axis].abs() <= ALONG).then_some(Distance { levels, length })
    };
    loose.iter().filter_map(distance).collect()
}

/// The distances between neighbouring holes that a hole table gives. `holes` are the levels of the holes of the broken
/// views. The table is believed if it has as many levels, and no two of them are nearer than they are drawn.
pub(super) fn tabled(annotations: &[Annotation], mut holes: Vec<f64>, size: &Size, axis: usize) -> Vec<Distance> {
    let places = annotations.iter().flat_map(|annotation| &annotation.places);
    let mut stated: Vec<_> = places.map(|place| place[axis].millimetres(unit_of(size)) / size.factor).collect();
    for levels in [&mut holes, &mut stated] {
        levels.sort_by(f64::total_cmp);
        levels.dedup_by(|next, kept| (*next - *kept) * size.factor < SAME_LEVEL);
    }
    let distance =
        |(drawn, stated): (&[f64], &[f64])| Distance { levels: [drawn[0], drawn[1]], length: stated[1] - stated[0] };
    let distances: Vec<_> = holes.windows(2).zip(stated.windows(2)).map(distance).collect();
    let fits = distances.iter().all(|distance| distance.is_shortened() || distance.is_drawn_as(distance.length));
    if holes.len() == stated.len() && fits { distances } else { Vec::new() }
}

/// Millimetres to the unit of the dimensions.
pub(super) fn unit_of(size: &Size) -> f64 {
    if size.inches { Units::In.millimetres() } else { 1.0 }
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
