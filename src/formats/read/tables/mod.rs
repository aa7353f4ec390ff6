//! Midha's input: for each view, a table of vertices and then a table of the lines that connect them.
//!
//! A view is named by a title before its tables or a caption after them, by the axes in its heading, or by its place
//! in the order front, top, side. His frame has Y up and Z running back from the front view, which is ours with the
//! two letters exchanged.

mod cells;
mod view;

use self::cells::Row;
use super::json::check_directions;
use super::net::fault;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_ENTITIES;
use crate::sheet::drawing::{Drawing, Side, View};

/// A run of rows of numbers.
#[derive(Default)]
struct Table {
    /// Its place in the file, from 1.
    number: usize,
    /// The rows of words between it and the table before, in lower case. The last may be its heading.
    above: Vec<Row>,
    rows: Vec<Row>,
}

/// `None` if the text has no table of numbers.
pub(super) fn read(text: &str) -> Result<Option<Drawing>> {
    /// The tables of one triangle have this many rows. Fewer are a coincidence in some other text.
    const FEWEST_ROWS: usize = 6;
    /// A text with more NUL bytes than one in this many is binary.
    const RARE: usize = 100;
    if text.matches('\0').count() * RARE > text.len() {
        return Ok(None);
    }
    let mut tables = split(cells::rows(text));
    match tables.iter().map(|table| table.rows.len()).sum() {
        0..FEWEST_ROWS => return Ok(None),
        FEWEST_ROWS..=MAX_ENTITIES => {}
        _ => return Err(super::too_many_entities()),
    }
    if let Some(row) = text.lines().position(|row| row.contains('\0')) {
        return Err(fault(row + 1, "there is a NUL byte, so part of the table may be lost"));
    }
    let closing = tables.pop_if(|table| table.rows.is_empty()).map_or_else(Vec::new, |table| table.above);
    if let Some(last) = tables.last().filter(|_| tables.len() % 2 == 1) {
        let cause = format!("there are {} tables, but each view needs one of vertices and one of lines", tables.len());
        return Err(fault(last.rows[0].line, &cause));
    }
    let mut views: Vec<View> = Vec::new();
    for (k, pair) in tables.chunks(2).enumerate() {
        let side = side(k, pair, tables.get(2 * k + 2).map_or(&closing, |next| &next.above))?;
        if views.iter().any(|view| view.name == side.name()) {
            return Err(fault(pair[0].rows[0].line, &format!("a second {} view starts here", side.name())));
        }
        views.push(view::read(side, &pair[0], &pair[1])?);
    }
    check_directions(&views)?;
    Ok(Some(Drawing::register(views)))
}

/// Words end a table, and so does a count that starts again. Blank rows do only where nothing else parts the tables.
fn split(rows: Vec<Row>) -> Vec<Table> {
    let cut = |at_blanks: bool| {
        let mut tables = vec![Table::default()];
        for row in &rows {
            let so_far = &tables[tables.len() - 1].rows;
            let is_new =
                !so_far.is_empty() && (!row.is_data() || restarts(so_far, row) || (at_blanks && row.after_blank));
            tables.extend(is_new.then(Table::default));
            let number = tables.len();
            let table = &mut tables[number - 1];
            table.number = number;
            if row.is_data() { table.rows.push(row.clone()) } else { table.above.push(row.lowercase()) }
        }
        tables
    };
    let is_whole = |tables: &Vec<Table>| tables.iter().filter(|table| !table.rows.is_empty()).count() >= 4;
    Some(cut(false)).filter(is_whole).unwrap_or_else(|| cut(true))
}

/// Whether the rows so far are numbered 1, 2, 3 and this one is numbered 1 again.
fn restarts(rows: &[Row], next: &Row) -> bool {
    let is_numbered = |row: &Row, count: usize| cells::number(&row.cells[0]) == Some(count as f64);
    rows.len() >= 3
        && rows[0].cells.len() > 2
        && is_numbered(next, 1)
        && rows.iter().zip(1..).all(|(row, k)| is_numbered(row, k))
}

/// Which view the `position`th pair of tables is. `below` is the words after them.
fn side(position: usize, pair: &[Table], below: &[Row]) -> Result<Side> {
    // After a view's lines may come their caption, and then the next view's title. Only a caption has these words.
    let is_caption = |row: &&Row| row.words().any(|word| word.starts_with("connectivit") || word == "figure");
    let title = pair[0].above.iter().filter(|row| !is_caption(row)).filter_map(named).next_back();
    let caption = || pair[1].above.iter().chain(below.iter().filter(is_caption).take(1)).find_map(named);
    let by_axes = || match view::axes(&pair[0])? {
        ['x', 'y'] | ['y', 'x'] if position == 0 => Some(Side::Front),
        ['x', 'z'] | ['z', 'x'] if position > 0 => Some(Side::Top),
        ['y', 'z'] | ['z', 'y'] => Some(Side::Right),
        _ => None,
    };
    let by_order = || [Side::Front, Side::Top, Side::Right].get(position).copied();
    let unnamed =
        || Error::input(format!("line {}: a fourth view needs a title, such as \"Left view\"", pair[0].rows[0].line));
    title.or_else(caption).or_else(by_axes).or_else(by_order).ok_or_else(unnamed)
}

/// The one view that a row of words names. A row that names several is a title of the whole file.
fn named(row: &Row) -> Option<Side> {
    let mut sides = row.words().filter_map(|word| match word {
        "plan" => Some(Side::Top),
        "rear" => Some(Side::Back),
        "side" => (!row.words().any(|word| word == "left" || word == "right")).then_some(Side::Right),
        _ => Side::named(word),
    });
    sides.next().filter(|first| sides.all(|side| side == *first))
}
