//! From the pages of a file to the parts that they show.

use super::Input;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::PAGES_PAIRED;
use crate::formats::read::{self, Source};
use crate::geom::Bounds;
use crate::sheet::drawing::{Doubt, DoubtKind};
use crate::sheet::layout::{self, Measured, ReadOptions, Remarks, Survey, breaks};
use crate::sheet::marks::Sheet;
use crate::sheet::{gaps, lettering, parts, unread};

/// A sheet on which no views were found.
pub(crate) struct Unread {
    pub survey: Survey,
    /// The boxes of the figures that may be views.
    pub figures: Vec<Bounds<2>>,
    /// How many pages its file has.
    pub pages: usize,
}

impl Input {
    /// Reads the first page. If that has no two views, a later page may have the rest.
    pub(super) fn of_pages(bytes: &[u8], options: &ReadOptions, budget: &Budget) -> Result<Self> {
        let page = |number: usize| read::parse(bytes.to_vec(), Some(number), budget);
        let first = match page(1)? {
            Source::Sheet(sheet) if sheet.other_pages > 0 => sheet,
            only => return Self::of(only, options, budget),
        };
        let later = 2..=first.other_pages + 1;
        let refusal = match Self::of_sheet(first.clone(), options, budget) {
            Err(refusal @ Error::Input { .. }) if options.windows.is_empty() => refusal,
            alone => return Ok(alone?.leaving(later.collect())),
        };
        for number in later.clone().take_while(|&number| number <= PAGES_PAIRED) {
            let Ok(Source::Sheet(other)) = page(number) else { continue };
            let mut both = first.clone();
            both.append(other);
            match Self::of_sheet(both, options, budget) {
                Err(Error::Input { .. }) => {}
                paired => {
                    let paired = paired?.noting(&format!("Page {number} was read with page 1."));
                    return Ok(paired.leaving(later.filter(|&other| other != number).collect()));
                }
            }
        }
        Err(refusal)
    }

    /// The part whose views are largest, with the sheet's other parts as its neighbours.
    pub(super) fn of_sheet(mut sheet: Sheet, options: &ReadOptions, budget: &Budget) -> Result<Self> {
        let note = prepare(&mut sheet, budget)?;
        let measured = Measured::of(&sheet);
        let mending = breaks::mend(&measured, options, budget)?;
        let measured = mending.sheet.as_ref().map_or(measured, Measured::of);
        let marked = options.corrections.0.marked(measured.sheet, budget)?;
        let measured = marked.as_ref().map_or(measured, Measured::of);
        let part = |measured: &Measured| {
            let part = Self::of_part(measured, &mending.remarks, options, budget)?;
            Ok::<_, Error>(note.iter().fold(part, |part, note| part.noting(note)))
        };
        let whole = part(&measured)?;
        let first = whole.readings.first().filter(|_| options.windows.is_empty());
        let regions = first.map(parts::regions).unwrap_or_default();
        let mut each = Vec::new();
        for k in 0..regions.len() {
            match part(&Measured::of(&parts::only(measured.sheet, &regions, k))) {
                // Those figures were no part's views, so they remain a doubt of the whole sheet.
                Err(Error::Input { .. }) => return Ok(whole),
                found => each.push(found?.noting(&format!("This is part {} of the sheet's {}.", k + 1, regions.len()))),
            }
        }
        let mut each = each.into_iter();
        Ok(each.next().map_or(whole, |first| Self { neighbours: each.collect(), parts: regions.len(), ..first }))
    }

    /// What can be shown of a file in which no part was found. `None` if it is no sheet.
    pub(crate) fn unread(bytes: Vec<u8>, options: &ReadOptions, budget: &Budget) -> Result<Option<Unread>> {
        let (options, budget) = (&options.corrected(&bytes)?, &budget.for_job(false));
        let Source::Sheet(mut sheet) = read::parse(bytes, options.page, budget)? else { return Ok(None) };
        prepare(&mut sheet, budget)?;
        let mended = breaks::mend(&Measured::of(&sheet), options, budget)?.sheet;
        let sheet = mended.unwrap_or(sheet);
        // The corrections themselves may be why it was refused.
        let marked = options.corrections.0.marked(&sheet, budget).unwrap_or_default();
        let (survey, figures) = layout::unarranged(&Measured::of(marked.as_ref().unwrap_or(&sheet)), options, budget)?;
        Ok((!survey.lines.is_empty()).then(|| Unread { survey, figures, pages: sheet.other_pages + 1 }))
    }

    fn of_part(measured: &Measured, remarks: &Remarks, options: &ReadOptions, budget: &Budget) -> Result<Self> {
        let (mut readings, survey) = layout::read(measured, options, budget)?;
        let views: Vec<_> = survey.views.iter().map(|view| view.1).collect();
        for reading in &mut readings {
            let figures: Vec<_> = reading.pictures.iter().map(|picture| picture.bounds).collect();
            reading.doubts.extend(unread::doubt_of_images(measured.sheet, &views, &figures));
            remarks.add_to(reading);
            if reading.drawing.noise == 0.0 {
                reading.drawing.align();
                reading.drawing.roughen();
            }
        }
        let skipped = measured.sheet.skipped.clone();
        let (pages, tolerance) = (measured.sheet.other_pages + 1, options.tolerance);
        Ok(Self { readings, survey: Some(survey), skipped, tolerance, pages, parts: 1, ..Self::default() })
    }

    pub(super) fn noting(mut self, note: &str) -> Self {
        self.readings.iter_mut().for_each(|reading| reading.notes.push(note.to_owned()));
        self
    }

    fn leaving(mut self, unread_pages: Vec<usize>) -> Self {
        let message = format!(
            "Other pages may show more of this part, and were not held against it: {}. --page chooses one.",
            unread_pages.len()
        );
        let doubt = (!unread_pages.is_empty()).then(|| Doubt::new(DoubtKind::Unused, message));
        self.readings.iter_mut().for_each(|reading| reading.doubts.extend(doubt.clone()));
        Self { unread_pages, ..self }
    }
}

/// Reads a sheet's lettering and closes its gaps. Returns a sentence on that, if one is due.
fn prepare(sheet: &mut Sheet, budget: &Budget) -> Result<Option<String>> {
    // Tracing has read the lettering and closed the gaps.
    Ok(if sheet.traced.is_some() {
        Some("The lines were traced from a picture; `inspect -o picture.svg` draws them over it.".to_owned())
    } else {
        lettering::read(sheet, budget)?;
        let closed = gaps::close(sheet, budget)?;
        (closed > 0).then(|| format!("Ends that nearly met other lines were brought to them: {closed}."))
    })
}
