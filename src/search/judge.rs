//! Decides whether the solid of a model may be given to the user. No solid is listed or counted without this.

use super::Solution;
use crate::base::budget::Budget;
use crate::base::cost::Bill;
use crate::base::error::Result;
use crate::candidates::sketch::{Assumptions, Subject};
use crate::geom::solid::Solid;
use crate::geom::{BoxTree, Curve3, Tolerance};
use crate::sat::decode::Shape;
use crate::verify::{self, Comparison, Verifier};

/// The solid of a shape, with its vertices and edges solved from its surfaces.
pub(super) fn solution(shape: &Shape, bill: &Bill, tolerance: Tolerance) -> Solution {
    let mut solid = shape.solid();
    let has_moved = solid.polish(tolerance);
    let (volume, area) = if has_moved { (solid.volume(), solid.area()) } else { (shape.volume(), shape.area()) };
    Solution {
        volume,
        area,
        bodies: shape.bodies(),
        faces: shape.whole_faces().count(),
        cost: bill.total(),
        files: Vec::new(),
        angle: None,
        changes: Vec::new(),
        solid,
    }
}

pub(super) struct Judge<'a> {
    standard: Standard<'a>,
    tolerance: Tolerance,
}

/// A wireframe has no views, so there the edges are compared.
enum Standard<'a> {
    Views(Verifier),
    Edges(&'a [Curve3]),
}

impl<'a> Judge<'a> {
    pub fn new(subject: Subject<'a>, Assumptions { convention, tolerance, .. }: Assumptions) -> Self {
        let standard = match subject {
            Subject::Drawing(drawing) => Standard::Views(Verifier::new(drawing, convention, tolerance)),
            Subject::Wireframe(edges) => Standard::Edges(edges),
        };
        Self { standard, tolerance }
    }

    /// What was forgiven a valid solid that has the views. `None` for any other.
    pub fn accepts(&self, solution: &Solution, budget: &Budget) -> Result<Option<Vec<verify::Difference>>> {
        if verify::flaw(&solution.solid, solution.volume, self.tolerance).is_some() {
            return Ok(None);
        }
        Ok(match &self.standard {
            Standard::Views(verifier) => {
                let Comparison { differences, forgiven } = verifier.examine(&solution.solid, budget)?;
                differences.is_empty().then_some(forgiven)
            }
            Standard::Edges(given) => has_edges(&solution.solid, given, 2.0 * self.tolerance.point).then(Vec::new),
        })
    }
}

fn has_edges(solid: &Solid, given: &[Curve3], near: f64) -> bool {
    let edges = solid.edges.as_slice();
    let tree = BoxTree::new(edges.iter().map(|edge| edge.curve.bounds().grown(near)));
    let on_edge = |p| tree.matching(|b| b.contains(&p)).into_iter().any(|k| edges[k].curve.distance(&p) <= near);
    given.iter().all(|curve| [0.1, 0.5, 0.9].into_iter().all(|t| on_edge(curve.at(t))))
}
