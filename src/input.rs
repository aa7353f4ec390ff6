//! From a file to the few drawings that it could mean.

use std::collections::BTreeMap;

use crate::drawing::{Angle, Drawing};
use crate::geom::Curve3;

/// A file as it was read, ready to be solved.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// Most plausible first. Empty if the file is a wireframe.
    pub(crate) readings: Vec<Reading>,
    /// The edges of a wireframe in space, with their bounding box at the origin. Empty if the file is a drawing.
    pub(crate) wireframe: Vec<Curve3>,
    /// How many entities of each kind were not read.
    pub(crate) skipped: BTreeMap<String, usize>,
}

/// One way to read a sheet.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    pub drawing: Drawing,
    /// `None` if the file names its views.
    pub angle: Option<Angle>,
    /// Whether nothing on the sheet prefers this reading to the one before it, so that the solids of both count.
    pub tied: bool,
    /// What was guessed or set aside (views, units, scale, threads), as sentences.
    pub notes: Vec<String>,
    /// What the user should look at, as sentences.
    pub warnings: Vec<String>,
}
