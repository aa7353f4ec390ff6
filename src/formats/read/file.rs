//! The text that a file's bytes spell, however it was saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::error::{Error, Result};
use crate::base::limits::MAX_FILE_BYTES;

const ESCAPE: &str = "\x1b";

/// Refuses a file of this many bytes if it is empty or too large.
pub(crate) fn check_size(size: u64) -> Result<()> {
    match size {
        0 => Err(Error::input("the file is empty")),
        1..=MAX_FILE_BYTES => Ok(()),
        _ => Err(Error::input(format!("the file is larger than the limit of {} MB", MAX_FILE_BYTES >> 20))),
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

/// The bytes as UTF-8, or failing that as Windows-1252, with every kind of line ending as a line feed. The
/// colour codes in text that was saved from a terminal are dropped.
pub(crate) fn text(bytes: &[u8]) -> Cow<'_, str> {
    let text = str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed);
    let text = if text.contains(ESCAPE) { without_colours(&text).into() } else { text };
    if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    }
}

fn without_colours(text: &str) -> String {
    let mut pieces = text.split(ESCAPE);
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let code =
            piece.strip_prefix('[').map(|code| code.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';'));
        plain.extend(code.and_then(|code| code.strip_prefix('m')).map_or([ESCAPE, piece], |rest| ["", rest]));
    }
    plain
}

/// Whether the text starts as a STEP file does, after any comments.
pub(crate) fn is_step(text: &str) -> bool {
    let mut rest = text.trim_start();
    while let Some((_, after)) = rest.strip_prefix("/*").and_then(|comment| comment.split_once("*/")) {
        rest = after.trim_start();
    }
    rest.starts_with("ISO-10303-21")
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
            "\x1b[1;32mab\x1b[0m\nØ\n".into(),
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
