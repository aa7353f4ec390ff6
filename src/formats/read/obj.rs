//! Wavefront OBJ: its vertices, lines and faces. Normals, textures, groups and materials are passed over.

use super::net::{Net, fault, point, rows};
use crate::base::error::Result;

pub(crate) fn is_obj(text: &str) -> bool {
    let keywords = rows(text).filter_map(|(_, row)| row.split_whitespace().next());
    keywords
        .take_while(|word| ["v", "vn", "vt", "o", "g", "s", "mtllib", "usemtl"].contains(word))
        .any(|word| word == "v")
}

pub(crate) fn read(text: &str) -> Result<Net> {
    let mut net = Net::default();
    // The highest vertex that is named before it is defined, and on which row.
    let mut highest = (0, 0);
    for (number, row) in statements(text) {
        let mut words = row.split_whitespace();
        match words.next() {
            Some("v") => net.points.push(point(&mut words, number)?),
            Some(keyword @ ("l" | "f")) => {
                let corners = words.map(|word| index(word, net.points.len(), number)).collect::<Result<Vec<_>>>()?;
                highest = corners.iter().fold(highest, |highest, &corner| highest.max((corner + 1, number)));
                match (keyword, corners.len()) {
                    ("l", 2..) => net.edges.extend(corners.windows(2).map(|pair| [pair[0], pair[1]])),
                    ("f", 3..) => net.faces.push(vec![corners]),
                    _ => return Err(fault(number, "a line needs two vertices or more, and a face three")),
                }
            }
            Some("curv" | "surf") => return Err(fault(number, "free-form curves and surfaces are not supported")),
            _ => {}
        }
    }
    if highest.0 > net.points.len() {
        return Err(fault(highest.1, &format!("there is no vertex {}: the file has {}", highest.0, net.points.len())));
    }
    Ok(net)
}

/// The rows, each joined to the next if it ends with a backslash.
fn statements(text: &str) -> impl Iterator<Item = (usize, String)> {
    let mut rows = rows(text);
    std::iter::from_fn(move || {
        let (number, mut statement) = rows.next().map(|(number, row)| (number, row.to_owned()))?;
        while statement.ends_with('\\') {
            statement.pop();
            statement.extend([" ", rows.next().map_or("", |(_, row)| row)]);
        }
        Some((number, statement))
    })
}

/// Vertices count from 1, or back from the last one so far.
fn index(word: &str, defined: usize, row: usize) -> Result<usize> {
    let number = word.split('/').next().and_then(|number| number.parse::<isize>().ok());
    let index = number.and_then(|number| match number {
        1.. => Some(number as usize - 1),
        0 => None,
        _ => defined.checked_add_signed(number),
    });
    index.ok_or_else(|| fault(row, &format!("{word:?} is not the number of a vertex")))
}
