//! Turns the orthographic views of an engineering drawing into every solid that has those views.
//!
//! [`Input::open`] reads a drawing, [`solve`] lists its solids, and [`Solid::export`] writes one. [`Projection`] goes
//! the other way, and [`check`] holds a model against a drawing. A [`Budget`] limits the time of any of these.
//!
//! ```
//! use orthosat::{Format, Input, Options, ReadOptions, Status};
//!
//! let options = Options::default();
//! let input = Input::open("fixtures/textbook/tube.dxf".as_ref(), &ReadOptions::default(), &options.budget)?;
//! let report = orthosat::solve(&input, &options)?;
//! assert_eq!((report.status, report.count.to_u64()), (Status::Solved, Some(1)));
//!
//! let tube = &report.solutions[0];
//! assert!((tube.volume - 48068.375).abs() < 1e-3);
//! assert!(tube.solid.export(Format::Step, "tube", None)?.starts_with(b"ISO-10303-21;"));
//! # Ok::<(), orthosat::Error>(())
//! ```
#![warn(missing_docs)]

// What every stage shares.
mod budget;
mod error;
mod geom;
mod ids;
mod limits;
mod parallel;

// The values that pass between stages, and their sizes.
mod drawing;
mod measure;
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
