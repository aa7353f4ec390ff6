//! A glyph as the network sees it. `tools/lettering/samples.py` makes the same.

use crate::geom::Vector2;

pub(crate) const SIDE: usize = 32;
/// The pixels that the glyph's longer side takes. The rest is a margin, in which its edges show.
const INNER: f64 = 28.0;
/// Rounded coordinates move the edges of a copy by less than this much ink in a pixel, and its aspect by this share.
const COPY_INK: u8 = 64;
const COPY_ASPECT: f64 = 0.04;

#[derive(Clone, Debug)]
pub(crate) struct Bitmap {
    /// Rows from the top. Paper is 0 and ink is 255.
    pub ink: [[u8; SIDE]; SIDE],
    /// The glyph's true width over its height.
    pub aspect: f64,
}

impl Bitmap {
    /// The width and the height in pixels to which the box of a glyph is stretched, about the bitmap's middle.
    /// The shorter side takes the square root of its share, so that narrow and wide fonts look more alike.
    pub fn room(aspect: f64) -> Vector2 {
        Vector2::new(aspect.min(1.0).sqrt(), aspect.max(1.0).sqrt().recip()) * INNER
    }

    pub(super) fn is_like(&self, other: &Self) -> bool {
        let difference =
            |(a, b): (&[u8; SIDE], &[u8; SIDE])| a.iter().zip(b).map(|(a, b)| a.abs_diff(*b)).fold(0, u8::max);
        (self.aspect / other.aspect - 1.0).abs() < COPY_ASPECT
            && self.ink.iter().zip(&other.ink).all(|rows| difference(rows) < COPY_INK)
    }
}
