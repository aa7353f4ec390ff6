//! A sheet as its file has it, whatever the format: every reader makes one, and layout takes it apart.

use crate::geom::{Curve2, Point2};

/// Blocks are expanded and transforms applied. Y is up. Lengths are in the file's own unit; for SVG and PDF, in
/// millimetres of paper.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sheet {
    pub marks: Vec<Mark>,
    pub texts: Vec<Text>,
    pub dimensions: Vec<Dimension>,
    /// Millimetres to the file's unit, if the file says.
    pub unit: Option<f64>,
    /// Whether lengths are those of a printed page, so that the title block's scale applies.
    pub on_paper: bool,
    /// How many entities of each kind were not read.
    pub skipped: std::collections::BTreeMap<String, usize>,
}

/// One entity or subpath: a line, an arc, a polyline, a chain of Béziers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mark {
    /// Joined end to end. Each chord of a polyline is a line, and each Bézier of a path a spline of one span.
    pub curves: Vec<Curve2>,
    pub layer: String,
    /// The name of the linetype in effect, if the format has names.
    pub linetype: String,
    /// Dash, gap, dash, gap: all non-negative, a dot as zero. Empty for a continuous line.
    pub dashes: Vec<f64>,
    /// The pen's width in millimetres of paper, if the file says.
    pub width: Option<f64>,
    /// The colour of a printed line.
    pub colour: Option<[u8; 3]>,
    pub role: Role,
}

/// What the file offers to tell continuous lines apart by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pen<'a> {
    layer: &'a str,
    width: Option<u64>,
    colour: Option<[u8; 3]>,
}

impl Mark {
    pub fn pen(&self) -> Pen<'_> {
        Pen { layer: &self.layer, width: self.width.map(f64::to_bits), colour: self.colour }
    }
}

/// What the file itself says that a mark is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    /// A stroked line, which may be anything.
    #[default]
    Line,
    /// The outline of a filled shape: an arrowhead, a logo, a letter.
    Fill,
    /// The boundary of a hatch entity.
    Hatch,
    /// Part of a dimension, a leader or a table.
    Annotation,
}

#[derive(Clone, Debug)]
pub(crate) struct Text {
    /// Plain text, without formatting codes.
    pub text: String,
    /// About the middle of the text.
    pub at: Point2,
    pub height: f64,
    /// The direction of the baseline, in radians.
    pub angle: f64,
}

/// A dimension entity that states a length.
#[derive(Clone, Debug)]
pub(crate) struct Dimension {
    pub at: Point2,
    /// The length between its points, in the file's unit.
    pub measured: f64,
    /// The number that the reader of the drawing sees.
    pub stated: f64,
}
