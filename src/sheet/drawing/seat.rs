//! Places sections and partial views among the whole ones.
//!
//! Such a view can be smaller than the part, so its ends do not say where it lies. Along each axis it goes where most of
//! its levels are those of the other views, and of such places to the one that is nearest to where it is.

use super::View;
use crate::geom::{Tolerance, Vector2};

/// Offsets are tried that match one of this many of its levels.
const MOST_ANCHORS: usize = 24;
/// Two views have one level within this many times their noise.
const SAME_LEVEL: f64 = 2.0;

pub(super) fn seat(partial: &mut [View], whole: &[View], noise: f64) {
    let size = partial.iter().chain(whole).map(|view| view.bounds().diagonal()).fold(0.0, f64::max);
    let near = SAME_LEVEL * noise.max(Tolerance::TIGHT * size);
    for axis in 0..3 {
        let mut known: Vec<f64> =
            whole.iter().filter_map(|view| Some(view.levels(&view.direction_of(axis)?, near))).flatten().collect();
        let mut waiting: Vec<_> =
            partial.iter_mut().filter_map(|view| Some((view.direction_of(axis)?, view))).collect();
        let length = |(along, view): &(Vector2, &mut View)| view.range(along).1 - view.range(along).0;
        waiting.sort_by(|a, b| length(b).total_cmp(&length(a)));
        for (along, view) in waiting {
            known.sort_by(f64::total_cmp);
            let own = view.levels(&along, near);
            let offset = offset(&own, &known, near);
            view.shift(along * offset);
            known.extend(own.iter().map(|level| level + offset));
        }
    }
}

impl View {
    /// The places along a direction at which a line ends or turns back, or an arc has its centre: ascending, each once.
    pub fn levels(&self, along: &Vector2, near: f64) -> Vec<f64> {
        let (mut levels, (low, high)) = (Vec::new(), self.range(along));
        for curve in self.lines.iter().map(|line| &line.curve) {
            let points = curve.extremes(along).into_iter().chain([0.0, 1.0]).map(|t| curve.at(t));
            levels.extend(points.chain(curve.circle().map(|(center, _)| center)).map(|p| p.coords.dot(along)));
        }
        levels.retain(|level| (low - near..=high + near).contains(level));
        levels.sort_by(f64::total_cmp);
        levels.dedup_by(|next, kept| *next - *kept <= near);
        levels
    }
}

/// What to add to a view's levels. Both lists ascend.
fn offset(own: &[f64], known: &[f64], near: f64) -> f64 {
    let (Some(first), Some(last)) = (own.first(), own.last()) else { return 0.0 };
    let (Some(low), Some(high)) = (known.first(), known.last()) else { return -first };
    let room = low - first - near..=high - last + near;
    let centred = (low - first).midpoint(high - last);
    let anchors = own.iter().step_by(own.len().div_ceil(MOST_ANCHORS)).chain([last]);
    let matching = anchors.flat_map(|level| known.iter().map(move |other| other - level));
    let is_known =
        |level: f64| known.get(known.partition_point(|&k| k < level - near)).is_some_and(|k| *k <= level + near);
    let merit = |offset: &f64| {
        let ends = [first + offset - low, last + offset - high].iter().filter(|gap| gap.abs() <= near).count();
        (own.iter().filter(|&level| is_known(level + offset)).count(), ends)
    };
    let tried =
        matching.chain([0.0, centred]).filter(|offset| room.contains(offset)).map(|offset| (merit(&offset), offset));
    let best = tried.max_by(|a, b| a.0.cmp(&b.0).then(b.1.abs().total_cmp(&a.1.abs())));
    best.map_or(low - first, |(_, offset)| offset)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_section_goes_where_its_levels_agree() {
        let known = [0.0, 7.0, 12.0, 20.0];
        assert_eq!(offset(&[100.0, 105.0, 113.0], &known, 1e-6), -93.0);
        assert_eq!(offset(&[100.0, 120.0], &known, 1e-6), -100.0);
        assert_eq!(offset(&[3.0, 4.0], &[], 1e-6), -3.0, "the first view along an axis starts at zero");
    }
}
