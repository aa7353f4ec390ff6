//! What `--out` and `-o` write, and what they leave alone.

use std::fs;

use crate::desk::{Desk, assert_near};

#[test]
fn every_format_is_written_and_is_the_same_each_time() {
    let desk = Desk::new();
    let formats = "step,iges,stl,obj,glb,gltf,3mf,svg,dxf";
    let report = desk.run(&format!("solve brick.json --json --out a --format {formats},stl")).json(0);
    desk.run(&format!("solve brick.json --out b --format {formats}"));
    let files: Vec<_> = formats.split(',').map(|format| format!("solution-1.{format}")).collect();
    assert_eq!(report["solutions"][0]["files"], serde_json::json!(files));
    for name in files.iter().map(String::as_str).chain(["report.html"]) {
        assert_eq!(
            fs::read(desk.path("a").join(name)).unwrap(),
            fs::read(desk.path("b").join(name)).unwrap(),
            "{name}"
        );
    }
    assert_eq!(desk.text("a/solution-1.step").matches("ADVANCED_FACE").count(), 6);
    assert_eq!(fs::read(desk.path("a/solution-1.stl")).unwrap().len(), 84 + 12 * 50);
    assert_eq!(desk.text("a/solution-1.obj").lines().filter(|line| line.starts_with("v ")).count(), 8);
    assert_near(&desk.run("solve a/solution-1.dxf --json").json(0)["solutions"][0]["volume"], 24.0);
}

#[test]
fn a_later_run_removes_our_stale_files_and_no_others() {
    let desk = Desk::new();
    desk.write("out/notes.txt", "mine");
    desk.write("out/solution-9.step", "mine too");
    assert_eq!(desk.run("solve squares.json --out out").code, 0);
    desk.write("out/solution-3.obj", "edited");
    let second = desk.run("solve brick.json --out out --format step");
    assert!(second.code == 0 && second.err.contains("solution-3.obj"), "{second:?}");
    assert_eq!(desk.names("out"), ["notes.txt", "report.html", "solution-1.step", "solution-3.obj", "solution-9.step"]);
}

#[test]
fn a_file_that_is_not_ours_stops_the_run_before_anything_is_written() {
    let desk = Desk::new();
    desk.write("out/solution-4.step", "mine");
    desk.run("solve squares.json --out out").assert_refused(&["solution-4.step", "did not write"]);
    assert_eq!((desk.names("out"), desk.text("out/solution-4.step")), (vec!["solution-4.step".into()], "mine".into()));

    desk.run("solve brick.json --out edited");
    desk.write("edited/solution-1.step", desk.text("edited/solution-1.step") + "/* mine now */");
    desk.run("solve brick.json --out edited").assert_refused(&["solution-1.step", "changed"]);
    desk.run("solve brick.json --out brick.json").assert_refused(&["brick.json", "cannot be written"]);
}

#[test]
fn a_named_file_is_replaced_only_if_it_is_ours_or_by_force_and_never_if_it_is_the_input() {
    let desk = Desk::new();
    desk.write("mine.cnf", "p cnf 0 0\n");
    desk.run("cnf brick.json -o mine.cnf").assert_refused(&["mine.cnf", "--force"]);
    assert_eq!(desk.text("mine.cnf"), "p cnf 0 0\n");
    assert_eq!(desk.run("cnf brick.json -o mine.cnf --force").code, 0);
    assert!(desk.text("mine.cnf").contains("c ind "));
    desk.run("cnf brick.json -o ./brick.json --force").assert_refused(&["input"]);
}

#[test]
fn problems_are_marked_and_a_repair_gives_a_drawing_that_solves() {
    let desk = Desk::new();
    assert_eq!(desk.run("solve faulty.json --out out").code, 1);
    assert_eq!(desk.names("out"), ["problems.svg", "report.html"]);
    assert!(desk.text("out/problems.svg").contains("class=\"problem\""));

    assert_eq!(desk.run("solve faulty.json --repair --json --out out --format step").json(0)["status"], "repaired");
    let mended = desk.run("solve out/corrected.dxf --json --out out --format step").json(0);
    assert_near(&mended["solutions"][0]["volume"], 24.0);
    assert_eq!(desk.names("out"), ["corrected.dxf", "report.html", "solution-1.step"], "the input stays");
}

#[test]
fn a_mesh_that_cannot_be_made_costs_no_other_file() {
    let desk = Desk::new();
    let run = desk.run("solve brick.json --json --out out --chord-error 1e-12");
    assert_eq!(run.json(0)["solutions"][0]["files"], serde_json::json!(["solution-1.step"]));
    assert!(run.err.contains("solution-1.stl is not written: the chord error"), "{run:?}");
    assert_eq!(desk.names("out"), ["report.html", "solution-1.step"]);
}
