//! Finds a short slanted line that tidying made level or upright, because its ends were within the tolerance of one level.

use crate::geom::{BoxTree, Curve2};
use crate::sheet::drawing::{Doubt, DoubtKind, Drawing, View};
use crate::sheet::layout::figure;

/// Rounding alone makes the ends of a level line differ by less than this share of the tolerance.
const ROUNDING: f64 = 0.75;
/// A line that rises by less than this share of its length is as good as level.
const SLOPE: f64 = 0.1;

pub(crate) fn doubt(drawn: &Drawing, tidied: &Drawing) -> Option<Doubt> {
    let mut views = drawn.views.iter().zip(&tidied.views);
    let (view, curve) = views.find_map(|(drawn, view)| Some((view, squared(drawn, view, tidied.noise)?)))?;
    let message = format!(
        "A short line of the {} view may be slanted. It was read as square, for the lines are good only to {} mm; \
         --tolerance sets it.",
        view.name,
        figure(tidied.noise)
    );
    let points = curve.ends().map(|end| (end - view.bounds().low).into());
    Some(Doubt::new(DoubtKind::Resolution, message).at(&view.name, points.to_vec()))
}

fn squared<'a>(drawn: &'a View, tidied: &View, tolerance: f64) -> Option<&'a Curve2> {
    let rise = |curve: &Curve2| curve.bounds().extent().min();
    let is_slanted = |curve: &&Curve2| {
        curve.is_line()
            && (ROUNDING * tolerance..2.0 * tolerance).contains(&rise(curve))
            && rise(curve) > SLOPE * curve.length()
    };
    let mut slanted = drawn.lines.iter().map(|line| &line.curve).filter(is_slanted).peekable();
    slanted.peek()?;
    let tree = BoxTree::new(tidied.lines.iter().map(|line| line.curve.bounds().grown(tolerance)));
    slanted.find(|curve| {
        let middle = curve.at(0.5);
        let near = tree.matching(|bounds| bounds.contains(&middle)).into_iter().map(|k| &tidied.lines[k].curve);
        let nearest = near.min_by(|a, b| a.distance(&middle).total_cmp(&b.distance(&middle)));
        nearest.is_some_and(|line| line.is_line() && rise(line) < SLOPE * rise(curve))
    })
}
