//! What the commands print, and how they end.

use std::process::Stdio;

use serde_json::json;

use crate::desk::{Desk, assert_near, frame};

#[test]
fn solve_reports_as_json_and_as_a_table() {
    let desk = Desk::new();
    let report = desk.run("solve brick.json --json").json(0);
    assert_eq!([&report["status"], &report["count"], &report["complete"]], [&json!("solved"), &json!(1), &json!(true)]);
    assert_near(&report["solutions"][0]["volume"], 24.0);
    assert_near(&report["solutions"][0]["area"], 52.0);

    let table = desk.run("solve brick.json").out;
    assert!(
        table.starts_with("Sure. 1 solid has this drawing.") && table.contains("Read as: front, top, right"),
        "{table}"
    );
    assert!(table.lines().any(|row| row.split_whitespace().eq(["1", "24", "52", "1", "6"])), "{table}");
}

#[test]
fn the_doubts_follow_the_verdict_and_the_grounds_need_verbose() {
    let desk = Desk::new();
    let brief = desk.run("solve squares.json").out;
    let lines: Vec<_> = brief.lines().collect();
    assert_eq!(lines[..3], ["Look at this. 5 solids have this drawing.", "", "What to look at:"]);
    assert!(lines[3].contains("--solid-at") && !brief.contains("Checked:") && brief.contains("--verbose"), "{brief}");
    let verbose = desk.run("solve squares.json --verbose").out;
    assert!(verbose.contains("Checked:") && verbose.contains("How the drawing was read:"), "{verbose}");
}

#[test]
fn no_guess_needs_verbose() {
    let desk = Desk::new();
    desk.write("angle.svg", std::fs::read(crate::regression::fixture("inputs/angle.svg")).unwrap());
    let brief = desk.run("solve angle.svg").out;
    for guess in ["front", " angle;", "hidden edges", "tolerance", "unit of the sheet", "the scale is"] {
        assert!(brief.contains(guess), "{guess}: {brief}");
    }
}

#[test]
fn a_limit_shortens_the_list_and_not_the_count() {
    let desk = Desk::new();
    for (words, listed) in [("solve --limit 2", 2), ("solve --all", 5), ("count", 0)] {
        let report = desk.run(&format!("{words} squares.json --json")).json(0);
        assert_eq!((report["count"].as_u64(), report["solutions"].as_array().unwrap().len()), (Some(5), listed));
    }
}

#[test]
fn pinned_points_choose_among_the_solids() {
    // The cube holds both points. Of its four halves, one holds both, two hold one, and one holds neither.
    let desk = Desk::new();
    let count = |pins: &str| desk.run(&format!("count squares.json --json {pins}")).json(0)["count"].clone();
    assert_eq!(count("--solid-at 1,0.2,1"), 3);
    assert_eq!(count("--solid-at 1,0.2,1 --solid-at 1,1,0.2"), 2);
    assert_eq!(count("--empty-at 1,0.2,1 --empty-at 1,1,0.2 --empty-at -5,0,0"), 1);
}

#[test]
fn no_solid_is_exit_code_1_and_a_stop_is_3() {
    let desk = Desk::new();
    let report = desk.run("solve faulty.json --json").json(1);
    assert_eq!([&report["status"], &report["problems"][0]["view"]], ["no_solution", "front"]);
    let stopped = desk.run("solve brick.json --json --timeout 0");
    assert_eq!([&stopped.json(3)["status"], &stopped.json(3)["complete"]], [&json!("stopped"), &json!(false)]);
    assert!(stopped.err.contains("time limit"), "{stopped:?}");
}

#[test]
fn bad_input_is_refused_with_its_name_and_the_cause() {
    let desk = Desk::new();
    let brick = desk.text("brick.json");
    let section = |entities: &str| format!("0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n");
    let line = |x: &str| format!("0\nLINE\n8\n0\n10\n0\n20\n0\n11\n{x}\n21\n0\n");
    let cases = [
        ("empty.dxf", String::new(), "empty"),
        ("cut.json", brick[..brick.len() / 2].to_owned(), "truncated"),
        ("letter.dxf", "Dear reader,\nthis is a letter.\n".to_owned(), "not a drawing"),
        ("one-view.json", json!({"format": 1, "views": [frame("front", 1.0, 1.0)]}).to_string(), "view"),
        ("nan.json", brick.replacen("4.0", "NaN", 1), "NaN"),
        ("nan.dxf", section(&line("nan")), "finite"),
        ("one-line.dxf", section(&line("5")), "view"),
    ];
    for (name, content, cause) in cases {
        desk.write(name, content);
        for command in ["solve", "count", "inspect", "cnf"] {
            desk.run(&format!("{command} {name}")).assert_refused(&[name, cause]);
        }
    }
    desk.run("solve absent.dxf").assert_refused(&["absent.dxf", "cannot be read"]);
    desk.run("solve .").assert_refused(&["folder"]);
}

#[test]
fn a_bad_flag_is_refused_by_name() {
    let desk = Desk::new();
    let flags =
        ["--timeout=-1", "--timeout=nan", "--solid-at=1,2", "--hidden=dotted", "--format=sldprt", "--chord-error=0"];
    for flag in flags.into_iter().chain(["--tolerance=0", "--scale=2", "--limit=many"]) {
        desk.run(&format!("solve brick.json --out solids {flag}")).assert_refused(&[flag.split('=').next().unwrap()]);
    }
    desk.run("solve brick.json --format stl").assert_refused(&["--out"]);
    assert!(!desk.path("solids").exists());
}

#[test]
fn inspect_counts_the_stages_and_writes_the_wireframe() {
    let desk = Desk::new();
    let stages = &desk.run("inspect brick.json --json -o wires.step -o sheet.svg").json(0)["stages"];
    assert_eq!([&stages["vertices"], &stages["edges"], &stages["faces"], &stages["blocks"]], [8, 12, 6, 1]);
    assert_eq!(desk.text("wires.step").matches("TRIMMED_CURVE").count(), 12);
    assert!(desk.text("sheet.svg").contains("front"));
    assert_eq!(desk.run("inspect brick.json -o wires.step -o sheet.svg").code, 0, "its own files are replaced");
    desk.run("inspect brick.json -o wires.png").assert_refused(&["wires.png", ".svg"]);
}

#[test]
fn decode_takes_a_model_of_the_formula_and_refuses_another() {
    let desk = Desk::new();
    assert_eq!(desk.run("cnf brick.json -o brick.cnf").code, 0);
    assert_eq!(desk.run("cnf brick.json").out, desk.text("brick.cnf"));
    let solver_for = |name: &str| {
        let mut solver = varisat::Solver::new();
        solver.add_dimacs_cnf(desk.text(name).as_bytes()).unwrap();
        solver
    };
    let mut solver = solver_for("brick.cnf");
    assert!(solver.solve().unwrap());
    let printed = |sign: isize| {
        let literals: String =
            solver.model().unwrap().iter().map(|lit| format!("{} ", sign * lit.to_dimacs())).collect();
        format!("s SATISFIABLE\nv {literals}0\n")
    };
    desk.write("right.txt", printed(1));
    desk.write("wrong.txt", printed(-1));
    assert_near(&desk.run("decode brick.json right.txt --json").json(0)["solutions"][0]["volume"], 24.0);
    desk.run("decode brick.json wrong.txt").assert_refused(&["wrong.txt"]);

    assert_eq!(desk.run("cnf squares.json --exclude-found -o brick.cnf").code, 0);
    assert!(!solver_for("brick.cnf").solve().unwrap());
}

#[test]
fn a_closed_pipe_is_no_error() {
    let desk = Desk::new();
    for words in ["solve squares.json", "cnf squares.json", "completions bash", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = desk.command(words).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{words}: {output:?}");
    }
}

#[test]
fn completions_know_the_flags() {
    assert!(Desk::new().run("completions zsh").out.contains("--nonmanifold"));
}

#[test]
fn an_answer_without_a_model_is_never_taken_for_a_drawing_without_a_solid() {
    let desk = Desk::new();
    desk.write("none.txt", "s UNSATISFIABLE\n");
    desk.run("decode squares.json none.txt").assert_refused(&["none.txt", "holds no model", "--exclude-found"]);
    let confirmed = desk.run("decode squares.json none.txt --exclude-found --json").json(0);
    assert!(confirmed["count"] == 5 && confirmed["notes"].to_string().contains("no other solid"), "{confirmed}");
    desk.write("picosat.txt", "s SOLUTIONS 0\n");
    assert_eq!(desk.run("decode faulty.json picosat.txt --hidden dashed --json").json(1)["status"], "no_solution");
}
