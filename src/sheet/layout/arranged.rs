//! Reads a sheet that has two or more views: names them in each angle, and sets sections aside.

use super::clutter::section;
use super::find::{Finder, Finding};
use super::views::Views;
use super::{Reading, Survey, angle, window};
use crate::base::cost::Item;
use crate::base::error::{Error, Result};
use crate::geom::Bounds;
use crate::sheet::drawing::{Doubt, DoubtKind};

const SHADED: &str = "Every view has hatching and none is captioned as a section: the hatching was taken as shading.";
const AGAINST_THE_SHEET: &str = "The views fit only in the angle that the sheet does not state, so the solid may be a mirror image; --angle sets it.";
/// Each reading multiplies the hypotheses, so there are no more than this.
const MOST_READINGS: usize = 10;

pub(super) fn read_findings(finder: &Finder, findings: Vec<Finding>) -> Result<(Vec<Reading>, Survey)> {
    let (mut readings, mut survey) = (Vec::new(), None);
    for (rank, finding) in findings.into_iter().enumerate() {
        match read_finding(finder, finding) {
            Ok((found, first)) => {
                readings.extend(found.into_iter().map(|reading| reading.paying(Item::OtherViews, rank)));
                survey.get_or_insert(first);
            }
            Err(Error::Input { .. }) if survey.is_some() => {}
            Err(error) => return Err(error),
        }
    }
    readings.sort_by_key(|reading| reading.bill.total());
    readings.truncate(MOST_READINGS);
    let unused = finder.options.thickness.map(|_| "The sheet has views that line up, so --thickness was not used.");
    readings.iter_mut().for_each(|reading| reading.notes.extend(unused.map(str::to_owned)));
    Ok((readings, survey.unwrap_or_default()))
}

/// The readings of one set of views in each angle, and those that take more liberties with the lines.
fn read_finding(finder: &Finder, Finding { sorting, plan }: Finding) -> Result<(Vec<Reading>, Survey)> {
    let (sheet, all) = (finder.sheet, plan.boxes().collect::<Vec<_>>());
    let hatched = |view: &Bounds<2>| section::is_hatched(&sorting.strokes, view);
    let captioned = |view: &Bounds<2>| section::is_captioned(&sheet.texts, view, &all);
    // A section is cut through a plain view. Three hatched views and no plain one are not sections, but shaded.
    let shaded = all.len() > 2 && all.iter().all(|view| hatched(view) && !captioned(view));
    let is_section = |view: &Bounds<2>| !shaded && (hatched(view) || captioned(view));
    let (sections, plain): (Vec<_>, Vec<_>) = all.iter().partition(|view| is_section(view));
    if let ([section, ..], [] | [_]) = (&sections[..], &plain[..]) {
        let message = "is a section, which cannot be read as a plain view, and a solid needs two plain views";
        return Err(Error::input(format!("the view {} {message}", window(section))));
    }
    let stated = angle::noted(sheet).or_else(|| angle::symbol(sheet, &all));
    let views = Views::new(finder, sorting, &plain, &sections)?;
    let mut order = angle::order(&plan, &plain, finder.options.angle, stated, views.size.inches);
    // The layout only suggests an angle. Hidden lines refute the wrong one, but without them both may have a solid.
    order.tied |= stated.is_none() && order.angles.len() > 1 && !views.has_dashes() && plain.len() > 3;
    let (mut readings, mut survey) = (Vec::new(), None);
    for (rank, &angle) in order.angles.iter().enumerate() {
        let named = all.iter().zip(angle::namings(&plan, angle));
        let namings: Vec<_> = named.filter(|(view, _)| plain.contains(view)).map(|(_, naming)| naming).collect();
        survey.get_or_insert_with(|| views.survey(&namings));
        for mut reading in views.readings(&namings, finder.budget)? {
            (reading.angle, reading.tied) = (Some(angle), order.tied && rank > 0);
            reading.notes.insert(0, order.note(rank));
            let set_aside = |view| {
                format!(
                    "The view {} is a section and was set aside: what only it shows is not in the solid.",
                    window(view)
                )
            };
            reading.doubts.extend(sections.iter().map(|view| Doubt::new(DoubtKind::Unused, set_aside(view))));
            reading.doubts.extend(shaded.then(|| Doubt::new(DoubtKind::Reading, SHADED)));
            let against_the_sheet = rank > 0 && stated.is_some() && !order.tied;
            reading.doubts.extend(against_the_sheet.then(|| Doubt::new(DoubtKind::Reading, AGAINST_THE_SHEET)));
            readings.push(reading.paying(Item::OtherAngle, if order.tied { 0 } else { rank }));
        }
    }
    let mut survey = survey.unwrap_or_default();
    survey.views.extend(sections.iter().map(|&view| ("section (set aside)", view)));
    Ok((readings, survey))
}
