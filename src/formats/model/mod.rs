//! From a model file to a [`Solid`]: STEP, STL, OBJ, OFF, or JSON with vertices and faces.
//!
//! The format is told by content. The solid is closed, no edge of it passes through a face, and it stays where the
//! file has it.

mod facets;
mod off;
mod recognise;
mod soundness;
mod step;
mod stl;
#[cfg(test)]
mod tests;

use crate::base::error::{Error, Result};
use crate::formats::read::net::Net;
use crate::formats::read::{file, iges, json, obj};
use crate::geom::Point3;
use crate::geom::solid::Solid;

impl Solid {
    /// Reads the content of a STEP, STL, OBJ, OFF or JSON model. One that states no unit is in millimetres.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or the model is open, passes through itself or has a kind of surface that is not read. The message says
    /// where.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, Error> {
        Model::from_bytes(bytes).map(|model| model.solid)
    }
}

/// What a model file holds.
#[derive(Debug)]
pub(crate) struct Model {
    pub solid: Solid,
    /// How many surfaces stand beside the solid, and are left out.
    pub loose_surfaces: usize,
}

impl Model {
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self> {
        file::check_size(bytes.len() as u64)?;
        let model = match stl::triangles(&bytes) {
            Some(triangles) => faceted(stl::read_binary(triangles)?)?,
            None => from_text(bytes)?,
        };
        soundness::check(&model.solid)?;
        Ok(model)
    }

    /// A sentence on what is left out, if anything is.
    pub fn note(&self) -> Option<String> {
        match self.loose_surfaces {
            0 => None,
            1 => Some("The model has a loose surface beside its solid, which was left out.".to_owned()),
            count => Some(format!("The model has {count} loose surfaces beside its solid, which were left out.")),
        }
    }
}

/// The solid that flat four-sided faces enclose.
pub(crate) fn of_quadrilaterals(sides: Vec<[Point3; 4]>) -> Result<Solid> {
    let faces = (0..sides.len()).map(|k| vec![(4 * k..4 * k + 4).collect()]).collect();
    facets::solid(Net { points: sides.into_flattened(), edges: Vec::new(), faces })
}

fn faceted(net: Net) -> Result<Model> {
    Ok(Model { solid: facets::solid(net)?, loose_surfaces: 0 })
}

fn from_text(bytes: Vec<u8>) -> Result<Model> {
    let bytes = file::without_mark(bytes);
    let text = file::text(&bytes);
    match &text[..] {
        text if text.trim().is_empty() => Err(Error::input("the file is empty")),
        text if file::is_step(text) => step::read(text),
        _ if iges::is_iges(&bytes) => {
            Err(Error::input("of an IGES file only the curves are read: save a solid as STEP"))
        }
        text if json::is_json(text) => faceted(json::net(text)?),
        text if text.contains('\0') => Err(Error::input("this is not a model, unless it is a truncated binary STL")),
        text if stl::is_text(text) => faceted(stl::read_text(text)?),
        text if off::is_off(text) => faceted(off::read(text)?),
        text if obj::is_obj(text) => faceted(obj::read(text)?),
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
