//! Cuts strands into edges. The vertices are the strands' firm ends and the points where two cross.

use rustc_hash::FxHashMap;

use super::{Edge, EdgeId, STAGE, Strand, StrandId, VertexId, Wireframe};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::{Id, Table};
use crate::base::{limits, parallel};
use crate::geom::{Bounds, BoxTree, Curve3, Point3, PointSet, Tolerance, Track};

/// Lines and ellipses are followed for `overshoot` past their firm ends, in case a vertex lies just beyond.
pub(crate) fn weave(
    strands: &Table<StrandId, Strand>,
    overshoot: f64,
    tolerance: Tolerance,
    budget: &Budget,
) -> Result<Wireframe> {
    let near = tolerance.point;
    let curves = strands.map(|strand| extended(strand, overshoot));
    let boxes: Vec<_> = curves.iter().map(|curve| curve.bounds().grown(near)).collect();
    let tree = BoxTree::new(boxes.iter().copied());
    let tracks: Vec<_> = curves.iter().map(|curve| Track::new(curve, near).prepared()).collect();
    let mut points = PointSet::new(near);
    for strand in strands.iter() {
        (0..2).filter(|&k| strand.firm[k]).for_each(|k| _ = points.insert(strand.curve.at(k as f64)));
    }
    let crossings = |k: usize| {
        let (curves, mut found) = (curves.as_slice(), Vec::new());
        tree.search(
            |b| b.meets(&boxes[k]),
            |j| {
                if j < k && !coaxial(&curves[k], &curves[j], near) {
                    found.extend(tracks[j].meets(&tracks[k]));
                }
            },
        );
        found
    };
    for p in parallel::map(curves.len(), (budget, STAGE), crossings)?.into_iter().flatten() {
        points.insert(p);
    }
    let vertices: Table<VertexId, Point3> = points.iter().collect();
    let passing = |k: usize| {
        let (p, mut found) = (&vertices[VertexId::new(k)], Vec::new());
        tree.search(
            |b: &Bounds<3>| b.contains(p),
            |strand| {
                let foot = tracks[strand].may_pass(p).then(|| curves[StrandId::new(strand)].nearest(p));
                found.extend(foot.filter(|foot| foot.1 <= near).map(|(t, _)| (StrandId::new(strand), t)));
            },
        );
        found
    };
    let mut cuts = curves.map(|_| Vec::new());
    for (vertex, found) in vertices.ids().zip(parallel::map(vertices.len(), (budget, STAGE), passing)?) {
        found.into_iter().for_each(|(strand, t)| cuts[strand].push((t, vertex)));
    }
    let mut weaver =
        Weaver { wireframe: Wireframe { vertices, edges: Table::default() }, between: FxHashMap::default() };
    // An edge takes its curve from the first strand that holds it, and a spline is the least exact.
    let mut order: Vec<_> = strands.ids().collect();
    order.sort_by_key(|&strand| matches!(curves[strand], Curve3::Spline(_)));
    for strand in order {
        cuts[strand].sort_by(|a, b| a.0.total_cmp(&b.0));
        for pair in cuts[strand].windows(2) {
            let curve = curves[strand].part(pair[0].0, pair[1].0);
            let edge = Edge { curve, ends: [pair[0].1, pair[1].1], strands: vec![strand], kind: strands[strand].kind };
            weaver.add(edge, near);
        }
        limits::at_most(weaver.wireframe.edges.len(), limits::MOST_CANDIDATE_EDGES, STAGE, "candidate edges")?;
    }
    Ok(weaver.wireframe)
}

fn extended(strand: &Strand, overshoot: f64) -> Curve3 {
    if overshoot == 0.0 || matches!(strand.curve, Curve3::Spline(_)) {
        return strand.curve.clone();
    }
    let lead = (overshoot / strand.curve.length()).min(0.5);
    let [before, after] = strand.firm.map(|firm| if firm { lead } else { 0.0 });
    strand.curve.part(-before, 1.0 + after)
}

/// Whether two arcs lie on circles with one centre and either one plane or two radii, so that they cannot cross.
fn coaxial(a: &Curve3, b: &Curve3, near: f64) -> bool {
    let (Curve3::Ellipse(e), Curve3::Ellipse(f), Some(r), Some(s)) = (a, b, a.circle(), b.circle()) else {
        return false;
    };
    let normal = e.u.cross(&e.v).normalize();
    (r.0 - s.0).norm() <= near && ((r.1 - s.1).abs() > near || f.u.dot(&normal).hypot(f.v.dot(&normal)) <= near)
}

struct Weaver {
    wireframe: Wireframe,
    between: FxHashMap<[VertexId; 2], Vec<EdgeId>>,
}

impl Weaver {
    fn add(&mut self, mut edge: Edge, near: f64) {
        let [a, b] = edge.ends;
        if edge.curve.is_line() {
            edge.curve = Curve3::Line(self.wireframe.vertices[a], self.wireframe.vertices[b]);
        }
        let (parallel, edges) = (self.between.entry([a.min(b), a.max(b)]).or_default(), &mut self.wireframe.edges);
        let middle = edge.curve.at(0.5);
        match parallel.iter().find(|&&other| edges[other].curve.distance(&middle) <= 2.0 * near) {
            Some(&same) => {
                edges[same].strands.extend(edge.strands);
                edges[same].kind = edges[same].kind.max(edge.kind);
            }
            None => parallel.push(edges.push(edge)),
        }
    }
}
