//! Something that is wrong with a drawing, and where.

/// A fault of a drawing, in a draughtsman's words.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Problem {
    /// What sort of fault it is.
    pub kind: ProblemKind,
    /// The name of the view that has it.
    pub view: String,
    /// A polyline in millimetres of the part, from the lower left corner of the view's bounding box.
    pub points: Vec<[f64; 2]>,
    /// What is wrong and where, as a sentence.
    pub message: String,
}

/// The sorts of [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ProblemKind {
    /// The solid has an edge that the view does not show.
    MissingLine,
    /// The view has a line that no edge explains.
    ExtraLine,
    /// A line is dashed and should be solid, or the reverse.
    WrongStyle,
    /// Views disagree on a size or a position.
    SizeMismatch,
    /// One of a set of lines that cannot all be right.
    Conflict,
    /// Labels that contradict each other or the lines.
    Label,
    /// A section's cut is in the material, and the area is not hatched.
    MissingHatch,
    /// An area of a section is hatched, and the cut is not in the material.
    ExtraHatch,
}

impl ProblemKind {
    pub(crate) fn is_of_hatching(self) -> bool {
        matches!(self, Self::MissingHatch | Self::ExtraHatch)
    }
}
