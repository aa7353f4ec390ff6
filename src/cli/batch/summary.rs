//! The table by which an archive is sorted out: a row for each drawing, in a page, in a CSV file and on a terminal.

use serde::Serialize;

use crate::base::error::{Error, Result};

/// By this mark a spreadsheet knows the file for UTF-8.
const BYTE_ORDER_MARK: &str = "\u{feff}";
/// A spreadsheet takes a cell that starts with one of these for a formula. Some do so for the full-width forms too.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
const COLUMNS: [&str; 10] =
    ["drawing", "verdict", "status", "solids", "complete", "volume_mm3", "doubts", "seconds", "remark", "folder"];

/// How much attention a drawing needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Triage {
    /// It has a solid without a doubt.
    Sure,
    /// It has a solid that needs a second look.
    Doubtful,
    /// It has no solid.
    Failed,
}

impl Triage {
    pub const ALL: [Self; 3] = [Self::Sure, Self::Doubtful, Self::Failed];

    pub fn word(self) -> &'static str {
        match self {
            Self::Sure => "sure",
            Self::Doubtful => "doubtful",
            Self::Failed => "failed",
        }
    }
}

#[derive(Serialize)]
pub(super) struct Row<'a> {
    pub drawing: &'a str,
    pub verdict: Triage,
    pub status: &'a str,
    /// How many solids are known, with all its digits. Empty if there is no report.
    pub count: String,
    pub complete: bool,
    /// Of the best solid.
    pub volume: Option<f64>,
    pub doubts: usize,
    pub seconds: f64,
    /// The first thing to look at.
    pub remark: String,
    pub folder: Option<&'a str>,
    /// The names of the pictures in that folder.
    pub sheet: Option<&'static str>,
    pub solid: Option<&'static str>,
}

impl Row<'_> {
    /// For a person at a terminal.
    pub fn line(&self) -> String {
        let remark = if self.remark.is_empty() { String::new() } else { format!("  {}\n", self.remark) };
        format!("{:<9} {}\n{remark}", self.verdict.word(), self.drawing)
    }

    fn cells(&self) -> [String; COLUMNS.len()] {
        [
            self.drawing.to_owned(),
            self.verdict.word().to_owned(),
            self.status.to_owned(),
            self.count.clone(),
            self.complete.to_string(),
            self.volume.map(|volume| volume.to_string()).unwrap_or_default(),
            self.doubts.to_string(),
            self.seconds.to_string(),
            // Many remarks end in a flag after a semicolon, which would get an apostrophe.
            self.remark.replace("; --", ", --"),
            self.folder.unwrap_or_default().to_owned(),
        ]
    }
}

pub(super) fn csv(rows: &[Row<'_>]) -> Result<Vec<u8>> {
    let failed = |error: csv::Error| Error::input(format!("the summary cannot be written as CSV: {error}"));
    let mut file = Vec::from(BYTE_ORDER_MARK);
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(&mut file);
    writer.write_record(COLUMNS).map_err(failed)?;
    for row in rows {
        writer.write_record(row.cells().map(|cell| inert(&cell))).map_err(failed)?;
    }
    writer.flush().map_err(|error| failed(error.into()))?;
    drop(writer);
    Ok(file)
}

/// The text, with an apostrophe wherever a spreadsheet could start a formula. Where the decimal sign is a comma, a
/// spreadsheet parts the line at semicolons and misses the quotes, so what follows one may start a cell too.
fn inert(text: &str) -> String {
    let one_line = text.replace(char::is_control, " ");
    let guarded = |piece: &str| {
        let start = piece.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        if start.starts_with(FORMULA_STARTS) { format!("'{piece}") } else { piece.to_owned() }
    };
    one_line.split(';').map(guarded).collect::<Vec<_>>().join(";")
}

/// How many drawings have each verdict.
pub(super) fn tally(rows: &[Row<'_>]) -> String {
    let counted = |verdict: Triage| {
        let count = rows.iter().filter(|row| row.verdict == verdict).count();
        format!("{count} {}", verdict.word())
    };
    format!("{} done: {}", rows.len(), Triage::ALL.map(counted).join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_piece_of_a_cell_starts_a_formula() {
        let cases = [
            ("=1+1", "'=1+1"),
            ("\t@SUM(A1)", "' @SUM(A1)"),
            ("a\n-2", "a -2"),
            ("a;+cmd", "a;'+cmd"),
            ("a;\"=1", "a;'\"=1"),
            ("＝1", "'＝1"),
            ("bracket-2 = left", "bracket-2 = left"),
        ];
        cases.into_iter().for_each(|(text, cell)| assert_eq!(inert(text), cell));
    }
}
