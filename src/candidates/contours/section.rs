//! The curve in which two surfaces meet: in closed form if it is a line or a conic on a cylinder or about an axis,
//! otherwise by marching along both for as long as the views show it.

use super::Sink;
use crate::candidates::wireframe::Strand;
use crate::geom::{Curve3, Ellipse, Point3, Spline, Surface, Tolerance, Vector3, unit};

/// A marched curve stays this many times nearer to its surfaces than the tightest tolerance.
const MARGIN: f64 = 20.0;
/// The first, the longest and the shortest step, as fractions of the part's size.
const STEPS: [f64; 3] = [2e-3, 2e-2, 2e-6];
const MOST_KNOTS: usize = 600;
/// A march that fails this near to a vertex, as a fraction of the part's size, ends there.
const LAST_LEG: f64 = 5e-3;

pub(super) struct Section<'a> {
    pub surfaces: [&'a Surface; 2],
    pub tolerance: Tolerance,
}

type Knot = (Point3, Vector3);

impl Section<'_> {
    fn error(&self, p: &Point3) -> f64 {
        self.surfaces[0].distance(p).max(self.surfaces[1].distance(p))
    }

    /// Adds the whole curve through a knot, if it has a closed form.
    pub fn closed_form(&self, sink: &mut Sink, (p, along): Knot) -> bool {
        let on_both = |q: Point3| self.error(&q) <= self.tolerance.point;
        let [a, b] = self.surfaces;
        for (own, other) in [(a, b), (b, a)] {
            let frame = own.frame();
            let ruling = if let Surface::Cone { .. } = own { unit(p - frame.origin) } else { frame.z };
            let ruled = matches!(own, Surface::Cylinder { .. } | Surface::Sweep { .. } | Surface::Cone { .. });
            if ruled && [0.1, 0.3].iter().all(|k| on_both(p + ruling * (k * self.tolerance.size))) {
                match own {
                    Surface::Cone { .. } => sink.half_line(frame.origin, ruling),
                    _ => sink.line(p, ruling),
                }
                return true;
            }
            let axis = match (own, other) {
                (Surface::Sphere { .. }, Surface::Plane(plane)) => plane.z,
                (Surface::Sphere { .. }, Surface::Sphere { .. }) => unit(other.frame().origin - frame.origin),
                _ => frame.z,
            };
            let turned = |angle: f64| frame.origin + nalgebra::Rotation3::new(axis * angle) * (p - frame.origin);
            if own.is_revolved() && along.dot(&axis).abs() < 0.5 && [1.0, 2.5, 4.0].iter().all(|&k| on_both(turned(k)))
            {
                sink.circle((frame.origin, axis), p);
                return true;
            }
            if let Surface::Plane(plane) = other
                && !other.is_edge_on(&frame.z, self.tolerance.angle())
            {
                let onto = |v: &Vector3| v - frame.z * (v.dot(&plane.z) / frame.z.dot(&plane.z));
                let rim = match own {
                    Surface::Cylinder { radius, .. } => {
                        Curve3::Ellipse(Ellipse::full(frame.origin, frame.x * *radius, frame.y * *radius))
                    }
                    Surface::Sweep { profile, .. } => frame.raise_curve(profile, 0.0),
                    _ => continue,
                };
                match rim.mapped(|q| plane.origin + onto(&(q - plane.origin)), onto) {
                    Curve3::Ellipse(arc) => sink.arc(arc),
                    curve => _ = sink.strands.push(Strand::firm(curve, sink.kind)),
                }
                return true;
            }
        }
        false
    }

    /// Adds the curve through a knot, to one step past where `shown` first fails each way. `vertices` are places
    /// where it may end if the surfaces become tangent.
    pub fn march(&self, sink: &mut Sink, start: Knot, shown: impl Fn(&Point3) -> bool, vertices: &[Point3]) {
        let (knots, closed) = self.both_ways(start, &shown, vertices);
        if knots.len() > 1 {
            let curve = Curve3::Spline(Spline::hermite(&knots));
            if closed {
                sink.strands.push(Strand::firm(curve.part(0.0, 0.5), sink.kind));
                sink.strands.push(Strand::firm(curve.part(0.5, 1.0), sink.kind));
            } else {
                sink.strands.push(Strand::loose(curve, sink.kind));
            }
        }
    }

    /// The curve through a knot, for as long as `goes_on` and the surfaces cross clearly. A closed one comes in halves.
    pub fn exactly(&self, start: Knot, goes_on: impl Fn(&Point3) -> bool) -> Vec<Spline<3>> {
        /// Fewer knots do not tell how a curve bends.
        const FEWEST: usize = 5;
        let (mut knots, closed) = self.both_ways(start, &goes_on, &[]);
        if closed {
            // The start is on a plane of symmetry as often as not, and a cut a hair from that would leave a sliver.
            knots.pop();
            let eighth = knots.len() / 8;
            knots.rotate_left(eighth);
            knots.push(knots[0]);
            return [&knots[..=knots.len() / 2], &knots[knots.len() / 2..]].map(Spline::hermite).into();
        }
        knots.retain(|knot| self.error(&knot.0) <= self.tolerance.exact() * MARGIN);
        (knots.len() >= FEWEST).then(|| Spline::hermite(&knots)).into_iter().collect()
    }

    /// The knots on both sides of `start`, and whether they close.
    fn both_ways(&self, start: Knot, shown: &impl Fn(&Point3) -> bool, vertices: &[Point3]) -> (Vec<Knot>, bool) {
        let (ahead, closed) = self.walk(start, shown, vertices);
        let mut knots = if closed { Vec::new() } else { self.walk((start.0, -start.1), shown, vertices).0 };
        knots.reverse();
        knots.iter_mut().for_each(|knot| knot.1 = -knot.1);
        knots.pop();
        knots.extend(ahead);
        (knots, closed)
    }

    /// The knots from `start` on, and whether they come back to it.
    fn walk(&self, start: Knot, shown: &impl Fn(&Point3) -> bool, vertices: &[Point3]) -> (Vec<Knot>, bool) {
        let [mut step, longest, shortest] = STEPS.map(|k| k * self.tolerance.size);
        let allowed = self.tolerance.point.min(Tolerance::TIGHT * self.tolerance.size) / MARGIN;
        let mut knots = vec![start];
        while knots.len() < MOST_KNOTS {
            let here = knots[knots.len() - 1];
            let gap = start.0 - here.0;
            let home =
                knots.len() > 3 && gap.norm() <= 1.2 * step && unit(gap).dot(&here.1).min(start.1.dot(&here.1)) > 0.9;
            let next = if home { Some(start) } else { self.stride(here, step) };
            let error = next.map_or(f64::INFINITY, |next| self.bow(here, next));
            if let Some(next) = next.filter(|_| error <= allowed) {
                knots.push(next);
                if home || !shown(&next.0) {
                    return (knots, home);
                }
                step = (step * (allowed / error).powf(0.25).min(2.0) * 0.9).min(longest);
            } else if let Some(across) = next
                .is_none()
                .then(|| self.stride(here, 3.0 * step))
                .flatten()
                .filter(|&k| self.bow(here, k) <= allowed)
            {
                // The surfaces are tangent at one point, and the curve goes on beyond it.
                knots.push(across);
            } else if step > shortest {
                step /= 2.0;
            } else {
                break;
            }
        }
        let (last, along) = knots[knots.len() - 1];
        let reach = LAST_LEG * self.tolerance.size;
        let ahead = |p: &&Point3| (*p - last).norm() <= reach && unit(*p - last).dot(&along) > 0.9;
        let ends = vertices.iter().filter(ahead).filter(|p| self.error(p) <= self.tolerance.point);
        let end = ends.min_by(|a, b| (*a - last).norm().total_cmp(&(*b - last).norm()));
        knots.push(end.map_or((last + along * reach, along), |end| (*end, unit(end - last))));
        (knots, false)
    }

    fn stride(&self, (p, along): Knot, step: f64) -> Option<Knot> {
        let (q, tangent) = self.surfaces[0].meet(self.surfaces[1], p + along * step, self.tolerance.exact())?;
        let cos = tangent.dot(&along);
        (cos.abs() > 0.9 && (q - p).dot(&along) > 0.5 * step).then(|| (q, tangent * cos.signum()))
    }

    /// How far the span between two knots strays from the surfaces.
    fn bow(&self, from: Knot, to: Knot) -> f64 {
        let span = Curve3::Spline(Spline::hermite(&[from, to]));
        self.error(&span.at(0.5)).max(self.error(&span.at(0.25)))
    }
}
