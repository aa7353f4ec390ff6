//! Cuts a text into words, numbers and signs.

use std::char::REPLACEMENT_CHARACTER as UNREAD;

use super::symbols;
use super::threads::{self, Thread};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// In lower case. An inch mark is the word `in`.
    Word(String),
    Number(Number),
    /// Digits that touch a glyph which could not be read, and so may be part of a longer number.
    Garbled,
    Thread(Thread),
    /// A class of fit, such as `H7`, after a number.
    Fit(String),
    /// Any other sign, but for spaces and the stops and commas that only part the words.
    Sign(char),
}

/// With a decimal point or comma, or a fraction such as `1 1/2`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Number {
    pub value: f64,
    /// What its last digit is worth.
    pub step: f64,
}

pub(super) fn tokens(text: &str) -> Vec<Token> {
    let (text, mut tokens) = (symbols::unified(text), Vec::new());
    let mut rest = text.as_str();
    while !rest.is_empty() {
        let before = text[..text.len() - rest.len()].chars().next_back();
        let (token, after) = next(rest, before, tokens.last());
        tokens.extend(token);
        rest = after;
    }
    tokens
}

/// The token that a text starts with, if any, and the rest of the text, which is shorter.
fn next<'t>(text: &'t str, before: Option<char>, last: Option<&Token>) -> (Option<Token>, &'t str) {
    /// A stop after one of these is no decimal point.
    const ABBREVIATIONS: [&str; 7] = ["prof", "ép", "ep", "esp", "гл", "глуб", "толщ"];
    let is_garbled =
        |rest: &str| before == Some(UNREAD) || rest.trim_start_matches(['.', ',', '/']).starts_with(UNREAD);
    if let Some((thread, rest)) = threads::leading(text) {
        return (Some(if is_garbled(rest) { Token::Garbled } else { Token::Thread(thread) }), rest);
    }
    if let Some((number, rest)) = number(text) {
        return (Some(if is_garbled(rest) { Token::Garbled } else { Token::Number(number) }), rest);
    }
    if let (Some((fit, rest)), Some(Token::Number(_))) = (fit(text), last) {
        return (Some(Token::Fit(fit.to_owned())), rest);
    }
    let mut letters = text.chars();
    let (Some(first), rest) = (letters.next(), letters.as_str()) else { return (None, "") };
    match first {
        // In "4XM6" and "2XR5" the sign of a count stands apart.
        'x' | 'X' | 'х' | 'Х' if leading(rest, char::is_alphabetic).0.chars().count() <= 1 => {
            (Some(Token::Word("x".to_owned())), rest)
        }
        _ if first.is_alphabetic() => {
            let (word, rest) = leading(text, |c| c.is_alphabetic() || c == '\'');
            let word = word.to_lowercase().replace('\'', "");
            let rest = rest.strip_prefix('.').filter(|_| ABBREVIATIONS.contains(&&*word)).unwrap_or(rest);
            (Some(Token::Word(word)), rest)
        }
        // A date or a part number.
        '0'..='9' => (Some(Token::Sign('#')), leading(text, is_of_number).1),
        ',' | '/' if before == Some(UNREAD) => (Some(Token::Garbled), leading(rest, is_of_number).1),
        '"' => (Some(Token::Word("in".to_owned())), rest),
        '\n' | '\t' => (Some(Token::Sign(first)), rest),
        _ => ((!first.is_whitespace() && !".,;。、".contains(first)).then_some(Token::Sign(first)), rest),
    }
}

fn is_of_number(c: char) -> bool {
    c.is_ascii_digit() || c == '.' || c == ','
}

pub(super) fn leading(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}

/// The number that a text starts with, and the rest of the text.
pub(super) fn number(text: &str) -> Option<(Number, &str)> {
    if let Some(fraction) = fraction(text) {
        return Some(fraction);
    }
    let (whole, rest) = decimal(text)?;
    match rest.strip_prefix([' ', '-']).and_then(fraction).filter(|_| whole.step == 1.0) {
        Some((part, rest)) => Some((Number { value: whole.value + part.value, ..part }, rest)),
        None => Some((whole, rest)),
    }
}

pub(super) fn decimal(text: &str) -> Option<(Number, &str)> {
    let digits = leading(text, is_of_number).0.trim_end_matches(['.', ',']);
    let value =
        digits.replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite() && !digits.starts_with(','))?;
    let decimals = digits.split(['.', ',']).nth(1).map_or(0, str::len);
    Some((Number { value, step: 0.1f64.powf(decimals as f64) }, &text[digits.len()..]))
}

/// Inches are halved. Other numbers round a stroke are dates and sheet numbers.
fn fraction(text: &str) -> Option<(Number, &str)> {
    const FINEST: u32 = 64;
    let (above, rest) = leading(text, |c| c.is_ascii_digit());
    let (below, rest) = leading(rest.strip_prefix('/')?, |c| c.is_ascii_digit());
    let (above, below) = (above.parse::<u32>().ok()?, below.parse::<u32>().ok()?);
    let is_of_inch = below.is_power_of_two() && (2..=FINEST).contains(&below) && !rest.starts_with('/');
    is_of_inch.then(|| (Number { value: f64::from(above) / f64::from(below), step: 1.0 / f64::from(FINEST) }, rest))
}

fn fit(text: &str) -> Option<(&str, &str)> {
    const LETTERS: [&str; 12] = ["d", "e", "f", "g", "h", "j", "js", "k", "m", "n", "p", "s"];
    let (letters, rest) = leading(text, |c| c.is_ascii_alphabetic());
    let (grade, rest) = leading(rest, |c| c.is_ascii_digit());
    let is_fit = LETTERS.contains(&&*letters.to_lowercase()) && (1..=2).contains(&grade.len());
    is_fit.then(|| (&text[..text.len() - rest.len()], rest))
}

/// Millimetres to the unit that a word names.
pub(super) fn unit(token: &Token) -> Option<f64> {
    let units = [(&["mm", "мм", "毫米"][..], 1.0), (&["cm", "см"], 10.0), (&["in", "inch", "inches"], 25.4)];
    units.into_iter().find(|(names, _)| is_one_of(token, names)).map(|(_, millimetres)| millimetres)
}

pub(super) fn is_one_of(token: &Token, known: &[&str]) -> bool {
    matches!(token, Token::Word(word) if known.iter().any(|known| is_spelling_of(word, known)))
}

/// The tokens of a label and its value, without the colons and brackets that part them.
pub(super) fn bare_tokens(text: &str) -> Vec<Token> {
    let mut tokens = tokens(text);
    tokens.retain(|token| !matches!(token, Token::Sign(':' | '(' | ')' | '[' | ']' | '\n' | '\t')));
    tokens
}

/// Whether a word is `known`, or a long word of its letters in another order, as a slip of the fingers leaves it.
fn is_spelling_of(word: &str, known: &str) -> bool {
    const LONG: usize = 7;
    let letters = |word: &str| {
        let mut letters: Vec<_> = word.chars().collect();
        letters.sort_unstable();
        letters
    };
    word == known || word.len() == known.len() && known.chars().count() >= LONG && letters(word) == letters(known)
}
