//! A sheet as its file has it, whatever the format: every reader makes one, and layout takes it apart.

use std::sync::Arc;

use super::corrections::GivenRole;
use super::pixels::Pixels;
use crate::geom::{Bounds, Curve2, Point2, Vector2};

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
    /// Whether the file has no arcs, and any that the sheet has were fitted to its chords or Béziers.
    pub has_only_fitted_arcs: bool,
    /// Whether the file draws many of its lines as thin filled shapes, which have no dash patterns.
    pub has_filled_lines: bool,
    /// How many pages the file has besides this one.
    pub other_pages: usize,
    /// Where it has raster pictures and embedded documents, which are not read.
    pub images: Vec<Bounds<2>>,
    /// How many entities of each kind were not read.
    pub skipped: std::collections::BTreeMap<String, usize>,
    /// What is known of its lines, if they were traced from a picture.
    pub traced: Option<Traced>,
}

/// Lengths are the sheet's.
#[derive(Clone, Debug)]
pub(crate) struct Traced {
    /// How far apart two points that should be one can be.
    pub noise: f64,
    /// Whether the file says how large its pixels are, so that the sheet is as large as its paper.
    pub has_resolution: bool,
    /// The usual dash and gap of the hidden lines, each of which is one mark.
    pub dashes: Option<[f64; 2]>,
    pub backdrop: Arc<Backdrop>,
}

/// The picture as it lies under the marks, from the origin.
#[derive(Debug)]
pub(crate) struct Backdrop {
    /// Paper is 0. The first row is the lowest.
    pub ink: Pixels,
    pub size: Vector2,
}

impl Sheet {
    /// Whether its file draws arcs as such.
    pub fn has_arcs(&self) -> bool {
        let mut curves = self.marks.iter().flat_map(|mark| &mark.curves);
        !self.has_only_fitted_arcs && curves.any(|curve| matches!(curve, Curve2::Ellipse(_)))
    }

    /// Whether the dashes of a mark, if it is a hidden line, were separate strokes, so that a gap can hide its end.
    pub fn has_loose_dashes(&self, mark: usize) -> bool {
        self.traced.is_some() || self.marks[mark].dashes.is_empty()
    }

    /// Lays another page to the right of this one, and lower, so that nothing lines up by chance.
    pub fn append(&mut self, page: Self) {
        /// The gap between the pages, and the drop, as shares of the first one's size.
        const APART: [f64; 2] = [0.1, -1.1];
        const INCH: f64 = 25.4;
        let bounds = |sheet: &Self| Bounds::all(sheet.marks.iter().flat_map(|mark| &mark.curves).map(Curve2::bounds));
        let (ours, theirs) = (bounds(self), bounds(&page));
        let shift = Vector2::new(ours.high.x - theirs.low.x, 0.0) + ours.extent().component_mul(&Vector2::from(APART));
        // Whole inches keep the points on the grid to which they were rounded.
        let shift = shift.map(|length| (length / INCH).ceil() * INCH);
        let moved =
            |mark: Mark| Mark { curves: mark.curves.iter().map(|curve| curve.shifted(shift)).collect(), ..mark };
        let noise = page.traced.as_ref().map_or(0.0, |traced| traced.noise);
        self.traced = self.traced.take().or(page.traced);
        self.traced.iter_mut().for_each(|traced| traced.noise = traced.noise.max(noise));
        self.marks.extend(page.marks.into_iter().map(moved));
        self.texts.extend(page.texts.into_iter().map(|text| Text { at: text.at + shift, ..text }));
        self.images.extend(page.images.iter().map(|image| Bounds::of([image.low + shift, image.high + shift])));
        page.skipped.into_iter().for_each(|(kind, count)| *self.skipped.entry(kind).or_default() += count);
    }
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
    /// What a correction says that it is.
    pub given: Option<GivenRole>,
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
    /// A traced line that runs on into annotation, and may be part of that.
    Doubtful,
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
