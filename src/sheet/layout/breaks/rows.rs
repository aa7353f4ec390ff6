//! Repeats holes and slots along a dimension such as "12 x 20 = 240", where only some of them are drawn.

use super::{Mender, Remarks, lengths};
use crate::base::error::Result;
use crate::geom::{Bounds, Point2, Vector2, left_of};
use crate::sheet::drawing::{Doubt, DoubtKind};
use crate::sheet::layout::extra::erase;
use crate::sheet::layout::extra::figures::{Figure, Figures, gap};
use crate::sheet::layout::extra::inked::Inked;
use crate::sheet::layout::group::groups;
use crate::sheet::layout::stroke::{Ink, Stroke};
use crate::sheet::layout::text::pitch;
use crate::sheet::marks::Sheet;

/// The places of a row.
pub(super) struct Row {
    pub first: Point2,
    pub step: Vector2,
    /// One less than there are places.
    pub steps: usize,
}

/// The sheet with one row filled in, if any has gaps.
pub(super) fn repeat(mender: &Mender, remarks: &mut Remarks) -> Result<Option<Sheet>> {
    let stated = mender.measured.loose.iter().filter_map(|loose| Some((loose, pitch::steps(&loose.text.text)?)));
    let stated: Vec<_> = stated.collect();
    if stated.is_empty() {
        return Ok(None);
    }
    let (figures, size) = (Figures::of(mender.measured, mender.options, mender.budget)?, mender.size());
    let mut doubts = Vec::new();
    for (loose, steps) in stated {
        let (note, tips) =
            (&loose.text.text, loose.agreeing(size.factor, lengths::unit_of(size)).map(|span| span.tips));
        let row =
            tips.map(|[first, last]| Row { first, step: (last - first) / steps.count as f64, steps: steps.count });
        match row.and_then(|row| row.missing(&row.features(&figures)?, &figures)) {
            Some(missing) if missing.is_empty() => {}
            Some(missing) => return Ok(Some(drawn(mender.measured.sheet, &missing, note, remarks))),
            None => {
                let message =
                    format!("The dimension {note:?} repeats something that was not found: check their number.");
                doubts.push(Doubt::new(DoubtKind::Unused, message));
            }
        }
    }
    remarks.doubts = doubts;
    Ok(None)
}

/// The sheet with the strokes that a note calls for.
pub(super) fn drawn(old: &Sheet, missing: &[Stroke], note: &str, remarks: &mut Remarks) -> Sheet {
    remarks.notes.push(format!("Lines that the note {note:?} repeats, and that were drawn in: {}.", missing.len()));
    let mut sheet = old.clone();
    sheet.has_only_fitted_arcs |= !old.has_arcs();
    sheet.marks.extend(missing.iter().map(|stroke| erase::drawn_like(stroke, stroke.curve.clone(), old)));
    sheet
}

impl Row {
    /// How many steps from the first place a point is.
    fn place(&self, p: &Point2) -> f64 {
        (p - self.first).dot(&self.step) / self.step.norm_squared()
    }

    /// The least and the greatest place of a stroke.
    fn places(&self, stroke: &Stroke) -> [f64; 2] {
        let (low, high) = stroke.curve.range(&self.step);
        [low, high].map(|level| (level - self.first.coords.dot(&self.step)) / self.step.norm_squared())
    }

    /// What is repeated: the closed shapes about the first place, in the nearest figure, that are drawn at another
    /// place too. Failing that, the only shape there. It is empty if something else is drawn at every place.
    fn features(&self, figures: &Figures) -> Option<Vec<Stroke>> {
        let reach = Bounds::of([self.first, self.first + self.step * self.steps as f64]);
        let spans =
            |figure: &&Figure| figure.range(&self.step).1 - figure.range(&self.step).0 >= self.step.norm_squared();
        let figure = figures
            .each
            .iter()
            .filter(spans)
            .min_by(|a, b| gap(&a.bounds, &reach).total_cmp(&gap(&b.bounds, &reach)))?;
        let drawn = Inked::of(&figure.strokes, figures.near);
        let mut shapes = self.shapes(figure, 0, figures.near);
        if shapes.is_empty() {
            shapes = self.shapes(figure, self.steps, figures.near);
        }
        let is_twinned = |shape: &&Vec<Stroke>| {
            let is_at = |k: usize| shape.iter().all(|stroke| drawn.covers(&stroke.curve.shifted(self.step * k as f64)));
            (0..=self.steps).filter(|&k| is_at(k)).count() > 1
        };
        let twinned: Vec<_> = shapes.iter().filter(is_twinned).flatten().cloned().collect();
        let has_corner = |k: usize| {
            let is_there = |p: &Point2| (self.place(p) - k as f64).abs() < 0.5;
            drawn.curves.iter().any(|curve| curve.ends().iter().any(is_there))
        };
        match &shapes[..] {
            _ if !twinned.is_empty() => Some(twinned),
            [only] => Some(only.clone()),
            _ => (0..=self.steps).all(has_corner).then(Vec::new),
        }
    }

    /// The closed shapes that are narrower than a step and centred on a place, moved to the first.
    fn shapes(&self, figure: &Figure, place: usize, near: f64) -> Vec<Vec<Stroke>> {
        let is_narrow = |&k: &usize| self.places(&figure.strokes[k]).iter().all(|own| (own - place as f64).abs() < 0.5);
        let groups = groups(&figure.strokes, (0..figure.strokes.len()).filter(is_narrow), near).into_iter();
        let centred = groups
            .filter(|group| (self.place(&group.bounds.center()) - place as f64).abs() * self.step.norm() <= 2.0 * near);
        let moved = |k: &usize| shifted(&figure.strokes[*k], -self.step * place as f64);
        let shapes = centred.map(|group| group.members.iter().map(moved).collect::<Vec<_>>());
        shapes.filter(|shape| Inked::of(shape, near).free_ends().is_empty()).collect()
    }

    /// The copies of some features at the first place that are not drawn, with their lines in the views that are in line.
    pub fn missing(&self, features: &[Stroke], figures: &Figures) -> Option<Vec<Stroke>> {
        let slack = figures.near / self.step.norm();
        let reach = features.iter().flat_map(|stroke| self.places(stroke)).map(f64::abs).fold(0.0, f64::max) + slack;
        let place = Bounds::all(features.iter().map(|stroke| stroke.bounds));
        let beside = figures.each.iter().filter(|figure| !features.is_empty() && !figure.bounds.meets(&place));
        let is_across = |stroke: &&Stroke| {
            stroke.curve.is_line() && stroke.curve.tangent(0.0).perp(&left_of(self.step)).abs() <= figures.near
        };
        let has_level = |stroke: &&Stroke| {
            let own = self.places(stroke)[0];
            own.abs() <= reach
                && features.iter().flat_map(|stroke| self.places(stroke)).any(|level| (level - own).abs() <= slack)
        };
        let sides = beside
            .flat_map(|figure| &figure.strokes)
            .filter(|stroke| stroke.ink == Ink::Hidden)
            .filter(is_across)
            .filter(has_level);
        let drawn = Inked::of(figures.each.iter().flat_map(|figure| &figure.strokes), figures.near);
        let copies =
            |stroke: &Stroke| (0..=self.steps).map(|k| shifted(stroke, self.step * k as f64)).collect::<Vec<_>>();
        let all: Vec<_> = features.iter().chain(sides).flat_map(copies).collect();
        let is_in_a_view =
            |copy: &Stroke| figures.each.iter().any(|figure| figure.bounds.contains(&copy.bounds.center()));
        all.iter().all(is_in_a_view).then(|| all.iter().filter(|copy| !drawn.covers(&copy.curve)).cloned().collect())
    }
}

fn shifted(stroke: &Stroke, by: Vector2) -> Stroke {
    Stroke::new(stroke.curve.shifted(by), stroke.mark, stroke.ink)
}
