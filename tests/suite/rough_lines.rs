//! Lines that a program has drawn a little wrong. Curves that stand in for others are among the regression cases.

use serde_json::json;

use crate::desk::{Desk, assert_near, frame};

#[test]
fn a_line_that_runs_on_a_little_past_a_round_part_is_forgiven_with_a_doubt() {
    let mut front = frame("front", 20.0, 5.0);
    front["lines"].as_array_mut().unwrap().push(json!({"from": [7, 5], "to": [7, 4.94]}));
    let top = json!({"name": "top", "lines": [], "arcs": [{"center": [10, 10], "radius": 10}]});
    let desk = Desk::new();
    desk.write("disc.json", json!({"format": 1, "views": [front, top, frame("right", 20.0, 5.0)]}).to_string());
    let report = desk.run("solve disc.json --hidden dashed --tolerance 0.0001 --json").json(0);
    assert_near(&report["solutions"][0]["volume"], std::f64::consts::PI * 500.0);
    assert_eq!(report["doubts"][0]["kind"], "forgiven");
}
