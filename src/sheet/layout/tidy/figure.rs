//! A view's lines in terms of unknowns that the views share, and back.

use std::f64::consts::{PI, TAU};

use super::Precision;
use super::carrier::Carrier;
use super::levels::{Kind, Measurement};
use super::system::{Circle, Place, System, UnknownId};
use crate::geom::{Bounds, Curve2, Point2, Vector2, wrapped};
use crate::sheet::drawing::Line;

/// The quantity that follows the three axes of space.
pub(super) const RADII: usize = 3;
/// A whole circle and a long level line are each the mean of many points, so their doubt is this share of a point's.
const AVERAGED: f64 = 0.4;
/// The centre of the flattest arc is in doubt by this many tolerances.
const MOST_DOUBT: f64 = 60.0;

/// One carrier with the unknowns that place it.
pub(super) struct Figure<'a> {
    pub carrier: &'a Carrier,
    pub shape: Shape,
    /// The ends of each piece. `None` for a closed one.
    pub ends: Vec<Option<[Place; 2]>>,
}

pub(super) enum Shape {
    Line([Place; 2]),
    /// With the levels at which its pieces turn back: the level, the axis and the side.
    Circle(Circle, Vec<(UnknownId, usize, f64)>),
    /// The lower and the upper corner of its box.
    Other([Place; 2]),
}

/// Gives the unknown for a measurement of a quantity.
pub(super) type Measure<'a> = dyn FnMut(usize, Measurement) -> UnknownId + 'a;

/// Takes the measurements of one view.
pub(super) struct Gauge<'a, 'm> {
    pub view: usize,
    /// The axes of space along which its right and its up run.
    pub axes: [usize; 2],
    pub precision: &'a Precision<'a>,
    pub measure: &'a mut Measure<'m>,
}

/// The doubt and the error of a measurement.
#[derive(Clone, Copy)]
struct Spread {
    doubt: f64,
    error: f64,
}

impl Spread {
    fn even(doubt: f64) -> Self {
        Self { doubt, error: doubt }
    }
}

impl Gauge<'_, '_> {
    /// One coordinate of something that takes up this much of the view.
    fn level(&mut self, axis: usize, value: f64, bounds: &Bounds<2>, spread: Spread, kind: Kind) -> UnknownId {
        let quantity = if kind == Kind::Radius { RADII } else { self.axes[axis] };
        let (Spread { doubt, error }, stretch) = (spread, [bounds.low[1 - axis], bounds.high[1 - axis]]);
        (self.measure)(quantity, Measurement { value, doubt, error, kind, view: self.view, stretch })
    }

    fn circle(&mut self, carrier: &Carrier, (center, radius): (Point2, f64)) -> Shape {
        let &Precision { tolerance, fitted, ring_error, .. } = self.precision;
        let sweep: f64 = carrier.pieces.iter().map(|piece| piece.curve.length() / radius).sum();
        let most_doubt = if fitted { MOST_DOUBT } else { 1.0 };
        let doubt =
            tolerance * if sweep > 1.5 * PI { AVERAGED } else { (0.9 / (1.0 - (sweep / 2.0).cos())).min(most_doubt) };
        let spread = Spread { doubt, error: if carrier.is_ring { doubt.min(ring_error) } else { doubt } };
        let bounds = Bounds::around(center, radius);
        let circle = Circle {
            center: [0, 1].map(|axis| self.level(axis, center[axis], &bounds, spread, Kind::Place)),
            radius: self.level(0, radius, &bounds, spread, Kind::Radius),
        };
        let mut extremes = Vec::new();
        for (axis, sign) in [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)] {
            let tip = center + Vector2::ith(axis, sign * radius);
            if carrier.pieces.iter().any(|piece| piece.curve.distance(&tip) <= tolerance) {
                let spread = Spread { doubt: doubt.min(tolerance), error: spread.error.min(tolerance) };
                // A ring's tip is known well. A shorter arc's is anywhere that it is within the tolerance of its level.
                let crest = Bounds::around(tip, if carrier.is_ring { 0.0 } else { (2.0 * radius * tolerance).sqrt() });
                extremes.push((self.level(axis, tip[axis], &crest, spread, Kind::Tip), axis, sign));
            }
        }
        Shape::Circle(circle, extremes)
    }
}

impl<'a> Figure<'a> {
    pub fn of(carrier: &'a Carrier, gauge: &mut Gauge) -> Self {
        let (whole, tolerance) = (&carrier.whole, gauge.precision.tolerance);
        let (bounds, extent) = (whole.bounds(), whole.bounds().extent());
        let square = [0, 1].map(|k| whole.is_line() && extent[k] <= tolerance && extent[k] < extent[1 - k]);
        let of_line = Spread::even(AVERAGED * tolerance);
        let level = [0, 1].map(|k| square[k].then(|| gauge.level(k, whole.at(0.5)[k], &bounds, of_line, Kind::Place)));
        let mut place = |p: Point2| {
            let (there, spread) = (Bounds::around(p, 0.0), Spread::even(tolerance));
            [0, 1].map(|k| level[k].unwrap_or_else(|| gauge.level(k, p[k], &there, spread, Kind::Place)))
        };
        let open = |piece: &&Line| !matches!(&piece.curve, Curve2::Ellipse(e) if e.is_full());
        let ends =
            carrier.pieces.iter().map(|piece| Some(piece).filter(open).map(|piece| piece.curve.ends().map(&mut place)));
        let ends: Vec<_> = ends.collect();
        let shape = match (whole, whole.circle()) {
            (Curve2::Line(..), _) => {
                let along = |p: &(Point2, Place)| (p.0 - whole.at(0.0)).dot(&whole.velocity(0.0));
                let all = carrier
                    .pieces
                    .iter()
                    .zip(ends.iter().flatten())
                    .flat_map(|(piece, ends)| piece.curve.ends().into_iter().zip(*ends));
                let mut all: Vec<_> = all.collect();
                all.sort_by(|a, b| along(a).total_cmp(&along(b)));
                Shape::Line([all[0].1, all[all.len() - 1].1])
            }
            (_, Some(circle)) => gauge.circle(carrier, circle),
            _ => Shape::Other([bounds.low, bounds.high].map(place)),
        };
        Self { carrier, shape, ends }
    }

    /// The pieces where the system has put them. One that has shrunk to a point is left out.
    pub fn lines(&self, system: &System) -> impl Iterator<Item = Line> {
        self.carrier.pieces.iter().zip(&self.ends).filter_map(move |(piece, ends)| {
            let ends = ends.map(|ends| ends.map(|end| system.at(end)));
            Some(Line { curve: self.moved(&piece.curve, ends, system)?, ..*piece })
        })
    }

    fn moved(&self, curve: &Curve2, ends: Option<[Point2; 2]>, system: &System) -> Option<Curve2> {
        match &self.shape {
            Shape::Line(_) => ends.filter(|[a, b]| a != b).map(|[a, b]| Curve2::Line(a, b)),
            Shape::Circle(circle, _) => {
                let (center, radius) = (system.at(circle.center), system.value(circle.radius));
                let Some(ends) = ends else { return (radius > 0.0).then(|| Curve2::arc(center, radius, 0.0, TAU)) };
                let [start, end] = ends.map(|p| (p.y - center.y).atan2(p.x - center.x));
                let before = curve.length() / curve.circle()?.1;
                let sweep = (before + wrapped(end - start - before)).min(TAU);
                (radius > 0.0 && (ends[0] != ends[1] || sweep > PI) && sweep > 0.0)
                    .then(|| Curve2::arc(center, radius, start, sweep))
            }
            Shape::Other(corners) => {
                let (from, to) = (self.carrier.whole.bounds(), Bounds::of(corners.map(|corner| system.at(corner))));
                if to.extent().min() == 0.0 {
                    return (to.low != to.high).then_some(Curve2::Line(to.low, to.high));
                }
                let stretch = |v: &Vector2| v.component_mul(&to.extent()).component_div(&from.extent());
                let mut curve = curve.mapped(|p| to.low + stretch(&(p - from.low)), stretch);
                if let (Curve2::Spline(spline), Some([a, b])) = (&mut curve, ends) {
                    let last = spline.poles.len() - 1;
                    for (end, handle, target) in [(0, 1, a), (last, last - 1, b)] {
                        let shift = target - spline.poles[end];
                        [end, handle].into_iter().for_each(|k| spline.poles[k] += shift);
                    }
                }
                Some(curve)
            }
        }
    }
}
