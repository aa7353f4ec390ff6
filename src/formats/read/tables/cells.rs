//! Rows of text cut into cells, whether by semicolons, tabs, commas, bars or spaces.

#[derive(Clone)]
pub(super) struct Row {
    pub line: usize,
    /// Trimmed, unquoted, and none of them empty.
    pub cells: Vec<String>,
    pub after_blank: bool,
}

/// The rows that have cells.
pub(super) fn rows(text: &str) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for (line, row) in (1..).zip(text.lines()) {
        let (cells, after_blank) = (cells(row), rows.last().is_some_and(|last| last.line + 1 < line));
        if !cells.is_empty() && !row.trim_start().starts_with("sep=") {
            rows.push(Row { line, cells, after_blank });
        }
    }
    rows
}

/// A comma parts cells unless something else does, or it stands inside numbers that spaces part.
fn cells(row: &str) -> Vec<String> {
    let cut = |is_separator: &dyn Fn(char) -> bool| {
        let mut is_quoted = false;
        let cells = row.split(|letter| {
            is_quoted ^= letter == '"';
            !is_quoted && is_separator(letter)
        });
        let bare = cells.map(|cell| cell.trim_matches(|letter: char| letter.is_whitespace() || letter == '"'));
        bare.filter(|cell| !cell.is_empty()).map(str::to_owned).collect::<Vec<_>>()
    };
    let is_spaced = || {
        let words = cut(&char::is_whitespace);
        let is_whole =
            |word: &String| !word.contains(',') || (number(word).is_some() && word.trim_matches(',') == word);
        words.len() > 1 && words.iter().all(is_whole)
    };
    match [';', '\t', '|'].into_iter().find(|&separator| row.trim().contains(separator)) {
        Some(separator) => cut(&|letter| letter == separator),
        None if row.contains(',') && !is_spaced() => cut(&|letter| letter == ','),
        None => cut(&char::is_whitespace),
    }
}

/// The value of a cell, with a decimal point or comma. It may be NaN or infinite.
pub(super) fn number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").replace('\u{2212}', "-").parse().ok()
}

impl Row {
    /// Whether the row is numbers and short names of vertices, such as `A` or `v12`, and not a title or a heading.
    pub fn is_data(&self) -> bool {
        let is_name = |cell: &String| {
            let stem = cell.trim_end_matches(|letter: char| letter.is_ascii_digit() || letter == '\'');
            number(cell).is_some() || (stem.chars().count() == 1 && stem.starts_with(char::is_alphabetic))
        };
        let is_axis = |cell: &String| matches!(&cell[..], "x" | "y" | "z" | "X" | "Y" | "Z");
        let [first, second, ..] = &self.cells[..] else { return false };
        let is_heading = self.cells.iter().filter(|cell| is_axis(cell)).count() >= 2
            && self.cells.iter().all(|cell| number(cell).is_none());
        // A row with one misprint is still data, so that the message can point at it.
        is_name(first) && !is_heading && (is_name(second) || number(&self.cells[self.cells.len() - 1]).is_some())
    }

    pub fn lowercase(&self) -> Self {
        Self { cells: self.cells.iter().map(|cell| cell.to_lowercase()).collect(), ..*self }
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().flat_map(|cell| words(cell))
    }
}

pub(super) fn words(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty())
}
