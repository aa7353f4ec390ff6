//! The result for one drawing of a batch: a line of the output, and what is stored to resume from.

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::summary::{Row, Triage};
use crate::cli::output::{SHEET_PICTURE, SOLID_PICTURE};

/// The name under which an entry is stored in its drawing's folder.
pub(super) const RESULT: &str = "result.json";
/// The version of an entry. Fields are added without a new one.
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(super) struct Entry {
    format: u32,
    drawing: String,
    /// The report's, or `error`.
    status: String,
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
    /// These two are not in what the first version stored.
    #[serde(default)]
    sure: bool,
    #[serde(default)]
    doubts: Vec<Message>,
    solutions: Vec<Listed>,
    problems: Vec<Message>,
    warnings: Vec<String>,
    stopped: Option<String>,
    #[serde(default)]
    other_parts: Vec<Gist>,
}

#[derive(Deserialize)]
struct Listed {
    volume: f64,
    files: Vec<String>,
}

#[derive(Deserialize)]
struct Message {
    message: String,
}

impl Gist {
    fn has_solid(&self) -> bool {
        !matches!(self.status.as_str(), "no_solution" | "stopped")
    }

    /// A file of several parts is sure only if each is, and has failed only if each has.
    fn verdict(&self) -> Triage {
        let parts = || std::iter::once(self).chain(&self.other_parts);
        if parts().all(|part| part.sure) {
            Triage::Sure
        } else if parts().any(Self::has_solid) {
            Triage::Doubtful
        } else {
            Triage::Failed
        }
    }

    /// The first thing to look at.
    fn remark(&self) -> Option<String> {
        if self.sure {
            let of_part = |(part, k): (&Self, usize)| Some(format!("Part {k}: {}", part.remark()?));
            return self.other_parts.iter().zip(2..).find_map(of_part);
        }
        let [doubt, problem] = [&self.doubts, &self.problems].map(|list| list.first().map(|first| &first.message));
        let cause = self.stopped.as_ref().or(problem).filter(|_| !self.has_solid());
        cause.or(doubt).or(self.warnings.first()).cloned()
    }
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

    /// `out` is the output folder of the batch, in which the pictures are looked for.
    pub fn row(&self, out: Option<&Path>) -> Row<'_> {
        let folder = self.folder.as_deref();
        let picture = |name: &'static str| out?.join(folder?).join(name).is_file().then_some(name);
        let unreported = Row {
            drawing: &self.drawing,
            verdict: Triage::Failed,
            status: &self.status,
            count: String::new(),
            complete: false,
            volume: None,
            doubts: 0,
            seconds: self.seconds,
            remark: self.error.clone().unwrap_or_default(),
            folder,
            sheet: picture(SHEET_PICTURE),
            solid: picture(SOLID_PICTURE),
        };
        let Some(gist) = self.gist() else { return unreported };
        Row {
            verdict: gist.verdict(),
            count: gist.count.to_string(),
            complete: gist.complete,
            volume: gist.solutions.first().map(|best| best.volume),
            doubts: gist.doubts.len() + gist.other_parts.iter().map(|part| part.doubts.len()).sum::<usize>(),
            remark: gist.remark().unwrap_or_default(),
            ..unreported
        }
    }
}
