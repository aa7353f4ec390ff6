//! The circles of a view, each with the arcs that lie on it.

use std::f64::consts::{PI, TAU};

use crate::geom::{Bounds, BoxTree, Curve2, Point2, roots};
use crate::sheet::drawing::{Line, Style};

/// Points at which a circle is tested for being drawn.
const PROBES: usize = 48;

/// The arcs of a view that lie on one circle.
pub(super) struct Ring {
    pub center: Point2,
    pub radius: f64,
    pub lines: Vec<usize>,
}

pub(super) fn rings(lines: &[Line], tolerance: f64) -> Vec<Ring> {
    let circles: Vec<_> = lines.iter().map(|line| line.curve.circle()).collect();
    let tree = BoxTree::new(
        circles.iter().map(|circle| circle.map_or(Bounds::empty(), |(center, _)| Bounds::around(center, 0.0))),
    );
    let (mut taken, mut rings) = (vec![false; lines.len()], Vec::new());
    for (k, (center, radius)) in circles.iter().enumerate().filter_map(|(k, circle)| Some((k, (*circle)?))) {
        if !taken[k] {
            let mut lines = tree.meeting(&Bounds::around(center, tolerance));
            lines.retain(|&other| {
                !taken[other] && circles[other].is_some_and(|circle| (circle.1 - radius).abs() <= tolerance)
            });
            lines.iter().for_each(|&other| taken[other] = true);
            rings.push(Ring { center, radius, lines });
        }
    }
    rings
}

impl Ring {
    pub fn circle(&self) -> Curve2 {
        Curve2::arc(self.center, self.radius, 0.0, TAU)
    }

    pub fn doubt(&self, view: &mut [Option<Line>]) {
        self.lines.iter().for_each(|&k| view[k].iter_mut().for_each(|line| line.doubtful = true));
    }

    /// Makes doubtful the hidden arcs that fill its gaps, to within `reach`.
    pub fn doubt_fillers(&self, view: &mut [Option<Line>], reach: f64) {
        let fills = |line: &&mut Line| {
            let is_short = line.style == Style::Hidden && line.curve.length() < PI * self.radius;
            is_short && roots::steps(4).all(|t| self.circle().distance(&line.curve.at(t)) <= reach)
        };
        view.iter_mut().flatten().filter(fills).for_each(|line| line.doubtful = true);
    }

    /// The share of the circle that is drawn.
    pub fn cover(&self, lines: &[Line], tolerance: f64) -> f64 {
        let drawn = |k: &usize| {
            self.lines.iter().any(|&line| {
                lines[line].curve.distance(&self.circle().at(*k as f64 / PROBES as f64)) <= 2.0 * tolerance
            })
        };
        (0..PROBES).filter(drawn).count() as f64 / PROBES as f64
    }

    /// Whether no other line meets the ends of its arcs, as one would meet an edge of the part.
    pub fn hangs_free(&self, lines: &[Line], tolerance: f64) -> bool {
        // The symbol of a thread from the far side shows, dashed, in the gap of this one.
        let is_nearer = |k: &usize| lines[*k].style <= lines[self.lines[0]].style;
        let others = || (0..lines.len()).filter(|k| !self.lines.contains(k)).filter(is_nearer).map(|k| &lines[k].curve);
        self.lines
            .iter()
            .flat_map(|&k| lines[k].curve.ends())
            .all(|end| others().all(|curve| curve.distance(&end) > tolerance))
    }
}
