//! Points in space with the lines and polygons between them, as OBJ, OFF, STL and JSON files list them.

use super::{Source, in_range};
use crate::base::error::{Error, Result};
use crate::geom::{Curve3, Point3};

/// Every point is in range, and every index is that of a point.
#[derive(Clone, Debug, Default)]
pub(crate) struct Net {
    pub points: Vec<Point3>,
    pub edges: Vec<[usize; 2]>,
    /// Each face's outline, and then its holes.
    pub faces: Vec<Vec<Vec<usize>>>,
}

impl Net {
    pub(super) fn wireframe(&self) -> Result<Source> {
        let ends = self.edges.iter().map(|edge| edge.map(|end| self.points[end]));
        let edges: Vec<_> = ends.filter(|[a, b]| a != b).map(|[a, b]| Curve3::Line(a, b)).collect();
        match (edges.is_empty(), self.faces.is_empty()) {
            (false, _) => Ok(Source::Wireframe(edges)),
            (true, true) => Err(Error::input("the wireframe has vertices, but no edges")),
            (true, false) => Err(super::a_model()),
        }
    }
}

/// The rows of a text that have words on them, without `#` comments, each with its number.
pub(crate) fn rows(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let bare = text.lines().map(|row| row.split_once('#').map_or(row, |(before, _)| before).trim());
    (1..).zip(bare).filter(|(_, row)| !row.is_empty())
}

/// The point that the next three words spell. A decimal comma is taken as a point.
pub(crate) fn point<'a>(words: &mut impl Iterator<Item = &'a str>, row: usize) -> Result<Point3> {
    let mut coordinate = || {
        let word = words.next().ok_or_else(|| fault(row, "a vertex needs three coordinates"))?;
        let value = word.parse().or_else(|_| word.replace(',', ".").parse()).ok().filter(|value| in_range(*value));
        value.ok_or_else(|| fault(row, &format!("{word:?} is not a finite number")))
    };
    Ok(Point3::new(coordinate()?, coordinate()?, coordinate()?))
}

pub(crate) fn fault(row: usize, cause: &str) -> Error {
    Error::input(format!("line {row}: {cause}"))
}
