//! The holes that a view shows end-on. A section through one of several like holes speaks for all of them.

use std::f64::consts::TAU;

use super::{ViewGraph, Views};
use crate::geom::{Curve2, Point2, PointSet, Tolerance};
use crate::sheet::drawing::{Hidden, Style};

/// The share of a circle that must be drawn.
const WHOLE: f64 = 0.99;

/// Whole visible circles about one centre.
#[derive(Clone, Debug)]
pub(crate) struct Hole {
    pub center: Point2,
    /// Ascending. There is at least one.
    pub radii: Vec<f64>,
}

impl ViewGraph {
    pub fn holes(&self) -> Vec<Hole> {
        let near = self.tolerance.point;
        let visible =
            self.strokes.iter().filter(|stroke| stroke.doubtful.is_none() && stroke.style(0.5) == Style::Visible);
        let (mut centers, mut arcs) = (PointSet::<2>::new(near), Vec::new());
        for (curve, (center, radius)) in visible.filter_map(|stroke| Some((&stroke.curve, stroke.curve.circle()?))) {
            arcs.push((centers.insert(center), radius, center, curve.length()));
        }
        arcs.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let hole = |concentric: &[(usize, f64, Point2, f64)]| {
            let circles = concentric.chunk_by(|a, b| b.1 - a.1 <= near);
            let whole = circles.filter(|arcs| arcs.iter().map(|arc| arc.3).sum::<f64>() >= WHOLE * TAU * arcs[0].1);
            let radii: Vec<_> = whole.map(|arcs| arcs[0].1).collect();
            (!radii.is_empty()).then(|| Hole { center: concentric[0].2, radii })
        };
        arcs.chunk_by(|a, b| a.0 == b.0).filter_map(hole).collect()
    }

    /// Those, and the holes that only a section shows, each with its narrowest circle.
    pub fn all_holes(&self) -> Vec<Hole> {
        let (mut holes, mut known) = (self.holes(), PointSet::<2>::new(self.tolerance.point));
        self.strokes.iter().filter_map(|stroke| stroke.curve.circle()).for_each(|(center, _)| _ = known.insert(center));
        let mut unseen: Vec<_> = self.unseen_circles().iter().filter_map(Curve2::circle).collect();
        unseen.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (center, radius) in unseen {
            if known.find(&center).is_none() {
                known.insert(center);
                holes.push(Hole { center, radii: vec![radius] });
            }
        }
        holes
    }

    /// Each hole that no section cuts along its axis, after its model: the first like hole that one does, or else the
    /// first like hole. None if this view has its own hidden lines, or the drawing has no section.
    pub fn like_holes(&self, all: &[Self]) -> Vec<[Hole; 2]> {
        if self.hidden != Hidden::Omitted || !self.scope.is_whole() || !all.iter().any(|view| view.scope.is_section()) {
            return Vec::new();
        }
        let is_cut = |hole: &Hole| {
            let mut sides = all.iter().filter(|side| side.frame.z.dot(&self.frame.z).abs() <= Tolerance::TIGHT);
            sides.any(|side| side.cuts_along(self, hole))
        };
        let (cut, others): (Vec<_>, Vec<_>) = self.holes().into_iter().partition(is_cut);
        let are_alike = |a: &Hole, b: &Hole| {
            a.radii.len() == b.radii.len()
                && a.radii.iter().zip(&b.radii).all(|(r, s)| (r - s).abs() <= self.tolerance.point)
        };
        let pair = |(k, other): (usize, &Hole)| {
            let model = cut.iter().chain(&others[..k]).find(|model| are_alike(model, other))?;
            Some([model.clone(), other.clone()])
        };
        others.iter().enumerate().filter_map(pair).collect()
    }

    /// The radius of the widest circle that may belong to a hole: a wider one would reach other lines.
    pub fn room(&self, hole: &Hole) -> f64 {
        let near = self.tolerance.point;
        let is_own = |curve: &Curve2| curve.circle().is_some_and(|(center, _)| (center - hole.center).norm() <= near);
        let others = self.strokes.iter().filter(|stroke| stroke.doubtful.is_none() && !is_own(&stroke.curve));
        others.map(|stroke| stroke.curve.distance(&hole.center)).fold(f64::INFINITY, f64::min) - near
    }

    /// Whether this view is cut through the axis of a hole in a view across it, on either side of that axis.
    pub fn cuts_along(&self, plan: &Self, hole: &Hole) -> bool {
        let middle = self.strokes.iter().map(|stroke| self.frame.raise(&stroke.curve.at(0.5), 0.0)).next();
        let on_axis = plan.frame.raise(&hole.center, middle.map_or(0.0, |p| plan.frame.height(&p)));
        let aside = self.frame.z.cross(&plan.frame.z) * hole.radii[0];
        [aside, -aside].iter().any(|step| self.is_cut_through(&on_axis, &self.frame.flatten(&(on_axis + step))))
    }
}

impl Views {
    pub fn has_sections(&self) -> bool {
        self.graphs.iter().any(|view| view.scope.is_section())
    }
}
