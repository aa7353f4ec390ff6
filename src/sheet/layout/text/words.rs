//! Cuts a text into words and numbers.

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// In lower case. An inch mark is the word `in`.
    Word(String),
    /// With a decimal point or comma, or a fraction such as `1 1/2`.
    Number(f64),
    Equals,
    /// Any other sign, but for the colons, stops and brackets that only part the words.
    Sign,
}

pub(super) fn tokens(text: &str) -> Vec<Token> {
    let (lower, mut tokens) = (text.to_lowercase(), Vec::new());
    let mut rest = lower.as_str();
    while let Some(first) = rest.chars().next() {
        if let Some((value, after)) = number(rest) {
            tokens.push(Token::Number(value));
            rest = after;
        } else if first.is_alphabetic() {
            let (word, after) = leading(rest, char::is_alphabetic);
            tokens.push(Token::Word(word.to_owned()));
            rest = after;
        } else {
            match first {
                '=' | '＝' => tokens.push(Token::Equals),
                '"' | '″' => tokens.push(Token::Word("in".to_owned())),
                _ if first.is_whitespace() || ":：.,()[]".contains(first) => {}
                _ => tokens.push(Token::Sign),
            }
            rest = &rest[first.len_utf8()..];
        }
    }
    tokens
}

fn leading(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}

/// The number that a text starts with, and the rest of the text.
fn number(text: &str) -> Option<(f64, &str)> {
    if let Some(fraction) = fraction(text) {
        return Some(fraction);
    }
    let digits = leading(text, |c| c.is_ascii_digit() || c == '.' || c == ',').0.trim_end_matches(['.', ',']);
    let (whole, rest) = (digits.replace(',', ".").parse::<f64>().ok()?, &text[digits.len()..]);
    let (part, rest) = rest.strip_prefix([' ', '-']).and_then(fraction).unwrap_or((0.0, rest));
    Some((whole + part, rest))
}

fn fraction(text: &str) -> Option<(f64, &str)> {
    let (above, rest) = leading(text, |c| c.is_ascii_digit());
    let (below, rest) = leading(rest.strip_prefix('/')?, |c| c.is_ascii_digit());
    Some((above.parse::<f64>().ok()? / below.parse::<f64>().ok()?, rest))
}

/// Whether a word is `known`, or a long word of its letters in another order, as a slip of the fingers leaves it.
pub(super) fn is_spelling_of(word: &str, known: &str) -> bool {
    const LONG: usize = 7;
    let letters = |word: &str| {
        let mut letters: Vec<_> = word.chars().collect();
        letters.sort_unstable();
        letters
    };
    word == known || word.len() == known.len() && known.chars().count() >= LONG && letters(word) == letters(known)
}
