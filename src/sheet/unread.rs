//! What a reader has left out, and which of it may shape the part.

use super::drawing::{Doubt, DoubtKind};
use crate::geom::Bounds;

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

/// A doubt if one of these kinds of entity may shape the part.
pub(crate) fn doubt_of_kinds<'a>(kinds: impl Iterator<Item = &'a str>) -> Option<Doubt> {
    let kinds: Vec<_> = kinds.filter(|kind| !HARMLESS.contains(&&*kind.to_lowercase())).collect();
    let message =
        format!("Entities that may shape the part were not read: {}. Explode them into lines.", kinds.join(", "));
    (!kinds.is_empty()).then(|| Doubt::new(DoubtKind::Unused, message))
}

/// A doubt if a picture lies on a view, or could be one. A picture under one of the other `figures` is its shading.
pub(crate) fn doubt_of_images(images: &[Bounds<2>], views: &[Bounds<2>], figures: &[Bounds<2>]) -> Option<Doubt> {
    let largest = views.iter().map(Bounds::diagonal).fold(0.0, f64::max);
    let may_show_part = |image: &&Bounds<2>| {
        let is_shading = figures.iter().any(|figure| figure.contains(&image.center()));
        !is_shading && (image.diagonal() >= NOTABLE * largest || views.iter().any(|view| view.meets(image)))
    };
    let middle = images.iter().find(may_show_part)?.center();
    let message = format!(
        "The picture at ({:.0}, {:.0}) may show more of the part, and was not read. Draw what it shows as lines.",
        middle.x, middle.y
    );
    Some(Doubt::new(DoubtKind::Unused, message))
}
