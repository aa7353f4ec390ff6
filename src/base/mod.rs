//! What every stage shares: the budget, the cost, errors, typed indices, limits and threads.

pub(crate) mod budget;
pub(crate) mod cost;
pub(crate) mod effort;
pub(crate) mod error;
pub(crate) mod ids;
pub(crate) mod limits;
pub(crate) mod parallel;
