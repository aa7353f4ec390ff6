//! A temporary folder in which the command is run, and small drawings to run it on.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};

pub struct Desk(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Desk {
    /// It has `brick.json` (one solid, 4 x 3 x 2), `squares.json` (five solids), and `faulty.json` (the brick with a
    /// surplus line).
    pub fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        let mut faulty = brick(4.0);
        faulty["views"][0]["lines"].as_array_mut().unwrap().push(json!({"from": [1, 0], "to": [1, 2]}));
        desk.write("brick.json", brick(4.0).to_string());
        desk.write("faulty.json", faulty.to_string());
        desk.write(
            "squares.json",
            json!({"format": 1, "views": [frame("front", 2.0, 2.0), frame("top", 2.0, 2.0)]}).to_string(),
        );
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// What a folder holds, sorted, without its ledger.
    pub fn names(&self, folder: &str) -> Vec<String> {
        let entries =
            fs::read_dir(self.path(folder)).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<_> = entries.filter(|name| name != ".orthosat").collect();
        names.sort();
        names
    }

    /// The command with these arguments, which spaces separate.
    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_orthosat"));
        command.current_dir(&self.0).args(words.split_whitespace());
        command
    }

    pub fn run(&self, words: &str) -> Run {
        let output = self.command(words).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: output.status.code().unwrap(), out, err }
    }
}

impl Run {
    /// The one object on standard output, from a run that ended with `code`.
    #[track_caller]
    pub fn json(&self, code: i32) -> Value {
        assert_eq!(self.code, code, "{self:?}");
        serde_json::from_str(&self.out).unwrap()
    }

    #[track_caller]
    pub fn assert_refused(&self, words: &[&str]) {
        assert!(self.code == 2 && self.out.is_empty() && words.iter().all(|word| self.err.contains(word)), "{self:?}");
    }
}

/// A view that is a rectangle.
pub fn frame(name: &str, width: f64, height: f64) -> Value {
    let corners = [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height], [0.0, 0.0]];
    json!({"name": name, "lines": corners.windows(2).map(|ends| json!({"from": ends[0], "to": ends[1]})).collect::<Vec<_>>()})
}

/// The three views of a block that is 3 deep and 2 high.
pub fn brick(width: f64) -> Value {
    json!({"format": 1, "views": [frame("front", width, 2.0), frame("top", width, 3.0), frame("right", 3.0, 2.0)]})
}

#[track_caller]
pub fn assert_near(value: &Value, expected: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() < 1e-9 * expected, "{value} is not {expected}");
}
