//! The outlines of SVG's shapes and paths, in the element's own units.

use std::cell::Cell;
use std::f64::consts::{PI, SQRT_2, TAU};

use roxmltree::Node;
use svgtypes::{NumberListParser, PathParser, PathSegment};

use super::viewport::pixels;
use crate::formats::read::outline::Outline;
use crate::geom::{Curve2, Ellipse, Point2, Vector2, left_of};

pub(super) struct Shape {
    /// Up to the first error in its data. A length that cannot be read has its default.
    pub outline: Outline,
    /// Whether a number was lost that way.
    pub is_damaged: bool,
}

/// `None` if the element is no shape. `page` is the viewport's size.
pub(super) fn of(node: Node, page: Vector2) -> Option<Shape> {
    let is_damaged = Cell::new(false);
    let length = |name: &str, whole: f64| {
        let text = node.attribute(name).map(str::trim).filter(|text| !matches!(*text, "" | "auto" | "none"))?;
        text.parse().inspect_err(|_| is_damaged.set(true)).ok().map(|length| pixels(length, whole))
    };
    let pair = |x, y| Point2::new(length(x, page.x).unwrap_or(0.0), length(y, page.y).unwrap_or(0.0));
    let radii = || {
        let (x, y) = (length("rx", page.x), length("ry", page.y));
        Vector2::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0))
    };
    let (mut outline, mut is_whole) = (Outline::default(), true);
    match node.tag_name().name() {
        "path" => is_whole = path(node.attribute("d").unwrap_or_default(), &mut outline),
        "line" => {
            outline.move_to(pair("x1", "y1"));
            outline.line_to(pair("x2", "y2"));
        }
        "polyline" => is_whole = polyline(node, &mut outline),
        "polygon" => {
            is_whole = polyline(node, &mut outline);
            outline.close();
        }
        "circle" => {
            let radius = length("r", page.norm() / SQRT_2).unwrap_or(0.0);
            ellipse(pair("cx", "cy"), Vector2::repeat(radius), &mut outline);
        }
        "ellipse" => ellipse(pair("cx", "cy"), radii(), &mut outline),
        "rect" => rectangle(pair("x", "y"), pair("width", "height").coords, radii(), &mut outline),
        _ => return None,
    }
    Some(Shape { outline, is_damaged: is_damaged.get() || !is_whole })
}

/// Returns whether all its points were read.
fn polyline(node: Node, outline: &mut Outline) -> bool {
    let list = || NumberListParser::from(node.attribute("points").unwrap_or_default().trim());
    let numbers: Vec<_> = list().map_while(Result::ok).collect();
    let mut points = numbers.chunks_exact(2).map(Point2::from_slice);
    outline.move_to(points.next().unwrap_or_default());
    points.for_each(|point| outline.line_to(point));
    list().all(|number| number.is_ok())
}

fn ellipse(center: Point2, radii: Vector2, outline: &mut Outline) {
    if radii.min() > 0.0 {
        let whole = Ellipse::full(center, Vector2::x() * radii.x, Vector2::y() * radii.y);
        outline.add(Curve2::Ellipse(whole), center + whole.u);
    }
}

pub(super) fn rectangle(corner: Point2, size: Vector2, radii: Vector2, outline: &mut Outline) {
    if size.min() <= 0.0 {
        return;
    }
    let radii = if radii.min() > 0.0 { radii.inf(&(size / 2.0)) } else { Vector2::zeros() };
    let (across, down) = (Vector2::x() * radii.x, Vector2::y() * radii.y);
    outline.move_to(corner + across);
    let turns = [
        (size.x, 0.0, across, down),
        (size.x, size.y, down, -across),
        (0.0, size.y, -across, -down),
        (0.0, 0.0, -down, across),
    ];
    for (x, y, enter, leave) in turns {
        let vertex = corner + Vector2::new(x, y);
        outline.line_to(vertex - enter);
        arc_to(vertex + leave, radii, 0.0, false, true, outline);
    }
}

/// Returns whether all its numbers were read.
fn path(data: &str, outline: &mut Outline) -> bool {
    // The last control point of the segment before, if that was a cubic or a quadratic.
    let (mut cubic, mut quadratic) = (None, None);
    for segment in PathParser::from(data) {
        let Ok(segment) = segment else {
            let numbers = data.trim_end_matches(|letter: char| !letter.is_ascii_digit());
            return PathParser::from(numbers).all(|segment| segment.is_ok());
        };
        let pen = outline.at;
        let place = |x, y| Point2::new(x, y) + if segment.is_abs() { Vector2::zeros() } else { pen.coords };
        let [after_cubic, after_quadratic] =
            [cubic.take(), quadratic.take()].map(|pole| pen + (pen - pole.unwrap_or(pen)));
        match segment {
            PathSegment::MoveTo { x, y, .. } => outline.move_to(place(x, y)),
            PathSegment::LineTo { x, y, .. } => outline.line_to(place(x, y)),
            PathSegment::HorizontalLineTo { x, .. } => outline.line_to(Point2::new(place(x, 0.0).x, pen.y)),
            PathSegment::VerticalLineTo { y, .. } => outline.line_to(Point2::new(pen.x, place(0.0, y).y)),
            PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                outline.cubic_to(place(x1, y1), *cubic.insert(place(x2, y2)), place(x, y));
            }
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                outline.cubic_to(after_cubic, *cubic.insert(place(x2, y2)), place(x, y));
            }
            PathSegment::Quadratic { x1, y1, x, y, .. } => {
                outline.quadratic_to(*quadratic.insert(place(x1, y1)), place(x, y))
            }
            PathSegment::SmoothQuadratic { x, y, .. } => {
                outline.quadratic_to(*quadratic.insert(after_quadratic), place(x, y))
            }
            PathSegment::EllipticalArc { rx, ry, x_axis_rotation, large_arc, sweep, x, y, .. } => {
                arc_to(
                    place(x, y),
                    Vector2::new(rx, ry).abs(),
                    x_axis_rotation.to_radians(),
                    large_arc,
                    sweep,
                    outline,
                );
            }
            PathSegment::ClosePath { .. } => outline.close(),
        }
    }
    true
}

/// An arc given by its ends. It is worked out where the ellipse is the unit circle. Radii that are too short grow.
fn arc_to(to: Point2, radii: Vector2, rotation: f64, is_large: bool, is_positive: bool, outline: &mut Outline) {
    /// Near a half turn, rounding of e in the ends moves the centre by the root of e. So an arc whose chord falls
    /// short of the diameter by less than this share is a half turn.
    const HALF_TURN: f64 = 2e-6;
    let from = outline.at;
    if from == to || radii.min() == 0.0 {
        return outline.line_to(to);
    }
    let major = Vector2::new(rotation.cos(), rotation.sin());
    let minor = if is_positive { left_of(major) } else { -left_of(major) };
    let half = Vector2::new((to - from).dot(&major), (to - from).dot(&minor)).component_div(&radii) / 2.0;
    let growth = if half.norm() > 1.0 - HALF_TURN { half.norm() } else { 1.0 };
    let (u, v, sine) = (major * radii.x * growth, minor * radii.y * growth, (half.norm() / growth).min(1.0));
    let sweep = if is_large { TAU - 2.0 * sine.asin() } else { 2.0 * sine.asin() };
    let inward = left_of(half.normalize()) * (sweep / 2.0).cos();
    let center = nalgebra::center(&from, &to) + u * inward.x + v * inward.y;
    let start = half.y.atan2(half.x) - (PI + sweep) / 2.0;
    outline.add(Curve2::Ellipse(Ellipse { center, u, v, start, sweep }), to);
}
