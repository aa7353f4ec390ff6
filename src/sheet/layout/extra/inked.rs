//! Some curves, indexed by place: what lies on them, where they meet, and where they stop.

use std::f64::consts::PI;

use crate::geom::{Bounds, BoxTree, Curve2, Point2, PointSet, Vector2, roots};
use crate::sheet::layout::stroke::Stroke;

/// A curve lies on others if this many equal steps along it do.
const STEPS: usize = 8;
/// Two curves make a corner if the sine of their angle is more than this.
const CORNER: f64 = 0.3;

pub(crate) struct Inked {
    pub curves: Vec<Curve2>,
    tree: BoxTree<2>,
    /// How far apart two points may be and still be one.
    pub near: f64,
}

/// An end of a curve that meets no other.
#[derive(Clone, Copy)]
pub(crate) struct FreeEnd {
    pub at: Point2,
    /// The direction in which the curve would go on.
    pub onward: Vector2,
}

impl Inked {
    pub fn new(curves: impl IntoIterator<Item = Curve2>, near: f64) -> Self {
        let curves: Vec<_> = curves.into_iter().collect();
        Self { tree: BoxTree::new(curves.iter().map(Curve2::bounds)), curves, near }
    }

    pub fn of<'a>(strokes: impl IntoIterator<Item = &'a Stroke>, near: f64) -> Self {
        Self::new(strokes.into_iter().map(|stroke| stroke.curve.clone()), near)
    }

    pub fn bounds(&self) -> Bounds<2> {
        Bounds::all(self.curves.iter().map(Curve2::bounds))
    }

    /// The positions of the curves that pass through a point.
    pub fn through(&self, p: Point2) -> impl Iterator<Item = usize> {
        let close = self.tree.meeting(&Bounds::around(p, self.near)).into_iter();
        close.filter(move |&k| self.curves[k].distance(&p) <= self.near)
    }

    pub fn has(&self, p: Point2) -> bool {
        self.through(p).next().is_some()
    }

    pub fn covers(&self, curve: &Curve2) -> bool {
        roots::steps(STEPS).all(|t| self.has(curve.at(t)))
    }

    pub fn free_ends(&self) -> Vec<FreeEnd> {
        let mut found = Vec::new();
        for (own, curve) in self.curves.iter().enumerate().filter(|(_, curve)| !self.is_closed(curve)) {
            for (t, sense) in [(0.0, -1.0), (1.0, 1.0)] {
                let end = FreeEnd { at: curve.at(t), onward: curve.tangent(t) * sense };
                found.extend(self.through(end.at).all(|k| k == own).then_some(end));
            }
        }
        found
    }

    pub fn is_closed(&self, curve: &Curve2) -> bool {
        (curve.at(0.0) - curve.at(1.0)).norm() <= self.near
    }

    /// The points that two drawings of one shape have alike: corners, and the centres and the tops of circles.
    pub fn landmarks(&self) -> Vec<Point2> {
        let mut found = PointSet::new(self.near);
        for curve in &self.curves {
            for t in [0.0, 1.0] {
                let (end, along) = (curve.at(t), curve.tangent(t));
                let turns = |other: &Curve2| other.tangent(other.nearest(&end).0).perp(&along).abs() > CORNER;
                if self.through(end).any(|k| turns(&self.curves[k])) {
                    found.insert(end);
                }
            }
            if let Some((center, radius)) = curve.circle().filter(|circle| curve.length() >= PI * circle.1) {
                found.insert(center);
                found.insert(center + Vector2::y() * radius);
            }
        }
        found.iter().collect()
    }

    /// The spans of a curve's parameter between the places at which these curves end on it.
    pub fn spans(&self, curve: &Curve2) -> Vec<[f64; 2]> {
        let close = self.tree.meeting(&curve.bounds().grown(self.near));
        let feet = close.into_iter().flat_map(|k| self.curves[k].ends()).map(|end| curve.nearest(&end));
        let is_inner = |t: f64| curve.ends().iter().all(|end| (end - curve.at(t)).norm() > self.near);
        let mut stops: Vec<_> = feet.filter(|&(t, gap)| gap <= self.near && is_inner(t)).map(|foot| foot.0).collect();
        stops.sort_by(f64::total_cmp);
        stops.dedup_by(|next, kept| (curve.at(*next) - curve.at(*kept)).norm() <= self.near);
        let stops = [&[0.0], &stops[..], &[1.0]].concat();
        stops.windows(2).map(|pair| [pair[0], pair[1]]).collect()
    }
}

/// Whether a curve is drawn freehand: a spline that bends one way, the other way, and back.
pub(crate) fn is_wavy(curve: &Curve2) -> bool {
    const SAMPLES: usize = 32;
    /// A smaller turn from one sample to the next is rounding.
    const LEAST_TURN: f64 = 1e-3;
    if !matches!(curve, Curve2::Spline(_)) {
        return false;
    }
    let tangents: Vec<_> = roots::steps(SAMPLES).map(|t| curve.tangent(t)).collect();
    let turns = tangents.windows(2).map(|pair| pair[0].perp(&pair[1])).filter(|turn| turn.abs() > LEAST_TURN);
    let mut senses: Vec<_> = turns.map(|turn| turn > 0.0).collect();
    senses.dedup();
    senses.len() > 2
}
