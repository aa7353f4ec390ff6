//! Checks and tidies the text of a DXF file before it is parsed.
//!
//! The parser takes a number that it cannot read as zero, and drops the rest of a section after a bad group code.
//! Either would silently change the drawing, so here they are errors with a line number.

use rustc_hash::FxHashSet;

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::formats::read::net::fault;
use crate::formats::read::{STAGE, in_range};

/// The clock is read once in this many lines.
const CHECKED_LINES: usize = 1 << 14;
/// The entities whose numbers shape the part.
const SHAPES: [&[u8]; 8] = [b"LINE", b"ARC", b"CIRCLE", b"ELLIPSE", b"LWPOLYLINE", b"VERTEX", b"SPLINE", b"INSERT"];

/// These give a drawing's OBJECTS section a bearing on what is printed: a block's clipping boundary, a multiline's
/// style, and the order of drawing, if something may hide what is under it.
const NEEDS_OBJECTS: [&[&[u8]]; 4] =
    [&[b"SPATIAL_FILTER"], &[b"MLINE"], &[b"SORTENTSTABLE", b"WIPEOUT"], &[b"SORTENTSTABLE", b"HATCH"]];

/// The handle and the owner of each entity in the ENTITIES section. It is in a space, whatever its owner is called.
pub(super) type Listed = FxHashSet<[u64; 2]>;

/// What the text says and the parser does not keep.
#[derive(Default)]
pub(super) struct Gleaned {
    pub listed: Listed,
    /// The handle of each multiline style, and its flags for caps and joints.
    pub style_flags: Vec<(u64, i32)>,
}

/// A text DXF opens with comments (group 999), if any, and then a section.
pub(super) fn starts_a_section(bytes: &[u8]) -> bool {
    let mut rows = bytes.trim_ascii_start().split(|&byte| byte == line_end(bytes)).map(<[u8]>::trim_ascii);
    let mut pairs = std::iter::from_fn(|| rows.next().zip(rows.next()));
    matches!(pairs.find(|pair| pair.0 != b"999"), Some((b"0", b"SECTION")))
}

/// Old Macintosh files end their lines with a carriage return alone.
fn line_end(bytes: &[u8]) -> u8 {
    /// The first line of a DXF file is shorter than this.
    const FIRST_LINE: usize = 80;
    let start = &bytes[..bytes.len().min(FIRST_LINE)];
    if start.contains(&b'\r') && !start.contains(&b'\n') { b'\r' } else { b'\n' }
}

/// The same drawing with line feeds, no padding, decimal points, nothing before its first group, and an end mark.
/// The OBJECTS section goes unless it is needed: it is often a third of the file.
pub(super) fn tidied(mut bytes: Vec<u8>, budget: &Budget) -> Result<(Vec<u8>, Gleaned)> {
    if line_end(&bytes) == b'\r' {
        bytes.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    if bytes
        .split(|&byte| byte == b'\n')
        .take(2)
        .any(|row| row.trim_ascii_end().len() + 1 < row.len() || row.ends_with(b" "))
    {
        bytes = bytes.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end).collect::<Vec<_>>().join(&b'\n');
    }
    let blanks = bytes.len() - bytes.trim_ascii_start().len();
    let skipped = bytes.drain(..blanks).filter(|&byte| byte == b'\n').count();
    let mut rows = (skipped + 1..).zip(bytes.split_mut(|&byte| byte == b'\n'));
    let (mut is_drawn, mut is_shape, mut has_entities, mut follows_section) = (false, false, false, false);
    let (mut read, mut section, mut is_objects, mut objects) = (0, 0, false, 0..0);
    let (mut is_listing, mut is_style, mut handle, mut gleaned) = (false, false, None, Gleaned::default());
    let mut kinds: FxHashSet<&[u8]> = FxHashSet::default();
    while let Some(((line, code), (_, value))) = rows.next().zip(rows.next()) {
        if line % CHECKED_LINES < 2 {
            budget.check(STAGE)?;
        }
        let group = read..read + code.len() + value.len() + 2;
        read = group.end;
        let code = str::from_utf8(code.trim_ascii()).ok().and_then(|code| code.parse::<i16>().ok());
        let starts_section = code == Some(0) && value.trim_ascii() == b"SECTION";
        match (code, value.trim_ascii()) {
            (None, _) if is_drawn => return Err(fault(line, "the DXF file is damaged: a group code is expected")),
            (None, _) | (Some(0), b"EOF") => break,
            (Some(2), name) if follows_section => {
                (is_drawn, has_entities) =
                    (name == b"ENTITIES" || name == b"BLOCKS", has_entities || name == b"ENTITIES");
                is_objects = has_entities && name == b"OBJECTS";
                is_listing = name == b"ENTITIES";
            }
            (Some(0), b"ENDSEC") if is_objects => (objects, is_objects) = (section..group.end, false),
            (Some(0), b"ENDSEC") => (is_drawn, is_shape) = (false, false),
            (Some(0), kind) => {
                is_shape = is_drawn && SHAPES.contains(&kind);
                is_style = kind == b"MLINESTYLE";
                kinds.extend(NEEDS_OBJECTS.into_iter().flatten().copied().find(|telling| *telling == kind));
            }
            (Some(5), own) if is_listing || is_style => handle = hexadecimal(own),
            (Some(330), owner) if is_listing => {
                gleaned.listed.extend(handle.zip(hexadecimal(owner)).map(<[u64; 2]>::from))
            }
            (Some(70), flags) if is_style => {
                gleaned.style_flags.extend(handle.zip(String::from_utf8_lossy(flags).parse().ok()));
            }
            (Some(10..=59 | 210..=239), _) if is_shape => check_number(value, line + 1)?,
            _ => {}
        }
        follows_section = starts_section;
        if starts_section {
            section = group.start;
        }
    }
    if !NEEDS_OBJECTS.iter().any(|together| together.iter().all(|kind| kinds.contains(kind))) {
        bytes.drain(objects.start..objects.end.min(bytes.len()));
    }
    // Some small writers stop after the last section.
    if has_entities && bytes.trim_ascii_end().ends_with(b"ENDSEC") {
        bytes.truncate(bytes.trim_ascii_end().len());
        bytes.extend(b"\n0\nEOF\n");
    }
    Ok((bytes, gleaned))
}

fn hexadecimal(value: &[u8]) -> Option<u64> {
    u64::from_str_radix(str::from_utf8(value).ok()?, 16).ok()
}

fn check_number(value: &mut [u8], line: usize) -> Result<()> {
    value.iter_mut().filter(|byte| **byte == b',').for_each(|comma| *comma = b'.');
    match str::from_utf8(value.trim_ascii()).map(str::parse) {
        Ok(Ok(number)) if in_range(number) => Ok(()),
        _ => Err(fault(line, &format!("{:?} is not a finite number", String::from_utf8_lossy(value.trim_ascii())))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_objects_section_is_dropped() {
        let entities = "0\nSECTION\n2\nENTITIES\n0\nLINE\n0\nENDSEC\n";
        let objects = "0\nSECTION\n2\nOBJECTS\n0\nDICTIONARY\n";
        let tidy = |rest: &str| {
            String::from_utf8(tidied(format!("{entities}{objects}{rest}").into(), &Budget::default()).unwrap().0)
                .unwrap()
        };
        assert_eq!(tidy("0\nENDSEC\n0\nEOF\n"), format!("{entities}0\nEOF\n"));
        assert_eq!(tidy("0\nENDSEC"), format!("{entities}0\nEOF\n"));
        assert_eq!(tidy(""), format!("{entities}{objects}"));
    }
}
