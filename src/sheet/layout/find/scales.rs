//! The views that have a scale of their own.

use crate::geom::Bounds;
use crate::sheet::layout::clutter::section;
use crate::sheet::layout::{Scale, text};
use crate::sheet::marks::Text;

/// For each figure, the true length of what is drawn with length one: as its caption says, or else as the title block does.
pub(crate) fn enlargements(texts: &[Text], figures: &[Bounds<2>]) -> Vec<f64> {
    let captions: Vec<_> = texts.iter().filter_map(|text| Some((text, stated(&text.text)?))).collect();
    let caption_of = |figure: &Bounds<2>| {
        let distance = |text: &Text| (figure.low - text.at).sup(&(text.at - figure.high)).max();
        let beside = captions.iter().filter(|(text, _)| section::has_caption([*text].into_iter(), figure, figures));
        beside.min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)))
    };
    let own: Vec<_> = figures.iter().map(caption_of).collect();
    let is_general = |text: &&Text| !own.iter().flatten().any(|caption| std::ptr::eq(caption.0, *text));
    let general: Vec<_> = captions.iter().map(|caption| caption.0).filter(is_general).cloned().collect();
    let usual = text::stated_scale(&general).map_or(1.0, |(scale, _)| scale.enlargement);
    own.into_iter().map(|caption| caption.map_or(usual, |caption| caption.1)).collect()
}

/// The scale that a caption such as "VIEW A (2 : 1)" ends with.
fn stated(caption: &str) -> Option<f64> {
    let (before, after) = caption.rsplit_once(':')?;
    let drawn = before.trim_end().rsplit([' ', '(', '\n']).next()?;
    let scale: Scale = format!("{drawn}:{}", after.trim_end_matches([' ', ')'])).parse().ok()?;
    scale.is_standard().then_some(scale.enlargement)
}
