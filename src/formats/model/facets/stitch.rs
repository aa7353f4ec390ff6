//! Joins loose polygons into a closed mesh of flat facets, or says where that cannot be done.

use rustc_hash::FxHashMap;

use super::{Facet, Mesh, side, steps};
use crate::base::error::{Error, Result};
use crate::formats::model::{open_at, place};
use crate::geom::{Bounds, BoxTree, Curve3, unit};

pub(super) fn close(mesh: &mut Mesh) -> Result<()> {
    // Equal points are joined first, so that a mesh that is already closed keeps its smallest facets.
    let mut firsts = FxHashMap::default();
    let first =
        |(k, p): (usize, &crate::geom::Point3)| *firsts.entry(p.coords.map(|c| (c + 0.0).to_bits())).or_insert(k);
    let same: Vec<_> = mesh.points.iter().enumerate().map(first).collect();
    rename(mesh, &same);
    if !loose_sides(mesh).is_empty() {
        weld(mesh);
        split_sides(mesh);
    }
    if let Some(&[from, to]) = loose_sides(mesh).first() {
        return Err(open_at(&mesh.points[from], &mesh.points[to]));
    }
    let flat = mesh.facets.iter().map(|facet| flattened(facet, mesh)).collect::<Result<Vec<_>>>()?;
    mesh.facets = flat.into_iter().flatten().collect();
    if mesh.facets.is_empty() { Err(Error::input("the model's faces have no area")) } else { Ok(()) }
}

/// Gives each corner its new index, and drops what shrinks to nothing.
fn rename(mesh: &mut Mesh, names: &[usize]) {
    for ring in mesh.facets.iter_mut().flatten() {
        ring.iter_mut().for_each(|corner| *corner = names[*corner]);
        ring.dedup();
        if ring.first() == ring.last() {
            ring.pop();
        }
    }
    mesh.facets.retain(|facet| facet[0].len() >= 3);
    mesh.facets.iter_mut().for_each(|facet| facet.retain(|ring| ring.len() >= 3));
}

/// The sides with an odd number of facets, in ascending order.
fn loose_sides(mesh: &Mesh) -> Vec<[usize; 2]> {
    let mut all: Vec<_> = mesh.facets.iter().flat_map(|facet| steps(facet)).map(|(from, to)| side(from, to)).collect();
    all.sort_unstable();
    all.chunk_by(|a, b| a == b).filter(|uses| uses.len() % 2 == 1).map(|uses| uses[0]).collect()
}

/// The ends of the loose sides, and an index of them.
fn loose_points(mesh: &Mesh) -> (Vec<usize>, BoxTree<3>) {
    let mut points = loose_sides(mesh).into_flattened();
    points.sort_unstable();
    points.dedup();
    let tree = BoxTree::new(points.iter().map(|&k| Bounds::around(mesh.points[k], mesh.noise)));
    (points, tree)
}

/// Joins loose points that differ only by rounding.
fn weld(mesh: &mut Mesh) {
    let (loose, tree) = loose_points(mesh);
    let mut names: Vec<_> = (0..mesh.points.len()).collect();
    for &point in &loose {
        let first = tree.meeting(&Bounds::of([mesh.points[point]])).into_iter().min();
        names[point] = first.map_or(point, |first| names[loose[first]]);
    }
    rename(mesh, &names);
}

/// Gives each loose side the loose points that lie on it, as where one facet borders two.
fn split_sides(mesh: &mut Mesh) {
    let (sides, (loose, tree), points) = (loose_sides(mesh), loose_points(mesh), &mesh.points);
    let stops = |(from, to): (usize, usize)| {
        let line = Curve3::Line(points[from], points[to]);
        let near = if sides.binary_search(&side(from, to)).is_ok() { tree.meeting(&line.bounds()) } else { Vec::new() };
        let placed = near.into_iter().map(|k| (line.nearest(&points[loose[k]]), loose[k]));
        let mut on_it: Vec<_> =
            placed.filter(|&((t, off), k)| off <= mesh.noise && t > 0.0 && t < 1.0 && k != to).collect();
        on_it.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        [from].into_iter().chain(on_it.into_iter().map(|stop| stop.1))
    };
    for ring in mesh.facets.iter_mut().flatten() {
        *ring = steps(std::slice::from_ref(ring)).flat_map(stops).collect();
    }
}

/// The facet with its holes running against its outline. A warped quadrilateral becomes two triangles.
fn flattened(facet: &Facet, mesh: &Mesh) -> Result<Vec<Facet>> {
    let (normal, middle) = (unit(mesh.vector_area(&facet[..1])), mesh.middle(facet));
    let stray = mesh.corners(facet).find(|p| (p - middle).dot(&normal).abs() > mesh.noise);
    match (stray, &facet[0][..], facet.len()) {
        (None, ..) | (_, [_, _, _], 1) => {
            let mut facet = facet.clone();
            let alike = |hole: &&mut Vec<usize>| mesh.vector_area(std::slice::from_ref(hole)).dot(&normal) > 0.0;
            facet[1..].iter_mut().filter(alike).for_each(|hole| hole.reverse());
            Ok(vec![facet])
        }
        (_, &[a, b, c, d], 1) => Ok(vec![vec![vec![a, b, c]], vec![vec![a, c, d]]]),
        (Some(corner), ..) => Err(Error::input(format!("the face with a corner at {} is not flat", place(&corner)))),
    }
}
