//! `project` and `check`, run as a user runs them.

use std::path::Path;
use std::process::{Command, Output};

use orthosat::NamedView::{Front, Right, Top};
use orthosat::{Angle, Budget, Hidden, ProjectOptions, Projection};
use serde_json::{Value, json};

use crate::templates::first_with_volume;
use crate::templates::parts::Blank;

const BLOCK: &str = "fixtures/models/step-block.off";
const VIEWS: &str = "fixtures/models/step-block-views.json";
const FAULTY: &str = "fixtures/models/step-block-faulty.json";
const BEARING: &str = "fixtures/models/bearing-block.step";

fn run(args: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_orthosat")).args(args).output().unwrap()
}

fn object(output: &Output) -> Value {
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"))
}

fn projected(model: &str, flags: &[&str]) -> Value {
    object(&run(&[&["project", model, "-o", "-", "--format", "json"], flags].concat()))
}

fn write_sheet(model: &str, sheet: &Path, flags: &[&str]) {
    let output = run(&[&["project", model, "-o", sheet.to_str().unwrap()], flags].concat());
    assert!(output.status.success(), "{output:?}");
}

fn checked(drawing: impl AsRef<Path>, model: &str, flags: &[&str]) -> (i32, Value) {
    let output = run(&[&["check", drawing.as_ref().to_str().unwrap(), model, "--json"], flags].concat());
    (output.status.code().unwrap(), object(&output))
}

/// The lengths of a view's visible and hidden straight lines, to a micrometre.
fn lengths(view: &Value) -> [f64; 2] {
    let length = |line: &Value| {
        let [dx, dy] = [0, 1].map(|k| line["to"][k].as_f64().unwrap() - line["from"][k].as_f64().unwrap());
        dx.hypot(dy)
    };
    let lines = view["lines"].as_array().unwrap();
    let of_style = |hidden| lines.iter().filter(|line| (line["hidden"] == true) == hidden).map(length).sum::<f64>();
    [false, true].map(|hidden| (of_style(hidden) * 1e3).round() / 1e3)
}

#[test]
fn the_six_views_of_a_step_have_their_known_lengths() {
    let drawing = projected(BLOCK, &["--views", "front,top,right,left,bottom,back"]);
    let found: Vec<_> = drawing["views"].as_array().unwrap().iter().map(lengths).collect();
    assert_eq!(found, [[130.0, 0.0], [140.0, 0.0], [90.0, 20.0], [110.0, 0.0], [120.0, 20.0], [130.0, 0.0]]);
}

#[test]
fn turning_the_model_is_walking_round_it() {
    let right_view = |flags: &[&str]| lengths(&projected(BLOCK, &[&["--views", "right"], flags].concat())["views"][0]);
    assert_eq!(right_view(&["--yaw", "180"]), [110.0, 0.0]);
    assert_eq!(right_view(&["--pitch", "90"]), [140.0, 0.0]);
    // Roll comes first: it takes the top to the front, and the yaw takes the front to the right.
    assert_eq!(right_view(&["--roll", "90", "--yaw", "90"]), [140.0, 0.0]);
    assert_eq!(lengths(&projected(BLOCK, &["--normal", "0,0,-2", "--up", "1,0,0"])["views"][0]), [120.0, 20.0]);
}

#[test]
fn a_section_shows_the_cut_and_what_is_behind_it() {
    let section = |plane| lengths(&projected(BLOCK, &["--section", plane])["views"][0]);
    assert_eq!(section("x=10"), [60.0, 0.0]);
    assert_eq!(section("-1,0,0=-10"), [110.0, 0.0]);
    assert_eq!(section("z=20"), [140.0, 0.0]);
    assert_eq!(section("z=10"), [120.0, 0.0]);
    let missed = run(&["project", BLOCK, "-o", "-", "--format", "svg", "--section", "z=26"]);
    assert_eq!(missed.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&missed.stderr).contains("misses the part, which spans (0, 0, 0) to (40, 20, 25)"));
}

#[test]
fn a_half_or_an_offset_section_has_no_line_where_its_cut_changes() {
    let half = &projected(BLOCK, &["--section", "x=10", "--half", "y=5"])["views"][1];
    // The front quarter of the view is cut through the low step, and the rest shows the whole block.
    assert_eq!(half["zones"][1], json!({"cut": {"x": 10.0}}));
    assert_eq!((lengths(half), half["hatched"].as_array().unwrap().len()), ([75.0, 0.0], 1));
    let offset = &projected(BLOCK, &["--section", "y=5", "--offset", "x=12:y=15"])["views"][1];
    assert_eq!([0, 1].map(|k| offset["zones"][k]["cut"]["y"].clone()), [5.0, 15.0]);
    assert_eq!((lengths(offset), offset["hatched"].as_array().unwrap().len()), ([130.0, 0.0], 2));
    // Here the step of the cut lies in the step of the block, whose edge is still drawn.
    assert_eq!(lengths(&projected(BLOCK, &["--section", "z=20", "--offset", "x=25:z=17"])["views"][1]), [140.0, 0.0]);
}

#[test]
fn a_sheet_with_a_section_gives_the_depths_that_only_the_section_shows() {
    let mut blank = Blank::block([60.0, 40.0, 20.0], None);
    blank.bore([15.0, 12.0], 4.0, [7.0, 20.0]);
    blank.pocket([36.0, 50.0], [8.0, 30.0], [11.0, 20.0]);
    let mut hub = Blank::default();
    hub.turn([25.0; 2], [0.0, 8.0]);
    hub.turn([14.0; 2], [8.0, 30.0]);
    hub.bore([0.0; 2], 6.0, [13.0, 30.0]);
    let (block, hub) = (blank.finish(), hub.finish());
    for (part, plane, half, offset) in
        [(&block, "y=12", None, None), (&block, "y=12", None, Some("x=28:y=20")), (&hub, "y=25", Some("x=25"), None)]
    {
        let mut options = ProjectOptions::default();
        (options.section, options.half) = (plane.parse().ok(), half.map(|plane| plane.parse().unwrap()));
        (options.offsets, options.hidden) =
            (offset.iter().map(|step| step.parse().unwrap()).collect(), Hidden::Omitted);
        for (views, angle) in [(vec![Top], Angle::First), (vec![Front, Top, Right], Angle::Third)] {
            (options.views, options.angle) = (views, angle);
            let drawn = Projection::of(&part.solid, &options, &Budget::default()).unwrap();
            for (format, sheet) in [("DXF", drawn.to_dxf()), ("SVG", drawn.to_svg()), ("JSON", drawn.to_json())] {
                assert_eq!(first_with_volume(sheet.into(), part).err(), None, "{format} {options:?}");
            }
        }
    }
}

#[test]
fn a_cut_that_cannot_be_made_is_refused() {
    for (flags, cause) in [
        ("--half y=5", "must be square to the cutting plane"),
        ("--half x=50", "stops or steps misses the part"),
        ("--offset x=20:z=5", "must be parallel"),
        ("--offset x=20:y=5 --offset z=5:y=8", "in one direction"),
        ("--offset x=20:y=5 --offset x=20:y=8", "at one place"),
        ("--offset x=20", "such as x=20:y=25"),
    ] {
        let flags: Vec<_> = flags.split(' ').collect();
        let output =
            run(&[&["project", BLOCK, "-o", "-", "--format", "svg", "--section", "y=10"], &flags[..]].concat());
        assert!(
            output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains(cause),
            "{output:?}"
        );
    }
}

#[test]
fn a_cutting_line_runs_over_the_view_that_sees_it_edge_on() {
    let flags = ["--section", "y=5", "--offset", "x=12:y=15"];
    let output = run(&[&["project", BLOCK, "-o", "-", "--format", "svg"], &flags[..]].concat());
    let text = String::from_utf8(output.stdout).unwrap();
    let sheet = roxmltree::Document::parse(&text).unwrap();
    let words: Vec<_> =
        sheet.descendants().filter(|node| node.has_tag_name("text")).flat_map(|node| node.text()).collect();
    assert_eq!(words, ["top", "A-A", "A", "A", "THIRD ANGLE PROJECTION"]);
    let line = sheet.descendants().find(|node| node.attribute("class") == Some("cutting")).unwrap();
    let legs: Vec<_> = line.children().flat_map(|leg| leg.attribute("d")).collect();
    let step: Vec<f64> = legs[1].split(['M', 'L', ' ']).flat_map(str::parse).collect();
    assert_eq!((legs.len(), step[0], step[2], (step[1] - step[3]).round()), (3, 12.0, 12.0, 10.0));

    let unseen = run(&[&["project", BLOCK, "-o", "-", "--format", "svg", "--views", "right"], &flags[..]].concat());
    assert!(String::from_utf8_lossy(&unseen.stderr).contains("no cutting line"));
}

#[test]
fn a_model_has_every_sheet_that_is_drawn_of_it() {
    let folder = tempfile::tempdir().unwrap();
    let styles: [&[&str]; 3] = [
        &[],
        &["--angle", "first", "--views", "front,top,left", "--tangent-edges"],
        &["--yaw", "-90", "--roll", "180", "--views", "front,bottom,right,left,back"],
    ];
    for (model, other) in [(BLOCK, BEARING), (BEARING, BLOCK)] {
        for (flags, name) in styles.iter().flat_map(|flags| ["a.dxf", "a.svg", "a.json"].map(|name| (flags, name))) {
            let sheet = folder.path().join(name);
            write_sheet(model, &sheet, flags);
            let (exit, report) = checked(&sheet, model, &["--hidden", "dashed"]);
            assert_eq!((exit, &report["problems"]), (0, &json!([])), "{model} {name} {flags:?}");
            assert_eq!(checked(&sheet, other, &[]).0, 1, "{model} {name} {flags:?}");
        }
    }
}

#[test]
fn a_scaled_sheet_says_so_and_reads_back_at_true_size() {
    let folder = tempfile::tempdir().unwrap();
    let sheet = folder.path().join("large.svg");
    write_sheet(BLOCK, &sheet, &["--scale", "2:1"]);
    assert_eq!(checked(&sheet, BLOCK, &[]).0, 0);
    assert_eq!(checked(&sheet, BLOCK, &["--scale", "1:1"]).0, 1);
}

#[test]
fn check_names_each_faulty_line_and_its_place() {
    assert_eq!(checked(VIEWS, BLOCK, &[]).0, 0);
    let (exit, report) = checked(FAULTY, BLOCK, &[]);
    let messages: Vec<_> = report["problems"].as_array().unwrap().iter().map(|p| p["message"].clone()).collect();
    let expected = [
        "front view: no edge explains the hidden line from (25, 0) to (25, 10)",
        "top view: a visible line is missing from (25, 0) to (25, 20); the front and right views show this edge",
        "right view: the line from (0, 10) to (20, 10) is drawn visible and should be hidden",
    ];
    assert_eq!((exit, messages), (1, expected.map(Value::from).into()));
    assert_eq!(report["problems"][1]["kind"], "missing_line");
    assert_eq!(report["problems"][1]["points"], json!([[25.0, 0.0], [25.0, 20.0]]));
}

#[test]
fn check_says_what_it_assumed() {
    let folder = tempfile::tempdir().unwrap();
    let sheet = folder.path().join("bare.json");
    write_sheet(BLOCK, &sheet, &["--hidden", "omitted"]);
    let (exit, report) = checked(&sheet, BLOCK, &[]);
    assert_eq!((exit, &report["hidden"], report["warnings"].as_array().unwrap().len()), (0, &json!("omitted"), 1));
    assert_eq!(checked(&sheet, BLOCK, &["--hidden", "dashed"]).0, 1);

    write_sheet(BLOCK, &sheet, &["--yaw", "90"]);
    let (_, report) = checked(&sheet, BLOCK, &[]);
    assert_eq!(report["rotation"], json!([[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]]));
    assert_eq!(report["translation"], json!([20.0, 0.0, 0.0]));
}

#[test]
fn a_model_of_another_size_is_told_so_first() {
    let (exit, report) = checked(VIEWS, BLOCK, &["--units", "cm"]);
    assert_eq!((exit, &report["problems"][0]["kind"]), (1, &json!("size_mismatch")));
    assert_eq!(report["problems"][0]["message"], "front view: it is 400 wide, and the model is 40");
}

#[test]
fn a_file_of_the_users_is_not_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let sheet = folder.path().join("mine.dxf");
    std::fs::write(&sheet, "mine").unwrap();
    assert_eq!(run(&["project", BLOCK, "-o", sheet.to_str().unwrap()]).status.code(), Some(2));
    assert_eq!(std::fs::read_to_string(&sheet).unwrap(), "mine");
}

#[test]
fn a_views_name_stays_text_on_the_marked_sheet() {
    let folder = tempfile::tempdir().unwrap();
    let [drawing, marked] = ["named.json", "marked.svg"].map(|name| folder.path().join(name));
    let renamed = r#""name": "<b>&", "direction": [0, 0, 1], "up": [0, 1, 0]"#;
    std::fs::write(&drawing, std::fs::read_to_string(FAULTY).unwrap().replace(r#""name": "top""#, renamed)).unwrap();
    assert_eq!(checked(&drawing, BLOCK, &["-o", marked.to_str().unwrap()]).0, 1);
    let text = std::fs::read_to_string(marked).unwrap();
    let sheet = roxmltree::Document::parse(&text).unwrap();
    assert!(sheet.descendants().any(|node| node.text() == Some("<b>&")));
    assert_eq!(sheet.descendants().filter(|node| node.attribute("class") == Some("problem")).count(), 3);
}

#[test]
fn a_wireframe_is_solved_and_then_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let wire = folder.path().join("tetrahedron.obj");
    std::fs::write(&wire, "v 0 0 0\nv 3 0 0\nv 0 12 0\nv 0 0 4\nl 1 2 3 1 4 2\nl 3 4\n").unwrap();
    let output = run(&["project", wire.to_str().unwrap(), "-o", "-", "--format", "json"]);
    assert_eq!(lengths(&object(&output)["views"][0]), [12.0, 0.0]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("One solid has this wireframe"));
}
