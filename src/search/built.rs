//! The faces, blocks and formula of one sketch.

use super::{Options, Stages};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::Id;
use crate::candidates::Candidates;
use crate::candidates::blocks::Blocks;
use crate::candidates::faces::Faces;
use crate::candidates::sketch::Sketch;
use crate::candidates::wireframe::{self, Kind};
use crate::sat::encode::{self, Demands, Formula, Pin};
use crate::sat::price::Tariff;

pub(super) struct Built {
    pub faces: Faces,
    pub blocks: Blocks,
    pub formula: Formula,
    pub tariff: Tariff,
    /// Whether every candidate was tried.
    pub thorough: bool,
}

impl Built {
    /// With `excusable`, each line gets a variable that lifts its clauses.
    pub fn new(sketch: Sketch, excusable: bool, options: &Options, budget: &Budget) -> Result<Self> {
        let (drawing, thorough) = (sketch.subject.drawing(), sketch.thorough);
        let forgiving = !sketch.assumed.omits_hidden_lines() && !sketch.assumed.faulty;
        let (views, faces) = sketch.faces(options.nonmanifold, budget)?;
        let blocks = Blocks::new(&faces, views.is_curved(), budget)?;
        let solid = options.solid_at.iter().map(|&p| Pin { at: p.into(), solid: true });
        let empty = options.empty_at.iter().map(|&p| Pin { at: p.into(), solid: false });
        let pins: Vec<_> = solid.chain(empty).collect();
        let demands = Demands { drawing, single_body: options.single_body, excusable, forgiving, pins: &pins };
        let formula = encode::encode(&views, &faces, &blocks, demands, budget)?;
        let tariff = Tariff::new(&views, &faces, &formula.selectors);
        Ok(Self { faces, blocks, formula, tariff, thorough })
    }

    fn edges(&self) -> impl Iterator<Item = &wireframe::Edge> {
        self.faces.wireframe.edges.entries().filter(|(id, _)| !self.faces.uses[*id].is_empty()).map(|(_, edge)| edge)
    }

    pub fn sizes(&self) -> Stages {
        let mut ends: Vec<_> =
            self.edges().filter(|edge| edge.kind != Kind::Cutting).flat_map(|edge| edge.ends).collect();
        ends.sort_unstable();
        ends.dedup();
        let cutting_edges = self.edges().filter(|edge| edge.kind == Kind::Cutting).count();
        Stages {
            vertices: ends.len(),
            edges: self.edges().count() - cutting_edges,
            cutting_edges,
            faces: self.faces.faces.len(),
            blocks: self.blocks.count - 1,
            variables: self.formula.variables.len(),
            clauses: self.formula.clauses.len(),
        }
    }

    pub fn candidates(&self) -> Candidates {
        let mut blocks = vec![Vec::new(); self.blocks.count];
        for (face, sides) in self.blocks.sides.entries() {
            sides.iter().flatten().for_each(|block| blocks[block.index()].push(face.index()));
        }
        Candidates {
            edges: self.edges().map(|edge| edge.curve.clone()).collect(),
            faces: self.faces.faces.ids().map(|id| (self.faces.surface(id).clone(), self.faces.boundary(id))).collect(),
            blocks: blocks.split_off(1),
        }
    }
}
