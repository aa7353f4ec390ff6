//! The views of a sheet with their curves recovered and their size known. Given their names, they make drawings.

mod variants;

use super::angle::Naming;
use super::axes::Axes;
use super::clutter::{radial, section};
use super::find::{Finder, Sorting, scales};
use super::placement::Placement;
use super::sections::Section;
use super::size::{self, Size, Span};
use super::stroke::{Ink, Stroke, encloses};
use super::tidy::stated::Stated;
use super::tidy::{self, Precision, ends, reach, rings, round, squared};
use super::{Picture, Reading, Survey, noise, recover, spans, text, thread, unfixed, window};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::geom::{Bounds, Tolerance, Vector2};
use crate::sheet::drawing::{Cut, Doubt, DoubtKind, Drawing, Line, Scope, Style, View};
use crate::sheet::marks::Sheet;

/// A line of loose dashes can end with a gap, which is up to this many times the usual one.
const LAST_GAP: f64 = 1.3;
/// A figure that is smaller than this share of a view is a letter, a symbol or a hole.
pub(super) const NOTABLE: f64 = 0.3;

pub(super) struct Views<'a> {
    sheet: &'a Sheet,
    sorting: Sorting,
    boxes: Vec<Bounds<2>>,
    strokes: Vec<Vec<Stroke>>,
    /// How far apart two points that should be one can be, in the sheet's unit.
    noise: f64,
    /// The same, without what chords add.
    accuracy: f64,
    /// The fewest points to which a nearly whole circle was fitted.
    ring_points: usize,
    /// Whether any arc was fitted to chords or dashes.
    fitted: bool,
    pub size: Size,
    /// For each view, millimetres of the part to a unit of the sheet.
    factors: Vec<f64>,
    pictures: Vec<Picture>,
    /// Those of the views that are sections.
    sections: Vec<Section>,
}

impl<'a> Views<'a> {
    /// The figures that are `set_aside` have a doubt of their own.
    pub fn new(
        finder: &Finder<'a>,
        mut sorting: Sorting,
        windows: &[Bounds<2>],
        sections: Vec<Section>,
        set_aside: &[Bounds<2>],
    ) -> Result<Self> {
        let inside = |window: &Bounds<2>| {
            let window = window.grown(finder.tolerance);
            sorting
                .strokes
                .iter()
                .filter(|s| (s.is_part() || matches!(s.ink, Ink::Doubtful | Ink::Dash)) && encloses(&window, &s.bounds))
                .cloned()
                .collect::<Vec<_>>()
        };
        let mut strokes: Vec<_> = windows.iter().map(inside).collect();
        let boxes: Vec<_> = strokes.iter().map(|view| Bounds::all(view.iter().map(|stroke| stroke.bounds))).collect();
        if let Some(flat) = boxes.iter().position(|bounds| bounds.extent().min() <= 0.0) {
            return Err(Error::input(format!("the window {} holds no outline of a view", window(&windows[flat]))));
        }
        let extent = boxes.iter().map(Bounds::diagonal).fold(0.0, f64::max);
        let mut size = size::size(finder.sheet, finder.arrows, finder.options, extent);
        let factors = factors(finder, &boxes, &size);
        // The errors of the smallest picture count for all.
        size.factor = factors.iter().copied().fold(0.0, f64::max);
        let found = || match &finder.sheet.traced {
            Some(traced) => traced.noise,
            None => (noise::GRID_STEPS * finder.grid).max(noise::scatter(&strokes, extent)),
        };
        let noise = finder.options.tolerance.map_or_else(found, |tolerance| tolerance / size.factor);
        let tally = recover::curves(&mut strokes, noise, extent, finder.sheet);
        let is_other = |bounds: &Bounds<2>| {
            bounds.diagonal() > NOTABLE * extent
                && boxes
                    .iter()
                    .chain(set_aside)
                    .all(|view| !view.contains(&bounds.center()) && !bounds.contains(&view.center()))
        };
        let others: Vec<_> = sorting.groups().iter().map(|group| group.bounds).filter(is_other).collect();
        sorting.notes.extend(
            others
                .iter()
                .map(|bounds| format!("The figure {} is not one of the views, and was set aside.", window(bounds))),
        );
        let unread = |bounds: &Bounds<2>| {
            let message =
                "lines up with no view and was not used: it may show more of the part. --view names the views.";
            Doubt::new(DoubtKind::Unused, format!("The figure {} {message}", window(bounds))).on_sheet(*bounds)
        };
        let picture = |bounds: &Bounds<2>| {
            let is_in_view = |stroke: &Stroke| boxes.iter().any(|view| encloses(view, &stroke.bounds));
            let is_inside =
                |stroke: &&Stroke| stroke.is_part() && encloses(bounds, &stroke.bounds) && !is_in_view(stroke);
            let visible = sorting.strokes.iter().filter(is_inside).filter(|stroke| stroke.ink != Ink::Hidden);
            let lines = visible.map(|stroke| stroke.curve.mapped(|p| p * size.factor, |v| v * size.factor)).collect();
            let unused = (!section::is_pictorial(&sorting.strokes, bounds)).then(|| unread(bounds));
            let (texts, all) = (&finder.sheet.texts, [&boxes[..], &others].concat());
            let is_flat_pattern = section::is_flat_pattern(texts, bounds, &all);
            Picture {
                bounds: *bounds,
                lines,
                unused,
                is_flat_pattern,
                is_detail: section::is_detail(texts, bounds, &all),
            }
        };
        let pictures = others.iter().map(picture).collect();
        sorting.notes.extend(tally.notes());
        let accuracy = if noise > 0.0 { noise } else { tally.error };
        let noise = match finder.options.tolerance {
            None if noise == 0.0 => tally.error,
            None => noise + tally.sag.min(noise),
            Some(_) => noise,
        };
        let fitted = tally.chords > 0 || sorting.pattern.is_some() || finder.sheet.traced.is_some();
        let ring_points = tally.ring_points.unwrap_or(1);
        Ok(Self {
            fitted,
            ring_points,
            sheet: finder.sheet,
            sorting,
            boxes,
            strokes,
            noise,
            accuracy,
            size,
            factors,
            pictures,
            sections,
        })
    }

    /// The numbers of the views, in the order that they have in a drawing.
    fn order(&self, namings: &[Naming]) -> Vec<usize> {
        let mut order: Vec<_> = (0..namings.len()).collect();
        order.sort_by_key(|&k| (namings[k].side, self.section(k).is_some()));
        order
    }

    /// The views with their lines as they were recovered.
    fn drawn(&self, namings: &[Naming], thin_style: Style) -> Drawing {
        let views = self.order(namings).into_iter().map(|k| self.view(k, namings, thin_style));
        Drawing::register_within(views.collect(), self.noise * self.size.factor)
    }

    fn reading(&self, namings: &[Naming], thin_style: Style, widest: f64, budget: &Budget) -> Result<Reading> {
        let (order, noise) = (self.order(namings), self.noise * self.size.factor);
        let mut drawing = self.drawn(namings, thin_style);
        let views = order.iter().zip(&drawing.views);
        let stated: Vec<_> = views.flat_map(|(&k, view)| self.stated(k, namings, view)).collect();
        let tolerance = noise.max(Tolerance::TIGHT * drawing.size());
        let places: Vec<_> =
            order.iter().map(|&k| format!("{} {}", self.name(k, namings), window(&self.boxes[k]))).collect();
        let mut notes = vec![format!("Views on the sheet: {}.", places.join("; "))];
        notes.extend(self.size.notes.iter().chain(&self.sorting.notes).cloned());
        for (view, gap) in drawing.views.iter_mut().filter_map(|view| Some((view, self.last_gap()?))) {
            reach::continue_dashes(&mut view.lines, gap, tolerance);
            rings::close(&mut view.lines, tolerance);
        }
        let thin: Vec<Vec<_>> =
            order.iter().map(|&k| self.strokes[k].iter().map(|stroke| stroke.ink == Ink::Thin).collect()).collect();
        let assumptions = thread::remove(&mut drawing, &thin, &text::thread_diameters(&self.sheet.texts), tolerance);
        notes.extend(assumptions.iter().cloned());
        if thin_style == Style::Hidden && drawing.has_hidden_lines() {
            notes.push("Thin lines were taken as hidden lines.".to_owned());
        }
        if self.sorting.pattern.is_some() {
            radial::doubt_centre_marks(&mut drawing, tolerance);
        }
        let mut doubts = self.size.doubts.clone();
        doubts.extend(self.pictures.iter().filter_map(|picture| picture.unused.clone()));
        if noise > 0.0 {
            let tidied = tidy::tidy(&drawing, self.precision(tolerance, widest, &stated), budget)?;
            doubts.extend(squared::doubt(&drawing, &tidied));
            doubts.extend(self.sheet.traced.as_ref().map(|_| unfixed::doubt(&tidied, &stated)));
            drawing = tidied;
            notes.push(format!(
                "The lines are good to about {tolerance:.1e} mm, and what agrees within that was made to agree."
            ));
        }
        for view in &mut drawing.views {
            self.last_gap().into_iter().for_each(|gap| ends::doubt_stubs(&mut view.lines, gap, tolerance));
            ends::cut_doubtful(&mut view.lines, tolerance);
        }
        Ok(Reading {
            drawing,
            notes,
            assumptions,
            doubts,
            placements: order.iter().map(|&k| self.placement(k, namings)).collect(),
            sections: self.sections.clone(),
            pictures: self.pictures.clone(),
            ..Reading::of_sheet(self.sheet, &self.size)
        })
    }

    /// The longest stretch of a hidden line, in millimetres, that a gap between loose dashes can leave blank.
    fn last_gap(&self) -> Option<f64> {
        self.sorting.pattern.map(|pattern| LAST_GAP * pattern.gap * self.size.factor)
    }

    pub fn has_dashes(&self) -> bool {
        self.strokes.iter().flatten().any(|stroke| stroke.ink == Ink::Hidden)
    }

    fn section(&self, index: usize) -> Option<&Section> {
        self.sections.iter().find(|section| section.window.contains(&self.boxes[index].center()))
    }

    /// That of its side, unless it is a section and another view looks from there.
    fn name(&self, index: usize, namings: &[Naming]) -> String {
        let side = namings[index].side;
        let Some(section) =
            self.section(index).filter(|_| namings.iter().filter(|other| other.side == side).count() > 1)
        else {
            return side.name().to_owned();
        };
        let namesakes =
            (0..index).filter_map(|k| self.section(k)).filter(|other| other.name() == section.name()).count();
        if namesakes == 0 { section.name() } else { format!("{} ({})", section.name(), namesakes + 1) }
    }

    /// The true length of what a view draws with length one, over that of the first.
    pub fn enlargement(&self, index: usize) -> f64 {
        self.factors[index] / self.factors[0]
    }

    fn placement(&self, index: usize, namings: &[Naming]) -> Placement {
        Placement::new(self.name(index, namings), &namings[index], self.boxes[index], self.factors[index])
    }

    fn precision<'s>(&self, tolerance: f64, widest: f64, stated: &'s [Stated]) -> Precision<'s> {
        let steps = if self.size.inches { &round::IMPERIAL } else { &round::METRIC };
        let accuracy = self.accuracy * self.size.factor;
        let ring_error = if self.ring_points > 1 { accuracy / (self.ring_points as f64).sqrt() } else { tolerance };
        Precision { tolerance, widest, steps, stated, fitted: self.fitted, accuracy, ring_error }
    }

    /// The level and upright dimensions that lie beside a view or in it, and beside no nearer one.
    fn stated(&self, index: usize, namings: &[Naming], view: &View) -> Vec<Stated> {
        let Some(axes) = Axes::of(view) else { return Vec::new() };
        let placement = self.placement(index, namings);
        let of_span = |span: &Span| {
            let reach = Bounds::of(span.tips);
            let gap = |view: &Bounds<2>| (-view.intersection(&reach).extent()).sup(&Vector2::zeros()).norm();
            let is_nearest = self.boxes.iter().all(|other| gap(other) >= gap(&self.boxes[index]));
            let [a, b] = span.tips.map(|tip| placement.point(view, &tip).coords.component_mul(&axes.signs));
            let k = (b - a).iamax();
            let is_square = (b - a)[1 - k].abs() <= self.noise * self.size.factor;
            (is_nearest && is_square).then(|| Stated {
                axis: axes.space[k],
                levels: [a[k].min(b[k]), a[k].max(b[k])],
                length: span.length,
            })
        };
        self.size.spans.iter().filter_map(of_span).collect()
    }

    fn view(&self, index: usize, namings: &[Naming], thin_style: Style) -> View {
        let is_section = self.section(index).is_some();
        let thin_style = if is_section { Style::Visible } else { thin_style };
        let placement = self.placement(index, namings);
        let turn = |v: &Vector2| placement.step(v);
        let line = |stroke: &Stroke| {
            let (style, doubtful) = match stroke.ink {
                Ink::Thin => (thin_style, thin_style == Style::Visible),
                Ink::Dash => (Style::Hidden, true),
                ink => (ink.style().unwrap_or(Style::Visible), ink == Ink::Doubtful),
            };
            let curve = stroke.curve.mapped(|p| turn(&(p - self.boxes[index].low)).into(), turn);
            Line { doubtful, ..Line::new(curve, style) }
        };
        let lines = self.strokes[index].iter().map(line).collect();
        // Where a section is cut is known only once its lines are exact.
        let scope = if is_section { Scope::behind(Cut::at(0.0)) } else { Scope::default() };
        View { scope, ..View::new(placement.name.clone(), namings[index].side.frame(), lines) }
    }

    pub fn survey(&self, namings: &[Naming]) -> Survey {
        let by_width = self.strokes.iter().flatten().all(|stroke| stroke.ink != Ink::Hidden);
        let is_read =
            |stroke: &Stroke| stroke.is_part() && self.boxes.iter().any(|view| encloses(view, &stroke.bounds));
        let ignored =
            self.sorting.strokes.iter().filter(|stroke| !is_read(stroke)).map(|stroke| (stroke.curve.clone(), None));
        let style = |stroke: &Stroke| {
            if by_width && stroke.ink == Ink::Thin { Some(Style::Hidden) } else { stroke.ink.style() }
        };
        Survey {
            lines: ignored
                .chain(self.strokes.iter().flatten().map(|stroke| (stroke.curve.clone(), style(stroke))))
                .collect(),
            views: (0..namings.len()).map(|k| (self.name(k, namings), self.boxes[k])).collect(),
            ..Survey::of_sheet(self.sheet)
        }
    }
}

/// Each view's factor: the sheet's, unless captions give the views scales that differ, and at those they agree in size.
fn factors(finder: &Finder, boxes: &[Bounds<2>], size: &Size) -> Vec<f64> {
    let agree = |scales: &[f64]| {
        let sizes: Vec<_> = boxes.iter().zip(scales).map(|(view, scale)| view.extent() * *scale).collect();
        sizes[1..].iter().all(|other| (0..2).any(|axis| spans::agree(other[axis], sizes[0][axis])))
    };
    let (common, own) = (vec![size.factor; boxes.len()], scales::enlargements(&finder.sheet.texts, boxes));
    if own.iter().all(|&scale| scale == own[0]) || !agree(&own) {
        return common;
    }
    let base = if finder.options.scale.is_some() { own[0] } else { size.enlargement };
    own.iter().map(|enlargement| size.factor * enlargement / base).collect()
}
