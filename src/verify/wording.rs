//! A difference in a draughtsman's words, with places measured from the lower left corner of its view.

use super::Difference;
use super::compare::DrawnView;
use crate::geom::{Curve2, Point2, Tolerance};
use crate::sheet::drawing::{Problem, ProblemKind, Style};

/// A message gives lengths to a micrometre.
const DECIMALS: usize = 3;

pub(super) fn problem(difference: &Difference, views: &[DrawnView], tolerance: Tolerance) -> Problem {
    let view = &views[difference.view];
    let curve =
        difference.curve.shifted(if view.bounds.is_empty() { Default::default() } else { -view.bounds.low.coords });
    let (noun, place) = described(&curve, tolerance);
    let (style, other) = if difference.style == Style::Hidden { ("hidden", "visible") } else { ("visible", "hidden") };
    let fault = match difference.kind {
        ProblemKind::MissingLine => format!("a {style} {noun} is missing {place}{}", witnesses(difference, views)),
        ProblemKind::WrongStyle => format!("the {noun} {place} is drawn {other} and should be {style}"),
        ProblemKind::MissingHatch => format!("the area round {} is cut, and is not hatched", at(&curve.at(0.5))),
        ProblemKind::ExtraHatch => {
            format!("the area round {} is hatched, and the cut is empty there", at(&curve.at(0.5)))
        }
        _ => format!("no edge explains the {style} {noun} {place}"),
    };
    Problem {
        kind: difference.kind,
        view: view.name.clone(),
        points: curve.polyline(tolerance.spline).iter().map(|p| [p.x, p.y]).collect(),
        message: format!("{} view: {fault}", view.name),
    }
}

/// What to call a curve, and where it is.
fn described(curve: &Curve2, tolerance: Tolerance) -> (&'static str, String) {
    let [from, to] = curve.ends();
    let (closed, between) = ((from - to).norm() <= tolerance.point, format!("from {} to {}", at(&from), at(&to)));
    match curve.circle() {
        Some((center, radius)) if closed => {
            ("circle", format!("at {} with diameter {}", at(&center), millimetres(2.0 * radius)))
        }
        Some((_, radius)) => ("arc", format!("{between} with radius {}", millimetres(radius))),
        None if curve.is_line() => ("line", between),
        None if closed => ("closed curve", format!("through {} and {}", at(&from), at(&curve.at(0.5)))),
        None => ("curve", between),
    }
}

/// The clause that names the other views with a line where the missing edge is.
fn witnesses(difference: &Difference, views: &[DrawnView]) -> String {
    let shows = |view: &DrawnView| difference.edge.is_some_and(|p| view.ink.touches(&view.frame.flatten(&p)));
    let others = views.iter().enumerate().filter(|&(k, view)| k != difference.view && shows(view));
    match others.map(|(_, view)| view.name.as_str()).collect::<Vec<_>>().as_slice() {
        [] => String::new(),
        [only] => format!("; the {only} view shows this edge"),
        [first @ .., last] => format!("; the {} and {last} views show this edge", first.join(", ")),
    }
}

fn at(p: &Point2) -> String {
    format!("({}, {})", millimetres(p.x), millimetres(p.y))
}

/// A length as a message gives it.
pub(crate) fn millimetres(length: f64) -> String {
    let text = format!("{length:.DECIMALS$}");
    let text = text.trim_end_matches('0').trim_end_matches('.');
    if text == "-0" { "0" } else { text }.to_owned()
}
