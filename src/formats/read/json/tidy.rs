//! Makes strict JSON of what people and their programs write: comments, trailing commas, numbers in quotes, and the
//! fence of a Markdown block. Every character keeps its line and its column.

/// Under these keys a string is a name, even if it spells a number.
const NAMES: [&str; 4] = ["name", "names", "edges", "faces"];

pub(crate) fn tidied(text: &str) -> String {
    let is_fence = |row: &str| row.trim_start().starts_with("```");
    let mut text: String = text.split_inclusive('\n').map(|row| if is_fence(row) { "\n" } else { row }).collect();
    // What it cannot strip is left for the parser, which names the place.
    let _ = json_strip_comments::strip(&mut text);
    unquoted(&text)
}

fn unquoted(mut rest: &str) -> String {
    let (mut text, mut key) = (String::with_capacity(rest.len()), "");
    while let Some((before, string, after)) = next_string(rest) {
        let is_key = after.trim_start().starts_with(':');
        key = if is_key { string } else { key };
        let is_number = !is_key && !NAMES.contains(&key) && string.trim().parse::<serde_json::Number>().is_ok();
        let quote = if is_number { " " } else { "\"" };
        text.extend([before, quote, string, quote]);
        rest = after;
    }
    text + rest
}

/// What comes before the first string, what is between its quotes, and what comes after it.
fn next_string(text: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = text.split_once('"')?;
    let mut is_escaped = false;
    let end = rest.bytes().position(|byte| {
        let is_end = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    })?;
    Some((before, &rest[..end], &rest[end + 1..]))
}
