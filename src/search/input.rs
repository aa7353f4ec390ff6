//! From a file to the few drawings that it could mean.

use std::collections::BTreeMap;
use std::path::Path;

use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::formats::read::{self, Source};
use crate::geom::{Bounds, Curve3, Tolerance};
pub(crate) use crate::sheet::layout::Reading;
use crate::sheet::layout::{self, ReadOptions, Survey};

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
}

impl Input {
    /// Reads a drawing or a wireframe, in whichever format the file's content shows.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the file cannot be read or has no two views, and [`Error::Stopped`] if the budget runs out.
    pub fn open(path: &Path, options: &ReadOptions, budget: &Budget) -> Result<Self, Error> {
        options.validate()?;
        let source = read::open(path, options.page, budget)?;
        Self::of(source, options, budget).map_err(|error| error.in_file(path))
    }

    /// A sentence on the entities that were not read, if there are any.
    pub(crate) fn skipped_note(&self) -> Option<String> {
        let kinds: Vec<_> = self.skipped.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
        (!kinds.is_empty()).then(|| format!("These entities were skipped: {}.", kinds.join(", ")))
    }

    /// The tolerances to try in turn on a part of this size, whose reader expects an error of `noise`.
    pub(crate) fn tolerances(&self, size: f64, noise: f64) -> Vec<Tolerance> {
        self.tolerance.map_or_else(|| Tolerance::ladder(size, noise), |given| Tolerance::given(given, size))
    }

    fn of(source: Source, options: &ReadOptions, budget: &Budget) -> Result<Self, Error> {
        let input = Self { tolerance: options.tolerance, ..Self::default() };
        let factor = options.factor();
        Ok(match source {
            Source::Drawing(drawing) => Self { readings: vec![layout::read_named(drawing, options)], ..input },
            Source::Wireframe(edges) => {
                let low = Bounds::all(edges.iter().map(Curve3::bounds)).low;
                let placed = |edge: &Curve3| edge.mapped(|p| ((p - low) * factor).into(), |v| v * factor);
                Self { wireframe: edges.iter().map(placed).collect(), ..input }
            }
            Source::Sheet(sheet) => {
                let (mut readings, survey) = layout::read(&sheet, options, budget)?;
                readings
                    .iter_mut()
                    .filter(|reading| reading.drawing.noise == 0.0)
                    .for_each(|reading| reading.drawing.roughen());
                Self { readings, survey: Some(survey), skipped: sheet.skipped, ..input }
            }
        })
    }
}
