use super::*;
use crate::formats::read::json::to_string;
use crate::geom::{Curve3, Frame, Point2, Point3, Vector3};
use crate::sheet::drawing::{Line, Side, View};

pub(super) const EVERY_CURVE: &str = r#"{"format": 1, "views": [
  {"name": "Front", "lines": [{"from": [0, 0], "to": [20, 20], "edges": 2}],
   "arcs": [{"center": [5, 5], "radius": 2, "start": 270, "end": 90, "hidden": true}],
   "ellipses": [{"center": [5, 5], "radii": [4, 2], "rotation": 90, "start": 0, "end": 180}],
   "conics": [{"from": [0, 0], "apex": [1, 2], "to": [2, 0], "weight": 1}],
   "splines": [{"points": [[0, 0], [3, 1], [6, 0]]}, {"poles": [[0, 0], [0, 4], [4, 4], [4, 0]]},
     {"poles": [[5, 0], [5, 5], [0, 5]], "knots": [0, 0, 0, 1, 1, 1], "weights": [1, 1, 2]}],
   "labels": [{"at": [0, 0], "names": ["A", "\"B\""], "ordered": true}]},
  {"name": "slant", "direction": [1, 1, 1], "up": [0, 0, 1], "lines": [{"from": [0, 0], "to": [5, 5]}]}
]}"#;

#[test]
fn each_kind_of_curve_passes_where_it_should() {
    let lines = &drawing(EVERY_CURVE).views[0].lines;
    let points = [(3.0, 3.0), (7.0, 5.0), (3.0, 5.0), (1.0, 1.0), (3.0, 1.0), (2.0, 3.0), (3.0, 4.0)];
    assert!(
        lines.len() == 7 && lines.iter().zip(points).all(|(l, (x, y))| l.curve.distance(&Point2::new(x, y)) < 1e-9)
    );
    assert_eq!((lines[0].edges, lines[1].style), (Some(2), Style::Hidden));
}

#[test]
fn a_written_drawing_reads_back() {
    let mut first = drawing(EVERY_CURVE);
    first.views[0].lines.iter_mut().for_each(|line| line.curve = line.curve.reversed());
    let second = drawing(to_string(&first));
    for (a, b) in first.views.iter().zip(&second.views) {
        let [these, those] = [a, b].map(|view| view.lines.iter().map(|line| line.curve.clone()).collect::<Vec<_>>());
        assert!(coincide(&these, &those, 1e-9) && (a.frame.x - b.frame.x).norm() < 1e-12);
        assert_eq!((&a.name, &a.labels, a.lines[0].edges), (&b.name, &b.labels, b.lines[0].edges));
    }
}

#[test]
fn mistakes_are_named_with_their_places() {
    let with = |right: &str, wrong: &str| text("angle.json").replacen(right, wrong, 1);
    assert_refused(with("[40, 0]", "[NaN, 0]"), "line 3, column 29: NaN is not a finite number");
    assert_refused(with("hidden", "hiden"), "line 9, column 45: unknown field `hiden`");
    assert_refused(with("\"radius\": 5", "\"radius\": -5"), "view \"top\", arcs[0]: a radius must be positive");
    assert_refused(with("\"top\"", "\"plan\""), "view \"plan\": it needs a \"direction\"");
    assert_refused(with("\"top\"", "\"front\""), "two views are named \"front\"");
    assert_refused(with("\"format\": 1", "\"format\": 2"), "has format 2");
    assert_refused(with("\"radius\": 5", "\"radius\": \"5\""), "expected a number");
    assert_refused(with("{", "// The angle\n{"), "with nothing before it");
    assert_refused(&fixture("angle.json")[..200], "truncated");
    let one = r#"{"format": 1, "views": [{"name": "top", "arcs": [{"center": [0, 0], "radius": 1}]}]}"#;
    assert_refused(one, "only one view");
}

/// Draws a tetrahedron in each frame, from an origin of its own, and returns how far registering leaves it from home.
fn misplacement(frames: &[Frame]) -> f64 {
    let corners =
        [(0.0, 1.0, 2.0), (9.0, 0.0, 3.0), (4.0, 7.0, 0.0), (3.0, 2.0, 8.0)].map(|(x, y, z)| Point3::new(x, y, z));
    let edges: Vec<_> = (0..4).flat_map(|a| (0..a).map(move |b| Curve3::Line(corners[a], corners[b]))).collect();
    let view = |(k, frame): (usize, &Frame)| {
        let origin = Vector2::new(31.0, -17.0) * (k + 1) as f64;
        let lines = edges.iter().map(|edge| Line::new(frame.flatten_curve(edge).shifted(origin), Style::Visible));
        View::new(k.to_string(), *frame, lines.collect())
    };
    let views = Drawing::register(frames.iter().enumerate().map(view).collect()).views;
    views.iter().map(|view| (view.lines[0].curve.at(0.0) - view.frame.flatten(&corners[1])).norm()).fold(0.0, f64::max)
}

#[test]
fn the_six_standard_views_are_registered() {
    assert!(misplacement(&Side::ALL.map(Side::frame)) < 1e-9);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_view_in_any_direction_is_registered(x in 0.1..1.0, y in 0.1..1.0, z in -1.0..-0.1, is_auxiliary: bool) {
        let slant = Frame::along(Point3::origin(), Vector3::new(if is_auxiliary { 0.0 } else { x }, y, z));
        prop_assert!(misplacement(&[slant, Side::Front.frame(), Side::Top.frame()]) < 1e-9);
    }
}
