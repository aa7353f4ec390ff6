//! Paths as SVG and PDF draw them, and the marks that painting one leaves on the page.

use nalgebra::{Affine2, Matrix3};

use super::clip::Rule;
use super::{is_point, is_sound};
use crate::geom::{Curve2, Point2, Polygon, Spline, roots};
use crate::sheet::marks::{Mark, Role};

/// A path: one chain of curves for each subpath.
#[derive(Default)]
pub(super) struct Outline {
    chains: Vec<Vec<Curve2>>,
    start: Point2,
    /// Where the pen is.
    pub at: Point2,
    /// Whether the next curve continues the last chain.
    drawing: bool,
}

/// How a path is painted. Lengths are in the path's own units.
#[derive(Clone, Default)]
pub(super) struct Ink {
    pub stroke: Option<[u8; 3]>,
    pub fill: Option<[u8; 3]>,
    pub width: f64,
    pub dashes: Vec<f64>,
    pub fill_rule: Rule,
    /// Whether nothing shows through.
    pub is_stroke_opaque: bool,
    pub is_fill_opaque: bool,
}

/// The map with the six coefficients in the order that SVG and PDF share.
pub(super) fn affine([a, b, c, d, e, f]: [f64; 6]) -> Affine2<f64> {
    Affine2::from_matrix_unchecked(Matrix3::new(a, c, e, b, d, f, 0.0, 0.0, 1.0))
}

/// The factor by which a map changes lengths, on average over directions.
pub(super) fn magnification(map: &Affine2<f64>) -> f64 {
    map.matrix().determinant().abs().sqrt()
}

impl Outline {
    pub fn move_to(&mut self, to: Point2) {
        (self.start, self.at, self.drawing) = (to, to, false);
    }

    /// Adds a curve that runs from the pen to `to`.
    pub fn add(&mut self, curve: Curve2, to: Point2) {
        self.at = to;
        match self.chains.last_mut() {
            _ if is_point(&curve) => {}
            Some(chain) if self.drawing => chain.push(curve),
            _ => {
                self.chains.push(vec![curve]);
                self.drawing = true;
            }
        }
    }

    pub fn line_to(&mut self, to: Point2) {
        self.add(Curve2::Line(self.at, to), to);
    }

    pub fn quadratic_to(&mut self, apex: Point2, to: Point2) {
        self.cubic_to(apex + (self.at - apex) / 3.0, apex + (to - apex) / 3.0, to);
    }

    pub fn cubic_to(&mut self, first: Point2, second: Point2, to: Point2) {
        if first == self.at && second == to {
            return self.line_to(to);
        }
        self.add(Curve2::Spline(Spline { poles: vec![self.at, first, second, to] }), to);
    }

    pub fn close(&mut self) {
        self.line_to(self.start);
        self.drawing = false;
    }

    pub fn curves(&self) -> impl Iterator<Item = &Curve2> {
        self.chains.iter().flatten()
    }

    /// The curves on the page, with each subpath closed as for a fill. `None` if a coordinate is out of range.
    pub fn closed(&self, to_page: &Affine2<f64>) -> Option<Vec<Curve2>> {
        let curves = self.chains.iter().flat_map(|chain| chain.iter().cloned().chain([closing(chain)]));
        let placed = curves.map(|curve| curve.mapped(|p| to_page * p, |v| to_page * v));
        let placed: Vec<_> = placed.filter(|curve| !is_point(curve)).collect();
        placed.iter().all(is_sound).then_some(placed)
    }

    /// Whether some subpath is so slim that it looks like a line when it is filled.
    pub fn has_stripe(&self) -> bool {
        /// The area over the square of the perimeter, for a bar that is a little under four times as long as wide.
        const SLIM: f64 = 0.041;
        self.chains.iter().any(|chain| {
            let points = chain.iter().flat_map(|curve| roots::steps(curve.strides()).map(|t| curve.at(t)));
            let polygon = Polygon { corners: points.collect() };
            let area = polygon.sides().map(|[a, b]| a.coords.perp(&b.coords)).sum::<f64>().abs() / 2.0;
            let perimeter: f64 = polygon.sides().map(|[a, b]| (b - a).norm()).sum();
            area > 0.0 && area < SLIM * perimeter * perimeter
        })
    }

    /// One mark for each subpath, without layer or linetype. `None` if a coordinate is out of range.
    pub fn marks(&self, ink: &Ink, to_page: &Affine2<f64>) -> Option<Vec<Mark>> {
        let scale = magnification(to_page);
        let mark = |chain: &Vec<Curve2>| {
            let closed = chain[0].at(0.0) == chain[chain.len() - 1].at(1.0);
            // An arrowhead is often both filled and stroked, in one colour. A tinted face has an outline in another.
            let filled = ink.stroke.is_none() || (ink.fill == ink.stroke && closed);
            let placed = chain.iter().map(|curve| curve.mapped(|p| to_page * p, |v| to_page * v));
            let mark = Mark { curves: placed.filter(|curve| !is_point(curve)).collect(), ..Mark::default() };
            if filled {
                Mark { role: Role::Fill, ..mark }
            } else {
                let width = Some(ink.width * scale).filter(|width| width.is_finite() && *width >= 0.0);
                Mark { dashes: pattern(&ink.dashes, scale), width, colour: ink.stroke, ..mark }
            }
        };
        let painted = self.chains.iter().filter(|_| ink.stroke.or(ink.fill).is_some());
        let marks: Vec<_> = painted.map(mark).filter(|mark| !mark.curves.is_empty()).collect();
        marks.iter().flat_map(|mark| &mark.curves).all(is_sound).then_some(marks)
    }
}

/// The line from the end of a chain to its start.
fn closing(chain: &[Curve2]) -> Curve2 {
    Curve2::Line(chain[chain.len() - 1].at(1.0), chain[0].at(0.0))
}

/// An odd list is used twice over. A list with no gap in it, or with a negative length, is a continuous line.
fn pattern(dashes: &[f64], scale: f64) -> Vec<f64> {
    let even: Vec<_> = dashes.repeat(1 + dashes.len() % 2).into_iter().map(|length| length * scale).collect();
    let is_valid = even.iter().all(|length| length.is_finite() && *length >= 0.0);
    if is_valid && even.chunks(2).any(|pair| pair[1] > 0.0) { even } else { Vec::new() }
}
