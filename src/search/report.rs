//! What a job found. Serialised, it is the JSON report.

use num_bigint::BigUint;
use serde::Serialize;

use super::Tried;
use crate::candidates::Candidates;
use crate::geom::solid::Solid;
use crate::sheet::drawing::{Angle, Doubt, Drawing, Hidden, Problem};
use crate::sheet::layout::Placement;

/// The solids of a drawing, or why it has none.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// How the job ended.
    pub status: Status,
    /// How many solids are known to exist.
    pub count: Count,
    /// Whether there are no others.
    pub complete: bool,
    /// Whether the first solution needs no second look: there is one, and there are no doubts.
    pub sure: bool,
    /// Each reason to look at the first solution again. Without a solution, the one reason is that there is none.
    pub doubts: Vec<Doubt>,
    /// The conventions that the first solution rests on, as sentences.
    pub assumptions: Vec<String>,
    /// What the first solution was held against.
    pub checks: Vec<Check>,
    /// The best of them, best first.
    pub solutions: Vec<Solution>,
    /// Why there is no solid, what a repair changed for the first solution, or what an approximate solid does not explain.
    pub problems: Vec<Problem>,
    /// The independent choices whose product is `count`.
    pub choices: Vec<Choice>,
    /// What would tell the solutions apart, as a sentence.
    pub advice: Option<String>,
    /// The convention for hidden lines under which the drawing was solved.
    pub hidden: Option<Hidden>,
    /// The arrangement of views under which the sheet was read.
    pub angle: Option<Angle>,
    /// The distance in millimetres below which two points were one.
    pub tolerance: f64,
    /// The names of the views that were used.
    pub views: Vec<String>,
    /// What was guessed or set aside, as sentences.
    pub notes: Vec<String>,
    /// What the user should look at before trusting the result.
    pub warnings: Vec<String>,
    /// The stage and the limit that ended the job early, if one did.
    pub stopped: Option<String>,
    /// How many models were no valid solid or failed re-projection. They are not listed.
    pub rejected: usize,
    /// The size of what each stage built.
    pub stages: Stages,
    /// The best of the hypotheses that were tried: those with a solid first, and then by cost.
    pub hypotheses: Vec<Tried>,
    /// The drawing as it was read, under the reading that was solved.
    #[serde(skip)]
    pub(crate) drawing: Drawing,
    /// The drawing that the first solution has, if it is a repair.
    #[serde(skip)]
    pub(crate) corrected: Option<Drawing>,
    /// Where its views lie on the sheet.
    #[serde(skip)]
    pub(crate) placements: Vec<Placement>,
    #[serde(skip)]
    pub(crate) candidates: Candidates,
}

/// How a job ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// At least one solid has the drawing.
    Solved,
    /// No solid has the drawing, and those listed have a corrected one.
    Repaired,
    /// No solid has the drawing.
    #[default]
    NoSolution,
    /// A time or size limit was reached before any solid was found.
    Stopped,
    /// No exact solid was found. The one that is listed lacks the lines that are the problems.
    Approximate,
}

/// A number of solids, exact however large. In JSON it is a number with all its digits.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Count(pub(crate) BigUint);

impl Count {
    /// The number, if it fits in 64 bits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }
}

impl std::fmt::Display for Count {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl Serialize for Count {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let digits = serde_json::value::RawValue::from_string(self.to_string()).map_err(serde::ser::Error::custom)?;
        digits.serialize(serializer)
    }
}

/// One solid that has the drawing.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Solution {
    /// In cubic millimetres, of the exact solid.
    pub volume: f64,
    /// In square millimetres, of the exact solid.
    pub area: f64,
    /// How many separate lumps of material it has.
    pub bodies: usize,
    /// How many faces it has. The halves of a curved face count as one.
    pub faces: usize,
    /// What it and its reading of the sheet pay for. Lower is more plausible.
    pub cost: u64,
    /// The files written for it, relative to the output folder.
    pub files: Vec<String>,
    /// The arrangement of views that gives it.
    pub angle: Option<Angle>,
    /// What must change in the drawing for this solid to have it. Empty unless it is a repair.
    pub changes: Vec<Problem>,
    /// The solid itself.
    #[serde(skip)]
    pub solid: Solid,
}

/// Something that the first solution was held against.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// What it was: `validity`, `dimensions`, `mass`, `flat pattern`, `edges` of a wireframe, the `thickness` or the
    /// `diameters` of a part in one view, or a view, as in `front view` or `pictorial view`.
    pub against: String,
    /// Whether the two agree, with nothing forgiven or changed.
    pub passed: bool,
    /// The result in words.
    pub message: String,
}

/// A place where the solutions differ, whatever is chosen elsewhere.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Choice {
    /// How many ways there are to build this place.
    pub alternatives: usize,
    /// The low corner of the box round it.
    pub low: [f64; 3],
    /// The high corner of the box round it.
    pub high: [f64; 3],
}

/// How many of each thing the stages built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Stages {
    /// Candidate vertices.
    pub vertices: usize,
    /// Candidate edges, without the cutting edges.
    pub edges: usize,
    /// Edges along which two candidate faces cross.
    pub cutting_edges: usize,
    /// Candidate faces.
    pub faces: usize,
    /// Bounded blocks.
    pub blocks: usize,
    /// Variables of the formula.
    pub variables: usize,
    /// Clauses of the formula.
    pub clauses: usize,
}
