//! The circles of a reading, by their centres, and the leaders that point at them.

use super::{Notes, nearness};
use crate::geom::{Point2, PointSet, unit};
use crate::sheet::drawing::{Style, View};
use crate::sheet::layout::Reading;
use crate::sheet::layout::clutter::arrows::Arrow;
use crate::sheet::layout::placement::Placement;
use crate::sheet::layout::text::{self, Hole, Length};
use crate::sheet::marks::Text;

/// A number is rounded by no more than this share of it, however few digits it has.
const MOST_ROUNDED: f64 = 0.015;
/// The line of a leader passes within this many heights of its text: there may be a shoulder between.
const SHOULDER: f64 = 3.0;
/// A leader points at the centre to this angle, in radians.
const RADIAL: f64 = 0.1;

/// The arcs of a view that lie on one circle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ring {
    pub radius: f64,
    /// The angle that they cover.
    pub sweep: f64,
    pub is_hidden: bool,
}

/// The rings about one centre, from the smallest.
#[derive(Debug)]
pub(super) struct Stack {
    pub view: usize,
    pub center: Point2,
    pub rings: Vec<Ring>,
}

pub(super) struct Circles<'a> {
    pub reading: &'a Reading,
    pub notes: &'a Notes<'a>,
    pub stacks: Vec<Stack>,
    pub near: f64,
}

fn stacks(index: usize, view: &View, near: f64) -> Vec<Stack> {
    let (mut centers, mut stacks) = (PointSet::new(near), Vec::new());
    for line in &view.lines {
        let Some((center, radius)) = line.curve.circle() else { continue };
        let place = centers.insert(center);
        if place == stacks.len() {
            stacks.push(Stack { view: index, center, rings: Vec::new() });
        }
        stacks[place].rings.push(Ring {
            radius,
            sweep: line.curve.length() / radius,
            is_hidden: line.style == Style::Hidden,
        });
    }
    for Stack { rings, .. } in &mut stacks {
        rings.sort_by(|a, b| a.radius.total_cmp(&b.radius));
        let one = |arcs: &[Ring]| Ring {
            radius: arcs[0].radius,
            sweep: arcs.iter().map(|arc| arc.sweep).sum(),
            is_hidden: arcs.iter().all(|arc| arc.is_hidden),
        };
        *rings = rings.chunk_by(|a, b| b.radius - a.radius <= near / 2.0).map(one).collect();
    }
    stacks
}

impl<'a> Circles<'a> {
    pub fn of(reading: &'a Reading, notes: &'a Notes<'a>) -> Self {
        let (near, views) = (nearness(reading), reading.drawing.views.iter().enumerate());
        Self { reading, notes, near, stacks: views.flat_map(|(k, view)| stacks(k, view, near)).collect() }
    }

    /// Whether a circle has a stated diameter, which is `times` the stated length.
    pub fn has_size(&self, ring: &Ring, length: Length, times: f64) -> bool {
        let stated = length.millimetres(self.reading.evidence.unit) * times;
        let rounding = (length.rounding(self.reading.evidence.unit) * times).min(MOST_ROUNDED * stated);
        (2.0 * ring.radius - stated).abs() <= 2.0 * self.near + rounding
    }

    /// About how many centres the views have arcs whose diameter is `times` a length.
    pub fn count(&self, length: Length, times: f64) -> usize {
        self.stacks.iter().filter(|stack| stack.rings.iter().any(|ring| self.has_size(ring, length, times))).count()
    }

    /// Whether the views show too few holes of a callout's diameter. Two in line, as in a fork, show as one.
    pub fn lacks(&self, hole: &Hole) -> bool {
        let diameter = hole.bore.diameter.filter(|_| hole.is_understood());
        diameter.is_some_and(|diameter| 2 * self.count(diameter, 1.0) < hole.count.unwrap_or(1))
    }

    pub fn placement(&self, view: usize) -> Option<&Placement> {
        self.reading.placements.iter().find(|placement| placement.name == self.reading.drawing.views[view].name)
    }

    /// The rings on which a leader from the text ends, each with its view and its centre.
    pub fn pointed_at(&self, text: &Text) -> Vec<(usize, Point2, Ring)> {
        let reach = text::half_width(text) + SHOULDER * text.height;
        let leads = |arrow: &&Arrow| (text.at - arrow.tip).perp(&unit(arrow.shaft)).abs() <= reach;
        let mut arrows: Vec<_> = self.notes.arrows.iter().filter(leads).collect();
        arrows.sort_by(|a, b| (a.tip - text.at).norm().total_cmp(&(b.tip - text.at).norm()));
        let mut found = Vec::new();
        for (arrow, stack) in arrows.iter().flat_map(|arrow| self.stacks.iter().map(move |stack| (arrow, stack))) {
            let Some(placement) =
                self.placement(stack.view).filter(|own| own.window.grown(text.height).contains(&arrow.tip))
            else {
                continue;
            };
            let spoke = placement.point(&self.reading.drawing.views[stack.view], &arrow.tip) - stack.center;
            let is_radial = unit(spoke).perp(&unit(placement.step(&arrow.shaft))).abs() <= RADIAL;
            // An arrowhead stops short by the width of its pen.
            let slack = 2.0 * self.near + RADIAL * placement.step(&arrow.shaft).norm();
            let touched = stack.rings.iter().filter(|ring| is_radial && (ring.radius - spoke.norm()).abs() <= slack);
            found.extend(touched.map(|ring| (stack.view, stack.center, *ring)));
        }
        found
    }
}
