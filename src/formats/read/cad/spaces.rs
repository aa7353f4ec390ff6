//! Decides where in a document the drawing is: in model space, on a layout, or in a layout's viewports.

use acadrust::entities::Viewport;
use acadrust::{CadDocument, EntityType};
use nalgebra::{Affine3, Matrix3};
use rustc_hash::FxHashMap;

use super::viewport;
use super::walk::{Scene, Walk, affine};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_ENTITIES, MAX_VIEWS};
use crate::formats::read::{Source, too_many_entities};
use crate::geom::{Bounds, BoxTree, Curve3, Tolerance, Vector3};
use crate::sheet::marks::Sheet;

type Entities<'a> = Vec<&'a EntityType>;

pub(super) fn read(document: &CadDocument, budget: &Budget) -> Result<Source> {
    let (model, layout) = split(document);
    let ports = viewport::showing(&layout);
    let walk = |entities: &Entities, placement| Walk::new(document, &[], budget).scene(entities, placement);
    let scene = walk(&model, Affine3::identity())?;
    let drawn = scene.lines().count();
    if is_wireframe(&scene) {
        return Ok(Source::Wireframe(scene.lines().cloned().collect()));
    }
    if drawn > 0 && (2..=MAX_VIEWS).contains(&ports.len()) {
        let sheet = composed(document, &model, &layout, &ports, budget)?;
        return Ok(Source::Sheet(Sheet { skipped: scene.skipped, ..sheet }));
    }
    if drawn == 0 || (ports.is_empty() && !document.header.show_model_space) {
        let paper = walk(&layout, Affine3::identity())?;
        if paper.lines().count() > drawn {
            return Ok(Source::Sheet(Sheet { on_paper: true, ..paper.flattened() }));
        }
    }
    if drawn == 0 {
        return Err(nothing_drawn(&scene));
    }
    let mut sheet = match upright(&scene) {
        Some(turn) => walk(&model, turn)?.flattened(),
        None => scene.flattened(),
    };
    if let Some(back) = ports.first().and_then(|port| viewport::placement(port).try_inverse()) {
        // The title block may say in which angle and unit the model is drawn.
        sheet.texts.extend(walk(&layout, back)?.texts);
    }
    Ok(Source::Sheet(sheet))
}

fn nothing_drawn(scene: &Scene) -> Error {
    let kinds: Vec<_> = scene.skipped.iter().map(|(kind, count)| format!("{count} {}", kind.escape_debug())).collect();
    let skipped = if kinds.is_empty() { String::new() } else { format!(" (not read: {})", kinds.join(", ")) };
    Error::input(format!("the drawing has no lines, arcs or curves{skipped}"))
}

/// The entities of model space, and those of the fullest layout.
fn split(document: &CadDocument) -> (Entities<'_>, Entities<'_>) {
    // Old files do not list model space's entities, so it gets whatever no other block claims.
    let others: Vec<_> = document.block_records.iter().filter(|block| !is_space(&block.name, "model")).collect();
    let owners: FxHashMap<_, _> =
        others.iter().enumerate().flat_map(|(k, block)| block.entity_handles.iter().map(move |&h| (h, k))).collect();
    let (mut model, mut blocks) = (Vec::new(), vec![Vec::new(); others.len()]);
    for entity in document.entities() {
        match owners.get(&entity.common().handle) {
            Some(&k) => blocks[k].push(entity),
            None => model.push(entity),
        }
    }
    let layouts = others.iter().zip(blocks).filter(|(block, _)| is_space(&block.name, "paper"));
    (model, layouts.map(|(_, entities)| entities).rev().max_by_key(Vec::len).unwrap_or_default())
}

fn is_space(block: &str, kind: &str) -> bool {
    block.strip_prefix(['*', '$']).is_some_and(|name| name.to_ascii_lowercase().starts_with(&format!("{kind}_space")))
}

/// The layout with the model in its viewports, magnified so that most of them are at full size.
fn composed(
    document: &CadDocument,
    model: &Entities,
    layout: &Entities,
    ports: &[&Viewport],
    budget: &Budget,
) -> Result<Sheet> {
    let scales: Vec<_> = ports.iter().map(|port| viewport::scale(port)).collect();
    let alike = |scale: &&f64| scales.iter().filter(|other| (*other / *scale - 1.0).abs() < Tolerance::TIGHT).count();
    let zoom = scales.iter().rev().max_by_key(alike).map_or(1.0, |scale| scale.recip());
    let magnify = affine(Matrix3::identity() * zoom, Vector3::zeros());
    let mut sheet = Walk::new(document, &[], budget).scene(layout, magnify)?.flattened();
    for port in ports {
        let view =
            Walk::new(document, &port.frozen_layers, budget).scene(model, magnify * viewport::placement(port))?;
        viewport::paste(view.flattened(), port, zoom, &mut sheet);
        if sheet.marks.len() > MAX_ENTITIES {
            return Err(too_many_entities());
        }
    }
    Ok(sheet)
}

fn bounds(scene: &Scene) -> Bounds<3> {
    Bounds::of(scene.lines().flat_map(|curve| [0.0, 0.3, 0.7, 1.0].map(|t| curve.at(t))))
}

/// The turn that lays a flat drawing down, if it was drawn standing in the XZ or the YZ plane.
fn upright(scene: &Scene) -> Option<Affine3<f64>> {
    let extent = bounds(scene).extent();
    let is_thin = |axis: usize| extent[axis] <= Tolerance::TIGHT * extent.norm();
    let right = (0..2).find(|&axis| is_thin(1 - axis) && !is_thin(2)).map(|axis| Vector3::ith(axis, 1.0))?;
    let axes = Matrix3::from_columns(&[right, Vector3::z(), right.cross(&Vector3::z())]);
    Some(affine(axes.transpose(), Vector3::zeros()))
}

/// Whether the lines are a frame in space. Flat drawings also have stray heights, but few of their lines climb, and
/// those end in mid-air.
fn is_wireframe(scene: &Scene) -> bool {
    /// One edge in this many climbs, at the least, and at most one of their ends in this many is loose.
    const CLIMBING: usize = 10;
    const LOOSE: usize = 4;
    let extent = bounds(scene).extent();
    let near = Tolerance::TIGHT * extent.norm();
    if extent.min() <= near {
        return false;
    }
    let lines: Vec<_> = scene.lines().collect();
    let climbs = |curve: &Curve3| Some(curve.range(&Vector3::z())).is_some_and(|(low, high)| high - low > near);
    let climbing: Vec<_> = (0..lines.len()).filter(|&k| climbs(lines[k])).collect();
    if climbing.len() * CLIMBING < lines.len() {
        return false;
    }
    let tree = BoxTree::new(lines.iter().map(|curve| curve.bounds()));
    let reach = Tolerance::tight(extent.norm()).spline;
    let is_loose = |k: usize, end| {
        let met = tree.meeting(&Bounds::around(end, reach)).into_iter();
        let others = met.filter(|&other| other != k && lines[other].distance(&end) <= reach);
        lines[k].is_line() && others.map(|other| if lines[other].is_line() { 1 } else { 2 }).sum::<usize>() < 2
    };
    let loose = climbing.iter().flat_map(|&k| lines[k].ends().map(|end| is_loose(k, end))).filter(|&loose| loose);
    loose.count() * LOOSE <= 2 * climbing.len()
}
