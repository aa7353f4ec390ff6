//! Rolls a ball along its two surfaces, and gives the fillet that it leaves with the strands on that.

use std::sync::Arc;

use super::super::section::Section;
use super::super::{Sink, strand_through};
use super::ball::{self, Ball, SQUARE};
use crate::base::ids::Table;
use crate::candidates::arrange::Views;
use crate::candidates::surfaces::{SurfaceIndex, Surfaces};
use crate::candidates::wireframe::{Kind, Strand, StrandId};

use crate::geom::free::Pipe;
use crate::geom::{Curve3, Ellipse, Point3, PointSet, Surface, Tolerance, Track, Vector3, roots, unit};

/// Places on a spine that are within this many tolerances are one.
const MARGIN: f64 = 10.0;

/// A pipe, and the strands on it.
pub(super) struct Fillet {
    pipe: Arc<Pipe>,
    /// Where it touches its two surfaces.
    rims: [Curve3; 2],
    silhouettes: Vec<Curve3>,
}

/// One pipe, or two halves if the ball comes back to its start. None if it rolls along a line or a circle: a cylinder or a
/// torus is found from its own curves.
pub(super) fn roll(ball: &Ball, views: &Views) -> Vec<Pipe> {
    let [Some(a), Some(b)] = ball.rests.map(|rest| rest.track(ball.radius)) else { return Vec::new() };
    let section = Section { surfaces: [&a, &b], tolerance: views.tolerance };
    let [first, second] = ball.spokes(&ball.center);
    let (start, mut found) = ((ball.center, unit(first.cross(&second))), Table::default());
    section.closed_form(&mut Sink::new(&mut found, views, views.bounds.grown(ball.radius), Kind::Contact), start);
    let is_plain = |strand: &Strand| strand.curve.is_line() || strand.curve.circle().is_some();
    if a.is_plane() && b.is_plane() || found.iter().any(is_plain) {
        return Vec::new();
    }
    let pipe = |spine| Pipe::new(spine, ball.radius, |center| ball.spokes(center).iter().sum());
    section.exactly(start, |center| ball.may_be_at(center)).into_iter().map(pipe).collect()
}

/// The arc of a ball from one point to another.
fn across(center: Point3, [from, to]: [Point3; 2]) -> Curve3 {
    let (u, end) = (from - center, to - center);
    let v = unit(u.cross(&end)).cross(&u);
    Curve3::Ellipse(Ellipse { center, u, v, start: 0.0, sweep: u.angle(&end) })
}

/// The curve that a point of the ball makes over a stretch of the spine.
fn path(pipe: &Pipe, [from, to]: [f64; 2], spoke: impl Fn(&Point3) -> Vector3, tolerance: Tolerance) -> Curve3 {
    let point = |share: f64| {
        let center = pipe.spine.at(from + (to - from) * share);
        center + spoke(&center) * pipe.radius
    };
    strand_through(point, tolerance)
}

impl Fillet {
    pub fn new(ball: &Ball, pipe: Arc<Pipe>, views: &Views) -> Self {
        let rims = ball.rests.map(|rest| path(&pipe, [0.0, 1.0], |center| rest.spoke(center), views.tolerance));
        let mut seams = Vec::new();
        for sight in views.graphs.iter().map(|view| view.frame.z) {
            // The rim on a wall is a silhouette all along.
            let walls = (0..2).filter(|&k| ball.rests[k].candidate.surface.is_edge_on(&sight, SQUARE));
            seams.extend(walls.map(|k| rims[k].clone()));
            seams.extend(silhouettes(ball, &pipe, &sight, views.tolerance));
        }
        Self { pipe, rims, silhouettes: seams }
    }

    pub fn surface(&self) -> Surface {
        Surface::Pipe(self.pipe.clone())
    }

    /// Whether a ball is, to within `near`, one of those that leave it.
    pub fn passes(&self, ball: &Ball, near: f64) -> bool {
        let pipe = &self.pipe;
        (pipe.radius - ball.radius).abs() <= near && pipe.spine.distance(&ball.center) <= near
    }

    /// Whether the ball would roll along it too, and not branch off as the next fillet of a chain does.
    pub fn is_left_by(&self, ball: &Ball, near: f64) -> bool {
        let pipe = &self.pipe;
        let is_touched = |t: f64| {
            let center = pipe.spine.at(t);
            ball.rests.iter().all(|rest| (rest.candidate.surface.distance(&center) - ball.radius).abs() <= near)
        };
        self.passes(ball, near) && [0.2, 0.5, 0.8].into_iter().all(is_touched)
    }

    pub fn strands(&self) -> impl Iterator<Item = Strand> {
        let rims = self.rims.iter().map(|rim| Strand::firm(rim.clone(), Kind::Contact));
        rims.chain(self.silhouettes.iter().map(|seam| Strand::firm(seam.clone(), Kind::Seam)))
    }

    /// The arcs across it at which it runs into another fillet of the same radius. The ball changes surfaces there, so one
    /// of the rims crosses a smooth joint, or else it ends.
    pub fn joints(
        &self,
        strands: &Table<StrandId, Strand>,
        (surfaces, index): (&Surfaces, &SurfaceIndex),
        near: f64,
    ) -> Vec<Strand> {
        let (pipe, own) = (&self.pipe, self.surface());
        let mut centers = PointSet::new(MARGIN * near);
        for rim in &self.rims {
            let (window, track) = (rim.bounds().grown(near), Track::new(rim, near));
            let others =
                strands.iter().filter(|other| other.kind == Kind::Contact && other.curve.bounds().meets(&window));
            for p in others.flat_map(|other| track.meets(&Track::new(&other.curve, near))).chain(rim.ends()) {
                centers.insert(pipe.spine.at(pipe.spine.nearest(&p).0));
            }
        }
        let arc = |center: Point3| {
            let along = pipe.spine.tangent(pipe.spine.nearest(&center).0);
            let abreast = |rim: &Curve3| {
                let level = rim.crossings(&along, center.coords.dot(&along)).into_iter().chain([0.0, 1.0]);
                let miss = |p: &Point3| (p - center).norm() + (p - center).dot(&along).abs();
                level.map(|t| rim.at(t)).min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or(center)
            };
            across(center, self.rims.each_ref().map(abreast))
        };
        let is_shared = |arc: &Curve3| index.holding(arc).into_iter().any(|id| surfaces.list[id].surface != own);
        centers.iter().map(arc).filter(is_shared).map(|arc| Strand::firm(arc, Kind::Contact)).collect()
    }
}

/// A silhouette runs from rim to rim, where the surfaces there have theirs. Where the spine points at the viewer, the whole
/// arc across is one.
fn silhouettes(ball: &Ball, pipe: &Pipe, sight: &Vector3, tolerance: Tolerance) -> Vec<Curve3> {
    let spine = &pipe.spine;
    let facing = |center: &Point3| ball.spokes(center).map(|spoke| spoke.dot(sight));
    let is_wall = ball.rests.map(|rest| rest.candidate.surface.is_edge_on(sight, SQUARE));
    let turns = |k: usize| roots::sign_changes(|t| facing(&spine.at(t))[k], roots::steps(2 * spine.strides()));
    let cuts = (0..2).filter(|&k| !is_wall[k]).flat_map(turns).collect();
    let stops = roots::stations(cuts, MARGIN * tolerance.point / spine.length());

    let is_end_on = |center: &Point3| facing(center).iter().all(|cos| cos.abs() <= SQUARE);
    let arc = |center: Point3| across(center, ball.spokes(&center).map(|spoke| center + spoke * ball.radius));
    let mut found: Vec<_> = stops.iter().map(|&t| spine.at(t)).filter(is_end_on).map(arc).collect();
    for stretch in stops.windows(2).filter(|_| is_wall == [false; 2]) {
        let middle = spine.at((stretch[0] + stretch[1]) / 2.0);
        let spoke = |center: &Point3| {
            // On an arc across, the place of the silhouette is known only from beside it.
            let beside = if is_end_on(center) { center + (middle - center) * SQUARE } else { *center };
            let ([a, b], [p, q]) = (ball.spokes(center), facing(&beside));
            unit(a * q.abs() + b * p.abs())
        };
        if ball::outline(ball.spokes(&middle), sight).is_some() {
            found.push(path(pipe, [stretch[0], stretch[1]], spoke, tolerance));
        }
    }
    found
}
