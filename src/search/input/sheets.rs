//! From the pages of a file to the parts that they show.

use super::Input;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::PAGES_PAIRED;
use crate::formats::read::{self, Source};
use crate::sheet::drawing::{Doubt, DoubtKind};
use crate::sheet::layout::{self, Measured, ReadOptions, Remarks, breaks};
use crate::sheet::marks::Sheet;
use crate::sheet::{gaps, lettering, parts, unread};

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
        // Tracing has read the lettering and closed the gaps.
        let note = if sheet.traced.is_some() {
            Some("The lines were traced from a picture; `inspect -o picture.svg` draws them over it.".to_owned())
        } else {
            lettering::read(&mut sheet, budget)?;
            let closed = gaps::close(&mut sheet, budget)?;
            (closed > 0).then(|| format!("Ends that nearly met other lines were brought to them: {closed}."))
        };
        let measured = Measured::of(&sheet);
        let mending = breaks::mend(&measured, options, budget)?;
        let measured = mending.sheet.as_ref().map_or(measured, Measured::of);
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
        Ok(each.next().map_or(whole, |first| Self { neighbours: each.collect(), ..first }))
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
        Ok(Self { readings, survey: Some(survey), skipped, tolerance: options.tolerance, ..Self::default() })
    }

    fn noting(mut self, note: &str) -> Self {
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
