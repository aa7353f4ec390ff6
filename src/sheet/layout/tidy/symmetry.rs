//! The corners that are one circular edge seen from the side: they lie evenly about the centre of a ring in another view.
//!
//! A circle that is drawn ties its two sides by itself. One that is hidden and left out does not.

use std::collections::BTreeMap;

use super::figure::{Figure, Shape};
use super::system::{Place, Relation, System, UnknownId};
use crate::sheet::layout::axes::Axes;

/// Among more corners than this on one level, many pairs are even by chance.
const MOST_CORNERS: usize = 24;
/// The centres of so many rings are tried, those of the widest first.
const MOST_CENTRES: usize = 16;

/// Two corners of a view, and the level along the axis that they share.
#[derive(Clone, Copy)]
struct Diameter {
    ends: [UnknownId; 2],
    middle: UnknownId,
    depth: UnknownId,
}

pub(super) fn relations(views: &[Vec<Figure>], axes: &[Axes], system: &System, tolerance: f64) -> Vec<Relation> {
    let mut found = Vec::new();
    for (plan, plan_axes) in views.iter().zip(axes) {
        for center in centers(plan, system) {
            let mut diameters = Vec::new();
            for (side, side_axes) in views.iter().zip(axes) {
                let shared = [0, 1].map(|k| side_axes.find(plan_axes.space[k]).map(|across| (center[k], across)));
                if let [Some((middle, across)), None] | [None, Some((middle, across))] = shared {
                    diameters.extend(even_pairs(side, across, middle, system, tolerance));
                }
            }
            found.extend(diameters.iter().map(|own| Relation::Midway(own.middle, own.ends)));
            found.extend(equal_diameters(&diameters, system, tolerance));
        }
    }
    found
}

fn centers(plan: &[Figure], system: &System) -> Vec<Place> {
    let ring = |figure: &Figure| match figure.shape {
        Shape::Circle(circle, _) if figure.carrier.is_ring => Some(circle),
        _ => None,
    };
    let mut rings: Vec<_> = plan.iter().filter_map(ring).collect();
    rings.sort_by(|a, b| system.value(b.radius).total_cmp(&system.value(a.radius)));
    let mut centers = Vec::new();
    for ring in rings {
        if centers.len() < MOST_CENTRES && !centers.contains(&ring.center) {
            centers.push(ring.center);
        }
    }
    centers
}

fn even_pairs(side: &[Figure], across: usize, middle: UnknownId, system: &System, tolerance: f64) -> Vec<Diameter> {
    let mut by_depth: BTreeMap<UnknownId, Vec<UnknownId>> = BTreeMap::new();
    for corner in side.iter().flat_map(|figure| figure.ends.iter().flatten().flatten()) {
        let level = by_depth.entry(corner[1 - across]).or_default();
        if level.len() <= MOST_CORNERS && !level.contains(&corner[across]) {
            level.push(corner[across]);
        }
    }
    let offset = |corner: UnknownId| system.value(corner) - system.value(middle);
    let mut found = Vec::new();
    for (&depth, corners) in by_depth.iter().filter(|(_, corners)| corners.len() <= MOST_CORNERS) {
        for &low in corners.iter().filter(|&&low| offset(low) < -tolerance) {
            let high = corners.iter().find(|&&high| (offset(high) + offset(low)).abs() <= tolerance);
            found.extend(high.map(|&high| Diameter { ends: [low, high], middle, depth }));
        }
    }
    found
}

/// That two views show one circle equally wide.
fn equal_diameters(diameters: &[Diameter], system: &System, tolerance: f64) -> Vec<Relation> {
    let length = |diameter: &Diameter| system.value(diameter.ends[1]) - system.value(diameter.ends[0]);
    let mut found = Vec::new();
    for (k, ours) in diameters.iter().enumerate() {
        let is_same = |theirs: &&Diameter| {
            theirs.depth == ours.depth
                && theirs.middle != ours.middle
                && (length(theirs) - length(ours)).abs() <= tolerance
        };
        found.extend(diameters[..k].iter().find(is_same).map(|theirs| Relation::EquallyApart(ours.ends, theirs.ends)));
    }
    found
}
