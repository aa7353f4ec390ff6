//! One page of a PDF, as a sheet in millimetres of paper. This module alone knows `hayro-interpret`.

mod mask;
mod pattern;
mod pictures;
mod recorder;
mod unpacked;
mod writing;

use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};
use hayro_interpret::kurbo::Rect;
use hayro_interpret::{
    Context, Device, InterpreterCache, InterpreterSettings, RenderContent, TransformExt, interpret_page,
};

use self::recorder::Recorder;
use super::guard::guarded;
use super::{drawn_on, has_only_pictures};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_DECOMPRESSED_BYTES;
use crate::geom::{Bounds, Point2};
use crate::sheet::marks::{Role, Sheet};
use crate::sheet::scan::{self, Scan};

const MILLIMETRES_PER_POINT: f64 = 25.4 / 72.0;
const START_MARK: &[u8] = b"%PDF-";
const END_MARK: &[u8] = b"%%EOF";
const OBJECT_END: &[u8] = b"endobj";
/// Viewers look this far for the start mark: a mail or a web server may have put its header first.
const HEADER: usize = 1024;
/// A file whose end mark is within this many bytes of its end is whole, whatever they are.
const TRAILER: usize = 4096;
/// Pictures that cover this share of a page with lines of its own may be a scan under those.
const COVERED: f64 = 0.6;
/// They are if tracing finds this many times the length of the page's own lines.
const MOSTLY_TRACED: f64 = 1.5;

pub(super) fn is_pdf(bytes: &[u8]) -> bool {
    let starts_so = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).trim_ascii_start().starts_with(START_MARK);
    starts_so || start(bytes).is_some() && find(bytes, OBJECT_END).is_some()
}

fn start(bytes: &[u8]) -> Option<usize> {
    find(&bytes[..bytes.len().min(HEADER + START_MARK.len())], START_MARK)
}

fn find(bytes: &[u8], word: &[u8]) -> Option<usize> {
    bytes.windows(word.len()).position(|found| found == word)
}

/// Padding may follow the last end mark. Objects after it are an update that was cut short.
fn is_whole(bytes: &[u8]) -> bool {
    let end = bytes.windows(END_MARK.len()).rposition(|word| word == END_MARK);
    end.is_some_and(|end| bytes.len() - end <= TRAILER || find(&bytes[end..], b" obj").is_none())
}

/// `number` counts from 1.
pub(super) fn read(mut bytes: Vec<u8>, number: usize, budget: &Budget) -> Result<Sheet> {
    // The interpreter would make what it can of half a file, and half a drawing can be that of another solid.
    if !is_whole(&bytes) {
        return Err(Error::input(format!("byte {}: the PDF file is truncated", bytes.len())));
    }
    bytes.drain(..start(&bytes).unwrap_or(0));
    let place = format!("page {number}");
    let (drawn, picture) = guarded("PDF", budget, || {
        unpacked::check_tables(&bytes, MAX_DECOMPRESSED_BYTES, budget)?;
        let pdf = Pdf::new(bytes).map_err(|error| match error {
            LoadPdfError::Decryption(_) => Error::input("the PDF is locked with a password; save a copy without one"),
            LoadPdfError::Invalid => Error::input("the PDF file is truncated or damaged: its pages cannot be found"),
        })?;
        unpacked::check_streams(&pdf, MAX_DECOMPRESSED_BYTES, budget)?;
        let pages = pdf.pages();
        let missing = || Error::input(format!("there is no page {number}: the PDF has {}", pages.len()));
        let page = number.checked_sub(1).and_then(|index| pages.get(index)).ok_or_else(missing)?;
        let (drawn, picture) = record(page, &place, budget)?;
        Ok((Sheet { other_pages: pages.len() - 1, ..drawn }, picture))
    })?;
    let Some(picture) = picture else { return drawn_on(drawn, &place) };
    match scan::trace(picture, budget) {
        Ok(traced) if has_only_pictures(&drawn) || length(&traced) > MOSTLY_TRACED * length(&drawn) => {
            let mut skipped = drawn.skipped;
            skipped.remove(crate::sheet::unread::IMAGE);
            Ok(Sheet { other_pages: drawn.other_pages, skipped, ..traced })
        }
        Err(Error::Input { message, .. }) if has_only_pictures(&drawn) => {
            Err(Error::input(format!("{place}: {message}")))
        }
        Err(stop @ Error::Stopped { .. }) => Err(stop),
        _ => Ok(drawn),
    }
}

fn length(sheet: &Sheet) -> f64 {
    let lines = sheet.marks.iter().filter(|mark| mark.role != Role::Fill);
    lines.flat_map(|mark| &mark.curves).map(|curve| curve.length()).sum()
}

/// What the page draws, and the whole page as a picture if it may be a scan.
fn record(page: &Page, place: &str, budget: &Budget) -> Result<(Sheet, Option<Scan>)> {
    let user_unit = page.raw().get::<f64>(&b"UserUnit"[..]).filter(|unit| *unit > 0.0).unwrap_or(1.0);
    let (unit, area) = (user_unit * MILLIMETRES_PER_POINT, area(page));
    // The page is its crop box. What lies beside it is not printed: templates keep spare symbols and notes there.
    let paper = Bounds::of([Point2::origin(), Point2::new(area.width(), area.height()) * unit]);
    let mut recorder = Recorder::new(unit, paper, place, budget);
    play(page, &mut recorder);
    let drawn = recorder.finish()?;
    let covered: f64 = drawn.images.iter().map(|image| image.extent().product()).sum();
    if !has_only_pictures(&drawn) && covered < COVERED * paper.extent().product() {
        return Ok((drawn, None));
    }
    match pictures::scan(&|each| play(page, &mut pictures::device(each)), area, unit, &drawn, budget) {
        Err(Error::Input { .. }) if !has_only_pictures(&drawn) => Ok((drawn, None)),
        picture => Ok((drawn, Some(picture?))),
    }
}

fn area(page: &Page) -> Rect {
    let (width, height) = page.render_dimensions();
    Rect::new(0.0, 0.0, f64::from(width), f64::from(height))
}

fn play<'a>(page: &Page<'a>, device: &mut impl Device<'a>) {
    // Annotations are a reviewer's marks, and no part of the drawing.
    let settings = InterpreterSettings { render_content: RenderContent::PAGE, ..InterpreterSettings::default() };
    let cache = InterpreterCache::new();
    let mut context = Context::new(page.initial_transform(false).to_kurbo(), area(page), &cache, page.xref(), settings);
    interpret_page(page, &mut context, device);
}
