//! Lengths with units, and the maps that `viewBox` sets up.

use nalgebra::Affine2;
use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, ViewBox};

use crate::formats::read::outline::affine;
use crate::geom::Vector2;

const PIXELS_PER_INCH: f64 = 96.0;
const MILLIMETRES_PER_PIXEL: f64 = 25.4 / PIXELS_PER_INCH;
/// The size of text, in pixels, unless the file says.
pub(super) const FONT_SIZE: f64 = 16.0;

#[derive(Clone, Copy)]
pub(super) struct Page {
    /// From user units to millimetres, with Y up.
    pub to_page: Affine2<f64>,
    /// What percentages refer to, in user units.
    pub size: Vector2,
    /// Whether the file gives its size in a physical unit.
    pub is_measured: bool,
}

/// A length in user units. A percentage is a share of `whole`.
pub(super) fn pixels(length: Length, whole: f64) -> f64 {
    length.number
        * match length.unit {
            LengthUnit::None | LengthUnit::Px => 1.0,
            LengthUnit::Em => FONT_SIZE,
            LengthUnit::Ex => FONT_SIZE / 2.0,
            LengthUnit::In => PIXELS_PER_INCH,
            LengthUnit::Cm => 10.0 / MILLIMETRES_PER_PIXEL,
            LengthUnit::Mm => 1.0 / MILLIMETRES_PER_PIXEL,
            LengthUnit::Pt => PIXELS_PER_INCH / 72.0,
            LengthUnit::Pc => PIXELS_PER_INCH / 6.0,
            LengthUnit::Percent => whole / 100.0,
        }
}

fn length(node: Node, name: &str) -> Option<Length> {
    node.attribute(name)?.trim().parse().ok()
}

fn view_box(node: Node) -> Option<ViewBox> {
    node.attribute("viewBox")?.parse().ok()
}

/// A picture that states no size at all is taken as one millimetre to the user unit.
pub(super) fn page(root: Node) -> Page {
    let stated =
        ["width", "height"].map(|name| length(root, name).filter(|l| l.unit != LengthUnit::Percent && l.number > 0.0));
    let is_measured = stated.iter().flatten().any(|side| !matches!(side.unit, LengthUnit::None | LengthUnit::Px));
    let [width, height] = stated.map(|side| side.map(|side| pixels(side, 0.0)));
    let area = view_box(root);
    let aspect = area.map_or(1.0, |area| area.w / area.h);
    let (size, unit) = match (width, height) {
        (Some(width), Some(height)) => (Vector2::new(width, height), MILLIMETRES_PER_PIXEL),
        (Some(width), None) => (Vector2::new(width, width / aspect), MILLIMETRES_PER_PIXEL),
        (None, Some(height)) => (Vector2::new(height * aspect, height), MILLIMETRES_PER_PIXEL),
        (None, None) => (area.map_or_else(Vector2::zeros, |area| Vector2::new(area.w, area.h)), 1.0),
    };
    let to_page = affine([unit, 0.0, 0.0, -unit, 0.0, size.y * unit]) * fitted(root, size);
    Page { to_page, size: area.map_or(size, |area| Vector2::new(area.w, area.h)), is_measured }
}

/// The shift by an element's `x` and `y`.
pub(super) fn offset(node: Node, whole: Vector2) -> Affine2<f64> {
    let [x, y] =
        [("x", whole.x), ("y", whole.y)].map(|(name, whole)| length(node, name).map_or(0.0, |l| pixels(l, whole)));
    affine([1.0, 0.0, 0.0, 1.0, x, y])
}

/// The map of a nested `svg` or a `symbol`, whose size the `use` that calls it may set.
pub(super) fn inner(node: Node, user: Node, whole: Vector2) -> Affine2<f64> {
    let side = |name, whole| {
        let called = length(user, name).filter(|_| user.tag_name().name() == "use");
        called.or_else(|| length(node, name)).map_or(whole, |side| pixels(side, whole))
    };
    offset(node, whole) * fitted(node, Vector2::new(side("width", whole.x), side("height", whole.y)))
}

/// The map that fits an element's `viewBox` into a window of this size.
fn fitted(node: Node, size: Vector2) -> Affine2<f64> {
    let Some(area) = view_box(node) else { return Affine2::identity() };
    let rule: AspectRatio =
        node.attribute("preserveAspectRatio").and_then(|rule| rule.parse().ok()).unwrap_or_default();
    let extent = Vector2::new(area.w, area.h);
    let stretch = size.component_div(&extent);
    let scale = match rule.align {
        Align::None => stretch,
        _ => Vector2::repeat(if rule.slice { stretch.max() } else { stretch.min() }),
    };
    // The nine alignments follow `None`, by rows from the top left.
    let corner = (rule.align as usize).saturating_sub(1);
    let share = Vector2::new((corner % 3) as f64, (corner / 3) as f64) / 2.0;
    let shift = (size - extent.component_mul(&scale)).component_mul(&share);
    affine([scale.x, 0.0, 0.0, scale.y, shift.x - area.x * scale.x, shift.y - area.y * scale.y])
}
