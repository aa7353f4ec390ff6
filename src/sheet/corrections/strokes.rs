//! Finds the curves of a sheet that each correction means, and gives them their role.
//!
//! A user points at a stroke as it was read, which may be many dashes or chords of the file, or a piece of one curve.
//! Lines of other pens can lie along it, such as a centre line on an edge, and those keep their role.

use std::collections::BTreeMap;

use super::{GivenRole, Stored};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::geom::{Bounds, Curve2, Point2};
use crate::sheet::marks::{Mark, Role, Sheet};

const STAGE: &str = "making the corrections";

/// A curve that was recovered from chords or dashes stays within this share of the sheet's size from them.
const REACH: f64 = 3e-4;
/// The reach is at most this share of the stroke's length, so that a short stroke does not take its neighbours.
const SHORT_REACH: f64 = 0.1;
/// The middle of a chord strays from its arc by up to this share of its length, as a side of an octagon does.
const SAG: f64 = 0.1;
/// Curves that fit a stroke equally well, to this share of the reach, are one line drawn twice.
const DOUBLED: f64 = 0.05;
/// So are the chords of two pens, if one draws this share of the other's length.
const ALL_OF_IT: f64 = 0.9;

/// The position of a mark on the sheet, and of a curve in that mark.
type Place = (usize, usize);

impl Stored {
    /// The sheet with each corrected curve in a mark that has its role. `None` if no curve is corrected.
    pub fn marked(&self, sheet: &Sheet, budget: &Budget) -> Result<Option<Sheet>> {
        if !self.has_places() {
            return Ok(None);
        }
        let size = Bounds::all(curves(sheet).map(|(_, curve)| curve.bounds())).diagonal();
        let reach = sheet.traced.as_ref().map_or(0.0, |traced| traced.noise).max(REACH * size);
        let mut sheet = sheet.clone();
        for (stroke, number) in self.strokes.iter().zip(1..) {
            budget.check(STAGE)?;
            let Some(places) = Course::new(&stroke.points, reach).find(&mut sheet) else {
                let [x, y] = stroke.points[0];
                let message =
                    format!("no line of the sheet lies along stroke {number} of the corrections, from ({x}, {y})");
                return Err(Error::input(message));
            };
            give(&mut sheet, &places, stroke.role);
        }
        for (window, number) in self.dropped.iter().zip(1..) {
            budget.check(STAGE)?;
            let window = window.bounds().grown(reach);
            let is_inside = |curve: &Curve2| curve.bounds().union(&window) == window;
            let places: Vec<_> = curves(&sheet).filter(|(_, curve)| is_inside(curve)).map(|(place, _)| place).collect();
            if places.is_empty() {
                return Err(Error::input(format!(
                    "no line of the sheet is in dropped view {number} of the corrections"
                )));
            }
            give(&mut sheet, &places, GivenRole::Ignored);
        }
        Ok(Some(sheet))
    }
}

fn curves(sheet: &Sheet) -> impl Iterator<Item = (Place, &Curve2)> {
    let marks = sheet.marks.iter().enumerate();
    marks.flat_map(|(m, mark)| mark.curves.iter().enumerate().map(move |(c, curve)| ((m, c), curve)))
}

/// Gives the curves at some places, which are in ascending order, a role. Their marks are split where the role changes.
fn give(sheet: &mut Sheet, places: &[Place], role: GivenRole) {
    for (m, mut mark) in std::mem::take(&mut sheet.marks).into_iter().enumerate() {
        let curves = std::mem::take(&mut mark.curves).into_iter().enumerate();
        let curves: Vec<_> = curves.map(|(c, curve)| (places.binary_search(&(m, c)).is_ok(), curve)).collect();
        for run in curves.chunk_by(|a, b| a.0 == b.0) {
            let mut piece = Mark { curves: run.iter().map(|(_, curve)| curve.clone()).collect(), ..mark.clone() };
            if run[0].0 {
                piece.given = Some(role);
                piece.role = Role::Line;
            }
            sheet.marks.push(piece);
        }
    }
}

/// The polyline of a correction.
struct Course {
    points: Vec<Point2>,
    chords: Vec<Curve2>,
    reach: f64,
}

impl Course {
    fn new(points: &[[f64; 2]], reach: f64) -> Self {
        let mut points: Vec<Point2> = points.iter().copied().map(Point2::from).collect();
        points.dedup();
        let chords: Vec<_> = points.windows(2).map(|ends| Curve2::Line(ends[0], ends[1])).collect();
        let length: f64 = chords.iter().map(Curve2::length).sum();
        Self { points, chords, reach: reach.min(SHORT_REACH * length) }
    }

    /// The curves that it means: one that it runs along from end to end, or else many, or else a piece of one.
    fn find(&self, sheet: &mut Sheet) -> Option<Vec<Place>> {
        let around = Bounds::of(self.points.iter().copied()).grown(self.reach);
        let near: Vec<_> = curves(sheet).filter(|(_, curve)| curve.bounds().meets(&around)).collect();
        let along: Vec<_> = near.iter().copied().filter(|(_, curve)| self.holds(curve)).collect();
        let whole = self.closest(&along);
        if !whole.is_empty() {
            return Some(whole);
        }
        if !along.is_empty() {
            return Some(in_longest_pens(sheet, &along));
        }
        let longer = *self.closest(&near).first()?;
        self.cut_out(sheet, longer).map(|piece| vec![piece])
    }

    fn distance(&self, p: Point2) -> f64 {
        self.chords.iter().map(|chord| chord.distance(&p)).fold(f64::INFINITY, f64::min)
    }

    /// Whether all of a curve lies along it.
    fn holds(&self, curve: &Curve2) -> bool {
        let may_be_chord = curve.is_line() && self.chords.len() > 1;
        let slack = if may_be_chord { self.reach + SAG * curve.length() } else { self.reach };
        curve.ends().into_iter().all(|end| self.distance(end) <= self.reach)
            && [0.25, 0.5, 0.75].into_iter().all(|t| self.distance(curve.at(t)) <= slack)
    }

    /// Of the curves along which all of it lies, those that fit best.
    fn closest(&self, curves: &[(Place, &Curve2)]) -> Vec<Place> {
        let middle = self.chords[self.chords.len() / 2].at(0.5);
        let miss = |curve: &Curve2| self.points.iter().chain([&middle]).map(|p| curve.distance(p)).fold(0.0, f64::max);
        let misses: Vec<_> = curves.iter().map(|&(place, curve)| (place, miss(curve))).collect();
        let least = misses.iter().map(|&(_, miss)| miss).fold(f64::INFINITY, f64::min);
        let most = self.reach.min(least + DOUBLED * self.reach);
        misses.into_iter().filter(|&(_, miss)| miss <= most).map(|(place, _)| place).collect()
    }

    /// Splits a curve at this course's ends, and returns the place of the piece between them.
    fn cut_out(&self, sheet: &mut Sheet, (m, c): Place) -> Option<Place> {
        let curve = sheet.marks[m].curves[c].clone();
        let [a, b] = [self.points.first()?, self.points.last()?].map(|end| curve.nearest(end).0);
        let (from, to) = (a.min(b), a.max(b));
        let piece = (from < to).then(|| curve.part(from, to)).filter(|piece| self.holds(piece))?;
        let before = (from > 0.0).then(|| curve.part(0.0, from));
        let after = (to < 1.0).then(|| curve.part(to, 1.0));
        let place = (m, c + usize::from(before.is_some()));
        sheet.marks[m].curves.splice(c..=c, [before, Some(piece), after].into_iter().flatten());
        Some(place)
    }
}

/// Those of the curves whose pen draws the greatest length of them, or about as much.
fn in_longest_pens(sheet: &Sheet, curves: &[(Place, &Curve2)]) -> Vec<Place> {
    let mut by_pen: BTreeMap<_, (f64, Vec<Place>)> = BTreeMap::new();
    for &(place, curve) in curves {
        let mark = &sheet.marks[place.0];
        let (length, places) = by_pen.entry((mark.pen(), mark.dashes.len())).or_default();
        *length += curve.length();
        places.push(place);
    }
    let longest = by_pen.values().map(|(length, _)| *length).fold(0.0, f64::max);
    let rivals = by_pen.into_values().filter(|(length, _)| *length >= ALL_OF_IT * longest);
    let mut places: Vec<_> = rivals.flat_map(|(_, places)| places).collect();
    places.sort_unstable();
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(from: [f64; 2], to: [f64; 2], layer: &str) -> Mark {
        Mark { curves: vec![Curve2::Line(from.into(), to.into())], layer: layer.to_owned(), ..Mark::default() }
    }

    /// The length of each mark that a stroke along these points corrects.
    fn corrected(marks: Vec<Mark>, points: &[[f64; 2]]) -> Result<Vec<f64>> {
        let strokes = vec![super::super::GivenStroke { role: GivenRole::Hidden, points: points.to_vec() }];
        let sheet = Sheet { marks, ..Sheet::default() };
        let sheet = Stored { strokes, ..Stored::default() }.marked(&sheet, &Budget::default())?.unwrap();
        let given = sheet.marks.iter().filter(|mark| mark.given.is_some());
        Ok(given.map(|mark| mark.curves.iter().map(Curve2::length).sum::<f64>().round()).collect())
    }

    #[test]
    fn an_edge_under_a_centre_line_keeps_its_role() {
        let marks = || vec![line([0.0, 0.0], [100.0, 0.0], "centre"), line([20.0, 0.0], [50.0, 0.0], "part")];
        assert_eq!(corrected(marks(), &[[0.0, 0.0], [100.0, 0.0]]).unwrap(), [100.0]);
        assert_eq!(corrected(marks(), &[[50.0, 0.0], [20.0, 0.0]]).unwrap(), [30.0]);
    }

    #[test]
    fn a_row_of_dashes_is_one_stroke() {
        let dashes = (0..4).map(|k| f64::from(k) * 10.0).map(|x| line([x, 0.0], [x + 8.0, 0.0], "dashes"));
        let marks = dashes.chain([line([12.0, 0.0], [15.0, 0.0], "part")]).collect();
        assert_eq!(corrected(marks, &[[0.0, 0.0], [38.0, 0.0]]).unwrap(), [8.0; 4]);
    }

    #[test]
    fn the_chords_of_a_circle_are_one_stroke() {
        let circle = Curve2::arc(Point2::origin(), 10.0, 0.0, std::f64::consts::TAU);
        let corner = |k: u8| circle.at(f64::from(k) / 12.0);
        let polygon =
            Mark { curves: (0..12).map(|k| Curve2::Line(corner(k), corner(k + 1))).collect(), ..Mark::default() };
        let points: Vec<_> = circle.polyline(1e-3).into_iter().map(Into::into).collect();
        assert_eq!(corrected(vec![polygon, line([-10.0, 0.0], [10.0, 0.0], "")], &points).unwrap(), [62.0]);
    }

    #[test]
    fn a_piece_of_a_line_is_cut_out() {
        let marks = vec![line([0.0, 0.0], [100.0, 0.0], "")];
        assert_eq!(corrected(marks, &[[70.0, 0.0], [30.0, 0.0]]).unwrap(), [40.0]);
    }

    #[test]
    fn a_stroke_that_follows_no_line_is_refused() {
        let error = corrected(vec![line([0.0, 0.0], [100.0, 0.0], "")], &[[0.0, 1.0], [100.0, 1.0]]).unwrap_err();
        assert!(error.to_string().contains("stroke 1 of the corrections, from (0, 1)"), "{error}");
    }
}
