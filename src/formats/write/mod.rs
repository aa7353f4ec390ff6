//! Solids as files. Each writer returns bytes, and the same solid always gives the same bytes.

mod brep;
mod gltf;
pub(crate) mod iges;
mod obj;
pub(crate) mod step;
mod stl;
#[cfg(test)]
mod tests;
mod three_mf;

use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::{DEFAULT_CHORD_ERROR, LEAST_CHORD_ERROR};
use crate::formats::draw;
use crate::formats::mesh::{self, Mesh};
use crate::geom::solid::Solid;
use crate::sheet::drawing::Angle;
use crate::verify;

/// A kind of file that a [`Solid`] can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The exact solid, as STEP AP214.
    Step,
    /// A watertight mesh, as binary STL.
    Stl,
    /// The mesh as Wavefront OBJ.
    Obj,
    /// The mesh as binary glTF, in metres with Y up.
    Glb,
    /// The same as JSON.
    Gltf,
    /// The mesh as 3MF.
    ThreeMf,
    /// An isometric picture with hidden lines removed.
    Svg,
    /// The front, top and right views.
    Dxf,
    /// The exact solid, as IGES 5.3.
    Iges,
}

impl Format {
    /// What follows the dot in a file's name.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Step => "step",
            Self::Stl => "stl",
            Self::Obj => "obj",
            Self::Glb => "glb",
            Self::Gltf => "gltf",
            Self::ThreeMf => "3mf",
            Self::Svg => "svg",
            Self::Dxf => "dxf",
            Self::Iges => "iges",
        }
    }
}

impl Solid {
    /// The content of a file that holds the solid as a part called `name`. A mesh stays within `chord_error`
    /// millimetres of the solid, or by default within 1/5000 of its diagonal.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the chord error is below a millionth of the diagonal, and [`Error::Stopped`] if the mesh
    /// would be too large.
    pub fn export(&self, format: Format, name: &str, chord_error: Option<f64>) -> Result<Vec<u8>, Error> {
        Exporter::new(self, name, chord_error, &Budget::default()).bytes(format)
    }
}

/// Writes one solid in several formats, and meshes it at most once.
pub(crate) struct Exporter<'a> {
    solid: &'a Solid,
    name: &'a str,
    chord_error: Option<f64>,
    budget: &'a Budget,
    mesh: Option<Mesh>,
}

impl<'a> Exporter<'a> {
    pub fn new(solid: &'a Solid, name: &'a str, chord_error: Option<f64>, budget: &'a Budget) -> Self {
        Self { solid, name, chord_error, budget, mesh: None }
    }

    pub fn bytes(&mut self, format: Format) -> Result<Vec<u8>> {
        let Self { solid, name, budget, .. } = *self;
        Ok(match format {
            Format::Step => step::solid(solid, name).into(),
            Format::Iges => iges::solid(solid, name).into(),
            Format::Stl => stl::write(self.mesh()?),
            Format::Obj => obj::write(self.mesh()?).into(),
            Format::Glb => gltf::binary(self.mesh()?, name),
            Format::Gltf => gltf::text(self.mesh()?, name).into(),
            Format::ThreeMf => three_mf::write(self.mesh()?)?,
            Format::Svg => draw::picture(solid, budget)?.into(),
            Format::Dxf => draw::dxf(&draw::three_views(solid, budget)?, Angle::Third).into(),
        })
    }

    fn mesh(&mut self) -> Result<&Mesh> {
        let mesh = match self.mesh.take() {
            Some(mesh) => mesh,
            None => mesh::solid(self.solid, self.chord_error()?, self.budget)?,
        };
        Ok(self.mesh.insert(mesh))
    }

    fn chord_error(&self) -> Result<f64> {
        let size = verify::bounds(self.solid).diagonal();
        let (error, least) = (self.chord_error.unwrap_or(DEFAULT_CHORD_ERROR * size), LEAST_CHORD_ERROR * size);
        if error >= least {
            Ok(error)
        } else {
            Err(Error::input(format!(
                "the chord error must be at least a millionth of the part's size, {least:.1e} mm"
            )))
        }
    }
}
