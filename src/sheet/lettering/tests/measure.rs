//! Measures the reader on PDF files that exist both with text and with outlines. `docs/lettering.md` has the command.

use std::path::Path;
use std::time::Instant;

use crate::base::budget::Budget;
use crate::formats::read::{Source, parse};
use crate::sheet::lettering::read;
use crate::sheet::marks::{Sheet, Text};

fn sheet_in(path: &Path) -> Option<Sheet> {
    match parse(std::fs::read(path).ok()?, None, &Budget::default()) {
        Ok(Source::Sheet(sheet)) => Some(sheet),
        _ => None,
    }
}

fn listed(texts: &[Text]) -> Vec<serde_json::Value> {
    let entry =
        |t: &Text| serde_json::json!({"text": t.text, "x": t.at.x, "y": t.at.y, "height": t.height, "angle": t.angle});
    texts.iter().map(entry).collect()
}

/// Lists, for `tools/lettering/score.py`, the texts that each file has and those that were read from its marks.
#[test]
#[ignore = "needs files that are not in the repository"]
fn list_texts() {
    let [files, output] = ["LETTERING_FILES", "LETTERING_OUTPUT"].map(|name| std::env::var(name).expect(name));
    let mut entries = Vec::new();
    for path in files.lines() {
        let Some(mut sheet) = sheet_in(Path::new(path)) else { continue };
        let (given, start) = (std::mem::take(&mut sheet.texts), Instant::now());
        read(&mut sheet, &Budget::default()).unwrap();
        let seconds = start.elapsed().as_secs_f64();
        entries.push(serde_json::json!({"path": path, "seconds": seconds, "given": listed(&given), "read": listed(&sheet.texts)}));
    }
    assert!(!entries.is_empty(), "none of the files is a sheet");
    std::fs::write(output, serde_json::Value::from(entries).to_string()).unwrap();
}
