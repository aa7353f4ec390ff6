//! From a file to what it holds: a drawing with named views, a sheet, or a wireframe in space.
//!
//! The format is told by content, never by name. Every coordinate that comes out is finite and within
//! [`MAX_COORDINATE`].

mod cad;
mod clip;
mod corrections;
pub(crate) mod file;
mod guard;
pub(crate) mod iges;
pub(crate) mod json;
pub(crate) mod net;
pub(crate) mod nurbs;
pub(crate) mod obj;
mod outline;
mod paint;
mod pdf;
mod raster;
mod spatial;
mod svg;
mod tables;
#[cfg(test)]
pub(crate) mod tests;

use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_COORDINATE, MAX_ENTITIES};
use crate::geom::{Curve, Curve3, Vector};
use crate::sheet::drawing::Drawing;
use crate::sheet::marks::{Role, Sheet};
use crate::sheet::scan;
use crate::sheet::unread::IMAGE;

const STAGE: &str = "reading the file";
/// The kind under which clipping paths and masks that cannot be applied are counted as skipped.
const UNAPPLIED_CLIP: &str = "clipping path";

/// What a file holds.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    /// Named views, registered.
    Drawing(Drawing),
    /// Marks on a sheet, among which the views have yet to be found.
    Sheet(Sheet),
    /// Edges in space, where and in the unit that the file has them.
    Wireframe(Vec<Curve3>),
}

/// Reads a file of any format. `page` counts from 1.
pub(crate) fn parse(bytes: Vec<u8>, page: Option<usize>, budget: &Budget) -> Result<Source> {
    budget.begin(STAGE)?;
    file::check_size(bytes.len() as u64)?;
    if pdf::is_pdf(&bytes) {
        return pdf::read(bytes, page.unwrap_or(1), budget).map(Source::Sheet);
    }
    if let Some(format) = raster::Format::of(&bytes) {
        let (picture, other_pages) = raster::read(&bytes, format, page.unwrap_or(1), budget)?;
        drop(bytes);
        return Ok(Source::Sheet(Sheet { other_pages, ..scan::trace(picture, budget)? }));
    }
    if is_other_raster(&bytes) {
        return Err(raster("the file"));
    }
    if let Some(page) = page.filter(|&page| page != 1) {
        return Err(Error::input(format!("there is no page {page}: only a PDF or TIFF file has pages")));
    }
    if cad::is_dwg(&bytes) {
        return cad::read_dwg(bytes, budget);
    }
    let bytes = file::without_mark(bytes);
    if cad::is_dxf(&bytes) {
        return cad::read_dxf(bytes, budget);
    }
    if iges::is_iges(&bytes) {
        return iges::read(&bytes, budget);
    }
    let text = file::text(&bytes);
    match text.trim_start().chars().next() {
        None => Err(Error::input("the file is empty")),
        Some('<') => svg::read(&text, budget).map(Source::Sheet),
        _ if json::is_json(&text) => json::read(&text),
        _ if obj::is_obj(&text) => obj::read(&text)?.wireframe(),
        _ if file::is_step(&text) || ["solid", "OFF"].iter().any(|word| text.starts_with(word)) => Err(a_model()),
        _ => tables::read(&text)?.map(Source::Drawing).ok_or_else(|| {
            Error::input(
                "this is not a drawing: it is no DXF, DWG, IGES, SVG, PDF, PNG, JPEG, TIFF, JSON or OBJ, and has no table of vertices",
            )
        }),
    }
}

/// Whether the file is of a format that has pages.
pub(crate) fn has_pages(bytes: &[u8]) -> bool {
    pdf::is_pdf(bytes) || raster::Format::of(bytes) == Some(raster::Format::Tiff)
}

/// Whether the file starts as a GIF, WebP or BMP picture does.
fn is_other_raster(bytes: &[u8]) -> bool {
    let marks: [&[u8]; 2] = [b"GIF8", b"RIFF"];
    marks.iter().any(|mark| bytes.starts_with(mark)) || matches!(bytes, [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..])
}

fn a_model() -> Error {
    Error::input("this is a 3D model, not a drawing; `orthosat project` draws its views")
}

fn raster(what: &str) -> Error {
    Error::input(format!("{what} is a raster image in a form that is not traced; save it as PNG, JPEG, TIFF or PDF"))
}

/// Refuses a page that has only pictures on it, or nothing.
fn drawn_on(sheet: Sheet, what: &str) -> Result<Sheet> {
    if has_only_pictures(&sheet) {
        Err(raster(what))
    } else if sheet.marks.is_empty() {
        Err(Error::input(format!("{what} has no lines, arcs or curves")))
    } else {
        Ok(sheet)
    }
}

fn has_only_pictures(sheet: &Sheet) -> bool {
    /// A frame or a stamp over a scan has no more strokes than this, and two views of anything have more.
    const FRAME: usize = 4;
    let strokes: usize = sheet.marks.iter().filter(|mark| mark.role == Role::Line).map(|mark| mark.curves.len()).sum();
    sheet.skipped.contains_key(IMAGE) && strokes <= FRAME
}

/// Whether a number can be a coordinate.
pub(crate) fn in_range(value: f64) -> bool {
    value.abs() <= MAX_COORDINATE
}

/// Whether every number that defines the curve can be a coordinate.
pub(crate) fn is_sound<const D: usize>(curve: &Curve<D>) -> bool {
    let sound = |v: &Vector<D>| v.iter().copied().all(in_range);
    match curve {
        Curve::Line(a, b) => sound(&a.coords) && sound(&b.coords),
        Curve::Ellipse(e) => [e.center.coords, e.u, e.v].iter().all(sound) && in_range(e.start) && in_range(e.sweep),
        Curve::Spline(s) => s.poles.iter().all(|p| sound(&p.coords)),
    }
}

/// Whether the curve is a single point.
pub(crate) fn is_point<const D: usize>(curve: &Curve<D>) -> bool {
    match curve {
        Curve::Line(a, b) => a == b,
        Curve::Ellipse(e) => e.sweep == 0.0 || e.u.norm_squared() + e.v.norm_squared() == 0.0,
        Curve::Spline(s) => s.poles.iter().all(|p| *p == s.poles[0]),
    }
}

/// What is said of a number that fails [`in_range`].
pub(crate) fn out_of_range(place: impl std::fmt::Display) -> Error {
    Error::input(format!("{place}: a coordinate is not a finite number below {MAX_COORDINATE:e}"))
}

/// The counter-clockwise turn from one angle to another: more than nothing, and at most a full turn.
fn sweep_between(start: f64, end: f64) -> f64 {
    use std::f64::consts::TAU;
    /// A full turn whose end was printed to six decimals overruns by less than this.
    const OVERRUN: f64 = 1e-5;
    let sweep = (end - start).rem_euclid(TAU);
    if sweep == 0.0 || ((end - start).abs() - TAU).abs() < OVERRUN { TAU } else { sweep }
}

fn too_many_entities() -> Error {
    Error::input(format!("the drawing has more than the limit of {MAX_ENTITIES} entities, once blocks are expanded"))
}
