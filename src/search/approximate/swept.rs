//! The regions of one view swept between the depths of the others, with those blocks solid that an estimate fills.

use crate::base::budget::Budget;
use crate::base::cost::Bill;
use crate::base::error::Result;
use crate::base::ids::Id;
use crate::candidates::arrange::ViewId;
use crate::candidates::blocks::{BlockId, Blocks};
use crate::candidates::faces::{FaceId, Faces, Use};
use crate::candidates::rough::Voxels;
use crate::candidates::sketch::{Assumptions, Level, Sketch, Subject};
use crate::geom::{Bounds, Frame, Point2, Tolerance};
use crate::sat::decode::Shape;
use crate::search::{Options, Solution, judge};
use crate::sheet::drawing::{Drawing, Hidden};

pub(super) const KIND: &str = "It has the curves of one view, and lacks what is slanted or curved in the others.";

/// The blocks are probed on a square of so many lines of sight by as many, and each of those at so many depths.
const PROBES: usize = 48;
/// Where in its strip a probe lies: not in the middle, which is level with the edges of real parts.
const UNUSUAL: f64 = 0.4871;
/// A sweep that shares less than this with the estimate, as volume in common over volume in either, is another shape.
const LEAST_OVERLAP: f64 = 0.94;

/// How many probes in a block are in the estimate's material, and how many are not.
#[derive(Clone, Copy, Default)]
struct Tally {
    solid: usize,
    empty: usize,
}

/// `None` if no such solid is like the estimate.
pub(super) fn solution(
    drawing: &Drawing,
    view: ViewId,
    tolerance: Tolerance,
    voxels: &Voxels,
    options: &Options,
    budget: &Budget,
) -> Result<Option<Solution>> {
    let strict = Assumptions::strict(Hidden::Omitted.into(), tolerance);
    let assumed = Assumptions { level: Level::Swept(view), faulty: true, ..strict };
    let Some(sketch) = Sketch::new(Subject::Drawing(drawing), assumed, &[], budget)? else { return Ok(None) };
    let (views, faces) = sketch.faces(options.nonmanifold, budget)?;
    let blocks = Blocks::new(&faces, views.is_curved(), budget)?;
    let tallies = probe(&faces, &blocks, (&views.graphs[view].frame, &views.bounds), voxels);
    let is_solid = |block: usize| block != Blocks::outside().index() && tallies[block].solid > tallies[block].empty;
    let mut solid: Vec<_> = (0..blocks.count).map(is_solid).collect();
    fill_unprobed(&faces, &blocks, &tallies, voxels, &mut solid);
    let Some(used) = manifold(&faces, &blocks, &mut solid) else { return Ok(None) };
    let filled = || tallies.iter().zip(&solid).filter(|(_, is_solid)| **is_solid).map(|(tally, _)| tally);
    let common: usize = filled().map(|tally| tally.solid).sum();
    let either = tallies.iter().map(|tally| tally.solid).chain(filled().map(|tally| tally.empty)).sum::<usize>();
    let is_like = common > 0 && common as f64 >= LEAST_OVERLAP * either as f64;
    Ok(is_like.then(|| judge::solution(&Shape::new(&faces, used), &Bill::default(), tolerance)))
}

fn probe(faces: &Faces, blocks: &Blocks, (frame, bounds): (&Frame, &Bounds<3>), voxels: &Voxels) -> Vec<Tally> {
    let stations = |direction| {
        let (low, high) = bounds.range(direction);
        (0..PROBES).map(move |k| low + (high - low) * (k as f64 + UNUSUAL) / PROBES as f64)
    };
    let mut tallies = vec![Tally::default(); blocks.count];
    for at in stations(&frame.x).flat_map(|x| stations(&frame.y).map(move |y| Point2::new(x, y))) {
        let hits = faces.hits(&frame.raise(&at, 0.0), &frame.z, |_| true);
        for depth in stations(&frame.z) {
            let passed = hits[..hits.partition_point(|hit| hit.at < depth)].last();
            let block = passed.and_then(|hit| Some(blocks.sides[hit.face]?[usize::from(hit.rising)]));
            let tally = &mut tallies[block.unwrap_or(Blocks::outside()).index()];
            *if voxels.contains(&frame.raise(&at, depth)) { &mut tally.solid } else { &mut tally.empty } += 1;
        }
    }
    tallies
}

/// A block that is too thin for any probe is asked at the middle of its box.
fn fill_unprobed(faces: &Faces, blocks: &Blocks, tallies: &[Tally], voxels: &Voxels, solid: &mut [bool]) {
    let mut boxes = vec![Bounds::empty(); blocks.count];
    for (face, sides) in blocks.sides.entries() {
        sides
            .iter()
            .flatten()
            .for_each(|block| boxes[block.index()] = faces.faces[face].bounds.union(&boxes[block.index()]));
    }
    for block in (1..blocks.count).filter(|&block| tallies[block].solid + tallies[block].empty == 0) {
        solid[block] = voxels.contains(&boxes[block].center());
    }
}

/// The faces between solid and empty blocks, once more are filled wherever two meet only in an edge.
fn manifold(faces: &Faces, blocks: &Blocks, solid: &mut [bool]) -> Option<Vec<FaceId>> {
    loop {
        let is_used = |face: FaceId| blocks.sides[face].is_some_and(|[a, b]| solid[a.index()] != solid[b.index()]);
        let users = |uses: &[Use]| uses.iter().filter(|side| is_used(side.face)).count();
        let Some(uses) = faces.uses.iter().find(|uses| !matches!(users(uses), 0 | 2)) else {
            return Some(faces.faces.ids().filter(|&face| is_used(face)).collect());
        };
        let mut around = uses.iter().filter_map(|side| blocks.sides[side.face]).flatten();
        let is_free = |block: &BlockId| *block != Blocks::outside() && !solid[block.index()];
        let filled = around.find(is_free).filter(|_| users(uses).is_multiple_of(2))?;
        solid[filled.index()] = true;
    }
}
