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
// A browser has no command, which is the only user of some items.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

// The pipeline, from the top. A module imports only from those below it.
#[cfg(not(target_family = "wasm"))]
mod cli;

mod host;

mod search;

mod formats;

mod verify;

mod sat;

mod candidates;

mod sheet;

mod geom;

mod base;

pub use base::budget::Budget;
pub use base::error::Error;
#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub use cli::{embedded, run_command, run_command_as};
pub use formats::draw::{CuttingPlane, NamedView, ProjectOptions, Projection, SectionOffset};
pub use formats::write::Format;
pub use geom::solid::Solid;
pub use search::check::{Verdict, check};
pub use search::input::Input;
#[doc(hidden)]
pub use search::shown;
pub use search::{
    Check, Choice, Count, Fate, Options, Payment, Report, Solution, Stages, Status, Tried, cnf, count, decode, inspect,
    solve, weighted_cnf,
};
pub use sheet::corrections::Corrections;
pub use sheet::drawing::{Angle, Doubt, DoubtKind, Hidden, Problem, ProblemKind};
pub use sheet::layout::{ReadOptions, Scale, Units, ViewWindow};
