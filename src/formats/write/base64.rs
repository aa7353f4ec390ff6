//! Bytes as text (RFC 4648), for data that is embedded in JSON.

const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

pub(crate) fn encode(bytes: &[u8]) -> String {
    let digits = |[a, b, c]: [u8; 3]| {
        let bits = u32::from_be_bytes([0, a, b, c]) as usize;
        [DIGITS[bits >> 18], DIGITS[bits >> 12 & 63], DIGITS[bits >> 6 & 63], DIGITS[bits & 63]]
    };
    let (whole, rest) = bytes.as_chunks();
    let mut text = whole.iter().map(|&three| digits(three)).collect::<Vec<_>>().into_flattened();
    if let [first, more @ ..] = rest {
        text.extend(&digits([*first, more.first().copied().unwrap_or(0), 0])[..=rest.len()]);
        text.resize(text.len().next_multiple_of(4), b'=');
    }
    String::from_utf8(text).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    #[test]
    fn short_ends_are_padded() {
        assert_eq!([&b"f"[..], b"fo", b"foobar"].map(super::encode), ["Zg==", "Zm8=", "Zm9vYmFy"]);
    }
}
