//! What a reader has left out, and which of it may shape the part.

use super::drawing::{Doubt, DoubtKind};
use super::marks::Sheet;
use crate::geom::{Bounds, Curve2};

/// The kinds under which a sheet counts what is not printed, and so is not there.
pub(crate) const INVISIBLE: &str = "invisible";
pub(crate) const FROZEN: &str = "frozen or invisible";
pub(crate) const NOT_PLOTTED: &str = "on a layer that does not plot";
pub(crate) const MASKED: &str = "clipped, masked or white";
/// The kind of a page's pictures.
pub(crate) const IMAGE: &str = "image";

/// In lower case. Pictures and embedded documents are judged by their places.
const HARMLESS: [&str; 9] = [INVISIBLE, FROZEN, NOT_PLOTTED, MASKED, IMAGE, "oleframe", "ole2frame", "point", "light"];
/// A picture with less than this share of the largest view's diagonal is a logo or a symbol.
const NOTABLE: f64 = 0.5;
/// The rules of a table's cell are within this share of its picture's height from that picture.
const PADDING: f64 = 0.5;

/// A doubt if one of these kinds of entity may shape the part.
pub(crate) fn doubt_of_kinds<'a>(kinds: impl Iterator<Item = &'a str>) -> Option<Doubt> {
    let kinds: Vec<_> = kinds.filter(|kind| !HARMLESS.contains(&&*kind.to_lowercase())).collect();
    let message =
        format!("Entities that may shape the part were not read: {}. Explode them into lines.", kinds.join(", "));
    (!kinds.is_empty()).then(|| Doubt::new(DoubtKind::Unused, message))
}

/// A doubt if a picture lies on a view, or could be one. A picture under one of the other `figures` is its shading.
pub(crate) fn doubt_of_images(sheet: &Sheet, views: &[Bounds<2>], figures: &[Bounds<2>]) -> Option<Doubt> {
    let largest = views.iter().map(Bounds::diagonal).fold(0.0, f64::max);
    let may_show_part = |image: &&Bounds<2>| {
        let is_shading = figures.iter().any(|figure| figure.contains(&image.center()));
        let could_be_view = || image.diagonal() >= NOTABLE * largest && !is_in_table(image, sheet);
        !is_shading && (views.iter().any(|view| view.meets(image)) || could_be_view())
    };
    let image = *sheet.images.iter().find(may_show_part)?;
    let middle = image.center();
    let message = format!(
        "The picture at ({:.0}, {:.0}) may show more of the part, and was not read. Draw what it shows as lines.",
        middle.x, middle.y
    );
    Some(Doubt::new(DoubtKind::Unused, message).on_sheet(image))
}

/// Whether level lines run past a picture closely, above and below it, as they do past the logo in a title block.
fn is_in_table(image: &Bounds<2>, sheet: &Sheet) -> bool {
    let lines = sheet.marks.iter().flat_map(|mark| &mark.curves);
    let (middle, padding) = (image.center(), PADDING * image.extent().y);
    let passes =
        |line: &Bounds<2>| line.extent().x >= image.extent().x && (line.low.x..=line.high.x).contains(&middle.x);
    let rules: Vec<_> = lines.filter(|curve| curve.is_line()).map(Curve2::bounds).filter(passes).collect();
    let is_along = |rule: &Bounds<2>, side: f64| (rule.low.y - side).abs().max((rule.high.y - side).abs()) < padding;
    [image.low.y, image.high.y].into_iter().all(|side| rules.iter().any(|rule| is_along(rule, side)))
}
