//! The curves of a stored view, checked and made exact. A curve of no length is dropped.

use std::f64::consts::TAU;

use super::schema;
use crate::base::error::{Error, Result};
use crate::formats::read::nurbs::Nurbs;
use crate::formats::read::{is_point, is_sound, out_of_range, sweep_between};
use crate::geom::{Curve2, Ellipse, Point2, Spline, Vector2, left_of};
use crate::sheet::drawing::{Line, Style};

/// A curve, or what is wrong with it.
type Checked<T = Curve2> = Result<T, String>;

pub(super) fn lines(view: &schema::View, place: &str) -> Result<Vec<Line>> {
    let mut lines = Vec::with_capacity(view.lines.len() + view.arcs.len());
    let mut add = |list: &str, k: usize, curve: Checked, hidden: bool, edges: Option<u32>| {
        let curve = curve.map_err(|cause| Error::input(format!("{place}, {list}[{k}]: {cause}")))?;
        if !is_sound(&curve) {
            return Err(out_of_range(format_args!("{place}, {list}[{k}]")));
        }
        if !is_point(&curve) {
            lines.push(Line {
                doubtful: false,
                curve,
                style: if hidden { Style::Hidden } else { Style::Visible },
                edges,
            });
        }
        Ok(())
    };
    for (k, c) in view.lines.iter().enumerate() {
        add("lines", k, Ok(Curve2::Line(c.from.into(), c.to.into())), c.hidden, c.edges)?;
    }
    for (k, c) in view.arcs.iter().enumerate() {
        add("arcs", k, ellipse(c.center, [c.radius; 2], None, c.start, c.end), c.hidden, c.edges)?;
    }
    for (k, c) in view.ellipses.iter().enumerate() {
        add("ellipses", k, ellipse(c.center, c.radii, c.rotation, c.start, c.end), c.hidden, c.edges)?;
    }
    for (k, c) in view.conics.iter().enumerate() {
        add("conics", k, conic(c), c.hidden, c.edges)?;
    }
    for (k, c) in view.splines.iter().enumerate() {
        match spline(c) {
            Ok(pieces) => pieces.into_iter().try_for_each(|piece| add("splines", k, Ok(piece), c.hidden, c.edges))?,
            Err(cause) => add("splines", k, Err(cause), c.hidden, c.edges)?,
        }
    }
    Ok(lines)
}

fn ellipse(center: [f64; 2], radii: [f64; 2], rotation: Option<f64>, start: Option<f64>, end: Option<f64>) -> Checked {
    if let Some(radius) = radii.into_iter().find(|&radius| radius <= 0.0) {
        return Err(format!("a radius must be positive, and is {radius}"));
    }
    let (start, sweep) = match (start, end) {
        (None, None) => (0.0, TAU),
        (Some(start), Some(end)) if start == end => return Err("\"start\" and \"end\" are the same".to_owned()),
        (Some(start), Some(end)) => (start.to_radians(), sweep_between(start.to_radians(), end.to_radians())),
        _ => return Err("give both \"start\" and \"end\", or neither".to_owned()),
    };
    let (sin, cos) = rotation.unwrap_or(0.0).to_radians().sin_cos();
    let axis = Vector2::new(cos, sin);
    Ok(Curve2::Ellipse(Ellipse {
        center: center.into(),
        u: axis * radii[0],
        v: left_of(axis) * radii[1],
        start,
        sweep,
    }))
}

fn conic(stored: &schema::Conic) -> Checked {
    if stored.weight <= 0.0 {
        return Err(format!("\"weight\" must be positive, and is {}", stored.weight));
    }
    let poles = [stored.from, stored.apex, stored.to].map(Point2::from);
    Ok(Nurbs::new(2, &poles, &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0], &[1.0, stored.weight, 1.0])?.whole())
}

fn spline(stored: &schema::Spline) -> Checked<Vec<Curve2>> {
    let points = |list: &[[f64; 2]]| list.iter().copied().map(Point2::from).collect::<Vec<_>>();
    let plain = stored.degree.is_none() && stored.weights.is_none();
    match (&stored.points, &stored.poles, &stored.knots) {
        (Some(through), None, None) if plain => {
            let mut through = points(through);
            through.dedup();
            if through.len() < 2 {
                return Err("\"points\" needs two different points or more".to_owned());
            }
            Ok(vec![Curve2::Spline(Spline::through(&through))])
        }
        (None, Some(poles), None) if plain => {
            if poles.len() < 4 || poles.len() % 3 != 1 {
                return Err(format!("without \"knots\" there must be 4, 7, 10... poles, not {}", poles.len()));
            }
            Ok(vec![Curve2::Spline(Spline { poles: points(poles) })])
        }
        (None, Some(poles), Some(knots)) => {
            let degree = stored.degree.unwrap_or(knots.len().saturating_sub(poles.len() + 1));
            Ok(Nurbs::new(degree, &points(poles), knots, stored.weights.as_deref().unwrap_or_default())?.pieces())
        }
        _ => Err("give \"points\" alone, \"poles\" alone, or \"poles\" with \"knots\"".to_owned()),
    }
}
