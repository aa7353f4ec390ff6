//! Corrections, as the command and `batch` take them.

use serde_json::{Value, json};

use crate::desk::{Desk, assert_near};

/// Rectangles and lines on a sheet of 100 mm. A point of it is (x, 100 - y) in the sheet's own coordinates.
fn sheet(content: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100" fill="none"
        stroke="black" stroke-width="0.5">{content}</svg>"#
    )
}

const FRONT: &str = r#"<path d="M10 90H50V70H10Z"/>"#;
const TOP: &str = r#"<path d="M10 60H50V30H10Z"/>"#;
const RIGHT: &str = r#"<path d="M60 90H90V70H60Z"/>"#;
const BLOCK: f64 = 40.0 * 30.0 * 20.0;

/// The report of a sheet of the three views of a block, with more lines and these corrections.
fn solved(desk: &Desk, more: &str, mut corrections: Value) -> crate::desk::Run {
    corrections["format"] = json!(1);
    desk.write("block.svg", sheet(&[FRONT, TOP, RIGHT, more].concat()));
    desk.write("fix.json", corrections.to_string());
    desk.run("solve block.svg --corrections fix.json --hidden dashed --angle third --json --timeout 60")
}

fn stroke(role: &str, from: [f64; 2], to: [f64; 2]) -> Value {
    json!({"role": role, "points": [from, to]})
}

#[test]
fn a_surplus_line_is_ignored() {
    let (desk, surplus) = (Desk::new(), r#"<path d="M20 90V70"/>"#);
    assert_eq!(solved(&desk, surplus, json!({})).code, 1);
    let report = solved(&desk, surplus, json!({"strokes": [stroke("ignored", [20.0, 10.0], [20.0, 30.0])]})).json(0);
    assert_near(&report["solutions"][0]["volume"], BLOCK);
    assert!(report["notes"].to_string().contains("Corrections were given (strokes: 1)."));
}

#[test]
fn a_line_becomes_hidden_or_visible() {
    // A square hole from top to bottom. One of its edges is drawn solid, and one side of its mouth as a centre line.
    let hole = r#"<path d="M20 90V70M20 50H30V40H20"/><path d="M20 50V40" stroke-dasharray="4 1 1 1"/>
        <path d="M30 90V70M70 90V70M80 90V70" stroke-dasharray="2 1"/>"#;
    let (edge, mouth) = (stroke("hidden", [20.0, 10.0], [20.0, 30.0]), stroke("visible", [20.0, 50.0], [20.0, 60.0]));
    let desk = Desk::new();
    assert_eq!(solved(&desk, hole, json!({"strokes": [edge]})).code, 1);
    assert_eq!(solved(&desk, hole, json!({"strokes": [mouth]})).code, 1);
    let report = solved(&desk, hole, json!({"strokes": [edge, mouth]})).json(0);
    assert_near(&report["solutions"][0]["volume"], BLOCK - 10.0 * 10.0 * 20.0);
}

#[test]
fn views_are_named_and_dropped() {
    let desk = Desk::new();
    let views = json!([{"name": "front", "window": [5, 5, 55, 35]}, {"name": "left", "window": [55, 5, 95, 35]}]);
    assert_eq!(solved(&desk, "", json!({"views": views})).json(0)["views"], json!(["front", "left"]));
    assert_eq!(solved(&desk, "", json!({"dropped": [[60, 10, 90, 30]]})).json(0)["views"], json!(["front", "top"]));
}

#[test]
fn a_thickness_and_a_size_are_given_and_flags_count_for_more() {
    let desk = Desk::new();
    assert_near(&solved(&desk, "", json!({"size": 80})).json(0)["solutions"][0]["volume"], 8.0 * BLOCK);
    desk.write("plate.svg", sheet(FRONT));
    desk.write("fix.json", "\u{feff}{\"format\": 1, // by hand\r\n\"thickness\": 3,}");
    let volume = |flags: &str| {
        let run = desk.run(&format!("solve plate.svg --corrections fix.json --json --timeout 60 {flags}"));
        run.json(0)["solutions"][0]["volume"].clone()
    };
    assert_near(&volume(""), 40.0 * 20.0 * 3.0);
    assert_near(&volume("--thickness 5"), 40.0 * 20.0 * 5.0);
}

#[test]
fn each_solid_can_be_chosen_though_some_are_congruent() {
    use orthosat::{Budget, Input, Options, ReadOptions};

    let desk = Desk::new();
    let input = Input::open(&desk.path("squares.json"), &ReadOptions::default(), &Budget::default()).unwrap();
    let shown = orthosat::shown::report(&orthosat::solve(&input, &Options::default()).unwrap());
    assert!(!desk.run("solve squares.json --out all --format stl --json").json(0)["sure"].as_bool().unwrap());
    let signatures = shown["signatures"].as_array().unwrap();
    assert_eq!(signatures.len(), 5);
    for (signature, number) in signatures.iter().zip(1..) {
        desk.write("fix.json", json!({"format": 1, "solid": signature}).to_string());
        let report =
            desk.run("solve squares.json --corrections fix.json --limit 1 --out one --format stl --json").json(0);
        assert_eq!((&report["count"], &report["doubts"]), (&json!(5), &json!([])));
        let [ours, listed] = ["one/solution-1.stl".to_owned(), format!("all/solution-{number}.stl")];
        assert_eq!(std::fs::read(desk.path(&ours)).unwrap(), std::fs::read(desk.path(&listed)).unwrap());
    }
    desk.run("solve brick.json --corrections fix.json").assert_refused(&["brick.json", "choose a solid"]);
}

#[test]
fn corrections_that_cannot_be_used_are_refused_with_the_cause() {
    let desk = Desk::new();
    let front = json!({"name": "front", "window": [5, 5, 55, 35]});
    let cases = [
        (json!({"thikness": 3}), "unknown field `thikness`"),
        (json!({"size": -1}), "\"size\" must be a length above zero"),
        (json!({"page": 0}), "\"page\" counts from 1"),
        (json!({"part": 2}), "no such part"),
        (json!({"crc32": 1}), "made for another drawing"),
        (json!({"views": [{"name": "plan", "window": [0, 0, 1, 1]}]}), "\"plan\" is not front"),
        (json!({"views": [front, front]}), "named twice"),
        (json!({"strokes": [{"role": "hidden", "points": []}]}), "stroke 1 needs two points"),
        (json!({"strokes": [stroke("hidden", [0.0, 0.0], [1e300, 0.0])]}), "out of range"),
        (json!({"strokes": [stroke("hidden", [1.0, 1.0], [2.0, 1.0])]}), "along stroke 1"),
        (json!({"dropped": [[0, 0, 1, 1]]}), "dropped view 1"),
    ];
    for (corrections, cause) in cases {
        solved(&desk, "", corrections).assert_refused(&[cause]);
    }
    for (text, cause) in
        [("{\"format\": 2, \"new\": 1}", "format 2"), ("{}", "no \"format\""), ("[1]", "one JSON object")]
    {
        desk.write("fix.json", text);
        desk.run("solve block.svg --corrections fix.json").assert_refused(&["fix.json", cause]);
    }
    desk.run("batch block.svg --corrections absent.json").assert_refused(&["absent.json"]);
}

#[test]
fn a_batch_finds_the_corrections_of_each_drawing_and_solves_again_when_they_change() {
    let desk = Desk::new();
    let volumes = || {
        let run = desk.run("batch archive --corrections archive --out results --format step --jobs 1");
        let entries = run.out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        entries.map(|entry| entry["report"]["solutions"][0]["volume"].as_f64().map(f64::round)).collect::<Vec<_>>()
    };
    let thickness = |folder: &str, thickness: u8| {
        let corrections = json!({"format": 1, "thickness": thickness});
        desk.write(&format!("archive/{folder}/plate.svg.corrections.json"), corrections.to_string());
    };
    desk.write("archive/a/plate.svg", sheet(FRONT));
    desk.write("archive/b/plate.svg", sheet(FRONT));
    thickness("a", 1);
    assert_eq!(volumes(), [Some(800.0), None]);
    thickness("a", 2);
    thickness("b", 3);
    assert_eq!(volumes(), [Some(1600.0), Some(2400.0)]);
}
