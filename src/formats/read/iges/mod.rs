//! IGES drawings and wireframes (IGES 5.3, in its plain ASCII form).
//!
//! It takes a file's bytes and returns the sheet that its drawing entity composes, or with no such entity the model's
//! curves: as a sheet if they are flat, and as a wireframe if they stand in space. Whatever it leaves out, it counts.

mod cards;
pub(crate) mod curves;
pub(crate) mod entities;
mod notes;
mod pen;
mod print;
mod views;
mod walk;

use nalgebra::Affine3;
use rustc_hash::FxHashSet;

pub(crate) use self::cards::is_iges;
use self::entities::{Entity, File};
use self::pen::Palette;
use self::print::Printer;
use self::views::View;
use self::walk::{Item, Scene};
use super::{Source, spatial};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_VIEWS;
use crate::formats::iges as kind;
use crate::geom::{Curve3, Tolerance};
use crate::sheet::marks::Sheet;

/// The kind under which surfaces and solids are counted as skipped.
const SHAPE: &str = "surface or solid";

pub(super) fn read(bytes: &[u8], budget: &Budget) -> Result<Source> {
    let file = File::parse(bytes)?;
    let palette = Palette::new(&file);
    let mut scene = walk::scene(&file, &palette, budget)?;
    if scene.items.iter().all(|item| item.lines().is_empty()) {
        return Err(nothing_drawn(&scene));
    }
    let drawings: Vec<_> = file.entities().filter(|entity| entity.kind == kind::DRAWING).collect();
    let mut on_sheets = FxHashSet::default();
    for drawing in &drawings {
        on_sheets.extend(views::annotations(drawing)?.iter().map(|entity| entity.id));
    }
    let model: Vec<_> = scene.items.iter().filter(|item| !on_sheets.contains(&item.root)).collect();
    let lines: Vec<_> = model.iter().filter(|item| !item.pen.is_chain()).flat_map(|item| item.lines()).collect();
    let is_per_view = model.iter().any(|item| item.view.is_some() && !item.lines().is_empty());
    if (drawings.is_empty() || !is_per_view) && !lines.is_empty() && spatial::is_wireframe(&lines) {
        return wireframe(&lines, &scene, file.unit.unwrap_or(1.0));
    }
    let mut printer = Printer::new(&palette, budget);
    printer.sheet.unit = file.unit;
    let mut unread = vec!["further drawing"; drawings.len().saturating_sub(1)];
    match drawings.first() {
        Some(drawing) => unread.extend(compose(drawing, &model, &scene, &mut printer)?),
        None if is_per_view && !spatial::is_flat(&lines) && view_count(&file) > 1 => {
            return Err(Error::input(
                "the IGES file has views of curves in space, and no drawing entity to place them",
            ));
        }
        None => printer.print(&View::plain(spatial::upright(&lines).unwrap_or_else(Affine3::identity)), model)?,
    }
    let is_in_stretches =
        |entity: &Entity| (entity.kind, entity.form) == (kind::ASSOCIATIVITY, views::VISIBLE_IN_STRETCHES);
    unread.extend(file.entities().filter(is_in_stretches).map(|_| "font that changes along a curve"));
    unread.into_iter().for_each(|kind| scene.skip(kind));
    super::drawn_on(Sheet { skipped: scene.skipped, ..printer.sheet }, "the drawing").map(Source::Sheet)
}

fn view_count(file: &File) -> usize {
    file.entities().filter(|entity| entity.kind == kind::VIEW).count()
}

fn unread(scene: &Scene) -> Vec<String> {
    scene.skipped.iter().map(|(kind, count)| format!("{count} {kind}")).collect()
}

fn a_model() -> Error {
    Error::input("this IGES file is a 3D model, not a drawing; save it as STEP, and `orthosat project` draws its views")
}

fn nothing_drawn(scene: &Scene) -> Error {
    if scene.skipped.contains_key(SHAPE) {
        return a_model();
    }
    let skipped =
        if scene.skipped.is_empty() { String::new() } else { format!(" (not read: {})", unread(scene).join(", ")) };
    Error::input(format!("the drawing has no lines, arcs or curves{skipped}"))
}

/// A wireframe has no place for a doubt, so it is refused if some of its edges may be missing.
fn wireframe(lines: &[&Curve3], scene: &Scene, unit: f64) -> Result<Source> {
    if scene.skipped.contains_key(SHAPE) {
        return Err(a_model());
    }
    if scene.skipped.keys().any(|kind| kind != "point") {
        return Err(Error::input(format!(
            "the wireframe has entities that are not read: {}",
            unread(scene).join(", ")
        )));
    }
    let edges: Vec<_> = lines.iter().map(|line| line.mapped(|p| p * unit, |v| v * unit)).collect();
    if edges.iter().all(super::is_sound) {
        Ok(Source::Wireframe(edges))
    } else {
        Err(super::out_of_range("the wireframe"))
    }
}

/// Prints a drawing with the model in its views, magnified so that most of them are at full size. Returns what it
/// leaves out.
fn compose(drawing: &Entity, model: &[&Item], scene: &Scene, printer: &mut Printer) -> Result<Vec<&'static str>> {
    let placed = views::placed(drawing)?;
    if placed.len() > MAX_VIEWS {
        return Err(drawing.fault(&format!("it has {} views, and the limit is {MAX_VIEWS}", placed.len())));
    }
    let unread = placed.iter().filter(|view| view.is_none()).map(|_| "perspective view").collect();
    let mut placed: Vec<_> = placed.into_iter().flatten().collect();
    if placed.is_empty() {
        placed.push(View::plain(Affine3::identity()));
    }
    let alike =
        |view: &&View| placed.iter().filter(|other| (other.scale / view.scale - 1.0).abs() < Tolerance::TIGHT).count();
    let zoom = placed.iter().rev().max_by_key(alike).map_or(1.0, |view| view.scale.recip());
    for view in placed {
        printer.print(&view.magnified(zoom), model.iter().copied())?;
    }
    let is_on_paper = model.iter().all(|item| item.lines().is_empty());
    let mut paper = View::plain(Affine3::identity());
    if is_on_paper {
        printer.sheet =
            Sheet { on_paper: true, unit: views::sheet_unit(drawing)?.or(drawing.file().unit), ..Sheet::default() };
    } else {
        paper = paper.magnified(zoom);
    }
    let own: FxHashSet<_> = views::annotations(drawing)?.iter().map(|entity| entity.id).collect();
    printer.print(&paper, scene.items.iter().filter(|item| own.contains(&item.root)))?;
    Ok(unread)
}
