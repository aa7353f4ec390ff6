//! Finds the views on a sheet, setting aside more and more of it until what is left lines up.
//!
//! Returns the few ways to do so, best first. Each has all the sheet's strokes with their ink, and the views' boxes.

use super::clutter::arrows::{self, Arrow};
use super::clutter::{construction, frame, marks, section};
use super::group::{Group, groups};
use super::noise::GRID_STEPS;
use super::place::{self, Plan};
use super::recover::dashes;
use super::recover::paths;
use super::stroke::{Ink, Stroke, encloses};
use super::{ReadOptions, STAGE, noise, pen, window};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::geom::{Bounds, Tolerance};
use crate::sheet::marks::{Role, Sheet};
use crate::sheet::tangle;

/// Lines that come within this share of the sheet's size belong to one view.
const NEAR: f64 = 1e-3;
/// A figure that is thinner than this share of its length is a single line.
const FLAT: f64 = 1e-5;
/// A sheet can have a border, a frame inside it, and a box round the views.
const MOST_FRAMES: usize = 3;
/// Views that are all smaller than this share of the largest other figure are letters or symbols.
const SMALLEST: f64 = 0.12;
/// Pens differ if one is this many times as wide.
const WIDER: f64 = 1.15;
const MOST_PENS: usize = 4;

/// The strokes of a sheet as far as they have been told apart.
#[derive(Clone)]
pub(super) struct Sorting {
    pub strokes: Vec<Stroke>,
    /// The pattern of the dashes, if they were separate strokes.
    pub pattern: Option<dashes::Pattern>,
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
        groups(&self.strokes, self.part(), NEAR * Bounds::all(self.part().map(|k| self.strokes[k].bounds)).diagonal())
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

    /// The best plans for the strokes as they are, without any pictorial view that is in line by chance.
    fn plans(&self, any_size: bool) -> Vec<Plan> {
        let mut boxes = self.figures(&self.groups());
        let largest = boxes.first().map_or(0.0, Bounds::diagonal);
        loop {
            let mut plans = place::plans(&boxes, any_size);
            plans.retain(|plan| plan.places.iter().any(|place| place.bounds.diagonal() >= SMALLEST * largest));
            let mut places = plans.first().filter(|plan| !plan.is_in_line()).into_iter().flat_map(|plan| &plan.places);
            match places.find(|place| section::is_pictorial(&self.strokes, &place.bounds)) {
                Some(pictorial) => boxes.retain(|bounds| !encloses(&pictorial.bounds, bounds)),
                None => return plans,
            }
        }
    }
}

impl<'a> Finder<'a> {
    pub fn new(sheet: &'a Sheet, options: &'a ReadOptions, arrows: &'a [Arrow], budget: &'a Budget) -> Result<Self> {
        let grid = noise::grid(sheet);
        let strokes = pen::strokes(sheet, options, true).into_iter().filter(Stroke::is_part).collect::<Vec<_>>();
        let size = Bounds::all(strokes.iter().map(|stroke| stroke.bounds)).diagonal();
        let curves = strokes.iter().map(|stroke| &stroke.curve);
        tangle::refuse(curves, Tolerance::TIGHT * size, "reading the sheet", budget)?;
        let tolerance = if grid > 0.0 { GRID_STEPS * grid } else { noise::scatter(&[strokes], size) };
        Ok(Self { sheet, options, arrows, budget, grid, tolerance: tolerance.max(Tolerance::TIGHT * size) })
    }

    /// What can be told without knowing where the views are.
    pub fn sorted(&self, by_name: bool) -> Sorting {
        let mut sorting =
            Sorting { strokes: pen::strokes(self.sheet, self.options, by_name), pattern: None, notes: Vec::new() };
        let count = arrows::set_aside(&mut sorting.strokes, self.sheet, self.arrows, self.tolerance);
        sorting.note(count, "Lines set aside as dimensions and leaders");
        let count = marks::set_aside(&mut sorting.strokes, self.sheet, self.tolerance);
        sorting.note(count, "Lines set aside as centre marks");
        sorting.pattern = dashes::join(&mut sorting.strokes, self.sheet, self.tolerance);
        sorting.notes.extend(sorting.pattern.map(|_| "Separate dashes were joined into lines.".to_owned()));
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

    /// Sorts the continuous lines that are thinner than `pen`. They are annotation, unless all of their kind near the
    /// views lie inside them.
    pub fn sort_thin(&self, sorting: &mut Sorting, pen: f64, views: &[Bounds<2>]) {
        let kind = |stroke: &Stroke| self.sheet.marks[stroke.mark].pen();
        let inside = |stroke: &Stroke| views.iter().any(|view| encloses(&view.grown(self.tolerance), &stroke.bounds));
        let beside =
            |stroke: &Stroke| views.iter().any(|view| view.grown(SMALLEST * view.diagonal()).meets(&stroke.bounds));
        let is_stray = |s: &&Stroke| match s.ink {
            Ink::Annotation | Ink::Centre => self.sheet.marks[s.mark].role == Role::Line && beside(s),
            _ => self.is_thinner(s, pen) && beside(s) && !inside(s),
        };
        let strays = sorting.strokes.iter().filter(is_stray);
        let straying: std::collections::BTreeSet<_> = strays.map(kind).collect();
        let is_dashed = |stroke: &&Stroke| stroke.ink == Ink::Hidden && self.sheet.marks[stroke.mark].dashes.is_empty();
        let dashing: std::collections::BTreeSet<_> = sorting.strokes.iter().filter(is_dashed).map(kind).collect();
        let longest_dash = sorting.pattern.map_or(0.0, dashes::Pattern::longest_dash);
        let mut any = false;
        // Threads are drawn with the pen of the dimensions.
        let of_path = |path: &[Stroke]| {
            let length: f64 = path.iter().map(|stroke| stroke.curve.length()).sum();
            let is_stray = straying.contains(&kind(&path[0]));
            let ink = if length <= longest_dash && dashing.contains(&kind(&path[0])) {
                if is_stray { Ink::Dash } else { Ink::Hidden }
            } else if !is_stray || self.is_thinner(&path[0], pen) && paths::is_thread_arc(path, self.tolerance) {
                Ink::Thin
            } else {
                Ink::Annotation
            };
            vec![ink; path.len()]
        };
        let inks: Vec<_> = paths::of(&sorting.strokes, self.sheet, self.tolerance).flat_map(of_path).collect();
        for (stroke, ink) in sorting.strokes.iter_mut().zip(inks).filter(|(s, _)| self.is_thinner(s, pen)) {
            stroke.ink = if inside(stroke) { ink } else { Ink::Annotation };
            any |= stroke.ink == Ink::Annotation && beside(stroke);
        }
        let note = || format!("Continuous lines thinner than {} mm were taken as annotation.", super::figure(pen));
        sorting.notes.extend(any.then(note));
    }

    pub fn is_thinner(&self, stroke: &Stroke, pen: f64) -> bool {
        stroke.ink == Ink::Visible && self.sheet.marks[stroke.mark].width.is_some_and(|width| width * WIDER <= pen)
    }

    pub fn findings(&self) -> Result<Vec<Finding>> {
        let mut tried = Vec::new();
        for by_name in [true, false] {
            let sorting = self.unframed(self.sorted(by_name))?;
            let findings = self.by_pen(&sorting)?;
            if !findings.is_empty() {
                return Ok(findings);
            }
            tried.push(sorting);
        }
        let bridged = self.unbridged(&tried[0])?;
        let is_plain = |plan: &Plan| {
            let all: Vec<_> = plan.boxes().collect();
            !all.iter().any(|view| section::is_detail(&self.sheet.texts, view, &all))
        };
        let any_size = || {
            tried[0]
                .plans(true)
                .into_iter()
                .next()
                .filter(is_plain)
                .map(|plan| Finding { sorting: tried[0].clone(), plan })
        };
        bridged.or_else(any_size).map(|finding| vec![finding]).ok_or_else(|| no_views(&tried[0]))
    }

    pub fn unframed(&self, mut sorting: Sorting) -> Result<Sorting> {
        for _ in 0..MOST_FRAMES {
            self.budget.check(STAGE)?;
            let groups = sorting.groups();
            let Some(largest) = groups.first() else { break };
            let boxes = sorting.figures(&groups);
            let has_it = |plan: &Plan| plan.places.iter().any(|place| encloses(&place.bounds, &largest.bounds));
            let is_view = |any_size| place::plans(&boxes, any_size).iter().any(has_it);
            if is_view(false)
                || self.is_dimensioned(&largest.bounds)
                || (!self.has_text_in(&largest.bounds) && is_view(true))
            {
                break;
            }
            let mut inner = sorting.clone();
            if !frame::set_aside(&mut inner.strokes, largest, self.tolerance) || !self.is_sheet(&inner, largest) {
                break;
            }
            sorting = inner;
        }
        let framed = sorting.strokes.iter().any(|stroke| stroke.ink == Ink::Frame);
        sorting.notes.extend(framed.then(|| "The frame and the title block were set aside.".to_owned()));
        Ok(sorting)
    }

    /// Whether a dimension beside a figure gives its width or its height. No frame has one.
    fn is_dimensioned(&self, bounds: &Bounds<2>) -> bool {
        let points_at = |axis: usize, level: f64| {
            let beside = |arrow: &&Arrow| !bounds.grown(self.tolerance).contains(&arrow.tip);
            let mut arrows = self.arrows.iter().filter(beside).filter(|arrow| arrow.shaft.iamax() == axis);
            arrows.any(|arrow| (arrow.tip[axis] - level).abs() <= 2.0 * self.tolerance)
        };
        (0..2).any(|axis| points_at(axis, bounds.low[axis]) && points_at(axis, bounds.high[axis]))
    }

    fn has_text_in(&self, bounds: &Bounds<2>) -> bool {
        self.sheet.texts.iter().any(|text| bounds.contains(&text.at))
    }

    /// Whether what a rectangle holds shows it to be a frame, and not one view of a plate with holes.
    fn is_sheet(&self, inner: &Sorting, frame: &Group) -> bool {
        /// A frame has a title block, which takes this many lines with its four sides.
        const RULED: usize = 7;
        let ruled = frame.members.iter().filter(|&&k| inner.strokes[k].ink == Ink::Frame).count() >= RULED;
        let inside = |bounds: Bounds<2>| encloses(&frame.bounds, &bounds);
        let plan = inner.plans(false).into_iter().next().filter(|plan| plan.boxes().all(inside));
        let text = self.has_text_in(&frame.bounds) && inner.part().any(|k| inside(inner.strokes[k].bounds));
        let unlike = plan.as_ref().is_some_and(|plan| self.has_unlike_views(inner, plan));
        let three = plan.is_some_and(|plan| plan.places.len() > 2);
        // Text may be a note on a plate, and three equal holes may line up: it takes a title block or unlike figures.
        (ruled && (text || unlike || three)) || (unlike && (text || three))
    }

    /// Equal holes in a row are in line too, but the views of a part differ.
    fn has_unlike_views(&self, sorting: &Sorting, plan: &Plan) -> bool {
        let count = |view: &Bounds<2>| sorting.part().filter(|&k| encloses(view, &sorting.strokes[k].bounds)).count();
        let first = &plan.places[0].bounds;
        plan.boxes()
            .any(|view| count(&view) != count(first) || (view.extent() - first.extent()).norm() > self.tolerance)
    }

    /// The widths of the continuous lines but for the thinnest, widest first.
    pub fn wider_pens(&self, sorting: &Sorting) -> Vec<f64> {
        let width = |stroke: &Stroke| self.sheet.marks[stroke.mark].width.filter(|_| stroke.ink == Ink::Visible);
        let mut pens: Vec<_> = sorting.strokes.iter().filter_map(width).collect();
        pens.sort_by(|a, b| b.total_cmp(a));
        pens.dedup_by(|next, kept| *next * WIDER > *kept);
        pens.truncate(pens.len().saturating_sub(1).min(MOST_PENS));
        pens
    }

    /// The part is drawn with the widest pen whose lines make views. Thinner ones that stray outside are annotation.
    fn by_pen(&self, sorting: &Sorting) -> Result<Vec<Finding>> {
        let size = Bounds::all(sorting.part().map(|k| sorting.strokes[k].bounds)).diagonal();
        for pen in self.wider_pens(sorting) {
            self.budget.check(STAGE)?;
            let thinner = |stroke: &Stroke| self.is_thinner(stroke, pen);
            let mut thick = sorting.clone();
            thick.strokes.iter_mut().filter(|stroke| thinner(stroke)).for_each(|stroke| stroke.ink = Ink::Annotation);
            let mut findings = self.with_or_without_whiskers(thick);
            findings.retain(|finding| Bounds::all(finding.plan.boxes()).diagonal() >= SMALLEST * size);
            for Finding { sorting: thick, plan } in &mut findings {
                thick
                    .strokes
                    .iter_mut()
                    .zip(&sorting.strokes)
                    .filter(|(_, was)| thinner(was))
                    .for_each(|(stroke, _)| stroke.ink = Ink::Visible);
                self.sort_thin(thick, pen, &plan.boxes().collect::<Vec<_>>());
            }
            if !findings.is_empty() {
                return Ok(findings);
            }
        }
        Ok(self.with_or_without_whiskers(sorting.clone()))
    }

    /// Lines that stick out of a view are construction lines, or the ends of an outline that lacks a line.
    fn with_or_without_whiskers(&self, sorting: Sorting) -> Vec<Finding> {
        let found = |sorting: &Sorting| {
            sorting
                .plans(false)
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
            level.iter().chain(upright).for_each(|&k| cut.strokes[k].ink = Ink::Centre);
            cut.note(level.len() + upright.len(), "Lines set aside as projection lines");
            let mut findings = self.with_or_without_whiskers(cut).into_iter();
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
