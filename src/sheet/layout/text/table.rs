//! Hole tables: a row for each hole, with its tag, its two coordinates and its callout.

use super::terms::{Length, Term, terms};
use super::words::{Number, Token, tokens};
use super::{Annotation, Hole, Meaning};
use crate::sheet::marks::Text;

/// The cells of a row are level to this many heights of the text, as are the lengths below.
const LEVEL: f64 = 0.6;
/// The columns of the two coordinates are no further apart than this, and the tags no further from them.
const WIDEST_COLUMN: f64 = 20.0;
/// A longer step down ends the table.
const TALLEST_ROW: f64 = 8.0;
/// The middle of a callout is no further than this from the second coordinate.
const FURTHEST_CALLOUT: f64 = 40.0;

pub(super) struct Row<'a> {
    /// The two coordinates, and the tag if there is one.
    pub cells: Vec<&'a Text>,
    place: [Length; 2],
    /// The letters of its tag, which like holes share.
    kind: String,
}

/// The rows of every hole table.
pub(super) fn rows(texts: &[Text]) -> Vec<Row<'_>> {
    /// A sheet with more headings than this has them for something else.
    const MOST_TABLES: usize = 8;
    let headings = |axis| texts.iter().filter(move |text| is_heading(text, axis)).take(MOST_TABLES);
    let table = |x: &Text| {
        let y = headings("y").filter(|y| is_next_to(x, y)).min_by(|a, b| a.at.x.total_cmp(&b.at.x))?;
        Some(rows_under(x, y, texts))
    };
    headings("x").filter_map(table).flatten().collect()
}

fn is_heading(text: &Text, axis: &str) -> bool {
    const WORDS: [&str; 13] = [
        "",
        "loc",
        "location",
        "dim",
        "pos",
        "position",
        "coord",
        "coordinate",
        "koord",
        "koordinate",
        "mm",
        "位置",
        "坐标",
    ];
    let lower = text.text.to_lowercase();
    let rest = lower.strip_prefix(axis).or_else(|| lower.strip_suffix(axis));
    rest.is_some_and(|rest| WORDS.contains(&rest.trim_matches(|c: char| !c.is_alphanumeric())))
}

fn is_next_to(left: &Text, right: &Text) -> bool {
    let offset = (right.at - left.at) / left.height;
    offset.y.abs() < LEVEL && offset.x > 0.0 && offset.x < WIDEST_COLUMN
}

fn coordinate(text: &Text) -> Option<Length> {
    let [Term::Size(size)] = terms(&text.text)[..] else { return None };
    let sign = if tokens(&text.text).first() == Some(&Token::Sign('-')) { -1.0 } else { 1.0 };
    Some(Length { number: Number { value: sign * size.number.value, ..size.number }, ..size })
}

fn rows_under<'a>(x: &Text, y: &Text, texts: &'a [Text]) -> Vec<Row<'a>> {
    let pitch = y.at.x - x.at.x;
    let column = |heading: &Text, shift: f64| {
        let is_under =
            |text: &&Text| (text.at.x - heading.at.x - shift).abs() < pitch / 2.0 && text.at.y < heading.at.y;
        let mut cells: Vec<_> = texts.iter().filter(is_under).collect();
        cells.sort_by(|a, b| b.at.y.total_cmp(&a.at.y));
        cells
    };
    let (seconds, tags) = (column(y, 0.0), column(x, -pitch));
    let (mut rows, mut level) = (Vec::new(), x.at.y);
    for first in column(x, 0.0) {
        let beside = |cells: &[&'a Text]| {
            let top = cells.partition_point(|cell| cell.at.y >= first.at.y + LEVEL * first.height);
            cells.get(top).copied().filter(|cell| cell.at.y > first.at.y - LEVEL * first.height)
        };
        let Some(second) = beside(&seconds).filter(|_| level - first.at.y < TALLEST_ROW * x.height) else { break };
        let (Some(across), Some(up)) = (coordinate(first), coordinate(second)) else { break };
        let tag = beside(&tags);
        let kind = tag.map(|tag| tag.text.chars().take_while(|c| c.is_alphabetic()).collect()).unwrap_or_default();
        rows.push(Row { cells: [first, second].into_iter().chain(tag).collect(), place: [across, up], kind });
        level = first.at.y;
    }
    rows
}

/// Gives each row's place to the callout beside it, or to the one that the rows of its kind share.
pub(super) fn assign(rows: &[Row], annotations: &mut [Annotation]) {
    for alike in rows.chunk_by(|a, b| a.kind == b.kind && a.cells[0].at.y > b.cells[0].at.y) {
        let (top, bottom) = (alike[0].cells[1], alike[alike.len() - 1].cells[1]);
        let is_beside = |annotation: &&mut Annotation| {
            let (at, margin) = (annotation.text.at, 2.0 * top.height);
            let is_callout = matches!(annotation.meaning, Meaning::Hole(_) | Meaning::Dimension(_));
            let is_level = at.y < top.at.y + margin && at.y > bottom.at.y - margin;
            is_callout && is_level && (0.0..FURTHEST_CALLOUT).contains(&((at.x - top.at.x) / top.height))
        };
        let mut callouts: Vec<_> = annotations.iter_mut().filter(is_beside).collect();
        // One that is nearer to a row of another kind is that kind's.
        let miss = |row: &Row, annotation: &Annotation| (row.cells[1].at.y - annotation.text.at.y).abs();
        let least = |rows: &[Row], annotation: &Annotation| {
            rows.iter().map(|row| miss(row, annotation)).fold(f64::MAX, f64::min)
        };
        callouts.retain(|annotation| least(alike, annotation) <= least(rows, annotation));
        for row in alike {
            let Some(nearest) = callouts.iter_mut().min_by(|a, b| miss(row, a).total_cmp(&miss(row, b))) else { break };
            if let Meaning::Dimension(dimension) = &nearest.meaning {
                nearest.meaning = Meaning::Hole(Hole::plain(dimension));
            }
            nearest.places.push(row.place);
        }
    }
}
