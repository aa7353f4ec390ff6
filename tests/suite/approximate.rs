//! `--approximate`: the closest solid of a drawing that has no exact one.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::desk::{Desk, assert_near, frame};
use crate::regression::fixture;

/// A desk with the drawing of a model from the fixtures, as `sheet.dxf`.
fn drawn(model: &str) -> Desk {
    let desk = Desk::new();
    desk.write("model.step", std::fs::read(fixture(&format!("models/{model}.step"))).unwrap());
    assert_eq!(desk.run("project model.step -o sheet.dxf").code, 0);
    desk
}

#[track_caller]
fn approximate_volume(report: &Value) -> f64 {
    assert_eq!(
        (&report["status"], &report["sure"], &report["count"]),
        (&json!("approximate"), &json!(false), &json!(0))
    );
    assert_eq!(report["doubts"][0]["kind"], "approximate");
    report["solutions"][0]["volume"].as_f64().unwrap()
}

#[test]
fn a_part_with_a_fillet_along_a_spline_needs_no_approximation() {
    let report = drawn("filleted-tee").run("solve sheet.dxf --hidden dashed --approximate --json").json(0);
    let volume = report["solutions"][0]["volume"].as_f64().unwrap();
    assert_eq!(report["status"], "solved");
    assert!((volume / 45593.81 - 1.0).abs() < 1e-4, "{volume}");
}

#[test]
fn a_part_with_a_free_form_chamfer_gets_a_close_solid_that_can_be_read_back() {
    let desk = drawn("chamfered-slope");
    let report = desk.run("solve sheet.dxf --hidden dashed --approximate --json --out out --format step").json(0);
    let volume = approximate_volume(&report);
    assert!((volume / 24526.2 - 1.0).abs() < 0.1, "{volume}");
    assert!(!report["problems"].as_array().unwrap().is_empty());
    assert!((orthosat::Solid::open(desk.path("out/solution-1.step")).unwrap().volume() / volume - 1.0).abs() < 1e-6);
    assert!(desk.text("out/report.html").contains("no edge explains"));
}

#[test]
fn a_stray_curve_is_marked_and_the_rest_keeps_its_exact_faces_and_its_pocket() {
    let side = |name: &str| {
        let mut view = frame(name, 20.0, 10.0);
        let pocket = [[6, 10], [6, 3], [14, 3], [14, 10]];
        let dashes = pocket.windows(2).map(|ends| json!({"from": ends[0], "to": ends[1], "hidden": true}));
        view["lines"].as_array_mut().unwrap().extend(dashes);
        view
    };
    let mut top = frame("top", 20.0, 20.0);
    top["arcs"] = json!([{"center": [10, 10], "radius": 4}, {"center": [1, 1], "radius": 2, "start": 10, "end": 80}]);
    let desk = Desk::new();
    desk.write("block.json", json!({"format": 1, "views": [side("front"), top, side("right")]}).to_string());

    let report = desk.run("solve block.json --approximate --json").json(0);
    assert_near(&json!(approximate_volume(&report)), 4000.0 - PI * 16.0 * 7.0);
    let [problem] = &report["problems"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!((&problem["kind"], &problem["view"]), (&json!("extra_line"), &json!("top")));
}

#[test]
fn the_first_solid_comes_however_short_the_time() {
    let report = drawn("twisted").run("solve sheet.dxf --approximate --json --timeout 0.5").json(0);
    let volume = report["solutions"][0]["volume"].as_f64().unwrap();
    assert!((volume / 10400.0 - 1.0).abs() < 0.5 && report["sure"] == false, "{volume}");
}

#[test]
fn an_exact_solid_is_not_replaced_and_a_failure_names_the_flag() {
    let desk = Desk::new();
    let report = desk.run("solve brick.json --approximate --json").json(0);
    assert_eq!((&report["status"], &report["sure"]), (&json!("solved"), &json!(true)));
    let failed = desk.run("solve faulty.json");
    assert!(failed.code == 1 && failed.err.contains("--approximate"), "{failed:?}");
}
