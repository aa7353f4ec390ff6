//! What a dimension entity measures, and what it says.

use acadrust::CadDocument;
use acadrust::entities::{Dimension, DimensionBase};
use acadrust::xdata::XDataValue;

use super::shapes::{plane, point};
use super::words;
use crate::geom::Vector3;
use crate::sheet::layout::stated_size;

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
        stated_size(&words::plain(typed))?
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
