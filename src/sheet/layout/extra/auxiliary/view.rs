//! Draws a figure as a view: its lines on the levels of the other views, and the window in which it is valid.

use std::f64::consts::TAU;

use super::Further;
use super::sighting::Sighting;
use crate::geom::{Bounds, Curve2, Ellipse, Point2, Polygon, Vector2, left_of};
use crate::sheet::drawing::{Drawing, Line, Scope, Style, View, Zone};
use crate::sheet::layout::stroke::{Ink, Stroke};

/// A level of a printed figure is moved by up to this many tolerances, onto that of another view.
const SNAP: f64 = 2.0;
/// A window clears the outline by this many tolerances, so that the outline counts and little beyond it does.
const CLEARANCE: f64 = 2.0;
/// A window follows a round outline with this many sides to the turn.
const SIDES: u32 = 64;

/// The view, without a name, and whether all its lines reach into its window.
pub(super) fn of(further: &Further, sighting: &Sighting, drawing: &Drawing, near: f64) -> (View, bool) {
    let is_printed = drawing.noise > 0.0;
    let line = |stroke: &Stroke| {
        let curve = stroke.curve.mapped(|p| sighting.point(p), |v| sighting.step(v));
        let curve = if is_printed { snapped(curve, sighting, SNAP * near) } else { curve };
        // Printed dashes stop short, and may be the symbols of threads.
        let is_hidden = stroke.ink == Ink::Hidden;
        Line {
            doubtful: is_hidden && is_printed,
            ..Line::new(curve, if is_hidden { Style::Hidden } else { Style::Visible })
        }
    };
    let mut view = View::new("", sighting.frame, further.figure.strokes.iter().map(line).collect());
    view.lines.retain(|line| line.curve.length() > 0.0);
    let window = (!sighting.is_whole).then(|| window(&view, further, sighting, near));
    view.scope = Scope { zones: vec![Zone { window, cut: None }], ..Scope::default() };
    let is_all_used = view.lines.iter().all(|line| !view.scope.divide(&line.curve, near).is_empty());
    (view, is_all_used)
}

fn snapped(curve: Curve2, sighting: &Sighting, reach: f64) -> Curve2 {
    let level = |axis: usize, value: f64| sighting.known[axis].snapped(value, reach);
    let point = |p: Point2| Point2::from([0, 1].map(|axis| level(axis, p[axis]).unwrap_or(p[axis])));
    match (&curve, curve.circle()) {
        (Curve2::Line(a, b), _) => Curve2::Line(point(*a), point(*b)),
        (Curve2::Ellipse(arc), Some((center, radius))) => {
            let sides = [0, 1].map(|axis| level(axis, center[axis] - radius).zip(level(axis, center[axis] + radius)));
            let middle = |axis: usize| sides[axis].map_or(center[axis], |(low, high)| low.midpoint(high));
            let times = sides[0].or(sides[1]).map_or(1.0, |(low, high)| (high - low) / (2.0 * radius));
            Curve2::Ellipse(Ellipse {
                center: Point2::new(middle(0), middle(1)),
                u: arc.u * times,
                v: arc.v * times,
                ..*arc
            })
        }
        _ => curve,
    }
}

/// A convex polygon close round the view's lines, which stops where any of them is cut off.
fn window(view: &View, further: &Further, sighting: &Sighting, near: f64) -> Polygon {
    let round = (0..SIDES).map(|k| (TAU * f64::from(k) / f64::from(SIDES)).sin_cos()).map(|(s, c)| Vector2::new(c, s));
    let straight = view.lines.iter().filter(|line| line.curve.is_line()).map(|line| left_of(line.curve.tangent(0.0)));
    let normals = straight.flat_map(|normal| [normal, -normal]).chain(round);
    let outline = normals.map(|normal| (normal, view.range(&normal).1 + CLEARANCE * near));
    let cut_ends = further.figure.cut_ends(further.near).into_iter().map(|end| {
        let normal = sighting.step(&end.onward).normalize();
        (normal, sighting.point(&end.at).coords.dot(&normal))
    });
    let start = Polygon::of_box(&Bounds::grown(view.bounds(), CLEARANCE * near));
    outline.chain(cut_ends).fold(start, |window, (normal, level)| clipped(window, normal, level, near))
}

/// The part of a convex polygon in which `normal · p` is at most `level`.
fn clipped(polygon: Polygon, normal: Vector2, level: f64, near: f64) -> Polygon {
    let height = |p: &Point2| p.coords.dot(&normal) - level;
    if polygon.corners.iter().all(|p| height(p) <= near) {
        return polygon;
    }
    let mut corners = Vec::new();
    for [a, b] in polygon.sides() {
        corners.extend((height(&a) <= 0.0).then_some(a));
        corners.extend((height(&a) * height(&b) < 0.0).then(|| a + (b - a) * height(&a) / (height(&a) - height(&b))));
    }
    Polygon { corners }
}
