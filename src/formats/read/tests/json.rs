use super::*;
use crate::formats::read::json::to_string;
use crate::geom::{Curve3, Frame, Point2, Point3, Vector3};
use crate::sheet::drawing::{Cut, Line, Side, View};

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
    assert_refused(with("\"radius\": 5", "\"radius\": \"n/a\""), "expected a number");
    assert_refused(with("{", "The angle:\n{"), "with nothing before it");
    assert_refused(&fixture("angle.json")[..200], "truncated");
    let one = r#"{"format": 1, "views": [{"name": "top", "arcs": [{"center": [0, 0], "radius": 1}]}]}"#;
    assert_refused(one, "only one view");
}

pub(super) const EVERY_SCOPE: &str = r#"{"format": 1, "views": [
  {"name": "front", "lines": [{"from": [0, 0], "to": [40, 20]}]},
  {"name": "top", "lines": [{"from": [0, 0], "to": [40, 30]}]},
  {"name": "A-A", "from": "front", "cut": {"y": 15}, "hatched": [[101, 101]], "blank": [[120, 110]],
   "lines": [{"from": [100, 100], "to": [140, 120]}]},
  {"name": "B-B", "from": "top", "origin": [5, 5], "margin": 0.5, "lines": [{"from": [15, 5], "to": [45, 35]}],
   "zones": [{"region": [[25, 0], [50, 40]], "cut": {"z": 8, "slice": true}}, {}]},
  {"name": "C", "direction": [3, 4, 0], "origin": [0, 0], "cut": {"through": [5, 0, 9]},
   "region": [[0, 0], [9, 0], [0, 9]], "lines": [{"from": [1, 1], "to": [2, 2]}]}
]}"#;

#[test]
fn cuts_and_regions_are_read_in_the_part_s_frame_and_written_back() {
    let first = drawing(EVERY_SCOPE);
    let [_, _, full, half, detail] = &first.views[..] else { panic!("not five views") };
    assert_eq!((full.frame, full.scope.zones[0].cut), (Side::Front.frame(), Some(Cut::at(-15.0))));
    assert_eq!((full.scope.hatched[0], full.scope.blank[0]), (Point2::new(1.0, 1.0), Point2::new(20.0, 10.0)));
    assert_eq!(half.scope.zones[0].cut, Some(Cut { height: 8.0, is_slice: true }));
    assert_eq!(half.lines[0].curve.at(0.0), Point2::new(10.0, 0.0));
    let zones = [19.0, 20.4, 21.0].map(|x| half.scope.zone_at(&Point2::new(x, 9.0), 0.0));
    assert_eq!(zones, [Some(1), None, Some(0)]);
    let second = drawing(to_string(&first));
    assert!((0..4).all(|k| first.views[k].scope == second.views[k].scope));
    for view in [detail, &second.views[4]] {
        assert!((view.scope.zones[0].cut.unwrap().height - 3.0).abs() < 1e-12);
        assert_eq!(view.scope.zone_at(&Point2::new(6.0, 6.0), 0.0), None);
    }
}

#[test]
fn a_cut_or_a_region_that_cannot_be_is_named() {
    let with = |right: &str, wrong: &str| EVERY_SCOPE.replacen(right, wrong, 1);
    assert_refused(with("\"y\": 15", "\"x\": 15"), "view \"A-A\": a cut is square to the line of sight: give \"y\"");
    assert_refused(with("\"y\": 15", ""), "exactly one of");
    assert_refused(with("{\"y\": 15}", "15"), "expected a cut, as an object");
    assert_refused(with("\"cut\": {\"y\": 15},", ""), "hatched[0] is at a place where the view has no \"cut\"");
    assert_refused(with("[50, 40]", "[50, 0]"), "view \"B-B\": zones[0]: \"region\" has no area");
    assert_refused(with("\"zones\": [", "\"zones\": [{}, "), "zones[0] has no \"region\"");
    assert_refused(with("\"margin\": 0.5", "\"margin\": -1"), "\"margin\" must be zero or a positive length");
    assert_refused(with("\"margin\": 0.5", "\"cut\": {\"z\": 1}"), "inside them");
    assert_refused(with("\"from\": \"top\"", "\"from\": \"above\""), "\"from\" is front, top");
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

#[test]
fn comments_trailing_commas_quoted_numbers_and_fences_change_nothing() {
    let strict = text("angle.json").replace("\"front\"", "\"12\", \"from\": \"front\"");
    let loose = strict.replace("\"format\": 1,", "/* \"A\" */").replace("40,", "\"4e1\",").replace("true}", "true,}");
    let loose = format!("```json\n// exported\n{loose}```\n");
    assert_eq!(to_string(&drawing(&loose[..])), to_string(&drawing(strict)));
    assert_refused(loose.replacen("4e1", "4,1", 1), "line 5, column");
}
