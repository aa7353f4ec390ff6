//! Solids as files. Each writer returns bytes, and the same solid always gives the same bytes.

mod base64;
pub(crate) mod gltf;
pub(crate) mod obj;
pub(crate) mod step;
pub(crate) mod stl;
pub(crate) mod three_mf;
mod zip;
