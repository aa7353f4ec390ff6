//! Whole jobs: from an input to a report.

mod options;
mod report;

pub use options::Options;
pub(crate) use report::Candidates;
pub use report::{Choice, Count, Report, Solution, Stages, Status};
