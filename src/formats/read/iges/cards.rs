//! The syntax of an IGES file: rows of 80 columns in sections, and the free-format fields on them.

use encoding_rs::WINDOWS_1252;

use crate::base::error::{Error, Result};
use crate::formats::read::net::fault;

const WIDTH: usize = 80;
/// The columns before a row's section letter and number.
const BODY: usize = 72;
/// MS-DOS ends a file with this byte.
const END_OF_FILE: u8 = 0x1a;

/// One row of the file.
#[derive(Clone, Copy)]
pub(super) struct Card<'a> {
    pub line: usize,
    pub section: u8,
    pub body: &'a [u8],
}

impl<'a> Card<'a> {
    /// The row is taken from its end, since a character beyond ASCII shifts the columns after it.
    fn new(line: usize, row: &'a [u8]) -> Option<Self> {
        let row = row.trim_ascii_end();
        let letter = row.iter().rposition(|byte| !byte.is_ascii_digit() && *byte != b' ')?;
        let is_card = letter >= BODY && (2..=WIDTH - BODY).contains(&(row.len() - letter));
        let section = Some(row[letter]).filter(|section| is_card && b"BCSGDPT".contains(section))?;
        Some(Self { line, section, body: &row[..letter] })
    }
}

fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The rows with their numbers. A file from a tape has no line endings.
fn rows(bytes: &[u8]) -> Box<dyn Iterator<Item = (usize, &[u8])> + '_> {
    let bytes = bytes.strip_suffix(&[END_OF_FILE]).unwrap_or(bytes).trim_ascii_end();
    let rows: Box<dyn Iterator<Item = &[u8]>> = match bytes.iter().take(4 * WIDTH).position(is_break) {
        None => Box::new(bytes.chunks(WIDTH)),
        Some(first) => {
            let has_feed = bytes[first..].iter().take_while(|byte| is_break(byte)).any(|byte| *byte == b'\n');
            Box::new(bytes.split(move |byte| *byte == if has_feed { b'\n' } else { b'\r' }))
        }
    };
    Box::new((1..).zip(rows).filter(|(_, row)| !row.trim_ascii().is_empty()))
}

/// Whether the first row opens a file, and the second continues it.
pub(crate) fn is_iges(bytes: &[u8]) -> bool {
    let mut sections = rows(bytes).map(|(line, row)| Card::new(line, row).map(|card| card.section));
    matches!(
        (sections.next(), sections.next()),
        (Some(Some(b'S' | b'G' | b'C')), Some(Some(_))) | (Some(Some(b'B')), _)
    )
}

/// The rows up to the one that ends the file.
pub(super) fn cards(bytes: &[u8]) -> Result<Vec<Card<'_>>> {
    let mut cards: Vec<Card> = Vec::new();
    for (line, row) in rows(bytes) {
        let card = Card::new(line, row).ok_or_else(|| {
            fault(line, "an IGES row has 80 columns, with its section's letter in column 73; the file may be truncated")
        })?;
        match card.section {
            b'T' => return Ok(cards),
            b'B' | b'C' => return Err(Error::input("binary and compressed IGES are not read: save it as plain IGES")),
            _ => cards.push(card),
        }
    }
    Err(fault(cards.last().map_or(1, |card| card.line), "the IGES file is truncated"))
}

/// What parts fields, and what ends a record.
#[derive(Clone, Copy)]
pub(super) struct Delimiters {
    field: u8,
    record: u8,
}

impl Delimiters {
    /// Those that the global section starts by stating.
    pub fn of(global: &[u8]) -> Self {
        let stated = |text: &[u8], default: u8| match text.trim_ascii_start() {
            [b'1', b'H', sign, ..] => *sign,
            _ => default,
        };
        let global = global.trim_ascii_start();
        let field = stated(global, b',');
        let first = if global.starts_with(b"1H") { b"1H,".len() } else { 0 };
        let second = global.get(first..).unwrap_or_default().splitn(2, |byte| *byte == field).nth(1);
        Self { field, record: stated(second.unwrap_or_default(), b';') }
    }

    /// The fields of a record, or `None` if it has no end.
    pub fn split(self, mut text: &[u8]) -> Option<Vec<Field>> {
        let mut fields = Vec::new();
        loop {
            text = text.trim_ascii_start();
            let string = self.string(text);
            let (field, rest) = text.split_at(match &string {
                Some(span) => span.end,
                None => text.iter().position(|byte| self.ends_field(*byte))?,
            });
            fields.push(string.map_or_else(|| Field::bare(field), |span| Field::Text(decoded(&text[span]))));
            let (&sign, rest) = rest.trim_ascii_start().split_first()?;
            if sign == self.record {
                return Some(fields);
            }
            text = rest;
        }
    }

    fn ends_field(self, byte: u8) -> bool {
        byte == self.field || byte == self.record
    }

    /// Where the letters are of a string that starts the text, as `3Habc` does. Programs count bytes or characters.
    fn string(self, text: &[u8]) -> Option<std::ops::Range<usize>> {
        let digits = text.iter().position(|byte| !byte.is_ascii_digit()).filter(|&end| text[end] == b'H')?;
        let (count, start) = (str::from_utf8(&text[..digits]).ok()?.parse::<usize>().ok()?, digits + 1);
        let is_end = |end: &usize| {
            text.get(*end..).and_then(|rest| rest.trim_ascii_start().first()).is_some_and(|byte| self.ends_field(*byte))
        };
        let starts_character = |k: &usize| text[*k] & 0xc0 != 0x80;
        let by_characters = || (start..text.len()).filter(starts_character).nth(count).filter(is_end);
        start.checked_add(count).filter(is_end).or_else(by_characters).map(|end| start..end)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Field {
    /// Left out, so that it has its default.
    Empty,
    /// NaN if it is misprinted.
    Number(f64),
    Text(String),
}

impl Field {
    /// FORTRAN writes the exponent of a double with a `D`.
    fn bare(bytes: &[u8]) -> Self {
        let Ok(word) = str::from_utf8(bytes.trim_ascii()) else { return Self::Number(f64::NAN) };
        if word.is_empty() {
            return Self::Empty;
        }
        Self::Number(word.parse().or_else(|_| word.replace(['D', 'd'], "E").parse()).unwrap_or(f64::NAN))
    }
}

pub(super) fn decoded(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0.into(), str::to_owned)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_may_hold_the_delimiters_and_the_file_may_choose_others() {
        let text = |text: &str| Field::Text(text.to_owned());
        let fields = Delimiters::of(b",,").split("4Ha,b;, 1.5D1 ,,2HØ6,3HØ6;x".as_bytes());
        assert_eq!(fields.unwrap(), [text("a,b;"), Field::Number(15.0), Field::Empty, text("Ø6"), text("Ø6")]);
        assert_eq!(Delimiters::of(b"1H//1H!/").split(b"1/2!").unwrap(), [1.0, 2.0].map(Field::Number));
        assert_eq!(Delimiters::of(b"1H,,1H;,").split(b"1,2"), None);
    }
}
