//! What an element refers to: its clipping paths, its mask, and the pattern that fills it.

use nalgebra::Affine2;
use roxmltree::Node;

use super::style::Style;
use super::{Context, Walk, drawn_children, fault, place, shapes, viewport};
use crate::base::error::Result;
use crate::base::limits::MAX_NESTING;
use crate::formats::read::clip::{Area, Patch};
use crate::formats::read::outline::affine;
use crate::formats::read::{UNAPPLIED_CLIP, out_of_range};
use crate::geom::{Bounds, Curve2};

/// How the shapes in an element decide what shows.
#[derive(Clone, Copy, PartialEq)]
enum Stencil {
    /// By their outlines, however they are painted.
    ClipPath,
    /// Whatever is filled shows, but for black.
    Lightness,
    /// Whatever is filled shows.
    Opacity,
}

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
    pub(super) fn push_clips(&mut self, user: Node, context: &Context<'a>) -> Result<()> {
        let mut next = self.linked(context.style.clip_path.as_deref(), "clipPath");
        if context.style.has_css_clip {
            self.canvas.skip(UNAPPLIED_CLIP);
        }
        for _ in 0..MAX_NESTING {
            let Some(clip) = next else { return Ok(()) };
            self.push_stencil(clip, Stencil::ClipPath, user, context)?;
            next = self.linked(self.style_at(clip).clip_path.as_deref(), "clipPath");
        }
        Err(fault(user, "its clipping path is clipped by itself"))
    }

    pub(super) fn push_mask(&mut self, user: Node, context: &Context<'a>) -> Result<()> {
        let Some(mask) = self.linked(context.style.mask.as_deref(), "mask") else { return Ok(()) };
        let kind = if self.style_at(mask).masks_by_opacity { Stencil::Opacity } else { Stencil::Lightness };
        self.push_stencil(mask, kind, user, context)
    }

    /// One that has text, lines or pictures, or is measured against the box of what is no shape, is counted instead.
    fn push_stencil(
        &mut self,
        stencil: Node<'a, 'input>,
        kind: Stencil,
        user: Node,
        outer: &Context<'a>,
    ) -> Result<()> {
        let style = self.style_at(stencil);
        let mut to_page = outer.to_page;
        if user.tag_name().name() == "use" {
            to_page *= viewport::offset(user, outer.size);
        }
        if kind == Stencil::ClipPath {
            to_page *= self.transform(stencil, &style, outer.size);
        }
        let units = stencil.attribute("clipPathUnits").or(stencil.attribute("maskContentUnits"));
        let units = if units == Some("objectBoundingBox") { own_box(user, outer) } else { Some(Affine2::identity()) };
        let (mut patches, mut is_known) = (Vec::new(), units.is_some());
        let context = Context { to_page: to_page * units.unwrap_or_default(), style, ..*outer };
        for child in drawn_children(stencil) {
            is_known &= self.add_patches(child, kind, &context, 0, &mut patches)?;
        }
        if is_known {
            self.canvas.clip(Area::of_patches(patches));
        } else {
            self.canvas.skip(UNAPPLIED_CLIP);
        }
        Ok(())
    }

    /// Returns whether the element is made of plain shapes.
    fn add_patches(
        &mut self,
        node: Node<'a, 'input>,
        kind: Stencil,
        outer: &Context<'a>,
        depth: usize,
        patches: &mut Vec<Patch>,
    ) -> Result<bool> {
        self.count(1)?;
        let Some(style) = outer.style.of(node, &self.rules) else { return Ok(true) };
        if depth == MAX_NESTING || style.clip_path.is_some() || style.mask.is_some() {
            return Ok(false);
        }
        let mut context =
            Context { to_page: outer.to_page * self.transform(node, &style, outer.size), style, ..*outer };
        let Some(shape) = shapes::of(node, outer.size) else {
            let parts: Vec<_> = match node.tag_name().name() {
                "g" => drawn_children(node).collect(),
                "use" => {
                    context.to_page *= viewport::offset(node, outer.size);
                    self.target(node).into_iter().collect()
                }
                _ => return Ok(false),
            };
            for part in parts {
                if !self.add_patches(part, kind, &context, depth + 1, patches)? {
                    return Ok(false);
                }
            }
            return Ok(true);
        };
        let curves = shape.outline.closed(&context.to_page).ok_or_else(|| out_of_range(place(node)))?;
        let (ink, is_linked) = (context.style.ink(1.0), context.style.fill_link.is_some());
        let adds = kind == Stencil::Opacity || ink.fill != Some([0; 3]);
        match kind {
            Stencil::ClipPath => patches.push(Patch { curves, rule: context.style.clip_rule, adds: true }),
            _ if ink.stroke.is_some() || is_linked => return Ok(false),
            _ if ink.fill.is_some() && (adds || ink.is_fill_opaque) => {
                patches.push(Patch { curves, rule: ink.fill_rule, adds });
            }
            _ => {}
        }
        Ok(!shape.is_damaged)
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
            let shape = shapes::of(self.target(node).unwrap_or(node), self.page.size);
            shape.is_some_and(|shape| {
                let ink = self.style_at(node).ink(1.0);
                ink.stroke.is_some() || ink.fill.is_some() && shape.outline.has_stripe()
            })
        });
        self.hatchings.insert(pattern.id(), has_lines);
        has_lines
    }
}

/// The map from the unit square to the box of a shape.
fn own_box(user: Node, context: &Context) -> Option<Affine2<f64>> {
    let bounds = Bounds::all(shapes::of(user, context.size)?.outline.curves().map(Curve2::bounds));
    (!bounds.is_empty()).then(|| affine([bounds.extent().x, 0.0, 0.0, bounds.extent().y, bounds.low.x, bounds.low.y]))
}
