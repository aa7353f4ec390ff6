//! DXF and DWG files. This module is the only one that knows `acadrust`.
//!
//! It takes a file's bytes and returns the sheet that a drafting program would show, or a wireframe if the lines
//! stand in space. Whatever it leaves out, it counts.

mod dimension;
mod groups;
mod hatch;
mod masks;
mod multiline;
mod pen;
mod shapes;
mod spaces;
mod viewport;
mod walk;
mod words;

use std::sync::Arc;

use acadrust::objects::{MLineStyleFlags, ObjectType};
use acadrust::{DwgReadOptions, DwgReader, DxfReader, DxfReaderConfiguration, Handle, ReadOutcome, ReadStats};

use self::groups::{Gleaned, Listed};
use super::guard::{Timed, guarded, leave_on};
use super::{STAGE, Source};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_DECOMPRESSED_BYTES;

const BINARY_DXF: &[u8] = b"AutoCAD Binary DXF";
/// A DWG file starts with the name of its version. This is that of releases 11 and 12, the oldest that are read.
const OLDEST_DWG: &[u8] = b"AC1009";

pub(super) fn is_dwg(bytes: &[u8]) -> bool {
    matches!(bytes, [b'A', b'C', b'1' | b'2', b'0' | b'.', b'0'..=b'9', b'0'..=b'9' | 0, 0, ..])
        || bytes.starts_with(b"MC0.0\0")
}

pub(super) fn is_dxf(bytes: &[u8]) -> bool {
    bytes.starts_with(BINARY_DXF) || groups::starts_a_section(bytes)
}

pub(super) fn read_dxf(bytes: Vec<u8>, budget: &Budget) -> Result<Source> {
    let (bytes, gleaned) =
        if bytes.starts_with(BINARY_DXF) { (bytes, Gleaned::default()) } else { groups::tidied(bytes, budget)? };
    let mut outcome = guarded("DXF", budget, || {
        let failsafe = DxfReaderConfiguration { failsafe: true, ..Default::default() };
        let reader =
            DxfReader::from_reader(Timed::new(bytes, budget)).map(|reader| reader.with_configuration(failsafe));
        reader.and_then(DxfReader::read_with_stats).map_err(|error| Error::input(format!("damaged DXF: {error}")))
    })?;
    if !outcome.stats.stream_completed {
        return Err(damage("DXF", &outcome.stats));
    }
    for (handle, bits) in gleaned.style_flags {
        if let Some(ObjectType::MLineStyle(style)) = outcome.document.objects.get_mut(&Handle::new(handle)) {
            style.flags = MLineStyleFlags::from_bits(bits);
        }
    }
    source(outcome, &gleaned.listed, budget)
}

pub(super) fn read_dwg(bytes: Vec<u8>, budget: &Budget) -> Result<Source> {
    let version = &bytes[..OLDEST_DWG.len()];
    if version < OLDEST_DWG || version.contains(&b'.') {
        return Err(Error::input(format!(
            "this DWG file ({}) is older than release 11, and cannot be read; \
             open it in a CAD program and save it as DXF or as a later DWG",
            String::from_utf8_lossy(version).trim_end_matches('\0')
        )));
    }
    let outcome = guarded("DWG", budget, || {
        let options = DwgReadOptions::failsafe().with_max_decompressed_bytes(MAX_DECOMPRESSED_BYTES);
        let mut reader = DwgReader::from_stream_with_options(Timed::new(bytes, budget), options);
        let shared = budget.clone();
        reader.set_progress_callback(Arc::new(move |_| drop(leave_on(shared.check(STAGE)))));
        reader.read_with_stats().map_err(|error| Error::input(format!("damaged DWG: {error}")))
    })?;
    if !outcome.stats.record_stream_read {
        return Err(damage("DWG", &outcome.stats));
    }
    source(outcome, &Listed::default(), budget)
}

fn damage(format: &str, stats: &ReadStats) -> Error {
    let place = stats.diagnostics.first().and_then(|fault| match (fault.source_line, fault.source_offset) {
        (Some(line), _) => Some(format!("line {line}: ")),
        (None, offset) => offset.map(|offset| format!("byte {offset}: ")),
    });
    Error::input(format!("{}the {format} file is truncated or damaged", place.unwrap_or_default()))
}

fn source(outcome: ReadOutcome, listed: &Listed, budget: &Budget) -> Result<Source> {
    let mut source = spaces::read(&outcome.document, listed, budget)?;
    if let Source::Sheet(sheet) = &mut source {
        sheet.unit = millimetres(outcome.document.header.insertion_units);
        if outcome.stats.skipped_source_records > 0 {
            sheet.skipped.insert("damaged record".to_owned(), outcome.stats.skipped_source_records);
        }
    }
    Ok(source)
}

/// The length of the unit that `$INSUNITS` names, of those in which a part might be drawn.
fn millimetres(code: i16) -> Option<f64> {
    let units = [(1, 25.4), (2, 304.8), (4, 1.0), (5, 10.0), (6, 1e3), (9, 0.0254), (10, 914.4), (13, 1e-3), (14, 1e2)];
    units.into_iter().find(|unit| unit.0 == code).map(|unit| unit.1)
}
