//! A `text` element as rows of plain text with places.

use nalgebra::Affine2;
use roxmltree::Node;
use simplecss::StyleSheet;
use svgtypes::LengthListParser;

use super::style::Style;
use super::viewport::pixels;
use crate::formats::read::in_range;
use crate::geom::{Point2, Vector2};
use crate::sheet::marks::Text;

/// The height of a capital and the width of an average letter, in font sizes.
const CAPITAL_HEIGHT: f64 = 0.7;
const LETTER_WIDTH: f64 = 0.55;

/// A span with a position of its own starts a new row.
pub(super) fn of(node: Node, style: &Style, rules: &StyleSheet, to_page: &Affine2<f64>) -> Vec<Text> {
    let mut rows = vec![(String::new(), Point2::origin(), style.clone())];
    for part in node.descendants() {
        let first = |name| Some(pixels(LengthListParser::from(part.attribute(name)?).next()?.ok()?, 0.0));
        let last = rows.len() - 1;
        if part.is_text() {
            rows[last].0 += part.text().unwrap_or_default();
        } else if first("x").or(first("y")).is_some() {
            let before = rows[last].1;
            let [x, y] = [("x", "dx", before.x), ("y", "dy", before.y)]
                .map(|(at, step, before)| first(at).unwrap_or(before) + first(step).unwrap_or(0.0));
            let own = style.of(part, rules).filter(|_| part != node).unwrap_or_else(|| style.clone());
            rows.push((String::new(), Point2::new(x, y), own));
        }
    }
    let text = |(text, start, style): (String, Point2, Style)| {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let (height, width) =
            (CAPITAL_HEIGHT * style.font_size, LETTER_WIDTH * style.font_size * text.chars().count() as f64);
        let (middle, along) =
            (start + Vector2::new((0.5 - style.anchor) * width, -height / 2.0), to_page * Vector2::x());
        Text {
            text,
            at: to_page * middle,
            height: (to_page * Vector2::new(0.0, height)).norm(),
            angle: along.y.atan2(along.x),
        }
    };
    let is_sound = |text: &Text| [text.at.x, text.at.y, text.height, text.angle].into_iter().all(in_range);
    rows.into_iter().map(text).filter(|text| !text.text.is_empty() && is_sound(text)).collect()
}
