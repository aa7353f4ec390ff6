//! An element's style, from its parent, its attributes, the style sheets and its `style`, in that order.

use roxmltree::Node;
use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, StyleSheet};
use svgtypes::{LengthListParser, Paint};

use super::viewport::{FONT_SIZE, pixels};
use crate::formats::read::clip::Rule;
use crate::formats::read::outline::Ink;

const BLACK: [u8; 3] = [0; 3];

#[derive(Clone)]
pub(super) struct Style {
    ink: Ink,
    is_visible: bool,
    /// Whether the stroke keeps its width and dashes whatever the transform.
    is_unscaled: bool,
    pub font_size: f64,
    /// How far along a text its anchor is, from 0 to 1.
    pub anchor: f64,
    /// The id of the pattern or gradient with which it is filled.
    pub fill_link: Option<String>,
    pub fill_rule: Rule,
    /// The id of its own clipping path.
    pub clip_path: Option<String>,
    pub clip_rule: Rule,
}

impl Default for Style {
    fn default() -> Self {
        let ink = Ink { stroke: None, fill: Some(BLACK), width: 1.0, dashes: Vec::new() };
        Self {
            ink,
            is_visible: true,
            is_unscaled: false,
            font_size: FONT_SIZE,
            anchor: 0.0,
            fill_link: None,
            fill_rule: Rule::NonZero,
            clip_path: None,
            clip_rule: Rule::NonZero,
        }
    }
}

impl Style {
    /// The style of a child, or `None` if it is not displayed.
    pub fn of(&self, node: Node, sheet: &StyleSheet) -> Option<Self> {
        let attributes = node.attributes().map(|attribute| (false, attribute.name(), attribute.value()));
        let matched = sheet.rules.iter().filter(|rule| rule.selector.matches(&Element(node)));
        let inline = DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
        let declared = matched.flat_map(|rule| rule.declarations.iter().copied()).chain(inline);
        let mut properties: Vec<_> = attributes.chain(declared.map(|d| (d.important, d.name, d.value))).collect();
        properties.sort_by_key(|property| property.0);
        let value = |name: &str| {
            properties
                .iter()
                .rfind(|property| property.1 == name)
                .map(|p| p.2.trim())
                .filter(|value| *value != "inherit")
        };
        let is_clear = |name| value(name).and_then(|opacity| opacity.parse().ok()) == Some(0.0);
        if value("display") == Some("none") || is_clear("opacity") {
            return None;
        }
        let length = |name, whole| value(name).and_then(|text| text.parse().ok()).map(|length| pixels(length, whole));
        let ink = Ink {
            stroke: value("stroke").map_or(self.ink.stroke, colour).filter(|_| !is_clear("stroke-opacity")),
            fill: value("fill").map_or(self.ink.fill, colour).filter(|_| !is_clear("fill-opacity")),
            width: length("stroke-width", 1.0).unwrap_or(self.ink.width),
            dashes: value("stroke-dasharray").map_or_else(|| self.ink.dashes.clone(), dashes),
        };
        Some(Self {
            ink,
            is_visible: value("visibility").map_or(self.is_visible, |visibility| visibility == "visible"),
            is_unscaled: value("vector-effect") == Some("non-scaling-stroke"),
            font_size: length("font-size", self.font_size).unwrap_or(self.font_size),
            anchor: match value("text-anchor") {
                Some("middle") => 0.5,
                Some("end") => 1.0,
                Some(_) => 0.0,
                None => self.anchor,
            },
            fill_link: value("fill").map_or_else(|| self.fill_link.clone(), link),
            fill_rule: value("fill-rule").map_or(self.fill_rule, rule),
            clip_path: value("clip-path").and_then(link),
            clip_rule: value("clip-rule").map_or(self.clip_rule, rule),
        })
    }

    /// `outermost` is the length of the picture's own unit in the element's units.
    pub fn ink(&self, outermost: f64) -> Ink {
        let scale = if self.is_unscaled { outermost } else { 1.0 };
        let dashes = self.ink.dashes.iter().map(|length| length * scale).collect();
        if self.is_visible { Ink { width: self.ink.width * scale, dashes, ..self.ink } } else { Ink::default() }
    }
}

/// Gradients, patterns and the like count as black.
fn colour(paint: &str) -> Option<[u8; 3]> {
    match Paint::from_str(paint) {
        Ok(Paint::None) => None,
        Ok(Paint::Color(colour)) => Some([colour.red, colour.green, colour.blue]).filter(|_| colour.alpha > 0),
        _ => Some(BLACK),
    }
}

/// The id in `url(#id)`.
fn link(value: &str) -> Option<String> {
    let (address, _) = value.strip_prefix("url(")?.split_once(')')?;
    address.trim_matches([' ', '"', '\'']).strip_prefix('#').map(str::to_owned)
}

fn rule(name: &str) -> Rule {
    if name == "evenodd" { Rule::EvenOdd } else { Rule::NonZero }
}

fn dashes(list: &str) -> Vec<f64> {
    LengthListParser::from(list).map_while(Result::ok).map(|length| pixels(length, 1.0)).collect()
}

struct Element<'a, 'input>(Node<'a, 'input>);

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.0.prev_sibling_element().is_none()
    }
}
