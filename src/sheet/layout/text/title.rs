//! The scale and the unit, as a title block or a note states them.

use super::words::{Token, is_one_of, tokens};
use crate::sheet::layout::Units;
use crate::sheet::marks::Text;

const SCALE: [&str; 12] =
    ["m", "м", "scale", "maßstab", "massstab", "échelle", "echelle", "escala", "scala", "масштаб", "比例", "尺度"];
const CAPTIONS: [&str; 8] = ["detail", "détail", "detalle", "section", "schnitt", "view", "ansicht", "vue"];
const UNIT: [&str; 19] = [
    "unit",
    "units",
    "dimension",
    "dimensions",
    "dims",
    "maße",
    "masse",
    "einheit",
    "cotes",
    "unité",
    "unités",
    "cotas",
    "medidas",
    "dimensiones",
    "unidad",
    "unidades",
    "размеры",
    "单位",
    "尺寸单位",
];
const MILLIMETRES: [&str; 7] = ["millimet", "millimèt", "milímet", "milimet", "миллимет", "毫米", "мм"];
const INCHES: [&str; 6] = ["inch", "zoll", "pouce", "pulgada", "дюйм", "英寸"];

/// The true length of what is drawn with length one, if a text is a scale. Those of details are in brackets.
pub(super) fn scale(text: &Text) -> Option<f64> {
    let tokens = tokens(&text.text.replace('\n', " "));
    let [lead @ .., Token::Number(drawn), Token::Sign(':'), Token::Number(real)] = &tokens[..] else { return None };
    let is_titled = match lead {
        [] => true,
        [word] | [word, Token::Sign(':' | '=')] => is_one_of(word, &SCALE),
        // A line of a title such as "A4 drawing - scale 4:1".
        [.., Token::Sign('-' | ',' | ';'), word] => {
            is_one_of(word, &SCALE[2..]) && !lead.iter().any(|word| is_one_of(word, &CAPTIONS))
        }
        _ => false,
    };
    Some(real.value / drawn.value).filter(|ratio| is_titled && ratio.is_normal())
}

/// The unit that a text gives for the dimensions, unless it names two.
pub(super) fn unit(text: &Text) -> Option<Units> {
    let tokens = tokens(&text.text);
    let has_stem = |stems: &[&str]| {
        tokens.iter().any(|token| matches!(token, Token::Word(word) if stems.iter().any(|stem| word.contains(stem))))
    };
    let follows_number = |pair: &[Token]| matches!(pair[0], Token::Number(_)) && super::words::unit(&pair[1]).is_some();
    let has = |words: &[&str]| tokens.iter().any(|token| is_one_of(token, words));
    let is_metric = has_stem(&MILLIMETRES) || has(&["mm"]);
    let is_of_dimensions = has(&UNIT) || has(&["in", "en"]) || has_stem(&["单位"]);
    match (is_metric, has_stem(&INCHES)) {
        _ if !is_of_dimensions || tokens.windows(2).any(follows_number) => None,
        (true, false) => Some(Units::Mm),
        (false, true) => Some(Units::In),
        _ => None,
    }
}
