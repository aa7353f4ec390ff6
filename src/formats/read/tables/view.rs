//! One view from its two tables.
//!
//! Unless a heading says otherwise, the last two numbers of a vertex's row are its coordinates, and the cell before
//! them is its name. The last two cells of a line's row name its ends, and the word `hidden` may follow them.

use rustc_hash::FxHashMap;

use super::Table;
use super::cells::{Row, number, words};
use crate::base::error::{Error, Result};
use crate::formats::read::in_range;
use crate::geom::{Curve2, Point2};
use crate::sheet::drawing::{Line, Side, Style, View};

/// Where a vertex's row has what.
struct Columns {
    count: usize,
    name: Option<usize>,
    coordinates: [usize; 2],
}

/// The letters of the last two axes that a table's heading names.
pub(super) fn axes(table: &Table) -> Option<[char; 2]> {
    table.above.last()?.words().filter(is_axis).flat_map(str::chars).collect::<Vec<_>>().last_chunk().copied()
}

fn is_axis(word: &&str) -> bool {
    ["x", "y", "z"].contains(word)
}

fn heading(table: &Table) -> &[String] {
    table.above.last().map_or(&[], |row| &row.cells)
}

/// The two columns that a heading names as the ends of a line.
fn end_columns(table: &Table) -> Option<[usize; 2]> {
    let is_end = |cell: &str| words(cell).any(|word| ["from", "to", "start", "end", "vertex"].contains(&word));
    let heading = Some(heading(table)).filter(|cells| cells.len() <= table.rows[0].cells.len() + 1)?;
    let ends: Vec<_> = (0..heading.len()).filter(|&k| is_end(&heading[k])).collect();
    // Spaces cut a heading such as "Vertex 1" in two, and then its cells are not the columns.
    ends.try_into().ok().filter(|_| heading.iter().all(|cell| number(cell).is_none()))
}

fn columns(table: &Table) -> Result<Columns, String> {
    let count = table.rows[0].cells.len();
    let heading = Some(heading(table)).filter(|cells| cells.len() == count).unwrap_or_default();
    let (axes, others): (Vec<_>, Vec<_>) =
        (0..heading.len()).partition(|&k| words(&heading[k]).any(|word| is_axis(&word)));
    match axes[..] {
        [a, b] => {
            let is_name =
                |k: &&usize| ["vert", "point", "node", "name"].iter().any(|word| heading[**k].starts_with(word));
            Ok(Columns { count, name: others.iter().find(is_name).or(others.first()).copied(), coordinates: [a, b] })
        }
        [_, _, _, ..] => Err("a view's vertices have two coordinates, and this table's have three".to_owned()),
        _ if count > 4 => Err(format!("the row has {count} cells, and no heading says which are the coordinates")),
        _ => Ok(Columns { count, name: count.checked_sub(3), coordinates: [count - 2, count - 1] }),
    }
}

pub(super) fn read(side: Side, vertices: &Table, connections: &Table) -> Result<View> {
    let fault = |table: &Table, row: &Row, cause: String| {
        Error::input(format!("line {} (table {}, {} view): {cause}", row.line, table.number, side.name()))
    };
    // Midha's side view gives the height, Y, before the depth, Z.
    let is_swapped = matches!(axes(vertices), Some(['y', 'z'] | ['y' | 'z', 'x']));
    let columns = columns(vertices).map_err(|cause| fault(vertices, &vertices.rows[0], cause))?;
    let (mut points, mut places) = (FxHashMap::default(), FxHashMap::default());
    for (k, row) in vertices.rows.iter().enumerate() {
        let (name, [a, b]) = vertex(row, k, &columns).map_err(|cause| fault(vertices, row, cause))?;
        if let Some((earlier, line)) = places.insert([a, b].map(|c| (c + 0.0).to_bits()), (name.clone(), row.line)) {
            let cause = format!("vertex {name} is at ({a}, {b}), and so is vertex {earlier} on line {line}");
            return Err(fault(vertices, row, format!("{cause}; one of them is misprinted or repeated")));
        }
        if points.insert(name.clone(), if is_swapped { Point2::new(b, a) } else { Point2::new(a, b) }).is_some() {
            return Err(fault(vertices, row, format!("there is already a vertex {name}")));
        }
    }
    let ends = end_columns(connections);
    let lines =
        connections.rows.iter().map(|row| line(row, ends, &points).map_err(|cause| fault(connections, row, cause)));
    Ok(View::standard(side, lines.collect::<Result<_>>()?))
}

/// "3", "3." and "3,0" are one name.
fn name(cell: &str) -> String {
    number(cell).map_or_else(|| cell.escape_debug().to_string(), |number| number.to_string())
}

/// A vertex without a name goes by its position, from 1.
fn vertex(row: &Row, position: usize, columns: &Columns) -> Result<(String, [f64; 2]), String> {
    if row.cells.len() != columns.count {
        return Err(format!("the row has {} cells, and the table's first row has {}", row.cells.len(), columns.count));
    }
    let [a, b] = columns.coordinates.map(|k| &row.cells[k]).map(|cell| {
        number(cell).filter(|value| in_range(*value)).ok_or_else(|| format!("{cell:?} is not a finite number"))
    });
    Ok((columns.name.map_or_else(|| (position + 1).to_string(), |k| name(&row.cells[k])), [a?, b?]))
}

fn line(row: &Row, ends: Option<[usize; 2]>, points: &FxHashMap<String, Point2>) -> Result<Line, String> {
    let says = |cell: &String, words: [&str; 2]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    let is_hidden = |cell: &String| says(cell, ["hidden", "dashed"]);
    let style = if row.cells.iter().any(is_hidden) { Style::Hidden } else { Style::Visible };
    let plain: Vec<_> = row.cells.iter().filter(|cell| !is_hidden(cell) && !says(cell, ["visible", "solid"])).collect();
    let (from, to) = match (ends, &plain[..]) {
        (Some([from, to]), _) if to < row.cells.len() => (&row.cells[from], &row.cells[to]),
        (None, &[from, to] | &[_, from, to]) => (from, to),
        _ => return Err("a line is an optional number, two vertices, and an optional \"hidden\"".to_owned()),
    };
    let end =
        |cell: &str| points.get(&name(cell)).copied().ok_or_else(|| format!("the view has no vertex {}", name(cell)));
    if end(from)? == end(to)? {
        return Err(format!("the line joins vertex {} to itself", name(from)));
    }
    Ok(Line::new(Curve2::Line(end(from)?, end(to)?), style))
}
