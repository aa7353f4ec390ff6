//! Reads a sheet that has two or more views: names them in each angle, and each section by its cutting line.

use super::angle::{Naming, Order};
use super::find::{Finder, Finding, Sorting};
use super::place::Plan;
use super::sections::facing::Named;
use super::sections::{self, Section};
use super::views::Views;
use super::{Reading, Survey, angle, window};
use crate::base::cost::Item;
use crate::base::error::{Error, Result};
use crate::geom::Bounds;
use crate::sheet::drawing::{Angle, Doubt, DoubtKind};

const SHADED: &str = "Every view has hatching and none is captioned as a section: the hatching was taken as shading.";
const AGAINST_THE_SHEET: &str = "The views fit only in the angle that the sheet does not state, so the solid may be a mirror image; --angle sets it.";
const UNPLACED: &str =
    "is a section, and neither a cutting line nor its size says where it is cut; --view names its side";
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
    // The first that does without a section is the way out if all the others are misreadings.
    let last_resort = readings.iter().position(|reading| reading.bill.has(Item::SectionUnused));
    last_resort.filter(|&k| k >= MOST_READINGS).into_iter().for_each(|k| readings.swap(k, MOST_READINGS - 1));
    readings.truncate(MOST_READINGS);
    let unused = finder.options.thickness.map(|_| "The sheet has views that line up, so --thickness was not used.");
    readings.iter_mut().for_each(|reading| reading.notes.extend(unused.map(str::to_owned)));
    Ok((readings, survey.unwrap_or_default()))
}

/// One set of views, of which some may be sections.
struct Arrangement<'a> {
    finder: &'a Finder<'a>,
    plan: &'a Plan,
    /// The plan's views, and then the sections that stand apart.
    windows: Vec<Bounds<2>>,
    sections: Vec<Section>,
    /// The sections that are not read.
    set_aside: Vec<Bounds<2>>,
}

/// The readings of one set of views. If the sheet does not say where a section is cut, the last do without it.
fn read_finding(finder: &Finder, Finding { mut sorting, plan }: Finding) -> Result<(Vec<Reading>, Survey)> {
    let planned: Vec<_> = plan.boxes().collect();
    let is_apart = |figure: &Bounds<2>| planned.iter().all(|view| !view.meets(figure));
    let others: Vec<_> = sorting.figures(&sorting.groups()).into_iter().filter(is_apart).collect();
    let mut sections = sections::gather(finder, &mut sorting, &planned, &others);
    // A section is cut through a plain view. Three hatched views and no plain one are not sections, but shaded.
    let is_bare = |view: &Bounds<2>| sections.iter().any(|section| section.window == *view && section.letter.is_none());
    let is_shaded = planned.len() > 2 && planned.iter().all(is_bare);
    sections.retain(|_| !is_shaded);
    let with = |kept: &dyn Fn(&Section) -> bool| {
        let (sections, unused): (Vec<_>, Vec<_>) = sections.iter().cloned().partition(kept);
        let set_aside: Vec<_> = unused.iter().map(|section| section.window).collect();
        let mut windows: Vec<_> = planned.iter().copied().filter(|view| !set_aside.contains(view)).collect();
        windows.extend(sections.iter().map(|section| section.window).filter(|window| !planned.contains(window)));
        Arrangement { finder, plan: &plan, windows, sections, set_aside }.read(sorting.clone())
    };
    let (mut readings, mut survey) = with(&|_| true)?;
    if !sections.iter().all(Section::has_cutting_line) {
        let (without, other) = with(&Section::has_cutting_line)?;
        survey = if readings.is_empty() { other } else { survey };
        let unused = usize::from(!readings.is_empty());
        readings.extend(without.into_iter().map(|reading| reading.paying(Item::SectionUnused, unused)));
    }
    if readings.is_empty() {
        let place = sections.first().map_or(planned[0], |section| section.window);
        return Err(Error::input(format!("the view {} {UNPLACED}", window(&place))));
    }
    readings
        .iter_mut()
        .for_each(|reading| reading.doubts.extend(is_shaded.then(|| Doubt::new(DoubtKind::Reading, SHADED))));
    Ok((readings, survey))
}

impl Arrangement<'_> {
    /// The readings in each angle, and those that take more liberties with the lines. None with fewer than two views.
    fn read(&self, sorting: Sorting) -> Result<(Vec<Reading>, Survey)> {
        if self.windows.len() < 2 {
            return Ok(Default::default());
        }
        let sheet = self.finder.sheet;
        let is_plain = |view: &Bounds<2>| self.sections.iter().all(|section| section.window != *view);
        let plain: Vec<_> = self.windows.iter().copied().filter(is_plain).collect();
        let stated = angle::noted(sheet).or_else(|| angle::symbol(sheet, &self.windows));
        let views = Views::new(self.finder, sorting, &self.windows, self.sections.clone(), &self.set_aside)?;
        let mut order =
            angle::order(self.plan, &self.suggesting(), self.finder.options.angle, stated, views.size.inches);
        // The layout only suggests an angle. Hidden lines refute the wrong one, but without them both may have a solid.
        order.tied |= stated.is_none() && order.angles.len() > 1 && !views.has_dashes() && plain.len() > 3;
        self.follow_arrows(&mut order, &views, stated.is_some(), plain.len());

        let (mut readings, mut survey) = (Vec::new(), None);
        for (rank, &angle) in order.angles.iter().enumerate() {
            for (departure, namings) in self.namings(angle, &views).into_iter().enumerate() {
                survey.get_or_insert_with(|| views.survey(&namings));
                for mut reading in views.readings(&namings, self.finder.budget)? {
                    (reading.angle, reading.tied) = (Some(angle), order.tied && rank > 0);
                    reading.notes.insert(0, order.note(rank));
                    reading.doubts.extend(self.set_aside.iter().map(unused));
                    let against_the_sheet = rank > 0 && stated.is_some() && !order.tied;
                    reading.doubts.extend(against_the_sheet.then(|| Doubt::new(DoubtKind::Reading, AGAINST_THE_SHEET)));
                    reading.bill.add(Item::OtherCut, departure.min(1));
                    readings.push(reading.paying(Item::OtherAngle, if order.tied { 0 } else { rank }));
                }
            }
        }
        let mut survey = survey.unwrap_or_default();
        survey.views.extend(self.set_aside.iter().map(|&view| ("section (set aside)".to_owned(), view)));
        Ok((readings, survey))
    }

    /// The views whose places suggest an angle. A section with a letter may stand anywhere, unless it is the front.
    fn suggesting(&self) -> Vec<Bounds<2>> {
        let is_lettered =
            |view: &Bounds<2>| self.sections.iter().any(|section| section.window == *view && section.letter.is_some());
        let suggests = |(k, view): &(usize, Bounds<2>)| self.windows.contains(view) && (*k == 0 || !is_lettered(view));
        self.plan.boxes().enumerate().filter(suggests).map(|(_, view)| view).collect()
    }

    /// The arrows of a cutting line say which way its section looks, and so in which angle it stands.
    fn follow_arrows(&self, order: &mut Order, views: &Views, is_stated: bool, plain: usize) {
        let agrees = |angle: &Angle| {
            let (planned, own) = (angle::namings(self.plan, *angle), self.namings(*angle, views).into_iter().next());
            let named = |view: Bounds<2>| Some(own.as_ref()?[self.windows.iter().position(|other| *other == view)?]);
            self.plan.boxes().zip(planned).all(|(view, naming)| named(view).is_none_or(|own| own == naming))
        };
        let (agreeing, others): (Vec<Angle>, Vec<Angle>) = order.angles.iter().partition(|angle| agrees(angle));
        if !is_stated && !agreeing.is_empty() && !others.is_empty() {
            order.settle([agreeing, others].concat(), "as the arrows of a cutting line show");
        }
        if plain < 2 && self.sections.iter().all(Section::has_arrows) {
            order.angles.truncate(1);
        }
    }

    /// A naming for each window: first the likeliest for all, and then with one section named otherwise.
    fn namings(&self, angle: Angle, views: &Views) -> Vec<Vec<Naming>> {
        let planned: Vec<_> = self.plan.boxes().zip(angle::namings(self.plan, angle)).collect();
        let planned = |window: &Bounds<2>| planned.iter().find(|(view, _)| view == window).map(|(_, naming)| *naming);
        let known = |(k, window): (usize, &Bounds<2>)| {
            Some(Named { window: *window, naming: planned(window)?, enlargement: views.enlargement(k) })
        };
        let named: Vec<_> = self.windows.iter().enumerate().filter_map(known).collect();
        let own =
            |(k, window): (usize, &Bounds<2>)| match self.sections.iter().find(|section| section.window == *window) {
                Some(section) => section.namings(planned(window), &named, angle, views.enlargement(k)),
                None => planned(window).into_iter().collect(),
            };
        let each: Vec<Vec<Naming>> = self.windows.iter().enumerate().map(own).collect();
        let Some(first) = each.iter().map(|own| own.first().copied()).collect::<Option<Vec<_>>>() else {
            return Vec::new();
        };
        let mut all = vec![first.clone()];
        for (k, &naming) in each.iter().enumerate().flat_map(|(k, own)| own[1..].iter().map(move |naming| (k, naming)))
        {
            all.push([&first[..k], &[naming], &first[k + 1..]].concat());
        }
        all
    }
}

fn unused(section: &Bounds<2>) -> Doubt {
    let message = "is a section that fits no plane, and was set aside: what only it shows is not in the solid.";
    Doubt::new(DoubtKind::Unused, format!("The view {} {message}", window(section))).on_sheet(*section)
}
