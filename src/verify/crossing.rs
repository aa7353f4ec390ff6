//! Where the lines of a view cross, or end on one another: the only places at which visibility can change.
//!
//! A touch is not looked for, as it is ill-conditioned. Where one matters, an edge or a silhouette ends there.

use std::cell::OnceCell;

use super::STAGE;
use super::carrier::Carrier;
use super::ink::passes;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::roots::stations;
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Tolerance, left_of, unit};

/// Two chords that would cross if they were longer by this share are worth refining.
const OVERSHOOT: f64 = 0.25;
/// Curves that meet at less than this angle run together, and do not cross.
const SHALLOW: f64 = 1e-3;
const NEWTON_STEPS: usize = 8;

/// The parameters of a curve's chords, and their ends.
type Chords = Vec<(f64, Point2)>;

/// For each carrier, its stations: between two of them it has the same members and the same visibility.
pub(super) fn cuts(carriers: &[Carrier], tolerance: Tolerance, budget: &Budget) -> Result<Vec<Vec<f64>>> {
    let own = |carrier: &Carrier| {
        stations(carrier.members.iter().flat_map(|m| m.span).collect(), tolerance.point / carrier.curve.length())
    };
    let mut cuts: Vec<_> = carriers.iter().map(own).collect();
    if !carriers.iter().all(|carrier| carrier.curve.is_line()) {
        cut_at_ends(carriers, &mut cuts, tolerance);
    }
    let tree = BoxTree::new(carriers.iter().map(|carrier| carrier.curve.bounds()));
    let chords: Vec<OnceCell<Chords>> = vec![OnceCell::new(); carriers.len()];
    let chords_of = |k: usize| {
        let curve = &carriers[k].curve;
        chords[k].get_or_init(|| curve.chords(tolerance.spline).into_iter().map(|t| (t, curve.at(t))).collect())
    };
    for (i, Carrier { curve: a, .. }) in carriers.iter().enumerate() {
        budget.check_every(i, STAGE)?;
        tree.search(passes(a, tolerance.point), |j| {
            let b = &carriers[j].curve;
            let mut cut = |s: f64, t: f64| {
                cuts[i].push(s);
                cuts[j].push(t);
            };
            match (a, b) {
                (Curve2::Line(..), Curve2::Line(..)) if j <= i => {}
                (Curve2::Line(p, q), Curve2::Line(r, s)) => {
                    let slack = [q - p, s - r].map(|along| tolerance.point / along.norm());
                    chord_crossing([*p, *q], [*r, *s], slack).into_iter().for_each(|[s, t]| cut(s, t));
                }
                (Curve2::Line(p, q), _) => {
                    let normal = left_of(q - p);
                    for t in b.crossings(&normal, p.coords.dot(&normal)) {
                        let (s, distance) = a.nearest(&b.at(t));
                        if distance <= tolerance.spline {
                            cut(s, t);
                        }
                    }
                }
                _ if b.is_line() || j <= i || concentric(a, b, tolerance) => {}
                _ => curve_crossings([a, b], [chords_of(i), chords_of(j)], tolerance, cut),
            }
        });
    }
    let tidy = |(cuts, carrier): (_, &Carrier)| stations(cuts, tolerance.point / carrier.curve.length());
    Ok(cuts.into_iter().zip(carriers).map(tidy).collect())
}

/// Cuts every carrier where a member of another ends on it.
fn cut_at_ends(carriers: &[Carrier], cuts: &mut [Vec<f64>], tolerance: Tolerance) {
    let of_carrier = |k: usize| cuts[k].iter().map(move |&t| (k, carriers[k].curve.at(t)));
    let ends: Vec<_> = (0..carriers.len()).flat_map(of_carrier).collect();
    let tree = BoxTree::new(ends.iter().map(|end| Bounds::around(end.1, 0.0)));
    for (k, Carrier { curve, .. }) in carriers.iter().enumerate() {
        tree.search(passes(curve, tolerance.spline), |end| {
            if ends[end].0 != k {
                let (t, distance) = curve.nearest(&ends[end].1);
                cuts[k].extend((distance <= tolerance.spline).then_some(t));
            }
        });
    }
}

fn concentric(a: &Curve2, b: &Curve2, tolerance: Tolerance) -> bool {
    a.circle().zip(b.circle()).is_some_and(|(a, b)| (a.0 - b.0).norm() <= tolerance.point)
}

/// The parameters at which two chords cross, each of them lengthened at both ends by its share in `slack`.
fn chord_crossing([p, q]: [Point2; 2], [r, s]: [Point2; 2], slack: [f64; 2]) -> Option<[f64; 2]> {
    let area = (q - p).perp(&(s - r));
    let at = [(r - p).perp(&(s - r)) / area, (r - p).perp(&(q - p)) / area];
    (0..2).all(|k| (-slack[k]..=1.0 + slack[k]).contains(&at[k])).then_some(at)
}

fn curve_crossings(curves: [&Curve2; 2], chords: [&Chords; 2], tolerance: Tolerance, mut cut: impl FnMut(f64, f64)) {
    let window = Bounds::of(chords[1].iter().map(|end| end.1)).grown(tolerance.spline);
    for a in chords[0].windows(2).filter(|a| Bounds::of([a[0].1, a[1].1]).meets(&window)) {
        for b in chords[1].windows(2) {
            let Some([s, t]) = chord_crossing([a[0].1, a[1].1], [b[0].1, b[1].1], [OVERSHOOT; 2]) else { continue };
            let guess = [a[0].0 + (a[1].0 - a[0].0) * s, b[0].0 + (b[1].0 - b[0].0) * t];
            refined(curves, guess, tolerance).into_iter().for_each(|[s, t]| cut(s, t));
        }
    }
}

/// The crossing near a guess, by Newton's method.
fn refined([a, b]: [&Curve2; 2], guess: [f64; 2], tolerance: Tolerance) -> Option<[f64; 2]> {
    let [mut s, mut t] = guess;
    for _ in 0..NEWTON_STEPS {
        (s, t) = (s.clamp(0.0, 1.0), t.clamp(0.0, 1.0));
        let (gap, da, db) = (b.at(t) - a.at(s), a.velocity(s), b.velocity(t));
        if unit(da).perp(&unit(db)).abs() < SHALLOW {
            return None;
        }
        if gap.norm() <= tolerance.exact() {
            return Some([s, t]);
        }
        (s, t) = (s + gap.perp(&db) / da.perp(&db), t + gap.perp(&da) / da.perp(&db));
    }
    None
}
