//! Lengths with units, and the maps that `viewBox` sets up.

use nalgebra::Affine2;
use roxmltree::Node;
use simplecss::StyleSheet;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, ViewBox};

use super::shapes::rectangle;
use super::style::Properties;
use crate::formats::read::in_range;
use crate::formats::read::outline::{Outline, affine};
use crate::geom::{Bounds, Point2, Vector2};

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
    /// In millimetres.
    pub paper: Bounds<2>,
    /// The same, if nothing outside it is shown. A picture with no size of its own has that of the viewer's window.
    pub crop: Option<Bounds<2>>,
}

/// A nested viewport.
pub(super) struct Inner {
    pub map: Affine2<f64>,
    /// What percentages refer to in it.
    pub size: Vector2,
    /// In the units outside it. `None` if the picture has no size to take it from.
    pub border: Option<Outline>,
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
pub(super) fn page(root: Node, rules: &StyleSheet) -> Page {
    let properties = Properties::of(root, rules);
    // A share of the viewer's window says nothing of the drawing, so a weaker declaration may.
    let is_absolute = |side: &Length| side.unit != LengthUnit::Percent && side.number > 0.0;
    let stated =
        ["width", "height"].map(|name| properties.values(name).filter_map(|side| side.parse().ok()).find(is_absolute));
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
    let paper = Bounds::of([Point2::origin(), (size * unit).into()]);
    let is_cropped = width.and(height).is_some() && !properties.overflows() && size.iter().copied().all(in_range);
    let size = area.map_or(size, |area| Vector2::new(area.w, area.h));
    Page { to_page, size, is_measured, paper, crop: is_cropped.then_some(paper) }
}

/// The shift by an element's `x` and `y`.
pub(super) fn offset(node: Node, whole: Vector2) -> Affine2<f64> {
    let [x, y] =
        [("x", whole.x), ("y", whole.y)].map(|(name, whole)| length(node, name).map_or(0.0, |l| pixels(l, whole)));
    affine([1.0, 0.0, 0.0, 1.0, x, y])
}

/// The map from the unit square to the box that an element's `x`, `y`, `width` and `height` give.
pub(super) fn frame(node: Node, whole: Vector2) -> Affine2<f64> {
    let side = |name, whole| length(node, name).map_or(whole, |side| pixels(side, whole));
    offset(node, whole) * affine([side("width", whole.x), 0.0, 0.0, side("height", whole.y), 0.0, 0.0])
}

/// That of a nested `svg` or a `symbol`, whose size the `use` that calls it may set.
pub(super) fn inner(node: Node, user: Node, whole: Vector2) -> Inner {
    let side = |name, whole| {
        let called = length(user, name).filter(|_| user.tag_name().name() == "use");
        called.or_else(|| length(node, name)).map_or(whole, |side| pixels(side, whole))
    };
    let (shift, window) = (offset(node, whole), Vector2::new(side("width", whole.x), side("height", whole.y)));
    let mut border = Outline::default();
    rectangle(shift * Point2::origin(), window, Vector2::zeros(), &mut border);
    Inner {
        map: shift * fitted(node, window),
        size: view_box(node).map_or(window, |area| Vector2::new(area.w, area.h)),
        border: (window.min() > 0.0).then_some(border),
    }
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
