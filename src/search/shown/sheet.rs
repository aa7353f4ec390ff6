//! A sheet as it was read, with each stroke as a polyline that a correction can quote.

use serde_json::{Value, json};

use crate::formats::draw;
use crate::geom::{Bounds, Curve2, Point2};
use crate::sheet::corrections::GivenRole;
use crate::sheet::drawing::Style;
use crate::sheet::layout::Survey;
use crate::sheet::marks::Text;

/// Polylines follow their curves to this share of the sheet's size, well within the reach of a correction.
const CHORD_ERROR: f64 = 2e-5;
/// Coordinates keep this many digits below that error.
const SPARE_DIGITS: f64 = 1.0;

/// The `figures` are those that are no views, and that the user may name as views.
pub(super) fn of(survey: &Survey, figures: &[Bounds<2>]) -> Value {
    let bounds = draw::surveyed_area(survey);
    let error = CHORD_ERROR * bounds.diagonal();
    let steps_to_a_unit = 10_f64.powf((SPARE_DIGITS - error.log10()).ceil());
    let rounded = |p: Point2| [p.x, p.y].map(|value| (value * steps_to_a_unit).round() / steps_to_a_unit);
    let stroke = |(curve, style): &(Curve2, Option<Style>)| {
        let role = match style {
            Some(Style::Visible) => GivenRole::Visible,
            Some(Style::Hidden) => GivenRole::Hidden,
            None => GivenRole::Ignored,
        };
        json!({"role": role, "points": curve.polyline(error).into_iter().map(rounded).collect::<Vec<_>>()})
    };
    let text = |Text { text, at, height, angle }: &Text| json!({"text": text, "at": rounded(*at), "height": height, "angle": angle});
    let backdrop = survey.backdrop.as_deref().and_then(|backdrop| {
        Some(json!({"address": draw::backdrop_address(&backdrop.ink)?, "size": [backdrop.size.x, backdrop.size.y]}))
    });
    json!({
        "window": window(&bounds),
        "strokes": survey.lines.iter().map(stroke).collect::<Vec<_>>(),
        "texts": survey.texts.iter().map(text).collect::<Vec<_>>(),
        "views": survey.views.iter().map(|(name, bounds)| view(name, bounds)).collect::<Vec<_>>(),
        "figures": figures.iter().map(window).collect::<Vec<_>>(),
        "backdrop": backdrop,
    })
}

pub(super) fn view(name: &str, bounds: &Bounds<2>) -> Value {
    json!({"name": name, "window": window(bounds)})
}

fn window(Bounds { low, high }: &Bounds<2>) -> [f64; 4] {
    [low.x, low.y, high.x, high.y]
}
