//! Views to the faces and blocks that a solid may be made of.
//!
//! The stages run in this order: `arrange`, `wireframe`, `surfaces`, `contours`, `faces`, `blocks`.

pub(crate) mod arrange;
pub(crate) mod blocks;
pub(crate) mod contours;
pub(crate) mod faces;
pub(crate) mod surfaces;
pub(crate) mod wireframe;
