//! Completes a view that is drawn on one side of its centre line only.
//!
//! Its lines stop on that line, which may have symmetry marks (ISO 128), or just beyond it (ASME Y14.3). They are cut
//! off there and mirrored. If the other half would run into another figure, the sheet is pulled apart first.

use super::stretch::Stretch;
use super::symmetry::{self, Axis, OVERRUN};
use super::{Mender, Remarks};
use crate::base::error::Result;
use crate::geom::{Bounds, Curve2, Point2};
use crate::sheet::drawing::{Doubt, DoubtKind};
use crate::sheet::layout::extra::erase;
use crate::sheet::layout::extra::figures::{Figure, Figures};
use crate::sheet::layout::extra::inked::is_wavy;
use crate::sheet::layout::mirror::Mirror;
use crate::sheet::layout::stroke::{Ink, encloses};
use crate::sheet::layout::views::NOTABLE;
use crate::sheet::layout::{pen, window};
use crate::sheet::marks::{Mark, Role, Sheet};

/// A half view is at least this share of its centre line's length, and is at least a tenth as deep.
const SHORTEST: f64 = 0.3;

/// What is drawn of a view.
struct Half {
    /// Its normal points to the side that is drawn.
    mirror: Mirror,
    bounds: Bounds<2>,
    near: f64,
}

/// The sheet with one half view completed, if it has any.
pub(super) fn complete(mender: &Mender, remarks: &mut Remarks) -> Result<Option<Sheet>> {
    let sheet = mender.measured.sheet;
    let strokes = pen::strokes(sheet, mender.options, true);
    let axes = symmetry::axes(&strokes);
    if axes.is_empty() {
        return Ok(None);
    }
    let figures = Figures::of(mender.measured, mender.options, mender.budget)?;
    let mut doubts = Vec::new();
    for axis in &axes {
        let ticks: Vec<_> = axis.ticks.iter().map(|&k| &strokes[k].curve).collect();
        let marks: Vec<_> = axes.iter().flat_map(|axis| &axis.ticks).map(|&k| &strokes[k].curve).collect();
        let Some(half) = figures.each.iter().find_map(|figure| Half::of(figure, axis, &marks, figures.near)) else {
            continue;
        };
        let place = window(&half.bounds);
        let Some(stretch) = half.room(&figures, mender.sorted()?.0.grid) else {
            let message = format!("The view {place} seems to be half of one, and there is no room to complete it.");
            doubts.push(Doubt::new(DoubtKind::Reading, message));
            continue;
        };
        remarks
            .notes
            .push(format!("The view {place} stops at its centre line, and was completed by its mirror image."));
        return Ok(Some(half.completed(sheet, &ticks, &stretch, &figures)));
    }
    remarks.doubts = doubts;
    Ok(None)
}

impl Half {
    /// `marks` are the strokes of all symmetry marks, which may be in the part's pen.
    fn of(figure: &Figure, axis: &Axis, marks: &[&Curve2], near: f64) -> Option<Self> {
        let (line, mut mirror) = (axis.line(), axis.mirror());
        if !figure.bounds.grown(near).meets(&line.bounds()) {
            return None;
        }
        let mut figure = figure.clone();
        figure.strokes.retain(|stroke| !marks.contains(&&stroke.curve));
        if mirror.height(&figure.bounds.center()) < 0.0 {
            mirror.normal = -mirror.normal;
        }
        let bounds = Bounds::all(figure.strokes.iter().map(|stroke| stroke.bounds));
        let half = Self { mirror, bounds, near };
        let mut lines = figure.visible(near);
        lines.curves.retain(|curve| !half.is_its_own_image(curve));
        let heights = || lines.curves.iter().map(|curve| mirror.heights(curve));
        let (overrun, depth) = heights().fold((0.0, 0.0), |all: (f64, f64), one| (all.0.max(-one.0), all.1.max(one.1)));
        let is_one_sided = overrun <= (OVERRUN * line.length()).min(depth / 3.0);
        let is_large = bounds.diagonal() >= SHORTEST * line.length() && depth >= OVERRUN * SHORTEST * line.length();
        let reaching = heights().filter(|&(low, high)| low <= near && high > near).count();
        let cut_off = figure.visible(near).free_ends().iter().filter(|end| mirror.height(&end.at) <= near).count();
        let is_left_off = if axis.ticks.is_empty() { cut_off >= reaching.max(2) } else { reaching > 0 };
        (is_one_sided && is_large && is_left_off).then_some(half)
    }

    /// A hole on the centre line may be drawn whole.
    fn is_its_own_image(&self, curve: &Curve2) -> bool {
        let is_closed = (curve.at(0.0) - curve.at(1.0)).norm() <= self.near;
        is_closed && curve.circle().is_some_and(|(center, _)| self.mirror.height(&center).abs() <= self.near)
    }

    /// How the sheet must be pulled apart, just beyond the drawn half, for the other to meet no figure.
    fn room(&self, figures: &Figures, grid: f64) -> Option<Stretch> {
        let Bounds { low, high } = self.bounds;
        let corners = [low, high, Point2::new(low.x, high.y), Point2::new(high.x, low.y)];
        let image = Bounds::of(corners.map(|p| self.mirror.point(&p)));
        let is_other =
            |other: &Bounds<2>| !other.meets(&self.bounds) && other.diagonal() >= NOTABLE * NOTABLE * image.diagonal();
        let others: Vec<_> = figures.boxes().into_iter().filter(is_other).collect();
        let axis = self.mirror.normal.iamax();
        let in_the_way = others.iter().filter(|other| other.meets(&image.grown(OVERRUN * image.extent()[axis])));
        let sense = self.mirror.normal[axis].signum();
        let Some(first) =
            in_the_way.map(|other| (other.low[axis] * sense).max(other.high[axis] * sense)).reduce(f64::max)
        else {
            return Some(Stretch { axis, levels: Vec::new(), shifts: vec![0.0] });
        };
        let level = (first * sense).midpoint(if sense > 0.0 { low[axis] } else { high[axis] });
        let is_torn = |other: &Bounds<2>| other.low[axis] < level && level < other.high[axis];
        let shift = super::on_grid(-sense * image.extent()[axis], grid);
        let shifts = if sense > 0.0 { vec![shift, 0.0] } else { vec![0.0, shift] };
        (!others.iter().chain([&self.bounds]).any(is_torn)).then_some(Stretch { axis, levels: vec![level], shifts })
    }

    fn completed(&self, old: &Sheet, ticks: &[&Curve2], stretch: &Stretch, figures: &Figures) -> Sheet {
        let mut is_annotation = vec![false; old.marks.len()];
        let annotation = figures.strokes.iter().filter(|stroke| matches!(stroke.ink, Ink::Annotation | Ink::Frame));
        annotation.for_each(|stroke| is_annotation[stroke.mark] = true);
        let window = self.bounds.grown(self.near);
        let is_break_line = |curve: &Curve2| {
            is_wavy(curve) && self.mirror.heights(curve).1 <= self.near && window.meets(&curve.bounds())
        };
        let is_mirrored = |index: usize, curve: &Curve2| {
            let is_line = matches!(old.marks[index].role, Role::Line | Role::Hatch) && !is_annotation[index];
            is_line && encloses(&window, &curve.bounds()) && !self.is_its_own_image(curve)
        };
        let mut whole = Vec::new();
        for (index, mark) in old.marks.iter().enumerate() {
            let own = mark
                .curves
                .iter()
                .filter(|curve| is_mirrored(index, curve) && !ticks.contains(curve) && !is_break_line(curve));
            let kept: Vec<_> = own.flat_map(|curve| self.drawn_side(curve)).collect();
            for run in kept.chunk_by(|a, b| (a.at(1.0) - b.at(0.0)).norm() <= self.near) {
                let images = run.iter().rev().map(|curve| self.mirror.curve(curve)).collect();
                whole.extend([run.to_vec(), images].map(|curves| Mark { curves, ..mark.clone() }));
            }
        }
        let mut sheet = old.clone();
        erase::curves(&mut sheet, |index, curve| {
            is_mirrored(index, curve) || ticks.contains(&curve) || is_break_line(curve)
        });
        stretch.apply(&mut sheet);
        sheet.marks.extend(whole);
        sheet
    }

    /// The parts of a curve that are on the drawn side.
    fn drawn_side(&self, curve: &Curve2) -> Vec<Curve2> {
        if self.mirror.heights(curve).0 >= -self.near {
            return vec![curve.clone()];
        }
        let mut stops = curve.crossings(&self.mirror.normal, self.mirror.through.coords.dot(&self.mirror.normal));
        stops.extend([0.0, 1.0]);
        stops.sort_by(f64::total_cmp);
        let is_drawn = |pair: &&[f64]| self.mirror.height(&curve.at(pair[0].midpoint(pair[1]))) > self.near / 2.0;
        stops.windows(2).filter(is_drawn).map(|pair| curve.part(pair[0], pair[1])).collect()
    }
}
