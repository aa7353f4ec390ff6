//! Follows entities down to their curves and texts, and places those in the model's space.

use std::collections::BTreeMap;

use nalgebra::{Affine3, Matrix4};
use rustc_hash::FxHashSet;

use super::entities::{Entity, File};
use super::notes::{self, Length, Words};
use super::pen::{CENTRE_LINE, Palette, Pen};
use super::{curves, kind};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::limits::{MAX_ENTITIES, MAX_NESTING};
use crate::formats::read::{STAGE, is_point, is_sound, too_many_entities};
use crate::geom::Curve3;
use crate::sheet::marks::Role;

/// Something that is drawn.
pub(super) enum Figure {
    Curves(Role, Vec<Curve3>),
    Words(Words),
    Length(Length),
}

impl Figure {
    /// How many entities it counts as against the limit, in proportion to the memory that a copy takes.
    pub fn size(&self) -> usize {
        /// Letters that take as much room as a curve.
        const LETTERS: usize = 64;
        let spans = |curve: &Curve3| if let Curve3::Spline(spline) = curve { spline.spans() } else { 1 };
        match self {
            Self::Curves(_, curves) => curves.iter().map(spans).sum(),
            Self::Words(words) => 1 + words.text.len() / LETTERS,
            Self::Length(_) => 1,
        }
    }
}

pub(super) struct Item<'a> {
    pub figure: Figure,
    pub pen: Pen,
    /// The one view that shows it, or the list of those that do. `None` if all do.
    pub view: Option<Entity<'a>>,
    /// The outermost entity that holds it.
    pub root: i64,
}

impl Item<'_> {
    /// Its curves, if they may be edges of the part.
    pub fn lines(&self) -> &[Curve3] {
        if let Figure::Curves(Role::Line, curves) = &self.figure { curves } else { &[] }
    }
}

/// All that a file draws.
#[derive(Default)]
pub(super) struct Scene<'a> {
    pub items: Vec<Item<'a>>,
    /// How many entities of each kind were not read.
    pub skipped: BTreeMap<String, usize>,
}

impl Scene<'_> {
    pub fn skip(&mut self, kind: &str) {
        *self.skipped.entry(kind.to_owned()).or_default() += 1;
    }
}

/// What an entity takes from those that hold it.
#[derive(Clone, Copy)]
struct Context<'a> {
    placement: Affine3<f64>,
    pen: Pen,
    view: Option<Entity<'a>>,
    role: Role,
    root: i64,
    depth: usize,
}

struct Walk<'a, 'b> {
    palette: &'b Palette<'a>,
    budget: &'b Budget,
    visited: usize,
    scene: Scene<'a>,
}

pub(super) fn scene<'a>(file: &'a File, palette: &Palette<'a>, budget: &Budget) -> Result<Scene<'a>> {
    let mut walk = Walk { palette, budget, visited: 0, scene: Scene::default() };
    for root in roots(file)? {
        let (placement, pen) = (Affine3::identity(), Pen::default());
        walk.entity(&root, &Context { placement, pen, view: None, role: Role::Line, root: root.id, depth: 0 })?;
    }
    Ok(walk.scene)
}

fn is_group(entity: &Entity) -> bool {
    entity.kind == kind::ASSOCIATIVITY && matches!(entity.form, 1 | 7 | 14 | 15)
}

/// The entities that are drawn for their own sake. Programs flag dependence carelessly, so the pointers count too.
fn roots(file: &File) -> Result<Vec<Entity<'_>>> {
    let (mut listed, mut held) = (FxHashSet::default(), FxHashSet::default());
    for entity in file.entities() {
        let ids = |entities: Vec<Entity>| entities.iter().map(|entity| entity.id).collect::<Vec<_>>();
        match entity.kind {
            _ if is_group(&entity) && !entity.is_blanked() => listed.extend(ids(entity.list(1)?)),
            kind::DRAWING => listed.extend(ids(super::views::annotations(&entity)?)),
            kind::COMPOSITE => held.extend(ids(entity.list(1)?)),
            kind::SUBFIGURE => held.extend(ids(entity.list(3)?)),
            _ => held.extend(ids(notes::parts(&entity).transpose()?.unwrap_or_default())),
        }
    }
    for group in file.entities().filter(is_group) {
        if held.contains(&group.id) {
            held.extend(group.list(1)?.iter().map(|member| member.id));
        }
    }
    let is_root = |entity: &Entity| {
        let is_free = !entity.is_dependent() || listed.contains(&entity.id);
        is_free && !held.contains(&entity.id) && !entity.is_abstract() && !kind::is_auxiliary(entity.kind)
    };
    Ok(file.entities().filter(is_root).collect())
}

impl<'a> Walk<'a, '_> {
    fn entity(&mut self, entity: &Entity<'a>, outer: &Context<'a>) -> Result<()> {
        self.count(1)?;
        // A program may blank the pieces of a curve so that they are not drawn twice.
        let is_part = outer.depth > 0 && outer.pen.is_binding;
        if (kind::is_auxiliary(entity.kind) && !is_group(entity)) || (entity.is_blanked() && !is_part) {
            return Ok(());
        }
        if outer.depth == MAX_NESTING {
            return Err(entity.fault(&format!("it holds itself, or is nested deeper than the limit of {MAX_NESTING}")));
        }
        let context = Context {
            placement: outer.placement * entity.placement()?,
            pen: outer.pen.of(entity),
            view: if outer.view.is_some() { outer.view } else { entity.follow(entity.view)? },
            depth: outer.depth + 1,
            ..*outer
        };
        if let Some(curves) = curves::of(entity) {
            return self.curves(entity, curves?, &context);
        }
        if let Some(parts) = notes::parts(entity) {
            return self.annotation(entity, &parts?, &context);
        }
        match entity.kind {
            kind::COMPOSITE => self.composite(entity, &context)?,
            kind::ASSOCIATIVITY => self.members(&entity.list(1)?, &context)?,
            kind::INSTANCE => self.instance(entity, &context)?,
            kind::SECTIONED_AREA => self.sectioned_area(entity, &context)?,
            kind::LEADER => {
                self.curves(entity, notes::leader(entity)?, &Context { role: Role::Annotation, ..context })?
            }
            kind::NOTE => notes::words(entity)?.into_iter().for_each(|words| self.words(words, &context)),
            kind::POINT | kind::POLYLINE => self.scene.skip("point"),
            // A line without ends is for construction.
            kind::LINE => {}
            other if kind::is_shape(other) => self.scene.skip(super::SHAPE),
            other => self.scene.skip(&format!("IGES type {other}")),
        }
        Ok(())
    }

    fn count(&mut self, more: usize) -> Result<()> {
        self.visited += more;
        if self.visited > MAX_ENTITIES { Err(too_many_entities()) } else { self.budget.check(STAGE) }
    }

    fn add(&mut self, figure: Figure, context: &Context<'a>) {
        self.visited += figure.size();
        self.scene.items.push(Item { figure, pen: context.pen, view: context.view, root: context.root });
    }

    fn curves(&mut self, entity: &Entity, curves: Vec<Curve3>, outer: &Context<'a>) -> Result<()> {
        let placed = |curve: &Curve3| curve.mapped(|p| outer.placement * p, |v| outer.placement * v);
        let mut curves: Vec<_> = curves.iter().map(placed).collect();
        if !curves.iter().all(is_sound) {
            return Err(entity.fault("it is too far from the origin"));
        }
        curves.retain(|curve| !is_point(curve));
        let mut context = *outer;
        match (entity.kind, entity.form) {
            (kind::POLYLINE, 20 | 21) => context.pen.font = CENTRE_LINE,
            (kind::POLYLINE, 40) => context.role = Role::Annotation,
            _ => {}
        }
        if context.role == Role::Line && self.palette.is_pictured(context.pen) {
            self.scene.skip("line font made of pictures");
        }
        if curves::is_in_pairs(entity) {
            curves.into_iter().for_each(|curve| self.add(Figure::Curves(context.role, vec![curve]), &context));
        } else {
            self.add(Figure::Curves(context.role, curves), &context);
        }
        Ok(())
    }

    fn words(&mut self, words: Words, context: &Context<'a>) {
        let (middle, axes) = (context.placement * words.middle, words.axes.map(|axis| context.placement * axis));
        self.add(Figure::Words(Words { middle, axes, ..words }), context);
    }

    fn annotation(&mut self, entity: &Entity<'a>, parts: &[Entity<'a>], context: &Context<'a>) -> Result<()> {
        if let Some(Length { at, span, stated }) = notes::length(entity)? {
            let (at, span) = (context.placement * at, context.placement * span);
            self.add(Figure::Length(Length { at, span, stated }), context);
        }
        parts.iter().try_for_each(|part| self.entity(part, &Context { role: Role::Annotation, ..*context }))
    }

    /// The pieces keep their own pens, but those of a hatched area's border must be one mark.
    fn composite(&mut self, entity: &Entity<'a>, context: &Context<'a>) -> Result<()> {
        let first = self.scene.items.len();
        entity
            .list(1)?
            .iter()
            .filter(|part| part.kind != kind::POINT)
            .try_for_each(|part| self.entity(part, context))?;
        if context.role == Role::Hatch {
            let curves = |item: Item| if let Figure::Curves(_, curves) = item.figure { curves } else { Vec::new() };
            let border = self.scene.items.drain(first..).flat_map(curves).collect();
            self.add(Figure::Curves(Role::Hatch, border), context);
        }
        Ok(())
    }

    fn sectioned_area(&mut self, entity: &Entity<'a>, context: &Context<'a>) -> Result<()> {
        let borders = [entity.links([1])?, entity.list(8)?].concat();
        borders.iter().try_for_each(|border| self.entity(border, &Context { role: Role::Hatch, ..*context }))
    }

    fn instance(&mut self, entity: &Entity<'a>, outer: &Context<'a>) -> Result<()> {
        let definition = entity.link(1)?;
        if definition.kind != kind::SUBFIGURE {
            return Err(entity.fault("parameter 1 must point at a subfigure"));
        }
        let own = Matrix4::new_scaling(entity.number_or(5, 1.0)?).append_translation(&entity.point(2)?.coords);
        let placement = outer.placement * Affine3::from_matrix_unchecked(own) * definition.placement()?;
        self.members(&definition.list(3)?, &Context { placement, ..*outer })
    }

    /// The members of a subfigure, or of a group in one.
    fn members(&mut self, members: &[Entity<'a>], context: &Context<'a>) -> Result<()> {
        self.count(members.iter().filter(|member| member.is_blanked()).count())?;
        members.iter().filter(|member| !member.is_blanked()).try_for_each(|member| self.entity(member, context))
    }
}
