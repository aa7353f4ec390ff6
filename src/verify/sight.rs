//! Whether any face lies between a point of the solid and the viewer.
//!
//! A line of sight that passes through a crease or grazes a face may get either answer. That crease or silhouette
//! then draws the same line nearer to the viewer, and decides its style. A smooth edge draws nothing, so it blocks.

use std::cell::Cell;

use super::scene::{JointKind, Scene};
use super::section::Cut;
use crate::base::ids::{Id, Table};
use crate::geom::solid::{EdgeId, FaceId};
use crate::geom::{Bounds, BoxTree, Curve3, Frame, Point3, Surface, Vector3};

/// A line of sight that stays within this share of its point's slack of a surface slides along it.
const SLIDING: f64 = 0.01;

pub(super) struct Sight<'a> {
    scene: &'a Scene<'a>,
    view: &'a Frame,
    cut: Option<&'a Cut>,
    /// Boxes in the view's coordinates. Faces seen edge-on are left out.
    faces: BoxTree<3>,
    smooth_edges: BoxTree<3>,
}

impl<'a> Sight<'a> {
    pub fn new(
        scene: &'a Scene<'a>,
        view: &'a Frame,
        cut: Option<&'a Cut>,
        silhouettes: &Table<FaceId, Vec<Curve3>>,
    ) -> Self {
        let turn = |v: &Vector3| view.flatten_vector(v).push(v.dot(&view.z));
        let local = |curve: &Curve3| curve.mapped(|p| view.local(p), turn).bounds();
        let edges = scene.solid.edges.map(|edge| local(&edge.curve));
        let faces = scene.solid.faces.entries().map(|(id, face)| {
            if face.surface.is_edge_on(&view.z, scene.tolerance.angle()) {
                return Bounds::empty();
            }
            let boundary = face.loops.iter().flatten().map(|coedge| edges[coedge.edge]);
            let mut bounds = Bounds::all(boundary.chain(silhouettes[id].iter().map(local)));
            bounds.high.z = bounds.high.z.max(summit(&face.surface, view));
            bounds.grown(scene.tolerance.point)
        });
        let smooth = scene.joints.iter().zip(edges.iter()).map(|(joint, bounds)| match joint.kind {
            JointKind::Crease => Bounds::empty(),
            _ => bounds.grown(joint.slack),
        });
        Self { scene, view, cut, faces: BoxTree::new(faces), smooth_edges: BoxTree::new(smooth) }
    }

    /// `slack` is how far `p` may be from the faces that it belongs to.
    pub fn sees(&self, p: &Point3, slack: f64) -> bool {
        let (at, blocked) = (self.view.local(p), Cell::new(self.cut.is_some_and(|cut| cut.face.contains(p))));
        let ahead = |b: &Bounds<3>| b.high.z > at.z && (0..2).all(|k| b.low[k] <= at[k] && at[k] <= b.high[k]);
        self.faces.search(|b| !blocked.get() && ahead(b), |k| blocked.set(self.blocks(FaceId::new(k), p, slack)));
        !blocked.get()
    }

    fn blocks(&self, face: FaceId, p: &Point3, slack: f64) -> bool {
        let (surface, sight) = (&self.scene.solid.faces[face].surface, self.view.z);
        let (gap, sliding) = (surface.distance(p), SLIDING * slack.max(self.scene.tolerance.point));
        // A hit is the point itself if the line of sight has not left the surface on the way there.
        let is_start = |t: f64| gap <= slack && surface.distance(&(p + sight * (t / 2.0))) <= gap + sliding;
        let mut hits = surface.hits(p, &sight).into_iter().filter(|&t| t > 0.0 && !is_start(t)).map(|t| p + sight * t);
        let remains = |hit: &Point3| self.cut.is_none_or(|cut| self.view.height(hit) < cut.height);
        hits.any(|hit| remains(&hit) && (self.scene.region(face).contains(&hit) || self.on_smooth_edge(face, &hit)))
    }

    fn on_smooth_edge(&self, face: FaceId, hit: &Point3) -> bool {
        let at = self.view.local(hit);
        self.smooth_edges.matching(|b| b.contains(&at)).into_iter().map(EdgeId::new).any(|edge| {
            let joint = &self.scene.joints[edge];
            joint.faces.contains(&Some(face)) && self.scene.solid.edges[edge].curve.distance(hit) <= joint.slack
        })
    }
}

/// A height in the view above which a face on this surface rises only on its edges.
fn summit(surface: &Surface, view: &Frame) -> f64 {
    let center = view.height(&surface.frame().origin);
    match surface {
        Surface::Cone { .. } => center,
        Surface::Sphere { radius, .. } => center + radius,
        Surface::Torus { major, minor, .. } => center + major.abs() + minor,
        Surface::Turned { .. } | Surface::Pipe(_) | Surface::Patch(_) => {
            surface.reach().range(&view.z).1 - view.origin.coords.dot(&view.z)
        }
        _ => f64::NEG_INFINITY,
    }
}
