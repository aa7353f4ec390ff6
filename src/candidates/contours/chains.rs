//! Joins the splines that run on from each other into one profile.
//!
//! A program cuts a curve wherever an edge behind it ends, and fits each piece by itself. Their walls would miss each
//! other by a hair.

use crate::geom::{Curve2, Point2, SMOOTH_ANGLE, Spline, roots, unit};

/// The splines, with those joined whose ends are within `near` and in line.
pub(super) fn joined(splines: &[&Curve2], near: f64) -> Vec<Curve2> {
    let poles = |curve: &&Curve2| if let Curve2::Spline(spline) = curve { Some(spline.poles.clone()) } else { None };
    let (mut rest, mut chains): (Vec<_>, _) = (splines.iter().rev().filter_map(poles).collect(), Vec::new());
    while let Some(mut chain) = rest.pop() {
        for _end in 0..2 {
            while let Some(mut next) = take_continuation(&chain, &mut rest, near) {
                weld(&mut chain, &mut next);
                chain.extend(&next[1..]);
            }
            chain.reverse();
        }
        if runs_on(&chain, &chain, near) {
            let (start, end) = chain.split_at_mut(2);
            weld(end, start);
        }
        chains.push(Curve2::Spline(Spline { poles: chain }));
    }
    chains
}

/// A chain in stretches that each turn little. Other programs measure a face with a fixed number of
/// points, and get a wrong volume from a wall that winds more.
pub(super) fn stretches(chain: Curve2) -> Vec<Curve2> {
    /// In radians, either way: a little more than a right angle.
    const MOST_TURN: f64 = 2.0;
    let Curve2::Spline(spline) = &chain else { return vec![chain] };
    let tangents: Vec<_> = roots::steps(2 * chain.strides()).map(|t| chain.tangent(t)).collect();
    let turn: f64 = tangents.windows(2).map(|pair| pair[0].angle(&pair[1])).sum();
    if turn <= MOST_TURN || spline.spans() < 2 {
        return vec![chain];
    }
    let middle = 3 * (spline.spans() / 2);
    let halves = [&spline.poles[..=middle], &spline.poles[middle..]];
    halves.into_iter().flat_map(|poles| stretches(Curve2::Spline(Spline { poles: poles.to_vec() }))).collect()
}

/// Whether two curves are an even distance apart, but for where a corner cuts them off aslant.
pub(super) fn are_parallel(first: &Curve2, second: &Curve2, near: f64) -> bool {
    /// Curves that are nearer than this many tolerances are one.
    const LEAST_GAP: f64 = 4.0;
    const STATIONS: [f64; 5] = [0.2, 0.35, 0.5, 0.65, 0.8];
    let gap = second.distance(&first.at(0.5));
    let keeps =
        |own: &Curve2, other: &Curve2| STATIONS.iter().all(|&t| (other.distance(&own.at(t)) - gap).abs() <= near);
    gap > LEAST_GAP * near && keeps(first, second) && keeps(second, first)
}

/// Takes out the spline that goes on from the end of a chain, and turns it to start there.
fn take_continuation(chain: &[Point2], rest: &mut Vec<Vec<Point2>>, near: f64) -> Option<Vec<Point2>> {
    for k in 0..rest.len() {
        for _way in 0..2 {
            if runs_on(chain, &rest[k], near) {
                return Some(rest.remove(k));
            }
            rest[k].reverse();
        }
    }
    None
}

fn runs_on(first: &[Point2], second: &[Point2], near: f64) -> bool {
    let ([.., before, end], [start, after, ..]) = (first, second) else { return false };
    (end - start).norm() <= near && (unit(end - before) - unit(after - start)).norm() <= SMOOTH_ANGLE
}

/// Gives the end of one and the start of the other one place and one direction.
fn weld(first: &mut [Point2], second: &mut [Point2]) {
    let ([.., before, end], [start, after, ..]) = (first, second) else { return };
    let (joint, along) = (nalgebra::center(end, start), unit(*after - *start + (*end - *before)));
    *before = joint - along * (*end - *before).norm();
    *after = joint + along * (*after - *start).norm();
    (*end, *start) = (joint, joint);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn arc(start: f64, sweep: f64) -> Curve2 {
        Curve2::arc(Point2::origin(), 10.0, start, sweep).as_spline()
    }

    #[test]
    fn pieces_of_one_curve_join_whichever_way_they_run_and_a_corner_does_not() {
        let pieces = [arc(1.0, 1.0), arc(2.00001, 0.5).reversed(), arc(0.0, 1.0)];
        let corner = Curve2::Line(Point2::new(10.0, 0.0), Point2::origin()).as_spline();
        let chains = joined(&pieces.iter().chain([&corner]).collect::<Vec<_>>(), 1e-3);
        let lengths: Vec<_> = chains.iter().map(|chain| chain.length().round()).collect();
        assert_eq!(lengths, [25.0, 10.0]);
    }

    #[test]
    fn a_chain_that_turns_by_well_over_a_right_angle_is_halved() {
        assert_eq!(stretches(arc(0.0, 1.6)).len(), 1);
        let halves = stretches(arc(0.0, 3.0));
        assert_eq!(halves.len(), 2);
        assert!((halves[0].at(1.0) - halves[1].at(0.0)).norm() < 1e-12);
    }
}
