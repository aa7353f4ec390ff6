//! What a dimension entity measures, and what it says.

use acadrust::CadDocument;
use acadrust::entities::{Dimension, DimensionBase};
use acadrust::xdata::XDataValue;

use super::shapes::{plane, point};
use super::words;
use crate::geom::Vector3;

/// The number of `DIMLFAC` among a dimension's overrides of its style.
const LENGTH_FACTOR: i16 = 144;

/// The span that a dimension of length measures, and the number that it shows. `None` if it shows no length.
pub(super) fn length(dimension: &Dimension, document: &CadDocument) -> Option<(Vector3, f64)> {
    let span = match dimension {
        Dimension::Aligned(d) => point(d.second_point) - point(d.first_point),
        Dimension::Linear(d) => {
            let (plane, (sin, cos)) = (plane(d.base.normal), d.rotation.sin_cos());
            let along = plane.x * cos + plane.y * sin;
            along * along.dot(&(point(d.second_point) - point(d.first_point)))
        }
        Dimension::Radius(d) => point(d.definition_point) - point(d.angle_vertex),
        Dimension::Diameter(d) => point(d.definition_point) - point(d.angle_vertex),
        _ => return None,
    };
    let base = dimension.base();
    let typed = base.user_text.as_deref().unwrap_or(&base.text);
    let stated = if typed.is_empty() || typed.contains("<>") {
        span.norm() * factor(base, document)
    } else {
        number(&words::plain(typed))?
    };
    (span.norm().is_normal() && stated.is_normal()).then_some((span, stated))
}

fn factor(base: &DimensionBase, document: &CadDocument) -> f64 {
    let overrides = base.common.extended_data.get_record("ACAD").map_or(&[][..], |record| &record.values);
    let own = overrides.windows(2).find_map(|pair| match pair {
        [XDataValue::Integer16(LENGTH_FACTOR), XDataValue::Real(factor)] => Some(*factor),
        _ => None,
    });
    let styled = || document.dim_styles.get(&base.style_name).map(|style| style.dimlfac);
    // A negative factor applies in paper space only.
    match own.or_else(styled).unwrap_or(document.header.dim_linear_scale) {
        factor if factor > 0.0 => factor,
        factor if factor < 0.0 && base.common.owner_handle != document.header.model_space_block_handle => -factor,
        _ => 1.0,
    }
}

/// The size in a text such as "25", "R2,5", "4x Ø8 H7" or "40 ±0.1". A fraction gives none.
fn number(text: &str) -> Option<f64> {
    let is_part = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
    let counted = text
        .split_once(['x', 'X', '×'])
        .filter(|(count, size)| count.trim().parse::<u32>().is_ok() && size.contains(is_part) && !size.contains('°'));
    let size = counted.map_or(text, |(_, size)| size).trim_start_matches(|c| !is_part(c));
    let (digits, rest) = size.split_at(size.find(|c| !is_part(c)).unwrap_or(size.len()));
    let is_fraction = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ' || c == '-').starts_with('/');
    digits.replace(',', ".").parse().ok().filter(|_| !is_fraction)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_size_is_found_among_counts_and_tolerances() {
        let sizes = ["25", "R2,5", "4x Ø8 H7", "40 ±0.1", "2x45°", "1 1/2", "A"].map(super::number);
        assert_eq!(sizes, [Some(25.0), Some(2.5), Some(8.0), Some(40.0), Some(2.0), None, None]);
    }
}
