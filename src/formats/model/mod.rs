//! From a model file to a [`Solid`]: STEP, STL, OBJ, OFF, or JSON with vertices and faces.
//!
//! The format is told by content. The solid is closed, no edge of it passes through a face, and it stays where the
//! file has it.

mod facets;
mod off;
mod soundness;
mod step;
mod stl;
#[cfg(test)]
mod tests;

use crate::base::error::{Error, Result};
use crate::formats::read::{file, json, obj};
use crate::geom::Point3;
use crate::geom::solid::Solid;

impl Solid {
    /// Reads the content of a STEP, STL, OBJ, OFF or JSON model. One that states no unit is in millimetres.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or the model is open, passes through itself or has a free-form surface. The message says
    /// where.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, Error> {
        file::check_size(bytes.len() as u64)?;
        parse(bytes)
    }
}

fn parse(bytes: Vec<u8>) -> Result<Solid> {
    let solid = if stl::is_binary(&bytes) { facets::solid(stl::read_binary(&bytes)?) } else { from_text(bytes) }?;
    soundness::check(&solid)?;
    Ok(solid)
}

fn from_text(bytes: Vec<u8>) -> Result<Solid> {
    let bytes = file::without_mark(bytes);
    let text = file::text(&bytes);
    match &text[..] {
        text if text.trim().is_empty() => Err(Error::input("the file is empty")),
        text if step::is_step(text) => step::read(text),
        text if json::is_json(text) => facets::solid(json::net(text)?),
        text if text.contains('\0') => Err(Error::input("this is not a model, unless it is a truncated binary STL")),
        text if stl::is_text(text) => facets::solid(stl::read_text(text)?),
        text if off::is_off(text) => facets::solid(off::read(text)?),
        text if obj::is_obj(text) => facets::solid(obj::read(text)?),
        _ => Err(Error::input("this is not a model: it does not start as STEP, STL, OBJ, OFF or JSON does")),
    }
}

/// A point as messages give it.
fn place(p: &Point3) -> String {
    let [x, y, z] = [p.x, p.y, p.z].map(|value| (value * 1e4).round() / 1e4 + 0.0);
    format!("({x}, {y}, {z})")
}

fn open_at(from: &Point3, to: &Point3) -> Error {
    Error::input(format!(
        "the model is open: the edge from {} to {} has a face on one side only",
        place(from),
        place(to)
    ))
}

fn crossed_at(p: &Point3) -> Error {
    Error::input(format!("the model passes through itself near {}", place(p)))
}
