//! A full, half or offset section. Lines of sight are parallel, so each zone is a piece of a view of the whole solid.

use super::course::Course;
use super::hatching;
use super::projection::Drafter;
use crate::base::error::{Error, Result};
use crate::geom::{Curve2, Point2, Vector2, left_of};
use crate::sheet::drawing::{Line, Style, View};
use crate::verify::{self, millimetres};

/// Lines stop this share of the tolerance short of a zone's border, so that those of two zones still meet.
const HAIR: f64 = 1e-3;

/// What a section has besides its view.
#[derive(Clone, Debug)]
pub(super) struct Section {
    pub course: Course,
    pub hatching: Vec<Curve2>,
}

impl Drafter<'_> {
    pub fn section(&self, course: Course) -> Result<(View, Section)> {
        let part = verify::bounds(&self.solid);
        let wholes = course.heights.iter().map(|&height| self.cut_at(&course, height)).collect::<Result<Vec<_>>>()?;
        let (scope, near) = (course.scope(&part), HAIR * self.tolerance.point);
        let mut view = View { scope: scope.clone(), ..View::new("section", course.frame, Vec::new()) };
        let mut hatching = Vec::new();
        let outlines: Vec<_> = wholes.iter().flat_map(|whole| whole.outline.clone()).collect();
        for (k, whole) in wholes.iter().enumerate() {
            let own = |curve: &Curve2| scope.divide(curve, near).into_iter().filter(move |part| part.0 == k);
            let curves = whole.lines.iter().flat_map(|line| own(&line.curve));
            view.lines.extend(curves.map(|(_, curve)| Line::new(curve, Style::Visible)));
            hatching.extend(hatching::lines(&whole.outline, &outlines).iter().flat_map(own).map(|(_, line)| line));
            if scope.zones[k].cut.is_some() {
                let [hatched, blank] = hatching::points(whole, &scope, k, self.tolerance.point, self.budget)?;
                view.scope.hatched.extend(hatched);
                view.scope.blank.extend(blank);
            }
        }
        if hatching.is_empty() && view.scope.hatched.is_empty() {
            let [x, y, z] = <[f64; 3]>::from(part.high).map(millimetres);
            return Err(Error::input(format!(
                "the cutting plane misses the part, which spans (0, 0, 0) to ({x}, {y}, {z})"
            )));
        }
        let across = course.frame.flatten_vector(&course.across.unwrap_or_default());
        for (border, pair) in course.borders.iter().zip(wholes.windows(2)) {
            view.lines.extend(on_the_border([&pair[0].lines, &pair[1].lines], across, *border, near));
        }
        Ok((view, Section { course, hatching }))
    }

    /// The visible lines of the solid when it is cut from end to end, or not at all.
    fn cut_at(&self, Course { frame, .. }: &Course, height: Option<f64>) -> Result<verify::Section> {
        let Self { solid, tolerance, budget, .. } = self;
        if let Some(height) = height {
            return verify::section(solid, frame, height, *tolerance, self.tangents(), budget);
        }
        let mut lines = verify::view(solid, frame, *tolerance, self.tangents(), budget)?;
        lines.retain(|line| line.style == Style::Visible);
        Ok(verify::Section { lines, outline: Vec::new() })
    }
}

/// A step of the cut is not drawn, but an edge of the part that lies there is: both zones have it.
fn on_the_border(zones: [&[Line]; 2], across: Vector2, border: f64, near: f64) -> Vec<Line> {
    let along = left_of(across);
    let [before, after] = zones.map(|lines| {
        let lies_there = |line: &&Line| {
            let (low, high) = line.curve.range(&across);
            border - low <= near && high - border <= near
        };
        lines.iter().filter(lies_there).map(|line| line.curve.range(&along)).collect::<Vec<_>>()
    });
    let shared = before.iter().flat_map(|a| after.iter().map(|b| (a.0.max(b.0), a.1.min(b.1))));
    let at = |level: f64| Point2::from(across * border + along * level);
    let line = |(low, high)| Line::new(Curve2::Line(at(low), at(high)), Style::Visible);
    shared.filter(|(low, high)| high - low > near).map(line).collect()
}
