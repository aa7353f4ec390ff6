//! PNG, JPEG and TIFF files as grey pixels. Each is refused from its header if it is too large.

mod exif;
mod jpeg;
mod png;
mod tiff;

use super::guard::guarded;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_PICTURE_BYTES, MAX_PIXELS};
use crate::sheet::pixels::Pixels;
use crate::sheet::scan::Scan;

const INCH: f64 = crate::sheet::layout::Units::In.millimetres();
/// Programs that know no resolution write that of a screen, which is no more than this many dots to the inch.
const SCREEN: f64 = 97.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Png,
    Jpeg,
    Tiff,
}

/// One page of a file, as it is stored.
struct Decoded {
    grey: Pixels,
    /// Across and down, in dots to the inch.
    resolution: Option<[f64; 2]>,
    /// The value of the orientation tag of TIFF and Exif.
    orientation: Option<u16>,
    pages: usize,
}

impl Format {
    pub fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            [0xff, 0xd8, 0xff, ..] => Some(Self::Jpeg),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some(Self::Tiff),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Png => "PNG",
            Self::Jpeg => "JPEG",
            Self::Tiff => "TIFF",
        }
    }

    fn damaged(self, cause: impl std::fmt::Display) -> Error {
        Error::input(format!("the {} file cannot be read: {}", self.name(), cause.to_string().trim()))
    }
}

/// A page, counted from 1, and how many others the file has.
pub(super) fn read(bytes: &[u8], format: Format, page: usize, budget: &Budget) -> Result<(Scan, usize)> {
    let Decoded { mut grey, mut resolution, orientation, pages } = guarded(format.name(), budget, || match format {
        Format::Png => png::decode(bytes),
        Format::Jpeg => jpeg::decode(bytes),
        Format::Tiff => tiff::decode(bytes, page),
    })?;
    if page > pages {
        return Err(no_page(page, pages));
    }
    let orientation = orientation.unwrap_or(1);
    if (5..=8).contains(&orientation) {
        grey = grey.transposed();
        resolution = resolution.map(|[across, down]| [down, across]);
    }
    if [2, 3, 6, 7].contains(&orientation) {
        grey.mirror();
    }
    if [3, 4, 7, 8].contains(&orientation) {
        grey.flip();
    }
    // A fax has twice as many dots across as down, and nothing has more.
    let is_meant = |[across, down]: &[f64; 2]| across.max(*down) > SCREEN && (0.4..2.5).contains(&(across / down));
    let pitch = resolution.filter(is_meant).map(|dots| dots.map(|dots| INCH / dots));
    Ok((Scan { grey, pitch, ..Scan::default() }, pages - 1))
}

fn no_page(page: usize, pages: usize) -> Error {
    Error::input(format!("there is no page {page}: the picture has {pages}"))
}

/// Refuses a picture that is empty or too large. `bits` is what a pixel takes once it is decoded.
pub(super) fn check_size(width: usize, height: usize, bits: usize) -> Result<()> {
    let pixels = width as u128 * height as u128;
    let advice = "scan it in grey or in black and white, at a lower resolution";
    if pixels == 0 {
        Err(Error::input("the picture has no pixels"))
    } else if pixels > MAX_PIXELS as u128 {
        let limit = MAX_PIXELS / 1_000_000;
        Err(Error::input(format!(
            "the picture has {width} × {height} pixels, more than the limit of {limit} million; {advice}"
        )))
    } else if pixels * bits as u128 / 8 > MAX_PICTURE_BYTES as u128 {
        let limit = MAX_PICTURE_BYTES >> 20;
        Err(Error::input(format!("the picture's colours would take more than the limit of {limit} MB; {advice}")))
    } else {
        Ok(())
    }
}

/// The tones of pixels that have 1 to 4 channels: grey or red, green and blue, and then perhaps an opacity.
///
/// A colour counts partly by its channel that is furthest from the paper, so that yellow shows on white and blue on black.
pub(super) fn grey(width: usize, height: usize, mut samples: Vec<u8>, channels: usize) -> Pixels {
    /// One pixel in so many shows whether the paper is dark. A prime does not fall into step with the rows.
    const SAMPLED: usize = 101;
    if channels > 1 {
        let colours = if channels < 3 { 1 } else { 3 };
        let opacity = |pixel: &[u8]| pixel.get(colours).map_or(255, |&opacity| u32::from(opacity));
        let mean = |pixel: &[u8]| pixel[..colours].iter().map(|&value| u32::from(value)).sum::<u32>() / colours as u32;
        let sample = || samples.chunks_exact(channels).step_by(SAMPLED);
        let is_dark =
            2 * sample().filter(|pixel| mean(pixel) < 128 && opacity(pixel) >= 128).count() > sample().count();
        for k in 0..samples.len() / channels {
            let pixel = &samples[k * channels..][..channels];
            let furthest = pixel[..colours].iter().copied().reduce(if is_dark { u8::max } else { u8::min });
            let tone = mean(pixel).midpoint(furthest.map_or(0, u32::from));
            samples[k] = (255 - (255 - tone) * opacity(pixel) / 255) as u8;
        }
    }
    samples.resize(width * height, u8::MAX);
    samples.shrink_to_fit();
    Pixels { width, height, values: samples }
}
