//! Times each stage on the textbook fixtures and on plates with ever more holes: `cargo bench --bench stages`.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use orthosat::{Budget, Format, Input, Options, ReadOptions};
use serde_json::{Value, json};

type Failure = Box<dyn std::error::Error>;

const ROUNDS: usize = 3;

fn main() -> Result<(), Failure> {
    let textbook = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/textbook"))?;
    let mut sheets = textbook.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, Failure>>()?;
    // This sheet has a wrong line, so it would time the diagnosis.
    sheets.retain(|path| !path.ends_with("torus.dxf"));
    report("the textbook sheets", &sheets)?;
    let folder = tempfile::tempdir()?;
    for side in [10, 32, 100] {
        let path = folder.path().join("plate.json");
        std::fs::write(&path, plate(side).to_string())?;
        report(&format!("a plate with {} round holes", side * side), &[path])?;
    }
    Ok(())
}

/// Prints the stages of the fastest round.
fn report(title: &str, paths: &[PathBuf]) -> Result<(), Failure> {
    let rounds = (0..ROUNDS).map(|_| time(paths)).collect::<Result<Vec<_>, _>>()?;
    let total = |stages: &Vec<(&str, Duration)>| stages.iter().map(|stage| stage.1).sum::<Duration>();
    let best = rounds.into_iter().min_by_key(total).unwrap_or_default();
    println!("{title}: {:.1?}", total(&best));
    best.iter().for_each(|(stage, time)| println!("  {time:>9.1?}  {stage}"));
    Ok(())
}

fn time(paths: &[PathBuf]) -> Result<Vec<(&'static str, Duration)>, Failure> {
    let marks = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&marks);
    let mark = move |stage| log.lock().into_iter().for_each(|mut marks| marks.push((stage, Instant::now())));
    let mut options = Options::default();
    (options.budget, options.limit) = (Budget::default().observed(mark.clone()), Some(1));
    for path in paths {
        let report = orthosat::solve(&Input::open(path, &ReadOptions::default(), &options.budget)?, &options)?;
        mark("writing STEP");
        report.solutions.first().ok_or("no solid")?.solid.export(Format::Step, "part", None)?;
    }
    mark("");
    let mut stages: Vec<(&str, Duration)> = Vec::new();
    for pair in marks.lock().map_err(|_| "a stage panicked")?.windows(2) {
        match stages.iter_mut().find(|stage| stage.0 == pair[0].0) {
            Some(stage) => stage.1 += pair[1].1 - pair[0].1,
            None => stages.push((pair[0].0, pair[1].1 - pair[0].1)),
        }
    }
    Ok(stages)
}

fn plate(side: u32) -> Value {
    let width = f64::from(4 * side);
    let line = |from: [f64; 2], to: [f64; 2], hidden: bool| json!({"from": from, "to": to, "hidden": hidden});
    let frame = |height: f64| {
        let corners = [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]];
        (0..4).map(|k| line(corners[k], corners[(k + 1) % 4], false)).collect::<Vec<_>>()
    };
    let centers = || (0..side).map(|k| f64::from(4 * k + 2));
    let walls = centers().flat_map(|c| [c - 1.0, c + 1.0]).map(|x| line([x, 0.0], [x, 3.0], true));
    let edge: Vec<_> = frame(3.0).into_iter().chain(walls).collect();
    let holes: Vec<_> =
        centers().flat_map(|x| centers().map(move |y| json!({"center": [x, y], "radius": 1}))).collect();
    json!({"format": 1, "views": [
        {"name": "front", "lines": edge}, {"name": "right", "lines": edge},
        {"name": "top", "lines": frame(width), "arcs": holes},
    ]})
}
