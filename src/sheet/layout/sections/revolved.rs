//! A cross-section that is revolved in place: a thin outline with hatching, drawn over a plain view and turned about a
//! centre line across it. It becomes a view of its own, and the plain view is freed of it.

use super::areas;
use super::hatching::Hatching;
use super::planes::Placed;
use crate::geom::{Bounds, Curve2, Frame, Point2, Tolerance, Vector2, left_of, unit};
use crate::sheet::drawing::{Cut, Line, Scope, Style, View};
use crate::sheet::layout::find::Finder;
use crate::sheet::layout::stroke::{Ink, Stroke, encloses};
use crate::sheet::marks::Role;

/// Hatching ends on its outline to this many tolerances.
const TOUCH: f64 = 3.0;

/// The thin lines round some hatching. None unless it ends on those alone.
pub(super) fn outline(finder: &Finder, strokes: &[Stroke], hatching: &Hatching) -> Vec<Curve2> {
    let near = TOUCH * finder.tolerance;
    let window = Bounds::all(hatching.spanning.iter().map(Curve2::bounds)).grown(hatching.pitch.norm().max(near));
    let is_thin = |stroke: &&Stroke| {
        matches!(stroke.ink, Ink::Thin | Ink::Annotation) && finder.sheet.marks[stroke.mark].role == Role::Line
    };
    let inside = strokes.iter().filter(|stroke| encloses(&window, &stroke.bounds));
    let curves: Vec<_> = inside.filter(is_thin).map(|stroke| stroke.curve.clone()).collect();
    let is_stopped = |end: Point2| curves.iter().any(|curve| curve.distance(&end) <= near);
    if hatching.spanning.iter().flat_map(Curve2::ends).all(is_stopped) { curves } else { Vec::new() }
}

/// The plain view and the cross-section, for each way in which it may have been turned. None if the figure is no such view.
pub(super) fn views(placed: &Placed) -> Vec<[View; 2]> {
    let Placed { view, near, placement, section, .. } = *placed;
    let in_view = |curve: &Curve2| curve.mapped(|p| placement.point(view, p), |step| placement.step(step));
    let outline: Vec<_> = section.thin_outline.iter().map(in_view).collect();
    let figure = Bounds::all(outline.iter().map(Curve2::bounds));
    let is_outline = |line: &&Line| line.doubtful && encloses(&figure.grown(TOUCH * near), &line.curve.bounds());
    let rest = view.lines.iter().filter(|line| !is_outline(line)).cloned().collect();
    let Some((hinge, along)) = hinge(placed, &figure) else { return Vec::new() };
    let Some(depth) = middle_depth(placed) else { return Vec::new() };
    let plain = View { lines: rest, scope: Scope::default(), ..view.clone() };
    let turned = |sign: f64| {
        let (across, y) = (left_of(along), view.frame.raise_vector(&along));
        let x = view.frame.z * sign;
        let frame = Frame { x, y, z: x.cross(&y), ..view.frame };
        let step = |v: &Vector2| Vector2::new(v.dot(&across), v.dot(&along));
        let shift = Vector2::new(depth * sign - figure.center().coords.dot(&across), 0.0);
        let point = |p: &Point2| Point2::from(step(&p.coords) + shift);
        let firm = |curve: &Curve2| Line::new(curve.mapped(point, step), Style::Visible);
        let cut = Cut { height: frame.height(&view.frame.raise(&hinge, 0.0)), is_slice: true };
        let name = format!("revolved section of the {}", view.name);
        let mut section =
            View { scope: Scope::behind(cut), ..View::new(name, frame, outline.iter().map(firm).collect()) };
        areas::mark(&mut section, &placed.hatching.mapped(point, step), &[], near);
        [plain.clone(), section]
    };
    [1.0, -1.0].map(turned).into()
}

/// A point and the direction of the centre line that runs through the figure, and across the shorter side of the view.
fn hinge(placed: &Placed, figure: &Bounds<2>) -> Option<(Point2, Vector2)> {
    let in_view = |line: &Curve2| {
        (placed.placement.point(placed.view, &line.at(0.5)), unit(placed.placement.step(&line.velocity(0.0))))
    };
    let crosses = |(on, along): &(Point2, Vector2)| {
        let (low, high) = figure.range(&left_of(*along));
        (low..high).contains(&on.coords.dot(&left_of(*along))) && along.iamax() == placed.view.bounds().extent().imin()
    };
    placed.section.centre_lines.iter().map(in_view).find(crosses)
}

/// The middle of the part along the view's line of sight, on which the cross-section is centred.
fn middle_depth(placed: &Placed) -> Option<f64> {
    let sight = placed.view.frame.z;
    let across = placed.drawing.whole_views().find(|other| other.frame.z.dot(&sight).abs() <= Tolerance::TIGHT)?;
    let (low, high) = across.range(&across.frame.flatten_vector(&sight));
    Some(low.midpoint(high))
}
