//! Decides where in a document the drawing is: in model space, on a layout, or in a layout's viewports.

use acadrust::entities::Viewport;
use acadrust::{CadDocument, EntityType};
use nalgebra::{Affine3, Matrix3};
use rustc_hash::FxHashMap;

use super::groups::Listed;
use super::masks::DrawOrder;
use super::shapes::plane;
use super::viewport;
use super::walk::{Scene, Walk, affine};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_VIEWS;
use crate::formats::read::Source;
use crate::formats::read::spatial::{is_wireframe, upright};
use crate::geom::{Bounds, Tolerance, Vector3};
use crate::sheet::marks::{Role, Sheet};

/// The kind under which lines are counted that a layout draws over its only viewport.
const LAYOUT_LINES: &str = "line on the layout, over the model";

type Entities<'a> = Vec<&'a EntityType>;

struct Spaces<'a> {
    document: &'a CadDocument,
    model: Entities<'a>,
    layout: Entities<'a>,
    order: DrawOrder,
    budget: &'a Budget,
}

pub(super) fn read(document: &CadDocument, listed: &Listed, budget: &Budget) -> Result<Source> {
    let (model, layout) = split(document, listed);
    let spaces = Spaces { document, model, layout, order: DrawOrder::of(document), budget };
    let scene = spaces.scene(&spaces.model, Affine3::identity())?;
    if is_wireframe(&Vec::from_iter(&scene.lines)) {
        return Ok(Source::Wireframe(scene.lines));
    }
    let sheet = spaces.sheet(scene)?;
    if sheet.marks.iter().any(|mark| mark.role == Role::Line) {
        Ok(Source::Sheet(sheet))
    } else {
        Err(nothing_drawn(&sheet))
    }
}

impl Spaces<'_> {
    fn walk(&self) -> Walk<'_> {
        Walk::new(self.document, &self.order, self.budget)
    }

    fn scene(&self, entities: &Entities, placement: Affine3<f64>) -> Result<Scene> {
        let mut walk = self.walk();
        walk.space(entities, placement)?;
        Ok(walk.scene)
    }

    fn sheet(&self, model: Scene) -> Result<Sheet> {
        let (ports, drawn) = (viewport::showing(&self.layout), model.lines.len());
        if drawn > 0 && (2..=MAX_VIEWS).contains(&ports.len()) {
            return self.composed(&ports);
        }
        if drawn == 0 || (ports.is_empty() && !self.document.header.show_model_space) {
            let paper = self.scene(&self.layout, Affine3::identity())?;
            if paper.lines.len() > drawn {
                return self.on_layout(paper, model);
            }
        }
        let model = match upright(&Vec::from_iter(&model.lines)) {
            Some(turn) => self.scene(&self.model, turn)?,
            None => self.as_plotted(model, &ports)?,
        };
        let drawn = model.canvas.line_bounds();
        let mut sheet = model.canvas.finish(self.budget)?;
        if let Some(back) = ports.first().and_then(|port| viewport::placement(port).try_inverse()) {
            let layout = self.scene(&self.layout, back)?.canvas.finish(self.budget)?;
            add_layout(layout, &drawn, &mut sheet);
        }
        Ok(sheet)
    }

    /// A layout that has the lines. If model space has none, what was not read there may be what the layout shows.
    fn on_layout(&self, paper: Scene, model: Scene) -> Result<Sheet> {
        let mut sheet = Sheet { on_paper: true, ..paper.canvas.finish(self.budget)? };
        if model.lines.is_empty() {
            for (kind, count) in model.canvas.finish(self.budget)?.skipped {
                *sheet.skipped.entry(kind).or_default() += count;
            }
        }
        Ok(sheet)
    }

    /// The model, in its own coordinates, through the one viewport of a layout on which the file was left open.
    fn as_plotted(&self, model: Scene, ports: &[&Viewport]) -> Result<Scene> {
        let ([port], false) = (ports, self.document.header.show_model_space) else { return Ok(model) };
        let looks_down = plane(port.view_direction).z == Vector3::z();
        let Some(back) = viewport::placement(port).try_inverse().filter(|_| looks_down) else { return Ok(model) };
        let mut walk = self.walk();
        walk.viewport(port, &self.model, [Affine3::identity(), back])?;
        // A viewport that shows nothing was never set up.
        Ok(if walk.scene.canvas.line_bounds().is_empty() { model } else { walk.scene })
    }

    /// The layout with the model in its viewports, magnified so that most of them are at full size.
    fn composed(&self, ports: &[&Viewport]) -> Result<Sheet> {
        let scales: Vec<_> = ports.iter().map(|port| viewport::scale(port)).collect();
        let alike =
            |scale: &&f64| scales.iter().filter(|other| (*other / *scale - 1.0).abs() < Tolerance::TIGHT).count();
        let zoom = scales.iter().rev().max_by_key(alike).map_or(1.0, |scale| scale.recip());
        let magnify = affine(Matrix3::identity() * zoom, Vector3::zeros());
        let mut walk = self.walk();
        for port in ports {
            walk.viewport(port, &self.model, [magnify * viewport::placement(port), magnify])?;
            walk.scene.lines.clear();
        }
        walk.space(&self.layout, magnify)?;
        walk.scene.canvas.finish(self.budget)
    }
}

/// Adds the texts of a layout to the model that it shows: the title block may say in which angle and unit that is drawn.
/// Lines of the layout that lie within the `drawn` model are counted.
fn add_layout(layout: Sheet, drawn: &Bounds<2>, sheet: &mut Sheet) {
    sheet.texts.extend(layout.texts);
    let lines = layout.marks.iter().filter(|mark| mark.role == Role::Line).flat_map(|mark| &mark.curves);
    let count = lines.filter(|line| drawn.contains(&line.bounds().low) && drawn.contains(&line.bounds().high)).count();
    if count > 0 {
        sheet.skipped.insert(LAYOUT_LINES.to_owned(), count);
    }
}

fn nothing_drawn(sheet: &Sheet) -> Error {
    let kinds: Vec<_> = sheet.skipped.iter().map(|(kind, count)| format!("{count} {}", kind.escape_debug())).collect();
    let skipped = if kinds.is_empty() { String::new() } else { format!(" (not read: {})", kinds.join(", ")) };
    Error::input(format!("the drawing has no lines, arcs or curves{skipped}"))
}

/// The entities of model space, and those of the fullest layout.
fn split<'a>(document: &'a CadDocument, listed: &Listed) -> (Entities<'a>, Entities<'a>) {
    // Old files do not list model space's entities, so it gets whatever no other block claims.
    let others: Vec<_> = document.block_records.iter().filter(|block| !is_space(&block.name, "model")).collect();
    let owners: FxHashMap<_, _> =
        others.iter().enumerate().flat_map(|(k, block)| block.entity_handles.iter().map(move |&h| (h, k))).collect();
    let (mut model, mut blocks) = (Vec::new(), vec![Vec::new(); others.len()]);
    for entity in document.entities() {
        let common = entity.common();
        let is_listed = || listed.contains(&[common.handle, common.owner_handle].map(|handle| handle.value()));
        match owners.get(&common.handle) {
            Some(&k) if is_space(&others[k].name, "paper") || !is_listed() => blocks[k].push(entity),
            _ => model.push(entity),
        }
    }
    let layouts = others.iter().zip(blocks).filter(|(block, _)| is_space(&block.name, "paper"));
    (model, layouts.map(|(_, entities)| entities).rev().max_by_key(Vec::len).unwrap_or_default())
}

fn is_space(block: &str, kind: &str) -> bool {
    block.strip_prefix(['*', '$']).is_some_and(|name| name.to_ascii_lowercase().starts_with(&format!("{kind}_space")))
}
