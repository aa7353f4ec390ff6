//! Walks a model space or a layout, expands its blocks, and paints everything that is plotted.

use acadrust::entities::{self, EntityType, Viewport};
use acadrust::{BlockRecord, CadDocument, Handle, Layer};
use nalgebra::{Affine3, Matrix3, Rotation3};

use super::masks::{self, DrawOrder};
use super::pen::Pen;
use super::shapes::{self, plane, point};
use super::{dimension, multiline, viewport, words};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_ENTITIES, MAX_NESTING};
use crate::formats::read::clip::Area;
use crate::formats::read::paint::Canvas;
use crate::formats::read::{STAGE, UNAPPLIED_CLIP, in_range, is_point, is_sound, out_of_range, too_many_entities};
use crate::geom::{Curve3, Point3, Vector3};
use crate::sheet::marks::{Dimension, Mark, Role, Text};
use crate::sheet::unread::{FROZEN, NOT_PLOTTED};

/// What has been drawn.
#[derive(Default)]
pub(super) struct Scene {
    /// As seen from above.
    pub canvas: Canvas,
    /// The curves that may be edges of the part, with their third coordinate, in case they are a wireframe.
    pub lines: Vec<Curve3>,
}

/// What a block's entities take from the place where it is inserted.
#[derive(Clone, Copy)]
struct Context<'a> {
    placement: Affine3<f64>,
    pen: Pen<'a>,
    /// Whether the block is the picture of a dimension or a table.
    annotation: bool,
}

pub(super) struct Walk<'a> {
    document: &'a CadDocument,
    budget: &'a Budget,
    order: &'a DrawOrder,
    /// Layers that are frozen in the open viewport only.
    frozen: &'a [Handle],
    open_blocks: Vec<&'a str>,
    visited: usize,
    pub scene: Scene,
}

impl<'a> Walk<'a> {
    pub fn new(document: &'a CadDocument, order: &'a DrawOrder, budget: &'a Budget) -> Self {
        Self { document, budget, order, frozen: &[], open_blocks: Vec::new(), visited: 0, scene: Scene::default() }
    }

    /// Draws a space over what is there.
    pub fn space(&mut self, entities: &[&'a EntityType], placement: Affine3<f64>) -> Result<()> {
        self.visited = 0;
        self.entities(entities.to_vec(), &Context { placement, pen: Pen::PLAIN, annotation: false })?;
        self.scene.canvas.check_size()
    }

    /// Draws what a viewport shows of the model. The model and the paper each have a placement.
    pub fn viewport(
        &mut self,
        port: &'a Viewport,
        model: &[&'a EntityType],
        placements: [Affine3<f64>; 2],
    ) -> Result<()> {
        let (depth, [of_model, of_paper]) = (self.scene.canvas.clip_depth(), placements);
        self.clip(viewport::window(port, &of_paper, self.document));
        self.frozen = &port.frozen_layers;
        self.space(model, of_model)?;
        self.frozen = &[];
        self.scene.canvas.unclip(depth);
        Ok(())
    }

    fn entities(&mut self, mut entities: Vec<&'a EntityType>, context: &Context<'a>) -> Result<()> {
        self.order.sort(&mut entities);
        entities.into_iter().try_for_each(|entity| self.entity(entity, context))
    }

    fn clip(&mut self, area: Option<Area>) {
        match area {
            Some(area) => self.scene.canvas.clip(area),
            None => self.skip(UNAPPLIED_CLIP),
        }
    }

    fn count(&mut self, more: usize) -> Result<()> {
        /// The clock is read once in this many entities.
        const BATCH: usize = 1024;
        let before = self.visited;
        self.visited = before.saturating_add(more);
        if self.visited > MAX_ENTITIES {
            return Err(too_many_entities());
        }
        if before / BATCH == self.visited / BATCH { Ok(()) } else { self.budget.check(STAGE) }
    }

    fn skip(&mut self, kind: &str) {
        self.scene.canvas.skip(kind);
    }

    fn entity(&mut self, entity: &'a EntityType, outer: &Context<'a>) -> Result<()> {
        self.count(1)?;
        let context = Context { pen: outer.pen.of(entity.common(), self.document), ..*outer };
        match entity {
            EntityType::Viewport(_) | EntityType::Block(_) | EntityType::BlockEnd(_) | EntityType::Seqend(_) => Ok(()),
            EntityType::AttributeDefinition(_) => Ok(()),
            EntityType::Point(_) if context.annotation => Ok(()),
            _ => match self.why_unprinted(entity, &context.pen) {
                Some(reason) => {
                    self.skip(reason);
                    Ok(())
                }
                None => self.draw(entity, &context),
            },
        }
    }

    /// A block on a layer that is merely off, or does not plot, still shows what it has on other layers.
    fn why_unprinted(&self, entity: &EntityType, pen: &Pen) -> Option<&'static str> {
        let is_block = matches!(entity, EntityType::Insert(_));
        match pen.record {
            _ if entity.common().invisible => Some(FROZEN),
            Some(layer) if layer.flags.frozen || self.frozen.contains(&layer.handle) => Some(FROZEN),
            Some(layer) if layer.flags.off && !is_block => Some(FROZEN),
            Some(layer) if !layer.is_plottable && !is_block => Some(NOT_PLOTTED),
            _ => None,
        }
    }

    fn draw(&mut self, entity: &'a EntityType, context: &Context<'a>) -> Result<()> {
        let kind = entity.as_entity().entity_type();
        match entity {
            EntityType::Insert(insert) => self.insert(insert, context)?,
            EntityType::Dimension(dimension) => self.dimension(dimension, context)?,
            EntityType::Wipeout(wipeout) => self.cover(entity, masks::wiped(wipeout, &context.placement))?,
            EntityType::MLine(lines) => match multiline::chains(lines, self.document) {
                Some(chains) => self.marks(entity, chains, Role::Line, context)?,
                None => self.skip(kind),
            },
            EntityType::Unknown(unknown) => self.skip(&unknown.dxf_name),
            _ => match (shapes::of(entity), words::of(entity), masks::frame(entity)) {
                (Some((role, chains)), ..) => {
                    let chains = chains.map_err(|cause| Error::input(format!("{}: {cause}", self.place(entity))))?;
                    self.marks(entity, chains, role, context)?;
                }
                (_, Some(words), _) => self.text(words, context),
                (.., Some(corners)) => self.scene.canvas.picture(kind, corners.map(|p| (context.placement * p).xy())),
                _ => self.skip(kind),
            },
        }
        Ok(())
    }

    fn cover(&mut self, entity: &EntityType, area: Option<Area>) -> Result<()> {
        let area = area.ok_or_else(|| out_of_range(self.place(entity)))?;
        self.count(area.boundary.len())?;
        self.scene.canvas.cover(area);
        Ok(())
    }

    fn place(&self, entity: &EntityType) -> String {
        let (common, kind) = (entity.common(), entity.as_entity().entity_type());
        let block = self.open_blocks.last().map_or(String::new(), |name| format!(" in block {name:?}"));
        format!("{kind} with handle {:X} on layer {:?}{block}", common.handle.value(), common.layer)
    }

    fn marks(&mut self, entity: &EntityType, chains: Vec<Vec<Curve3>>, role: Role, context: &Context) -> Result<()> {
        let placement = &context.placement;
        if role == Role::Fill && masks::is_white(context.pen.colour) && entity.common().transparency.alpha() == 0 {
            return self.cover(entity, masks::enclosed(&chains, placement));
        }
        let role = if context.annotation { Role::Annotation } else { role };
        let mut marks = Vec::with_capacity(chains.len());
        for mut curves in chains {
            self.count(curves.len().saturating_sub(1))?;
            curves.iter_mut().for_each(|curve| *curve = curve.mapped(|p| placement * p, |v| placement * v));
            if !curves.iter().all(is_sound) {
                return Err(out_of_range(self.place(entity)));
            }
            let flat = curves.iter().map(|curve| curve.mapped(Point3::xy, Vector3::xy)).filter(|c| !is_point(c));
            marks.push(Mark { curves: flat.collect(), ..context.pen.mark(role, self.document) });
            if role == Role::Line {
                self.scene.lines.extend(curves.into_iter().filter(|curve| !is_point(curve)));
            }
        }
        self.scene.canvas.marks(marks);
        Ok(())
    }

    fn text(&mut self, words: words::Words, context: &Context) {
        let at = (context.placement * words.middle).xy();
        let [along, up] = words.axes.map(|axis| (context.placement * axis).xy());
        if !words.text.trim().is_empty() && [at.x, at.y, along.norm(), up.norm()].into_iter().all(in_range) {
            self.scene.canvas.text(Text { text: words.text, at, height: up.norm(), angle: along.y.atan2(along.x) });
        }
    }

    fn dimension(&mut self, entity: &'a entities::Dimension, context: &Context<'a>) -> Result<()> {
        let base = entity.base();
        if let Some(picture) = self.document.block_records.get(&base.block_name) {
            self.block(picture, &Context { annotation: true, ..*context })?;
        }
        if let Some((span, stated)) = dimension::length(entity, self.document) {
            let middle = plane(base.normal).raise(&point(base.text_middle_point).xy(), base.text_middle_point.z);
            let (at, measured) = ((context.placement * middle).xy(), (context.placement * span).xy().norm());
            if measured > 0.0 && [at.x, at.y, measured].into_iter().all(in_range) {
                self.scene.canvas.dimension(Dimension { at, measured, stated });
            }
        }
        Ok(())
    }

    fn insert(&mut self, insert: &'a entities::Insert, context: &Context<'a>) -> Result<()> {
        self.copies(insert, context)?;
        let is_printed = |layer: &Layer| layer.is_plottable && !layer.flags.off && !layer.flags.frozen;
        for attribute in insert.attributes.iter().filter(|attribute| !attribute.flags.invisible) {
            if context.pen.of(&attribute.common, self.document).record.is_none_or(is_printed) {
                self.text(words::attribute(attribute), context);
            }
        }
        Ok(())
    }

    /// The block of an insert, once for each row and column.
    fn copies(&mut self, insert: &'a entities::Insert, context: &Context<'a>) -> Result<()> {
        let Some(block) = self.document.block_records.get(&insert.block_name) else {
            self.skip("INSERT of a missing block");
            return Ok(());
        };
        if !block.xref_path.is_empty() && block.entity_handles.is_empty() {
            self.skip("external reference");
        }
        let plane = plane(insert.normal);
        let axes = Matrix3::from_columns(&[plane.x, plane.y, plane.z]);
        let turned = axes * Rotation3::from_axis_angle(&Vector3::z_axis(), insert.rotation);
        let linear =
            turned * Matrix3::from_diagonal(&Vector3::new(insert.x_scale(), insert.y_scale(), insert.z_scale()));
        let origin = axes * point(insert.insert_point).coords - linear * point(block.base_point).coords;
        let (rows, columns) = (insert.row_count.max(1), insert.column_count.max(1));
        self.count(usize::from(rows) * usize::from(columns) - 1)?;
        let depth = self.scene.canvas.clip_depth();
        if let Some(filter) = masks::filter(insert, self.document) {
            self.clip(masks::filtered(filter, &(context.placement * affine(linear, origin)), self.document));
        }
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
            let step =
                Vector3::new(f64::from(column) * insert.column_spacing, f64::from(row) * insert.row_spacing, 0.0);
            let placement = context.placement * affine(linear, origin + turned * step);
            self.block(block, &Context { placement, ..*context })?;
        }
        self.scene.canvas.unclip(depth);
        Ok(())
    }

    fn block(&mut self, block: &'a BlockRecord, context: &Context<'a>) -> Result<()> {
        if self.open_blocks.contains(&&block.name[..]) {
            return Err(Error::input(format!("block {:?} contains itself", block.name)));
        }
        if self.open_blocks.len() == MAX_NESTING {
            return Err(Error::input(format!(
                "block {:?} is nested deeper than the limit of {MAX_NESTING}",
                block.name
            )));
        }
        self.open_blocks.push(&block.name);
        let document = self.document;
        self.entities(
            block.entity_handles.iter().filter_map(|&handle| document.get_entity(handle)).collect(),
            context,
        )?;
        self.open_blocks.pop();
        Ok(())
    }
}

pub(super) fn affine(linear: Matrix3<f64>, shift: Vector3) -> Affine3<f64> {
    Affine3::from_matrix_unchecked(linear.to_homogeneous().append_translation(&shift))
}
