//! One page of a TIFF file: black and white, grey or colour.

use std::io::Cursor;

use tiff::ColorType;
use tiff::decoder::ifd::Value;
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;

use super::{Decoded, Format, check_size, grey, no_page};
use crate::base::error::Result;
use crate::base::limits::MAX_PICTURE_BYTES;

/// Pages are counted up to this many.
const MOST_PAGES: usize = 10_000;
/// Values of the tags for the unit of resolution and for the planar configuration.
const CENTIMETRE: u16 = 3;
const NO_UNIT: u16 = 1;
const IN_PLANES: u16 = 2;

pub(super) fn decode(bytes: &[u8], page: usize) -> Result<Decoded> {
    let damaged = |error| Format::Tiff.damaged(error);
    let mut limits = Limits::default();
    (limits.decoding_buffer_size, limits.intermediate_buffer_size) = (MAX_PICTURE_BYTES, MAX_PICTURE_BYTES);
    let (mut decoder, mut pages) = (Decoder::new(Cursor::new(bytes)).map_err(damaged)?, 1);
    while decoder.more_images() && pages < MOST_PAGES && decoder.next_image().is_ok() {
        pages += 1;
    }
    if page > pages {
        return Err(no_page(page, pages));
    }
    decoder.seek_to_image(page - 1).map_err(damaged)?;
    let reordered = with_high_bits_first(bytes, &mut decoder);
    let mut decoder = Decoder::new(Cursor::new(reordered.as_deref().unwrap_or(bytes))).map_err(damaged)?;
    decoder.seek_to_image(page - 1).map_err(damaged)?;
    let (width, height) = decoder.dimensions().map_err(damaged)?;
    let (width, height) = (width as usize, height as usize);
    let mut short = |tag| decoder.find_tag_unsigned::<u16>(tag).ok().flatten();
    let (unit, orientation, planes) =
        (short(Tag::ResolutionUnit), short(Tag::Orientation), short(Tag::PlanarConfiguration));
    let mut dots = |tag| match decoder.find_tag(tag) {
        Ok(Some(Value::Rational(dots, length))) if length > 0 && unit != Some(NO_UNIT) => {
            Some(f64::from(dots) / f64::from(length) * if unit == Some(CENTIMETRE) { 2.54 } else { 1.0 })
        }
        _ => None,
    };
    let resolution = dots(Tag::XResolution).zip(dots(Tag::YResolution)).map(<[f64; 2]>::from);
    let colours = decoder.colortype().map_err(damaged)?;
    let unread = || Format::Tiff.damaged(format!("its colours are {colours:?}; save it as grey or RGB"));
    let (channels, bits) = match colours {
        ColorType::Gray(bits @ (1 | 2 | 4 | 8 | 16)) => (1, bits),
        ColorType::GrayA(bits @ (8 | 16)) | ColorType::Multiband { bit_depth: bits @ (8 | 16), num_samples: 2 } => {
            (2, bits)
        }
        ColorType::RGB(bits @ (8 | 16)) | ColorType::YCbCr(bits @ 8) => (3, bits),
        ColorType::RGBA(bits @ (8 | 16)) => (4, bits),
        _ => return Err(unread()),
    };
    check_size(width, height, channels * usize::from(bits))?;
    let samples = match decoder.with_limits(limits).read_image().map_err(damaged)? {
        DecodingResult::U8(packed) if bits < 8 => unpacked(&packed, width, bits),
        DecodingResult::U8(samples) => samples,
        DecodingResult::U16(samples) => samples.into_iter().map(|sample| (sample >> 8) as u8).collect(),
        _ => return Err(unread()),
    };
    // Only the first plane is decoded, and only the first channel of YCbCr is a tone.
    let grey = match colours {
        _ if planes == Some(IN_PLANES) => grey(width, height, samples, 1),
        ColorType::YCbCr(_) => grey(width, height, samples.into_iter().step_by(channels).collect(), 1),
        _ => grey(width, height, samples, channels),
    };
    Ok(Decoded { grey, resolution, orientation, pages })
}

/// The file with the bits of each byte of the page reversed, if they are stored from the lowest, as a fax sends them.
fn with_high_bits_first(bytes: &[u8], page: &mut Decoder<Cursor<&[u8]>>) -> Option<Vec<u8>> {
    const LOWEST_FIRST: u16 = 2;
    page.find_tag_unsigned::<u16>(Tag::FillOrder).ok()?.filter(|&order| order == LOWEST_FIRST)?;
    let mut numbers = |tag| page.find_tag_unsigned_vec::<usize>(tag).ok().flatten();
    let (starts, lengths) = (numbers(Tag::StripOffsets)?, numbers(Tag::StripByteCounts)?);
    let (mut reordered, mut left) = (bytes.to_vec(), bytes.len());
    for (start, length) in starts.into_iter().zip(lengths) {
        // Strips that overlap could take any time.
        left = left.checked_sub(length)?;
        reordered.get_mut(start..)?.iter_mut().take(length).for_each(|byte| *byte = byte.reverse_bits());
    }
    Some(reordered)
}

/// A byte for each sample of rows that start at whole bytes.
fn unpacked(packed: &[u8], width: usize, bits: u8) -> Vec<u8> {
    let (to_a_byte, most) = (8 / bits, (1 << bits) - 1);
    let samples_of = |byte: u8| (0..to_a_byte).rev().map(|k| (byte >> (k * bits) & most) * (u8::MAX / most)).collect();
    let table: Vec<Vec<u8>> = (0..=u8::MAX).map(samples_of).collect();
    let mut samples = Vec::with_capacity(packed.len() * usize::from(to_a_byte));
    for row in packed.chunks(width.div_ceil(to_a_byte.into())) {
        let end = samples.len() + width;
        row.iter().for_each(|&byte| samples.extend_from_slice(&table[usize::from(byte)]));
        samples.truncate(end);
    }
    samples
}
