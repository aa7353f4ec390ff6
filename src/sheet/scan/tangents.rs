//! Refits each arc so that it touches the lines and the larger arcs into which it runs.
//!
//! A fillet is too short to show its own radius well, and the lines beside it fix all but that.

use super::carrier::Carrier;
use super::section::Gauge;
use super::stroke::{self, Stroke, Style};
use crate::geom::{Bounds, Point2};
use crate::sheet::marks::Role;

/// An arc that meets a line at a larger sine than this makes a corner with it.
const MOST_KINK: f64 = 0.7;
/// Touching may add this many slacks to the root mean square of an arc's misses.
const MOST_ADDED: f64 = 0.22;

pub(super) fn refit(strokes: &mut [Stroke], gauge: &Gauge) {
    let tree = stroke::tree(strokes);
    let mut arcs: Vec<_> =
        (0..strokes.len()).filter(|&k| !strokes[k].carrier.is_line() && !strokes[k].is_closed()).collect();
    arcs.sort_by(|&a, &b| strokes[b].carrier.radius().total_cmp(&strokes[a].carrier.radius()));
    for k in arcs {
        let arc = &strokes[k];
        let neighbour = |side: usize| {
            let (end, along) = (arc.carrier.at(arc.firm[side]), arc.carrier.tangent(arc.firm[side]));
            let reach = gauge.pen * if arc.style == Style::Solid { 1.5 } else { 4.0 };
            let runs_on = |other: &&Stroke| {
                let is_part = other.role == Role::Line && other.style != Style::Chain;
                let is_smooth = other.carrier.tangent(other.place(end)).perp(&along).abs() <= MOST_KINK;
                is_part
                    && is_smooth
                    && other.carrier.radius() > arc.carrier.radius() + gauge.pen
                    && other.distance(end) <= reach
            };
            let near = tree.meeting(&Bounds::around(end, reach)).into_iter().map(|k| &strokes[k]).filter(runs_on);
            let miss = |other: &&Stroke| other.carrier.offset(end).abs() + f64::from(other.is_thin) * gauge.slack;
            near.min_by(|a, b| miss(a).total_cmp(&miss(b))).map(|other| other.carrier)
        };
        let others: Vec<_> = (0..2).filter_map(neighbour).collect();
        let choices = [&others[..]].into_iter().chain(others.chunks(1)).filter(|choice| !choice.is_empty());
        if let Some(carrier) = choices.into_iter().find_map(|others| touching(arc, others, gauge)) {
            strokes[k].move_to(carrier);
        }
    }
}

/// The circle that touches the others, if it fits the arc's points about as well as its own.
fn touching(arc: &Stroke, others: &[Carrier], gauge: &Gauge) -> Option<Carrier> {
    let first = arc.carrier.touching(&arc.points, others)?;
    let Carrier::Circle { center, .. } = first else { return None };
    // Past a point of contact, the points are those of the neighbour.
    let contacts: Vec<_> = others.iter().map(|other| arc.place(other.at(other.place(center, 0.0)))).collect();
    let is_own = |p: &Point2| {
        let from_middle = arc.place(*p) - arc.middle();
        contacts.iter().all(|contact| from_middle / (contact - arc.middle()) <= 1.0)
    };
    let own: Vec<_> = arc.points.iter().copied().filter(is_own).collect();
    let second = first.touching(&own, others).filter(|_| 2 * own.len() > arc.points.len())?;
    let is_same_way = second.tangent(second.place(own[0], 0.0)).dot(&arc.carrier.tangent(arc.place(own[0]))) > 0.0;
    (is_same_way
        && second.misfit(&own)
            <= arc.carrier.misfit(&own).hypot(MOST_ADDED * gauge.slack) + MOST_ADDED * gauge.slack / 2.0)
        .then_some(second)
}
