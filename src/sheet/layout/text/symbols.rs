//! The signs of a drawing, in the many forms that fonts and programs give them.

use std::char::REPLACEMENT_CHARACTER;

pub(super) const DIAMETER: char = '⌀';
pub(super) const DEPTH: char = '↧';
pub(super) const COUNTERBORE: char = '⌴';
pub(super) const COUNTERSINK: char = '⌵';

/// Windows puts the glyphs of a symbol font at this offset from their keys.
const PRIVATE: u32 = 0xF000;

/// A font that draws signs for the letters of the keyboard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolFont {
    /// AutoCAD's `gdt`, and the fonts that copy its keys: `AIGDT`, `AMGDT`, `SWGDT`.
    Gdt,
    SolidEdge,
}

impl SymbolFont {
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_lowercase().replace(' ', "");
        // A PDF puts six random letters and a plus before the name of a font that it holds in part.
        let name = name.rsplit('+').next()?;
        if name.contains("gdt") {
            Some(Self::Gdt)
        } else {
            (name.contains("solidedge") && name.contains("symbol")).then_some(Self::SolidEdge)
        }
    }

    /// The sign that a key draws. A letter that draws one of no use here becomes U+FFFD, so that it is not read as a word.
    pub fn sign(self, key: char) -> char {
        let key = private_key(key).unwrap_or(key);
        match (self, key) {
            (Self::Gdt, 'n') | (Self::SolidEdge, 'O') => DIAMETER,
            (Self::Gdt, 'x') | (Self::SolidEdge, '`') => DEPTH,
            (Self::Gdt, 'v') | (Self::SolidEdge, 'c') => COUNTERBORE,
            (Self::Gdt, 'w') => COUNTERSINK,
            (Self::Gdt, '`') | (Self::SolidEdge, 'u') => '±',
            (Self::Gdt, '~') | (Self::SolidEdge, 'v') => '°',
            (Self::Gdt, 'a'..='z') | (Self::SolidEdge, 'a'..='z' | 'A'..='Z') => REPLACEMENT_CHARACTER,
            _ => key,
        }
    }
}

fn private_key(glyph: char) -> Option<char> {
    u32::from(glyph).checked_sub(PRIVATE).and_then(|key| u8::try_from(key).ok()).map(char::from)
}

/// The text with each sign in one form.
pub(super) fn unified(text: &str) -> String {
    const CODES: [(&str, &str); 9] = [
        ("%%c", "⌀"),
        ("%%C", "⌀"),
        ("%%d", "°"),
        ("%%D", "°"),
        ("%%p", "±"),
        ("%%P", "±"),
        ("+/-", "±"),
        ("+-", "±"),
        ("''", "\""),
    ];
    let decoded = CODES.iter().fold(text.to_owned(), |text, (code, sign)| text.replace(code, sign));
    let letters: Vec<_> = decoded.chars().collect();
    let is_in_word = |k: usize| {
        let beside = [k.wrapping_sub(1), k + 1].into_iter().filter_map(|j| letters.get(j));
        beside.into_iter().any(|&c| c.is_lowercase() && !"xх".contains(c))
            || letters.get(k + 1).is_some_and(|c| c.is_alphabetic())
    };
    let mut plain = String::new();
    for (k, &letter) in letters.iter().enumerate() {
        match letter {
            'Ø' | 'ø' | 'Φ' | 'φ' | 'ϕ' | 'Ф' | 'ф' if !is_in_word(k) => plain.push(DIAMETER),
            '¼' => plain += " 1/4",
            '½' => plain += " 1/2",
            '¾' => plain += " 3/4",
            '⅛' => plain += " 1/8",
            '⅜' => plain += " 3/8",
            '⅝' => plain += " 5/8",
            '⅞' => plain += " 7/8",
            _ => plain.push(one_form(letter)),
        }
    }
    plain
}

fn one_form(letter: char) -> char {
    /// The full-width forms of Chinese and Japanese text lie this far above ASCII.
    const FULL_WIDTH: u32 = 0xFEE0;
    match letter {
        '∅' | '⊘' => DIAMETER,
        '▼' | '⤓' | '↓' | '⊽' => DEPTH,
        '⊔' | '⨆' | '└' => COUNTERBORE,
        '∨' | '⋁' => COUNTERSINK,
        'º' | '˚' => '°',
        '×' | '*' => 'x',
        '−' | '–' | '—' => '-',
        '″' | '”' => '"',
        '⁄' => '/',
        '’' => '\'',
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(u32::from(letter) - FULL_WIDTH).unwrap_or(letter),
        // With no font to go by, a private glyph is most likely of the commonest symbol font.
        _ if private_key(letter).is_some() => SymbolFont::Gdt.sign(letter),
        '\u{E000}'..='\u{F8FF}' => REPLACEMENT_CHARACTER,
        _ => letter,
    }
}
