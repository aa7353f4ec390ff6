//! Parts a sheet that shows several parts into one sheet for each.
//!
//! Another part shows as figures that line up with each other and not with the first part's views.

use petgraph::unionfind::UnionFind;

use super::layout::Reading;
use super::marks::{Mark, Sheet};
use crate::geom::{Bounds, Curve2, Vector2};

/// Views of one part line up and agree in size to this share.
const IN_LINE: f64 = 0.005;
/// A part's dimensions and notes lie within this share of its views' size from them.
const SURROUNDINGS: f64 = 0.3;

/// The box round each part's views, that of the reading first. Empty if the sheet shows one part.
pub(crate) fn regions(reading: &Reading) -> Vec<Bounds<2>> {
    let own = Bounds::all(reading.placements.iter().map(|placement| placement.window));
    let unused = reading.pictures.iter().filter(|picture| picture.unused.is_some());
    let unused = unused.filter(|picture| !picture.is_detail && !picture.is_flat_pattern);
    let figures: Vec<_> = unused.map(|picture| picture.bounds).collect();
    let mut parts = UnionFind::new(figures.len());
    for (j, k) in (0..figures.len()).flat_map(|k| (0..k).map(move |j| (j, k))) {
        if is_in_line(&figures[j], &figures[k]) {
            parts.union(j, k);
        }
    }
    let sizes: Vec<f64> =
        reading.placements.iter().flat_map(|placement| <[f64; 2]>::from(placement.window.extent())).collect();
    let region = |root: usize| {
        let members: Vec<_> = (0..figures.len()).filter(|&k| parts.find(k) == root).map(|k| figures[k]).collect();
        // Figures with no size of their own are more views of the first part.
        let is_new = |length: &f64| sizes.iter().all(|size| (size - length).abs() > IN_LINE * length);
        let is_another = members.iter().any(|figure| figure.extent().iter().any(is_new));
        (members.len() > 1 && is_another).then(|| Bounds::all(members))
    };
    let others: Vec<_> = (0..figures.len()).filter_map(region).filter(|other| !other.meets(&own)).collect();
    if others.is_empty() { others } else { [vec![own], others].concat() }
}

fn is_in_line(a: &Bounds<2>, b: &Bounds<2>) -> bool {
    let miss = |axis: usize| (a.low[axis] - b.low[axis]).abs().max((a.high[axis] - b.high[axis]).abs());
    (0..2).any(|axis| miss(axis) <= IN_LINE * a.extent()[axis])
}

/// The sheet without what belongs to the other regions. All keep the frame and the title block.
pub(crate) fn only(sheet: &Sheet, regions: &[Bounds<2>], chosen: usize) -> Sheet {
    let stays = |place: Bounds<2>| {
        let reach = |region: &Bounds<2>| {
            (region.low - place.low).sup(&(place.high - region.high)).sup(&Vector2::zeros()).norm()
        };
        let nearest = (0..regions.len()).min_by(|&a, &b| reach(&regions[a]).total_cmp(&reach(&regions[b])));
        nearest.is_none_or(|k| k == chosen || reach(&regions[k]) > SURROUNDINGS * regions[k].extent().min())
    };
    let mut own = sheet.clone();
    own.marks.retain(|mark: &Mark| stays(Bounds::all(mark.curves.iter().map(Curve2::bounds))));
    own.texts.retain(|text| stays(Bounds::around(text.at, 0.0)));
    own.dimensions.retain(|dimension| stays(Bounds::around(dimension.at, 0.0)));
    own.images.retain(|image| stays(*image));
    own
}
