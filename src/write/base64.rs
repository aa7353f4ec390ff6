//! Bytes as text (RFC 4648), for data that is embedded in JSON.

const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

pub(crate) fn encode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len().div_ceil(3) * 4);
    for chunk in bytes.chunks(3) {
        let bits = (0..3).fold(0, |bits, k| bits << 8 | usize::from(chunk.get(k).copied().unwrap_or(0)));
        text.extend((0..4).map(|k| if k <= chunk.len() { char::from(DIGITS[bits >> (18 - 6 * k) & 63]) } else { '=' }));
    }
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn short_ends_are_padded() {
        assert_eq!([&b"f"[..], b"fo", b"foobar"].map(super::encode), ["Zg==", "Zm8=", "Zm9vYmFy"]);
    }
}
