//! Closes hidden circles whose loose dashes were not all joined.
//!
//! A pattern of dashes seldom comes out even round a circle, and a dimension can cover a dash. No edge ends in the void,
//! so a hidden circle that lacks only short stretches between free ends is whole.

use std::f64::consts::TAU;

use crate::geom::{Curve2, roots};
use crate::sheet::drawing::{Line, Style};

/// The share of a circle that its arcs must cover.
const NEARLY_WHOLE: f64 = 0.85;
/// A piece lies on a circle if it is within this many tolerances of it. Dashes are cut from chords.
const ON_CIRCLE: f64 = 3.0;

pub(crate) fn close(lines: &mut Vec<Line>, tolerance: f64) {
    let is_open_arc = |line: &&Line| {
        line.style == Style::Hidden && matches!(&line.curve, Curve2::Ellipse(arc) if !arc.is_full() && arc.sweep > 2.0)
    };
    let circles: Vec<_> = lines.iter().filter(is_open_arc).filter_map(|line| line.curve.circle()).collect();
    for (center, radius) in circles {
        let whole = Curve2::arc(center, radius, 0.0, TAU);
        let lies_on = |line: &Line| roots::steps(4).all(|t| whole.distance(&line.curve.at(t)) <= ON_CIRCLE * tolerance);
        let is_another = |line: &Line| {
            is_open_arc(&line) && line.curve.circle().is_some_and(|other| (other.1 - radius).abs() > tolerance)
        };
        let is_whole = |line: &Line| matches!(&line.curve, Curve2::Ellipse(arc) if arc.is_full());
        let lies_on = |line: &Line| lies_on(line) && !is_another(line) && !is_whole(line);
        let (own, others): (Vec<_>, Vec<_>) =
            lines.iter().partition(|line| line.style == Style::Hidden && lies_on(line));
        let covered: f64 = own.iter().map(|line| line.curve.length()).sum();
        let is_free = |end| others.iter().all(|other| other.curve.distance(&end) > ON_CIRCLE * tolerance);
        if covered >= NEARLY_WHOLE * whole.length() && own.iter().flat_map(|line| line.curve.ends()).all(is_free) {
            *lines = others.into_iter().cloned().chain([Line::new(whole, Style::Hidden)]).collect();
        }
    }
}
