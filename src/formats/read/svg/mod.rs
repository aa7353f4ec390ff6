//! An SVG picture as a sheet, in millimetres of paper. Arcs and ellipses stay exact.
//!
//! Nothing outside the file is opened. Markers and masks are not applied.

mod links;
mod shapes;
mod style;
mod viewport;
mod words;

use nalgebra::Affine2;
use roxmltree::{Document, Node, NodeId, ParsingOptions};
use rustc_hash::FxHashMap;
use simplecss::StyleSheet;

use self::style::Style;
use super::clip::{self, Area};
use super::outline::{Ink, affine, magnification};
use super::{IMAGE, STAGE, drawn_on, out_of_range, too_many_entities};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_ENTITIES, MAX_NESTING};
use crate::sheet::marks::{Mark, Sheet};

/// Elements that draw nothing where they stand.
const UNDRAWN: &str = "defs symbol style title desc metadata marker pattern clipPath mask linearGradient radialGradient \
    filter script font view namedview";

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
    let page = viewport::page(root);
    let sheet = Sheet { unit: page.is_measured.then_some(1.0), on_paper: true, ..Sheet::default() };
    let mut walk = Walk {
        rules,
        ids,
        page,
        budget,
        open: Vec::new(),
        clips: Vec::new(),
        hatchings: FxHashMap::default(),
        visited: 0,
        sheet,
    };
    walk.element(root, &Context { to_page: page.to_page, style: Style::default(), layer: Layer::default() })?;
    drawn_on(walk.sheet, "the SVG")
}

#[derive(Clone, Copy, Default)]
struct Layer<'a> {
    name: &'a str,
    /// Whether an editor declared it a layer, so that groups inside it do not rename it.
    is_declared: bool,
}

/// What an element takes from those around it.
struct Context<'a> {
    to_page: Affine2<f64>,
    style: Style,
    layer: Layer<'a>,
}

struct Walk<'a, 'input> {
    rules: StyleSheet<'a>,
    ids: FxHashMap<&'a str, Node<'a, 'input>>,
    page: viewport::Page,
    budget: &'a Budget,
    open: Vec<Node<'a, 'input>>,
    /// The clipping paths in force.
    clips: Vec<Area>,
    /// Whether each pattern that has been used is hatching.
    hatchings: FxHashMap<NodeId, bool>,
    visited: usize,
    sheet: Sheet,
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
            self.skip("invisible");
            return Ok(());
        };
        let (to_page, outer_clips) = (outer.to_page * transform(node)?, self.clips.len());
        self.push_clips(node, &style, &to_page)?;
        self.open.push(node);
        self.content(node, &Context { to_page, style, layer: layer(node, outer.layer) })?;
        self.open.pop();
        self.clips.truncate(outer_clips);
        Ok(())
    }

    fn content(&mut self, node: Node<'a, 'input>, context: &Context<'a>) -> Result<()> {
        let within = |map| Context { to_page: context.to_page * map, style: context.style.clone(), ..*context };
        match node.tag_name().name() {
            "svg" | "symbol" if self.open.len() > 1 => {
                let user = self.open[self.open.len() - 2];
                self.children(node, &within(viewport::inner(node, user, self.page.size)))?;
            }
            "svg" | "g" | "a" | "switch" => self.children(node, context)?,
            "use" => match self.target(node) {
                Some(target) => self.element(target, &within(viewport::offset(node, self.page.size)))?,
                None => self.skip("use of a missing element"),
            },
            "text" => self.sheet.texts.extend(words::of(node, &context.style, &self.rules, &context.to_page)),
            "image" => self.skip(IMAGE),
            _ => self.shape(node, context)?,
        }
        Ok(())
    }

    fn children(&mut self, node: Node<'a, 'input>, context: &Context<'a>) -> Result<()> {
        let is_drawn = |child: &Node| !UNDRAWN.split_whitespace().any(|name| name == child.tag_name().name());
        node.children().filter(Node::is_element).filter(is_drawn).try_for_each(|child| self.element(child, context))
    }

    fn shape(&mut self, node: Node, context: &Context) -> Result<()> {
        let Some(outline) = shapes::of(node, self.page.size).map_err(|cause| fault(node, &cause))? else {
            self.skip(node.tag_name().name());
            return Ok(());
        };
        self.count(outline.curves().count().saturating_sub(1))?;
        let ink = context.style.ink(magnification(&self.page.to_page) / magnification(&context.to_page));
        let (layer, class) = (context.layer.name, node.attribute("class").unwrap_or_default());
        let named = |mark| Mark { layer: layer.to_owned(), linetype: class.to_owned(), ..mark };
        let is_hatched = ink.fill.is_some() && self.is_hatching(&context.style);
        if is_hatched {
            let loops = outline.hatched(context.style.fill_rule, &context.to_page, &self.clips);
            let loops = loops.ok_or_else(|| out_of_range(place(node)))?;
            self.count(loops.iter().map(|mark| mark.curves.len()).sum())?;
            self.sheet.marks.extend(loops.into_iter().map(named));
        }
        let ink = Ink { fill: ink.fill.filter(|_| !is_hatched), ..ink };
        for mark in outline.marks(&ink, &context.to_page).ok_or_else(|| out_of_range(place(node)))? {
            let shown = clip::printed(named(mark), &self.clips);
            self.count(shown.len().saturating_sub(1))?;
            self.sheet.marks.extend(shown);
        }
        Ok(())
    }

    fn count(&mut self, more: usize) -> Result<()> {
        self.visited += more;
        if self.visited > MAX_ENTITIES { Err(too_many_entities()) } else { self.budget.check(STAGE) }
    }

    fn skip(&mut self, kind: &str) {
        *self.sheet.skipped.entry(kind.to_owned()).or_default() += 1;
    }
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

fn transform(node: Node) -> Result<Affine2<f64>> {
    let transform = node.attribute("transform").map_or(Ok(svgtypes::Transform::default()), str::parse);
    let t = transform.map_err(|error| fault(node, &format!("its transform cannot be read: {error}")))?;
    Ok(affine([t.a, t.b, t.c, t.d, t.e, t.f]))
}

fn place(node: Node) -> String {
    format!("line {}, <{}>", node.document().text_pos_at(node.range().start).row, node.tag_name().name())
}

fn fault(node: Node, cause: &str) -> Error {
    Error::input(format!("{}: {cause}", place(node)))
}
