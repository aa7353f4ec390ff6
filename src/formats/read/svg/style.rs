//! An element's style, from its parent, its attributes, the style sheets and its `style`, in that order.

use roxmltree::Node;
use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, StyleSheet};
use svgtypes::{Color, LengthListParser, Paint};

use super::viewport::{FONT_SIZE, pixels};
use crate::formats::read::clip::Rule;
use crate::formats::read::outline::Ink;

const BLACK: [u8; 3] = [0; 3];

/// What is declared for an element, the weakest first.
pub(super) struct Properties<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Properties<'a> {
    pub fn of(node: Node<'a, '_>, sheet: &StyleSheet<'a>) -> Self {
        let own = node.attributes().filter(|attribute| attribute.namespace().is_none());
        let attributes = own.map(|attribute| (false, attribute.name(), attribute.value()));
        let matched = sheet.rules.iter().filter(|rule| rule.selector.matches(&Element(node)));
        let inline = DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
        let declared = matched.flat_map(|rule| rule.declarations.iter().copied()).chain(inline);
        let mut all: Vec<_> = attributes.chain(declared.map(|d| (d.important, d.name, d.value))).collect();
        all.sort_by_key(|property| property.0);
        Self(all.into_iter().map(|(_, name, value)| (name, value.trim())).collect())
    }

    /// Those declared for a property, the strongest first.
    pub fn values(&self, name: &str) -> impl Iterator<Item = &'a str> {
        self.0.iter().rev().filter(move |(own, value)| *own == name && !value.is_empty()).map(|property| property.1)
    }

    fn value(&self, name: &str) -> Option<&'a str> {
        self.values(name).next().filter(|value| *value != "inherit")
    }

    /// A percentage is a share of `whole`.
    fn length(&self, name: &str, whole: f64) -> Option<f64> {
        Some(pixels(self.value(name)?.parse().ok()?, whole))
    }

    /// Whether what is drawn leaves a viewport.
    pub fn overflows(&self) -> bool {
        matches!(self.value("overflow"), Some("visible" | "auto"))
    }
}

/// A stroke or a fill. Its colour and its opacity are inherited apart.
#[derive(Clone, Copy)]
struct Coat {
    source: Source,
    opacity: f64,
}

#[derive(Clone, Copy)]
enum Source {
    None,
    Plain(Color),
    /// The value of `color` where it is used.
    Current,
    /// A gradient, a pattern or the like, which counts as black and lets lines through.
    Other,
}

impl Coat {
    fn of_child(self, properties: &Properties, [paint, opacity]: [&str; 2]) -> Self {
        let source = properties.value(paint).map_or(self.source, |paint| match Paint::from_str(paint) {
            Ok(Paint::None) => Source::None,
            Ok(Paint::Color(colour)) => Source::Plain(colour),
            Ok(Paint::CurrentColor) => Source::Current,
            _ => Source::Other,
        });
        Self { source, opacity: properties.length(opacity, 1.0).unwrap_or(self.opacity) }
    }

    /// Its colour, if it shows, and whether it is opaque.
    fn colour(self, current: Color) -> (Option<[u8; 3]>, bool) {
        let Color { red, green, blue, alpha } = match self.source {
            Source::None => return (None, false),
            Source::Other => return (Some(BLACK).filter(|_| self.opacity > 0.0), false),
            Source::Plain(colour) => colour,
            Source::Current => current,
        };
        let opacity = self.opacity.min(1.0) * f64::from(alpha) / f64::from(u8::MAX);
        (Some([red, green, blue]).filter(|_| opacity > 0.0), opacity >= 1.0)
    }
}

#[derive(Clone)]
pub(super) struct Style {
    stroke: Coat,
    fill: Coat,
    current: Color,
    width: f64,
    dashes: Vec<f64>,
    fill_rule: Rule,
    is_visible: bool,
    /// Whether it, or a group round it, lets through what is under it.
    is_translucent: bool,
    pub font_size: f64,
    /// How far along a text its anchor is, from 0 to 1.
    pub anchor: f64,
    /// The id of the pattern or gradient with which it is filled.
    pub fill_link: Option<String>,
    pub clip_rule: Rule,

    // The rest is not inherited.
    /// Whether the stroke keeps its width and dashes whatever the transform.
    is_unscaled: bool,
    /// The ids of its own clipping path and mask.
    pub clip_path: Option<String>,
    pub mask: Option<String>,
    /// Whether it is clipped to a shape that is written in CSS.
    pub has_css_clip: bool,
    pub masks_by_opacity: bool,
    pub overflows: bool,
    pub transform: Option<String>,
    pub transform_origin: Option<String>,
    /// Whether its transform refers to its own box, and not to the viewport.
    pub turns_in_own_box: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            stroke: Coat { source: Source::None, opacity: 1.0 },
            fill: Coat { source: Source::Plain(Color::black()), opacity: 1.0 },
            current: Color::black(),
            width: 1.0,
            dashes: Vec::new(),
            fill_rule: Rule::NonZero,
            is_visible: true,
            is_translucent: false,
            font_size: FONT_SIZE,
            anchor: 0.0,
            fill_link: None,
            clip_rule: Rule::NonZero,
            is_unscaled: false,
            clip_path: None,
            mask: None,
            has_css_clip: false,
            masks_by_opacity: false,
            overflows: false,
            transform: None,
            transform_origin: None,
            turns_in_own_box: false,
        }
    }
}

impl Style {
    /// The style of a child, or `None` if it is not displayed.
    pub fn of(&self, node: Node, sheet: &StyleSheet) -> Option<Self> {
        let own = Properties::of(node, sheet);
        let opacity = own.length("opacity", 1.0).unwrap_or(1.0);
        if own.value("display") == Some("none") || opacity <= 0.0 {
            return None;
        }
        let set = |name| own.value(name).filter(|value| *value != "none");
        let is_blended = own.value("mix-blend-mode").is_some_and(|mode| mode != "normal");
        Some(Self {
            stroke: self.stroke.of_child(&own, ["stroke", "stroke-opacity"]),
            fill: self.fill.of_child(&own, ["fill", "fill-opacity"]),
            current: own.value("color").and_then(|colour| colour.parse().ok()).unwrap_or(self.current),
            width: own.length("stroke-width", 1.0).filter(|width| *width >= 0.0).unwrap_or(self.width),
            dashes: own.value("stroke-dasharray").map_or_else(|| self.dashes.clone(), dashes),
            fill_rule: own.value("fill-rule").map_or(self.fill_rule, rule),
            is_visible: own.value("visibility").map_or(self.is_visible, |visibility| visibility == "visible"),
            is_translucent: self.is_translucent || opacity < 1.0 || is_blended || set("mask").is_some(),
            font_size: own.length("font-size", self.font_size).unwrap_or(self.font_size),
            anchor: match own.value("text-anchor") {
                Some("middle") => 0.5,
                Some("end") => 1.0,
                Some(_) => 0.0,
                None => self.anchor,
            },
            fill_link: own.value("fill").map_or_else(|| self.fill_link.clone(), link),
            clip_rule: own.value("clip-rule").map_or(self.clip_rule, rule),
            is_unscaled: own.value("vector-effect") == Some("non-scaling-stroke"),
            clip_path: set("clip-path").and_then(link),
            mask: set("mask").and_then(link),
            has_css_clip: set("clip-path").is_some_and(|shape| !shape.starts_with("url(")),
            masks_by_opacity: own.value("mask-type") == Some("alpha"),
            overflows: own.overflows(),
            transform: set("transform").map(str::to_owned),
            transform_origin: own.value("transform-origin").map(str::to_owned),
            turns_in_own_box: own.value("transform-box").is_some_and(|name| name != "view-box"),
        })
    }

    /// `outermost` is the length of the picture's own unit in the element's units.
    pub fn ink(&self, outermost: f64) -> Ink {
        if !self.is_visible {
            return Ink::default();
        }
        let scale = if self.is_unscaled { outermost } else { 1.0 };
        let ((stroke, is_stroke_opaque), (fill, is_fill_opaque)) =
            (self.stroke.colour(self.current), self.fill.colour(self.current));
        Ink {
            stroke: stroke.filter(|_| self.width > 0.0),
            fill,
            width: self.width * scale,
            dashes: self.dashes.iter().map(|length| length * scale).collect(),
            fill_rule: self.fill_rule,
            is_stroke_opaque: is_stroke_opaque && !self.is_translucent,
            is_fill_opaque: is_fill_opaque && !self.is_translucent,
        }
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
