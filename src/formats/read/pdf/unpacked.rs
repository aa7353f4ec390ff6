//! Measures what a file's streams unpack to, before the interpreter unpacks them without bound.
//!
//! Each filter of a chain is measured in constant memory, and is run only if it is within the limit and another
//! follows. The filters of pictures are never run, here or by the interpreter.

use std::io::Read;

use hayro_interpret::hayro_syntax::bit_reader::BitReader;
use hayro_interpret::hayro_syntax::object::{Array, Dict, FromBytes, Object, Stream};
use hayro_interpret::hayro_syntax::{Filter, Pdf};

use super::find;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::formats::read::STAGE;

/// The parameters of the filters that are run.
const PARAMETERS: [&str; 5] = ["Predictor", "Colors", "BitsPerComponent", "Columns", "EarlyChange"];

/// Checks the streams that hold cross-references and objects, which are unpacked as the file is opened.
pub(super) fn check_tables(bytes: &[u8], limit: usize, budget: &Budget) -> Result<()> {
    const KEYWORD: &[u8] = b"obj";
    let (mut rest, mut tables) = (bytes, Vec::new());
    while let Some(at) = find(rest, KEYWORD) {
        budget.check(STAGE)?;
        rest = rest[at + KEYWORD.len()..].trim_ascii_start();
        let is_table = |dict: Dict| dict.contains_key(&b"W"[..]) || dict.contains_key(&b"First"[..]);
        if Dict::from_bytes(rest).is_some_and(is_table) {
            tables.extend(Stream::from_bytes(rest));
        }
    }
    check(&tables, limit, budget)
}

/// Checks every stream of an open file, as it is once decrypted.
pub(super) fn check_streams(pdf: &Pdf, limit: usize, budget: &Budget) -> Result<()> {
    let mut streams = Vec::new();
    for (round, object) in pdf.objects().into_iter().enumerate() {
        budget.check_every(round, STAGE)?;
        streams.extend(object.into_stream());
    }
    check(&streams, limit, budget)
}

fn check(streams: &[Stream], limit: usize, budget: &Budget) -> Result<()> {
    let at_worst = |stream: &Stream| {
        let growths = stream.filters().into_iter().filter_map(|filter| Some(traits(filter)?.1));
        growths.fold(stream.raw_data().len(), usize::saturating_mul)
    };
    if streams.iter().map(at_worst).fold(0, usize::saturating_add) <= limit {
        return Ok(());
    }
    let mut meter = Meter { total: 0, limit, budget };
    streams.iter().try_for_each(|stream| meter.stream(stream))
}

/// The name of a filter that is run, and the most bytes that it makes of one.
fn traits(filter: Filter) -> Option<(&'static str, usize)> {
    match filter {
        Filter::AsciiHexDecode => Some(("ASCIIHexDecode", 1)),
        Filter::Ascii85Decode => Some(("ASCII85Decode", 4)),
        Filter::RunLengthDecode => Some(("RunLengthDecode", 64)),
        Filter::FlateDecode => Some(("FlateDecode", 1032)),
        Filter::LzwDecode => Some(("LZWDecode", 2731)),
        _ => None,
    }
}

/// Those of the filter at this place in a stream's chain.
fn parameters<'a>(stream: &Stream<'a>, place: usize) -> Dict<'a> {
    let key = if stream.dict().contains_key(&b"DP"[..]) { &b"DP"[..] } else { b"DecodeParms" };
    let listed = || stream.dict().get::<Array>(key)?.iter::<Object>().nth(place)?.into_dict();
    stream.dict().get::<Dict>(key).or_else(listed).unwrap_or_default()
}

/// Has the interpreter's own code run one filter.
fn run(name: &str, parameters: &Dict, data: &[u8]) -> Option<Vec<u8>> {
    let stated = |key: &&str| Some(format!("/{key} {} ", parameters.get::<i64>(key.as_bytes())?));
    let parameters: String = PARAMETERS.iter().filter_map(stated).collect();
    let head = format!("<< /Filter /{name} /DecodeParms << {parameters}>> /Length {} >>\nstream\n", data.len());
    let object = [head.as_bytes(), data, b"\nendstream"].concat();
    Some(Stream::from_bytes(&object)?.decoded_data().ok()?.into_owned())
}

struct Meter<'a> {
    total: usize,
    limit: usize,
    budget: &'a Budget,
}

impl Meter<'_> {
    fn add(&mut self, count: usize) -> Result<()> {
        self.total += count;
        if self.total > self.limit {
            return Err(Error::input(format!("the PDF unpacks to more than the limit of {} MB", self.limit >> 20)));
        }
        Ok(())
    }

    fn stream(&mut self, stream: &Stream) -> Result<()> {
        let (filters, mut data) = (stream.filters(), stream.raw_data());
        for (place, &filter) in filters.iter().enumerate().filter(|(_, filter)| **filter != Filter::Crypt) {
            self.budget.check(STAGE)?;
            let Some((name, _)) = traits(filter) else { break };
            let parameters = parameters(stream, place);
            match filter {
                Filter::FlateDecode => self.flate(&data)?,
                Filter::LzwDecode => self.lzw(&data, parameters.get::<u8>(&b"EarlyChange"[..]) != Some(0))?,
                Filter::RunLengthDecode => self.run_length(&data)?,
                // A `z` stands for four zeros. Nothing else in a text filter grows.
                _ => self.add(data.len() + 3 * data.iter().filter(|&&byte| byte == b'z').count())?,
            }
            if place + 1 < filters.len() {
                data = run(name, &parameters, &data).unwrap_or_default().into();
            }
        }
        Ok(())
    }

    /// The interpreter takes a stream with zlib's header or without, and ignores the checksum.
    fn flate(&mut self, data: &[u8]) -> Result<()> {
        let has_header = matches!(*data, [a, b, ..] if a & 15 == 8 && u16::from_be_bytes([a, b]) % 31 == 0);
        let mut inflater = flate2::bufread::DeflateDecoder::new(if has_header { &data[2..] } else { data });
        let mut buffer = vec![0; 1 << 16];
        while let Ok(count @ 1..) = inflater.read(&mut buffer) {
            self.budget.check(STAGE)?;
            self.add(count)?;
        }
        Ok(())
    }

    /// Follows only the lengths of the table's entries.
    fn lzw(&mut self, data: &[u8], widens_early: bool) -> Result<()> {
        const CLEAR: usize = 256;
        const END: usize = 257;
        const ENTRIES: usize = 4096;
        let (mut codes, mut lengths, mut previous) = (BitReader::new(data), vec![1; END + 1], None);
        for round in 0.. {
            self.budget.check_every(round, STAGE)?;
            let bits = ((lengths.len() + usize::from(widens_early)).ilog2() + 1).min(ENTRIES.ilog2());
            match codes.read(bits as u8).map(|code| code as usize) {
                None | Some(END) => break,
                Some(CLEAR) => {
                    lengths.truncate(END + 1);
                    previous = None;
                }
                Some(code) => {
                    lengths.extend(previous.filter(|_| lengths.len() < ENTRIES).map(|length: usize| length + 1));
                    let Some(&length) = lengths.get(code) else { break };
                    previous = Some(length);
                    self.add(length)?;
                }
            }
        }
        Ok(())
    }

    fn run_length(&mut self, mut data: &[u8]) -> Result<()> {
        const END: usize = 128;
        while let Some((&code, rest)) = data.split_first() {
            let (made, taken) = match usize::from(code) {
                END => break,
                copied @ ..END => (copied + 1, copied + 1),
                repeated => (2 * END + 1 - repeated, 1),
            };
            self.add(made)?;
            data = rest.get(taken..).unwrap_or_default();
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    const LIMIT: usize = 1 << 20;

    fn deflated(data: &[u8]) -> Vec<u8> {
        let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::best());
        packer.write_all(data).unwrap();
        packer.finish().unwrap()
    }

    /// Codes that each name the entry which is just being made: 1 + 2 + ... + `count` spaces.
    fn lzw(count: usize) -> Vec<u8> {
        let code = |k: usize| format!("{:01$b}", if k == 0 { 32 } else { 257 + k }, (258 + k).ilog2() as usize + 1);
        let bits: String = (0..count).map(code).collect();
        let byte = |bits: &[u8]| u8::from_str_radix(&format!("{:0<8}", str::from_utf8(bits).unwrap()), 2).unwrap();
        bits.as_bytes().chunks(8).map(byte).collect()
    }

    fn object(keys: &str, data: &[u8]) -> Vec<u8> {
        [format!("<< {keys} /Length {} >>\nstream\n", data.len()).as_bytes(), data, b"\nendstream\n"].concat()
    }

    #[test]
    fn every_filter_and_chain_counts_towards_the_limit() {
        let spaces = vec![b' '; 600_000];
        let hex: String = deflated(&spaces).iter().map(|byte| format!("{byte:02x}")).chain([">".into()]).collect();
        for (filter, data, size) in [
            ("/FlateDecode", deflated(&spaces), 600_000),
            ("/FlateDecode", deflated(&spaces)[2..].to_vec(), 600_000),
            ("[/Fl /Fl]", deflated(&deflated(&spaces)), 600_000),
            ("[/ASCIIHexDecode /FlateDecode]", hex.into_bytes(), 600_000),
            ("/ASCII85Decode", [&[b'z'; 150_000][..], b"~>"].concat(), 600_000),
            ("/RunLengthDecode", [[129, b' '].repeat(5000), vec![128]].concat(), 640_000),
            ("/LZWDecode", lzw(1100), 605_550),
        ] {
            let bytes = object(&format!("/Filter {filter}"), &data);
            let stream = Stream::from_bytes(&bytes).unwrap();
            assert_eq!(stream.decoded_data().unwrap().len(), size, "{filter}");
            let outcome = |copies| check(&vec![stream.clone(); copies], LIMIT, &Budget::default());
            assert!(outcome(1).is_ok(), "{filter}");
            assert!(outcome(2).unwrap_err().to_string().contains("limit of 1 MB"), "{filter}");
        }
    }

    #[test]
    fn a_stream_of_objects_is_measured_before_the_file_is_opened() {
        let data = deflated(&deflated(&vec![b' '; 2 * LIMIT]));
        let file =
            [&b"%PDF-1.5\n1 0 obj\n"[..], &object("/Type /ObjStm /N 1 /First 4 /Filter [/Fl /Fl]", &data)].concat();
        assert!(check_tables(&file, LIMIT, &Budget::default()).is_err());
        assert!(check_tables(&file, 4 * LIMIT, &Budget::default()).is_ok());
    }
}
