//! From a list of polygons to a solid with whole faces.
//!
//! Points that coincide are joined, facets are turned to face outwards, and coplanar neighbours become one face, so
//! that the solid has only the edges that a drawing of it would show.

mod faces;
mod shells;
mod stitch;

use rustc_hash::FxHashMap;

use crate::base::error::{Error, Result};
use crate::base::limits::MAX_ENTITIES;
use crate::formats::read::net::Net;
use crate::geom::solid::Solid;
use crate::geom::{Bounds, Point3, Vector3};

/// Meshes are commonly printed to six digits, which is this share of their size.
const PRINTED: f64 = 1e-5;

/// An outline, and then its holes, as indices of points.
type Facet = Vec<Vec<usize>>;

/// For each side, by its ends in ascending order: the facets along it, and whether each runs that way.
type Sides = FxHashMap<[usize; 2], Vec<(usize, bool)>>;

struct Mesh {
    points: Vec<Point3>,
    facets: Vec<Facet>,
    /// How far from its true place a point may be.
    noise: f64,
}

pub(super) fn solid(net: Net) -> Result<Solid> {
    if net.faces.is_empty() {
        let kind = if net.edges.is_empty() { "" } else { ": it is a wireframe" };
        return Err(Error::input(format!("the model has no faces{kind}")));
    }
    if net.faces.len() > MAX_ENTITIES {
        return Err(Error::input(format!("the model has more than the limit of {MAX_ENTITIES} facets")));
    }
    let bounds = Bounds::of(net.faces.iter().flatten().flatten().map(|&corner| net.points[corner]));
    let farthest = bounds.low.coords.amax().max(bounds.high.coords.amax());
    let noise = PRINTED * bounds.diagonal() + f64::from(f32::EPSILON) * farthest;
    let mut mesh = Mesh { points: net.points, facets: net.faces, noise };
    stitch::close(&mut mesh)?;
    let lumps = shells::sort(&mut mesh)?;
    Ok(faces::merge(&mesh, &lumps))
}

/// Each step from one corner to the next.
fn steps(rings: &[Vec<usize>]) -> impl Iterator<Item = (usize, usize)> {
    rings.iter().flat_map(|ring| ring.iter().copied().zip(ring.iter().copied().cycle().skip(1)))
}

fn side(from: usize, to: usize) -> [usize; 2] {
    [from.min(to), from.max(to)]
}

impl Mesh {
    fn sides(&self) -> Sides {
        let mut sides = Sides::default();
        for (k, facet) in self.facets.iter().enumerate() {
            steps(facet).for_each(|(from, to)| sides.entry(side(from, to)).or_default().push((k, from < to)));
        }
        sides
    }

    /// The normal times the area.
    fn vector_area(&self, rings: &[Vec<usize>]) -> Vector3 {
        let spoke = |corner: usize| self.points[corner] - self.points[rings[0][0]];
        steps(rings).map(|(from, to)| spoke(from).cross(&spoke(to))).sum::<Vector3>() / 2.0
    }

    fn corners(&self, facet: &Facet) -> impl Iterator<Item = Point3> {
        facet.iter().flatten().map(|&corner| self.points[corner])
    }

    /// The mean of the corners.
    fn middle(&self, facet: &Facet) -> Point3 {
        (self.corners(facet).map(|p| p.coords).sum::<Vector3>() / self.corners(facet).count() as f64).into()
    }

    fn turn_over(&mut self, facet: usize) {
        self.facets[facet].iter_mut().for_each(|ring| ring.reverse());
    }
}
