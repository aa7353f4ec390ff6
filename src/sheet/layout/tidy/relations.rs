//! The relations that nearly hold between the figures of a view, and were surely meant to: a point on a curve, a
//! tangency, a circle that turns back at a line's level, a chamfer at 45°, the even point of a cone.

use super::figure::{Figure, Shape};
use super::system::{Place, Relation, System};
use crate::geom::{Bounds, BoxTree, Point2, Vector2};

/// Curves that meet at a larger angle than this (radians) are never taken as tangent.
const MOST_KINK: f64 = 0.2;
/// An error in an arc's bulge turns its end by about this many times that error over its length.
const END_TURN: f64 = 3.0;
/// The two legs of a chamfer at 45° differ by less than this share of the tolerance, as drawn. A line that is further
/// out may have another slope, and is left as it is.
const EQUAL_LEGS: f64 = 0.25;
/// The same once its ends are at their levels. One that is further out shares a level with an edge that is only beside it.
const EQUAL_LEVELS: f64 = 0.45;

/// The order in which relations are imposed. An arc keeps its ends before all else. A tangency comes before an
/// extreme: without it, a point on both the arc and the level that it touches is ill-conditioned.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    OwnEnd,
    Tangent,
    Extreme,
    OtherEnd,
    Touch,
    Slope,
}

pub(super) fn relations(figures: &[Figure], system: &System, tolerance: f64) -> Vec<(Rank, Relation)> {
    let bounds = |figure: &Figure| Bounds::all(figure.carrier.pieces.iter().map(|piece| piece.curve.bounds()));
    let tree = BoxTree::new(figures.iter().map(bounds));
    let mut corners: Vec<Place> =
        figures.iter().flat_map(|figure| figure.ends.iter().flatten().flatten().copied()).collect();
    corners.sort_unstable();
    corners.dedup();
    let mut found = Vec::new();
    for corner in corners {
        let at = system.at(corner);
        let ends_here = |figure: &Figure| figure.ends.iter().flatten().flatten().any(|&end| end == corner);
        let near = tree.meeting(&Bounds::around(at, 2.0 * tolerance)).into_iter().map(|k| &figures[k]);
        let near: Vec<_> = near.filter(|figure| ends_here(figure) || figure.passes(&at, tolerance)).collect();
        for (k, figure) in near.iter().enumerate() {
            let rank = if ends_here(figure) { Rank::OwnEnd } else { Rank::OtherEnd };
            found.extend(figure.holds(corner).map(|relation| (rank, relation)));
            found.extend(
                near[..k]
                    .iter()
                    .filter_map(|other| tangent(figure, other, corner, &at, tolerance))
                    .map(|relation| (Rank::Tangent, relation)),
            );
        }
        found.extend(apex(&near, corner, system, tolerance).map(|relation| (Rank::Slope, relation)));
    }
    for figure in figures {
        found.extend(figure.diagonal(system, tolerance).map(|relation| (Rank::Slope, relation)));
        if let Shape::Circle(circle, extremes) = &figure.shape {
            found.extend(
                extremes
                    .iter()
                    .map(|&(level, axis, sign)| (Rank::Extreme, Relation::Extreme(level, *circle, axis, sign))),
            );
            let near = tree.meeting(&bounds(figure).grown(tolerance));
            found.extend(
                near.into_iter()
                    .filter_map(|k| touch(figure, &figures[k], tolerance))
                    .map(|relation| (Rank::Touch, relation)),
            );
        }
    }
    found
}

impl Figure<'_> {
    fn passes(&self, p: &Point2, tolerance: f64) -> bool {
        self.carrier.pieces.iter().any(|piece| piece.curve.distance(p) <= tolerance)
    }

    fn diagonal(&self, system: &System, tolerance: f64) -> Option<Relation> {
        let Shape::Line([a, b]) = self.shape else { return None };
        let step = self.carrier.whole.velocity(0.0);
        let is_slanted = a[0] != b[0] && a[1] != b[1];
        let legs_differ = |step: Vector2| (step.x.abs() - step.y.abs()).abs() / tolerance;
        let at_levels = system.at(b) - system.at(a);
        let is_diagonal = is_slanted && legs_differ(step) <= EQUAL_LEGS && legs_differ(at_levels) <= EQUAL_LEVELS;
        is_diagonal.then(|| Relation::Diagonal([a, b], (step.x * step.y).signum()))
    }

    /// That a corner lies on this figure, unless it does so by itself.
    fn holds(&self, corner: Place) -> Option<Relation> {
        match self.shape {
            Shape::Line([a, b]) => {
                let same_level = (0..2).any(|k| a[k] == b[k] && a[k] == corner[k]);
                (!same_level && a != corner && b != corner).then_some(Relation::OnLine(corner, [a, b]))
            }
            Shape::Circle(circle, _) => Some(Relation::OnCircle(corner, circle)),
            Shape::Other(_) => None,
        }
    }
}

fn tangent(a: &Figure, b: &Figure, corner: Place, at: &Point2, tolerance: f64) -> Option<Relation> {
    let relation = match (&a.shape, &b.shape) {
        (Shape::Circle(circle, _), Shape::Line(line)) | (Shape::Line(line), Shape::Circle(circle, _)) => {
            Relation::Square([corner, circle.center], *line)
        }
        (Shape::Circle(first, _), Shape::Circle(second, _)) if first.center != second.center => {
            Relation::OnLine(corner, [first.center, second.center])
        }
        _ => return None,
    };
    let direction = |figure: &Figure| figure.carrier.whole.tangent(figure.carrier.whole.nearest(at).0);
    let doubt = |figure: &Figure| {
        END_TURN * tolerance / figure.carrier.pieces.iter().map(|piece| piece.curve.length()).sum::<f64>()
    };
    (direction(a).perp(&direction(b)).abs() <= (doubt(a) + doubt(b)).min(MOST_KINK)).then_some(relation)
}

/// That two lines which run from a corner to one level are each other's mirror image.
fn apex(near: &[&Figure], corner: Place, system: &System, tolerance: f64) -> Option<Relation> {
    let far_end = |figure: &Figure| match figure.shape {
        Shape::Line([a, b] | [b, a]) if a == corner => Some(b),
        _ => None,
    };
    let [first, second] = near else { return None };
    let (a, b) = (far_end(first)?, far_end(second)?);
    let across = 1 - (0..2).find(|&k| a[k] == b[k] && a[k] != corner[k])?;
    let middle = system.value(a[across]).midpoint(system.value(b[across]));
    let is_even = (system.value(corner[across]) - middle).abs() <= tolerance / 2.0;
    is_even.then_some(Relation::Midway(corner[across], [a[across], b[across]]))
}

/// That a circle touches another figure, where neither need end.
fn touch(round: &Figure, other: &Figure, tolerance: f64) -> Option<Relation> {
    let (Shape::Circle(circle, _), (center, radius)) = (&round.shape, round.carrier.whole.circle()?) else {
        return None;
    };
    let both_pass = |p: Point2| round.passes(&p, tolerance) && other.passes(&p, tolerance);
    match &other.shape {
        Shape::Line(line) => {
            let (t, _) = other.carrier.whole.nearest(&center);
            (0.0 < t && t < 1.0 && both_pass(other.carrier.whole.at(t)))
                .then_some(Relation::TouchesLine(*circle, *line))
        }
        Shape::Circle(second, _) if second.center < circle.center => {
            let (other_center, other_radius) = other.carrier.whole.circle()?;
            let spoke = (other_center - center).try_normalize(2.0 * tolerance)? * radius;
            let outside = (other_center - center).norm() > radius.max(other_radius);
            let relation = Relation::TouchesCircle(*circle, *second, if outside { 1.0 } else { -1.0 });
            (both_pass(center + spoke) || both_pass(center - spoke)).then_some(relation)
        }
        _ => None,
    }
}
