//! Turns the orthographic views of an engineering drawing into every solid that has those views.

// What every stage shares.
mod budget;
mod error;
mod geom;
mod ids;
mod limits;

// The values that pass between stages.
mod drawing;
mod sheet;
mod solid;

// From a file to a drawing.
mod input;
mod layout;
mod read;

// From a drawing to its solids.
mod arrange;
mod blocks;
mod contours;
mod decode;
mod encode;
mod enumerate;
mod faces;
mod surfaces;
mod wireframe;

// From a solid to views, meshes and files.
mod draw;
mod measure;
mod mesh;
mod model;
mod project;
mod write;

// Whole jobs.
mod check;
mod cli;
mod job;
mod page;

pub use budget::Budget;
pub use check::{Verdict, check};
#[doc(hidden)]
pub use cli::run_command;
pub use draw::{CuttingPlane, NamedView, ProjectOptions, Projection};
pub use drawing::{Angle, Hidden, Problem, ProblemKind};
pub use error::Error;
pub use input::Input;
pub use job::{Choice, Count, Options, Report, Solution, Stages, Status, cnf, count, decode, inspect, solve};
pub use layout::{ReadOptions, Scale, Units, ViewWindow};
pub use solid::Solid;
pub use write::Format;
