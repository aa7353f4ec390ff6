//! Bytes to values and back. Nothing here decides what a line means or what a solid is.

pub(crate) mod draw;
mod iges;
pub(crate) mod mesh;
pub(crate) mod model;
pub(crate) mod page;
pub(crate) mod read;
pub(crate) mod write;
