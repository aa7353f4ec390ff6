//! A view's lines in terms of unknowns that the views share, and back.

use std::f64::consts::{PI, TAU};

use super::Precision;
use super::carrier::Carrier;
use super::levels::Measurement;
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

impl<'a> Figure<'a> {
    /// `axes` are the axes of space along which the view's right and up run.
    pub fn of(carrier: &'a Carrier, axes: [usize; 2], precision: &Precision, measure: &mut Measure) -> Self {
        let (tolerance, most_doubt) = (precision.tolerance, if precision.fitted { MOST_DOUBT } else { 1.0 });
        let mut one = |quantity: usize, value: f64, doubt: f64| measure(quantity, Measurement { value, doubt });
        let (whole, extent) = (&carrier.whole, carrier.whole.bounds().extent());
        let square = [0, 1].map(|k| whole.is_line() && extent[k] <= tolerance && extent[k] < extent[1 - k]);
        let level = [0, 1].map(|k| square[k].then(|| one(axes[k], whole.at(0.5)[k], AVERAGED * tolerance)));
        let mut place = |p: Point2, doubt: f64| [0, 1].map(|k| level[k].unwrap_or_else(|| one(axes[k], p[k], doubt)));
        let open = |piece: &&Line| !matches!(&piece.curve, Curve2::Ellipse(e) if e.is_full());
        let ends = carrier
            .pieces
            .iter()
            .map(|piece| Some(piece).filter(open).map(|piece| piece.curve.ends().map(|end| place(end, tolerance))));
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
            (_, Some((center, radius))) => {
                let sweep: f64 = carrier.pieces.iter().map(|piece| piece.curve.length() / radius).sum();
                let doubt = tolerance
                    * if sweep > 1.5 * PI { AVERAGED } else { (0.9 / (1.0 - (sweep / 2.0).cos())).min(most_doubt) };
                let circle = Circle { center: place(center, doubt), radius: one(RADII, radius, doubt) };
                let mut extremes = Vec::new();
                for (axis, sign) in [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)] {
                    let tip = center + Vector2::ith(axis, sign * radius);
                    if carrier.pieces.iter().any(|piece| piece.curve.distance(&tip) <= tolerance) {
                        extremes.push((one(axes[axis], tip[axis], doubt.min(tolerance)), axis, sign));
                    }
                }
                Shape::Circle(circle, extremes)
            }
            _ => Shape::Other([whole.bounds().low, whole.bounds().high].map(|corner| place(corner, tolerance))),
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
