//! Turns a chain of chords back into the lines, arcs, ellipses and splines that it was made from.
//!
//! A corner stays a corner, so a hexagon stays a hexagon. Every point of the chain lies within the tolerance of the
//! result.

use std::ops::Range;

use super::fit::{self, Conic};
use crate::geom::{Curve2, Point2, Spline};

/// No program draws a curve with chords that turn further than this (radians): fourteen to a circle.
pub(super) const MOST_TURN: f64 = 0.46;
/// The dashes of a curve can each be one chord, and the gaps are chords too.
const MOST_DASH_TURN: f64 = 1.1;
/// Any three points lie on a circle, so it takes this many chords to show an arc.
const ARC_CHORDS: usize = 3;
/// An arc with fewer chords than this may be a stretch of some other curve, and a spline needs as many.
const SURE_CHORDS: usize = 6;
/// A chord that is this many times as long as its neighbour is a straight line.
const LONG_CHORD: f64 = 4.0;
/// The chords of one arc are equal, but for this factor.
const UNEVEN: f64 = 1.8;
/// A chain shorter than this many tolerances fits an arc about nearly any centre that it faces.
const SHORTEST_CONCENTRIC: f64 = 25.0;
/// A circle lends its centre to arcs of up to this many times its radius, as a bore does to the tips of a gear.
const FARTHEST_CONCENTRIC: f64 = 12.0;
/// A spline's knots are at least this many tolerances apart, or it would follow the noise.
const KNOT_SPACING: f64 = 10.0;

#[derive(Clone, Copy)]
pub(super) struct Chain<'a> {
    pub points: &'a [Point2],
    pub tolerance: f64,
    /// Whether the points are those of dashes, and so unevenly spaced.
    pub dashed: bool,
    /// The centres and radii of the view's circles. Short arcs often share such a centre.
    pub circles: &'a [(Point2, f64)],
}

/// Some of a chain's chords, and the line or arc that they make.
struct Piece {
    chords: Range<usize>,
    curve: Curve2,
}

impl Chain<'_> {
    pub fn curves(self) -> Vec<Curve2> {
        let mut points = self.points.to_vec();
        points.dedup();
        let last = points.len().saturating_sub(1);
        if last > 2 && (points[0] - points[last]).norm() <= self.tolerance {
            // A ring starts anywhere. Start it after its longest chord or at a corner, so that no curve is cut.
            let length = |k: &usize| (points[k + 1] - points[*k]).norm();
            let longest = (0..last).max_by(|a, b| length(a).total_cmp(&length(b)));
            let corner = (0..last).find(|&k| self.is_corner([points[(k + last - 1) % last], points[k], points[k + 1]]));
            points.pop();
            points.rotate_left(corner.or(longest).unwrap_or(0));
            points.push(points[0]);
        }
        let corners = (1..last).filter(|&k| self.is_corner([points[k - 1], points[k], points[k + 1]]));
        let stops: Vec<_> = [0].into_iter().chain(corners).chain([last]).collect();
        let runs = stops.windows(2).filter(|pair| pair[1] > pair[0]);
        runs.flat_map(|pair| Chain { points: &points[pair[0]..=pair[1]], ..self }.smooth_curves()).collect()
    }

    fn is_corner(&self, [a, b, c]: [Point2; 3]) -> bool {
        let doubt = self.tolerance / (b - a).norm() + self.tolerance / (c - b).norm();
        (b - a).angle(&(c - b)) > doubt.min(1.0) + if self.dashed { MOST_DASH_TURN } else { MOST_TURN }
    }

    fn span(&self, chords: &Range<usize>) -> &[Point2] {
        &self.points[chords.start..=chords.end]
    }

    fn chord(&self, k: usize) -> f64 {
        (self.points[k + 1] - self.points[k]).norm()
    }

    fn smooth_curves(&self) -> Vec<Curve2> {
        if let Some(arc) = self.concentric_arc() {
            return vec![arc];
        }
        let mut pieces = self.pieces();
        (1..pieces.len()).for_each(|k| self.settle_joint(&mut pieces[k - 1..=k]));
        let bends = pieces.chunk_by(|a, b| !self.is_straight(a) && !self.is_straight(b));
        let doubtful = |piece: &Piece| piece.chords.len() < SURE_CHORDS;
        let curves = |bend: &[Piece]| match self.ellipse(bend) {
            Some(ellipse) => vec![ellipse],
            None => bend.chunk_by(|a, b| doubtful(a) && doubtful(b)).flat_map(|run| self.free_form(run)).collect(),
        };
        bends.flat_map(curves).collect()
    }

    /// The arc about a known centre that the whole chain is. By itself, so flat an arc could be a line, or have nearly
    /// any radius.
    fn concentric_arc(&self) -> Option<Curve2> {
        let count = self.points.len() - 1;
        let lengths = || (0..count).map(|k| self.chord(k));
        let is_even =
            lengths().fold(0.0, f64::max) <= UNEVEN * lengths().fold(f64::INFINITY, f64::min) + self.tolerance;
        if count < 2 || !is_even {
            return None;
        }
        let about = |&(center, radius): &(Point2, f64)| {
            let is_near = (self.points[0] - center).norm() <= FARTHEST_CONCENTRIC * radius;
            is_near.then(|| fit::arc_about(center, self.points, self.tolerance))?
        };
        let arc = self.circles.iter().find_map(about)?;
        (SHORTEST_CONCENTRIC * self.tolerance..arc.circle()?.1).contains(&arc.length()).then_some(arc)
    }

    /// From each point on, the longest line or arc.
    fn pieces(&self) -> Vec<Piece> {
        let (mut pieces, mut start, count) = (Vec::new(), 0, self.points.len() - 1);
        while start < count {
            let single =
                || Piece { chords: start..start + 1, curve: Curve2::Line(self.points[start], self.points[start + 1]) };
            let mut best = self.piece(start..count);
            let (mut good, mut bad) = (start + ARC_CHORDS - 1, if best.is_some() { start } else { count });
            while good + 1 < bad {
                let end = (2 * good + 1 - start).min(good.midpoint(bad));
                match self.piece(start..end) {
                    Some(piece) => (good, best) = (end, Some(piece)),
                    None => bad = end,
                }
            }
            let piece = best.unwrap_or_else(single);
            start = piece.chords.end;
            pieces.push(piece);
        }
        pieces
    }

    fn piece(&self, chords: Range<usize>) -> Option<Piece> {
        let points = self.span(&chords);
        let mut lengths: Vec<_> = chords.clone().map(|k| self.chord(k)).collect();
        lengths.sort_by(f64::total_cmp);
        let (usual, longest) = (lengths[lengths.len() / 2], lengths[lengths.len() - 1]);
        let even = self.dashed || longest <= UNEVEN * usual + self.tolerance;
        // A long line would swallow the first chords of the arc that it runs into.
        let line = fit::line(points, self.tolerance).filter(|_| even || chords.len() + 1 == self.points.len());
        let arc = || {
            let arc = (chords.len() >= ARC_CHORDS).then(|| fit::arc(points, self.tolerance))??;
            let sagitta = longest * longest / (8.0 * arc.circle()?.1);
            (even || sagitta <= self.tolerance / 2.0).then_some(arc)
        };
        line.or_else(arc).map(|curve| Piece { chords, curve })
    }

    /// An arc that is grown as far as it fits runs past a smooth joint. Moves the joint back to where both fit best.
    fn settle_joint(&self, pair: &mut [Piece]) {
        let (start, joint, end) = (pair[0].chords.start, pair[0].chords.end, pair[1].chords.end);
        let error =
            |piece: &Piece| self.span(&piece.chords).iter().map(|p| piece.curve.distance(p).powi(2)).sum::<f64>();
        for earlier in (start + ARC_CHORDS..joint).rev().take(SURE_CHORDS).filter(|_| end - joint > 1) {
            if let (Some(a), Some(b)) = (self.piece(start..earlier), self.piece(earlier..end))
                && error(&a) + error(&b) < error(&pair[0]) + error(&pair[1])
            {
                (pair[0], pair[1]) = (a, b);
            }
        }
    }

    fn is_straight(&self, piece: &Piece) -> bool {
        let neighbours =
            [piece.chords.start.checked_sub(1), Some(piece.chords.end).filter(|k| k + 1 < self.points.len())];
        let shortest = neighbours.into_iter().flatten().map(|k| self.chord(k)).fold(f64::INFINITY, f64::min);
        piece.curve.is_line() && piece.curve.length() > LONG_CHORD * shortest.max(LONG_CHORD * self.tolerance)
    }

    fn ellipse(&self, run: &[Piece]) -> Option<Curve2> {
        let [first, .., last] = run else { return None };
        match fit::conic(self.span(&(first.chords.start..last.chords.end)), self.tolerance)? {
            Conic::Ellipse(ellipse) => Some(ellipse),
            Conic::Parabola | Conic::Hyperbola => None,
        }
    }

    /// One curve for a run of short pieces, or the pieces if they are too few to show one.
    fn free_form(&self, run: &[Piece]) -> Vec<Curve2> {
        let points = self.span(&(run[0].chords.start..run[run.len() - 1].chords.end));
        if run.len() < 2 || points.len() <= SURE_CHORDS {
            return run.iter().map(|piece| piece.curve.clone()).collect();
        }
        let (spacing, end) = (KNOT_SPACING * self.tolerance, points[points.len() - 1]);
        let mut knots = vec![points[0]];
        for p in &points[1..] {
            if (p - knots[knots.len() - 1]).norm() > spacing && (p - end).norm() > spacing {
                knots.push(*p);
            }
        }
        knots.push(end);
        knots.dedup();
        let spline = || (knots.len() > 1).then(|| Curve2::Spline(Spline::through(&knots)));
        self.ellipse(run).or_else(spline).into_iter().collect()
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{PI, TAU};

    use super::*;
    use crate::geom::roots;

    fn curves(points: &[Point2], tolerance: f64) -> Vec<Curve2> {
        Chain { points, tolerance, dashed: false, circles: &[] }.curves()
    }

    fn chords(curve: &Curve2, count: usize) -> Vec<Point2> {
        roots::steps(count).map(|t| curve.at(t)).collect()
    }

    #[test]
    fn many_chords_are_a_circle_and_six_are_a_hexagon() {
        let circle = Curve2::arc(Point2::new(5.0, 1.0), 3.0, 0.2, TAU);
        let found = curves(&chords(&circle, 24), 1e-6);
        assert!(found.len() == 1 && (found[0].length() - 6.0 * PI).abs() < 1e-9);
        let found = curves(&chords(&circle, 6), 1e-6);
        assert!(found.len() == 6 && found.iter().all(Curve2::is_line));
    }

    #[test]
    fn a_slot_on_a_coarse_grid_is_two_arcs_and_two_lines() {
        let end = |x: f64, start: f64| chords(&Curve2::arc(Point2::new(x, 0.0), 4.0, start, PI), 18);
        let mut points = [end(20.0, -PI / 2.0), end(0.0, PI / 2.0)].concat();
        points.rotate_left(5);
        points.push(points[0]);
        let on_grid: Vec<_> = points.iter().map(|p| p.map(|x| (x / 0.035).round() * 0.035)).collect();
        let found = curves(&on_grid, 0.035);
        let radii: Vec<_> = found.iter().filter_map(|curve| Some(curve.circle()?.1)).collect();
        assert!(found.len() == 4 && radii.len() == 2 && radii.iter().all(|r| (r - 4.0).abs() < 0.02), "{found:?}");
    }

    #[test]
    fn the_chords_of_a_wave_are_one_spline() {
        let points: Vec<_> = roots::steps(40).map(|t| Point2::new(10.0 * t, (5.0 * t).sin())).collect();
        let found = curves(&points, 1e-6);
        assert!(matches!(found[..], [Curve2::Spline(_)]) && found[0].distance(&Point2::new(3.1, 1.55f64.sin())) < 1e-4);
    }
}
