//! An SVG picture as a sheet, in millimetres of paper. Arcs and ellipses stay exact.
//!
//! Nothing outside the file is opened. Markers and filters are not applied. What is written wrongly is drawn as a
//! viewer would draw it, and counted as not read if a line may be lost or misplaced by that.

mod links;
mod shapes;
mod style;
mod transform;
mod viewport;
mod words;

use nalgebra::Affine2;
use roxmltree::{Document, Node, NodeId, ParsingOptions};
use rustc_hash::FxHashMap;
use simplecss::StyleSheet;

use self::style::Style;
use super::clip::{Area, Rule};
use super::outline::{Ink, magnification};
use super::paint::Canvas;
use super::{STAGE, drawn_on, out_of_range, too_many_entities};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_ENTITIES, MAX_NESTING};
use crate::geom::Vector2;
use crate::sheet::marks::{Mark, Sheet};
use crate::sheet::unread::INVISIBLE;

const NAMESPACE: &str = "http://www.w3.org/2000/svg";
/// The kinds under which faults are counted.
const BAD_SHAPE: &str = "part of a malformed shape";
const BAD_TRANSFORM: &str = "transform";

/// Elements that draw nothing where they stand.
const UNDRAWN: &str = "defs symbol style title desc metadata marker pattern clipPath mask linearGradient radialGradient \
    filter script font view namedview animate animateMotion animateTransform set";

pub(super) fn read(text: &str, budget: &Budget) -> Result<Sheet> {
    let options = ParsingOptions { allow_dtd: true, nodes_limit: 4 * MAX_ENTITIES as u32, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text.trim_start(), options).map_err(|error| match error {
        roxmltree::Error::NodesLimitReached => too_many_entities(),
        _ => Error::input(format!("the SVG is truncated or is not well-formed XML: {error}")),
    })?;
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        return Err(Error::input(format!(
            "this is not a drawing: it is XML that starts with <{}>",
            root.tag_name().name()
        )));
    }
    let mut rules = StyleSheet::new();
    let sheets = root.descendants().filter(|node| node.tag_name().name() == "style");
    sheets.flat_map(|node| node.children()).filter_map(|node| node.text()).for_each(|css| rules.parse_more(css));
    let ids = root.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let page = viewport::page(root, &rules);
    let mut canvas = Canvas::on_paper(page.paper);
    page.crop.into_iter().for_each(|crop| canvas.clip(Area::of_box(&crop)));
    let mut walk =
        Walk { rules, ids, budget, page, open: Vec::new(), hatchings: FxHashMap::default(), visited: 0, canvas };
    let context = Context { to_page: page.to_page, size: page.size, style: Style::default(), layer: Layer::default() };
    walk.element(root, &context)?;
    drawn_on(Sheet { unit: page.is_measured.then_some(1.0), ..walk.canvas.finish(budget)? }, "the SVG")
}

#[derive(Clone, Copy, Default)]
struct Layer<'a> {
    name: &'a str,
    /// Whether an editor declared it a layer, so that groups inside it do not rename it.
    is_declared: bool,
}

/// What an element takes from those around it.
#[derive(Clone)]
struct Context<'a> {
    to_page: Affine2<f64>,
    /// That of the nearest viewport, to which percentages refer.
    size: Vector2,
    style: Style,
    layer: Layer<'a>,
}

struct Walk<'a, 'input> {
    rules: StyleSheet<'a>,
    ids: FxHashMap<&'a str, Node<'a, 'input>>,
    page: viewport::Page,
    budget: &'a Budget,
    open: Vec<Node<'a, 'input>>,
    /// Whether each pattern that has been used is hatching.
    hatchings: FxHashMap<NodeId, bool>,
    visited: usize,
    canvas: Canvas,
}

impl<'a, 'input> Walk<'a, 'input> {
    fn element(&mut self, node: Node<'a, 'input>, outer: &Context<'a>) -> Result<()> {
        self.count(1)?;
        if self.open.contains(&node) {
            return Err(fault(node, "it contains itself"));
        }
        if self.open.len() == MAX_NESTING {
            return Err(fault(node, &format!("it is nested deeper than the limit of {MAX_NESTING}")));
        }
        let Some(style) = outer.style.of(node, &self.rules) else {
            self.canvas.skip(INVISIBLE);
            return Ok(());
        };
        let to_page = outer.to_page * self.transform(node, &style, outer.size);
        let context = Context { to_page, size: outer.size, style, layer: layer(node, outer.layer) };
        let outer_clips = self.canvas.clip_depth();
        self.push_clips(node, &context)?;
        self.push_mask(node, &context)?;
        self.open.push(node);
        self.content(node, &context)?;
        self.open.pop();
        self.canvas.unclip(outer_clips);
        Ok(())
    }

    fn transform(&mut self, node: Node, style: &Style, size: Vector2) -> Affine2<f64> {
        transform::of(node, style, size).unwrap_or_else(|| {
            self.canvas.skip(BAD_TRANSFORM);
            Affine2::identity()
        })
    }

    fn content(&mut self, node: Node<'a, 'input>, context: &Context<'a>) -> Result<()> {
        let within = |map| Context { to_page: context.to_page * map, ..context.clone() };
        match node.tag_name().name() {
            "svg" | "symbol" if self.open.len() > 1 => self.viewport(node, context)?,
            "svg" | "g" | "a" => self.children(node, context)?,
            "switch" => drawn_children(node).take(1).try_for_each(|child| self.element(child, context))?,
            "use" => match self.target(node) {
                Some(target) => self.element(target, &within(viewport::offset(node, context.size)))?,
                None => self.canvas.skip("use of a missing element"),
            },
            "text" => {
                let texts = words::of(node, &context.style, &self.rules, &context.to_page);
                texts.into_iter().for_each(|text| self.canvas.text(text));
            }
            "image" => self.canvas.image(&(context.to_page * viewport::frame(node, context.size))),
            _ => self.shape(node, context)?,
        }
        Ok(())
    }

    fn children(&mut self, node: Node<'a, 'input>, context: &Context<'a>) -> Result<()> {
        drawn_children(node).try_for_each(|child| self.element(child, context))
    }

    /// A nested `svg` or a `symbol`.
    fn viewport(&mut self, node: Node<'a, 'input>, outer: &Context<'a>) -> Result<()> {
        let inner = viewport::inner(node, self.open[self.open.len() - 2], outer.size);
        if let Some(border) = inner.border.filter(|_| !outer.style.overflows) {
            let curves = border.closed(&outer.to_page).ok_or_else(|| out_of_range(place(node)))?;
            self.canvas.clip(Area::new(vec![(curves, Rule::NonZero)]));
        }
        self.children(node, &Context { to_page: outer.to_page * inner.map, size: inner.size, ..outer.clone() })
    }

    fn shape(&mut self, node: Node, context: &Context) -> Result<()> {
        let Some(shapes::Shape { outline, is_damaged }) = shapes::of(node, context.size) else {
            self.canvas.skip(node.tag_name().name());
            return Ok(());
        };
        if is_damaged {
            self.canvas.skip(BAD_SHAPE);
        }
        self.count(outline.curves().count().saturating_sub(1))?;
        let ink = context.style.ink(magnification(&self.page.to_page) / magnification(&context.to_page));
        let class = node.attribute("class").unwrap_or_default();
        let names = Mark { layer: context.layer.name.to_owned(), linetype: class.to_owned(), ..Mark::default() };
        let unusable = || out_of_range(place(node));
        let is_hatched = ink.fill.is_some() && self.is_hatching(&context.style);
        if is_hatched {
            self.canvas.hatching(&outline, ink.fill_rule, &context.to_page, &names).ok_or_else(unusable)?;
        }
        // A `line` has no inside.
        let ink = Ink { fill: ink.fill.filter(|_| !is_hatched && node.tag_name().name() != "line"), ..ink };
        self.canvas.path(&outline, &ink, &context.to_page, &names).ok_or_else(unusable)?;
        self.canvas.check_size()
    }

    fn count(&mut self, more: usize) -> Result<()> {
        self.visited += more;
        if self.visited > MAX_ENTITIES { Err(too_many_entities()) } else { self.budget.check(STAGE) }
    }
}

/// The children that are SVG's own, are drawn where they stand, and whose conditions hold.
fn drawn_children<'a, 'input>(node: Node<'a, 'input>) -> impl Iterator<Item = Node<'a, 'input>> {
    let own = node.document().root_element().tag_name().namespace();
    node.children().filter(Node::is_element).filter(move |child| {
        let name = child.tag_name();
        let is_own = name.namespace() == own || name.namespace() == Some(NAMESPACE);
        is_own && !UNDRAWN.split_whitespace().any(|undrawn| undrawn == name.name()) && meets_conditions(*child)
    })
}

/// As for a viewer in English that has no extensions, and so shows no foreign object that has a stand-in.
fn meets_conditions(node: Node) -> bool {
    let is_english = |languages: &str| languages.split(',').any(|tag| tag.trim().split('-').next() == Some("en"));
    let has_stand_in = node.parent().is_some_and(|parent| parent.tag_name().name() == "switch");
    !node.has_attribute("requiredExtensions")
        && node.attribute("systemLanguage").is_none_or(is_english)
        && !(has_stand_in && node.tag_name().name() == "foreignObject")
}

/// A group is a layer, named by its label, its class or its id.
fn layer<'a>(node: Node<'a, '_>, outer: Layer<'a>) -> Layer<'a> {
    let named = |name| node.attributes().find(|attribute| attribute.name() == name).map(|attribute| attribute.value());
    let is_declared = named("groupmode") == Some("layer");
    match ["label", "class", "id"].into_iter().find_map(named) {
        Some(name) if node.tag_name().name() == "g" && (is_declared || !outer.is_declared) => {
            Layer { name, is_declared }
        }
        _ => outer,
    }
}

fn place(node: Node) -> String {
    format!("line {}, <{}>", node.document().text_pos_at(node.range().start).row, node.tag_name().name())
}

fn fault(node: Node, cause: &str) -> Error {
    Error::input(format!("{}: {cause}", place(node)))
}
