//! Tells from its points whether a free-form surface is a plane, a cylinder, a cone, a sphere, a torus or an extrusion.
//!
//! Each guess is made from a few points, and is accepted only if all of them lie on it.

use crate::geom::{Bounds, Frame, Point2, Point3, Surface, Vector3, left_of, unit};

/// The share of its size by which a surface may stray from the one that it is taken for. It is several times what
/// nine printed digits lose over a guess from three points, and far below what any drawing shows.
const STRAY: f64 = 1e-5;

/// A guess whose centre or apex is farther off than this many times the surface's size is one of rounding errors: the
/// distance from it can no longer be computed.
const FARTHEST: f64 = 1e5;

/// Points of a surface at steps of its two parameters.
pub(super) struct Grid {
    /// For each parameter, the curves along it.
    curves: [Vec<Vec<Point3>>; 2],
    size: f64,
    near: f64,
}

impl Grid {
    /// Each row runs along the second parameter. There are several, all of one length.
    pub fn new(rows: Vec<Vec<Point3>>) -> Self {
        let columns = (0..rows[0].len()).map(|k| rows.iter().map(|row| row[k]).collect()).collect();
        let size = Bounds::of(rows.iter().flatten().copied()).diagonal();
        Self { curves: [columns, rows], size, near: STRAY * size }
    }

    /// The analytic surface that it is, and whether that has the normal of its parameters.
    pub fn analytic(&self) -> Option<(Surface, bool)> {
        let cylinders = self.rulings().filter_map(|(along, across)| self.cylinder(along, across));
        let revolved = (0..2).flat_map(|round| self.revolved(round)).flatten();
        let is_within_reach = |surface: &Surface| {
            let major = if let Surface::Torus { major, .. } = surface { major.abs() } else { 0.0 };
            (surface.frame().origin - self.curves[0][0][0]).norm() + major <= FARTHEST * self.size
        };
        let guesses = self.plane().into_iter().chain(cylinders).chain(revolved);
        guesses.filter(is_within_reach).find_map(|surface| self.fitted(surface))
    }

    /// The surface, and whether it has the normal of the parameters, if every point is on it.
    pub fn fitted(&self, surface: Surface) -> Option<(Surface, bool)> {
        let fits = self.curves[0].iter().flatten().all(|p| surface.distance(p) <= self.near);
        let agreement = || self.cells().map(|(corner, area)| area.dot(&surface.normal(&corner))).sum::<f64>();
        fits.then(agreement).map(|agreement| (surface, agreement > 0.0))
    }

    /// The direction of each family of curves that are parallel lines, with the parameter that runs across them.
    pub fn rulings(&self) -> impl Iterator<Item = (Vector3, usize)> {
        (0..2).filter_map(|parameter| {
            let curves = &self.curves[parameter];
            let longest = widest(curves);
            let along = unit(longest[longest.len() - 1] - longest[0]);
            let is_along = |curve: &Vec<Point3>| curve.iter().all(|p| (p - curve[0]).cross(&along).norm() <= self.near);
            (along != Vector3::zeros() && curves.iter().all(is_along)).then_some((along, 1 - parameter))
        })
    }

    /// A corner of each cell, and twice its area as a vector.
    fn cells(&self) -> impl Iterator<Item = (Point3, Vector3)> {
        let strip = |rows: &[Vec<Point3>]| {
            let cell = |(a, b): (&[Point3], &[Point3])| (a[0], (b[1] - a[0]).cross(&(a[1] - b[0])));
            rows[0].windows(2).zip(rows[1].windows(2)).map(cell).collect::<Vec<_>>()
        };
        self.curves[1].windows(2).flat_map(strip)
    }

    fn plane(&self) -> Option<Surface> {
        let normal = unit(self.cells().map(|cell| cell.1).sum::<Vector3>());
        (normal != Vector3::zeros()).then(|| Surface::Plane(Frame::along(self.curves[0][0][0], normal)))
    }

    fn cylinder(&self, along: Vector3, across: usize) -> Option<Surface> {
        let frame = Frame::along(self.curves[0][0][0], along);
        let (center, radius) = circle(spread(&self.curves[across][0]).map(|p| frame.flatten(&p)))?;
        Some(Surface::Cylinder { frame: Frame { origin: frame.raise(&center, 0.0), ..frame }, radius })
    }

    /// What it may be if the curves along one parameter are circles about an axis.
    fn revolved(&self, round: usize) -> Option<Vec<Surface>> {
        let [a, b, c] = spread(widest(&self.curves[round]));
        let plane = Frame::along(a, (b - a).cross(&(c - a)).try_normalize(f64::MIN_POSITIVE)?);
        let (center, _) = circle([a, b, c].map(|p| plane.flatten(&p)))?;
        let axis = Frame { origin: plane.raise(&center, 0.0), ..plane };
        let in_profile = |p: Point3| Point2::new(axis.flatten(&p).coords.norm(), axis.height(&p));
        let profile = spread(&self.curves[1 - round][0]).map(in_profile);
        let level = |height: f64| Frame { origin: axis.origin + axis.z * height, ..axis };

        let slope = unit(profile[2] - profile[0]);
        let slope = if slope.x < 0.0 { -slope } else { slope };
        let apex = level(profile[0].y - profile[0].x * slope.y / slope.x).origin;
        let (frame, angle) = (Frame::new(apex, axis.z * slope.y.signum(), axis.x), slope.x.atan2(slope.y.abs()));
        let mut guesses = vec![Surface::Cylinder { frame: axis, radius: profile[0].x }, Surface::Cone { frame, angle }];
        if let Some((center, minor)) = circle(profile) {
            let frame = level(center.y);
            guesses
                .extend([Surface::Sphere { frame, radius: minor }, Surface::Torus { frame, major: center.x, minor }]);
        }
        Some(guesses)
    }
}

fn widest(curves: &[Vec<Point3>]) -> &[Point3] {
    let size = |curve: &&Vec<Point3>| Bounds::of(curve.iter().copied()).diagonal();
    curves.iter().max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(&curves[0])
}

/// Three points of a curve that are far apart, even if it is closed.
fn spread(curve: &[Point3]) -> [Point3; 3] {
    let farthest = |distance: &dyn Fn(&Point3) -> f64| {
        curve.iter().copied().max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(curve[0])
    };
    let (first, last) = (curve[0], farthest(&|p| (p - curve[0]).norm()));
    [first, farthest(&|p| (p - first).norm().min((p - last).norm())), last]
}

/// The centre and the radius of the circle through three points.
fn circle([a, b, c]: [Point2; 3]) -> Option<(Point2, f64)> {
    let (u, v) = (b - a, c - a);
    let spoke = left_of(u * v.norm_squared() - v * u.norm_squared()) / (2.0 * u.perp(&v));
    spoke.norm().is_normal().then(|| (a + spoke, spoke.norm()))
}
