//! Finds the views on a sheet, setting aside more and more of it until what is left lines up.
//!
//! Returns the few ways to do so, best first. Each has all the sheet's strokes with their ink, and the views' boxes.

mod frames;
pub(super) mod scales;
mod scattered;
mod thin;
mod with_sections;

use super::clutter::arrows::{self, Arrow};
use super::clutter::{balloons, construction, marks, section};
use super::group::{Group, groups, without_picture};
use super::noise::GRID_STEPS;
use super::place::{self, Plan};
use super::recover::dashes;
use super::sections::cutting::{self, CuttingLine};
use super::sections::{captions, loose};
use super::stroke::{Ink, Stroke, encloses};
use super::{ReadOptions, STAGE, noise, pen, window};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::geom::{Bounds, Tolerance};
use crate::sheet::marks::Sheet;
use crate::sheet::tangle;

/// Lines that come within this share of the sheet's size belong to one view.
const NEAR: f64 = 1e-3;
/// A figure that is thinner than this share of its length is a single line.
const FLAT: f64 = 1e-5;
/// Views that are all smaller than this share of the largest other figure are letters or symbols.
const SMALLEST: f64 = 0.12;

/// What is asked of two figures for them to be neighbouring views.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fit {
    InLine,
    /// They agree in size, wherever they stand.
    Scattered,
    /// They stand side by side, whatever their sizes.
    AnySize,
}

/// The strokes of a sheet as far as they have been told apart.
#[derive(Clone, Default)]
pub(super) struct Sorting {
    pub strokes: Vec<Stroke>,
    /// The pattern of the dashes, if they were separate strokes.
    pub pattern: Option<dashes::Pattern>,
    /// Every pair of ends that may be the cutting line of a section.
    pub cutting_lines: Vec<CuttingLine>,
    pub notes: Vec<String>,
}

#[derive(Clone)]
pub(super) struct Finding {
    pub sorting: Sorting,
    pub plan: Plan,
}

pub(super) struct Finder<'a> {
    pub sheet: &'a Sheet,
    pub options: &'a ReadOptions,
    pub arrows: &'a [Arrow],
    pub budget: &'a Budget,
    /// How far apart, on the sheet, the ends of two lines that meet can be.
    pub tolerance: f64,
    /// The step to which the page's points are rounded, or zero.
    pub grid: f64,
}

impl Sorting {
    pub fn part(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.strokes.len()).filter(|&k| self.strokes[k].is_part())
    }

    pub fn groups(&self) -> Vec<Group> {
        let gap = NEAR * Bounds::all(self.part().map(|k| self.strokes[k].bounds)).diagonal();
        let apart = groups(&self.strokes, self.part(), gap).into_iter();
        let mut groups: Vec<_> = apart.flat_map(|group| without_picture(&self.strokes, group, gap)).collect();
        groups.sort_by(|a, b| b.bounds.diagonal().total_cmp(&a.bounds.diagonal()));
        groups
    }

    /// The boxes of the groups that can be views: those with an outline, and an area.
    pub fn figures(&self, groups: &[Group]) -> Vec<Bounds<2>> {
        let has_area = |group: &&Group| group.bounds.extent().min() > FLAT * group.bounds.extent().max();
        let has_outline = |group: &&Group| group.members.iter().any(|&k| self.strokes[k].ink != Ink::Hidden);
        groups.iter().filter(has_area).filter(has_outline).map(|group| group.bounds).collect()
    }

    pub fn note(&mut self, count: usize, what: &str) {
        self.notes.extend((count > 0).then(|| format!("{what}: {count}.")));
    }
}

impl<'a> Finder<'a> {
    pub fn new(sheet: &'a Sheet, options: &'a ReadOptions, arrows: &'a [Arrow], budget: &'a Budget) -> Result<Self> {
        let grid = noise::grid(sheet);
        let strokes = pen::strokes(sheet, options, true).into_iter().filter(Stroke::is_part).collect::<Vec<_>>();
        let size = Bounds::all(strokes.iter().map(|stroke| stroke.bounds)).diagonal();
        let curves = strokes.iter().map(|stroke| &stroke.curve);
        tangle::refuse(curves, Tolerance::TIGHT * size, "reading the sheet", budget)?;
        let tolerance = match &sheet.traced {
            Some(traced) => traced.noise,
            None if grid > 0.0 => GRID_STEPS * grid,
            None => noise::scatter(&[strokes], size),
        };
        Ok(Self { sheet, options, arrows, budget, grid, tolerance: tolerance.max(Tolerance::TIGHT * size) })
    }

    /// What can be told without knowing where the views are.
    pub fn sorted(&self, by_name: bool) -> Sorting {
        let mut sorting = Sorting { strokes: pen::strokes(self.sheet, self.options, by_name), ..Sorting::default() };
        let letters = captions::letters(&self.sheet.texts);
        loose::set_aside(&mut sorting.strokes, self.sheet, self.tolerance, !letters.is_empty());
        // Tracing has set aside the lines of its arrowheads, and can tell those from an edge that is in line with one.
        let arrows = if self.sheet.traced.is_some() { &[] } else { self.arrows };
        let count = arrows::set_aside(&mut sorting.strokes, self.sheet, arrows, self.tolerance);
        sorting.note(count, "Lines set aside as dimensions and leaders");
        let count = balloons::set_aside(&mut sorting.strokes, self.sheet, self.tolerance);
        sorting.note(count, "Lines set aside as balloons and their leaders");
        let count = marks::set_aside(&mut sorting.strokes, self.sheet, self.tolerance);
        sorting.note(count, "Lines set aside as centre marks");
        sorting.pattern = match &self.sheet.traced {
            Some(traced) => traced.dashes.map(|[dash, gap]| dashes::Pattern { gap, dash }),
            None => dashes::join(&mut sorting.strokes, self.sheet, self.tolerance),
        };
        if sorting.pattern.is_some() {
            let count = marks::set_aside_dashed(&mut sorting.strokes, self.sheet, self.tolerance);
            sorting.note(count, "Lines of separate dashes set aside as centre lines");
        }
        sorting.notes.extend(sorting.pattern.map(|_| "Separate dashes were joined into lines.".to_owned()));
        if !letters.is_empty() || sorting.strokes.iter().any(|stroke| stroke.ink == Ink::Hatch) {
            sorting.cutting_lines = cutting::find(&sorting.strokes, self.sheet, self.arrows, &letters, self.tolerance);
            let lettered = sorting.cutting_lines.iter().filter(|line| line.is_lettered());
            lettered.for_each(|line| line.set_aside(&mut sorting.strokes));
        }
        sorting
    }

    /// The strokes for windows that the user gave. A pen that runs across a window's edge draws no part of the view.
    pub fn within(&self, windows: &[Bounds<2>]) -> Sorting {
        let mut sorting = self.sorted(true);
        let width = |stroke: &Stroke| self.sheet.marks[stroke.mark].width.filter(|_| stroke.ink == Ink::Visible);
        let inside = |stroke: &&Stroke| windows.iter().any(|window| encloses(window, &stroke.bounds));
        let widest = sorting.strokes.iter().filter(inside).filter_map(width).fold(0.0, f64::max);
        self.sort_thin(&mut sorting, widest, windows);
        sorting
    }

    /// The best plans for the strokes as they are, without any pictorial view that is in line by chance.
    fn plans(&self, sorting: &Sorting, fit: Fit) -> Vec<Plan> {
        let mut boxes = sorting.figures(&sorting.groups());
        let least = SMALLEST * boxes.first().map_or(0.0, Bounds::diagonal);
        let is_pictorial = |bounds: &Bounds<2>| section::is_pictorial(&sorting.strokes, bounds);
        let (texts, notable) = (&self.sheet.texts, boxes.iter().copied().filter(|bounds| bounds.diagonal() >= least));
        let notable: Vec<_> = notable.collect();
        // A caption between two figures can be taken for the wrong one's, so a detail that is in line is a view.
        let is_no_view = |bounds: &Bounds<2>| {
            section::is_flat_pattern(texts, bounds, &notable)
                || fit != Fit::InLine && section::is_detail(texts, bounds, &notable)
        };
        boxes.retain(|bounds| bounds.diagonal() < least || !is_no_view(bounds));
        if fit == Fit::Scattered {
            boxes.retain(|bounds| bounds.diagonal() >= least && !is_pictorial(bounds));
            let scaled = boxes.iter().zip(scales::enlargements(texts, &boxes));
            let figures = scaled.map(|(&bounds, times)| scattered::Figure { bounds, size: bounds.extent() * times });
            return scattered::plans(&figures.collect::<Vec<_>>());
        }
        let with_sections = (fit == Fit::InLine).then(|| self.plans_with_sections(sorting, &boxes, least));
        with_sections.flatten().unwrap_or_else(|| self.lined_up(sorting, boxes, least, fit))
    }

    /// The plans of those figures that stand side by side. One of each plan's views is at least as large as `least`.
    fn lined_up(&self, sorting: &Sorting, mut boxes: Vec<Bounds<2>>, least: f64, fit: Fit) -> Vec<Plan> {
        let is_pictorial = |bounds: &Bounds<2>| section::is_pictorial(&sorting.strokes, bounds);
        let mut with_skew = Vec::new();
        loop {
            let mut plans = place::plans(&boxes, fit == Fit::AnySize);
            plans.retain(|plan| plan.places.iter().any(|place| place.bounds.diagonal() >= least));
            let Some(rough) = plans.first().filter(|plan| !plan.is_in_line()) else {
                return if plans.is_empty() { with_skew } else { plans };
            };
            if let Some(pictorial) = rough.boxes().find(is_pictorial) {
                boxes.retain(|bounds| !encloses(&pictorial, bounds));
                continue;
            }
            // A round part's picture has few straight lines. It is told from a view by there being views without it.
            let skew = rough.boxes().find(|bounds| section::is_skew(&sorting.strokes, bounds));
            match (skew, with_skew.is_empty()) {
                (Some(skew), true) => boxes.retain(|bounds| !encloses(&skew, bounds)),
                (None, true) => return plans,
                (_, false) => return with_skew,
            }
            with_skew = plans;
        }
    }

    pub fn findings(&self) -> Result<Vec<Finding>> {
        let mut tried = Vec::new();
        for by_name in [true, false] {
            let sorting = self.unframed(self.sorted(by_name))?;
            let findings = self.by_pen(&sorting, Fit::InLine)?;
            if !findings.is_empty() {
                return Ok(findings);
            }
            tried.push(sorting);
        }
        let sorting = tried.swap_remove(0);
        if let Some(bridged) = self.unbridged(&sorting)? {
            return Ok(vec![bridged]);
        }
        let scattered = self.by_pen(&sorting, Fit::Scattered)?;
        if !scattered.is_empty() {
            return Ok(scattered);
        }
        match self.plans(&sorting, Fit::AnySize).into_iter().next() {
            Some(plan) => Ok(vec![Finding { sorting, plan }]),
            None => Err(no_views(&sorting)),
        }
    }

    /// The part is drawn with the widest pen whose lines make views. Thinner ones that stray outside are annotation.
    fn by_pen(&self, sorting: &Sorting, fit: Fit) -> Result<Vec<Finding>> {
        let size = Bounds::all(sorting.part().map(|k| sorting.strokes[k].bounds)).diagonal();
        for pen in self.wider_pens(sorting) {
            self.budget.check(STAGE)?;
            let thinner = |stroke: &Stroke| self.is_thinner(stroke, pen);
            let thick = self.without_thinner(sorting, pen);
            let mut findings = self.with_or_without_whiskers(thick, fit);
            findings.retain(|finding| Bounds::all(finding.plan.boxes()).diagonal() >= SMALLEST * size);
            for Finding { sorting: thick, plan } in &mut findings {
                thick
                    .strokes
                    .iter_mut()
                    .zip(&sorting.strokes)
                    .filter(|(_, was)| thinner(was))
                    .for_each(|(stroke, _)| stroke.take_for(Ink::Visible));
                self.sort_thin(thick, pen, &plan.boxes().collect::<Vec<_>>());
            }
            if !findings.is_empty() {
                return Ok(findings);
            }
        }
        Ok(self.with_or_without_whiskers(sorting.clone(), fit))
    }

    /// Lines that stick out of a view are construction lines, or the ends of an outline that lacks a line.
    fn with_or_without_whiskers(&self, sorting: Sorting, fit: Fit) -> Vec<Finding> {
        let found = |sorting: &Sorting| {
            self.plans(sorting, fit)
                .into_iter()
                .take(2)
                .map(|plan| Finding { sorting: sorting.clone(), plan })
                .collect::<Vec<_>>()
        };
        let mut findings = found(&sorting);
        let mut shaved = sorting;
        let count = construction::set_aside_whiskers(&mut shaved.strokes, self.tolerance);
        shaved.note(count, "Lines that stick out of the views, set aside as construction lines");
        let Some(other) = (count > 0).then(|| found(&shaved).into_iter().next()).flatten() else { return findings };
        let merit = |finding: &Finding| (finding.plan.places.len(), finding.plan.is_in_line());
        match findings
            .first()
            .map(|first| (merit(&other).cmp(&merit(first)), first.plan.boxes().eq(other.plan.boxes())))
        {
            None | Some((std::cmp::Ordering::Greater, _)) => findings.insert(0, other),
            Some((std::cmp::Ordering::Equal, false)) => findings.push(other),
            _ => {}
        }
        findings
    }

    /// Three views that projection lines join into one figure.
    fn unbridged(&self, sorting: &Sorting) -> Result<Option<Finding>> {
        let [level, upright] = [0, 1].map(|axis| construction::bridges(&sorting.strokes, axis, self.tolerance));
        for (level, upright) in level.iter().flat_map(|level| upright.iter().map(move |upright| (level, upright))) {
            self.budget.check(STAGE)?;
            let mut cut = sorting.clone();
            level.iter().chain(upright).for_each(|&k| cut.strokes[k].take_for(Ink::Centre));
            cut.note(level.len() + upright.len(), "Lines set aside as projection lines");
            let mut findings = self.with_or_without_whiskers(cut, Fit::InLine).into_iter();
            let is_sure = |Finding { sorting, plan }: &Finding| {
                plan.places.len() > 2 && plan.is_in_line() && self.has_unlike_views(sorting, plan)
            };
            if let Some(finding) = findings.find(is_sure) {
                return Ok(Some(finding));
            }
        }
        Ok(None)
    }
}

fn no_views(sorting: &Sorting) -> Error {
    const LISTED: usize = 3;
    let groups = sorting.groups();
    let place = |group: &Group| window(&group.bounds);
    let advice = "name each view and its window with --view, or choose the part's layers with --layer";
    Error::input(match &groups[..] {
        [] => {
            "the sheet has no line that can be part of a view: all are centre lines, annotation or left out".to_owned()
        }
        [only] => format!(
            "there is only one view, {}, and a solid needs two or more; if it is a plate, give --thickness; if lines join the views, {advice}",
            place(only)
        ),
        _ => {
            let largest: Vec<_> = groups.iter().take(LISTED).map(place).collect();
            format!(
                "no two views line up among {} figures (the largest: {}); {advice}; or give --thickness for a plate",
                groups.len(),
                largest.join(", ")
            )
        }
    })
}
