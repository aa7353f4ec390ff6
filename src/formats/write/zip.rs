//! A ZIP archive without compression, of less than four gigabytes.

/// Version 2.0 of the format, no flags, no compression, and midnight on 1 January 1980.
const PLAIN_ENTRY: [u8; 10] = [20, 0, 0, 0, 0, 0, 0, 0, 0x21, 0];

/// The archive of these names and contents.
pub(super) fn stored(files: &[(&str, &str)]) -> Vec<u8> {
    let (short, long) = (|n: usize| (n as u16).to_le_bytes(), |n: usize| (n as u32).to_le_bytes());
    let (mut archive, mut directory) = (Vec::new(), Vec::new());
    for (name, content) in files {
        let (name, content) = (name.as_bytes(), content.as_bytes());
        let (check, size) = (crc32(content).to_le_bytes(), long(content.len()));
        let entry = [&PLAIN_ENTRY[..], &check, &size, &size, &short(name.len()), &short(0)].concat();
        directory.extend([&b"PK\x01\x02"[..], &short(20), &entry, &[0; 10], &long(archive.len()), name].concat());
        archive.extend([&b"PK\x03\x04"[..], &entry, name, content].concat());
    }
    let count = short(files.len());
    let end = [&b"PK\x05\x06"[..], &[0; 4], &count, &count, &long(directory.len()), &long(archive.len()), &short(0)];
    let end = end.concat();
    archive.extend(directory.into_iter().chain(end));
    archive
}

fn crc32(bytes: &[u8]) -> u32 {
    let table: [u32; 256] =
        std::array::from_fn(|k| (0..8).fold(k as u32, |sum, _| (sum >> 1) ^ ((sum & 1) * 0xedb8_8320)));
    !bytes.iter().fold(!0, |sum: u32, &byte| (sum >> 8) ^ table[usize::from(sum as u8 ^ byte)])
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_checksum_has_its_standard_check_value() {
        assert_eq!(super::crc32(b"123456789"), 0xcbf4_3926);
    }
}
