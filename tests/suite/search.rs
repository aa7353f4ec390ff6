//! What the search assumes, what it pays, and when it is sure.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::desk::{Desk, assert_near, brick, frame};
use crate::dice::Dice;

fn with_lines(mut view: Value, lines: &[[[f64; 2]; 2]], hidden: bool) -> Value {
    let more = lines.iter().map(|[from, to]| json!({"from": from, "to": to, "hidden": hidden}));
    view["lines"].as_array_mut().unwrap().extend(more);
    view
}

fn with_circles(mut view: Value, circles: &[([f64; 2], f64)]) -> Value {
    view["arcs"] = circles.iter().map(|(center, radius)| json!({"center": center, "radius": radius})).collect();
    view
}

fn solved(views: &[Value], flags: &str) -> Value {
    let desk = Desk::new();
    desk.write("part.json", json!({"format": 1, "views": views}).to_string());
    desk.run(&format!("solve part.json --json {flags}")).json(0)
}

fn doubts(report: &Value) -> Vec<&str> {
    assert_eq!(report["sure"], report["doubts"] == json!([]), "{report}");
    report["doubts"].as_array().unwrap().iter().map(|doubt| doubt["kind"].as_str().unwrap()).collect()
}

#[test]
fn a_spacer_with_four_holes_is_one_solid_and_says_what_it_assumed() {
    let holes = [[5.0, 5.0], [35.0, 5.0], [5.0, 25.0], [35.0, 25.0]].map(|center| (center, 2.0));
    let views = [frame("front", 40.0, 6.0), with_circles(frame("top", 40.0, 30.0), &holes), frame("right", 30.0, 6.0)];
    let report = solved(&views, "");
    assert_eq!([&report["count"], &report["hidden"]], [&json!(1), &json!("omitted")]);
    assert_near(&report["solutions"][0]["volume"], 6.0 * (1200.0 - 16.0 * PI));
    assert!(doubts(&report).is_empty(), "{report}");
    assert!(report["assumptions"][0].as_str().unwrap().starts_with("A hole goes through"), "{report}");
}

#[test]
fn a_chamfered_bush_without_hidden_lines_is_a_turned_profile() {
    let outline = [[0.0, 0.0], [20.0, 0.0], [20.0, 8.0], [18.0, 10.0], [2.0, 10.0], [0.0, 8.0], [0.0, 0.0]];
    let mut lines: Vec<_> = outline.windows(2).map(|ends| [ends[0], ends[1]]).collect();
    lines.push([[0.0, 8.0], [20.0, 8.0]]);
    let front = with_lines(json!({"name": "front", "lines": []}), &lines, false);
    let top = with_circles(json!({"name": "top"}), &[10.0, 8.0, 3.0].map(|radius| ([10.0, 10.0], radius)));
    let report = solved(&[front, top], "");
    assert_near(&report["solutions"][0]["volume"], PI * (800.0 + 2.0 * 244.0 / 3.0 - 90.0));
    let paid = report["hypotheses"][0]["paid"].as_array().unwrap();
    assert!(paid.iter().any(|payment| payment["item"] == "revolved profiles"), "{report}");
}

#[test]
fn a_counterbore_whose_depth_no_view_shows_is_never_sure() {
    let outline = [[0.0, 0.0], [40.0, 0.0], [40.0, 4.0], [30.0, 4.0], [30.0, 10.0], [0.0, 10.0], [0.0, 0.0]];
    let lines: Vec<_> = outline.windows(2).map(|ends| [ends[0], ends[1]]).collect();
    let front = with_lines(json!({"name": "front", "lines": []}), &lines, false);
    let top = with_lines(frame("top", 40.0, 20.0), &[[[30.0, 0.0], [30.0, 20.0]]], false);
    let report = solved(&[front, with_circles(top, &[([15.0, 10.0], 3.0), ([15.0, 10.0], 6.0)])], "");
    assert!(doubts(&report).contains(&"unseen"), "{report}");
}

#[test]
fn hidden_lines_may_be_drawn_in_some_views_only() {
    let bore = [[[8.0, 6.0], [8.0, 2.0]], [[8.0, 2.0], [12.0, 2.0]], [[12.0, 2.0], [12.0, 6.0]]];
    let front = with_lines(frame("front", 20.0, 6.0), &bore, true);
    let top = with_circles(frame("top", 20.0, 10.0), &[([10.0, 5.0], 2.0)]);
    let report = solved(&[front, top, frame("right", 10.0, 6.0)], "");
    assert_near(&report["solutions"][0]["volume"], 1200.0 - 16.0 * PI);
    assert_eq!(report["hypotheses"][0]["paid"][0]["item"], "hidden lines in some views only", "{report}");
}

#[test]
fn the_first_line_says_how_far_to_trust_the_result() {
    let desk = Desk::new();
    for (file, verdict) in [("brick", "Sure."), ("squares", "Look at this."), ("faulty", "No solid")] {
        let out = desk.run(&format!("solve {file}.json")).out;
        assert!(out.starts_with(verdict), "{out}");
    }
}

#[test]
fn a_rival_a_repair_and_no_solid_are_doubts() {
    let desk = Desk::new();
    let ambiguous = desk.run("solve squares.json --json").json(0);
    assert_eq!(doubts(&ambiguous), ["ambiguous"]);
    assert!(ambiguous["doubts"][0]["view"].is_string() && ambiguous["doubts"][0]["points"].is_array());
    assert_eq!(doubts(&desk.run("solve faulty.json --json").json(1)), ["no_solid"]);

    let repaired = desk.run("solve faulty.json --repair --json").json(0);
    assert!(doubts(&repaired).contains(&"repair"), "{repaired}");
    let checks = repaired["checks"].as_array().unwrap();
    let failed: Vec<_> =
        checks.iter().filter(|check| check["passed"] == false).map(|check| &check["against"]).collect();
    assert_eq!(failed, ["front view"]);
}

#[test]
fn a_solid_costs_what_its_hypothesis_paid() {
    let report = solved(brick(4.0)["views"].as_array().unwrap(), "");
    let best = &report["hypotheses"][0];
    let paid: u64 = best["paid"].as_array().unwrap().iter().map(|payment| payment["cost"].as_u64().unwrap()).sum();
    // Six faces, none of which joins another smoothly.
    assert_eq!(paid, 6 * 40);
    assert_eq!([&best["cost"], &report["solutions"][0]["cost"]], [paid, paid]);
    assert!(Desk::new().run("inspect brick.json").out.contains("sets of smoothly joined faces"));
}

#[test]
fn two_views_of_ten_thousand_crossing_lines_are_refused_under_a_stated_limit() {
    let mut dice = Dice::new(1);
    let mut roll = || 100.0 * dice.share();
    let views = ["front", "top"].map(|name| {
        let lines: Vec<_> = (0..10_000).map(|_| [[roll(), roll()], [roll(), roll()]]).collect();
        with_lines(frame(name, 100.0, 100.0), &lines, false)
    });
    let desk = Desk::new();
    desk.write("noise.json", json!({"format": 1, "views": views}).to_string());
    let report = desk.run("solve noise.json --json").json(3);
    assert!(report["stopped"].as_str().unwrap().contains("more than 500000 points"), "{report}");
}
