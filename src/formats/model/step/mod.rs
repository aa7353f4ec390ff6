//! STEP files with analytic faces: every solid of the part or the assembly, in place and in millimetres.

mod assembly;
mod curves;
mod records;
mod shells;
mod space;
mod surfaces;

use crate::base::error::{Error, Result};
use crate::base::limits::MAX_ENTITIES;
use crate::geom::solid::Solid;

pub(super) fn is_step(text: &str) -> bool {
    text.trim_start().starts_with("ISO-10303-21")
}

pub(super) fn read(text: &str) -> Result<Solid> {
    let file = records::File::index(text)?;
    let mut solid = Solid::default();
    for (item, space) in assembly::placed_solids(&file)? {
        shells::add(&item, &space, &mut solid)?;
        if solid.faces.len() + solid.edges.len() > MAX_ENTITIES {
            return Err(Error::input(format!("the model has more than the limit of {MAX_ENTITIES} faces and edges")));
        }
    }
    if solid.faces.is_empty() {
        return Err(Error::input("the STEP file has no solid with faces"));
    }
    Ok(solid)
}
