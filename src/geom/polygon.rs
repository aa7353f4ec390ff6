//! A closed chain of straight sides in the plane.

use super::{Bounds, Curve2, Point2, left_of, unit};

/// The last corner joins the first. Where sides cross, the even-odd rule says what is inside.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Polygon {
    pub corners: Vec<Point2>,
}

impl Polygon {
    pub fn of_box(Bounds { low, high }: &Bounds<2>) -> Self {
        Self { corners: vec![*low, Point2::new(high.x, low.y), *high, Point2::new(low.x, high.y)] }
    }

    pub fn sides(&self) -> impl Iterator<Item = [Point2; 2]> {
        self.corners.iter().zip(self.corners.iter().cycle().skip(1)).map(|(a, b)| [*a, *b])
    }

    pub fn contains(&self, p: &Point2) -> bool {
        let passes_right =
            |[a, b]: &[Point2; 2]| (a.y > p.y) != (b.y > p.y) && a.x + (b.x - a.x) * (p.y - a.y) / (b.y - a.y) > p.x;
        self.sides().filter(passes_right).count() % 2 == 1
    }

    /// From the nearest side.
    pub fn distance(&self, p: &Point2) -> f64 {
        self.sides().map(|[a, b]| Curve2::Line(a, b).distance(p)).fold(f64::INFINITY, f64::min)
    }

    /// The parameters at which a curve comes within `reach` of a side or leaves that band, and a few more.
    pub fn approaches(&self, curve: &Curve2, reach: f64, near: f64) -> Vec<f64> {
        let (window, mut found) = (curve.bounds().grown(reach + near), Vec::new());
        for [a, b] in self.sides().filter(|ends| Bounds::of(*ends).meets(&window)) {
            let (side, normal) = (Curve2::Line(a, b), left_of(unit(b - a)));
            let crossings = [-reach, reach].map(|offset| curve.crossings(&normal, a.coords.dot(&normal) + offset));
            found
                .extend(crossings.into_iter().flatten().filter(|&t| side.distance(&curve.at(t)) <= 2.0 * reach + near));
        }
        found
    }
}
