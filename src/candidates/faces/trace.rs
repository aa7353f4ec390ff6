//! The smallest loops of the edges on one surface, nested into faces with holes.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::OnceLock;

use petgraph::unionfind::UnionFind;

use super::{Coedge, Face, outline};
use crate::candidates::surfaces::SurfaceId;
use crate::candidates::wireframe::{EdgeId, VertexId, Wireframe};
use crate::geom::{Bounds, BoxTree, Curve3, Frame, Point2, Region, Surface, Tolerance, roots, wrapped};

/// Edges that leave a vertex within this angle of each other are told apart by how they bend.
const BUNDLE: f64 = 0.05;
/// How much more than a quarter turn a loop may span on a surface of revolution.
const SPARE: f64 = 0.05;

/// Half-edge `2k` runs forward along edge `k` of the surface's list, and `2k + 1` backward.
struct Tracer<'a> {
    wireframe: &'a Wireframe,
    surface: &'a Surface,
    edges: &'a [EdgeId],
    tolerance: Tolerance,
}

struct Loop {
    coedges: Vec<Coedge>,
    /// Which connected set of edges it belongs to.
    component: usize,
    /// In the chart. `None` if the loop leaves one quarter of the surface.
    area: Option<f64>,
}

pub(super) fn faces(
    wireframe: &Wireframe,
    (id, surface): (SurfaceId, &Surface),
    edges: &[EdgeId],
    tolerance: Tolerance,
) -> Vec<Face> {
    let mut loops = Tracer { wireframe, surface, edges, tolerance }.loops();
    // One loop of each component is its outside: the most negative, unless that leaves the quarter.
    loops.sort_by(|a, b| {
        let area = |ring: &Loop| ring.area.unwrap_or(f64::NEG_INFINITY);
        a.component.cmp(&b.component).then(area(a).total_cmp(&area(b)))
    });
    let (mut outsides, mut insides) = (Vec::new(), Vec::new());
    for component in loops.chunk_by(|a, b| a.component == b.component) {
        // The edges on a closed surface may have no outside.
        let has_outside = component.len() == 1 || component[0].area.is_none_or(|area| area <= 0.0);
        outsides.extend(component.first().filter(|ring| has_outside && ring.area.is_some()));
        insides.extend(component[usize::from(has_outside)..].iter().filter(|ring| ring.area.is_some()));
    }
    let bounds = |ring: &Loop| {
        let bounds = Bounds::all(ring.coedges.iter().map(|c| wireframe.edges[c.edge].curve.bounds()));
        let upright = surface.frame().z.amax() > 1.0 - tolerance.angle();
        let bulges = matches!(surface, Surface::Sphere { .. } | Surface::Torus { .. }) && !upright;
        if bulges { bounds.grown(0.25 * bounds.diagonal()) } else { bounds }
    };
    let face = |ring: &&Loop| Face {
        surface: id,
        loops: vec![ring.coedges.clone()],
        bounds: bounds(ring),
        region: OnceLock::new(),
        measure: OnceLock::new(),
        beyond: OnceLock::new(),
        outlines: OnceLock::new(),
    };
    let mut faces: Vec<_> = insides.iter().map(face).collect();
    if outsides.len() > 1 || loops.iter().any(|ring| ring.area.is_none()) {
        let tree = BoxTree::new(faces.iter().map(|face| face.bounds.grown(tolerance.point)));
        let regions: Vec<_> = insides.iter().map(|_| OnceLock::new()).collect();
        for hole in outsides {
            let p = wireframe.edges[hole.coedges[0].edge].curve.at(0.47);
            let region =
                |k: usize| Region::new(surface.clone(), outline(wireframe, insides[k].coedges.iter().copied()));
            let holds = |&k: &usize| {
                insides[k].component != hole.component && regions[k].get_or_init(|| region(k)).contains(&p)
            };
            let around = tree.matching(|b| b.contains(&p)).into_iter().filter(holds);
            let area = |k: usize| insides[k].area.unwrap_or(f64::INFINITY);
            if let Some(k) = around.min_by(|&a, &b| area(a).total_cmp(&area(b))) {
                faces[k].loops.push(hole.coedges.clone());
            }
        }
    }
    faces
}

impl Tracer<'_> {
    fn coedge(&self, half: usize) -> Coedge {
        Coedge { edge: self.edges[half / 2], forward: half.is_multiple_of(2) }
    }

    fn curve(&self, half: usize) -> &Curve3 {
        &self.wireframe.edges[self.edges[half / 2]].curve
    }

    fn start(&self, half: usize) -> VertexId {
        self.wireframe.edges[self.edges[half / 2]].ends[half % 2]
    }

    /// The curve's parameter at a fraction of the way along a half-edge.
    fn along(half: usize, fraction: f64) -> f64 {
        if half.is_multiple_of(2) { fraction } else { 1.0 - fraction }
    }

    fn loops(&self) -> Vec<Loop> {
        let mut halves: Vec<_> = (0..2 * self.edges.len()).collect();
        halves.sort_by_key(|&half| self.start(half));
        let (mut next, mut components) = (vec![0; halves.len()], UnionFind::new(self.edges.len()));
        for star in halves.chunk_by_mut(|&a, &b| self.start(a) == self.start(b)) {
            if star.len() > 2 {
                self.order(star);
            }
            for (k, &half) in star.iter().enumerate() {
                // Arriving along `half` backwards, the face on the left goes on along its clockwise neighbour.
                next[half ^ 1] = star[(k + star.len() - 1) % star.len()];
                components.union(half / 2, star[0] / 2);
            }
        }
        let (mut seen, mut loops) = (vec![false; next.len()], Vec::new());
        for first in 0..next.len() {
            let (mut half, mut ring) = (first, Vec::new());
            while !std::mem::replace(&mut seen[half], true) {
                ring.push(half);
                half = next[half];
            }
            if !ring.is_empty() {
                let coedges = ring.iter().map(|&half| self.coedge(half)).collect();
                loops.push(Loop { coedges, component: components.find_mut(first / 2), area: self.area(&ring) });
            }
        }
        loops
    }

    /// Sorts the half-edges that leave one vertex counter-clockwise about the normal.
    fn order(&self, star: &mut [usize]) {
        let at = self.wireframe.vertices[self.start(star[0])];
        let normal = if self.surface.is_pole(&at, self.tolerance.point) {
            let axis = self.surface.frame().z;
            axis * self.surface.normal(&self.curve(star[0]).at(Self::along(star[0], 0.1))).dot(&axis).signum()
        } else {
            self.surface.normal(&at)
        };
        let frame = Frame::along(at, normal);
        let heading = |half: usize| {
            let tangent = frame.flatten_vector(&self.curve(half).velocity(Self::along(half, 0.0)));
            if half.is_multiple_of(2) { tangent.y.atan2(tangent.x) } else { (-tangent.y).atan2(-tangent.x) }
        };
        let mut headed: Vec<_> = star.iter().map(|&half| (heading(half), half)).collect();
        headed.sort_by(|a, b| a.0.total_cmp(&b.0));
        let close = |a: &(f64, usize), b: &(f64, usize)| (b.0 - a.0).rem_euclid(TAU) <= BUNDLE;
        let gap = (0..headed.len()).find(|&k| !close(&headed[(k + headed.len() - 1) % headed.len()], &headed[k]));
        headed.rotate_left(gap.unwrap_or(0));
        for bundle in headed.chunk_by_mut(close).filter(|bundle| bundle.len() > 1) {
            // Edges do not cross, so their order is the same on any circle round the vertex that they all reach.
            let chord = |half: usize| (self.curve(half).at(Self::along(half, 1.0)) - at).norm();
            let (radius, base) = (0.6 * bundle.iter().map(|b| chord(b.1)).fold(f64::INFINITY, f64::min), bundle[0].0);
            for (angle, half) in bundle.iter_mut() {
                let point = |fraction: f64| self.curve(*half).at(Self::along(*half, fraction));
                let reach = roots::sign_changes(|fraction| (point(fraction) - at).norm() - radius, roots::steps(4));
                let p = frame.flatten(&point(reach.first().copied().unwrap_or(0.5)));
                *angle = wrapped(p.y.atan2(p.x) - base);
            }
            bundle.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        star.iter_mut().zip(headed).for_each(|(slot, (_, half))| *slot = half);
    }

    fn area(&self, ring: &[usize]) -> Option<f64> {
        let periodic = self.surface.periodic();
        let mut points: Vec<Point2> = Vec::new();
        for &half in ring {
            let curve = self.curve(half);
            let count = if curve.is_line() { 1 } else { curve.strides().clamp(4, 12) };
            for fraction in roots::steps(count) {
                let p = curve.at(Self::along(half, fraction));
                let mut charted = self.surface.chart(&p);
                if self.surface.is_pole(&p, self.tolerance.point) {
                    charted.x = self.surface.chart(&curve.at(Self::along(half, fraction.clamp(0.05, 0.95)))).x;
                }
                for (k, last) in (0..2).filter(|&k| periodic[k]).filter_map(|k| Some((k, points.last()?[k]))) {
                    charted[k] = last + wrapped(charted[k] - last);
                }
                points.push(charted);
            }
        }
        let extent = Bounds::of(points.iter().copied()).extent();
        let too_wide = match self.surface {
            Surface::Plane(_) | Surface::Pipe(_) | Surface::Patch(_) => false,
            Surface::Sweep { .. } => (points[0].x - points[points.len() - 1].x).abs() > FRAC_PI_2,
            Surface::Sphere { .. } | Surface::Torus { .. } => extent.max() > FRAC_PI_2 + SPARE,
            _ => extent.x > FRAC_PI_2 + SPARE,
        };
        (!too_wide).then(|| points.windows(2).map(|p| (p[0] - points[0]).perp(&(p[1] - points[0]))).sum::<f64>() / 2.0)
    }
}
