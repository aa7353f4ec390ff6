//! Solids as files. Each writer returns bytes, and the same solid always gives the same bytes.

pub(crate) mod step;
