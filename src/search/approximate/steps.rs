//! The solid of an estimate's voxels. It has every drawn level exactly, and steps for whatever is slanted or curved.

use crate::candidates::rough::Voxels;
use crate::formats::model;
use crate::search::Solution;

pub(super) const KIND: &str = "Steps stand for its slanted and curved faces.";

/// `None` if there is no material.
pub(super) fn solution(voxels: &Voxels) -> Option<Solution> {
    let solid = model::of_quadrilaterals(voxels.sides()).ok()?;
    Some(Solution {
        volume: solid.volume(),
        area: solid.area(),
        bodies: solid.bodies.len(),
        faces: solid.faces.len(),
        cost: 0,
        files: Vec::new(),
        angle: None,
        changes: Vec::new(),
        solid,
    })
}
