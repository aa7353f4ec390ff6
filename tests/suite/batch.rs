//! `batch`: bad files, resuming, and shards.

use std::fs;

use serde_json::{Value, json};

use crate::desk::{Desk, assert_near, brick};

/// A desk with a folder of twelve bricks, all called `part.json`, and three files that give no solid.
fn archive() -> Desk {
    let desk = Desk::new();
    (1..=12).for_each(|width| desk.write(&format!("archive/{width:02}/part.json"), brick(width.into()).to_string()));
    desk.write("archive/broken.DXF", "0\nSECTION\n2\nENTITIES\n0\nLINE\n10");
    desk.write("archive/faulty.json", desk.text("faulty.json"));
    desk.write("archive/notes.txt", "not a drawing");
    desk
}

/// The entries in order of their drawings.
fn entries(lines: &str) -> Vec<Value> {
    let mut entries: Vec<Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    entries.sort_by_key(|entry| entry["drawing"].to_string());
    entries
}

#[test]
fn each_drawing_gets_a_line_and_a_bad_one_stops_nothing() {
    let desk = archive();
    let run = desk.run("batch archive absent.dxf --out archive/results --format step");
    assert_eq!((run.code, run.err.as_str()), (0, "15 done: 12 sure, 0 doubtful, 3 failed\n"));
    let found = entries(&run.out);
    assert_eq!(found, entries(&desk.text("archive/results/results.jsonl")));
    for (entry, width) in found[1..13].iter().zip(1..) {
        assert_near(&entry["report"]["solutions"][0]["volume"], f64::from(6 * width));
        let folder = format!("archive/results/{}", entry["folder"].as_str().unwrap());
        assert_eq!(desk.names(&folder), ["report.html", "result.json", "sheet.svg", "solid.svg", "solution-1.step"]);
    }
    assert_eq!([&found[13]["format"], &found[13]["status"]], [&json!(1), &json!("error")]);
    assert!(found[13]["error"].as_str().unwrap().contains("broken.DXF"));
    assert!(desk.text("archive/results/summary.html").contains("faulty.json"));
    assert_eq!(desk.run("batch archive").out.lines().count(), 14, "results are not taken for drawings");
}

#[test]
fn the_csv_has_a_verdict_for_each_drawing_and_no_formula() {
    let desk = Desk::new();
    desk.write("=1+1,\"x\";@y.json", desk.text("brick.json"));
    desk.run("batch . --out results --format step");
    let text = desk.text("results/summary.csv");
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    assert_eq!(reader.headers().unwrap().iter().take(3).collect::<Vec<_>>(), ["drawing", "verdict", "status"]);
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    let verdicts: Vec<_> = rows.iter().map(|row| [&row[0], &row[1], &row[3]]).collect();
    let expected = [
        ["'=1+1,\"x\";'@y.json", "sure", "1"],
        ["brick.json", "sure", "1"],
        ["faulty.json", "failed", "0"],
        ["squares.json", "doubtful", "5"],
    ];
    assert_eq!(verdicts, expected);
    assert_near(&rows[1][5].parse().unwrap(), 24.0);
    assert!(rows[2][8].contains("front"), "the remark names the view at fault: {:?}", rows[2]);
}

#[test]
fn a_refused_sheet_has_its_picture_and_is_tried_again() {
    let desk = Desk::new();
    let outline = r#"<path d="M10 10H70V30H40V50H10Z" fill="none" stroke="black"/>"#;
    desk.write("plate.svg", format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 80">{outline}</svg>"#));
    let entry = desk.run("batch plate.svg --out results").json(0);
    assert!(entry["error"].as_str().unwrap().contains("--thickness"), "{entry}");
    let picture = format!("results/{}/sheet.svg", entry["folder"].as_str().unwrap());
    assert_eq!(desk.text(&picture).matches("<path").count(), 6);
    assert!(desk.text("results/summary.html").contains(r#""sheet":"sheet.svg""#));
    fs::remove_file(desk.path(&picture)).unwrap();
    desk.run("batch plate.svg --out results");
    assert!(desk.path(&picture).is_file());
}

#[test]
fn flags_and_the_time_limit_reach_each_drawing() {
    let desk = Desk::new();
    let report =
        &desk.run("batch squares.json --limit 1 --solid-at 1,0.2,1 --empty-at -1,0,0 --single-body").json(0)["report"];
    assert_eq!((report["count"].as_u64(), report["solutions"].as_array().unwrap().len()), (Some(3), 1));
    assert_eq!(desk.run("batch squares.json --timeout 0").json(0)["status"], "stopped");
}

#[test]
fn a_second_run_solves_only_what_is_missing_or_has_changed() {
    let desk = archive();
    let first = entries(&desk.run("batch archive --out results --format step").out);
    let file = |k: usize, name: &str| desk.path("results").join(first[k]["folder"].as_str().unwrap()).join(name);
    // A page is written by every solve, and is not needed to resume: one that stays away shows a drawing not solved.
    (0..12).for_each(|k| fs::remove_file(file(k, "report.html")).unwrap());
    fs::remove_file(file(0, "result.json")).unwrap();
    fs::remove_file(file(1, "solution-1.step")).unwrap();
    desk.write("archive/03/part.json", brick(30.0).to_string());
    desk.write("archive/04/part.json", "{");

    let second = entries(&desk.run("batch ./archive/ --out results --format step").out);
    assert_eq!((0..12).filter(|&k| file(k, "report.html").exists()).collect::<Vec<_>>(), [0, 1, 2]);
    assert_near(&second[2]["report"]["solutions"][0]["volume"], 180.0);
    assert!(second[3]["status"] == "error" && !file(3, "solution-1.step").exists());
    assert_eq!(first[4..12], second[4..12]);

    desk.run("batch archive --out results --format stl");
    assert!(file(5, "solution-1.stl").exists() && !file(5, "solution-1.step").exists());
}

#[test]
fn the_shards_add_up_to_the_whole() {
    let desk = archive();
    let timeless = |lines: &str| {
        let mut found = entries(lines);
        found.iter_mut().for_each(|entry| entry["seconds"] = Value::Null);
        found
    };
    let shards = [1, 2, 3].map(|k| desk.run(&format!("batch archive --out shared --shard {k}/3")).out);
    assert!(shards.iter().all(|lines| !lines.is_empty()));
    assert_eq!(timeless(&shards.concat()), timeless(&desk.run("batch archive --out whole").out));
    assert_eq!(entries(&desk.text("shared/results-2-of-3.jsonl")), entries(&shards[1]));
    desk.run("batch archive --out shared");
    assert_eq!(entries(&desk.text("shared/results.jsonl"))[..12], entries(&shards.concat())[..12]);
    desk.run("batch archive --shard 0/3").assert_refused(&["--shard"]);
}

#[test]
fn a_summary_that_is_not_ours_is_kept() {
    let desk = archive();
    desk.write("results/summary.html", "mine");
    desk.run("batch archive --out results").assert_refused(&["summary.html"]);
    assert_eq!(desk.text("results/summary.html"), "mine");
    desk.run("batch results").assert_refused(&["results", "no DXF"]);
}
