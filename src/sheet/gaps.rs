//! Closes the tiny gaps of an export whose lines and arcs lie exactly where they should, and only end too soon or late.
//!
//! Each end moves along its own curve to where that meets another. Nothing is averaged, so every size stays exact.
//! A sheet on which most ends already meet is left as it is: its few gaps may be meant.

use super::marks::{Mark, Role, Sheet};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Tolerance};

const STAGE: &str = "closing gaps";
/// No gap is wider than this share of the sheet's diagonal.
const WIDEST: f64 = 5e-4;
/// Ends that miss by less than this share of the diagonal meet. It is half the finest tolerance of a view that is a
/// fifth of the sheet.
const EXACT: f64 = Tolerance::TIGHT / 10.0;
/// Six decimals leave a tangent this many times further off than that, on a small part.
const TANGENT_MISS: f64 = 10.0;
/// No end moves by more than this share of its curve, so that none turns round.
const MOST_MOVED: f64 = 0.4;
/// About this many marks show whether a sheet has gaps.
const SAMPLE: usize = 200;

/// The widest gap of a sheet is no more than this many times its median one. Both ends of it may have moved.
const SPREAD: f64 = 8.0;

/// Where an end should be.
enum Target {
    /// It crosses or touches another curve there.
    Corner(Point2),
    /// It runs on into another, as one dash does into the next.
    Joint(Point2),
}

/// Returns how many ends were moved.
pub(crate) fn close(sheet: &mut Sheet, budget: &Budget) -> Result<usize> {
    let lines: Vec<_> = (0..sheet.marks.len()).filter(|&k| sheet.marks[k].role == Role::Line).collect();
    let mut curves = Curves::of(lines.iter().flat_map(|&k| &sheet.marks[k].curves).collect());
    let sample = lines.iter().step_by(lines.len().div_ceil(SAMPLE).max(1));
    let Some(gap) = curves.usual_gap(sample.map(|&k| &sheet.marks[k]), budget)? else { return Ok(0) };
    curves.reach = curves.reach.min(SPREAD * gap);
    let mut moves = Vec::new();
    for k in lines {
        budget.check(STAGE)?;
        for (index, end) in curves.open_ends(&sheet.marks[k]) {
            let curve = &sheet.marks[k].curves[index];
            if let Some(Target::Corner(at) | Target::Joint(at)) = curves.target(curve, end) {
                moves.extend(((at - curve.at(end)).norm() > curves.exact).then_some((k, index, end, at)));
            }
        }
    }
    let reach = curves.reach;
    for &(k, index, end, at) in &moves {
        let curve = &mut sheet.marks[k].curves[index];
        let stretch = round_end(curve, end, reach);
        let t = stretch[0] + (stretch[1] - stretch[0]) * curve.part(stretch[0], stretch[1]).nearest(&at).0;
        *curve = if end == 0.0 { curve.part(t, 1.0) } else { curve.part(0.0, t) };
    }
    Ok(moves.len())
}

/// The parameters between which an end may move.
fn round_end(curve: &Curve2, end: f64, reach: f64) -> [f64; 2] {
    let share = reach / curve.length();
    let (outward, inward) = (share.min(1.0), share.min(MOST_MOVED));
    if end == 0.0 { [-outward, inward] } else { [1.0 - inward, 1.0 + outward] }
}

struct Curves<'a> {
    all: Vec<&'a Curve2>,
    tree: BoxTree<2>,
    reach: f64,
    exact: f64,
}

impl<'a> Curves<'a> {
    fn of(all: Vec<&'a Curve2>) -> Self {
        let boxes: Vec<_> = all.iter().map(|curve| curve.bounds()).collect();
        let size = Bounds::all(boxes.iter().copied()).diagonal();
        Self { all, tree: BoxTree::new(boxes), reach: WIDEST * size, exact: EXACT * size }
    }

    /// Whether most lines that are about level or upright are exactly so.
    fn are_exact(&self) -> bool {
        let rises = self.all.iter().filter(|curve| curve.is_line()).map(|line| line.bounds().extent().min());
        let (exact, askew): (Vec<_>, Vec<_>) =
            rises.filter(|&rise| rise < self.reach).partition(|&rise| rise <= self.exact);
        exact.len() > askew.len()
    }

    /// The median miss at corners, if the lines are exact and more ends miss a corner than meet something.
    fn usual_gap<'m>(&self, marks: impl Iterator<Item = &'m Mark>, budget: &Budget) -> Result<Option<f64>> {
        if !self.are_exact() {
            return Ok(None);
        }
        let (mut misses, mut meeting) = (Vec::new(), 0);
        for mark in marks {
            budget.check(STAGE)?;
            meeting += mark.curves.len().saturating_sub(1);
            for (index, end) in self.open_ends(mark) {
                let (curve, at) = (&mark.curves[index], mark.curves[index].at(end));
                let is_joint = |other: &Curve2| other.ends().iter().any(|theirs| (theirs - at).norm() <= self.exact);
                if self.near(curve, &at).any(is_joint) {
                    meeting += 1;
                } else if let Some(Target::Corner(corner)) = self.target(curve, end) {
                    match (corner - at).norm() {
                        miss if miss > self.exact => misses.push(miss),
                        _ => meeting += 1,
                    }
                }
            }
        }
        misses.sort_by(f64::total_cmp);
        Ok((misses.len() > meeting).then(|| misses[misses.len() / 2]))
    }

    /// The ends of a mark that can move, each as the place of its curve in the mark, and its parameter.
    fn open_ends(&self, mark: &Mark) -> Vec<(usize, f64)> {
        let (Some(first), Some(last)) = (mark.curves.first(), mark.curves.last()) else { return Vec::new() };
        let is_open = (first.at(0.0) - last.at(1.0)).norm() > self.exact;
        let ends = [(0, 0.0), (mark.curves.len() - 1, 1.0)].into_iter();
        ends.filter(|&(index, _)| is_open && !matches!(mark.curves[index], Curve2::Spline(_))).collect()
    }

    fn near(&self, own: &Curve2, at: &Point2) -> impl Iterator<Item = &'a Curve2> {
        let boxed = self.tree.meeting(&Bounds::around(*at, self.reach)).into_iter().map(|k| self.all[k]);
        boxed.filter(move |other| !std::ptr::eq(*other, own) && other.distance(at) <= self.reach)
    }

    /// The nearest point at which a curve's end could cross or touch another. Failing that, the middle of the gap to
    /// one that it runs on into.
    fn target(&self, curve: &Curve2, end: f64) -> Option<Target> {
        let ([from, to], at) = (round_end(curve, end, self.reach), curve.at(end));
        let (stub, near) = (curve.part(from, to), TANGENT_MISS * self.exact);
        let (mut corners, mut joints) = (Vec::new(), Vec::new());
        for other in self.near(curve, &at) {
            let theirs = self.prolonged(other);
            let is_on_both = |p: &Point2| stub.distance(p) <= near && theirs.distance(p) <= near;
            let touches: Vec<_> = tangent_points(curve, other).into_iter().filter(is_on_both).collect();
            corners.extend(if touches.is_empty() { stub.meets(&theirs, self.exact) } else { touches });
            let facing = other.ends().into_iter().filter(is_on_both);
            joints.extend(facing.map(|theirs| nalgebra::center(&at, &theirs)));
        }
        let nearest =
            |points: Vec<Point2>| points.into_iter().min_by(|a, b| (a - at).norm().total_cmp(&(b - at).norm()));
        nearest(corners).map(Target::Corner).or_else(|| nearest(joints).map(Target::Joint))
    }

    fn prolonged(&self, curve: &Curve2) -> Curve2 {
        let share = self.reach / curve.length();
        match curve {
            Curve2::Line(..) => curve.part(-share, 1.0 + share),
            Curve2::Ellipse(arc) => Curve2::Ellipse(arc.whole()),
            Curve2::Spline(_) => curve.clone(),
        }
    }
}

/// Where two curves touch, if they do and one is a circle. Their crossings would say so only roughly.
fn tangent_points(a: &Curve2, b: &Curve2) -> Vec<Point2> {
    match (a, b, a.circle(), b.circle()) {
        (Curve2::Line(from, to), _, _, Some((center, _))) | (_, Curve2::Line(from, to), Some((center, _)), _) => {
            let along = to - from;
            vec![from + along * ((center - from).dot(&along) / along.norm_squared())]
        }
        (.., Some((center, radius)), Some((other, _))) => {
            let spoke = (other - center).try_normalize(Tolerance::TIGHT * radius);
            spoke.into_iter().flat_map(|spoke| [center + spoke * radius, center - spoke * radius]).collect()
        }
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    /// A slot whose end is flat on the left, with a split line, and with each curve cut short by `gap` at both ends.
    fn slot(gap: f64) -> Sheet {
        let line = |a: [f64; 2], b: [f64; 2]| Curve2::Line(a.into(), b.into());
        let curves = [
            line([0.0, 0.0], [30.0, 0.0]),
            Curve2::arc(Point2::new(30.0, 5.0), 5.0, -PI / 2.0, PI),
            line([30.0, 10.0], [12.0, 10.0]),
            line([12.0, 10.0], [0.0, 10.0]),
            line([0.0, 10.0], [0.0, 0.0]),
        ];
        let cut = |curve: Curve2| curve.part(gap / curve.length(), 1.0 - gap / curve.length());
        let marks = curves.map(|curve| Mark { curves: vec![cut(curve)], ..Mark::default() });
        Sheet { marks: marks.into(), ..Sheet::default() }
    }

    #[test]
    fn corners_tangents_and_splits_close_exactly() {
        for gap in [0.004, -0.004] {
            let mut sheet = slot(gap);
            assert_eq!(close(&mut sheet, &Budget::default()).unwrap(), 10);
            for (closed, whole) in sheet.marks.iter().zip(slot(0.0).marks) {
                let misses = [0.0, 1.0].map(|t| (closed.curves[0].at(t) - whole.curves[0].at(t)).norm());
                assert!(misses.iter().all(|&miss| miss < 1e-9), "{closed:?}");
            }
        }
    }

    #[test]
    fn dashes_that_nearly_meet_show_no_gaps() {
        let mut sheet = slot(0.0);
        let dash = |k: u8| Curve2::Line([1.0 + f64::from(k), 5.0].into(), [1.99 + f64::from(k), 5.0].into());
        sheet.marks.extend((0..20).map(|k| Mark { curves: vec![dash(k)], ..Mark::default() }));
        assert_eq!(close(&mut sheet, &Budget::default()).unwrap(), 0);
    }

    #[test]
    fn one_gap_on_an_exact_sheet_stays() {
        let mut sheet = slot(0.0);
        sheet.marks[4] = slot(0.004).marks.swap_remove(4);
        assert_eq!(close(&mut sheet, &Budget::default()).unwrap(), 0);
    }
}
