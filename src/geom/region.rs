//! The part of a surface that some curves enclose, for asking whether a point is in it.
//!
//! The boundary is held as chords in the surface's chart. A chord near the point in question is refined against its
//! curve, so the answer is exact. The region may wrap round the surface or hold a pole, and needs no seams.

use std::f64::consts::TAU;

use super::{Bounds, BoxTree, Curve3, Point2, Point3, ROUNDING, Surface, Vector2, roots, wrapped};

/// Halving a chord this often takes it below rounding error.
const DEEPEST: u32 = 16;
/// Two crossings within this angle of each other are at one corner.
const GRAZE: f64 = 1e-3;
/// Nearer to the axis than this fraction of a chord, a point is the pole.
const POLE: f64 = 1e-3;

#[derive(Clone, Debug)]
pub(crate) struct Region {
    surface: Surface,
    periodic: [bool; 2],
    curves: Vec<Curve3>,
    chords: Vec<Chord>,
    index: BoxTree<2>,
}

#[derive(Clone, Copy, Debug)]
struct Chord {
    curve: usize,
    span: [f64; 2],
    /// The second end is within half a turn of the first.
    ends: [Point2; 2],
    /// How far the curve may stray from the chord.
    bulge: f64,
}

/// The place where a line of the chart first meets the boundary, in either direction.
struct Nearest {
    ahead: f64,
    /// What that says of the point from which the line starts.
    is_inside: bool,
    /// Whether the line enters and leaves at one place, where curves that overlap a little can give either order.
    grazes: bool,
}

impl Chord {
    fn bounds(&self) -> Bounds<2> {
        Bounds::of(self.ends).grown(self.bulge)
    }
}

impl Region {
    /// Each curve has the region on its left, seen from the surface's positive side. They come in any order, and
    /// an edge with the region on both sides is left out. No curves at all make the whole surface.
    pub fn new(surface: Surface, curves: Vec<Curve3>) -> Self {
        let periodic = surface.periodic();
        let mut region = Self { surface, periodic, curves, chords: Vec::new(), index: BoxTree::new([]) };
        for curve in 0..region.curves.len() {
            let stops: Vec<_> = roots::steps(region.curves[curve].strides()).collect();
            for pair in stops.windows(2) {
                region.add(curve, [pair[0], pair[1]], 0);
            }
        }
        region.close_gaps();
        region.index = BoxTree::new(region.chords.iter().map(Chord::bounds));
        region
    }

    /// Curves meet only within the drawing's tolerance, and a ray level with a vertex would slip between them.
    fn close_gaps(&mut self) {
        if self.curves.iter().all(Curve3::is_line) {
            return;
        }
        let key = |p: &Point3| p.coords.dot(&super::Vector3::new(0.48, 0.6, 0.64));
        let mut starts: Vec<_> = self.curves.iter().map(|curve| curve.at(0.0)).collect();
        starts.sort_by(|a, b| key(a).total_cmp(&key(b)));
        for curve in 0..self.curves.len() {
            let end = self.curves[curve].at(1.0);
            let (before, after) = starts.split_at(starts.partition_point(|start| key(start) < key(&end)));
            let mut best = (f64::INFINITY, end);
            for side in [&mut before.iter().rev() as &mut dyn Iterator<Item = &Point3>, &mut after.iter()] {
                while let Some(start) = side.next().filter(|start| (key(start) - key(&end)).abs() < best.0) {
                    if (start - end).norm() < best.0 {
                        best = ((start - end).norm(), *start);
                    }
                }
            }
            let open = best.0 > 1e-3 * ROUNDING * end.coords.amax();
            if open && !self.surface.is_pole(&end, best.0 / POLE) {
                let from = self.surface.chart(&end);
                let ends = [from, self.beside(self.surface.chart(&best.1), &from)];
                self.chords.push(Chord { curve, span: [1.0; 2], ends, bulge: 0.0 });
            }
        }
    }

    fn add(&mut self, curve: usize, span: [f64; 2], depth: u32) {
        let chord = self.chord(curve, span);
        let swings = self.periodic[0] && (chord.ends[1].x - chord.ends[0].x).abs() > 1.0;
        if swings && depth < DEEPEST {
            let middle = (span[0] + span[1]) / 2.0;
            self.add(curve, [span[0], middle], depth + 1);
            self.add(curve, [middle, span[1]], depth + 1);
        } else {
            self.chords.push(chord);
        }
    }

    fn chord(&self, curve: usize, span: [f64; 2]) -> Chord {
        let points = [span[0], (span[0] + span[1]) / 2.0, span[1]].map(|t| self.curves[curve].at(t));
        let mut charted = points.map(|p| self.surface.chart(&p));
        for k in [0, 2] {
            if self.surface.is_pole(&points[k], POLE * (points[2] - points[0]).norm()) {
                charted[k].x = charted[1].x;
            }
        }
        let [from, middle, to] = charted.map(|p| self.beside(p, &charted[0]));
        let straight = self.surface.is_plane() && self.curves[curve].is_line();
        let bulge = if straight { 0.0 } else { 2.0 * super::Curve2::Line(from, to).distance(&middle) };
        Chord { curve, span, ends: [from, to], bulge }
    }

    /// `p`, moved by whole turns to lie nearest to `anchor`.
    fn beside(&self, mut p: Point2, anchor: &Point2) -> Point2 {
        for k in (0..2).filter(|&k| self.periodic[k]) {
            p[k] = anchor[k] + wrapped(p[k] - anchor[k]);
        }
        p
    }

    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    pub fn curves(&self) -> &[Curve3] {
        &self.curves
    }

    /// Whether a point of the surface is in the region. On the boundary, either answer may come.
    pub fn contains(&self, p: &Point3) -> bool {
        // Drawings put vertices level with each other. A ray that is off by a hair passes none of them.
        let hair = ROUNDING * if self.surface.is_plane() { 1.0 + p.coords.amax() } else { 1.0 };
        let at = self.surface.chart(p) + Vector2::new(0.61, 0.37) * hair;
        if !matches!(self.surface, Surface::Sphere { .. } | Surface::Torus { .. }) && !self.surface.is_free_form() {
            return self.crossings(&at, 1).iter().filter(|crossing| crossing.0 > 0.0).count() % 2 == 1;
        }
        // A closed or bounded surface has no far end that is known to be outside: ask the nearest piece of boundary instead.
        match self.nearest_crossing(&at, 1) {
            Some(nearest) if nearest.grazes => self.beside_the_meridian(&at).unwrap_or(nearest.is_inside),
            Some(nearest) => nearest.is_inside,
            None => self.along_a_free_meridian(&at).unwrap_or(true),
        }
    }

    fn nearest_crossing(&self, at: &Point2, axis: usize) -> Option<Nearest> {
        let crossings = self.crossings(at, axis);
        let &(ahead, leaves) = crossings.iter().min_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?;
        let grazes = crossings.iter().any(|other| other.1 != leaves && (other.0 - ahead).abs() < GRAZE);
        Some(Nearest { ahead, is_inside: (ahead > 0.0) == leaves, grazes })
    }

    /// A meridian that crosses no boundary is all inside or all outside. It is left at a level where the boundary is
    /// steep, as the point's own level may be that of an edge.
    fn along_a_free_meridian(&self, at: &Point2) -> Option<bool> {
        let rise = |chord: &&Chord| (chord.ends[1].y - chord.ends[0].y).abs();
        let [from, to] = self.chords.iter().max_by(|a, b| rise(a).total_cmp(&rise(b)))?.ends;
        Some(self.nearest_crossing(&Point2::new(at.x, 0.43 * from.y + 0.57 * to.y), 0)?.is_inside)
    }

    /// Steps off a meridian that grazes a corner, by less than the way to the boundary, and asks there.
    fn beside_the_meridian(&self, at: &Point2) -> Option<bool> {
        let room = self.nearest_crossing(at, 0).map_or(1.0, |nearest| nearest.ahead.abs().min(1.0));
        let aside = at + Vector2::x() * 0.41 * room;
        self.nearest_crossing(&aside, 1).map(|nearest| nearest.is_inside).or_else(|| self.along_a_free_meridian(&aside))
    }

    /// Where the line through `at` along a chart axis crosses the boundary: how far ahead, and whether it leaves.
    fn crossings(&self, at: &Point2, axis: usize) -> Vec<(f64, bool)> {
        let across = 1 - axis;
        let levels: &[f64] = if self.periodic[across] { &[-TAU, 0.0, TAU] } else { &[0.0] };
        let mut found = Vec::new();
        self.index.search(
            |b| levels.iter().any(|turn| (b.low[across]..=b.high[across]).contains(&(at[across] + turn))),
            |k| self.cross(&self.chords[k], at, axis, 0, &mut found),
        );
        found
    }

    fn cross(&self, chord: &Chord, at: &Point2, axis: usize, depth: u32, found: &mut Vec<(f64, bool)>) {
        let ([a, b], across) = (chord.ends, 1 - axis);
        let p = self.beside(*at, &a);
        if depth < DEEPEST && chord.bulge > ROUNDING && super::Curve2::Line(a, b).distance(&p) <= chord.bulge {
            let middle = (chord.span[0] + chord.span[1]) / 2.0;
            for span in [[chord.span[0], middle], [middle, chord.span[1]]] {
                self.cross(&self.chord(chord.curve, span), at, axis, depth + 1, found);
            }
        } else if (a[across] <= p[across]) != (b[across] <= p[across]) {
            let level = a[axis] + (b[axis] - a[axis]) * (p[across] - a[across]) / (b[across] - a[across]);
            found.push((level - p[axis], (b[across] > a[across]) == (axis == 0)));
        }
    }

    /// Whether some point of the boundary is within `reach` of `p`.
    pub fn borders(&self, p: &Point3, reach: f64) -> bool {
        if !self.surface.is_plane() {
            return self.curves.iter().any(|curve| curve.distance(p) <= reach);
        }
        let near = self.index.meeting(&Bounds::around(self.surface.chart(p), reach));
        near.into_iter().any(|k| self.curves[self.chords[k].curve].distance(p) <= reach)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::{Curve2, Frame, Vector3};

    fn ring(frame: &Frame, radius: f64, height: f64) -> Curve3 {
        frame.raise_curve(&Curve2::arc(Point2::origin(), radius, 0.0, TAU), height)
    }

    #[test]
    fn a_disc_ends_exactly_at_its_circle() {
        let frame = Frame::along(Point3::origin(), Vector3::z());
        let disc = Region::new(Surface::Plane(frame), vec![ring(&frame, 5.0, 0.0)]);
        assert!(disc.contains(&Point3::new(3.0, 4.0 - 1e-6, 0.0)));
        assert!(!disc.contains(&Point3::new(3.0, 4.0 + 1e-6, 0.0)));
    }

    #[test]
    fn a_fillet_does_not_hold_the_continuation_of_its_uneven_edge() {
        let torus = Surface::Torus { frame: Frame::along(Point3::origin(), Vector3::z()), major: 60.0, minor: 5.0 };
        let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.5 + 1e-6], [0.0, 1.5 - 1e-6]].map(Point2::from);
        let side = |k: usize| {
            let points: Vec<_> =
                roots::steps(8).map(|t| torus.point(&corners[k].lerp(&corners[(k + 1) % 4], t))).collect();
            Curve3::Spline(crate::geom::Spline::through(&points))
        };
        let fillet = Region::new(torus.clone(), (0..4).map(side).collect());
        assert!(fillet.contains(&torus.point(&Point2::new(0.5, 1.4))));
        assert!([-2.0, -0.3, 1.3, 3.0].iter().all(|&u| !fillet.contains(&torus.point(&Point2::new(u, 1.5)))));
    }

    #[test]
    fn a_fillet_does_not_hold_the_continuation_of_a_meridian_whose_corners_overlap() {
        let torus = Surface::Torus { frame: Frame::along(Point3::origin(), Vector3::z()), major: 60.0, minor: 5.0 };
        for slip in [-1e-5, 1e-5] {
            let sides = [
                [[-2e-5, slip], [1.0, 0.0]],
                [[1.0, 0.0], [1.0, 1.5]],
                [[1.0, 1.5], [-2e-5, 1.5 + slip]],
                [[0.0, 1.5], [0.0, 0.0]],
            ];
            let side = |ends: [[f64; 2]; 2]| {
                let [from, to] = ends.map(Point2::from);
                let points: Vec<_> = roots::steps(32).map(|t| torus.point(&from.lerp(&to, t))).collect();
                Curve3::Spline(crate::geom::Spline::through(&points))
            };
            let fillet = Region::new(torus.clone(), sides.map(side).to_vec());
            assert!(fillet.contains(&torus.point(&Point2::new(0.5, 1.4))));
            assert!([-1.0, 2.0].iter().all(|&v| !fillet.contains(&torus.point(&Point2::new(-1e-5, v)))), "{slip}");
        }
    }

    #[test]
    fn a_cap_holds_its_pole_and_a_band_wraps() {
        let frame = Frame::along(Point3::origin(), Vector3::z());
        let cap = Region::new(Surface::Sphere { frame, radius: 5.0 }, vec![ring(&frame, 4.0, 3.0)]);
        assert!(cap.contains(&Point3::new(-3.0, 0.0, 4.0)) && !cap.contains(&Point3::new(0.0, 5.0, 0.0)));
        let rims = vec![ring(&frame, 1.0, 0.0), ring(&frame, 1.0, 2.0).reversed()];
        let band = Region::new(Surface::Cylinder { frame, radius: 1.0 }, rims);
        assert!(band.contains(&Point3::new(-1.0, 0.0, 1.0)) && !band.contains(&Point3::new(-1.0, 0.0, 3.0)));
    }
}
