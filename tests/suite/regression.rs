//! Every file in `fixtures/cases` is a drawing with its right answers. `fixtures/README.md` gives the format.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::desk::Desk;

/// The volumes of the textbook parts are known to three decimals, and their splines to a few parts in 10,000.
const PART: f64 = 1e-4;
const EXACT: f64 = 1e-6;

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}

/// Writes a case's drawing to the desk as `drawing`, and returns the case.
pub fn lay_out(desk: &Desk, path: &Path) -> Value {
    let case: Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    match &case["drawing"] {
        Value::String(file) => desk.write("drawing", fs::read(path.with_file_name(file)).unwrap()),
        inline => desk.write("drawing", inline.to_string()),
    }
    case
}

pub fn volumes(report: &Value) -> Vec<f64> {
    report["solutions"].as_array().unwrap().iter().map(|solution| solution["volume"].as_f64().unwrap()).collect()
}

fn meets(report: &Value, expected: &Value) -> bool {
    let mut found = volumes(report);
    let near = |found: f64, wanted: &Value, share: f64| (found / wanted.as_f64().unwrap() - 1.0).abs() <= share;
    let part = expected.get("part").is_none_or(|part| found.first().is_some_and(|&first| near(first, part, PART)));
    found.sort_by(f64::total_cmp);
    let all =
        |wanted: &Vec<Value>| wanted.len() == found.len() && found.iter().zip(wanted).all(|(a, b)| near(*a, b, EXACT));
    part && report["rejected"] == 0
        && expected.get("count").is_none_or(|count| report["count"] == *count && report["complete"] == true)
        && expected["volumes"].as_array().is_none_or(all)
        && expected["problem"].as_str().is_none_or(|words| report["problems"].to_string().contains(words))
}

#[test]
fn every_case_has_its_answers() {
    let (desk, mut failures) = (Desk::new(), Vec::new());
    let paths: Vec<_> = fs::read_dir(fixture("cases")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(paths.len() > 50);
    for path in paths {
        for expected in lay_out(&desk, &path)["expect"].as_array().unwrap() {
            let run = desk.run(&format!("solve drawing --json {}", expected["args"].as_str().unwrap()));
            if !serde_json::from_str(&run.out).is_ok_and(|report| meets(&report, expected)) {
                failures.push(format!("{}: wanted {expected}, got {:.600} {}", path.display(), run.out, run.err));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_two_wedges_have_midhas_figures() {
    let desk = Desk::new();
    lay_out(&desk, &fixture("cases/two-wedges.json"));
    let report = desk.run("inspect drawing --hidden solid --json").json(0);
    let figures = ["vertices", "cutting_edges", "blocks"].map(|stage| report["stages"][stage].as_u64().unwrap());
    assert_eq!((figures, report["count"].as_u64()), ([15, 2, 6], Some(2)));
}

#[test]
fn an_ambiguous_drawing_names_the_view_that_settles_it() {
    let report = Desk::new().run("solve squares.json --json").json(0);
    assert_eq!(report["advice"], "A right view would tell the 5 solids apart.");
    assert_eq!(report["choices"][0]["alternatives"], 5);
    assert_eq!(volumes(&report)[0].round(), 8.0);
}

#[test]
fn inspect_says_why_a_model_is_no_solution() {
    let desk = Desk::new();
    for name in ["step-block.off", "step-block-views.json"] {
        desk.write(name, fs::read(fixture("models").join(name)).unwrap());
    }
    assert_eq!(desk.run("inspect step-block-views.json --why-not step-block.off").out, "the model is a solution\n");
    assert!(
        desk.run("inspect brick.json --why-not step-block.off").out.contains("surfaces: no candidate is the plane")
    );
}

#[test]
fn each_plane_of_a_long_stair_is_one_candidate() {
    const STEPS: u32 = 3000;
    let line = |from: [u32; 2], to: [u32; 2]| json!({"from": from, "to": to});
    let steps = (0..STEPS).flat_map(|k| [line([k, k], [k, k + 1]), line([k, k + 1], [k + 1, k + 1])]);
    let front: Vec<_> = steps.chain([line([0, 0], [STEPS, 0]), line([STEPS, 0], [STEPS, STEPS])]).collect();
    let ladder = |turn: fn([u32; 2]) -> [u32; 2]| {
        let rungs = (0..=STEPS).map(|k| [[k, 0], [k, STEPS]]);
        let lines = rungs.chain([0, STEPS].map(|k| [[0, k], [STEPS, k]]));
        lines.map(|[from, to]| line(turn(from), turn(to))).collect::<Vec<_>>()
    };
    let views = [("front", front), ("top", ladder(|p| p)), ("left", ladder(|[k, across]| [across, k]))];
    let desk = Desk::new();
    let views = views.map(|(name, lines)| json!({"name": name, "lines": lines}));
    desk.write("stairs.json", json!({"format": 1, "views": views}).to_string());
    let report = desk.run("count stairs.json --json").json(0);
    assert_eq!((&report["count"], &report["stages"]["faces"]), (&json!(1), &json!(2 * STEPS + 4)));
}
