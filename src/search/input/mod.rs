//! From a file to the few drawings that it could mean.

mod corrected;
mod sheets;

use std::collections::BTreeMap;

use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::formats::draw;
use crate::formats::read::{self, Source};
use crate::geom::{Bounds, Curve3, Frame, Point3, Tolerance, Vector3};
use crate::sheet::corrections::Stored;
use crate::sheet::drawing::{Angle, Doubt, Drawing, Line, Style, View};
pub(crate) use crate::sheet::layout::Reading;
use crate::sheet::layout::{self, ReadOptions, Survey};
use crate::sheet::unread;

/// A file as it was read, ready to be solved.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// Most plausible first. Empty if the file is a wireframe.
    pub(crate) readings: Vec<Reading>,
    /// The edges of a wireframe in space, with their bounding box at the origin. Empty if the file is a drawing.
    pub(crate) wireframe: Vec<Curve3>,
    /// How many entities of each kind were not read.
    pub(crate) skipped: BTreeMap<String, usize>,
    /// The tolerance that the user asked for, in millimetres. The solver then tries no other for points.
    pub(crate) tolerance: Option<f64>,
    /// What each line was taken for, if the file is a sheet.
    pub(crate) survey: Option<Survey>,
    /// The other parts on its sheet.
    pub(crate) neighbours: Vec<Input>,
    /// The pages that were not read, if none was asked for.
    pub(crate) unread_pages: Vec<usize>,
    /// How many pages its file has, and how many parts its sheet shows. Both are 0 if it is no sheet.
    pub(crate) pages: usize,
    pub(crate) parts: usize,
    /// What the user put right. Whatever concerns the sheet is in the readings already.
    pub(crate) corrections: Stored,
}

impl Input {
    /// Reads a drawing or a wireframe from the content of a file, in whichever format that shows.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if it cannot be read or has no two views, and [`Error::Stopped`] if the budget runs out.
    pub fn from_bytes(bytes: Vec<u8>, options: &ReadOptions, budget: &Budget) -> Result<Self, Error> {
        options.validate()?;
        read::file::check_size(bytes.len() as u64)?;
        let budget = &budget.for_job(false);
        let options = &options.corrected(&bytes)?;
        let first = if options.page.is_none() && read::has_pages(&bytes) {
            Self::of_pages(&bytes, options, budget)?
        } else {
            Self::of(read::parse(bytes, options.page, budget)?, options, budget)?
        };
        first.with(&options.corrections.0)
    }

    /// How the file was read, as an SVG picture: the sheet with each view named, and each line coloured as visible,
    /// hidden or ignored. Its coordinates are the sheet's, with Y negated.
    #[must_use]
    pub fn picture(&self) -> String {
        match (&self.survey, self.readings.first()) {
            (Some(survey), _) => draw::survey(survey),
            (None, Some(reading)) => draw::svg(&reading.drawing, Angle::Third, &[]),
            (None, None) => {
                let frame = Frame::new(Point3::origin(), Vector3::new(1.0, -0.8, 0.6), Vector3::new(0.8, 1.0, 0.0));
                let flat =
                    self.wireframe.iter().map(|edge| edge.mapped(|p| frame.flatten(p), |v| frame.flatten_vector(v)));
                let lines = flat.map(|curve| Line::new(curve, Style::Visible)).collect();
                let view = View::new("wireframe", frame, lines);
                draw::svg(&Drawing { views: vec![view], noise: 0.0 }, Angle::Third, &[])
            }
        }
    }

    /// The lines as they were read or traced, as a DXF file to mend and solve again. `None` for a wireframe.
    pub(crate) fn dxf(&self) -> Option<String> {
        let named = || Some(draw::dxf(&self.readings.first()?.drawing, Angle::Third));
        self.survey.as_ref().map(draw::survey_dxf).or_else(named)
    }

    /// A sentence on the entities that were not read, if there are any.
    pub(crate) fn skipped_note(&self) -> Option<String> {
        let kinds: Vec<_> = self.skipped.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
        (!kinds.is_empty()).then(|| format!("These entities were skipped: {}.", kinds.join(", ")))
    }

    /// A doubt if an entity that was not read may shape the part.
    pub(crate) fn unread_doubt(&self) -> Option<Doubt> {
        unread::doubt_of_kinds(self.skipped.keys().map(String::as_str))
    }

    /// The tolerances to try in turn on a part of this size, whose reader expects an error of `noise`.
    pub(crate) fn tolerances(&self, size: f64, noise: f64) -> Vec<Tolerance> {
        self.tolerance.map_or_else(|| Tolerance::ladder(size, noise), |given| Tolerance::given(given, size))
    }

    fn of(source: Source, options: &ReadOptions, budget: &Budget) -> Result<Self, Error> {
        let input = Self { tolerance: options.tolerance, ..Self::default() };
        Ok(match source {
            Source::Drawing(drawing) => Self { readings: vec![layout::read_named(drawing, options)], ..input },
            Source::Wireframe(edges) => {
                let bounds = Bounds::all(edges.iter().map(Curve3::bounds));
                let (low, factor) =
                    (bounds.low, options.size.map_or(options.factor(), |size| size / bounds.extent().max()));
                let placed = |edge: &Curve3| edge.mapped(|p| ((p - low) * factor).into(), |v| v * factor);
                Self { wireframe: edges.iter().map(placed).collect(), ..input }
            }
            Source::Sheet(sheet) => Self::of_sheet(sheet, options, budget)?,
        })
    }
}
