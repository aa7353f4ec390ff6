//! STL, text or binary. The stored normals are not trusted: the order of the corners says which side is outside.

use crate::base::error::{Error, Result};
use crate::formats::read::net::{Net, fault, point};
use crate::formats::read::{in_range, out_of_range};
use crate::geom::Point3;

const HEADER: usize = 84;
const TRIANGLE: usize = 50;

/// The triangles of a binary file. It may start with "solid" as a text one does, so only its length tells. Some
/// programs pad it to a whole block, and some that write a stream leave its count at zero.
pub(super) fn triangles(bytes: &[u8]) -> Option<&[u8]> {
    let (count, body) = bytes.get(HEADER - 4..)?.split_first_chunk()?;
    match u32::from_le_bytes(*count) as usize {
        0 => Some(body).filter(|body| !body.is_empty() && body.len() % TRIANGLE == 0),
        count => {
            let (triangles, rest) = body.split_at_checked(count.checked_mul(TRIANGLE)?)?;
            let is_padding = rest.len() < TRIANGLE || rest.iter().all(|byte| *byte == rest[0]);
            is_padding.then_some(triangles)
        }
    }
}

pub(super) fn is_text(text: &str) -> bool {
    text.trim_start().get(..5).is_some_and(|word| word.eq_ignore_ascii_case("solid"))
}

pub(super) fn read_binary(triangles: &[u8]) -> Result<Net> {
    let mut net = Net::default();
    for (k, triangle) in triangles.chunks_exact(TRIANGLE).enumerate() {
        let numbers: Vec<_> = triangle.as_chunks().0[3..].iter().map(|n| f64::from(f32::from_le_bytes(*n))).collect();
        if !numbers.iter().copied().all(in_range) {
            return Err(out_of_range(format_args!("triangle {}", k + 1)));
        }
        net.points.extend(numbers.chunks(3).map(Point3::from_slice));
        net.faces.push(vec![(3 * k..3 * k + 3).collect()]);
    }
    Ok(net)
}

pub(super) fn read_text(text: &str) -> Result<Net> {
    let (mut net, mut first) = (Net::default(), 0);
    for (number, row) in (1..).zip(text.lines()) {
        let mut words = row.split_whitespace();
        while let Some(word) = words.next() {
            if word.eq_ignore_ascii_case("vertex") {
                net.points.push(point(&mut words, number)?);
            } else if word.eq_ignore_ascii_case("endloop") {
                if net.points.len() < first + 3 {
                    return Err(fault(number, "a facet needs three vertices"));
                }
                net.faces.push(vec![(first..net.points.len()).collect()]);
                first = net.points.len();
            } else if word.eq_ignore_ascii_case("solid") || word.eq_ignore_ascii_case("endsolid") {
                // The rest of the row is a name, which may be any words.
                break;
            }
        }
    }
    if first < net.points.len() {
        return Err(Error::input(format!("line {}: the STL file ends inside a facet", text.lines().count())));
    }
    Ok(net)
}
