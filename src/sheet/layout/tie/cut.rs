//! What a callout cuts from the part: where the hole starts, and the profile of its wall.

use super::mouths::Mouth;
use super::{Rim, nearness};
use crate::geom::{Point2, Point3, Tolerance, Vector3, left_of};
use crate::sheet::drawing::View;
use crate::sheet::layout::Reading;
use crate::sheet::layout::text::{Depth, Hole, Step};

/// The angles, in degrees, of a twist drill's point and of the commonest countersink.
const DRILL_POINT: f64 = 118.0;
const COUNTERSINK: f64 = 90.0;
/// The face in which a hole starts is looked for at this share of its radius, to each side of its axis.
const INSIDE: f64 = 0.9;

/// One hole, as far as its callout gives it.
pub(super) struct Cut {
    /// The view that shows it from its end.
    pub view: usize,
    /// The middle of its mouth.
    pub origin: Point3,
    /// Along its axis, out of the part.
    pub out: Vector3,
    /// The corners of its wall, from the mouth inwards: each a radius and a depth.
    pub profile: Vec<Point2>,
    /// How far the part goes on below the last corner, if the bore goes through.
    pub rest: Option<f64>,
    /// The radii of the circles that its view lacks, for they are on the far side.
    pub unseen: Vec<f64>,
}

/// Whether a blind hole is taken to end in a drill's point. One that is tapped has been drilled.
pub(super) fn is_pointed(hole: &Hole) -> bool {
    hole.thread.is_some() && hole.bore.depth != Depth::Unstated && !hole.has_flat_floor
}

/// The views that show an axis in its length.
pub(super) fn is_side_view(view: &View, axis: &Vector3) -> bool {
    view.frame.z.dot(axis).abs() <= Tolerance::TIGHT
}

impl Cut {
    /// `None` if a size is missing, if no view shows a flat face for it to start in, or if it would break through.
    pub fn of(hole: &Hole, mouth: &Mouth, reading: &Reading) -> Option<Self> {
        let (frame, near) = (reading.drawing.views[mouth.view].frame, nearness(reading));
        let out = if mouth.is_on_far_side { -frame.z } else { frame.z };
        let profile = profile(hole, mouth, reading.evidence.unit)?;
        let (center, widest) = (frame.raise(&mouth.center, 0.0), profile.first()?.x);
        let sides = || reading.drawing.views.iter().filter(|view| is_side_view(view, &out));
        let top = |out: Vector3| {
            let levels: Option<Vec<_>> = sides().map(|view| outline(view, &center, &out, INSIDE * widest)).collect();
            levels?.into_iter().min_by(|a, b| a[0].max(a[1]).total_cmp(&b[0].max(b[1])))
        };
        let ([entry, other], [exit, _]) = (top(out)?, top(-out)?);
        let below = entry + exit - profile.last()?.y;
        let rest = (!matches!(hole.depth(), Depth::Blind(_))).then_some(below);
        let unseen = mouth.recesses.iter().copied().filter(|_| hole.is_on_far_side).collect();
        let cut = Self { view: mouth.view, origin: center + out * entry, out, profile, rest, unseen };
        (below > 2.0 * near && (entry - other).abs() <= near).then_some(cut)
    }

    pub fn rims(&self) -> impl Iterator<Item = Rim> {
        let sunk = self.profile.iter().filter(|corner| corner.x > 0.0 && corner.y > 0.0);
        sunk.map(|corner| Rim { center: self.origin - self.out * corner.y, radius: corner.x })
    }
}

/// How far along `out` a view's outline reaches, at a distance to each side of an axis.
fn outline(view: &View, center: &Point3, out: &Vector3, aside: f64) -> Option<[f64; 2]> {
    let up = view.frame.flatten_vector(out);
    let middle = view.frame.flatten(center).coords.dot(&left_of(up));
    let top = |level: f64| {
        let curves = view.lines.iter().filter(|line| !line.doubtful).map(|line| &line.curve);
        let crossings = curves.flat_map(|curve| curve.crossings(&left_of(up), level).into_iter().map(|t| curve.at(t)));
        crossings.map(|p| p.coords.dot(&up)).max_by(f64::total_cmp)
    };
    Some([top(middle - aside)?, top(middle + aside)?])
}

fn profile(hole: &Hole, mouth: &Mouth, usual: f64) -> Option<Vec<Point2>> {
    let stated = |depth: Depth| if let Depth::Blind(length) = depth { Some(length?.millimetres(usual)) } else { None };
    let slope = |angle: f64| (angle / 2.0).to_radians().tan();
    let mut recesses: Vec<(f64, &Step)> = mouth.recesses.iter().copied().zip(&hole.recesses).collect();
    recesses.sort_by(|a, b| b.0.total_cmp(&a.0));
    let radii: Vec<_> = recesses.iter().map(|recess| recess.0).chain([mouth.radius]).collect();
    let (mut corners, mut depth) = (vec![Point2::new(radii[0], 0.0)], 0.0);
    for ((outer, step), &inner) in recesses.into_iter().zip(&radii[1..]) {
        if step.is_cone && step.depth == Depth::Unstated {
            depth += (outer - inner) / slope(step.angle.unwrap_or(COUNTERSINK));
        } else {
            depth = stated(step.depth).filter(|&floor| floor > depth && !step.is_cone)?;
            corners.push(Point2::new(outer, depth));
        }
        corners.push(Point2::new(inner, depth));
    }
    if let Depth::Blind(_) = hole.depth() {
        let floor = stated(hole.depth()).filter(|&floor| floor > depth)?;
        corners.push(Point2::new(mouth.radius, floor));
        corners.extend(is_pointed(hole).then(|| Point2::new(0.0, floor + mouth.radius / slope(DRILL_POINT))));
    }
    let is_sound = |pair: &[Point2]| pair[1].y >= pair[0].y && pair[1].y.is_finite() && pair[0] != pair[1];
    (corners.len() > 1 && corners.windows(2).all(is_sound)).then_some(corners)
}
