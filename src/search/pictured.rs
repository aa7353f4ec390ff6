//! Says in a report how its first solid compares with the pictures on the sheet.

use super::queue::Outcome;
use super::{Check, Report, Solution, mirror, pictures};
use crate::base::cost::Item;
use crate::geom::Bounds;
use crate::sheet::drawing::{Doubt, DoubtKind};
use crate::sheet::layout::Picture;
use crate::verify::blank::{self, Blank};
use crate::verify::{Likeness, millimetres};

const AGAINST: &str = "pictorial view";
const CHOSEN: &str = "The pictorial view chose between solids that have the same views.";
const OUTDONE: &str = "The pictorial view agrees better with a less plausible solid than with this one; --solid-at or --empty-at chooses.";

/// What the pictures add to a report, and what they take from it.
#[derive(Default)]
pub(super) struct Pictured {
    checks: Vec<Check>,
    doubts: Vec<Doubt>,
    /// The doubts of figures that turn out to show the solid.
    answered: Vec<Doubt>,
    has_chosen: bool,
}

impl Pictured {
    pub fn of(outcome: &Outcome) -> Self {
        let mut pictured = Self::default();
        let Some(best) = outcome.solved.first() else { return pictured };
        let Some(first) = best.listing.solids.first() else { return pictured };
        for picture in pictures::figures(&best.hypothesis) {
            let (likeness, figure) = (first.likenesses.of(&picture.bounds), named(&picture.bounds));
            let message = match likeness {
                Some(Likeness::Agrees) => format!("its projection agrees with {figure}"),
                Some(Likeness::Close) => format!("its projection agrees with {figure} but for short stretches"),
                Some(Likeness::Differs) => format!("its projection has the outline of {figure}, but other lines"),
                _ if picture.unused.is_some() => continue,
                Some(Likeness::Unlike) => format!("no pose was found in which it looks like {figure}"),
                None => format!("a limit was reached before it was compared with {figure}"),
            };
            let passed = likeness == Some(Likeness::Agrees);
            pictured.checks.push(Check { against: AGAINST.to_owned(), passed, message });
            pictured.answered.extend(picture.unused.clone().filter(|_| passed));
            pictured
                .doubts
                .extend((likeness == Some(Likeness::Differs)).then(|| contradiction(&figure).on_sheet(picture.bounds)));
        }
        let figures = best.hypothesis.reading.into_iter().flat_map(|reading| &reading.pictures);
        figures.filter(|figure| figure.is_flat_pattern).for_each(|figure| pictured.unfold(figure, &first.solution));
        let is_any_shown = outcome.solved.iter().any(|attempt| pictures::confirmed(&attempt.listing).is_some());
        if is_any_shown && !first.likenesses.is_confirmed() && pictured.doubts.is_empty() {
            pictured.doubts.push(Doubt::new(DoubtKind::Ambiguous, OUTDONE));
        }
        let mut solids = outcome.solved.iter().flat_map(|attempt| &attempt.listing.solids);
        pictured.has_chosen =
            first.likenesses.is_confirmed() && solids.any(|solid| solid.bill.has(Item::AgainstPicture));
        pictured
    }

    /// A flat pattern that disagrees, or cannot be measured, keeps its doubt.
    fn unfold(&mut self, figure: &Picture, Solution { solid, volume, area, .. }: &Solution) {
        let Some(blank) = Blank::of(&figure.lines) else { return };
        let passed = blank.is_of(solid, *volume, *area);
        let [given, own] = [blank.surface(*volume), *area].map(millimetres);
        let message = format!(
            "{} gives an area of {given} mm2 and {} holes, and the solid has {own} mm2 and {}",
            named(&figure.bounds),
            blank.holes,
            blank::holes(solid)
        );
        self.checks.push(Check { against: "flat pattern".to_owned(), passed, message });
        self.answered.extend(figure.unused.clone().filter(|_| passed));
    }

    /// Amends a report that has been described.
    pub fn add_to(self, report: &mut Report) {
        report.checks.extend(self.checks);
        report.doubts.retain(|doubt| !self.answered.contains(doubt));
        report.warnings.retain(|warning| self.answered.iter().all(|doubt| doubt.message != *warning));
        report.doubts.extend(self.doubts);
        if self.has_chosen {
            report.notes.push(CHOSEN.to_owned());
            let mirrored = mirror::doubt();
            if !report.doubts.contains(&mirrored) {
                report.warnings.retain(|warning| *warning != mirrored.message);
            }
        }
        report.settle();
    }
}

fn named(place: &Bounds<2>) -> String {
    let [low, high] = [place.low, place.high].map(|p| format!("({}, {})", millimetres(p.x), millimetres(p.y)));
    format!("the figure from {low} to {high}")
}

fn contradiction(figure: &str) -> Doubt {
    let message = format!(
        "The solid has the outline of {figure} but not all the same lines: compare them. It may lack a feature, or be a \
         mirror image, which --angle settles."
    );
    Doubt::new(DoubtKind::Unused, message)
}
