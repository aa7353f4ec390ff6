//! From a file to the few drawings that it could mean.

use std::collections::BTreeMap;

use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::base::limits;
use crate::formats::draw;
use crate::formats::read::{self, Source};
use crate::geom::{Bounds, Curve3, Frame, Point3, Tolerance, Vector3};
use crate::sheet::drawing::{Angle, Doubt, DoubtKind, Drawing, Line, Style, View};
pub(crate) use crate::sheet::layout::Reading;
use crate::sheet::layout::{self, ReadOptions, Survey};
use crate::sheet::lettering;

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
    /// Reads a drawing or a wireframe from the content of a file, in whichever format that shows.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if it cannot be read or has no two views, and [`Error::Stopped`] if the budget runs out.
    pub fn from_bytes(bytes: Vec<u8>, options: &ReadOptions, budget: &Budget) -> Result<Self, Error> {
        options.validate()?;
        let budget = &budget.for_job(false);
        if options.page.is_none() && read::has_pages(&bytes) {
            return Self::of_pages(&bytes, options, budget);
        }
        Self::of(read::parse(bytes, options.page, budget)?, options, budget)
    }

    /// Reads the first page. If that has no two views, a later page may have the rest.
    fn of_pages(bytes: &[u8], options: &ReadOptions, budget: &Budget) -> Result<Self, Error> {
        let page = |number: usize| read::parse(bytes.to_vec(), Some(number), budget);
        let first = match page(1)? {
            Source::Sheet(sheet) if sheet.other_pages > 0 => sheet,
            only => return Self::of(only, options, budget),
        };
        let (last, mut outcome) = (first.other_pages + 1, Self::of(Source::Sheet(first.clone()), options, budget));
        for number in 2..=last.min(limits::PAGES_PAIRED) {
            let (Err(Error::Input { .. }), true) = (&outcome, options.windows.is_empty()) else { break };
            let Ok(Source::Sheet(later)) = page(number) else { continue };
            let mut both = first.clone();
            both.append(later);
            match Self::of(Source::Sheet(both), options, budget) {
                Err(Error::Input { .. }) => {}
                paired => outcome = paired.map(|input| input.noting(&format!("Page {number} was read with page 1."))),
            }
        }
        outcome
    }

    fn noting(mut self, note: &str) -> Self {
        self.readings.iter_mut().for_each(|reading| reading.notes.push(note.to_owned()));
        self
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
                let view = View { name: "wireframe".to_owned(), frame, lines, labels: Vec::new() };
                draw::svg(&Drawing { views: vec![view], noise: 0.0 }, Angle::Third, &[])
            }
        }
    }

    /// A sentence on the entities that were not read, if there are any.
    pub(crate) fn skipped_note(&self) -> Option<String> {
        let kinds: Vec<_> = self.skipped.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
        (!kinds.is_empty()).then(|| format!("These entities were skipped: {}.", kinds.join(", ")))
    }

    /// A doubt if an entity that was not read may shape the part. Points cannot, and pictures and embedded
    /// documents on a sheet are logos, tables or shading.
    pub(crate) fn unread_doubt(&self) -> Option<Doubt> {
        const HARMLESS: [&str; 4] = ["point", "image", "oleframe", "ole2frame"];
        let kinds = self.skipped.keys().map(String::as_str);
        let kinds: Vec<_> = kinds.filter(|kind| !HARMLESS.contains(&&*kind.to_lowercase())).collect();
        let message =
            format!("Entities that may shape the part were not read: {}. Explode them into lines.", kinds.join(", "));
        (!kinds.is_empty()).then(|| Doubt::new(DoubtKind::Unused, message))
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
            Source::Sheet(mut sheet) => {
                lettering::read(&mut sheet, budget)?;
                let mending = layout::breaks::mend(&mut sheet, options, budget)?;
                let (mut readings, survey) = layout::read(&sheet, options, budget)?;
                for reading in &mut readings {
                    reading.notes.extend(mending.notes.iter().cloned());
                    reading.doubts.extend(mending.doubts.iter().cloned());
                }
                readings
                    .iter_mut()
                    .filter(|reading| reading.drawing.noise == 0.0)
                    .for_each(|reading| reading.drawing.roughen());
                let message = format!(
                    "Pages that were not read, and may show more of this part or other parts: {}. --page chooses one.",
                    sheet.other_pages
                );
                let unread =
                    (sheet.other_pages > 0 && options.page.is_none()).then(|| Doubt::new(DoubtKind::Unused, message));
                readings.iter_mut().for_each(|reading| reading.doubts.extend(unread.clone()));
                Self { readings, survey: Some(survey), skipped: sheet.skipped, ..input }
            }
        })
    }
}
