//! Triangles that stay within a chord error of a solid's faces.
//!
//! Each edge is cut into chords once, for both its faces, so the mesh is watertight: every side of a triangle is met
//! by one running the other way. Where the chords of two close edges cross, they are cut finer until they do not.

mod chart;
mod manifold;
mod patch;
mod strip;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use self::patch::Failure;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, Table};
use crate::base::limits::MOST_TRIANGLES;
use crate::geom::solid::{Coedge, Edge, EdgeId, Face, Solid, VertexId};
use crate::geom::{Bounds, BoxTree, Curve3, Point3, Surface, Tolerance};

const STAGE: &str = "meshing";
/// The share of the chord error that the sides of triangles may use. The middle of a triangle sags a third more.
const SIDE_SHARE: f64 = 0.7;
/// The share that the boundary may use, which leaves the triangles along it some room.
const BOUNDARY_SHARE: f64 = 0.55;
/// Edges whose chords still cross after this many halvings cross themselves.
const UNTANGLINGS: usize = 16;
/// A face by itself is only looked at. One that needs more halvings is a sliver, and each doubles the time.
const FACE_UNTANGLINGS: usize = 7;
/// However large the chord error, a sphere or a tube gets one of at most this share of its radius, and stays round.
const ROUNDNESS: f64 = 0.05;

#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    pub points: Vec<Point3>,
    /// Counter-clockwise as seen from outside.
    pub triangles: Vec<[u32; 3]>,
}

/// For each edge, the ascending parameters at which it is cut.
type Stops = Table<EdgeId, Vec<f64>>;

/// The chord of an edge that starts at this one of its stops.
type Chord = (EdgeId, usize);

pub(crate) fn solid(solid: &Solid, chord_error: f64, budget: &Budget) -> Result<Mesh> {
    untangled(solid, chord_error, UNTANGLINGS, budget)
}

fn untangled(solid: &Solid, chord_error: f64, tries: usize, budget: &Budget) -> Result<Mesh> {
    let mut stops = solid.edges.map(|edge| edge.curve.chords(BOUNDARY_SHARE * chord_error));
    let mut place = Point3::origin();
    for _ in 0..tries {
        let mut builder = Builder::new(solid, &stops);
        let mut tangles = Vec::new();
        for face in solid.faces.iter() {
            budget.check(STAGE)?;
            tangles.extend(builder.add(face, SIDE_SHARE * chord_error)?);
        }
        let Some(&(edge, stop)) = tangles.iter().flatten().next() else { return Ok(builder.mesh) };
        place = solid.edges[edge].curve.at(stops[edge][stop]);
        if !untangle(solid, &tangles, &mut stops) {
            break;
        }
    }
    let [x, y, z] = [place.x, place.y, place.z];
    Err(Error::input(format!("the solid cannot be meshed: two of its edges cross near ({x:.3}, {y:.3}, {z:.3})")))
}

/// The part of `surface` on the left of `boundary`, facing the way of the surface's normal.
pub(crate) fn face(surface: &Surface, boundary: &[Curve3], chord_error: f64, budget: &Budget) -> Result<Mesh> {
    let starts: Vec<_> = boundary.iter().map(|curve| curve.at(0.0)).collect();
    let near = Tolerance::tight(Bounds::of(starts.iter().copied()).diagonal()).point;
    let index = BoxTree::new(starts.iter().map(|&start| Bounds::around(start, near)));
    let vertex_at = |p: Point3| {
        let nearest = || (0..starts.len()).min_by(|&a, &b| (starts[a] - p).norm().total_cmp(&(starts[b] - p).norm()));
        VertexId::new(index.meeting(&Bounds::of([p])).into_iter().min().or_else(nearest).unwrap_or(0))
    };
    let mut sheet = Solid { vertices: starts.iter().copied().collect(), ..Solid::default() };
    sheet.edges =
        boundary.iter().map(|curve| Edge { curve: curve.clone(), ends: curve.ends().map(vertex_at) }).collect();
    let loops = vec![sheet.edges.ids().map(|edge| Coedge { edge, forward: true }).collect()];
    sheet.faces.push(Face { surface: surface.clone(), outward: true, loops });
    untangled(&sheet, chord_error, FACE_UNTANGLINGS, budget)
}

/// Halves the chords of each tangle that are farthest from their curves. False if all are straight.
fn untangle(solid: &Solid, tangles: &[Vec<Chord>], stops: &mut Stops) -> bool {
    let mut added = Vec::new();
    for tangle in tangles {
        let curved = tangle.iter().filter(|(edge, _)| !solid.edges[*edge].curve.is_line());
        let measured = curved.map(|&(edge, k)| {
            let (curve, from, to) = (&solid.edges[edge].curve, stops[edge][k], stops[edge][k + 1]);
            let middle = (from + to) / 2.0;
            (edge, middle, Curve3::Line(curve.at(from), curve.at(to)).distance(&curve.at(middle)))
        });
        let chords: Vec<_> = measured.collect();
        let worst = chords.iter().map(|chord| chord.2).fold(0.0, f64::max);
        added.extend(chords.into_iter().filter(|chord| chord.2 > worst / 2.0));
    }
    for &(edge, middle, _) in &added {
        if let Err(position) = stops[edge].binary_search_by(|t| t.total_cmp(&middle)) {
            stops[edge].insert(position, middle);
        }
    }
    !added.is_empty()
}

struct Builder {
    mesh: Mesh,
    /// For each edge, the points at its stops.
    chains: Table<EdgeId, Vec<u32>>,
    /// The pairs of points on edges, lower first, that a side of a triangle joins. Two faces must not both join one.
    joined: FxHashSet<[u32; 2]>,
}

impl Builder {
    fn new(solid: &Solid, stops: &Stops) -> Self {
        let mut points = solid.vertices.to_vec();
        let chain = |(id, edge): (EdgeId, &Edge)| {
            let first = points.len() as u32;
            points.extend(stops[id][1..stops[id].len() - 1].iter().map(|&t| edge.curve.at(t)));
            let [from, to] = edge.ends.map(|end| end.index() as u32);
            [from].into_iter().chain(first..points.len() as u32).chain([to]).collect::<Vec<_>>()
        };
        let chains: Table<_, _> = solid.edges.entries().map(chain).collect();
        let joined = chains.iter().flat_map(|chain| chain.windows(2)).map(|pair| sorted([pair[0], pair[1]])).collect();
        Self { mesh: Mesh { points, triangles: Vec::new() }, chains, joined }
    }

    /// Adds a face's triangles, or returns the tangles that prevent it.
    fn add(&mut self, face: &Face, error: f64) -> Result<Vec<Vec<Chord>>> {
        let Outline { mut corners, segments, chords } = self.outline(face);
        let error = match face.surface {
            Surface::Sphere { radius, .. } | Surface::Torus { minor: radius, .. } => error.min(ROUNDNESS * radius),
            _ => error,
        };
        let on_edges = corners.len();
        let pair =
            |corners: &[u32], [a, b]: [usize; 2]| (a.max(b) < on_edges).then(|| sorted([corners[a], corners[b]]));
        let mut points = corners.iter().map(|&k| self.mesh.points[k as usize]).collect();
        let is_taken = |ends| pair(&corners, ends).is_some_and(|pair| self.joined.contains(&pair));
        let triangles = match patch::triangles(&face.surface, &mut points, &segments, error, is_taken) {
            Ok(triangles) if self.mesh.triangles.len() < MOST_TRIANGLES => triangles,
            Err(Failure::Tangled(groups)) => {
                return Ok(groups.iter().map(|group| group.iter().map(|&k| chords[k]).collect()).collect());
            }
            _ => {
                let reason = format!("the mesh has more than {MOST_TRIANGLES} triangles: use a larger chord error");
                return Err(Error::Stopped { stage: STAGE, reason });
            }
        };
        corners.extend((0..points.len() - on_edges).map(|k| (self.mesh.points.len() + k) as u32));
        self.mesh.points.extend(&points[on_edges..]);
        for [a, b, c] in triangles {
            self.joined.extend([[a, b], [b, c], [c, a]].into_iter().filter_map(|ends| pair(&corners, ends)));
            self.mesh.triangles.push(if face.outward { [a, b, c] } else { [a, c, b] }.map(|k| corners[k]));
        }
        Ok(Vec::new())
    }

    fn outline(&self, face: &Face) -> Outline {
        let mut outline = Outline::default();
        let mut positions = FxHashMap::default();
        for Coedge { edge, forward } in face.rim() {
            for (k, pair) in self.chains[edge].windows(2).enumerate().filter(|(_, pair)| pair[0] != pair[1]) {
                let ends = if forward { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
                outline.chords.push((edge, k));
                outline.segments.push(ends.map(|point| {
                    *positions.entry(point).or_insert_with(|| {
                        outline.corners.push(point);
                        outline.corners.len() - 1
                    })
                }));
            }
        }
        outline
    }
}

/// A face's boundary as chords, with the face on their left as seen from the surface's positive side.
#[derive(Default)]
struct Outline {
    /// Points of the mesh.
    corners: Vec<u32>,
    /// Positions in `corners`.
    segments: Vec<[usize; 2]>,
    /// What each segment stands for.
    chords: Vec<Chord>,
}

fn sorted([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}
