//! Corrections by their paths.

use std::path::{Path, PathBuf};

use super::files;
use crate::base::error::Error;
use crate::sheet::corrections::Corrections;

/// What follows a drawing's file name in that of its corrections.
pub(crate) const SUFFIX: &str = ".corrections.json";

impl Corrections {
    /// Reads the corrections of a drawing from `path`, which is their file or a folder.
    ///
    /// In a folder, those of `part.pdf` are `part.pdf.corrections.json`: beside the drawing if that is in the folder or
    /// below it, and otherwise in the folder itself. If there is no such file, the drawing has no corrections.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the file cannot be read, or as for [`Corrections::from_bytes`].
    pub fn open(path: &Path, drawing: &Path) -> Result<Self, Error> {
        let Some(file) = locate(path, drawing) else { return Ok(Self::default()) };
        files::bytes(&file).and_then(Self::from_bytes).map_err(|error| error.in_file(&file))
    }
}

/// The file that [`Corrections::open`] reads.
pub(crate) fn locate(path: &Path, drawing: &Path) -> Option<PathBuf> {
    if !path.is_dir() {
        return Some(path.to_owned());
    }
    let mut name = drawing.file_name()?.to_owned();
    name.push(SUFFIX);
    let folder = path.canonicalize().ok()?;
    let is_below = |file: &PathBuf| file.canonicalize().is_ok_and(|file| file.starts_with(&folder));
    let beside = Some(drawing.with_file_name(&name)).filter(is_below);
    beside.or_else(|| Some(path.join(name)).filter(|file| file.exists()))
}
