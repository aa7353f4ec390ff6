//! JPEG, baseline or progressive.

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{Decoded, Format, check_size, exif, grey};
use crate::base::error::Result;

const START_OF_SCAN: [u8; 2] = [0xff, 0xda];
const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];

pub(super) fn decode(bytes: &[u8]) -> Result<Decoded> {
    let damaged = |error| Format::Jpeg.damaged(error);
    let any_size = DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX);
    let mut header = JpegDecoder::new_with_options(ZCursor::new(bytes), any_size);
    header.decode_headers().map_err(damaged)?;
    let info = header.info().ok_or_else(|| Format::Jpeg.damaged("it has no header"))?;
    let (width, height) = (usize::from(info.width), usize::from(info.height));
    let colours = if info.components == 1 { ColorSpace::Luma } else { ColorSpace::RGB };
    // A progressive file keeps two more bytes for each sample until its last scan.
    check_size(width, height, colours.num_components() * if info.sof.is_progressive() { 24 } else { 8 })?;
    // The decoder would make what it can of half a file, and half a drawing can be that of another solid.
    let last = |mark: [u8; 2]| bytes.windows(2).rposition(|pair| pair == mark);
    if last(END_OF_IMAGE) < last(START_OF_SCAN) && !bytes.windows(4).any(|word| word == b"ftyp") {
        return Err(Format::Jpeg.damaged("it is truncated"));
    }
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), any_size.jpeg_set_out_colorspace(colours));
    let samples = decoder.decode().map_err(damaged)?;
    Ok(Decoded {
        grey: grey(width, height, samples, colours.num_components()),
        resolution: resolution(bytes),
        orientation: header.exif().and_then(|exif| exif::orientation(exif)),
        pages: 1,
    })
}

/// That of the JFIF header, which comes first if there is one.
fn resolution(bytes: &[u8]) -> Option<[f64; 2]> {
    let &[b'J', b'F', b'I', b'F', 0, _, _, unit, a, b, c, d] = bytes.get(6..18)? else { return None };
    let to_the_inch = [None, Some(1.0), Some(2.54)].get(usize::from(unit)).copied()??;
    Some([[a, b], [c, d]].map(|dots| f64::from(u16::from_be_bytes(dots)) * to_the_inch))
}
