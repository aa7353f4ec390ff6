//! From a model to a solid, and from the product of models to the most plausible solids.

mod merge;
mod rank;
mod shape;

pub(crate) use rank::{Ranked, Score};
pub(crate) use shape::Shape;
