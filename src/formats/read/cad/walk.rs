//! Walks a model space or a layout, expands its blocks, and places everything that shows.

use std::collections::BTreeMap;

use acadrust::entities::{self, EntityType};
use acadrust::{BlockRecord, CadDocument, Handle};
use nalgebra::{Affine3, Matrix3, Rotation3};

use super::pen::Pen;
use super::shapes::{self, plane, point};
use super::{dimension, words};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_ENTITIES, MAX_NESTING};
use crate::formats::read::{STAGE, in_range, is_point, is_sound, out_of_range, too_many_entities};
use crate::geom::{Curve3, Point3, Vector3};
use crate::sheet::marks::{Dimension, Mark, Role, Sheet, Text};

/// What a space shows. Curves keep their third coordinate until it is known whether they are a wireframe.
#[derive(Default)]
pub(super) struct Scene {
    pub marks: Vec<(Mark, Vec<Curve3>)>,
    pub texts: Vec<Text>,
    pub dimensions: Vec<Dimension>,
    pub skipped: BTreeMap<String, usize>,
}

impl Scene {
    /// The curves that may be edges of the part.
    pub fn lines(&self) -> impl Iterator<Item = &Curve3> {
        self.marks.iter().filter(|(mark, _)| mark.role == Role::Line).flat_map(|(_, curves)| curves)
    }

    /// The scene as seen from above.
    pub fn flattened(self) -> Sheet {
        let flat = |(mark, curves): (Mark, Vec<Curve3>)| {
            let curves = curves.iter().map(|curve| curve.mapped(Point3::xy, Vector3::xy)).filter(|c| !is_point(c));
            Some(Mark { curves: curves.collect(), ..mark }).filter(|mark| !mark.curves.is_empty())
        };
        let Self { marks, texts, dimensions, skipped } = self;
        Sheet { marks: marks.into_iter().filter_map(flat).collect(), texts, dimensions, skipped, ..Sheet::default() }
    }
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
    /// Layers that are frozen in this view only.
    frozen: &'a [Handle],
    open_blocks: Vec<&'a str>,
    visited: usize,
    scene: Scene,
}

impl<'a> Walk<'a> {
    pub fn new(document: &'a CadDocument, frozen: &'a [Handle], budget: &'a Budget) -> Self {
        Self { document, budget, frozen, open_blocks: Vec::new(), visited: 0, scene: Scene::default() }
    }

    pub fn scene(mut self, entities: &[&'a EntityType], placement: Affine3<f64>) -> Result<Scene> {
        let context = Context { placement, pen: Pen::PLAIN, annotation: false };
        entities.iter().try_for_each(|entity| self.entity(entity, &context))?;
        Ok(self.scene)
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
        *self.scene.skipped.entry(kind.to_owned()).or_default() += 1;
    }

    fn entity(&mut self, entity: &'a EntityType, outer: &Context<'a>) -> Result<()> {
        self.count(1)?;
        let context = Context { pen: outer.pen.of(entity.common(), self.document), ..*outer };
        // A block on a layer that is merely off still shows what it has on other layers.
        let unlit = context.pen.record.is_some_and(|layer| {
            layer.flags.frozen
                || self.frozen.contains(&layer.handle)
                || (layer.flags.off && !matches!(entity, EntityType::Insert(_)))
        });
        match entity {
            EntityType::Viewport(_) | EntityType::Block(_) | EntityType::BlockEnd(_) | EntityType::Seqend(_) => {}
            EntityType::AttributeDefinition(_) => {}
            EntityType::Point(_) if context.annotation => {}
            _ if unlit || entity.common().invisible => self.skip("frozen or invisible"),
            EntityType::Insert(insert) => self.insert(insert, &context)?,
            EntityType::Dimension(dimension) => self.dimension(dimension, &context)?,
            EntityType::Unknown(unknown) => self.skip(&unknown.dxf_name),
            _ => match (shapes::of(entity), words::of(entity)) {
                (Some((role, chains)), _) => {
                    let chains = chains.map_err(|cause| Error::input(format!("{}: {cause}", self.place(entity))))?;
                    chains.into_iter().try_for_each(|chain| self.mark(entity, chain, role, &context))?;
                }
                (None, Some(words)) => self.text(words, &context),
                (None, None) => self.skip(entity.as_entity().entity_type()),
            },
        }
        Ok(())
    }

    fn place(&self, entity: &EntityType) -> String {
        let (common, kind) = (entity.common(), entity.as_entity().entity_type());
        let block = self.open_blocks.last().map_or(String::new(), |name| format!(" in block {name:?}"));
        format!("{kind} with handle {:X} on layer {:?}{block}", common.handle.value(), common.layer)
    }

    fn mark(&mut self, entity: &EntityType, mut curves: Vec<Curve3>, role: Role, context: &Context) -> Result<()> {
        self.count(curves.len().saturating_sub(1))?;
        let placement = &context.placement;
        curves.iter_mut().for_each(|curve| *curve = curve.mapped(|p| placement * p, |v| placement * v));
        if !curves.iter().all(is_sound) {
            return Err(out_of_range(self.place(entity)));
        }
        curves.retain(|curve| !is_point(curve));
        let role = if context.annotation { Role::Annotation } else { role };
        self.scene.marks.push((context.pen.mark(role, self.document), curves));
        Ok(())
    }

    fn text(&mut self, words: words::Words, context: &Context) {
        let at = (context.placement * words.middle).xy();
        let [along, up] = words.axes.map(|axis| (context.placement * axis).xy());
        if !words.text.trim().is_empty() && [at.x, at.y, along.norm(), up.norm()].into_iter().all(in_range) {
            self.scene.texts.push(Text { text: words.text, at, height: up.norm(), angle: along.y.atan2(along.x) });
        }
    }

    fn dimension(&mut self, entity: &'a entities::Dimension, context: &Context<'a>) -> Result<()> {
        let base = entity.base();
        if let Some((span, stated)) = dimension::length(entity, self.document) {
            let middle = plane(base.normal).raise(&point(base.text_middle_point).xy(), base.text_middle_point.z);
            let (at, measured) = ((context.placement * middle).xy(), (context.placement * span).xy().norm());
            if measured > 0.0 && [at.x, at.y, measured].into_iter().all(in_range) {
                self.scene.dimensions.push(Dimension { at, measured, stated });
            }
        }
        match self.document.block_records.get(&base.block_name) {
            Some(picture) => self.block(picture, &Context { annotation: true, ..*context }),
            None => Ok(()),
        }
    }

    fn insert(&mut self, insert: &'a entities::Insert, context: &Context<'a>) -> Result<()> {
        for attribute in insert.attributes.iter().filter(|attribute| !attribute.flags.invisible) {
            self.text(words::attribute(attribute), context);
        }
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
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
            let step =
                Vector3::new(f64::from(column) * insert.column_spacing, f64::from(row) * insert.row_spacing, 0.0);
            let placement = context.placement * affine(linear, origin + turned * step);
            self.block(block, &Context { placement, ..*context })?;
        }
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
        let mut entities = block.entity_handles.iter().filter_map(|&handle| document.get_entity(handle));
        entities.try_for_each(|entity| self.entity(entity, context))?;
        self.open_blocks.pop();
        Ok(())
    }
}

pub(super) fn affine(linear: Matrix3<f64>, shift: Vector3) -> Affine3<f64> {
    Affine3::from_matrix_unchecked(linear.to_homogeneous().append_translation(&shift))
}
