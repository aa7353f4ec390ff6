//! The result for one drawing of a batch: a line of the output, and what is stored to resume from.

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

/// The name under which an entry is stored in its drawing's folder.
pub(super) const RESULT: &str = "result.json";
/// The version of an entry. Fields are added without a new one.
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(super) struct Entry {
    format: u32,
    drawing: String,
    /// The report's, or `error`.
    pub status: String,
    pub seconds: f64,
    /// Where the drawing's files are, below `--out`.
    pub folder: Option<String>,
    /// Stands for the drawing's content, the flags and the program's version.
    pub key: String,
    error: Option<String>,
    /// What `solve --json` printed.
    report: Option<Box<RawValue>>,
}

/// The little of a report that a batch looks at.
#[derive(Deserialize)]
struct Gist {
    status: String,
    count: Box<RawValue>,
    complete: bool,
    solutions: Vec<Files>,
    problems: Vec<Message>,
    warnings: Vec<String>,
    stopped: Option<String>,
}

#[derive(Deserialize)]
struct Files {
    files: Vec<String>,
}

#[derive(Deserialize)]
struct Message {
    message: String,
}

/// A row of the summary page.
#[derive(Serialize)]
pub(super) struct Row<'a> {
    drawing: &'a str,
    status: &'a str,
    count: String,
    seconds: f64,
    remark: String,
    folder: Option<&'a String>,
}

impl Entry {
    pub fn failed(drawing: &Path, status: &str, error: String) -> Self {
        Self {
            format: FORMAT,
            drawing: drawing.to_string_lossy().into_owned(),
            status: status.to_owned(),
            seconds: 0.0,
            folder: None,
            key: String::new(),
            error: Some(error),
            report: None,
        }
    }

    /// `None` if `printed` is not a report.
    pub fn reported(drawing: &Path, printed: &[u8]) -> Option<Self> {
        let (gist, report): (Gist, _) = (serde_json::from_slice(printed).ok()?, serde_json::from_slice(printed).ok()?);
        Some(Self { error: None, report, ..Self::failed(drawing, &gist.status, String::new()) })
    }

    /// The entry that an earlier run left in `folder`, if it has this key and its files are still there.
    pub fn stored(folder: &Path, key: &str) -> Option<Self> {
        let entry: Self = serde_json::from_slice(&fs::read(folder.join(RESULT)).ok()?).ok()?;
        let solutions = entry.gist()?.solutions;
        let is_whole = solutions.iter().flat_map(|solution| &solution.files).all(|file| folder.join(file).is_file());
        (entry.format == FORMAT && entry.key == key && is_whole).then_some(entry)
    }

    pub fn has_report(&self) -> bool {
        self.report.is_some()
    }

    pub fn line(&self) -> String {
        serde_json::to_string(self).unwrap_or_default() + "\n"
    }

    fn gist(&self) -> Option<Gist> {
        serde_json::from_str(self.report.as_ref()?.get()).ok()
    }

    pub fn row(&self) -> Row<'_> {
        let (count, remark) = self.gist().map_or((String::new(), self.error.clone()), |gist| {
            let mut remarks =
                gist.stopped.into_iter().chain(gist.problems.into_iter().map(|p| p.message)).chain(gist.warnings);
            (format!("{}{}", if gist.complete { "" } else { "≥ " }, gist.count), remarks.next())
        });
        let Self { drawing, status, seconds, folder, .. } = self;
        Row { drawing, status, count, seconds: *seconds, remark: remark.unwrap_or_default(), folder: folder.as_ref() }
    }
}
