//! The cuts, regions and hatching of a stored view.
//!
//! Regions and points are in the view's coordinates. A cut is in the part's, so it stays where it is when the view is
//! registered.

use super::schema;
use crate::formats::read::in_range;
use crate::geom::{Bounds, Frame, Point2, Point3, Polygon, Tolerance, Vector3, left_of};
use crate::sheet::drawing::{Cut, Scope, Zone};

/// A value, or what is wrong with it.
type Checked<T> = Result<T, String>;

const AXES: [&str; 3] = ["x", "y", "z"];

pub(super) fn read(stored: &schema::View, frame: &Frame) -> Checked<Scope> {
    let margin = stored.margin.unwrap_or(0.0);
    if margin < 0.0 || !in_range(margin) {
        return Err(format!("\"margin\" must be zero or a positive length, and is {margin}"));
    }
    let mut scope = Scope { zones: zones(stored, frame)?, margin, ..Scope::default() };
    scope.hatched = on_the_cut(&scope, "hatched", &stored.hatched)?;
    scope.blank = on_the_cut(&scope, "blank", &stored.blank)?;
    Ok(scope)
}

fn zones(stored: &schema::View, frame: &Frame) -> Checked<Vec<Zone>> {
    let has_its_own = stored.cut.is_some() || stored.region.is_some();
    let listed = match &stored.zones {
        None if has_its_own => return Ok(vec![zone(stored.region.as_deref(), stored.cut.as_ref(), frame)?]),
        None => return Ok(Vec::new()),
        Some(_) if has_its_own => return Err("with \"zones\", put \"cut\" and \"region\" inside them".to_owned()),
        Some(listed) if listed.is_empty() => return Err("\"zones\" is empty".to_owned()),
        Some(listed) => listed,
    };
    if let Some(k) = listed[..listed.len() - 1].iter().position(|zone| zone.region.is_none()) {
        return Err(format!("zones[{k}] has no \"region\", so it holds every point and must be the last"));
    }
    let checked = |(k, stored): (usize, &schema::Zone)| {
        zone(stored.region.as_deref(), stored.cut.as_ref(), frame).map_err(|cause| format!("zones[{k}]: {cause}"))
    };
    let mut zones: Vec<_> = listed.iter().enumerate().map(checked).collect::<Checked<_>>()?;
    if zones == [Zone { window: None, cut: None }] {
        zones.clear();
    }
    Ok(zones)
}

fn zone(region: Option<&[[f64; 2]]>, stored: Option<&schema::Cut>, frame: &Frame) -> Checked<Zone> {
    Ok(Zone { window: region.map(window).transpose()?, cut: stored.map(|stored| cut(stored, frame)).transpose()? })
}

fn window(stored: &[[f64; 2]]) -> Checked<Polygon> {
    let mut corners = points("region", stored)?;
    corners.dedup();
    if corners.len() > 1 && corners.first() == corners.last() {
        corners.pop();
    }
    let window = match corners[..] {
        [] | [_] => {
            return Err("\"region\" needs two opposite corners of a box, or the corners of a polygon".to_owned());
        }
        [a, b] => Polygon::of_box(&Bounds::of([a, b])),
        _ => Polygon { corners },
    };
    let across = left_of(window.corners[1] - window.corners[0]);
    let has_area = window.corners.iter().any(|p| (p - window.corners[0]).dot(&across) != 0.0);
    if has_area { Ok(window) } else { Err("\"region\" has no area".to_owned()) }
}

fn cut(stored: &schema::Cut, frame: &Frame) -> Checked<Cut> {
    let levels = [stored.x, stored.y, stored.z];
    let given: Vec<_> = (0..3).filter_map(|axis| Some((axis, levels[axis]?))).collect();
    let through = match (&given[..], stored.through) {
        ([], Some(point)) => Point3::from(point),
        (&[(axis, level)], None) if Some(axis) == axis_of_sight(frame) => Point3::from(Vector3::ith(axis, level)),
        (&[(axis, _)], None) => {
            let right = axis_of_sight(frame).map_or("through", |axis| AXES[axis]);
            return Err(format!("a cut is square to the line of sight: give \"{right}\", not \"{}\"", AXES[axis]));
        }
        _ => return Err("\"cut\" needs exactly one of \"x\", \"y\", \"z\" and \"through\"".to_owned()),
    };
    if !through.iter().copied().all(in_range) {
        return Err("\"cut\" is too far from the origin".to_owned());
    }
    Ok(Cut { height: frame.height(&through), is_slice: stored.slice })
}

/// The coordinate axis along which a view looks.
fn axis_of_sight(frame: &Frame) -> Option<usize> {
    (0..3).find(|&axis| frame.x[axis].hypot(frame.y[axis]) < Tolerance::TIGHT)
}

fn points(key: &str, stored: &[[f64; 2]]) -> Checked<Vec<Point2>> {
    match stored.iter().position(|p| !p.iter().copied().all(in_range)) {
        Some(k) => Err(format!("{key}[{k}] is too far from the origin")),
        None => Ok(stored.iter().map(|&p| p.into()).collect()),
    }
}

/// Points that must each be in a zone that has a cut.
fn on_the_cut(scope: &Scope, key: &str, stored: &[[f64; 2]]) -> Checked<Vec<Point2>> {
    let points = points(key, stored)?;
    let is_cut = |p: &Point2| scope.zone_at(p, 0.0).is_some_and(|k| scope.zones[k].cut.is_some());
    match points.iter().position(|p| !is_cut(p)) {
        Some(k) => Err(format!("{key}[{k}] is at a place where the view has no \"cut\"")),
        None => Ok(points),
    }
}

pub(super) fn stored(zone: &Zone, frame: &Frame) -> schema::Zone {
    let cut = |cut: Cut| {
        let through = frame.raise(&Point2::origin(), cut.height).map(|value| value + 0.0);
        let [x, y, z] = [0, 1, 2].map(|axis| (axis_of_sight(frame) == Some(axis)).then_some(through[axis]));
        schema::Cut { x, y, z, through: axis_of_sight(frame).is_none().then_some(through.into()), slice: cut.is_slice }
    };
    let corners = |window: &Polygon| window.corners.iter().map(|&p| p.into()).collect();
    schema::Zone { region: zone.window.as_ref().map(corners), cut: zone.cut.map(cut) }
}
