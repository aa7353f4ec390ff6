//! A mark as a polyline, and how two of them meet.

use crate::geom::{Bounds, Curve2, Point2, Vector2, roots};
use crate::sheet::marks::{Mark, Role};

/// No glyph has a contour of more curves, even as chords.
const MOST_CURVES: usize = 400;
/// Strokes of one glyph meet to within this share of the longer one's size.
pub(super) const TOUCH: f64 = 0.02;

pub(super) struct Piece {
    pub mark: usize,
    pub points: Vec<Point2>,
    pub bounds: Bounds<2>,
    /// The longer side of its box.
    pub size: f64,
}

impl Piece {
    /// `None` if the mark cannot be part of a glyph.
    pub fn of(index: usize, mark: &Mark) -> Option<Self> {
        let is_plain = mark.role == Role::Fill || mark.role == Role::Line && mark.dashes.is_empty();
        let first = mark.curves.first().filter(|_| is_plain && mark.curves.len() <= MOST_CURVES)?;
        let mut points = Vec::with_capacity(1 + mark.curves.iter().map(Curve2::strides).sum::<usize>());
        points.push(first.at(0.0));
        for curve in &mark.curves {
            points.extend(roots::steps(curve.strides()).skip(1).map(|t| curve.at(t)));
        }
        let bounds = Bounds::of(points.iter().copied());
        let size = bounds.extent().max();
        (size > 0.0).then_some(Self { mark: index, points, bounds, size })
    }

    pub fn ends(&self) -> [Point2; 2] {
        [self.points[0], self.points[self.points.len() - 1]]
    }

    /// The sides of the polygon, with the one that closes it.
    pub fn sides(&self) -> impl Iterator<Item = (Point2, Point2)> {
        let [first, last] = self.ends();
        self.points.windows(2).map(|pair| (pair[0], pair[1])).chain([(last, first)])
    }

    /// Twice the polygon's area, which is negative if it runs clockwise.
    pub fn signed_area(&self) -> f64 {
        self.sides().map(|(a, b)| (a - self.points[0]).perp(&(b - self.points[0]))).sum()
    }

    /// Whether the other contour lies within this one.
    pub fn surrounds(&self, other: &Self) -> bool {
        if !self.bounds.contains(&other.bounds.low) || !self.bounds.contains(&other.bounds.high) {
            return false;
        }
        // A filled shape may be cut into triangles that share corners, so the probe is no corner.
        let corners = &other.points[..other.points.len().min(3)];
        let probe = Point2::from(corners.iter().map(|p| p.coords / corners.len() as f64).sum::<Vector2>());
        let passes_right = |(a, b): &(Point2, Point2)| {
            (a.y > probe.y) != (b.y > probe.y) && a.x + (probe.y - a.y) / (b.y - a.y) * (b.x - a.x) > probe.x
        };
        self.bounds != other.bounds && self.sides().filter(passes_right).count() % 2 == 1
    }

    /// Whether two contours are parts of one filled shape.
    pub fn fills_with(&self, other: &Self) -> bool {
        /// A triangle or a trapezium, with its first corner repeated.
        const FACET: usize = 5;
        let are_facets = self.points.len().max(other.points.len()) <= FACET;
        self.bounds.meets(&other.bounds)
            && (are_facets && self.points.iter().any(|p| other.points.contains(p))
                || self.surrounds(other)
                || other.surrounds(self))
    }

    /// Whether one stroke ends on the other.
    pub fn touches(&self, other: &Self) -> bool {
        let reach = TOUCH * self.size.max(other.size);
        let ends_on = |stroke: &Self, target: &Self| stroke.ends().iter().any(|end| target.passes(end, reach));
        self.bounds.grown(reach).meets(&other.bounds) && (ends_on(self, other) || ends_on(other, self))
    }

    fn passes(&self, point: &Point2, reach: f64) -> bool {
        let is_near = |pair: &[Point2]| {
            let (along, offset) = (pair[1] - pair[0], point - pair[0]);
            let share = (offset.dot(&along) / along.norm_squared()).clamp(0.0, 1.0);
            (offset - along * share).norm_squared() <= reach * reach
        };
        self.bounds.grown(reach).contains(point) && self.points.windows(2).any(is_near)
    }
}
