//! What an element refers to: its clipping paths, and the pattern that fills it.

use nalgebra::Affine2;
use roxmltree::Node;

use super::style::Style;
use super::{Walk, fault, place, shapes, transform, viewport};
use crate::base::error::Result;
use crate::base::limits::MAX_NESTING;
use crate::formats::read::clip::Area;
use crate::formats::read::outline::affine;
use crate::formats::read::{UNAPPLIED_CLIP, out_of_range};
use crate::geom::{Bounds, Curve2};

impl<'a, 'input> Walk<'a, 'input> {
    /// The element that a node's `href` names.
    pub(super) fn target(&self, node: Node) -> Option<Node<'a, 'input>> {
        let link = node.attributes().find(|attribute| attribute.name() == "href")?;
        self.ids.get(link.value().strip_prefix('#')?).copied()
    }

    fn linked(&self, id: Option<&str>, kind: &str) -> Option<Node<'a, 'input>> {
        self.ids.get(id?).copied().filter(|node| node.tag_name().name() == kind)
    }

    /// The style of an element that is not drawn where it stands.
    fn style_at(&self, node: Node) -> Style {
        let lineage: Vec<_> = node.ancestors().filter(Node::is_element).take(MAX_NESTING).collect();
        lineage.iter().rev().fold(Style::default(), |outer, node| outer.of(*node, &self.rules).unwrap_or(outer))
    }

    /// Puts in force the clipping path of an element, and those by which that is clipped in turn.
    pub(super) fn push_clips(&mut self, user: Node, style: &Style, to_page: &Affine2<f64>) -> Result<()> {
        let is_use = user.tag_name().name() == "use";
        let to_page = if is_use { to_page * viewport::offset(user, self.page.size) } else { *to_page };
        let mut next = self.linked(style.clip_path.as_deref(), "clipPath");
        for _ in 0..MAX_NESTING {
            let Some(clip) = next else { return Ok(()) };
            let style = self.style_at(clip);
            match self.clip_area(clip, &style, user, &to_page)? {
                Some(area) => self.clips.push(area),
                None => self.skip(UNAPPLIED_CLIP),
            }
            next = self.linked(style.clip_path.as_deref(), "clipPath");
        }
        Err(fault(user, "its clipping path is clipped by itself"))
    }

    /// `None` if it is made of text, or is measured against the box of an element that is no shape.
    fn clip_area(&self, clip: Node, style: &Style, user: Node, to_page: &Affine2<f64>) -> Result<Option<Area>> {
        let outline = |node: Node| shapes::of(node, self.page.size).map_err(|cause| fault(node, &cause));
        let mut to_page = to_page * transform(clip)?;
        if clip.attribute("clipPathUnits") == Some("objectBoundingBox") {
            let Some(shape) = outline(user)? else { return Ok(None) };
            let bounds = Bounds::all(shape.curves().map(Curve2::bounds));
            if bounds.is_empty() {
                return Ok(None);
            }
            to_page *= affine([bounds.extent().x, 0.0, 0.0, bounds.extent().y, bounds.low.x, bounds.low.y]);
        }
        let mut paths = Vec::new();
        for child in clip.children().filter(Node::is_element) {
            let (mut node, mut map, mut style) = (child, to_page * transform(child)?, style.of(child, &self.rules));
            if let Some(target) = self.target(child) {
                map *= viewport::offset(child, self.page.size) * transform(target)?;
                (node, style) = (target, style.and_then(|style| style.of(target, &self.rules)));
            }
            if node.tag_name().name() == "text" {
                return Ok(None);
            }
            if let (Some(shape), Some(style)) = (outline(node)?, style) {
                paths.push((shape.closed(&map).ok_or_else(|| out_of_range(place(node)))?, style.clip_rule));
            }
        }
        Ok(Some(Area::new(paths)))
    }

    /// Whether a style's fill is a pattern of lines.
    pub(super) fn is_hatching(&mut self, style: &Style) -> bool {
        let Some(pattern) = self.linked(style.fill_link.as_deref(), "pattern") else { return false };
        if let Some(&known) = self.hatchings.get(&pattern.id()) {
            return known;
        }
        // A pattern without content takes that of the one that it refers to.
        let mut templates = std::iter::successors(Some(pattern), |node| self.target(*node)).take(MAX_NESTING);
        let cell = templates.find(|node| node.first_element_child().is_some()).unwrap_or(pattern);
        let has_lines = cell.descendants().filter(Node::is_element).any(|node| {
            let shape = shapes::of(self.target(node).unwrap_or(node), self.page.size).ok().flatten();
            shape.is_some_and(|shape| {
                let ink = self.style_at(node).ink(1.0);
                ink.stroke.is_some() || ink.fill.is_some() && shape.has_stripe()
            })
        });
        self.hatchings.insert(pattern.id(), has_lines);
        has_lines
    }
}
