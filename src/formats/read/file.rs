//! A file's bytes, and the text that they spell however it was saved.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::error::{Error, Result};
use crate::base::limits::MAX_FILE_BYTES;

/// The whole file, unless it is empty or too large.
pub(crate) fn bytes(path: &Path) -> Result<Vec<u8>> {
    let failed = |error: std::io::Error| Error::input(format!("cannot be read: {error}"));
    let too_large = || Error::input(format!("the file is larger than the limit of {} MB", MAX_FILE_BYTES >> 20));
    if path.is_dir() {
        return Err(Error::input("this is a folder, not a file"));
    }
    let file = std::fs::File::open(path).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len();
    if size > MAX_FILE_BYTES {
        return Err(too_large());
    }
    // A pipe states no size, so the limit also holds while reading.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    match file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)? as u64 {
        0 => Err(Error::input("the file is empty")),
        size if size > MAX_FILE_BYTES => Err(too_large()),
        _ => Ok(bytes),
    }
}

/// Drops a byte-order mark, and turns UTF-16, marked or not, into UTF-8. Other bytes stay as they are.
pub(crate) fn without_mark(bytes: Vec<u8>) -> Vec<u8> {
    let unmarked = || match bytes[..] {
        [1..=127, 0, 1..=127, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, 0, 1..=127, ..] => Some((UTF_16BE, 0)),
        _ => None,
    };
    match Encoding::for_bom(&bytes).or_else(unmarked) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned().into_bytes(),
        None => bytes,
    }
}

/// The bytes as UTF-8, or failing that as Windows-1252, with every kind of line ending as a line feed.
pub(crate) fn text(bytes: &[u8]) -> Cow<'_, str> {
    let text = str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed);
    if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_the_same_however_it_was_saved() {
        let saved = "ab\r\nØ\r\n";
        let wide = |mark: &str, order: fn(u16) -> [u8; 2]| {
            format!("{mark}{saved}").encode_utf16().flat_map(order).collect::<Vec<u8>>()
        };
        let forms = [
            format!("\u{feff}{saved}").into_bytes(),
            b"ab\r\xd8\r".to_vec(),
            wide("\u{feff}", u16::to_le_bytes),
            wide("\u{feff}", u16::to_be_bytes),
            wide("", u16::to_le_bytes),
            wide("", u16::to_be_bytes),
        ];
        for form in forms {
            assert_eq!(text(&without_mark(form)), "ab\nØ\n");
        }
    }
}
