//! Sorts the facets of a closed mesh into shells, nests the shells, and turns every facet to face out of the solid.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::{Mesh, side, steps};
use crate::base::error::{Error, Result};
use crate::formats::model::{crossed_at, place};
use crate::geom::{Bounds, BoxTree, Frame, Point2, Point3, Vector3, unit};

/// The facets of a shell.
type Shell = Vec<usize>;

/// For each body, its outer shell and then its cavities.
pub(super) fn sort(mesh: &mut Mesh) -> Result<Vec<Vec<Shell>>> {
    let sheets = sheets(mesh);
    let mut shells = closed(mesh, sheets);
    // Meshers leave fins, two facets back to back, which are no part of the solid.
    shells.retain(|shell| volume(mesh, shell).is_some());
    if shells.is_empty() {
        return Err(Error::input(format!("the faces near {} enclose nothing", place(&mesh.middle(&mesh.facets[0])))));
    }
    for shell in &shells {
        if volume(mesh, shell) < Some(0.0) {
            shell.iter().for_each(|&facet| mesh.turn_over(facet));
        }
    }
    let around = enclosures(mesh, &shells)?;
    let mut bodies: Vec<_> = shells.iter().map(|_| Vec::new()).collect();
    for (k, shell) in shells.into_iter().enumerate() {
        match around[k].iter().max_by_key(|&&outer| around[outer].len()) {
            Some(&outer) if around[k].len() % 2 == 1 && around[outer].len() % 2 == 0 => {
                shell.iter().for_each(|&facet| mesh.turn_over(facet));
                bodies[outer].push(shell);
            }
            None => bodies[k].insert(0, shell),
            Some(&outer) if around[outer].len() + 1 == around[k].len() => bodies[k].insert(0, shell),
            Some(_) => return Err(crossed_at(&mesh.middle(&mesh.facets[shell[0]]))),
        }
    }
    bodies.retain(|body| !body.is_empty());
    Ok(bodies)
}

/// The signed volume, unless the shell is no thicker than the noise.
fn volume(mesh: &Mesh, shell: &Shell) -> Option<f64> {
    let pivot = mesh.middle(&mesh.facets[shell[0]]);
    let (mut volume, mut area) = (0.0, 0.0);
    for facet in shell.iter().map(|&k| &mesh.facets[k]) {
        volume += mesh.vector_area(facet).dot(&(mesh.middle(facet) - pivot)) / 3.0;
        area += mesh.vector_area(facet).norm();
    }
    (volume.abs() > area * mesh.noise / 2.0).then_some(volume)
}

/// The facets that are joined by sides with just two, each turned to agree with the first.
fn sheets(mesh: &mut Mesh) -> Vec<Shell> {
    let sides = mesh.sides();
    let (mut turned, mut sheets) = (vec![None; mesh.facets.len()], Vec::new());
    for seed in 0..mesh.facets.len() {
        if turned[seed].is_some() {
            continue;
        }
        turned[seed] = Some(false);
        let (mut sheet, mut done) = (vec![seed], 0);
        while let Some(&facet) = sheet.get(done) {
            for (from, to) in steps(&mesh.facets[facet]) {
                let [a, b] = sides[&side(from, to)][..] else { continue };
                let other = if a.0 == facet { b.0 } else { a.0 };
                if turned[other].is_none() {
                    turned[other] = turned[facet].map(|is_turned| is_turned != (a.1 == b.1));
                    sheet.push(other);
                }
            }
            done += 1;
        }
        sheets.push(sheet);
    }
    (0..turned.len()).filter(|&facet| turned[facet] == Some(true)).for_each(|facet| mesh.turn_over(facet));
    sheets
}

/// Joins the sheets that are not closed by themselves, along the sides where four or more facets meet.
fn closed(mesh: &Mesh, sheets: Vec<Shell>) -> Vec<Shell> {
    if sheets.len() == 1 {
        return sheets;
    }
    let (mut joined, mut waiting) = (UnionFind::new(sheets.len()), FxHashMap::default());
    for (k, sheet) in sheets.iter().enumerate() {
        let mut all: Vec<_> = sheet.iter().flat_map(|&f| steps(&mesh.facets[f])).map(|(a, b)| side(a, b)).collect();
        all.sort_unstable();
        for rim in all.chunk_by(|a, b| a == b).filter(|uses| uses.len() % 2 == 1) {
            joined.union(k, *waiting.entry(rim[0]).or_insert(k));
        }
    }
    let mut shells = vec![Vec::new(); sheets.len()];
    sheets.into_iter().enumerate().for_each(|(k, sheet)| shells[joined.find(k)].extend(sheet));
    shells.retain(|shell| !shell.is_empty());
    shells
}

/// For each shell, the shells that it is inside. One that is partly inside another is an error.
fn enclosures(mesh: &Mesh, shells: &[Shell]) -> Result<Vec<Vec<usize>>> {
    /// A shell is probed behind at most this many of its facets.
    const PROBES: usize = 64;
    if shells.len() == 1 {
        return Ok(vec![Vec::new()]);
    }
    let facets: Vec<_> = shells.iter().enumerate().flat_map(|(k, shell)| shell.iter().map(move |&f| (k, f))).collect();
    let tree = BoxTree::new(facets.iter().map(|&(_, f)| Bounds::of(mesh.corners(&mesh.facets[f])).grown(mesh.noise)));
    // No design has an edge in line with this direction.
    let ray = Frame::along(Point3::origin(), Vector3::new(0.336_472_2, 0.577_215_7, 0.751_988_3));
    let around = |own: usize, origin: Point3| {
        let ahead = tree.matching(|bounds| bounds.clip(&origin, &ray.z).is_some_and(|(_, leave)| leave >= 0.0));
        let met = ahead
            .into_iter()
            .map(|k| facets[k])
            .filter(|&(k, f)| k != own && is_hit(mesh, f, &Frame { origin, ..ray }));
        let mut met: Vec<_> = met.map(|(shell, _)| shell).collect();
        met.sort_unstable();
        met.chunk_by(|a, b| a == b).filter(|hits| hits.len() % 2 == 1).map(|hits| hits[0]).collect::<Vec<_>>()
    };
    let enclosure = |(k, shell): (usize, &Shell)| {
        let mut probes = shell.iter().step_by(shell.len().div_ceil(PROBES)).filter_map(|&facet| behind(mesh, facet));
        let first = probes.next().map_or_else(Vec::new, |probe| around(k, probe));
        probes.find(|&probe| around(k, probe) != first).map_or(Ok(first), |probe| Err(crossed_at(&probe)))
    };
    shells.iter().enumerate().map(enclosure).collect()
}

/// A point just under a facet, if the mean of its corners lies in it and it is no sliver.
fn behind(mesh: &Mesh, facet: usize) -> Option<Point3> {
    let (area, middle) = (mesh.vector_area(&mesh.facets[facet]), mesh.middle(&mesh.facets[facet]));
    let (depth, size) = (2.0 * mesh.noise, Bounds::of(mesh.corners(&mesh.facets[facet])).diagonal());
    let probe = middle - unit(area) * depth;
    (area.norm() > 10.0 * depth * size && is_hit(mesh, facet, &Frame::along(probe, area))).then_some(probe)
}

/// Whether the frame's positive `z` axis passes through a facet.
fn is_hit(mesh: &Mesh, facet: usize, ray: &Frame) -> bool {
    let facet = &mesh.facets[facet];
    let normal = mesh.vector_area(facet);
    let crosses = |[a, b]: [Point2; 2]| (a.y > 0.0) != (b.y > 0.0) && (a.coords.perp(&b.coords) > 0.0) == (b.y > a.y);
    let sides = steps(facet).map(|(from, to)| [from, to].map(|corner| ray.flatten(&mesh.points[corner])));
    (mesh.middle(facet) - ray.origin).dot(&normal) * ray.z.dot(&normal) > 0.0
        && sides.filter(|&s| crosses(s)).count() % 2 == 1
}
