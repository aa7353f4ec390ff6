//! B-splines as files define them, turned into lines, ellipses and chains of cubic Béziers.
//!
//! Lines, polynomial spans up to degree three and elliptic spans are exact. The rest are followed to
//! [`ACCURACY`] of the curve's own size.

use std::f64::consts::TAU;

use super::{in_range, is_point};
use crate::base::limits::MAX_SPLINE_DEGREE;
use crate::geom::{Bounds, Curve, Ellipse, Point, ROUNDING, SMOOTH_ANGLE, Spline, Vector, unit};

const ACCURACY: f64 = 5e-7;
/// A span is halved at most this often.
const DEEPEST: u32 = 8;
/// An elliptic span whose middle weight is nearer to one than this is too flat to tell its centre.
const FLATTEST: f64 = 1e-5;

/// A pole times its weight, and the weight.
type Weighted<const D: usize> = (Vector<D>, f64);

/// A rational B-spline, as the Bézier poles of each span.
pub(crate) struct Nurbs<const D: usize> {
    spans: Vec<Vec<Weighted<D>>>,
    error: f64,
}

impl<const D: usize> Nurbs<D> {
    /// `weights` may be empty. The error says what is wrong with the definition.
    pub fn new(degree: usize, poles: &[Point<D>], knots: &[f64], weights: &[f64]) -> Result<Self, String> {
        Self::within(degree, poles, knots, weights, [f64::MIN, f64::MAX])
    }

    /// The same between two values of its parameter.
    pub fn within(
        degree: usize,
        poles: &[Point<D>],
        knots: &[f64],
        weights: &[f64],
        [from, to]: [f64; 2],
    ) -> Result<Self, String> {
        validate(degree, poles, knots, weights)?;
        let weight = |k: usize| weights.get(k).copied().unwrap_or(1.0);
        let weighted: Vec<_> = poles.iter().enumerate().map(|(k, p)| (p.coords * weight(k), weight(k))).collect();
        let shortest = (knots[poles.len()] - knots[degree]) * ROUNDING;
        let spans: Vec<_> = (degree..poles.len())
            .map(|k| (k, [knots[k].max(from), knots[k + 1].min(to)]))
            .filter(|(_, [start, end])| end - start > shortest)
            .map(|(k, ends)| bezier_poles(&weighted[k - degree..=k], &knots[k + 1 - degree..=k + degree], ends))
            .collect();
        if spans.is_empty() {
            return Err("the spline's knots are all equal, or outside its range".to_owned());
        }
        Ok(Self { spans, error: ACCURACY * Bounds::of(poles.iter().copied()).diagonal() })
    }

    /// The curve in pieces that are each smooth and of one kind, joined end to end.
    pub fn pieces(&self) -> Vec<Curve<D>> {
        let mut pieces: Vec<Curve<D>> = Vec::new();
        for next in self.spans.iter().map(|span| self.piece(span)).filter(|piece| !is_point(piece)) {
            if !pieces.last_mut().is_some_and(|last| self.absorb(last, &next)) {
                pieces.push(next);
            }
        }
        pieces
    }

    /// The curve in one piece, corners and all.
    pub fn whole(&self) -> Curve<D> {
        <[Curve<D>; 1]>::try_from(self.pieces()).map(|[only]| only).unwrap_or_else(|_| {
            let mut poles = vec![evaluate(&self.spans[0], 0.0).0];
            self.spans.iter().for_each(|span| self.follow(span, 0.0, 1.0, 0, &mut poles));
            Curve::Spline(Spline { poles })
        })
    }

    fn piece(&self, span: &[Weighted<D>]) -> Curve<D> {
        let place = |(p, w): Weighted<D>| Point::from(p / w);
        match *span {
            [a, b] => Curve::Line(place(a), place(b)),
            [a, b, c] if b.1 < (1.0 - FLATTEST) * (a.1 * c.1).sqrt() => {
                Curve::Ellipse(elliptic([a, b, c].map(place), b.1 / (a.1 * c.1).sqrt()))
            }
            _ => {
                let mut poles = vec![place(span[0])];
                self.follow(span, 0.0, 1.0, 0, &mut poles);
                Curve::Spline(Spline { poles })
            }
        }
    }

    /// Appends cubics that follow a stretch of a span.
    fn follow(&self, span: &[Weighted<D>], from: f64, to: f64, depth: u32, poles: &mut Vec<Point<D>>) {
        let ((a, da), (d, dd)) = (evaluate(span, from), evaluate(span, to));
        let third = (to - from) / 3.0;
        let cubic = [a, a + da * third, d - dd * third, d];
        let strays = |t: f64| {
            (evaluate(&cubic.map(|p| (p.coords, 1.0)), t).0 - evaluate(span, from + (to - from) * t).0).norm()
                > self.error
        };
        let exact = span.len() <= 4 && span.iter().all(|pole| pole.1 == span[0].1);
        if !exact && depth < DEEPEST && [0.5, 0.25, 0.75].into_iter().any(strays) {
            self.follow(span, from, (from + to) / 2.0, depth + 1, poles);
            self.follow(span, (from + to) / 2.0, to, depth + 1, poles);
        } else {
            poles.extend(&cubic[1..]);
        }
    }

    /// Lengthens `last` by `next` if that only continues it.
    fn absorb(&self, last: &mut Curve<D>, next: &Curve<D>) -> bool {
        if last.tangent(1.0).dot(&next.tangent(0.0)) < SMOOTH_ANGLE.cos() && !stands_still(last, next) {
            return false;
        }
        match (last, next) {
            (Curve::Spline(last), Curve::Spline(next)) => last.poles.extend(&next.poles[1..]),
            (Curve::Ellipse(last), Curve::Ellipse(e)) => {
                let whole = Curve::Ellipse(last.whole());
                let on_it = |p: Point<D>| (whole.at(last.angle_of(&p) / TAU) - p).norm() <= self.error;
                if last.sweep + e.sweep > TAU + ACCURACY || ![0.3, 0.6, 1.0].into_iter().all(|t| on_it(next.at(t))) {
                    return false;
                }
                last.sweep = (last.sweep + e.sweep).min(TAU);
            }
            _ => return false,
        }
        true
    }
}

/// Whether doubled poles leave the joint without a tangent to compare.
fn stands_still<const D: usize>(last: &Curve<D>, next: &Curve<D>) -> bool {
    last.velocity(1.0) == Vector::<D>::zeros() || next.velocity(0.0) == Vector::<D>::zeros()
}

fn validate<const D: usize>(degree: usize, poles: &[Point<D>], knots: &[f64], weights: &[f64]) -> Result<(), String> {
    let count = poles.len();
    let fault = if !(1..=MAX_SPLINE_DEGREE).contains(&degree) {
        format!("the spline's degree is {degree}, and must be from 1 to {MAX_SPLINE_DEGREE}")
    } else if count <= degree {
        format!("a spline of degree {degree} needs {} control points or more, and has {count}", degree + 1)
    } else if knots.len() != count + degree + 1 {
        format!("the spline needs {} knots, and has {}", count + degree + 1, knots.len())
    } else if !knots.iter().chain(poles.iter().flat_map(|p| p.iter())).copied().all(in_range) {
        "a knot or a control point of the spline is not a finite number".to_owned()
    } else if !knots.is_sorted() {
        "the spline's knots are not in ascending order".to_owned()
    } else if !weights.is_empty() && (weights.len() != count || !weights.iter().all(|&w| w > 0.0 && in_range(w))) {
        "the spline needs one positive weight for each control point".to_owned()
    } else {
        return Ok(());
    };
    Err(fault)
}

fn mix<const D: usize>(a: Weighted<D>, b: Weighted<D>, t: f64) -> Weighted<D> {
    (a.0 + (b.0 - a.0) * t, a.1 + (b.1 - a.1) * t)
}

/// The Bézier poles of a stretch of the middle span of `knots`: its blossoms at the two ends.
fn bezier_poles<const D: usize>(poles: &[Weighted<D>], knots: &[f64], [start, end]: [f64; 2]) -> Vec<Weighted<D>> {
    let degree = poles.len() - 1;
    let mut row = poles.to_vec();
    let blossom = |late: usize| {
        row.copy_from_slice(poles);
        for level in 0..degree {
            let t = if level < late { end } else { start };
            for k in 0..degree - level {
                let (low, high) = (knots[k + level], knots[k + degree]);
                row[k] = mix(row[k], row[k + 1], (t - low) / (high - low));
            }
        }
        row[0]
    };
    (0..=degree).map(blossom).collect()
}

/// A point of a rational Bézier curve, and the derivative there.
fn evaluate<const D: usize>(span: &[Weighted<D>], t: f64) -> (Point<D>, Vector<D>) {
    let mut row = [span[0]; MAX_SPLINE_DEGREE + 1];
    row[..span.len()].copy_from_slice(span);
    for count in (2..span.len()).rev() {
        (0..count).for_each(|k| row[k] = mix(row[k], row[k + 1], t));
    }
    let (a, b) = (row[0], row[1]);
    let (sum, weight) = mix(a, b, t);
    let point = sum / weight;
    (point.into(), (b.0 - a.0 - point * (b.1 - a.1)) * ((span.len() - 1) as f64 / weight))
}

/// The arc with these Bézier poles, whose middle weight is the cosine of half its sweep.
fn elliptic<const D: usize>([from, apex, to]: [Point<D>; 3], weight: f64) -> Ellipse<D> {
    let half = weight.acos();
    let center = apex + (nalgebra::center(&from, &to) - apex) / half.sin().powi(2);
    Ellipse {
        center,
        u: (apex - center) * weight,
        v: (to - from) / (2.0 * half.sin()),
        start: -half,
        sweep: 2.0 * half,
    }
}

/// The cubic through the points with continuous curvature and a parameter that runs by chord length, as drafting
/// programs fit it. A zero end tangent leaves that end free. `None` if there are not two distinct points.
pub(crate) fn fitted<const D: usize>(points: &[Point<D>], tangents: [Vector<D>; 2], closed: bool) -> Option<Curve<D>> {
    let mut points = points.to_vec();
    points.extend(points.first().copied().filter(|_| closed));
    points.dedup();
    let spans = points.len().checked_sub(1).filter(|&spans| spans > 0)?;
    if !closed || tangents[0] != Vector::<D>::zeros() {
        return Some(Curve::Spline(Spline { poles: fitted_poles(&points, tangents.map(unit)) }));
    }
    // An end's influence falls nearly fourfold at each point, so a long run-up stands in for a periodic system.
    const RUN_UP: usize = 16;
    let lead = RUN_UP.next_multiple_of(spans);
    let round: Vec<_> = points[..spans].iter().copied().cycle().take(spans + 2 * lead + 1).collect();
    let poles = fitted_poles(&round, [Vector::zeros(); 2]);
    Some(Curve::Spline(Spline { poles: poles[3 * lead..=3 * (lead + spans)].to_vec() }))
}

fn fitted_poles<const D: usize>(points: &[Point<D>], [first, last]: [Vector<D>; 2]) -> Vec<Point<D>> {
    let chords: Vec<_> = points.windows(2).map(|pair| ((pair[1] - pair[0]).norm(), unit(pair[1] - pair[0]))).collect();
    let end = |given: Vector<D>, chord: Vector<D>| {
        if given == Vector::<D>::zeros() { (0.5, chord * 1.5) } else { (0.0, given) }
    };
    // The tridiagonal system for the derivatives, eliminated forwards: row k says d[k] + upper * d[k + 1] = right.
    let mut rows = vec![end(first, chords[0].1)];
    for pair in chords.windows(2) {
        let ([(before, enter), (after, leave)], (upper, right)) = ([pair[0], pair[1]], rows[rows.len() - 1]);
        let pivot = 2.0 * (before + after) - after * upper;
        rows.push((before / pivot, ((enter * after + leave * before) * 3.0 - right * after) / pivot));
    }
    let ((lower, closing), (upper, right)) = (end(last, chords[chords.len() - 1].1), rows[rows.len() - 1]);
    let mut leaving = (closing - right * lower) / (1.0 - lower * upper);
    let mut poles = vec![points[points.len() - 1]];
    for (k, (upper, right)) in rows.into_iter().enumerate().rev() {
        let (entering, third) = (right - leaving * upper, chords[k].0 / 3.0);
        poles.extend([points[k + 1] - leaving * third, points[k] + entering * third, points[k]]);
        leaving = entering;
    }
    poles.reverse();
    poles
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::{Point2, Vector2, roots};

    #[test]
    fn a_nine_point_circle_is_one_circle() {
        let square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)];
        let poles = square.map(|(x, y)| Point2::new(5.0 + 2.0 * f64::from(x), 2.0 * f64::from(y)));
        let weights: Vec<_> = (0..9).map(|k| if k % 2 == 1 { 0.5f64.sqrt() } else { 1.0 }).collect();
        let knots = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4].map(f64::from);
        let circle = Nurbs::new(2, &poles, &knots, &weights).unwrap().whole();
        let (center, radius) = circle.circle().unwrap();
        assert!((center - Point2::new(5.0, 0.0)).norm() < 1e-12 && (radius - 2.0).abs() < 1e-12);
        assert!((circle.length() - 2.0 * TAU).abs() < 1e-9);
    }

    #[test]
    fn a_hyperbola_is_followed() {
        let poles = [Point2::new(0.5, 2.0), Point2::new(0.8, 0.8), Point2::new(2.0, 0.5)];
        let curve = Nurbs::new(2, &poles, &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0], &[1.0, 1.25, 1.0]).unwrap().whole();
        assert!(roots::steps(100).map(|t| curve.at(t)).all(|p| (p.x * p.y - 1.0).abs() < 3e-6));
    }

    #[test]
    fn an_unclamped_cubic_starts_at_the_weighted_mean_of_three_poles() {
        let poles = [(0.0, 0.0), (6.0, 6.0), (12.0, 0.0), (18.0, 6.0)].map(|(x, y)| Point2::new(x, y));
        let curve = Nurbs::new(3, &poles, &[0, 1, 2, 3, 4, 5, 6, 7].map(f64::from), &[]).unwrap().whole();
        assert!((curve.at(0.0) - Point2::new(6.0, 4.0)).norm() < 1e-12);
        assert!((curve.at(1.0) - Point2::new(12.0, 2.0)).norm() < 1e-12);
    }

    #[test]
    fn a_closed_fit_through_points_of_a_circle_follows_it() {
        let points: Vec<_> = roots::steps(24).map(|t| Point2::new((t * TAU).cos(), (t * TAU).sin())).take(24).collect();
        let curve = fitted(&points, [Vector2::zeros(); 2], true).unwrap();
        assert!(roots::steps(97).all(|t| (curve.at(t).coords.norm() - 1.0).abs() < 2e-5));
        assert_eq!(curve.at(0.0), points[0]);
    }
}
