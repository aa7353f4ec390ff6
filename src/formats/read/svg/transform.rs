//! An element's transform, as an attribute or as CSS writes it, about its origin.

use nalgebra::Affine2;
use roxmltree::Node;
use svgtypes::{Angle, Length, Transform, TransformOrigin};

use super::shapes;
use super::style::Style;
use super::viewport::pixels;
use crate::formats::read::outline::affine;
use crate::geom::{Bounds, Curve2, Point2, Vector2};

/// `None` if it cannot be read, or refers to the box of an element that is no shape. `page` is the viewport's size.
pub(super) fn of(node: Node, style: &Style, page: Vector2) -> Option<Affine2<f64>> {
    let Some(text) = style.transform.as_deref() else { return Some(Affine2::identity()) };
    let reference = if style.turns_in_own_box {
        Bounds::all(shapes::of(node, page)?.outline.curves().map(Curve2::bounds))
    } else {
        Bounds::of([Point2::origin(), page.into()])
    };
    if reference.is_empty() {
        return Some(Affine2::identity());
    }
    let size = reference.extent();
    let origin = style.transform_origin.as_deref().and_then(|origin| origin.parse::<TransformOrigin>().ok());
    let offset = origin.map(|origin| Vector2::new(pixels(origin.x_offset, size.x), pixels(origin.y_offset, size.y)));
    let origin = reference.low.coords + offset.unwrap_or_default();
    let map = match text.parse::<Transform>() {
        Ok(t) => affine([t.a, t.b, t.c, t.d, t.e, t.f]),
        Err(_) => functions(text, size)?,
    };
    Some(shift(origin) * map * shift(-origin))
}

fn shift(by: Vector2) -> Affine2<f64> {
    affine([1.0, 0.0, 0.0, 1.0, by.x, by.y])
}

/// A list of CSS functions. Percentages are shares of `size`.
fn functions(text: &str, size: Vector2) -> Option<Affine2<f64>> {
    let mut map = Affine2::identity();
    for call in text.trim().split_terminator(')') {
        let (name, arguments) = call.split_once('(')?;
        let arguments: Vec<_> = arguments.split([',', ' ']).filter(|word| !word.is_empty()).collect();
        map *= function(&name.trim().to_ascii_lowercase(), &arguments, size)?;
    }
    Some(map)
}

fn function(name: &str, arguments: &[&str], size: Vector2) -> Option<Affine2<f64>> {
    let length = |word: &str, whole: f64| Some(pixels(word.parse::<Length>().ok()?, whole));
    let angle = |word: &str| Some(word.parse::<Angle>().ok()?.to_degrees().to_radians());
    let scale = |x: &str, y: &str| Some(affine([length(x, 1.0)?, 0.0, 0.0, length(y, 1.0)?, 0.0, 0.0]));
    let skew = |x: &str, y: &str| Some(affine([1.0, angle(y)?.tan(), angle(x)?.tan(), 1.0, 0.0, 0.0]));
    let translate = |x: &str, y: &str| Some(shift(Vector2::new(length(x, size.x)?, length(y, size.y)?)));
    match (name, arguments) {
        ("translate" | "translatex", [x]) => translate(x, "0"),
        ("translatey", [y]) => translate("0", y),
        ("translate", [x, y]) | ("translate3d", [x, y, _]) => translate(x, y),
        ("scale", [both]) => scale(both, both),
        ("scalex", [x]) => scale(x, "1"),
        ("scaley", [y]) => scale("1", y),
        ("scale", [x, y]) | ("scale3d", [x, y, _]) => scale(x, y),
        ("skew" | "skewx", [x]) => skew(x, "0"),
        ("skewy", [y]) => skew("0", y),
        ("skew", [x, y]) => skew(x, y),
        ("rotate" | "rotatez", [turn]) => {
            let (sin, cos) = angle(turn)?.sin_cos();
            Some(affine([cos, sin, -sin, cos, 0.0, 0.0]))
        }
        ("matrix", _) => {
            let numbers: Option<Vec<_>> = arguments.iter().map(|word| word.parse().ok()).collect();
            Some(affine(numbers?.try_into().ok()?))
        }
        _ => None,
    }
}
