//! The loops of a hatch entity. It covers what lies inside an odd number of them.

use acadrust::entities::hatch::{BoundaryPathFlags, HatchStyleType};
use acadrust::entities::{BoundaryEdge, BoundaryPath, Hatch};

use super::shapes::{bulged, flat};
use crate::formats::read::nurbs::{Nurbs, fitted};
use crate::formats::read::{is_sound, sweep_between};
use crate::geom::{Bounds, BoxTree, Curve2, Ellipse, Point2, Polygon, Vector2, left_of, roots};

pub(super) fn loops(hatch: &Hatch) -> Vec<Vec<Curve2>> {
    // The box that keeps hatching off a text is no hole in the material.
    let boxes_text = |path: &&BoundaryPath| path.flags.bits() & BoundaryPathFlags::TEXTBOX.bits() != 0;
    let loops: Vec<_> = hatch.paths.iter().filter(|path| !boxes_text(path)).map(outline).collect();
    match hatch.style {
        _ if !loops.iter().flatten().all(is_sound) => loops,
        HatchStyleType::Normal => loops,
        HatchStyleType::Outer => nested_up_to(1, loops),
        HatchStyleType::Ignore => nested_up_to(0, loops),
    }
}

/// The loops that lie inside no more than `depth` others.
fn nested_up_to(depth: usize, loops: Vec<Vec<Curve2>>) -> Vec<Vec<Curve2>> {
    let corners = |curve: &Curve2| roots::steps(curve.strides()).map(|t| curve.at(t)).collect::<Vec<_>>();
    let polygons: Vec<_> = loops.iter().map(|l| Polygon { corners: l.iter().flat_map(corners).collect() }).collect();
    let boxes: Vec<_> = polygons.iter().map(|polygon| Bounds::of(polygon.corners.iter().copied())).collect();
    let tree = BoxTree::new(boxes.iter().copied());
    let is_kept = |k: usize| {
        let around = tree.matching(|b| b.contains(&boxes[k].low) && b.contains(&boxes[k].high));
        let holds = |other: &usize| *other != k && polygons[k].corners.iter().all(|p| polygons[*other].contains(p));
        around.into_iter().filter(holds).count() <= depth
    };
    loops.into_iter().enumerate().filter(|(k, _)| is_kept(*k)).map(|(_, curves)| curves).collect()
}

/// The angles of a clockwise arc come as they are, or as they are seen in a mirror, by the format and the program.
/// The right reading is the one that closes the loop.
fn outline(path: &BoundaryPath) -> Vec<Curve2> {
    let [plain, mirrored] = [-1.0, 1.0].map(|sign| path.edges.iter().flat_map(|e| edge(e, sign)).collect::<Vec<_>>());
    let gaps = |curves: &[Curve2]| {
        curves.iter().zip(curves.iter().cycle().skip(1)).map(|(a, b)| (a.at(1.0) - b.at(0.0)).norm()).sum::<f64>()
    };
    if gaps(&mirrored) < gaps(&plain) { mirrored } else { plain }
}

/// `sign` takes the angles of a clockwise circular arc to those in the mirror.
fn edge(edge: &BoundaryEdge, sign: f64) -> Vec<Curve2> {
    let arc = |center, u: Vector2, ratio: f64, [start, end]: [f64; 2], counter_clockwise: bool| {
        let v = left_of(u) * if counter_clockwise { ratio } else { -ratio };
        vec![Curve2::Ellipse(Ellipse { center: flat(center), u, v, start, sweep: sweep_between(start, end) })]
    };
    match edge {
        BoundaryEdge::Line(e) => vec![Curve2::Line(flat(e.start), flat(e.end))],
        BoundaryEdge::Polyline(e) => bulged(e.vertices.iter().map(|v| (Point2::new(v.x, v.y), v.z)), true),
        BoundaryEdge::CircularArc(e) => {
            let angles =
                [e.start_angle, e.end_angle].map(|angle| if e.counter_clockwise { angle } else { sign * angle });
            arc(e.center, Vector2::x() * e.radius, 1.0, angles, e.counter_clockwise)
        }
        BoundaryEdge::EllipticArc(e) => {
            let major = flat(e.major_axis_endpoint).coords;
            arc(e.center, major, e.minor_axis_ratio, [e.start_angle, e.end_angle], e.counter_clockwise)
        }
        BoundaryEdge::Spline(e) => {
            let poles: Vec<_> = e.control_points.iter().map(|v| Point2::new(v.x, v.y)).collect();
            let weights: Vec<_> = e.control_points.iter().filter(|_| e.rational).map(|v| v.z).collect();
            let fit = || {
                let through: Vec<_> = e.fit_points.iter().copied().map(flat).collect();
                fitted(&through, [e.start_tangent, e.end_tangent].map(|t| flat(t).coords), false).into_iter().collect()
            };
            Nurbs::new(e.degree.max(0) as usize, &poles, &e.knots, &weights).map_or_else(|_| fit(), |n| n.pieces())
        }
    }
}
