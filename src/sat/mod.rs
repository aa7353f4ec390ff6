//! The rules as clauses, the models of those clauses, and the solid and the price of each model.

mod bores;
pub(crate) mod decode;
pub(crate) mod encode;
pub(crate) mod enumerate;
pub(crate) mod price;
