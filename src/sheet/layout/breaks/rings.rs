//! Repeats holes that a note such as "8 HOLES EQ SP" counts: round their pitch circle, or between the first and the last.

use std::f64::consts::TAU;

use nalgebra::Rotation2;

use super::rows::{self, Row};
use super::{Mender, Remarks, lengths};
use crate::base::error::Result;
use crate::geom::{Point2, PointSet, unit};
use crate::sheet::drawing::{Doubt, DoubtKind};
use crate::sheet::layout::extra::figures::Figures;
use crate::sheet::layout::extra::inked::Inked;
use crate::sheet::layout::stroke::{Ink, Stroke};
use crate::sheet::layout::text::pitch::{self, Spaced};
use crate::sheet::layout::{spans, text};
use crate::sheet::marks::{Sheet, Text};

/// The line of a leader passes within this many heights of its text.
const SHOULDER: f64 = 3.0;

#[derive(Clone, Copy)]
struct Hole<'a> {
    center: Point2,
    radius: f64,
    stroke: &'a Stroke,
}

/// The sheet with the holes of one note drawn in, if any are missing.
pub(super) fn repeat(mender: &Mender, remarks: &mut Remarks) -> Result<Option<Sheet>> {
    let sheet = mender.measured.sheet;
    let notes: Vec<_> = sheet.texts.iter().filter_map(|text| Some((text, pitch::spaced(&text.text)?))).collect();
    if notes.is_empty() {
        return Ok(None);
    }
    let figures = Figures::of(mender.measured, mender.options, mender.budget)?;
    let (all, mut doubts) = (holes(&figures), Vec::new());
    for (note, spaced) in notes {
        let drawn = spoken_of(note, spaced, &all, mender, figures.near);
        // Where no circle is meant, the note is of teeth, ribs or holes that are seen from the side.
        if drawn.is_empty() || drawn.len() >= spaced.count {
            continue;
        }
        let missing =
            round(&drawn, spaced.count, &all, &figures).or_else(|| between(&drawn, spaced.count, &all, &figures));
        if let Some(missing) = missing.filter(|missing| !missing.is_empty()) {
            return Ok(Some(rows::drawn(sheet, &missing, &note.text, remarks)));
        }
        let message =
            format!("The note {:?} counts more holes than are drawn, and the others were not placed.", note.text);
        doubts.push(Doubt::new(DoubtKind::Unused, message));
    }
    remarks.doubts = doubts;
    Ok(None)
}

/// The whole circles of the figures.
fn holes<'a>(figures: &'a Figures) -> Vec<Hole<'a>> {
    let hole = |stroke: &'a Stroke| {
        let (center, radius) = stroke.curve.circle()?;
        (stroke.curve.length() >= TAU * radius - figures.near).then_some(Hole { center, radius, stroke })
    };
    figures.each.iter().flat_map(|figure| &figure.strokes).filter_map(hole).collect()
}

/// The holes, each once, that have the note's diameter, or else that of the circle at which its leader points.
fn spoken_of<'a>(note: &Text, spaced: Spaced, all: &[Hole<'a>], mender: &Mender, near: f64) -> Vec<Hole<'a>> {
    let size = mender.size();
    let stated = spaced.diameter.map(|diameter| diameter.millimetres(lengths::unit_of(size)) / size.factor / 2.0);
    let pointed_at = || {
        let reach = text::half_width(note) + SHOULDER * note.height;
        let leading =
            mender.measured.arrows.iter().filter(|arrow| (note.at - arrow.tip).perp(&unit(arrow.shaft)).abs() <= reach);
        let pairs = leading.flat_map(|arrow| all.iter().map(move |hole| (arrow.tip, hole)));
        let touched = pairs.filter(|(tip, hole)| ((tip - hole.center).norm() - hole.radius).abs() <= 2.0 * near);
        touched.min_by(|a, b| (a.0 - note.at).norm().total_cmp(&(b.0 - note.at).norm())).map(|(_, hole)| hole.radius)
    };
    let (Some(radius), mut seen) = (stated.or_else(pointed_at), PointSet::new(near)) else { return Vec::new() };
    let mut is_new = |hole: &Hole| seen.len() == seen.insert(hole.center);
    all.iter().copied().filter(|hole| spans::agree(hole.radius, radius) && is_new(hole)).collect()
}

/// A hole with the circles of its counterbore.
fn with_recesses(hole: &Hole, all: &[Hole], near: f64) -> Vec<Stroke> {
    all.iter().filter(|other| (other.center - hole.center).norm() <= near).map(|other| other.stroke.clone()).collect()
}

/// The missing holes of a ring. Its centre is that of a chain line through those drawn, or else of a circle of the part.
fn round(drawn: &[Hole], count: usize, all: &[Hole], figures: &Figures) -> Option<Vec<Stroke>> {
    let (first, near) = (drawn[0].center, figures.near);
    let places = |center: Point2| {
        (0..count).map(move |k| center + Rotation2::new(TAU * k as f64 / count as f64) * (first - center))
    };
    let chain_lines =
        figures.strokes.iter().filter(|stroke| stroke.ink == Ink::Centre).filter_map(|stroke| stroke.curve.circle());
    let pitch_circles = chain_lines.filter(|(center, radius)| ((first - center).norm() - radius).abs() <= near);
    let is_in_its_view = |hole: &&Hole| {
        figures.each.iter().any(|view| view.bounds.contains(&first) && view.bounds.contains(&hole.center))
    };
    let is_rim = |hole: &&Hole| drawn.len() > 1 || (first - hole.center).norm() < hole.radius;
    let others = all.iter().filter(is_in_its_view).filter(is_rim).map(|hole| hole.center);
    let fits = |center: &Point2| {
        let is_in_place = |hole: &Hole| places(*center).any(|place| (place - hole.center).norm() <= 2.0 * near);
        (first - center).norm() > drawn[0].radius && drawn.iter().all(is_in_place)
    };
    let center = pitch_circles.map(|circle| circle.0).chain(others).find(fits)?;
    let (feature, inked) =
        (with_recesses(&drawn[0], all, near), Inked::of(all.iter().map(|hole| hole.stroke), 2.0 * near));
    let copies = |place: Point2| {
        feature.iter().map(move |stroke| Stroke::new(stroke.curve.shifted(place - first), stroke.mark, stroke.ink))
    };
    Some(places(center).flat_map(copies).filter(|copy| !inked.covers(&copy.curve)).collect())
}

/// The missing holes of a row, of which the first and the last are drawn.
fn between(drawn: &[Hole], count: usize, all: &[Hole], figures: &Figures) -> Option<Vec<Stroke>> {
    let [first, last] = drawn else { return None };
    let row = Row { first: first.center, step: (last.center - first.center) / (count - 1) as f64, steps: count - 1 };
    let has_room = row.step.norm() > 2.0 * first.radius;
    has_room.then(|| row.missing(&with_recesses(first, all, figures.near), figures))?
}
