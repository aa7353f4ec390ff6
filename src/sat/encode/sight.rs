//! Lines of sight, and the candidate edges and faces that each passes through, nearest first.
//!
//! In a section they start at the cut: first come the faces whose outline is there, then the cut itself.

use rustc_hash::FxHashSet;

use super::STAGE;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::{Id, Table};
use crate::base::parallel;
use crate::candidates::arrange::{Answer, Place, StrokeId, ViewGraph, ViewId, Views};
use crate::candidates::faces::{FaceId, Faces};
use crate::candidates::wireframe::{EdgeId, overshoot};
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Point3, PointSet, Vector2, left_of, slice};
use crate::sheet::drawing::Style;

/// How far along a piece its line of sight passes: off the middle, where symmetry puts other things.
const STATION: f64 = 0.47;
/// Directions that differ by a smaller sine run along each other.
const PARALLEL: f64 = 0.2;
/// A point this many times a stroke's slack from it is clear of every outline that runs along it.
const BESIDE: f64 = 2.0;
/// In a drawing with curves, the style of a piece shorter than this share of the part is not relied on. Where
/// lines meet at a tangent, a small error moves the change of style far along them.
const LEAST_STYLED: f64 = 3e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Thing {
    Edge(EdgeId),
    Face(FaceId),
    /// The line along which a section's plane cuts a face.
    Outline(FaceId),
    /// The plane itself, which hides what is behind if it is in the material at the point with these bits.
    Cut([u64; 3]),
}

impl Thing {
    pub fn edge(self) -> Option<EdgeId> {
        if let Self::Edge(edge) = self { Some(edge) } else { None }
    }
}

/// The line of sight through one piece of a drawn line.
pub(super) struct Sight {
    pub view: ViewId,
    pub stroke: StrokeId,
    /// The stroke's parameter.
    pub at: f64,
    /// `None` where the drawing cannot be trusted to tell.
    pub style: Option<Style>,
    /// Nothing behind the last edge is listed.
    pub things: Vec<Thing>,
    /// Whether it is a short bit at the end of a line, in a drawing with curves, that no candidate draws.
    pub is_stray_bit: bool,
}

impl Sight {
    pub fn edges(&self) -> impl Iterator<Item = EdgeId> {
        self.things.iter().filter_map(|thing| thing.edge())
    }

    pub fn outlines(&self) -> impl Iterator<Item = FaceId> {
        self.things.iter().filter_map(|thing| if let Thing::Outline(face) = thing { Some(*face) } else { None })
    }
}

pub(super) struct Eyes<'a> {
    views: &'a Views,
    faces: &'a Faces,
    /// For each view, the images of the edges that have faces.
    images: Table<ViewId, BoxTree<2>>,
    outlines: Table<ViewId, Outlines<'a>>,
}

/// The lines that faces draw where a view cuts them.
struct Outlines<'a> {
    list: Vec<(FaceId, &'a Curve2)>,
    tree: BoxTree<2>,
}

impl<'a> Outlines<'a> {
    fn new(view: ViewId, views: &Views, faces: &'a Faces) -> Self {
        let mut list = Vec::new();
        for face in faces.faces.ids().filter(|_| views.graphs[view].scope.is_section()) {
            let own = faces.outlines(face, views).iter().filter(|outline| outline.view == view);
            list.extend(own.map(|outline| (face, &outline.image)));
        }
        Self { tree: BoxTree::new(list.iter().map(|(_, image)| image.bounds())), list }
    }
}

/// Where an image runs through a point along a direction, if it does.
fn passes(image: &Curve2, p: &Point2, direction: &Vector2, slack: f64) -> Option<f64> {
    let (t, distance) = image.nearest(p);
    (distance <= 1.5 * slack && image.tangent(t).perp(direction).abs() <= PARALLEL).then_some(t)
}

impl<'a> Eyes<'a> {
    pub fn new(views: &'a Views, faces: &'a Faces) -> Self {
        let tree = |view: &ViewGraph| {
            BoxTree::new(faces.wireframe.edges.entries().map(|(id, edge)| {
                let seen = !faces.uses[id].is_empty() && !view.is_end_on(&edge.curve);
                if seen { view.frame.flatten_curve(&edge.curve).bounds() } else { Bounds::empty() }
            }))
        };
        let outlines = views.graphs.ids().map(|view| Outlines::new(view, views, faces)).collect();
        Self { views, faces, images: views.graphs.map(tree), outlines }
    }

    fn image(&self, view: ViewId, edge: EdgeId) -> Curve2 {
        self.views.graphs[view].frame.flatten_curve(&self.faces.wireframe.edges[edge].curve)
    }

    /// One line of sight for each piece into which nodes and candidate vertices cut the drawn lines.
    pub fn along_lines(&self, budget: &Budget) -> Result<Vec<Sight>> {
        let (tolerance, wireframe) = (self.views.tolerance, &self.faces.wireframe);
        let doubt = if self.views.is_curved() { 1.0 } else { 0.0 };
        let (mut sights, mut seen) = (Vec::new(), FxHashSet::default());
        for (view, graph) in self.views.graphs.entries() {
            let mut cuts = PointSet::new(tolerance.point);
            let ends =
                wireframe.edges.entries().filter(|(id, _)| !self.faces.uses[*id].is_empty()).flat_map(|e| e.1.ends);
            let images = ends.map(|end| graph.frame.flatten(&wireframe.vertices[end]));
            graph.nodes.iter().map(|node| node.at).chain(images).for_each(|p| _ = cuts.insert(p));
            self.outlines[view].list.iter().flat_map(|(_, image)| image.ends()).for_each(|p| _ = cuts.insert(p));
            for curve in graph.strokes.iter().map(|stroke| &stroke.curve) {
                graph
                    .scope
                    .borders_along(curve, tolerance.point)
                    .into_iter()
                    .for_each(|t| _ = cuts.insert(curve.at(t)));
            }
            let pieces = graph.pieces_between(cuts.iter());
            let through = |k: usize| {
                let (id, [from, to]) = pieces[k];
                let (stroke, at) = (&graph.strokes[id], from + STATION * (to - from));
                let (p, slack) = (stroke.curve.at(at), graph.slack(stroke));
                let length = stroke.curve.velocity(at).norm() * (to - from);
                let near_end = |reach: f64| stroke.curve.ends().iter().any(|end| (end - p).norm() < reach);
                if length < doubt * overshoot(tolerance) && (stroke.is_rough() || near_end(overshoot(tolerance))) {
                    return None;
                }
                if !graph.scope.speaks_of(&p, tolerance.point) {
                    return None;
                }
                let visible = |&(other, t): &(StrokeId, f64)| graph.strokes[other].style(t) == Style::Visible;
                let sure = stroke.style(at) == Style::Visible || !graph.strokes_at(&p, 2.0 * slack).iter().any(visible);
                let style = (sure && length >= doubt * LEAST_STYLED * tolerance.size).then(|| stroke.style(at));
                let things = self.look(view, &p, &stroke.curve.tangent(at), slack);
                let bit = doubt * LEAST_STYLED * tolerance.size;
                let is_stray_bit = things.is_empty() && length < bit && near_end(bit) && stroke.doubtful.is_none();
                Some(Sight { view, stroke: id, at, style, things, is_stray_bit })
            };
            let found = parallel::map(pieces.len(), (budget, STAGE), through)?.into_iter().flatten();
            sights.extend(found.filter(|Sight { stroke, at, style, things, is_stray_bit, .. }| {
                seen.insert((view, *stroke, graph.strokes[*stroke].style(*at), *style, things.clone(), *is_stray_bit))
            }));
        }
        Ok(sights)
    }

    /// For each stretch of an edge of which the view cannot tell, the things in front of it.
    pub fn before_blanks(&self, view: ViewId, edge: EdgeId) -> Vec<Vec<Thing>> {
        let (graph, image, tolerance) = (&self.views.graphs[view], self.image(view, edge), self.views.tolerance);
        let curve = &self.faces.wireframe.edges[edge].curve;
        let mut stops = vec![0.0, 1.0];
        stops.extend(graph.scope.borders_along(&image, tolerance.point));
        for cut in graph.scope.zones.iter().filter_map(|zone| zone.cut) {
            stops.extend(curve.crossings(&graph.frame.z, cut.height));
        }
        for stroke in graph.strokes_near(&image.bounds()).into_iter().map(|stroke| &graph.strokes[stroke]) {
            let points = image.meets(&stroke.curve, tolerance.point).into_iter().chain(stroke.curve.ends());
            stops.extend(
                points.map(|p| image.nearest(&p)).filter(|foot| foot.1 <= graph.slack(stroke)).map(|foot| foot.0),
            );
        }
        stops.sort_by(f64::total_cmp);
        let least = if self.views.is_curved() { overshoot(tolerance) } else { 2.0 * tolerance.point } / image.length();
        let stations = stops.windows(2).filter(|t| t[1] - t[0] > least).map(|t| t[0] + STATION * (t[1] - t[0]));
        let ahead = |t: f64| {
            let things = self.look(view, &image.at(t), &image.tangent(t), tolerance.point);
            things.into_iter().take_while(|&thing| thing != Thing::Edge(edge)).collect()
        };
        let would_be_drawn = |p: &Point3| {
            let (at, near) = (graph.frame.flatten(p), tolerance.point);
            let is_optional = graph.scope.cut_at(&at, near).is_some_and(|cut| cut.is_slice);
            graph.scope.speaks_of(&at, near) && !is_optional && graph.frame.height(p) < self.ceiling(view, &at)
        };
        let is_blank = |p: Point3| would_be_drawn(&p) && graph.shows(Place::Point(&p), 0.0) != Answer::Yes;
        stations.filter(|&t| is_blank(curve.at(t))).map(ahead).collect()
    }

    /// The height above which a view's cut takes the part away.
    fn ceiling(&self, view: ViewId, p: &Point2) -> f64 {
        let (graph, tolerance) = (&self.views.graphs[view], self.views.tolerance);
        let plane = graph.scope.cut_at(p, tolerance.point).map(|cut| slice::plane(&graph.frame, cut.height, tolerance));
        plane.map_or(f64::INFINITY, |plane| graph.frame.height(&plane.origin))
    }

    /// The outlines and edges whose images run through `p` along `direction`, and what is in front of the last edge.
    fn look(&self, view: ViewId, p: &Point2, direction: &Vector2, slack: f64) -> Vec<Thing> {
        let (ceiling, Outlines { list, tree }) = (self.ceiling(view, p), &self.outlines[view]);
        let behind = self.look_below(view, (p, ceiling), direction, slack);
        if ceiling.is_infinite() {
            return behind;
        }
        let near = tree.meeting(&Bounds::around(*p, slack)).into_iter().map(|k| list[k]);
        let passing = near.filter(|(_, image)| passes(image, p, direction, slack).is_some());
        let mut things: Vec<_> = passing.map(|(face, _)| Thing::Outline(face)).collect();
        if !behind.is_empty() {
            // Unless one of those outlines is drawn, the cut is in the material on both sides of them or on neither.
            let aside = left_of(*direction) * if things.is_empty() { 0.0 } else { BESIDE * slack };
            let on_cut = self.views.graphs[view].frame.raise(&(p + aside), ceiling);
            things.push(Thing::Cut(<[f64; 3]>::from(on_cut).map(f64::to_bits)));
        }
        [things, behind].concat()
    }

    fn look_below(&self, view: ViewId, (p, ceiling): (&Point2, f64), direction: &Vector2, slack: f64) -> Vec<Thing> {
        let (graph, faces) = (&self.views.graphs[view], self.faces);
        let (frame, reach) = (&graph.frame, slack.max(graph.most_leeway()));
        let mut met = Vec::new();
        for edge in self.images[view].meeting(&Bounds::around(*p, reach)).into_iter().map(EdgeId::new) {
            let foot = passes(
                &self.image(view, edge),
                p,
                direction,
                slack.max(graph.leeway(&faces.wireframe.edges[edge].curve)),
            );
            let height = foot.map(|t| frame.height(&faces.wireframe.edges[edge].curve.at(t)));
            met.extend(height.filter(|&height| height < ceiling).map(|height| (-height, Thing::Edge(edge))));
        }
        let Some(last) = met.iter().map(|thing| thing.0).reduce(f64::max) else { return Vec::new() };
        // A face is a height field, so one that has an edge on the line of sight meets it nowhere else.
        let edges = met.iter().filter_map(|thing| thing.1.edge());
        let mut beside: Vec<_> = edges.flat_map(|edge| &faces.uses[edge]).map(|side| side.face).collect();
        beside.sort_unstable();
        let hits = faces.hits(&frame.raise(p, 0.0), &-frame.z, |face| beside.binary_search(&face).is_err());
        met.extend(
            hits.iter().filter(|hit| -ceiling < hit.at && hit.at < last).map(|hit| (hit.at, Thing::Face(hit.face))),
        );
        met.sort_by(|a, b| a.0.total_cmp(&b.0));
        met.into_iter().map(|thing| thing.1).collect()
    }
}
