//! Lifts the views' exact curves into space, in closed form.
//!
//! A node is a line along the line of sight. Two curves in two views, joined over the axis that the views share,
//! are a line or an ellipse (Zhang, equation 8) if one is straight or both span the same range. The stretches that
//! the other views show are kept.

use rustc_hash::FxHashSet;

use super::{Kind, STAGE, Strand, StrandId};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::Table;
use crate::base::limits;
use crate::candidates::arrange::{Answer, Place, Span, ViewGraph, Views, united};
use crate::geom::{Bounds, BoxTree, Curve2, Curve3, Ellipse, Frame, Point, Point2, PointSet, Vector2, Vector3, unit};

/// How much of an edge the views must show for it to be a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Support {
    /// Every view shows all of it.
    Full,
    /// One view may lack a stretch that runs from one of its nodes to another.
    Gaps,
    /// One view may lack any of it.
    AllButOne,
    /// As the last, and an edge that one view sees end-on needs no other.
    Outline,
}

pub(crate) fn lift(views: &Views, support: Support, budget: &Budget) -> Result<Table<StrandId, Strand>> {
    budget.begin(STAGE)?;
    let near = views.tolerance.point;
    let nodes = |view: &ViewGraph| {
        let mut nodes = PointSet::new(near);
        view.nodes.iter().filter(|_| support == Support::Gaps).for_each(|node| _ = nodes.insert(node.at));
        nodes
    };
    let nodes = views.graphs.iter().map(nodes).collect();
    let (strands, seen) = (Table::default(), FxHashSet::default());
    let mut lifter = Lifter { views, support, nodes, strands, points: PointSet::new(near), seen };
    for (k, view) in views.graphs.iter().enumerate() {
        for node in &view.nodes {
            budget.check(STAGE)?;
            let ray = ray(views, &view.frame, &node.at);
            lifter.keep_shown(&ray, &[k]);
            if node.smooth || support == Support::Outline {
                lifter.strands.push(Strand::loose(ray, if node.smooth { Kind::Contact } else { Kind::Drawn }));
            }
        }
        for j in 0..k {
            lifter.join_views([j, k], budget)?;
            if support == Support::Outline {
                [[j, k], [k, j]].into_iter().try_for_each(|pair| lifter.end_on(pair, budget))?;
            }
        }
    }
    Ok(lifter.strands)
}

/// The line of sight through a point of a view, from one side of the part's box to the other and a little more.
pub(crate) fn ray(views: &Views, frame: &Frame, at: &Point2) -> Curve3 {
    let (low, high) = views.bounds.grown(super::overshoot(views.tolerance)).range(&frame.z);
    let base = frame.origin.coords.dot(&frame.z);
    Curve3::Line(frame.raise(at, low - base), frame.raise(at, high - base))
}

struct Lifter<'a> {
    views: &'a Views,
    support: Support,
    nodes: Vec<PointSet<2>>,
    strands: Table<StrandId, Strand>,
    points: PointSet<3>,
    seen: FxHashSet<[usize; 3]>,
}

/// A curve of a view that rises along the shared axis.
struct Climb {
    curve: Curve2,
    range: Span,
    /// Whether it is a line parallel to that axis.
    plain: bool,
}

impl Lifter<'_> {
    fn join_views(&mut self, pair: [usize; 2], budget: &Budget) -> Result<()> {
        let (views, near) = (self.views, self.views.tolerance.point);
        let [a, b] = pair.map(|k| &views.graphs.as_slice()[k]);
        let axis = a.frame.z.cross(&b.frame.z);
        if axis.norm() <= views.tolerance.angle() {
            return Ok(());
        }
        let axis = unit(axis);
        // A line along the axis is already a node of the view that looks along it.
        let is_seen_end_on = views.whole().any(|view| view.frame.z.cross(&axis).norm() <= views.tolerance.angle());
        let skip_plain = is_seen_end_on && self.support == Support::Full;
        let (ours, theirs) = (climbs(a, &axis, near), climbs(b, &axis, near));
        let boxed = |climb: &Climb| Bounds::of(climb.range.map(Point::<1>::new));
        let all = BoxTree::new(theirs.iter().map(boxed));
        let shaped = BoxTree::new(theirs.iter().map(|c| if c.plain { Bounds::empty() } else { boxed(c) }));
        for first in &ours {
            budget.check(STAGE)?;
            let tree = if first.plain && skip_plain { &shaped } else { &all };
            for second in tree.meeting(&boxed(first).grown(-near)).into_iter().map(|k| &theirs[k]) {
                let joined = join([&a.frame, &b.frame], [first, second], &axis, near);
                joined.iter().for_each(|curve| self.keep_shown(curve, &pair));
            }
            limits::at_most(self.strands.len(), limits::MOST_CANDIDATE_EDGES, STAGE, "candidate edges")?;
        }
        Ok(())
    }

    /// Keeps the edges that the first view shows square to the shared axis, and that the second sees end-on in the
    /// middle of a line: the rims of a pocket whose other edges that view leaves out.
    fn end_on(&mut self, pair: [usize; 2], budget: &Budget) -> Result<()> {
        let (views, near) = (self.views, self.views.tolerance.point);
        let [a, b] = pair.map(|k| &views.graphs.as_slice()[k]);
        let axis = a.frame.z.cross(&b.frame.z);
        if 1.0 - axis.norm() > views.tolerance.angle() {
            return Ok(());
        }
        let ([ours, theirs], crossed) = ([a, b].map(|view| view.frame.flatten_vector(&axis)), climbs(b, &axis, near));
        for line in a.exact_curves().filter(|curve| curve.is_line()) {
            budget.check(STAGE)?;
            let (level, other) = line.range(&ours);
            let inside = |climb: &&Climb| climb.range[0] + near < level && level < climb.range[1] - near;
            for climb in crossed.iter().filter(|_| other - level <= near).filter(inside) {
                for t in climb.curve.crossings(&theirs, level) {
                    let depth = a.frame.height(&b.frame.raise(&climb.curve.at(t), 0.0));
                    self.keep_shown(&a.frame.raise_curve(line, depth), &pair);
                }
            }
            limits::at_most(self.strands.len(), limits::MOST_CANDIDATE_EDGES, STAGE, "candidate edges")?;
        }
        Ok(())
    }

    /// Keeps the stretches of a curve that enough whole views show. Those in `sources` are known to.
    fn keep_shown(&mut self, curve: &Curve3, sources: &[usize]) {
        let mut covered = Vec::new();
        let others = self.views.graphs.iter().enumerate().filter(|(k, _)| !sources.contains(k));
        for (k, view) in others.filter(|(_, view)| view.scope.is_whole()) {
            let spans = view.coverage(curve);
            if spans.is_empty() && self.support == Support::Full {
                return;
            }
            covered.push((k, spans));
        }
        let without = |left_out: Option<usize>| {
            let others = covered.iter().filter(|(k, _)| Some(*k) != left_out);
            others.fold(vec![[0.0, 1.0]], |common, (_, spans)| shared(&common, spans))
        };
        let mut spans = without(None);
        if self.support != Support::Full {
            for (k, _) in &covered {
                let mut wider = without(Some(*k));
                if self.support == Support::Gaps {
                    wider = wider.into_iter().filter_map(|span| self.between_nodes(curve, span, *k)).collect();
                }
                let view = &self.views.graphs.as_slice()[*k];
                let is_denied =
                    |span: &Span| view.shows(Place::Curve(&curve.part(span[0], span[1])), 0.0) == Answer::No;
                spans.extend(wider.into_iter().filter(|span| self.views.mistakes > 0 || !is_denied(span)));
            }
            spans = united(spans, 0.0);
        }
        spans.into_iter().for_each(|[from, to]| self.keep(curve.part(from, to)));
    }

    /// The stretch from the first to the last node of a view on the image of a span.
    fn between_nodes(&self, curve: &Curve3, [from, to]: Span, view: usize) -> Option<Span> {
        let graph = &self.views.graphs.as_slice()[view];
        if graph.is_end_on(curve) {
            return graph.is_inked(&graph.frame.flatten(&curve.at(from)), 0.0).then_some([from, to]);
        }
        let image = graph.frame.flatten_curve(&curve.part(from, to));
        let near = self.views.tolerance.point;
        let mut stops = Vec::new();
        for stroke in graph.strokes_near(&image.bounds()) {
            let feet = graph.strokes[stroke].curve.ends().map(|end| image.nearest(&end));
            stops.extend(feet.iter().filter(|foot| foot.1 <= near).map(|foot| foot.0));
        }
        let ends_on_ink =
            |t: &f64| self.nodes[view].find(&image.at(*t)).is_some() || graph.is_inked(&image.at(*t), 0.0);
        stops.extend([0.0, 1.0].into_iter().filter(ends_on_ink));
        let (first, last) = (stops.iter().copied().reduce(f64::min)?, stops.iter().copied().reduce(f64::max)?);
        Some([first, last].map(|t| from + t * (to - from)))
    }

    fn keep(&mut self, curve: Curve3) {
        let [a, middle, b] = [0.0, 0.5, 1.0].map(|t| self.points.insert(curve.at(t)));
        if a != b && self.seen.insert([a.min(b), middle, a.max(b)]) {
            self.strands.push(Strand::firm(curve, Kind::Drawn));
        }
    }
}

/// The intersection of two ascending lists of spans.
fn shared(ours: &[Span], theirs: &[Span]) -> Vec<Span> {
    let (mut i, mut j, mut found) = (0, 0, Vec::new());
    while let (Some(a), Some(b)) = (ours.get(i), theirs.get(j)) {
        let span = [a[0].max(b[0]), a[1].min(b[1])];
        found.extend((span[0] < span[1]).then_some(span));
        *if a[1] < b[1] { &mut i } else { &mut j } += 1;
    }
    found
}

fn climbs(view: &ViewGraph, axis: &Vector3, near: f64) -> Vec<Climb> {
    let along = view.frame.flatten_vector(axis);
    let mut found = Vec::new();
    for curve in view.exact_curves() {
        let stops: Vec<_> = [0.0].into_iter().chain(curve.extremes(&along)).chain([1.0]).collect();
        for piece in stops.windows(2).map(|pair| curve.part(pair[0], pair[1])) {
            let [p, q] = piece.ends();
            let (from, to) = (p.coords.dot(&along), q.coords.dot(&along));
            if (to - from).abs() > near {
                let plain = piece.is_line() && (q - p).perp(&along).abs() <= near;
                let curve = if from < to { piece } else { piece.reversed() };
                found.push(Climb { curve, range: [from.min(to), from.max(to)], plain });
            }
        }
    }
    found
}

/// The curve in space that has both climbs as images, over the range that they share.
fn join(frames: [&Frame; 2], climbs: [&Climb; 2], axis: &Vector3, near: f64) -> Option<Curve3> {
    let [first, second] = climbs;
    if first.curve.is_line() && !second.curve.is_line() {
        return join([frames[1], frames[0]], [second, first], axis, near);
    }
    let range = [first.range[0].max(second.range[0]), first.range[1].min(second.range[1])];
    if range[1] - range[0] <= near {
        return None;
    }
    let [ours, theirs] = frames.map(|frame| frame.flatten_vector(axis));
    let stop = |k: usize| match first.curve.crossings(&ours, range[k]).first() {
        Some(&t) if (range[k] - first.range[k]).abs() > near => t,
        _ => k as f64,
    };
    let piece = first.curve.part(stop(0), stop(1));
    // The plane that holds the curve: seen edge-on in the second view, or through both ellipses' axes.
    let (origin, normal) = match (&piece, &second.curve) {
        (_, Curve2::Line(p, q)) => (frames[1].raise(p, 0.0), frames[1].raise_vector(&(q - p)).cross(&frames[1].z)),
        (Curve2::Ellipse(a), Curve2::Ellipse(b)) => {
            let [(ca, ua, va), (cb, ub, vb)] = [(a, &ours), (b, &theirs)].map(|(arc, along)| upright(arc, along));
            if (ca.dot(&ours) - cb.dot(&theirs)).abs() > near || (ua.dot(&ours) - ub.dot(&theirs)).abs() > near {
                return None;
            }
            let across = frames[1].z.cross(axis);
            let raised = |p: Vector2, q: Vector2| {
                let base = frames[0].raise_vector(&p);
                base + frames[0].z * ((frames[1].raise_vector(&q) - base).dot(&across) / frames[0].z.dot(&across))
            };
            (raised(ca, cb).into(), raised(ua, ub).cross(&raised(va, vb)))
        }
        _ => return None,
    };
    let (frame, slope) = (frames[0], frames[0].z.dot(&normal));
    let onto = |v: Vector3| v - frame.z * (v.dot(&normal) / slope);
    Some(piece.mapped(|p| origin + onto(frame.raise(p, 0.0) - origin), |v| onto(frame.raise_vector(v))))
}

/// An arc's centre, its radius to the farthest point along `along`, and the conjugate radius on the arc's side.
fn upright(arc: &Ellipse<2>, along: &Vector2) -> (Vector2, Vector2, Vector2) {
    let peak = arc.v.dot(along).atan2(arc.u.dot(along));
    let (sin, cos) = peak.sin_cos();
    let side = (arc.start + arc.sweep / 2.0 - peak).sin().signum();
    (arc.center.coords, arc.u * cos + arc.v * sin, (arc.v * cos - arc.u * sin) * side)
}
