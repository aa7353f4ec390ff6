//! Parts a mesh where it touches itself, so that each side belongs to exactly two triangles.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::{Mesh, sorted};
use crate::geom::Frame;

/// Corner `k` of triangle `t` is `3t + k`. It also names the side that leaves it.
type Corner = usize;

fn next(corner: Corner) -> Corner {
    corner - corner % 3 + (corner + 1) % 3
}

impl Mesh {
    /// The same triangles, with a point of its own for each wedge of material that meets others at an edge or a vertex.
    pub fn manifold(&self) -> Self {
        let twins = self.twins();
        let mut fans = UnionFind::new(3 * self.triangles.len());
        for &[a, b] in &twins {
            fans.union(a, next(b));
            fans.union(next(a), b);
        }
        let (mut points, mut numbers, mut corners) = (Vec::new(), FxHashMap::default(), Vec::new());
        for (corner, &point) in self.triangles.as_flattened().iter().enumerate() {
            corners.push(*numbers.entry(fans.find(corner)).or_insert_with(|| {
                points.push(self.points[point as usize]);
                points.len() as u32 - 1
            }));
        }
        // Wedges that are joined round both ends of their edge still share it, until all but one have it halved.
        let (mut owners, mut middles) = (FxHashMap::default(), FxHashMap::default());
        for [a, b] in twins {
            let ends = [corners[a], corners[b]];
            if owners.insert(sorted(ends), a).is_some() {
                middles.extend([a, b].map(|side| (side, points.len() as u32)));
                points.push(nalgebra::center(&points[ends[0] as usize], &points[ends[1] as usize]));
            }
        }
        let pieces =
            |first: Corner| halved([0, 1, 2].map(|k| (corners[first + k], middles.get(&(first + k)).copied())));
        Self { points, triangles: (0..corners.len()).step_by(3).flat_map(pieces).collect() }
    }

    /// The pairs of sides that run against each other, and have material between them.
    fn twins(&self) -> Vec<[Corner; 2]> {
        let corners = self.triangles.as_flattened();
        let mut edges = BTreeMap::<_, Vec<Corner>>::new();
        (0..corners.len())
            .for_each(|side| edges.entry(sorted([corners[side], corners[next(side)]])).or_default().push(side));
        let mut twins = Vec::new();
        for (ends, mut sides) in edges {
            let [from, to] = ends.map(|end| self.points[end as usize]);
            let frame = Frame::along(from, to - from);
            let bearing = |side: &Corner| {
                let wing = frame.flatten(&self.points[corners[next(next(*side))] as usize]);
                wing.y.atan2(wing.x).rem_euclid(TAU)
            };
            sides.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
            // Going round the edge, a triangle that runs against it opens a wedge, and one that runs along closes it.
            let opens = |side: Corner| corners[side] == ends[1];
            let first = sides.iter().position(|&side| opens(side)).unwrap_or(0);
            sides.rotate_left(first);
            let (opening, closing): (Vec<_>, Vec<_>) = sides.into_iter().partition(|&side| opens(side));
            twins.extend(opening.into_iter().zip(closing).map(<[Corner; 2]>::from));
        }
        twins
    }
}

/// A triangle in pieces. Each corner comes with the point, if any, that halves the side that leaves it.
fn halved(mut corners: [(u32, Option<u32>); 3]) -> Vec<[u32; 3]> {
    let first = corners.iter().position(|corner| corner.1.is_some()).unwrap_or(0);
    corners.rotate_left(first);
    match corners {
        [(a, Some(middle)), b, (c, back)] => {
            [halved([(a, None), (middle, None), (c, back)]), halved([(middle, None), b, (c, None)])].concat()
        }
        _ => vec![corners.map(|corner| corner.0)],
    }
}
