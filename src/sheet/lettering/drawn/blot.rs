//! Blots: the connected patches of ink that may be a glyph, or a part of one such as the dot of an `i`.
//!
//! Programs draw a glyph's marks one after another, so only marks that are near in the file are compared.

use rustc_hash::FxHashMap;

use super::piece::{Piece, TOUCH};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Bounds, Point2, Vector2};
use crate::sheet::lettering::STAGE;
use crate::sheet::marks::{Mark, Role};

/// A mark is compared with this many blots before it: the strokes and serifs of an `H` meet only at its bar.
const LOOK_BACK: usize = 6;
/// No glyph has more marks, even as triangles or separate chords.
const MOST_PIECES: usize = 150;
/// Ends that agree to this share of the sheet's size are one point.
const SAME_POINT: f64 = 2e-6;
/// A blot that winds less than this is a dash. A one with a short flag winds a little more.
const STRAIGHT: f64 = 1.13;
/// An outline closes to within this share of its size.
const CLOSED: f64 = 0.01;
/// The points of a circle are at one distance from its middle, to this share.
const ROUND: f64 = 0.06;

/// Marks with one pen are painted alike, and on one layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pen {
    pub is_filled: bool,
    number: usize,
}

pub(super) struct Blot {
    pub pieces: Vec<Piece>,
    pub pen: Pen,
    pub bounds: Bounds<2>,
    /// Whether it is joined to other marks, or too rich for a glyph. In a row it stands as a glyph that is unread.
    pub is_drawing: bool,
}

impl Blot {
    fn points(&self) -> impl Iterator<Item = &Point2> {
        self.pieces.iter().flat_map(|piece| &piece.points)
    }

    fn meets(&self, piece: &Piece) -> bool {
        let is_near = self.bounds.grown(TOUCH * self.size().max(piece.size)).meets(&piece.bounds);
        let compared = if self.pieces.len() > MOST_PIECES { 1 } else { MOST_PIECES };
        let meets = |other: &Piece| if self.pen.is_filled { piece.fills_with(other) } else { piece.touches(other) };
        is_near && self.pieces.iter().rev().take(compared).any(meets)
    }

    pub fn size(&self) -> f64 {
        self.bounds.extent().max()
    }

    /// Its box in the frame whose X is the unit vector `along`.
    pub fn bounds_along(&self, along: Vector2) -> Bounds<2> {
        if along == Vector2::x() {
            return self.bounds;
        }
        Bounds::of(self.points().map(|p| Point2::new(along.dot(&p.coords), along.perp(&p.coords))))
    }

    /// The length of its marks over the diagonal of its box: one for a line, and about two for a digit.
    pub fn winding(&self) -> f64 {
        let sides = self.pieces.iter().flat_map(|piece| piece.points.windows(2));
        sides.map(|side| (side[1] - side[0]).norm()).sum::<f64>() / self.bounds.diagonal()
    }

    /// Whether it is a dash, perhaps of a curved line.
    pub fn is_straight(&self) -> bool {
        self.winding() < STRAIGHT
    }

    /// Whether each end of a mark is the end of another, or its own: the outline of a hole or a slot.
    pub fn is_closed(&self) -> bool {
        let (ends, near) = (|| self.pieces.iter().flat_map(Piece::ends), CLOSED * self.size());
        ends().all(|end| ends().filter(|other| (other - end).norm_squared() <= near * near).count() == 2)
    }

    pub fn is_round(&self) -> bool {
        let (middle, radius) = (self.bounds.center(), self.size() / 2.0);
        self.points().all(|p| ((p - middle).norm() - radius).abs() < ROUND * radius) && self.points().count() > 8
    }

    /// A filled triangle, perhaps with a point in the middle of a side, is an arrowhead.
    pub fn is_triangle(&self) -> bool {
        /// The sine of the least turn that makes a corner.
        const CORNER: f64 = 0.05;
        const MOST_POINTS: usize = 7;
        let [piece] = &self.pieces[..] else { return false };
        if !self.pen.is_filled || piece.points.len() > MOST_POINTS {
            return false;
        }
        let sides: Vec<_> = piece.sides().filter(|(a, b)| a != b).map(|(a, b)| (b - a).normalize()).collect();
        sides.iter().zip(sides.iter().cycle().skip(1)).filter(|(a, b)| a.perp(b).abs() > CORNER).count() <= 3
    }
}

/// In the order of the file, without the plain lines that go on into other marks.
pub(super) fn blots(marks: &[Mark], budget: &Budget) -> Result<Vec<Blot>> {
    let mut pens = FxHashMap::default();
    let mut blots: Vec<Blot> = Vec::new();
    for (index, mark) in marks.iter().enumerate() {
        budget.check_every(index, STAGE)?;
        let Some(piece) = Piece::of(index, mark) else { continue };
        let count = pens.len();
        let number = *pens.entry((mark.layer.as_str(), mark.width.map(f64::to_bits))).or_insert(count);
        add(&mut blots, piece, Pen { is_filled: mark.role == Role::Fill, number });
    }
    let joints = joints(&blots);
    for (blot, &count) in blots.iter_mut().zip(&joints) {
        // A glyph may meet one end by chance.
        blot.is_drawing = blot.pieces.len() > MOST_PIECES || count > 1 || count == 1 && blot.is_straight();
    }
    blots.retain(|blot| !(blot.is_drawing && blot.is_straight()));
    Ok(blots)
}

/// Adds a piece to the earliest recent blot that it meets, together with all that were drawn since.
fn add(blots: &mut Vec<Blot>, piece: Piece, pen: Pen) {
    let recent = blots.iter().enumerate().rev().take(LOOK_BACK).take_while(|(_, blot)| blot.pen == pen);
    let Some((earliest, _)) = recent.filter(|(_, blot)| blot.meets(&piece)).last() else {
        return blots.push(Blot { bounds: piece.bounds, pieces: vec![piece], pen, is_drawing: false });
    };
    let later = blots.split_off(earliest + 1);
    let blot = &mut blots[earliest];
    for piece in later.into_iter().flat_map(|blot| blot.pieces).chain([piece]) {
        blot.bounds = blot.bounds.union(&piece.bounds);
        blot.pieces.push(piece);
    }
}

/// For each stroked blot, how often it shares an end with another.
fn joints(blots: &[Blot]) -> Vec<usize> {
    let grid = SAME_POINT * Bounds::all(blots.iter().map(|blot| blot.bounds)).diagonal();
    let mut owners = FxHashMap::default();
    let mut joints = vec![0; blots.len()];
    for (index, blot) in blots.iter().enumerate().filter(|(_, blot)| !blot.pen.is_filled) {
        for end in blot.pieces.iter().flat_map(Piece::ends) {
            let owner = *owners.entry([(end.x / grid) as i64, (end.y / grid) as i64]).or_insert(index);
            if owner != index {
                joints[owner] += 1;
                joints[index] += 1;
            }
        }
    }
    joints
}
