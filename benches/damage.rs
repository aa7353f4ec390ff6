//! Damages a share of the lines of the textbook parts' drawings, and counts how often repair returns the part:
//! `cargo bench --bench damage`. Each damaged line is removed, restyled, or joined by a stray copy.

use std::path::Path;
use std::time::Duration;

use orthosat::{Budget, Hidden, Input, Options, ProjectOptions, Projection, ReadOptions, Report, Solution};
use serde_json::{Value, json};

type Failure = Box<dyn std::error::Error>;

const PERCENTS: [usize; 4] = [1, 2, 5, 10];
const TIME_LIMIT: Duration = Duration::from_secs(2);
const KINDS: [&str; 4] = ["lines", "arcs", "ellipses", "splines"];

/// A linear congruential generator, so that every run does the same damage.
struct Dice(u64);

impl Dice {
    fn roll(&mut self, sides: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % sides
    }
}

fn main() -> Result<(), Failure> {
    let folder = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/textbook"))?;
    let mut paths = folder.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, Failure>>()?;
    paths.sort();
    let mut parts: Vec<(Solution, Value)> = Vec::new();
    for path in paths {
        let part = solve(&path)?.solutions.into_iter().next().ok_or("no solid")?;
        let views = Projection::of(&part.solid, &ProjectOptions::default(), &Budget::default())?.to_json();
        parts.push((part, serde_json::from_str(&views)?));
    }
    let (file, mut dice) = (tempfile::NamedTempFile::new()?, Dice(1));
    println!(
        "| lines damaged | mistakes in a drawing | true part first | true part listed |\n| --- | --- | --- | --- |"
    );
    for percent in PERCENTS {
        let (mut mistakes, mut first, mut listed) = (0, 0, 0);
        for (part, drawing) in &parts {
            let mut drawing = drawing.clone();
            let count = (curves(&drawing).len() * percent).div_ceil(100);
            (0..count).for_each(|_| damage(&mut drawing, &mut dice));
            std::fs::write(&file, drawing.to_string())?;
            let same = |found: &Solution| {
                (found.volume / part.volume - 1.0).abs() + (found.area / part.area - 1.0).abs() < 1e-4
            };
            let rank = solve(file.path()).ok().and_then(|report| report.solutions.iter().position(same));
            (mistakes, first, listed) =
                (mistakes + count, first + usize::from(rank == Some(0)), listed + usize::from(rank.is_some()));
        }
        let all = parts.len();
        println!("| {percent}% | {:.1} | {first} of {all} | {listed} of {all} |", mistakes as f64 / all as f64);
    }
    Ok(())
}

fn solve(path: &Path) -> Result<Report, Failure> {
    let mut options = Options::default();
    (options.hidden, options.repair, options.limit) = (Some(Hidden::Dashed), true, Some(20));
    options.budget = Budget::default().within(TIME_LIMIT);
    Ok(orthosat::solve(&Input::open(path, &ReadOptions::default(), &options.budget)?, &options)?)
}

/// The view, the list and the position of each curve.
fn curves(drawing: &Value) -> Vec<(usize, &'static str, usize)> {
    let length = |view: usize, kind| drawing["views"][view][kind].as_array().map_or(0, Vec::len);
    (0..3)
        .flat_map(|view| KINDS.into_iter().flat_map(move |kind| (0..length(view, kind)).map(move |k| (view, kind, k))))
        .collect()
}

fn damage(drawing: &mut Value, dice: &mut Dice) {
    let all = curves(drawing);
    let (view, kind, k) = all[dice.roll(all.len())];
    let Some(list) = drawing["views"][view][kind].as_array_mut() else { return };
    match dice.roll(3) {
        0 => _ = list.remove(k),
        1 if kind == "lines" => {
            let other = &list[dice.roll(list.len())];
            let between = |end: &str| {
                [0, 1].map(|axis| {
                    let [ours, theirs] = [&list[k], other].map(|line| line[end][axis].as_f64().unwrap_or_default());
                    0.6 * ours + 0.4 * theirs
                })
            };
            let stray = json!({"from": between("from"), "to": between("to")});
            list.push(stray);
        }
        _ => list[k]["hidden"] = json!(list[k]["hidden"] != true),
    }
}
