//! Curves on an unbounded surface, such as its silhouettes or its plane sections, and their parts on one face.

use super::{Bounds, Curve3, Ellipse, Frame, Point3, Region, Spline, Surface, Tolerance, Track, Vector3, roots};

/// A point of the boundary cuts a branch if it is within this many spline tolerances. A needless cut is harmless.
const CUT_REACH: f64 = 10.0;
/// The spans with which a fit starts, and how often one may be halved.
const FIRST_SPANS: usize = 16;
const DEEPEST: u32 = 24;

/// One curve on an unbounded surface.
pub(crate) struct Branch {
    pub curve: Curve3,
    pub divide: Divide,
}

/// What tells the two sides of a branch apart, on the surface.
pub(crate) enum Divide {
    /// The plane through the branch with this normal.
    Plane(Vector3),
    /// This distance from the axis.
    Radius(f64),
    /// Whether the surface faces this direction.
    Facing(Vector3),
}

/// The parts of the branches that lie in a region. A stretch along its boundary may or may not be among them.
pub(crate) fn on_face(branches: &[Branch], region: &Region, tolerance: Tolerance) -> Vec<Curve3> {
    let (surface, mut found) = (region.surface(), Vec::new());
    // A free form has its silhouettes in many short pieces, and its normals are dear, so those are met with the edges.
    let edges = region.curves().iter().filter(|_| surface.is_free_form());
    let tracks: Vec<_> = edges.map(|edge| (edge.bounds(), Track::new(edge, tolerance.spline).prepared())).collect();
    for branch in branches {
        let points = match branch.divide {
            Divide::Facing(_) if surface.is_free_form() => branch.meetings(region.curves(), &tracks, tolerance),
            _ => branch.passages(surface, region.curves()),
        };
        let mut spans: Vec<[f64; 2]> = Vec::new();
        for pair in branch.cuts(surface, &points, tolerance).windows(2) {
            let middle = branch.curve.at((pair[0] + pair[1]) / 2.0);
            if surface.distance(&middle) <= tolerance.spline && region.contains(&middle) {
                match spans.last_mut() {
                    Some(last) if last[1] == pair[0] => last[1] = pair[1],
                    _ => spans.push([pair[0], pair[1]]),
                }
            }
        }
        found.extend(spans.into_iter().map(|[from, to]| branch.curve.part(from, to)));
    }
    found
}

impl Branch {
    /// The ends of the edges, and the points at which those with these boxes and tracks cross the branch.
    fn meetings(&self, boundary: &[Curve3], tracks: &[(Bounds<3>, Track<3>)], tolerance: Tolerance) -> Vec<Point3> {
        let (own, reach) =
            (Track::new(&self.curve, tolerance.spline), self.curve.bounds().grown(CUT_REACH * tolerance.spline));
        let crossings =
            tracks.iter().filter(|(bounds, _)| bounds.meets(&reach)).flat_map(|(_, track)| own.meets(track));
        crossings.chain(boundary.iter().flat_map(Curve3::ends).filter(|end| reach.contains(end))).collect()
    }

    /// The ends of the edges, and the points at which they pass from one side of the branch's divide to the other.
    fn passages(&self, surface: &Surface, boundary: &[Curve3]) -> Vec<Point3> {
        let mut points = Vec::new();
        for edge in boundary {
            let stops = || roots::steps(4 * edge.strides());
            let crossings = match self.divide {
                Divide::Plane(normal) => edge.crossings(&normal, self.curve.at(0.0).coords.dot(&normal)),
                Divide::Radius(radius) => {
                    roots::sign_changes(|t| surface.frame().flatten(&edge.at(t)).coords.norm() - radius, stops())
                }
                Divide::Facing(sight) => roots::sign_changes(|t| surface.normal(&edge.at(t)).dot(&sight), stops()),
            };
            points.extend(crossings.into_iter().chain([0.0, 1.0]).map(|t| edge.at(t)));
        }
        points
    }

    /// The parameters, from 0 to 1, between which the branch is wholly on the face or wholly off it, given the points of
    /// the boundary that may lie on it.
    fn cuts(&self, surface: &Surface, points: &[Point3], tolerance: Tolerance) -> Vec<f64> {
        let near = points.iter().map(|p| self.curve.nearest(p)).filter(|near| near.1 <= CUT_REACH * tolerance.spline);
        // A branch can pass through a pole twice, so it is cut at the pole's level, not at one nearest point.
        let axis = surface.frame().z;
        let at_poles = poles(surface).into_iter().flat_map(|pole| self.curve.crossings(&axis, pole.coords.dot(&axis)));
        roots::stations(near.map(|near| near.0).chain(at_poles).collect(), tolerance.point / self.curve.length())
    }
}

/// Where a torus's tube meets its axis.
fn poles(surface: &Surface) -> Vec<Point3> {
    match surface {
        Surface::Torus { frame, major, minor } if major.abs() <= *minor => {
            let height = (minor * minor - major * major).sqrt();
            vec![frame.origin + frame.z * height, frame.origin - frame.z * height]
        }
        _ => Vec::new(),
    }
}

/// The least and the greatest height of some curves in a frame.
pub(crate) fn heights(frame: &Frame, boundary: &[Curve3]) -> (f64, f64) {
    let base = frame.origin.coords.dot(&frame.z);
    let heights = boundary.iter().map(|curve| curve.range(&frame.z));
    heights.fold((f64::MAX, f64::MIN), |all, h| (all.0.min(h.0 - base), all.1.max(h.1 - base)))
}

/// The circle about a frame's origin in its `xy` plane.
pub(crate) fn circle(frame: &Frame, radius: f64) -> Branch {
    let curve = Curve3::Ellipse(Ellipse::full(frame.origin, frame.x * radius, frame.y * radius));
    Branch { curve, divide: Divide::Plane(frame.z) }
}

/// A spline within `error` of the curve whose point and unit tangent `knot` gives for parameters from 0 to 1.
pub(crate) fn fitted(knot: impl Fn(f64) -> (Point3, Vector3), error: f64) -> Curve3 {
    let (mut from, mut knots) = (0.0, vec![knot(0.0)]);
    let mut pending: Vec<_> = roots::steps(FIRST_SPANS).rev().take(FIRST_SPANS).map(|t| (t, 0)).collect();
    while let Some((to, depth)) = pending.pop() {
        let span = Curve3::Spline(Spline::hermite(&[knots[knots.len() - 1], knot(to)]));
        let strays = |share: f64| span.distance(&knot(from + (to - from) * share).0) > error;
        if depth < DEEPEST && (strays(0.3) || strays(0.7)) {
            pending.extend([(to, depth + 1), ((from + to) / 2.0, depth + 1)]);
        } else {
            knots.push(knot(to));
            from = to;
        }
    }
    Curve3::Spline(Spline::hermite(&knots))
}

/// The same for a curve of which only the points are known. Its direction is taken over `nudge` of the parameter, each way.
pub(crate) fn followed(point: impl Fn(f64) -> Point3, nudge: f64, error: f64) -> Curve3 {
    fitted(|t| (point(t), super::unit(point((t + nudge).min(1.0)) - point((t - nudge).max(0.0)))), error)
}
