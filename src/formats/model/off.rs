//! The Object File Format: counts, then a row for each vertex, then a row for each face. Colours are passed over.

use crate::base::error::Result;
use crate::formats::read::net::{Net, fault, point, rows};

/// What follows the keyword, if the row starts with it. Letters before it announce extra columns.
fn after_keyword(row: &str) -> Option<&str> {
    row.trim_start_matches(['S', 'T', 'C', 'N']).strip_prefix("OFF")
}

pub(super) fn is_off(text: &str) -> bool {
    rows(text).next().is_some_and(|(_, row)| after_keyword(row).is_some())
}

pub(super) fn read(text: &str) -> Result<Net> {
    let mut rows = rows(text);
    let mut next = || rows.next().ok_or_else(|| fault(text.lines().count(), "the OFF file is truncated"));
    let (number, heading) = next()?;
    let (number, counts) =
        after_keyword(heading).filter(|rest| !rest.is_empty()).map_or_else(&mut next, |rest| Ok((number, rest)))?;
    let [vertices, faces, ..] = whole_numbers(counts)[..] else {
        return Err(fault(number, "the numbers of vertices and of faces are missing"));
    };
    let mut net = Net::default();
    for _ in 0..vertices {
        let (number, row) = next()?;
        net.points.push(point(&mut row.split_whitespace(), number)?);
    }
    for _ in 0..faces {
        let (number, row) = next()?;
        let numbers = whole_numbers(row);
        let corners = numbers.first().filter(|&&count| count >= 3).and_then(|&count| numbers.get(1..=count));
        let corners =
            corners.ok_or_else(|| fault(number, "a face is a count of three or more, and that many vertices"))?;
        if let Some(corner) = corners.iter().find(|&&corner| corner >= vertices) {
            return Err(fault(
                number,
                &format!("there is no vertex {corner}: the file has {vertices}, counted from 0"),
            ));
        }
        net.faces.push(vec![corners.to_vec()]);
    }
    Ok(net)
}

fn whole_numbers(row: &str) -> Vec<usize> {
    row.split_whitespace().map_while(|word| word.parse().ok()).collect()
}
