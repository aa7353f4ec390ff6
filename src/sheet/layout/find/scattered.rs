//! Pairs views that are not lined up, by their sizes alone.

use crate::geom::{Bounds, Vector2};
use crate::sheet::layout::place::{Plan, Step};

/// Sizes must agree to this share, for nothing else shows that two figures are views of one part.
const SAME_SIZE: f64 = 0.004;
/// The front view is one of this many largest figures.
const LARGEST: usize = 3;

/// A figure's box on the sheet, and its true size.
pub(super) struct Figure {
    pub bounds: Bounds<2>,
    pub size: Vector2,
}

/// `figures` are the largest first. The two angles put a view on either side, so two views need one plan and three two.
pub(super) fn plans(figures: &[Figure]) -> Vec<Plan> {
    let agree = |a: f64, b: f64| (a - b).abs() <= SAME_SIZE * a.max(b);
    let round = |front: &Figure| {
        let others = || figures.iter().filter(|other| other.bounds != front.bounds);
        let below = others().find(|other| agree(other.size.x, front.size.x));
        let is_as_deep = |other: &Figure| {
            below.is_none_or(|below| below.bounds != other.bounds && agree(other.size.x, below.size.y))
        };
        let beside = others().find(|other| agree(other.size.y, front.size.y) && is_as_deep(other));
        let plan = |side: Step| {
            let neighbours = below.map(|figure| (figure.bounds, Step::Down)).into_iter();
            Plan::scattered(
                front.bounds,
                &neighbours.chain(beside.map(|figure| (figure.bounds, side))).collect::<Vec<_>>(),
            )
        };
        match (below, beside) {
            (Some(_), Some(_)) => vec![plan(Step::Right), plan(Step::Left)],
            (None, None) => Vec::new(),
            _ => vec![plan(Step::Right)],
        }
    };
    let each = figures.iter().take(LARGEST).map(round).rev();
    each.max_by_key(Vec::len).unwrap_or_default()
}
