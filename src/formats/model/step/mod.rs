//! STEP files with analytic faces: every solid of the part or the assembly, in place and in millimetres.

mod assembly;
mod curves;
mod patch;
mod records;
mod shells;
mod space;
mod surfaces;

use super::Model;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_ENTITIES;
use crate::geom::solid::Solid;

pub(super) fn read(text: &str) -> Result<Model> {
    let text = records::Unbroken::new(text);
    let file = records::File::index(&text)?;
    let (mut closed, mut open) = (Vec::new(), Vec::new());
    for placed in assembly::placed_solids(&file)? {
        if shells::is_open(&placed.0)? { open.push(placed) } else { closed.push(placed) }
    }
    // With no solid beside them, open shells are the model. They may close after all, or the message says where not.
    let (items, loose_surfaces) = if closed.is_empty() { (open, 0) } else { (closed, open.len()) };
    let mut solid = Solid::default();
    for (item, space) in items {
        shells::add(&item, &space, &mut solid)?;
        if solid.faces.len() + solid.edges.len() > MAX_ENTITIES {
            return Err(Error::input(format!("the model has more than the limit of {MAX_ENTITIES} faces and edges")));
        }
    }
    if solid.faces.is_empty() {
        return Err(Error::input("the STEP file has no solid with faces"));
    }
    Ok(Model { solid, loose_surfaces })
}
