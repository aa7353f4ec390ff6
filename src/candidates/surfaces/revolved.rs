//! Surfaces of revolution that no view sees edge-on.
//!
//! A circle gives an axis. A line or an arc that meets the circle and lies in a plane with the axis gives a profile:
//! it is a silhouette in a view across the axis, or an edge. An ellipse is a cut through either of two cylinders.

use super::{STAGE, Surfaces};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::candidates::arrange::{ViewGraph, Views};
use crate::candidates::wireframe::{Wireframe, ray};
use crate::geom::{Bounds, Curve2, Curve3, Ellipse, Frame, Point2, SMOOTH_ANGLE, Surface, Vector2, Vector3, unit};

/// A cone is followed this much wider than its drawn profile, where other features cut the silhouette short.
const FLARE: f64 = 1.5;
/// How many lines and arcs a smooth profile is followed along.
const LONGEST_PROFILE: usize = 8;
/// Axes that differ by a smaller sine are parallel.
const LEAST_SLOPE: f64 = 1e-3;

pub(super) fn add(turner: &mut Turner, wireframe: &Wireframe, budget: &Budget) -> Result<()> {
    let views = turner.views;
    for view in views.graphs.iter() {
        for (curve, (center, radius)) in view.exact_curves().filter_map(|curve| Some((curve, curve.circle()?))) {
            budget.check(STAGE)?;
            let axis = Frame { origin: view.frame.raise(&center, 0.0), ..view.frame };
            for rim in curve.ends().iter().map(|end| ray(views, &view.frame, end)) {
                turner.turn_silhouettes(&axis, radius, &rim);
            }
        }
    }
    let (stars, mut slanted) = (wireframe.stars(), Vec::<(Frame, f64)>::new());
    for edge in wireframe.edges.iter() {
        budget.check(STAGE)?;
        let Curve3::Ellipse(arc) = &edge.curve else { continue };
        let Some(radius) = arc.radius() else {
            turner.fit_ellipse(arc);
            continue;
        };
        let axis = Frame::along(arc.center, arc.u.cross(&arc.v));
        if !views.looks_along(&axis.z) {
            let near = views.tolerance.point;
            let known = |(other, size): &(Frame, f64)| {
                (other.origin - axis.origin).norm() + (size - radius).abs() <= near
                    && other.z.cross(&axis.z).norm() <= LEAST_SLOPE
            };
            if !slanted.iter().any(known) {
                turner.cylinder(axis, radius);
                slanted.iter().for_each(|other| turner.span_circles((&axis, radius), other));
                slanted.push((axis, radius));
            }
            for end in edge.curve.ends() {
                turner.turn_silhouettes(&axis, radius, &Curve3::Line(end, end));
            }
        }
        for other in edge.ends.iter().flat_map(|&end| &stars[end]) {
            turner.turn_edge(&axis, &wireframe.edges[*other].curve);
        }
    }
    Ok(())
}

pub(crate) struct Turner<'a> {
    pub surfaces: &'a mut Surfaces,
    pub views: &'a Views,
}

impl Turner<'_> {
    fn near(&self) -> f64 {
        self.views.tolerance.point
    }

    /// Revolves the curves that meet `rim`, in each view where that is the outermost line at `radius` from the axis.
    fn turn_silhouettes(&mut self, axis: &Frame, radius: f64, rim: &Curve3) {
        let (near, views) = (self.near(), self.views);
        let spoke = axis.raise_vector(&axis.flatten(&rim.at(0.5)).coords);
        let across = |view: &&ViewGraph| {
            view.frame.z.dot(&axis.z).abs() <= views.tolerance.angle() && view.frame.z.dot(&spoke).abs() <= near
        };
        for view in views.graphs.iter().filter(across) {
            let (origin, image) = (view.frame.flatten(&axis.origin), view.frame.flatten_curve(rim));
            let [out, up] = [spoke / radius, axis.z].map(|direction| view.frame.flatten_vector(&direction));
            let turned = |v: &Vector2| Vector2::new(v.dot(&out), v.dot(&up));
            let window = image.bounds().grown(near);
            let strokes = view.strokes_near(&window).into_iter().map(|stroke| &view.strokes[stroke].curve);
            for curve in strokes.chain(&view.guesses).filter(|curve| !matches!(curve, Curve2::Spline(_))) {
                let ends_there = curve.ends().iter().any(|end| image.distance(end) <= near);
                if ends_there || !curve.meets(&image, near).is_empty() {
                    let profile = |curve: &Curve2| curve.mapped(|p| turned(&(p - origin)).into(), turned);
                    self.revolve(axis, &profile(curve), ends_there);
                    // The circles at the smooth joints of a profile need not be drawn.
                    if ends_there {
                        continuations(view, curve, near)
                            .into_iter()
                            .for_each(|next| self.revolve(axis, &profile(next), true));
                    }
                }
            }
        }
    }

    /// Adds the cone through two circles, if they have one axis.
    fn span_circles(&mut self, (axis, radius): (&Frame, f64), (other, other_radius): &(Frame, f64)) {
        if axis.flatten(&other.origin).coords.norm() <= self.near() && axis.z.cross(&other.z).norm() <= LEAST_SLOPE {
            let far = Point2::new(*other_radius, axis.height(&other.origin));
            self.revolve(axis, &Curve2::Line(Point2::new(radius, 0.0), far), true);
        }
    }

    /// Revolves an edge if it lies in a plane with the axis.
    fn turn_edge(&mut self, axis: &Frame, edge: &Curve3) {
        let out = unit(axis.raise_vector(&axis.flatten(&edge.at(0.5)).coords));
        let plane = Frame { origin: axis.origin, x: out, y: axis.z, z: out.cross(&axis.z) };
        if [0.0, 0.3, 1.0].iter().all(|&t| plane.height(&edge.at(t)).abs() <= self.near()) {
            let profile = plane.flatten_curve(edge);
            // A tube that runs into its axis is nearly always the silhouette of something else, and is tangent to that.
            let is_spindle = profile.circle().is_some_and(|(center, radius)| center.x.abs() < radius);
            self.revolve(axis, &profile, !(is_spindle && self.views.is_wary()));
        }
    }

    /// Adds the surface with this profile, whose abscissa is the distance from the axis. A profile that merely
    /// crosses the circle's line counts only if it is straight or centred on the axis.
    pub fn revolve(&mut self, axis: &Frame, profile: &Curve2, ends_on_circle: bool) {
        let near = self.near();
        let at_height = |height: f64| Frame { origin: axis.origin + axis.z * height, ..*axis };
        if profile.at(0.5).x <= near {
            return;
        }
        if let Curve2::Line(a, b) = profile {
            let (narrow, wide) = if a.x < b.x { (a, b) } else { (b, a) };
            let slope = wide - narrow;
            let angle = slope.x.atan2(slope.y.abs());
            if slope.x.min(slope.y.abs()) <= 2.0 * near {
                return;
            }
            let apex = at_height(wide.y - slope.y * wide.x / slope.x);
            let frame = Frame::new(apex.origin, axis.z * slope.y.signum(), axis.x);
            let reach = FLARE * wide.x;
            let bounds = drum(&frame, reach, [0.0, reach / angle.tan()]);
            self.surfaces.add(Surface::Cone { frame, angle }, bounds, false);
        } else if let Some((center, minor)) = profile.circle() {
            let (frame, major) = (at_height(center.y), center.x);
            let bounds = drum(&frame, major + minor, [-minor, minor]);
            if major.abs() <= near {
                self.surfaces.add(
                    Surface::Sphere { frame: Frame::along(frame.origin, axis.z), radius: minor },
                    bounds,
                    false,
                );
            } else if ends_on_circle {
                self.surfaces.add(Surface::Torus { frame, major, minor }, bounds, false);
            }
        }
    }

    fn fit_ellipse(&mut self, arc: &Ellipse<3>) {
        let Ellipse { center, u, v, .. } = arc.principal();
        let (normal, cos) = (unit(u.cross(&v)), v.norm() / u.norm());
        for side in [1.0, -1.0] {
            let axis = Frame::along(center, normal * cos + unit(u) * (side * (1.0 - cos * cos).sqrt()));
            if self.has_silhouette(&axis, v.norm(), &Curve3::Ellipse(arc.whole())) {
                self.cylinder(axis, v.norm());
            }
        }
    }

    /// Whether some view has a line parallel to the axis that leaves the cut `rim` of a cylinder.
    fn has_silhouette(&self, axis: &Frame, radius: f64, rim: &Curve3) -> bool {
        let shows = |view: &ViewGraph| {
            let (along, image) = (unit(view.frame.flatten_vector(&axis.z)), view.frame.flatten_curve(rim));
            let center = view.frame.flatten(&axis.origin);
            view.strokes_near(&image.bounds()).into_iter().any(|stroke| match view.strokes[stroke].curve {
                Curve2::Line(a, b) => {
                    (b - a).perp(&along).abs() <= self.near() && (a - center).perp(&along).abs() <= radius + self.near()
                }
                _ => false,
            })
        };
        self.views.whole().all(shows)
    }

    pub fn cylinder(&mut self, frame: Frame, radius: f64) {
        let sights = self.views.graphs.iter().map(|view| view.frame.z.cross(&frame.z).norm());
        if sights.fold(1.0, f64::min) > LEAST_SLOPE {
            let reach = 2.0 * self.views.tolerance.size;
            self.surfaces.add(Surface::Cylinder { frame, radius }, drum(&frame, radius, [-reach, reach]), false);
        }
    }
}

/// The lines and arcs that continue a curve smoothly, and those that continue them.
fn continuations<'a>(view: &'a ViewGraph, first: &'a Curve2, near: f64) -> Vec<&'a Curve2> {
    let (mut chain, mut next) = (vec![first], 0);
    while let Some(&curve) = chain.get(next).filter(|_| chain.len() <= LONGEST_PROFILE) {
        for (end, (stroke, t)) in [0.0, 1.0]
            .into_iter()
            .flat_map(|end| view.strokes_at(&curve.at(end), 0.0).into_iter().map(move |found| (end, found)))
        {
            let other = &view.strokes[stroke].curve;
            let joins = other.ends().iter().any(|p| (p - curve.at(end)).norm() <= near);
            let smooth = other.tangent(t).perp(&curve.tangent(end)).abs() <= SMOOTH_ANGLE;
            if joins && smooth && (other.is_line() || other.circle().is_some()) && !chain.contains(&other) {
                chain.push(other);
            }
        }
        next += 1;
    }
    chain.split_off(1)
}

/// The box round a cylinder between two heights.
fn drum(frame: &Frame, radius: f64, heights: [f64; 2]) -> Bounds<3> {
    let reach = Vector3::from_fn(|k, _| radius * frame.x[k].hypot(frame.y[k]));
    let centers = heights.map(|height| frame.raise(&Point2::origin(), height));
    Bounds::of(centers.into_iter().flat_map(|center| [center - reach, center + reach]))
}
