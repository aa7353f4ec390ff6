//! Paints the blots of a glyph on a bitmap.

use super::blot::Blot;
use super::piece::Piece;
use crate::base::effort;
use crate::geom::{Bounds, Point2, Vector2, left_of};
use crate::sheet::lettering::glyph::{Bitmap, SIDE};

/// What one glyph costs, in the budget's steps.
const STEPS: u64 = 800;
/// Each row of pixels is sampled at this many levels.
const LEVELS: usize = 4;
/// A stroke runs past its end by this share of the pen's radius: a hexagon's half height.
const CAP: f64 = 0.87;
/// No side of a glyph's box counts as less than this share of the other.
const THINNEST: f64 = 0.02;

/// `bounds` is the glyph's box in the frame of `along`. Strokes are painted `pen` wide, whatever their own width.
pub(super) fn bitmap(blots: &[&Blot], along: Vector2, bounds: Bounds<2>, pen: f64) -> Bitmap {
    effort::add(STEPS);
    let is_filled = blots.iter().all(|blot| blot.pen.is_filled);
    let inked = bounds.extent().add_scalar(if is_filled { 0.0 } else { pen });
    let extent = inked.map(|side| side.max(THINNEST * inked.max()));
    let aspect = extent.x / extent.y;
    let scale = Bitmap::room(aspect).component_div(&extent);
    let mut canvas = Canvas { changes: [[0.0; SIDE + 1]; SIDE], along, middle: bounds.center(), scale };
    for blot in blots {
        for piece in &blot.pieces {
            if is_filled {
                canvas.fill(piece, &blot.pieces);
            } else {
                piece.points.windows(2).for_each(|pair| canvas.stroke(pair[0], pair[1], pen / 2.0));
            }
        }
    }
    Bitmap { ink: canvas.changes.map(|row| summed(&row)), aspect }
}

struct Canvas {
    /// By how much each pixel has more ink than the one on its left.
    changes: [[f32; SIDE + 1]; SIDE],
    along: Vector2,
    middle: Point2,
    /// Pixels to the sheet's unit, in each direction.
    scale: Vector2,
}

impl Canvas {
    fn pixel(&self, p: Point2) -> Point2 {
        let offset =
            Vector2::new(self.along.dot(&p.coords) - self.middle.x, self.middle.y - self.along.perp(&p.coords));
        offset.component_mul(&self.scale).add_scalar(SIDE as f64 / 2.0).into()
    }

    /// A contour within an odd number of others is a hole, whichever way it runs.
    fn fill(&mut self, contour: &Piece, all: &[Piece]) {
        let is_hole = all.iter().filter(|other| other.surrounds(contour)).count() % 2 == 1;
        let sign = if is_hole == (contour.signed_area() > 0.0) { -1.0 } else { 1.0 };
        self.polygon(&contour.points, sign);
    }

    /// A line with blunt ends, which is near enough to that of a round pen.
    fn stroke(&mut self, from: Point2, to: Point2, radius: f64) {
        let Some(ahead) = (to - from).try_normalize(0.0).map(|ahead| ahead * radius) else { return };
        let side = left_of(ahead);
        let (right, left) = (ahead * CAP - side / 2.0, ahead * CAP + side / 2.0);
        let corners =
            [to - side, to + right, to + left, to + side, from + side, from - right, from - left, from - side];
        self.polygon(&corners, 1.0);
    }

    fn polygon(&mut self, corners: &[Point2], sign: f32) {
        let Some(mut from) = corners.last().map(|last| self.pixel(*last)) else { return };
        for corner in corners {
            let to = self.pixel(*corner);
            self.side(from, to, sign);
            from = to;
        }
    }

    fn side(&mut self, from: Point2, to: Point2, sign: f32) {
        let level_at = |y: f64| ((y * LEVELS as f64 + 0.5) as usize).min(SIDE * LEVELS);
        let ink = if to.y > from.y { sign } else { -sign } / LEVELS as f32;
        let slope = (to.x - from.x) / (to.y - from.y);
        for level in level_at(from.y.min(to.y))..level_at(from.y.max(to.y)) {
            let x = from.x + ((level as f64 + 0.5) / LEVELS as f64 - from.y) * slope;
            let column = (x as usize).min(SIDE - 1);
            let beyond = (x - column as f64) as f32;
            let row = &mut self.changes[level / LEVELS];
            row[column] += ink * (1.0 - beyond);
            row[column + 1] += ink * beyond;
        }
    }
}

fn summed(changes: &[f32; SIDE + 1]) -> [u8; SIDE] {
    let (mut ink, mut row) = (0.0, [0; SIDE]);
    for column in 0..SIDE {
        ink += changes[column];
        row[column] = (ink.abs() * f32::from(u8::MAX) + 0.5) as u8;
    }
    row
}
