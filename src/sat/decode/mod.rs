//! From a model to a solid, and from the product of models to the most plausible solids.

mod alike;
mod merge;
mod rank;
mod shape;

pub(crate) use alike::are_alike;
pub(crate) use rank::{Departures, Ranked, Score};
pub(crate) use shape::Shape;
