//! Moves coordinates and radii as little as it takes to make relations between them hold exactly.
//!
//! Relations are imposed one at a time, surest first. One that contradicts those before it, or that would move
//! anything further than its doubt allows, is left out. So nothing ever moves by much more than the tolerance.

use std::collections::{BTreeSet, VecDeque};

use crate::base::effort;
use crate::base::ids::{Table, id};
use crate::geom::{Point2, unit};

id! {
    /// A coordinate or a radius.
    UnknownId
}

/// A relation holds if it fails by less than this share of the tolerance.
const HOLDS: f64 = 1e-7;
/// The step of numeric derivatives, as a share of the tolerance.
const NUDGE: f64 = 1e-2;
/// No unknown moves by more than this many times its doubt.
const MOST_MOVE: f64 = 1.5;
const NEWTON_STEPS: usize = 8;
/// A new relation moves only the nearest unknowns that are tied to it: first those of a few relations, and if that
/// fails those of more.
const MOST_TIED: [usize; 2] = [30, 120];

pub(super) type Place = [UnknownId; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Circle {
    pub center: Place,
    pub radius: UnknownId,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Relation {
    Equals(UnknownId, f64),
    /// The second is greater than the first by this much.
    Apart([UnknownId; 2], f64),
    EquallyApart([UnknownId; 2], [UnknownId; 2]),
    /// The first is midway between the other two.
    Midway(UnknownId, [UnknownId; 2]),
    /// A level is where a circle turns back along an axis, on the side that the sign gives.
    Extreme(UnknownId, Circle, usize, f64),
    OnCircle(Place, Circle),
    OnLine(Place, [Place; 2]),
    /// The step between the first two places is square to the line through the other two.
    Square([Place; 2], [Place; 2]),
    /// A line rises at 45° if the sign is positive, and else falls so.
    Diagonal([Place; 2], f64),
    TouchesLine(Circle, [Place; 2]),
    /// From outside if the sign is positive.
    TouchesCircle(Circle, Circle, f64),
}

impl Relation {
    fn unknowns(&self) -> Vec<UnknownId> {
        let of = |circle: &Circle| vec![circle.center[0], circle.center[1], circle.radius];
        let mut all = match self {
            Self::Equals(unknown, _) => vec![*unknown],
            Self::Apart(pair, _) => pair.to_vec(),
            Self::EquallyApart(ours, theirs) => [*ours, *theirs].concat(),
            Self::Midway(middle, [low, high]) => vec![*middle, *low, *high],
            Self::Extreme(level, circle, axis, _) => vec![*level, circle.center[*axis], circle.radius],
            Self::OnCircle(p, circle) => [p.to_vec(), of(circle)].concat(),
            Self::OnLine(p, [a, b]) => [*p, *a, *b].concat(),
            Self::Square([p, q], [a, b]) => [*p, *q, *a, *b].concat(),
            Self::Diagonal(line, _) => line.concat(),
            Self::TouchesLine(circle, line) => [line.concat(), of(circle)].concat(),
            Self::TouchesCircle(a, b, _) => [of(a), of(b)].concat(),
        };
        all.sort_unstable();
        all.dedup();
        all
    }

    /// By what length it fails.
    fn residual(&self, value: impl Fn(UnknownId) -> f64) -> f64 {
        effort::add(4);
        let at = |place: Place| Point2::from(place.map(&value));
        let beside = |p: Place, [a, b]: [Place; 2]| (at(p) - at(a)).perp(&unit(at(b) - at(a)));
        match *self {
            Self::Equals(unknown, target) => value(unknown) - target,
            Self::Apart([low, high], length) => value(high) - value(low) - length,
            Self::EquallyApart([a, b], [c, d]) => value(b) - value(a) - (value(d) - value(c)),
            Self::Midway(middle, [low, high]) => value(middle) - value(low).midpoint(value(high)),
            Self::Extreme(level, circle, axis, sign) => {
                value(level) - value(circle.center[axis]) - sign * value(circle.radius)
            }
            Self::OnCircle(p, circle) => (at(p) - at(circle.center)).norm() - value(circle.radius),
            Self::OnLine(p, line) => beside(p, line),
            Self::Square([p, q], [a, b]) => (at(p) - at(q)).dot(&unit(at(b) - at(a))),
            Self::Diagonal([a, b], sign) => (at(b) - at(a)).y - sign * (at(b) - at(a)).x,
            Self::TouchesLine(circle, line) => beside(circle.center, line).abs() - value(circle.radius),
            Self::TouchesCircle(a, b, sign) => {
                (at(a.center) - at(b.center)).norm() - (value(a.radius) + sign * value(b.radius)).abs()
            }
        }
    }
}

struct Unknown {
    value: f64,
    start: f64,
    /// How far from `start` its true value can be.
    doubt: f64,
    /// How far it is likely to be.
    error: f64,
    relations: Vec<usize>,
}

pub(super) struct System {
    unknowns: Table<UnknownId, Unknown>,
    relations: Vec<(Relation, Vec<UnknownId>)>,
    tolerance: f64,
}

impl System {
    pub fn new(tolerance: f64) -> Self {
        Self { unknowns: Table::default(), relations: Vec::new(), tolerance }
    }

    pub fn add(&mut self, value: f64, doubt: f64, error: f64) -> UnknownId {
        self.unknowns.push(Unknown { value, start: value, doubt, error, relations: Vec::new() })
    }

    /// Takes another value as the measured one. No relation may hold it yet.
    pub fn restart(&mut self, unknown: UnknownId, value: f64) {
        debug_assert!(self.unknowns[unknown].relations.is_empty());
        (self.unknowns[unknown].value, self.unknowns[unknown].start) = (value, value);
    }

    pub fn value(&self, unknown: UnknownId) -> f64 {
        self.unknowns[unknown].value
    }

    pub fn doubt(&self, unknown: UnknownId) -> f64 {
        self.unknowns[unknown].doubt
    }

    pub fn error(&self, unknown: UnknownId) -> f64 {
        self.unknowns[unknown].error
    }

    pub fn at(&self, place: Place) -> Point2 {
        place.map(|unknown| self.value(unknown)).into()
    }

    /// Makes the relation hold from now on, if it can. Otherwise changes nothing.
    pub fn impose(&mut self, relation: Relation) -> bool {
        let (index, unknowns) = (self.relations.len(), relation.unknowns());
        unknowns.iter().for_each(|&unknown| self.unknowns[unknown].relations.push(index));
        self.relations.push((relation, unknowns));
        if relation.residual(|unknown| self.value(unknown)).abs() <= HOLDS * self.tolerance {
            return true;
        }
        for most in MOST_TIED {
            let (relations, unknowns) = self.tied_to(index, most);
            let before: Vec<_> = unknowns.iter().map(|&unknown| self.value(unknown)).collect();
            let near = |unknown: &Unknown| (unknown.value - unknown.start).abs() <= MOST_MOVE * unknown.doubt;
            if self.solve(&relations, &unknowns) && unknowns.iter().all(|&unknown| near(&self.unknowns[unknown])) {
                return true;
            }
            unknowns.iter().zip(before).for_each(|(&unknown, value)| self.unknowns[unknown].value = value);
            if relations.len() <= most {
                break;
            }
        }
        for unknown in self.relations.pop().into_iter().flat_map(|relation| relation.1) {
            self.unknowns[unknown].relations.pop();
        }
        false
    }

    /// The same for a relation that the sheet states, which may move its unknowns further than others may.
    pub fn insist(&mut self, relation: Relation) {
        let unknowns = relation.unknowns();
        let most = unknowns.iter().map(|&unknown| self.doubt(unknown)).fold(0.0, f64::max);
        let factor = (self.tolerance / most).max(1.0);
        unknowns.into_iter().for_each(|unknown| self.unknowns[unknown].doubt *= factor);
        self.impose(relation);
    }

    /// The unknowns that a change to one relation may move, and all their relations, both ascending.
    fn tied_to(&self, relation: usize, most: usize) -> (Vec<usize>, Vec<UnknownId>) {
        let (mut relations, mut unknowns) = (BTreeSet::from([relation]), BTreeSet::new());
        let mut pending = VecDeque::from([relation]);
        while let Some(next) = pending.pop_front().filter(|_| relations.len() <= most) {
            for &unknown in self.relations[next].1.iter().filter(|&&unknown| unknowns.insert(unknown)) {
                pending.extend(self.unknowns[unknown].relations.iter().filter(|&&other| relations.insert(other)));
            }
        }
        (relations.into_iter().collect(), unknowns.into_iter().collect())
    }

    /// Newton's method, with each step the shortest one as measured in likely errors.
    fn solve(&mut self, relations: &[usize], unknowns: &[UnknownId]) -> bool {
        let mut before = f64::INFINITY;
        for _ in 0..NEWTON_STEPS {
            let residuals: Vec<_> =
                relations.iter().map(|&k| self.relations[k].0.residual(|unknown| self.value(unknown))).collect();
            let error = dot(&residuals, &residuals).sqrt();
            if error <= HOLDS * self.tolerance || error.is_nan() || error > before / 2.0 {
                return error <= HOLDS * self.tolerance;
            }
            before = error;
            let mut slopes = Vec::new();
            for (row, &k) in relations.iter().enumerate() {
                for &unknown in &self.relations[k].1 {
                    let Ok(column) = unknowns.binary_search(&unknown) else { continue };
                    let nudged = |by: f64| {
                        self.relations[k]
                            .0
                            .residual(|other| self.value(other) + if other == unknown { by } else { 0.0 })
                    };
                    let step = NUDGE * self.tolerance;
                    let slope = (nudged(step) - nudged(-step)) / (2.0 * step) * self.error(unknown) / self.tolerance;
                    slopes.push((row, column, slope));
                }
            }
            for (&unknown, step) in unknowns.iter().zip(shortest_solution(&slopes, residuals, unknowns.len())) {
                self.unknowns[unknown].value -= step * self.unknowns[unknown].error / self.tolerance;
            }
        }
        false
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// The shortest `x` that brings `A x` nearest to `b`, by conjugate gradients. `A` is given as row, column, entry.
fn shortest_solution(matrix: &[(usize, usize, f64)], mut b: Vec<f64>, columns: usize) -> Vec<f64> {
    /// The factor by which the squared gradient must fall.
    const REDUCTION: f64 = 1e-12;
    let (mut x, mut direction) = (vec![0.0; columns], vec![0.0; columns]);
    let (mut gradient, mut image) = (vec![0.0; columns], vec![0.0; b.len()]);
    let (mut first, mut last) = (None, f64::INFINITY);
    for _ in 0..4 * columns {
        gradient.fill(0.0);
        matrix.iter().for_each(|&(row, column, entry)| gradient[column] += entry * b[row]);
        let size = dot(&gradient, &gradient);
        if size <= REDUCTION * *first.get_or_insert(size) {
            break;
        }
        direction.iter_mut().zip(&gradient).for_each(|(d, g)| *d = g + *d * size / last);
        last = size;
        image.fill(0.0);
        matrix.iter().for_each(|&(row, column, entry)| image[row] += entry * direction[column]);
        let step = size / dot(&image, &image);
        x.iter_mut().zip(&direction).for_each(|(x, d)| *x += step * d);
        b.iter_mut().zip(&image).for_each(|(b, i)| *b -= step * i);
    }
    x
}
