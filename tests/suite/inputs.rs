//! Each example in `fixtures/inputs`, from the file to its solids.

use std::f64::consts::PI;

use crate::desk::{Desk, Run};

fn desk_with(name: &str) -> Desk {
    let desk = Desk::new();
    desk.write(name, std::fs::read(format!("{}/fixtures/inputs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap());
    desk
}

fn solve(name: &str) -> Run {
    desk_with(name).run(&format!("solve {name} --json"))
}

#[track_caller]
fn assert_volumes(run: &Run, expected: &[f64]) {
    let report = run.json(0);
    let volumes: Vec<_> =
        report["solutions"].as_array().unwrap().iter().map(|s| s["volume"].as_f64().unwrap()).collect();
    let agree = volumes.iter().zip(expected).all(|(volume, expected)| (volume / expected - 1.0).abs() < 1e-6);
    assert!(agree && volumes.len() == expected.len() && report["complete"] == true, "{volumes:?}");
}

#[test]
fn the_angle_is_one_solid_in_every_format() {
    for name in ["angle.json", "angle-blocks.dxf", "angle-viewports.dxf", "angle.iges", "angle.svg", "angle.pdf"] {
        assert_volumes(&solve(name), &[14_000.0 - 250.0 * PI]);
    }
}

#[test]
fn the_tables_give_the_two_wedges() {
    assert_volumes(&solve("two-wedges.csv"), &[4.0; 2]);
}

#[test]
fn a_wireframe_gives_every_solid_with_its_edges() {
    assert_volumes(&solve("cube-in-cube.json"), &[52_000.0 / 3.0; 3]);
    assert_volumes(&solve("wedge-wires.obj"), &[3000.0]);
    assert_volumes(&solve("wedge-wires.dxf"), &[3000.0]);
    assert_volumes(&solve("wedge-wires.iges"), &[3000.0]);
}

#[test]
fn the_views_of_each_model_give_it_back() {
    for name in ["wedge.stl", "wedge.obj", "wedge.off", "wedge.json"] {
        let desk = desk_with(name);
        assert_eq!(desk.run(&format!("project {name} -o views.json")).code, 0);
        assert_volumes(&desk.run("solve views.json --json"), &[3000.0]);
    }
}

#[test]
fn a_page_that_is_too_coarse_to_trace_is_refused_by_name() {
    desk_with("angle.pdf").run("solve angle.pdf --page 2").assert_refused(&["angle.pdf", "page 2", "too coarse"]);
}

#[test]
fn only_what_may_shape_the_part_is_a_doubt() {
    let desk = desk_with("angle.svg");
    let bare: String = desk.text("angle.svg").lines().filter(|row| !row.contains("<text")).collect();
    let doubts = |extra: &str| {
        desk.write("edited.svg", bare.replace("</svg>", &format!("{extra}</svg>")));
        let report = desk.run("solve edited.svg --json").json(0);
        report["doubts"].as_array().unwrap().iter().map(|doubt| doubt["message"].to_string()).collect::<String>()
    };
    assert_eq!(doubts(r#"<image x="180" y="5" width="15" height="10"/>"#), "");
    assert!(doubts(r#"<image x="30" y="131" width="15" height="10"/>"#).contains("The picture at (19, 22)"));
    assert!(doubts(r#"<image x="130" y="5" width="60" height="60"/>"#).contains("The picture at (80, 7"));
    let logo = r#"<image x="130" y="5" width="60" height="60"/><g id="title"><path d="M125 4h70v62h-70z"/></g>"#;
    assert!(!doubts(logo).contains("The picture"));
    assert!(doubts("<foreignObject/>").contains("were not read: foreignObject"));
    assert!(doubts(r#"<text x="150" y="40">BRACKET</text>"#).contains("gives the scale"));
}
