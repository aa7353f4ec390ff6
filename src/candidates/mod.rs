//! Views to the faces and blocks that a solid may be made of.
//!
//! The stages run in this order: `arrange`, `wireframe`, `surfaces`, `contours`, `faces`, `blocks`. `coarse`
//! stands in for the second and third where hidden lines are left out, and `sketch` runs them all. `rough` stands apart: it
//! estimates where the material is, for an approximate solid.

pub(crate) mod arrange;
pub(crate) mod blocks;
pub(crate) mod coarse;
pub(crate) mod contours;
pub(crate) mod faces;
pub(crate) mod rough;
pub(crate) mod sketch;
pub(crate) mod surfaces;
pub(crate) mod wireframe;

use crate::geom::{Curve3, Surface};

/// The geometry that the stages built, for pictures.
#[derive(Clone, Debug, Default)]
pub(crate) struct Candidates {
    pub edges: Vec<Curve3>,
    /// Each face's surface, and its boundary with the face on the left as seen from the surface's positive side.
    pub faces: Vec<(Surface, Vec<Curve3>)>,
    /// For each bounded block, the positions in `faces` of those that enclose it.
    pub blocks: Vec<Vec<usize>>,
}
