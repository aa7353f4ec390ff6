//! The strands that exist only through surfaces: silhouettes and seams, smooth joints, and the curves in which a
//! curved surface meets another.
//!
//! Takes the strands that were lifted from the views, and adds to them.

mod chains;
mod contacts;
mod drafted;
mod rolled;
mod seams;
mod section;
mod seeds;
mod slanted;
mod splines;
mod tubes;

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::Table;
use crate::candidates::arrange::Views;
use crate::candidates::surfaces::Surfaces;
use crate::candidates::wireframe::{Kind, Strand, StrandId, Support, Wireframe, overshoot};
use crate::geom::{Bounds, Curve3, Ellipse, Point3, Tolerance, Vector3, branch};

const STAGE: &str = "following curves on surfaces";

pub(crate) fn add(
    strands: &mut Table<StrandId, Strand>,
    surfaces: &Surfaces,
    (views, wireframe): (&Views, &Wireframe),
    support: Support,
    budget: &Budget,
) -> Result<()> {
    add_seams(strands, surfaces, views, budget)?;
    contacts::add(strands, surfaces, views, budget)?;
    seeds::grow(strands, (surfaces, 0), (views, wireframe), support, budget)
}

/// Adds only the silhouettes and seams.
pub(crate) fn add_seams(
    strands: &mut Table<StrandId, Strand>,
    surfaces: &Surfaces,
    views: &Views,
    budget: &Budget,
) -> Result<()> {
    budget.begin(STAGE)?;
    for candidate in surfaces.list.iter() {
        seams::add(&mut Sink::new(strands, views, candidate.bounds, Kind::Seam), &candidate.surface);
    }
    Ok(())
}

/// Adds the drafted faces, the tubes and the fillets that a rolling ball leaves, and the strands on those.
pub(crate) fn add_free_faces(
    strands: &mut Table<StrandId, Strand>,
    surfaces: &mut Surfaces,
    (views, wireframe): (&Views, &Wireframe),
    support: Support,
    budget: &Budget,
) -> Result<()> {
    let known = surfaces.list.len();
    add_between_parallels(strands, surfaces, views, budget)?;
    rolled::add(strands, surfaces, views, budget)?;
    seeds::grow(strands, (surfaces, known), (views, wireframe), support, budget)
}

/// Adds the faces that two splines of a view may outline, if those are parallel and no strand explains them.
fn add_between_parallels(
    strands: &mut Table<StrandId, Strand>,
    surfaces: &mut Surfaces,
    views: &Views,
    budget: &Budget,
) -> Result<()> {
    let (near, mut faces) = (views.tolerance.spline, Vec::new());
    for view in views.graphs.iter() {
        let curves = chains::joined(&splines::unexplained(view, strands, views, splines::Ends::Held), near);
        for (k, first) in curves.iter().enumerate() {
            budget.check(STAGE)?;
            for second in curves[..k].iter().filter(|second| chains::are_parallel(first, second, near)) {
                faces.extend(drafted::faces(view, [first, second], surfaces, views));
                faces.extend(tubes::faces(view, [first, second], views));
            }
        }
    }
    for (surface, own) in faces {
        own.into_iter().for_each(|strand| _ = strands.push(strand));
        let bounds = surface.reach();
        surfaces.add(surface, bounds, false);
    }
    Ok(())
}

/// The spline through the points of a curve on a surface, so close to them that it lies on that surface.
fn strand_through(point: impl Fn(f64) -> Point3, tolerance: Tolerance) -> Curve3 {
    /// Its direction is taken over this share of the parameter, each way.
    const NUDGE: f64 = 1e-5;
    /// It stays this many times nearer than the tolerance.
    const MARGIN: f64 = 10.0;
    branch::followed(point, NUDGE, tolerance.point / MARGIN)
}

/// Makes a wall or a turned face of each spline that no strand explains, and adds the strands on those.
pub(crate) fn add_sweeps(
    strands: &mut Table<StrandId, Strand>,
    surfaces: &mut Surfaces,
    (views, wireframe): (&Views, &Wireframe),
    support: Support,
    budget: &Budget,
) -> Result<()> {
    for round in splines::rounds(strands, views) {
        let known = surfaces.list.len();
        let swept = splines::surfaces_of_unexplained(&round, strands, surfaces, views);
        for candidate in swept.iter().map(|&id| &surfaces.list[id]) {
            seams::add(&mut Sink::new(strands, views, candidate.bounds, Kind::Seam), &candidate.surface);
        }
        seeds::grow(strands, (surfaces, known), (views, wireframe), support, budget)?;
    }
    Ok(())
}

/// Takes unbounded curves, and keeps what lies in a box as strands.
struct Sink<'a> {
    strands: &'a mut Table<StrandId, Strand>,
    views: &'a Views,
    bounds: Bounds<3>,
    kind: Kind,
}

impl<'a> Sink<'a> {
    fn new(strands: &'a mut Table<StrandId, Strand>, views: &'a Views, bounds: Bounds<3>, kind: Kind) -> Self {
        Self { strands, views, bounds: bounds.grown(overshoot(views.tolerance)), kind }
    }

    fn line(&mut self, through: Point3, along: Vector3) {
        if let Some((enter, leave)) = self.bounds.clip(&through, &along) {
            self.strands.push(Strand::loose(Curve3::Line(through + along * enter, through + along * leave), self.kind));
        }
    }

    /// A line that starts at a cone's apex.
    fn half_line(&mut self, apex: Point3, along: Vector3) {
        if let Some((enter, leave)) = self.bounds.clip(&apex, &along).filter(|span| span.1 > 0.0) {
            let curve = Curve3::Line(apex + along * enter.max(0.0), apex + along * leave);
            self.strands.push(Strand { curve, firm: [enter <= 0.0, false], kind: self.kind });
        }
    }

    /// An arc, cut where it turns back along an axis of space.
    fn arc(&mut self, arc: Ellipse<3>) {
        let (curve, near) = (Curve3::Ellipse(arc), self.views.tolerance.point);
        let varies = |k: &usize| arc.u[*k].hypot(arc.v[*k]) > near;
        let mut stops: Vec<_> = (0..3).filter(varies).flat_map(|k| curve.extremes(&Vector3::ith(k, 1.0))).collect();
        stops.extend([0.0, 1.0]);
        stops.sort_by(f64::total_cmp);
        for piece in stops.windows(2).map(|pair| curve.part(pair[0], pair[1])) {
            if piece.length() > near && piece.bounds().meets(&self.bounds) {
                self.strands.push(Strand::firm(piece, self.kind));
            }
        }
    }

    /// The circle through a point about an axis.
    fn circle(&mut self, (origin, axis): (Point3, Vector3), through: Point3) {
        let center = origin + axis * (through - origin).dot(&axis);
        self.arc(Ellipse::full(center, through - center, axis.cross(&(through - center))));
    }
}
