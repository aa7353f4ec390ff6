//! Drawings and models by their paths.

use std::io::Read;
use std::path::Path;

use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_FILE_BYTES;
use crate::formats::model::Model;
use crate::formats::read::file::check_size;
use crate::geom::solid::Solid;
use crate::search::input::Input;
use crate::sheet::layout::ReadOptions;

impl Input {
    /// Reads a drawing or a wireframe, in whichever format the file's content shows.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the file cannot be read or has no two views, and [`Error::Stopped`] if the budget runs out.
    pub fn open(path: &Path, options: &ReadOptions, budget: &Budget) -> Result<Self, Error> {
        options.validate()?;
        bytes(path).and_then(|bytes| Self::from_bytes(bytes, options, budget)).map_err(|error| error.in_file(path))
    }
}

impl Solid {
    /// Reads a STEP, STL, OBJ, OFF or JSON model. A file that states no unit is in millimetres.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or as for [`Solid::from_bytes`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Model::open(path.as_ref()).map(|model| model.solid)
    }
}

impl Model {
    pub fn open(path: &Path) -> Result<Self> {
        bytes(path).and_then(Self::from_bytes).map_err(|error| error.in_file(path))
    }
}

/// The whole file, unless it is empty or too large.
pub(crate) fn bytes(path: &Path) -> Result<Vec<u8>> {
    let failed = |error: std::io::Error| Error::input(format!("cannot be read: {error}"));
    if path.is_dir() {
        return Err(Error::input("this is a folder, not a file"));
    }
    let file = std::fs::File::open(path).map_err(failed)?;
    let stated = file.metadata().map_err(failed)?.len();
    // A pipe states no size, so the limit also holds while reading.
    check_size(stated.max(1))?;
    let mut bytes = Vec::with_capacity(stated as usize + 1);
    let size = file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
    check_size(size as u64)?;
    Ok(bytes)
}
