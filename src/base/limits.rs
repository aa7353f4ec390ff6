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
/// The most pixels in a picture. An A0 sheet at 400 dpi has 248 million, and tracing takes five bytes for each.
pub(crate) const MAX_PIXELS: usize = 300_000_000;
/// The most that a picture may take once it is decoded, before it is made grey.
pub(crate) const MAX_PICTURE_BYTES: usize = 1024 << 20;
/// The last page of a file that is searched for a second view of the part on the first.
pub(crate) const PAGES_PAIRED: usize = 4;

// Solving.

/// Solutions listed unless the user asks for another number.
pub(crate) const DEFAULT_LISTED: usize = 100;

/// Candidate edges, surfaces, faces and clauses. Each is about a gigabyte's worth.
pub(crate) const MOST_CANDIDATE_EDGES: usize = 2_000_000;
pub(crate) const MOST_SURFACES: usize = 500_000;
pub(crate) const MOST_CANDIDATE_FACES: usize = 1_000_000;
pub(crate) const MOST_CLAUSES: usize = 20_000_000;
/// Points of one view, or of the slanted lines of a sheet, at which lines end or cross. A plate with 10,000 holes has 40,000.
pub(crate) const MOST_NODES: usize = 500_000;
/// Slanted edges that two views cannot place. Past this none is tried, and the count is not complete.
pub(crate) const MOST_DIAGONALS: usize = 600;
/// Pairs of crossing faces that are cut into blocks. Past this they stay whole and exclude each other.
pub(crate) const MOST_CUT_CROSSINGS: usize = 200;
/// Neighbours of a face or a block up to which clauses count connected groups exactly: when the formula is exported
/// or must have one body, and when the solver is only led to plain solids.
pub(crate) const WIDEST_ELIMINATION: usize = 64;
pub(crate) const WIDEST_GUIDE: usize = 8;
/// Further bodies and cavities that are barred one by one from the search for the plainest solids.
pub(crate) const SHELLS_BARRED: usize = 200;
/// Models of one independent part that are enumerated when all are asked for.
pub(crate) const MOST_MODELS: usize = 1_000_000;
/// The same when only the best are asked for. Past this, the plainest are sought directly.
pub(crate) const MODELS_WHEN_LISTING: usize = 1000;
/// The same where hidden lines are left out, and a count says little.
pub(crate) const MODELS_WHEN_OMITTED: usize = 100;
/// Hypotheses in a report.
pub(crate) const HYPOTHESES_REPORTED: usize = 8;
/// Models that may fail re-projection, beyond one for each that passes, before a guess is given up.
pub(crate) const MOST_REJECTED: usize = 30;
/// Lines that a repair may change.
pub(crate) const MOST_CHANGES: usize = 60;
/// Solids of the nearest drawings that are compared with the given one.
pub(crate) const REPAIRS_EXAMINED: usize = 60;
/// About as many steps as one core takes in a second. See `effort`.
pub(crate) const SECOND: u64 = 100_000_000;
/// The steps of a job that has no time limit and lists only the best solids.
pub(crate) const DEFAULT_STEPS: u64 = 200 * SECOND;
/// The steps in which a hypothesis must show whether it has a solid, before others get their turn.
pub(crate) const FIRST_ALLOWANCE: u64 = SECOND;
/// The steps for the rivals of the first solid that is found, unless finding it took more.
pub(crate) const RIVAL_STEPS: u64 = 2 * SECOND;
/// The steps for all the guesses at how a printed sheet was misread, while it has no solid.
pub(crate) const SPECULATIVE_STEPS: u64 = 2 * SECOND;
/// The steps for listing the best of more solids than are wanted, where hidden lines are left out.
pub(crate) const CHOOSING_STEPS: u64 = 2 * SECOND;
/// The steps for verifying the solids that are counted and not listed, when only the best are asked for.
pub(crate) const COUNTING_STEPS: u64 = 3 * SECOND;
/// The steps of a job after which the lines at fault are sought only briefly: a drawing that is slow to search is
/// slower to diagnose.
pub(crate) const DIAGNOSIS_STEPS: u64 = 4 * SECOND;
pub(crate) const BRIEF_DIAGNOSIS_STEPS: u64 = SECOND / 2;
/// The steps for that search if a repair is asked for.
pub(crate) const REPAIR_STEPS: u64 = 120 * SECOND;
/// The steps in which to look for one wrong line before many hidden lines are assumed.
pub(crate) const SLIP_STEPS: u64 = 5 * SECOND;
/// The best solids that are drawn from the other sides, to find the view that tells them apart.
pub(crate) const SOLIDS_COMPARED: usize = 8;
/// The runs that estimate where the material of an approximate solid is, and the steps of each.
pub(crate) const COOLINGS: usize = 15;
pub(crate) const COOLING_STEPS: u64 = SECOND / 16;
/// The steps for an approximate solid of the exact candidates.
pub(crate) const APPROXIMATE_REPAIR_STEPS: u64 = 2 * SECOND;
/// Lines that are listed as unexplained by an approximate solid.
pub(crate) const MOST_UNEXPLAINED: usize = 500;
/// The steps for verifying what was found before a stop.
pub(crate) const GRACE_STEPS: u64 = 2 * SECOND;

/// Stops a stage that has built more of something than its limit.
pub(crate) fn at_most(count: usize, limit: usize, stage: &'static str, what: &str) -> crate::base::error::Result<()> {
    if count <= limit {
        return Ok(());
    }
    Err(crate::base::error::Error::Stopped { stage, reason: format!("there are more than {limit} {what}") })
}

// Checking.

/// Poses of a model that fail at the loosest tolerance and are still tried at the others, nearest miss first.
pub(crate) const MOST_POSES_REFINED: usize = 2;

// Writing.

/// The chord error of a mesh unless the user asks for another, as a share of the solid's diagonal.
pub(crate) const DEFAULT_CHORD_ERROR: f64 = 2e-4;
/// The least that the user may ask for. A whole sphere then takes a few million triangles.
pub(crate) const LEAST_CHORD_ERROR: f64 = 1e-6;
/// Triangles in one mesh. As STL, this many take a gigabyte.
pub(crate) const MOST_TRIANGLES: usize = 20_000_000;
/// Solutions in the gallery of `report.html`.
pub(crate) const PAGE_SOLUTIONS: usize = 100;
/// Chords of edges in that page's solids, and again in each of its stages. A circle takes 16 for each of its two faces.
pub(crate) const PAGE_CHORDS: usize = 60_000;
/// Lines of a drawing that the page shows.
pub(crate) const PAGE_LINES: usize = 30_000;
/// Seconds that `batch` gives a drawing unless the user asks for another time.
pub(crate) const BATCH_SECONDS: &str = "60";
/// The steps that the picture of a solid in the summary of a batch may take.
pub(crate) const PICTURE_STEPS: u64 = 5 * SECOND;
/// How long past its time limit a drawing of a batch may take to write what it found, before its process is ended.
pub(crate) const BATCH_GRACE: std::time::Duration = std::time::Duration::from_secs(60);
