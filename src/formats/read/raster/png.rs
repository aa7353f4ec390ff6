//! PNG, of any depth, with a palette or transparency.

use std::io::Cursor;

use png::{Decoder, Limits, Transformations, Unit};

use super::{Decoded, Format, INCH, check_size, exif, grey};
use crate::base::error::Result;
use crate::base::limits::MAX_PICTURE_BYTES;

pub(super) fn decode(bytes: &[u8]) -> Result<Decoded> {
    let damaged = |error| Format::Png.damaged(error);
    let mut decoder = Decoder::new_with_limits(Cursor::new(bytes), Limits { bytes: MAX_PICTURE_BYTES });
    decoder.set_transformations(Transformations::normalize_to_color8());
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    let (width, height) = (width as usize, height as usize);
    check_size(width, height, 8)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let channels = reader.output_color_type().0.samples();
    check_size(width, height, 8 * channels)?;
    let mut samples = vec![0; width * height * channels];
    reader.next_frame(&mut samples).map_err(damaged)?;
    let info = reader.info();
    let to_the_metre = info.pixel_dims.filter(|dots| dots.unit == Unit::Meter).map(|dots| [dots.xppu, dots.yppu]);
    Ok(Decoded {
        grey: grey(width, height, samples, channels),
        resolution: to_the_metre.map(|dots| dots.map(|dots| f64::from(dots) * INCH / 1e3)),
        orientation: info.exif_metadata.as_deref().and_then(exif::orientation),
        pages: 1,
    })
}
