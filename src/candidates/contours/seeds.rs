//! Finds the curves on curved surfaces by lifting a point of each drawn line onto them.
//!
//! If the lifted point is drawn in the other views too, each second surface through it gives a curve. That curve's
//! geometry comes from the two surfaces, never from the drawn spline.

use super::section::Section;
use super::{STAGE, Sink};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::{Id, Table};
use crate::base::limits;
use crate::candidates::arrange::{Place, Stroke, ViewGraph, Views};
use crate::candidates::surfaces::{SurfaceId, SurfaceIndex, Surfaces};
use crate::candidates::wireframe::{Kind, Strand, StrandId, Support, Wireframe};
use crate::geom::{Bounds, BoxTree, Point3, Vector3, unit};

/// A line of sight that meets a surface at a smaller sine than this gives no useful point.
const GRAZING: f64 = 0.02;
/// Directions that differ by a smaller sine run along each other.
const PARALLEL: f64 = 0.1;

/// The first `known` surfaces have been met with each other already.
pub(super) fn grow(
    strands: &mut Table<StrandId, Strand>,
    (surfaces, known): (&Surfaces, usize),
    (views, wireframe): (&Views, &Wireframe),
    support: Support,
    budget: &Budget,
) -> Result<()> {
    if known == surfaces.list.len() {
        return Ok(());
    }
    let boxed = |strand: &Strand| strand.curve.bounds().grown(4.0 * views.tolerance.point);
    let (old, index) = (BoxTree::new(strands.iter().map(boxed)), surfaces.index());
    let mut grower =
        Grower { strands, old, new: Vec::new(), surfaces, known, index: &index, views, wireframe, support };
    let new = BoxTree::new(surfaces.list.iter().skip(known).map(|candidate| candidate.bounds));
    for view in views.graphs.iter() {
        for (stroke, t) in view.pieces().into_iter().map(|(stroke, span)| (&view.strokes[stroke], middle(span))) {
            budget.check(STAGE)?;
            let (origin, sight) = (view.frame.raise(&stroke.curve.at(t), 0.0), view.frame.z);
            let is_passed = |bounds: &Bounds<3>| bounds.clip(&origin, &sight).is_some();
            if new.matching(is_passed).is_empty() {
                continue;
            }
            // A line of sight runs along the wall of a spline, and finds its edges where it meets the other faces.
            let may_be_wall = known > 0 && stroke.is_rough();
            for id in index.matching(is_passed).filter(|&id| may_be_wall || !surfaces.list[id].surface.is_plane()) {
                let candidate = &surfaces.list[id];
                let hits = candidate.surface.hits(&origin, &sight).into_iter().map(|depth| origin + sight * depth);
                for p in hits.filter(|p| candidate.bounds.contains(p)) {
                    grower.sow(id, &p, view, (stroke, t));
                }
            }
            limits::at_most(grower.strands.len(), limits::MOST_CANDIDATE_EDGES, STAGE, "candidate edges")?;
        }
    }
    Ok(())
}

/// A little off the middle, where symmetry puts other things.
fn middle([from, to]: [f64; 2]) -> f64 {
    from + 0.47 * (to - from)
}

struct Grower<'a> {
    strands: &'a mut Table<StrandId, Strand>,
    old: BoxTree<3>,
    new: Vec<(Bounds<3>, StrandId)>,
    surfaces: &'a Surfaces,
    known: usize,
    index: &'a SurfaceIndex<'a>,
    views: &'a Views,
    wireframe: &'a Wireframe,
    support: Support,
}

impl Grower<'_> {
    fn is_known(&self, p: &Point3, along: Option<&Vector3>) -> bool {
        let old = self.old.matching(|b| b.contains(p)).into_iter().map(StrandId::new);
        old.chain(self.new.iter().filter(|new| new.0.contains(p)).map(|new| new.1)).any(|strand| {
            let curve = &self.strands[strand].curve;
            let (t, distance) = curve.nearest(p);
            let parallel = || along.is_none_or(|along| curve.tangent(t).cross(along).norm() <= PARALLEL);
            distance <= 2.0 * self.views.tolerance.point && parallel()
        })
    }

    fn sow(&mut self, id: SurfaceId, p: &Point3, view: &ViewGraph, (stroke, t): (&Stroke, f64)) {
        let (views, support, tolerance) = (self.views, self.support, self.views.tolerance);
        let ours = &self.surfaces.list[id];
        let incidence = ours.surface.normal(p).dot(&view.frame.z).abs();
        let margin = 2.0 * view.slack(stroke) / incidence;
        if incidence < GRAZING || !is_shown(views, support, p, margin) || !stroke.is_rough() && self.is_known(p, None) {
            return;
        }
        let known = self.known;
        let is_wanted = |other: &SurfaceId| *other != id && id.max(*other).index() >= known;
        for other in self.index.through(p, margin).into_iter().filter(is_wanted) {
            let theirs = &self.surfaces.list[other];
            let Some((q, along)) = ours.surface.meet(&theirs.surface, *p, tolerance.exact()) else { continue };
            let follows = unit(view.frame.flatten_vector(&along)).perp(&stroke.curve.tangent(t)).abs() <= PARALLEL;
            let on_stroke = || stroke.curve.distance(&view.frame.flatten(&q)) <= view.slack(stroke);
            if !follows || !on_stroke() || !is_shown(views, support, &q, 0.0) || self.is_known(&q, Some(&along)) {
                continue;
            }
            let (first, bounds) = (self.strands.len(), ours.bounds.intersection(&theirs.bounds));
            let section = Section { surfaces: [&ours.surface, &theirs.surface], tolerance };
            let mut sink = Sink::new(self.strands, views, bounds, Kind::Drawn);
            if !section.closed_form(&mut sink, (q, along)) {
                let shown = |p: &Point3| bounds.contains(p) && is_shown(views, support, p, tolerance.spline);
                section.march(&mut sink, (q, along), shown, &self.wireframe.vertices);
            }
            for strand in self.strands.ids().skip(first) {
                self.new.push((self.strands[strand].curve.bounds().grown(4.0 * tolerance.point), strand));
            }
        }
    }
}

/// Whether enough views have ink at the image of a point.
fn is_shown(views: &Views, support: Support, p: &Point3, margin: f64) -> bool {
    views.allow(Place::Point(p), margin, usize::from(support > Support::Gaps))
}
