//! Every limit and default, in one place. `docs/limits.md` states them for users.

// Reading files.

/// The largest file that is read. The largest real drawings have a few tens of megabytes.
pub(crate) const MAX_FILE_BYTES: u64 = 256 << 20;
/// The most that the compressed parts of a DWG or PDF file may grow to.
pub(crate) const MAX_DECOMPRESSED_BYTES: usize = 512 << 20;
/// The most entities and curves on a sheet, once its blocks are expanded.
pub(crate) const MAX_ENTITIES: usize = 2_000_000;
/// How deep blocks, groups and assemblies may nest.
pub(crate) const MAX_NESTING: usize = 64;
/// The most views in a drawing.
pub(crate) const MAX_VIEWS: usize = 64;
/// The largest coordinate. Beyond it a double no longer resolves a thousandth of a unit.
pub(crate) const MAX_COORDINATE: f64 = 1e12;
/// The highest degree of a spline, which is also the highest that modelling kernels make.
pub(crate) const MAX_SPLINE_DEGREE: usize = 25;

// Reading models.

// Solving.

/// Solutions listed unless the user asks for another number.
pub(crate) const DEFAULT_LISTED: usize = 100;

// Writing.

/// The chord error of a mesh unless the user asks for another, as a share of the solid's diagonal.
pub(crate) const DEFAULT_CHORD_ERROR: f64 = 2e-4;
/// Triangles in one mesh. As STL, this many take a gigabyte.
pub(crate) const MOST_TRIANGLES: usize = 20_000_000;
