//! One line or arc of a picture, in pixels.

use super::carrier::Carrier;
use crate::geom::{Bounds, BoxTree, Curve2, Point2};
use crate::sheet::marks::Role;

/// The directions in which the two ends of a stroke point along its carrier.
pub(super) const OUTWARD: [f64; 2] = [-1.0, 1.0];

#[derive(Clone, Debug)]
pub(super) struct Stroke {
    pub carrier: Carrier,
    /// Where it starts and ends.
    pub span: [f64; 2],
    /// As far as it was seen by itself.
    pub firm: [f64; 2],
    /// As far as there is ink, which may be that of other lines.
    pub inked: [f64; 2],
    pub width: f64,
    pub weight: f64,
    /// Its measured middles.
    pub points: Vec<Point2>,
    pub style: Style,
    pub role: Role,
    /// Whether its pen is plainly thinner than the outline's.
    pub is_thin: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Style {
    Solid,
    /// With each dash.
    Dashed(Vec<[f64; 2]>),
    /// Long and short dashes by turns.
    Chain,
}

impl Stroke {
    pub fn length(&self) -> f64 {
        self.span[1] - self.span[0]
    }

    pub fn middle(&self) -> f64 {
        self.span[0].midpoint(self.span[1])
    }

    pub fn end(&self, side: usize) -> Point2 {
        self.carrier.at(self.span[side])
    }

    pub fn is_closed(&self) -> bool {
        self.length() >= self.carrier.period()
    }

    /// The sides on which it has an end.
    pub fn sides(&self) -> std::ops::Range<usize> {
        0..if self.is_closed() { 0 } else { 2 }
    }

    /// Whether it is continuous, and not known to be annotation.
    pub fn may_be_visible(&self) -> bool {
        self.style == Style::Solid && self.role == Role::Line
    }

    pub fn curve(&self) -> Curve2 {
        self.carrier.curve(self.span)
    }

    pub fn place(&self, p: Point2) -> f64 {
        self.carrier.place(p, self.middle())
    }

    pub fn distance(&self, p: Point2) -> f64 {
        (self.carrier.at(self.place(p).max(self.span[0]).min(self.span[1])) - p).norm()
    }

    /// The box of its ink.
    pub fn bounds(&self) -> Bounds<2> {
        self.carrier
            .curve([self.inked[0].min(self.span[0]), self.inked[1].max(self.span[1])])
            .bounds()
            .grown(self.width)
    }

    /// A stretch of it.
    pub fn part(&self, span: [f64; 2]) -> Self {
        let is_within = |p: &Point2| (span[0]..=span[1]).contains(&self.place(*p));
        let points = self.points.iter().copied().filter(is_within).collect();
        let own = |places: [f64; 2]| [0, 1].map(|k| if span[k] == self.span[k] { places[k] } else { span[k] });
        Self { span, firm: own(self.firm), inked: own(self.inked), points, style: self.style.clone(), ..*self }
    }

    /// Puts it on a carrier that is nearly the same.
    pub fn move_to(&mut self, carrier: Carrier) {
        let (old, middle, is_closed) = (self.carrier, self.middle(), self.is_closed());
        let carrier = carrier.starting_near(old.at(middle));
        let moved = |place: f64| carrier.place(old.at(place), place - middle);
        if let Style::Dashed(dashes) = &mut self.style {
            dashes.iter_mut().for_each(|dash| *dash = dash.map(moved));
        }
        let whole = OUTWARD.map(|sign| sign * carrier.period() / 2.0);
        [self.span, self.firm, self.inked] =
            [self.span, self.firm, self.inked].map(|places| if is_closed { whole } else { places.map(moved) });
        self.carrier = carrier;
    }
}

pub(super) fn tree(strokes: &[Stroke]) -> BoxTree<2> {
    BoxTree::new(strokes.iter().map(Stroke::bounds))
}
