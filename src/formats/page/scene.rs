//! The geometry of the page's 3D view: coarse meshes of the solutions and of the candidates, packed for `scene.js`.
//!
//! Solutions have most of their faces in common, with each other and with the candidates. Each such piece is meshed
//! and stored once, so a hundred solutions cost little more than one.

use base64::prelude::{BASE64_STANDARD, Engine};
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::base::budget::Budget;
use crate::base::limits::PAGE_CHORDS;
use crate::base::parallel;
use crate::candidates::Candidates;
use crate::formats::mesh::{self, Mesh};
use crate::geom::solid::Solid;
use crate::geom::{Bounds, Curve3, Point3, ROUNDING, Surface};

/// As a share of the part's diagonal: about two pixels of the view.
const CHORD_ERROR: f64 = 3e-3;

/// Whatever is `None` was too large for the page.
#[derive(Serialize)]
pub(crate) struct Scene {
    /// A coordinate is stored as a 16-bit number of steps from `low`.
    low: [f64; 3],
    step: f64,
    size: [f64; 3],
    /// For each piece, how many points and triangles it has, and the first piece of the same surface. One that could
    /// not be meshed has no points.
    pieces: Vec<[usize; 3]>,
    /// In base 64: the pieces' points, their normals as signed bytes, and the 32-bit corners of their triangles.
    points: String,
    normals: String,
    triangles: String,
    /// Each solution's pieces, and whether their normals point out of it.
    solids: Vec<Option<Vec<(usize, bool)>>>,
    /// The piece for each candidate face, and the candidate faces of each block.
    faces: Option<Vec<usize>>,
    blocks: Vec<Vec<usize>>,
    /// In base 64: both ends of each chord of the candidate edges.
    wires: Option<String>,
}

type Shape = (Surface, Vec<Curve3>);

impl Scene {
    pub fn new(solutions: &[&Solid], candidates: &Candidates) -> Self {
        let edges = candidates.edges.iter().map(Curve3::bounds);
        let rough = Bounds::all(solutions.iter().take(1).map(|first| first.edge_bounds()).chain(edges));
        let mut pieces = Pieces { size: rough.diagonal(), room: PAGE_CHORDS, ..Pieces::default() };
        let solids = solutions.iter().map(|solution| pieces.of_solution(solution)).collect();
        pieces.room = PAGE_CHORDS;
        let faces = pieces.add_all(candidates.faces.iter().cloned());
        let blocks = if faces.is_some() { candidates.blocks.clone() } else { Vec::new() };

        let (error, budget) = (CHORD_ERROR * rough.diagonal(), Budget::default());
        let meshed = |(surface, boundary): &Shape| mesh::face(surface, boundary, error, &budget).unwrap_or_default();
        // Each edge bounds two faces.
        let size = pieces.shapes.iter().map(|(_, boundary)| chords(boundary)).sum::<usize>() / 2;
        let meshes = parallel::each_of_size(size, &pieces.shapes, meshed);
        let points = || meshes.iter().flat_map(|mesh| mesh.points.iter().copied());
        let grid = Grid::new(rough.union(&Bounds::of(points())));
        let normals = meshes.iter().zip(&pieces.shapes).flat_map(|(mesh, (surface, _))| {
            mesh.points.iter().flat_map(|p| <[f64; 3]>::from(surface.normal(p)).map(|x| (x * 127.0) as i8 as u8))
        });
        let corners = meshes.iter().flat_map(|mesh| mesh.triangles.as_flattened());
        let mut firsts = FxHashMap::default();
        let summary = |(k, (mesh, (surface, _))): (usize, (&Mesh, &Shape))| {
            [mesh.points.len(), mesh.triangles.len(), *firsts.entry(pieces.mark_of(surface)).or_insert(k)]
        };
        Self {
            low: grid.bounds.low.into(),
            step: grid.step,
            size: grid.bounds.extent().into(),
            pieces: meshes.iter().zip(&pieces.shapes).enumerate().map(summary).collect(),
            points: grid.packed(points()),
            normals: BASE64_STANDARD.encode(normals.collect::<Vec<_>>()),
            triangles: BASE64_STANDARD.encode(corners.flat_map(|k| k.to_le_bytes()).collect::<Vec<_>>()),
            solids,
            faces,
            blocks,
            wires: (chords(&candidates.edges) <= PAGE_CHORDS).then(|| grid.packed(wires(&candidates.edges, error))),
        }
    }
}

fn chords(curves: &[Curve3]) -> usize {
    curves.iter().map(Curve3::strides).sum()
}

fn wires(edges: &[Curve3], error: f64) -> impl Iterator<Item = Point3> {
    edges.iter().flat_map(move |edge| edge.polyline(error).windows(2).flatten().copied().collect::<Vec<_>>())
}

/// The distinct faces that the page shows.
#[derive(Default)]
struct Pieces {
    shapes: Vec<Shape>,
    known: FxHashMap<Vec<i64>, usize>,
    size: f64,
    /// How many more chords may be added.
    room: usize,
}

impl Pieces {
    fn of_solution(&mut self, solid: &Solid) -> Option<Vec<(usize, bool)>> {
        let pieces = self.add_all(solid.faces.iter().map(|face| (face.surface.clone(), solid.boundary(face))))?;
        Some(pieces.into_iter().zip(solid.faces.iter().map(|face| face.outward)).collect())
    }

    /// The piece for each face, or `None` and no change if there is no room for all.
    fn add_all(&mut self, faces: impl Iterator<Item = Shape>) -> Option<Vec<usize>> {
        let (before, mut used) = (self.shapes.len(), 0);
        let mut found = Vec::new();
        for shape in faces {
            let key = self.key(&shape);
            found.push(*self.known.entry(key).or_insert_with(|| {
                used += chords(&shape.1);
                self.shapes.push(shape);
                self.shapes.len() - 1
            }));
            if used > self.room {
                self.shapes.truncate(before);
                self.known.retain(|_, piece| *piece < before);
                return None;
            }
        }
        self.room -= used;
        Some(found)
    }

    /// The same for the same face, in whatever order its boundary is given.
    fn key(&self, (surface, boundary): &Shape) -> Vec<i64> {
        // A point off the middle of each curve tells its direction too.
        let mut marks: Vec<_> = boundary.iter().map(|curve| self.cell(curve.at(0.3))).collect();
        marks.sort_unstable();
        marks.push(self.mark_of(surface));
        marks.into_flattened()
    }

    /// The foot of a point that is nowhere in particular tells one surface from another.
    fn mark_of(&self, surface: &Surface) -> [i64; 3] {
        self.cell(surface.foot(&(Point3::new(0.31, 0.47, 0.23) * self.size)))
    }

    fn cell(&self, p: Point3) -> [i64; 3] {
        <[f64; 3]>::from(p).map(|x| (x / (ROUNDING * self.size)).round() as i64)
    }
}

/// The box round the scene, in as many steps as 16 bits can count.
struct Grid {
    bounds: Bounds<3>,
    step: f64,
}

impl Grid {
    fn new(bounds: Bounds<3>) -> Self {
        let bounds = if bounds.diagonal() > 0.0 { bounds } else { Bounds::around(Point3::origin(), 1.0) };
        Self { bounds, step: bounds.extent().max() / f64::from(u16::MAX) }
    }

    fn packed(&self, points: impl Iterator<Item = Point3>) -> String {
        let steps = points.flat_map(|p| <[f64; 3]>::from((p - self.bounds.low) / self.step));
        BASE64_STANDARD.encode(steps.flat_map(|x| (x.round() as u16).to_le_bytes()).collect::<Vec<_>>())
    }
}
