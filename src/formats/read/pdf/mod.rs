//! One page of a vector PDF, as a sheet in millimetres of paper. This module alone knows `hayro-interpret`.

mod pattern;
mod recorder;
mod writing;

use std::io::Read;

use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};
use hayro_interpret::kurbo::Rect;
use hayro_interpret::{Context, InterpreterCache, InterpreterSettings, RenderContent, TransformExt, interpret_page};

use self::recorder::Recorder;
use super::drawn_on;
use super::guard::guarded;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_DECOMPRESSED_BYTES;
use crate::sheet::marks::Sheet;

const MILLIMETRES_PER_POINT: f64 = 25.4 / 72.0;
const END_MARK: &[u8] = b"%%EOF";
/// The end mark is within this many bytes of the end, even where a program has padded the file.
const TRAILER: usize = 4096;

pub(super) fn is_pdf(bytes: &[u8]) -> bool {
    bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).trim_ascii_start().starts_with(b"%PDF-")
}

/// `number` counts from 1.
pub(super) fn read(bytes: Vec<u8>, number: usize, budget: &Budget) -> Result<Sheet> {
    // The interpreter would make what it can of half a file, and half a drawing can be that of another solid.
    if !bytes[bytes.len().saturating_sub(TRAILER)..].windows(END_MARK.len()).any(|word| word == END_MARK) {
        return Err(Error::input(format!("byte {}: the PDF file is truncated", bytes.len())));
    }
    check_inflated_size(&bytes, MAX_DECOMPRESSED_BYTES)?;
    guarded("PDF", || {
        let pdf = Pdf::new(bytes).map_err(|error| match error {
            LoadPdfError::Decryption(_) => Error::input("the PDF is locked with a password; save a copy without one"),
            LoadPdfError::Invalid => Error::input("the PDF file is truncated or damaged: its pages cannot be found"),
        })?;
        let pages = pdf.pages();
        let missing = || Error::input(format!("there is no page {number}: the PDF has {}", pages.len()));
        let page = number.checked_sub(1).and_then(|index| pages.get(index)).ok_or_else(missing)?;
        let place = format!("page {number}");
        drawn_on(Sheet { other_pages: pages.len() - 1, ..record(page, &place, budget)? }, &place)
    })
}

fn record(page: &Page, place: &str, budget: &Budget) -> Result<Sheet> {
    let (width, height) = page.render_dimensions();
    let area = Rect::new(0.0, 0.0, f64::from(width), f64::from(height));
    // Annotations are a reviewer's marks, and no part of the drawing.
    let settings = InterpreterSettings { render_content: RenderContent::PAGE, ..InterpreterSettings::default() };
    let cache = InterpreterCache::new();
    let mut context = Context::new(page.initial_transform(false).to_kurbo(), area, &cache, page.xref(), settings);
    let user_unit = page.raw().get::<f64>(&b"UserUnit"[..]).filter(|unit| *unit > 0.0).unwrap_or(1.0);
    let mut recorder = Recorder::new(user_unit * MILLIMETRES_PER_POINT, place, budget);
    interpret_page(page, &mut context, &mut recorder);
    let mut sheet = recorder.finish()?;
    // What lies beside the page is not printed. Templates keep spare symbols and notes there.
    let paper = crate::geom::Bounds::of(
        [[0.0; 2], [width, height]].map(|p| p.map(|v| f64::from(v) * user_unit * MILLIMETRES_PER_POINT).into()),
    );
    sheet.marks.retain(|mark| mark.curves.iter().any(|curve| curve.bounds().meets(&paper)));
    sheet.texts.retain(|text| paper.contains(&text.at));
    Ok(sheet)
}

/// The interpreter inflates streams without bound, so they are measured first, in constant memory.
fn check_inflated_size(bytes: &[u8], limit: usize) -> Result<()> {
    /// Deflate packs at most this many bytes into one.
    const BEST_RATIO: usize = 1032;
    const KEYWORD: &[u8] = b"stream";
    if bytes.len() <= limit / BEST_RATIO {
        return Ok(());
    }
    let (mut rest, mut total, mut buffer) = (bytes, 0, vec![0; 1 << 16]);
    while let Some(at) = rest.windows(KEYWORD.len()).position(|word| word == KEYWORD) {
        let mut inflater = flate2::bufread::ZlibDecoder::new(rest[at + KEYWORD.len()..].trim_ascii_start());
        let before = total;
        while let Ok(count @ 1..) = inflater.read(&mut buffer) {
            total += count;
            if total > limit {
                return Err(Error::input(format!("the PDF unpacks to more than the limit of {} MB", limit >> 20)));
            }
        }
        rest = if total > before { inflater.into_inner() } else { &rest[at + KEYWORD.len()..] };
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn streams_that_together_unpack_beyond_the_limit_are_refused() {
        let mut packer = flate2::write::ZlibEncoder::new(b"stream\r\n".to_vec(), flate2::Compression::best());
        packer.write_all(&vec![b' '; 600_000]).unwrap();
        let one = [packer.finish().unwrap(), b"\nendstream\n".repeat(100)].concat();
        assert!(check_inflated_size(&one, 1 << 20).is_ok());
        assert!(check_inflated_size(&one.repeat(2), 1 << 20).unwrap_err().to_string().contains("limit of 1 MB"));
    }
}
