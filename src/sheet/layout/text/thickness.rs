//! Finds the thickness of a plate in a note or the title block.

use super::words::{Token, bare_tokens, is_one_of, unit};
use super::{Length, neighbours};
use crate::sheet::marks::Text;

/// Words that stand before the number, after it, and before an equals sign and the number.
const BEFORE: [&str; 21] = [
    "thickness",
    "thk",
    "thick",
    "dicke",
    "blechdicke",
    "materialdicke",
    "stärke",
    "blechstärke",
    "materialstärke",
    "épaisseur",
    "epaisseur",
    "ép",
    "espesor",
    "grosor",
    "spessore",
    "толщина",
    "толщ",
    "厚",
    "厚度",
    "板厚",
    "料厚",
];
const AFTER: [&str; 5] = ["thk", "thick", "dick", "stark", "厚"];
const SYMBOLS: [&str; 4] = ["t", "s", "e", "δ"];
/// A text with one of these speaks of something thinner than the plate.
const OTHER_THINGS: [&str; 12] =
    ["wall", "coat", "plating", "anodi", "paint", "film", "copper", "wand", "schicht", "paroi", "покрыт", "壁"];

/// The thickness that the texts state and the first that does, unless they state more than one.
pub(crate) fn stated(texts: &[Text]) -> Option<(Length, &Text)> {
    let mut found = texts.iter().filter_map(|text| Some((of_text(text, texts)?, text)));
    let first = found.next()?;
    found.all(|other| other.0.number.value == first.0.number.value).then_some(first)
}

fn of_text(text: &Text, texts: &[Text]) -> Option<Length> {
    let lower = text.text.to_lowercase();
    if OTHER_THINGS.iter().any(|thing| lower.contains(thing)) {
        return None;
    }
    let tokens = bare_tokens(&text.text);
    (0..tokens.len()).find_map(|k| match &tokens[k..] {
        [symbol, Token::Sign('='), rest @ ..] if k == 0 && is_one_of(symbol, &SYMBOLS) => whole_length(rest),
        [label] if is_one_of(label, &BEFORE) => in_a_table(text, texts),
        [label, name] if is_one_of(label, &BEFORE) && unit(name).is_some() => {
            in_a_table(text, texts).map(|found| Length { unit: found.unit.or(unit(name)), ..found })
        }
        [label, Token::Sign('='), rest @ ..] | [label, rest @ ..] if is_one_of(label, &BEFORE) => {
            length(rest).filter(|(found, after)| found.unit.is_some() || ends_a_length(after)).map(|found| found.0)
        }
        rest => length(rest)
            .filter(|(_, after)| after.first().is_some_and(|word| is_one_of(word, &AFTER)))
            .map(|found| found.0),
    })
}

fn in_a_table(label: &Text, texts: &[Text]) -> Option<Length> {
    neighbours(label, texts).find_map(|value| whole_length(&bare_tokens(&value.text)))
}

/// A word after a bare number may be a unit that is no length of ours, such as a gauge.
fn ends_a_length(after: &[Token]) -> bool {
    !matches!(after.first(), Some(Token::Word(_) | Token::Garbled | Token::Sign(char::REPLACEMENT_CHARACTER)))
}

/// The length that the tokens start with, and those after it.
fn length(tokens: &[Token]) -> Option<(Length, &[Token])> {
    let [Token::Number(number), rest @ ..] = tokens else { return None };
    let unit = rest.first().and_then(unit);
    number.value.is_normal().then(|| (Length { number: *number, unit }, &rest[usize::from(unit.is_some())..]))
}

fn whole_length(tokens: &[Token]) -> Option<Length> {
    length(tokens).filter(|(_, after)| after.is_empty()).map(|(found, _)| found)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(texts: &[(&str, [f64; 2])]) -> Option<f64> {
        let text =
            |&(words, at): &(&str, [f64; 2])| Text { text: words.to_owned(), at: at.into(), height: 3.0, angle: 0.0 };
        stated(&texts.iter().map(text).collect::<Vec<_>>()).map(|found| found.0.millimetres(1.0))
    }

    #[test]
    fn a_note_gives_it_in_many_forms() {
        let notes = [
            ("t=2", 2.0),
            ("δ = 1,5", 1.5),
            ("THICKNESS: 3 mm", 3.0),
            ("Thikcness 3", 3.0),
            ("1. STEEL PLATE, 6MM THICK", 6.0),
            ("1/8\" THK", 3.175),
            ("1 1/2 in thick", 38.1),
            (".25 IN THK.", 6.35),
            ("Blechdicke 0,8", 0.8),
            ("ép. 4 mm", 4.0),
            ("Espesor = 5", 5.0),
            ("Толщина 2 мм", 2.0),
            ("板厚1.2mm", 1.2),
        ];
        for (note, expected) in notes {
            let found = read(&[(note, [0.0, 0.0])]);
            assert!(found.is_some_and(|found| (found - expected).abs() < 1e-9), "{note}: {found:?}");
        }
    }

    #[test]
    fn other_numbers_are_no_thickness() {
        for note in [
            "t2",
            "t=0",
            "t=1/0",
            "T=20°C",
            "wall thickness 2",
            "thickness 16 ga",
            "thickness 25 µm",
            "THK 1\u{FFFD}",
            "M6",
        ] {
            assert_eq!(read(&[(note, [0.0, 0.0])]), None, "{note}");
        }
        assert_eq!(read(&[("t=2", [0.0, 0.0]), ("t=3", [0.0, 50.0])]), None);
    }

    #[test]
    fn a_label_has_its_value_in_the_next_cell() {
        assert_eq!(read(&[("Thickness :", [0.0, 0.0]), ("5 mm", [25.0, 0.0]), ("7", [45.0, 0.0])]), Some(5.0));
        assert_eq!(read(&[("Dicke [cm]", [0.0, 0.0]), ("Stahl", [25.0, 0.0]), ("2", [1.0, -5.0])]), Some(20.0));
        assert_eq!(read(&[("Thickness", [0.0, 0.0]), ("-", [25.0, 0.0]), ("7", [45.0, 0.0])]), None);
    }
}
