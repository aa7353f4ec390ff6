//! What a view says of a place in space. Every stage that weighs an edge against a view asks here.
//!
//! A view has a direction and a convention for hidden lines, and only this module knows what follows from them. A section
//! or a partial view denies no edge by itself: what is cut away or lies outside it is for the clauses to tell.

use super::{ViewGraph, Views};
use crate::geom::{Curve3, Point2, Point3};
use crate::sheet::drawing::Hidden;

/// Whether a view shows an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    /// It has a line there.
    Yes,
    /// It has none, and would have one if the edge existed.
    No,
    /// It has none, and would have none if something hid the edge.
    CannotTell,
}

#[derive(Clone, Copy)]
pub(crate) enum Place<'a> {
    Point(&'a Point3),
    /// All of a curve.
    Curve(&'a Curve3),
}

impl ViewGraph {
    /// `margin` is how far a point may be from a line, or how much of each end of a curve is not looked at.
    pub fn shows(&self, place: Place, margin: f64) -> Answer {
        let is_inked = match place {
            Place::Point(p) => {
                let image = self.frame.flatten(p);
                self.is_inked(&image, margin) || self.leeway > margin && self.is_near_ink(&image, self.leeway)
            }
            Place::Curve(curve) => self.is_inked_along(curve, margin),
        };
        if is_inked {
            return Answer::Yes;
        }
        if self.hidden != Hidden::Omitted {
            return Answer::No;
        }
        if !self.scope.is_whole() {
            return Answer::CannotTell;
        }
        let farthest = match place {
            Place::Point(p) => p.coords.dot(&self.frame.z),
            Place::Curve(curve) => curve.range(&self.frame.z).0,
        };
        let can_be_hidden = farthest < self.front - self.tolerance.point;
        if can_be_hidden { Answer::CannotTell } else { Answer::No }
    }

    /// Whether the mirror image of a point about an axis cannot be drawn, because the view is cut through that axis on
    /// the point's side only, as a half section is.
    pub fn is_cut_on_one_side(&self, on_axis: &Point3, [p, mirrored]: [&Point2; 2]) -> bool {
        let near = self.tolerance.point;
        self.is_cut_through(on_axis, p) && self.scope.cut_at(mirrored, near) != self.scope.cut_at(p, near)
    }

    /// Whether the cutting plane at a point of the view holds a point of space.
    pub fn is_cut_through(&self, point: &Point3, at: &Point2) -> bool {
        let near = self.tolerance.point;
        self.scope.cut_at(at, near).is_some_and(|cut| (cut.height - self.frame.height(point)).abs() <= near)
    }
}

impl Views {
    /// How much of each end of an edge is not held against a view. A line that a curve cuts off ends only roughly.
    pub fn end_margin(&self) -> f64 {
        if self.is_curved() { 2.0 * self.tolerance.spline } else { self.tolerance.point }
    }

    /// Whether at most `silent` whole views lack a line at a place, and none that should have had one, but by mistake.
    pub fn allow(&self, place: Place, margin: f64, silent: usize) -> bool {
        let (mut lacking, mut denied) = (0, 0);
        self.whole().all(|view| {
            let answer = view.shows(place, margin);
            lacking += usize::from(answer != Answer::Yes);
            denied += usize::from(answer == Answer::No);
            lacking <= silent && denied <= self.mistakes
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::budget::Budget;
    use crate::geom::{Curve2, Point2, Tolerance};
    use crate::sheet::drawing::{Drawing, Line, Side, Style, View};

    /// What the front view of a cube of side 2 says of an upright edge.
    fn answer(hidden: Hidden, x: f64, y: f64) -> Answer {
        let corners = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [0.0, 0.0]].map(Point2::from);
        let side = |ends: &[Point2]| Line::new(Curve2::Line(ends[0], ends[1]), Style::Visible);
        let views = [Side::Front, Side::Top].map(|name| View::standard(name, corners.windows(2).map(side).collect()));
        let drawing = Drawing::register(views.into());
        let views = Views::new(
            &drawing,
            (hidden.into(), super::super::Trust::AsDrawn),
            Tolerance::tight(3.0),
            &Budget::default(),
        )
        .unwrap();
        let edge = Curve3::Line(Point3::new(x, y, 0.0), Point3::new(x, y, 2.0));
        views.graphs.as_slice()[0].shows(Place::Curve(&edge), 1e-6)
    }

    #[test]
    fn a_blank_denies_an_edge_unless_the_edge_may_be_hidden_and_left_out() {
        assert_eq!(answer(Hidden::Dashed, 2.0, 1.0), Answer::Yes);
        assert_eq!(answer(Hidden::Dashed, 1.0, 1.0), Answer::No);
        assert_eq!(answer(Hidden::Omitted, 1.0, 1.0), Answer::CannotTell);
        assert_eq!(answer(Hidden::Omitted, 1.0, 0.0), Answer::No, "nothing can be in front of the front");
    }
}
