//! The one Exif tag that says which way up a camera was held.

const ORIENTATION: u16 = 0x0112;
const ENTRY_BYTES: usize = 12;

/// `exif` starts with the header of a TIFF file.
pub(super) fn orientation(exif: &[u8]) -> Option<u16> {
    let is_little = exif.starts_with(b"II");
    let short = |at: usize| {
        let bytes = *exif.get(at..)?.first_chunk()?;
        Some(if is_little { u16::from_le_bytes(bytes) } else { u16::from_be_bytes(bytes) })
    };
    let offset = *exif.get(4..)?.first_chunk()?;
    let table = if is_little { u32::from_le_bytes(offset) } else { u32::from_be_bytes(offset) } as usize;
    let mut entries = (0..usize::from(short(table)?)).map(|k| table + 2 + k * ENTRY_BYTES);
    short(entries.find(|&entry| short(entry) == Some(ORIENTATION))? + 8)
}
