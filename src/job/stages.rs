//! One run of the stages, from a drawing to its formula, under one set of assumptions.

use super::{Candidates, Options, Stages};
use crate::arrange::Views;
use crate::blocks::Blocks;
use crate::budget::Budget;
use crate::drawing::{Drawing, Hidden};
use crate::encode::{self, Demands, Formula, Pin};
use crate::error::Result;
use crate::faces::{Faces, Leeway};
use crate::geom::{Bounds, Curve3, Tolerance};
use crate::ids::{Id, Table};
use crate::surfaces::Surfaces;
use crate::wireframe::{self, Kind, Strand, StrandId, Support, Wireframe};
use crate::{contours, limits};

/// What is to be solved.
#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Drawing(&'a Drawing),
    Wireframe(&'a [Curve3]),
}

/// What is assumed of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Assumptions {
    pub hidden: Hidden,
    pub tolerance: Tolerance,
    pub support: Support,
    /// Whether lines may be wrong.
    pub faulty: bool,
}

pub(super) struct Built {
    pub faces: Faces,
    pub blocks: Blocks,
    pub formula: Formula,
    /// Whether every candidate was tried.
    pub thorough: bool,
}

impl Subject<'_> {
    pub fn size(self) -> f64 {
        match self {
            Self::Drawing(drawing) => drawing.size(),
            Self::Wireframe(edges) => Bounds::all(edges.iter().map(Curve3::bounds)).diagonal(),
        }
    }
}

pub(super) fn build(
    subject: Subject,
    assumed: Assumptions,
    excusable: bool,
    options: &Options,
    budget: &Budget,
) -> Result<Built> {
    let Assumptions { hidden, tolerance, support, faulty } = assumed;
    let (views, mut strands) = match subject {
        Subject::Drawing(drawing) => {
            let views = Views::new(drawing, tolerance, budget)?;
            let strands = wireframe::lift(&views, support, budget)?;
            (views, strands)
        }
        Subject::Wireframe(edges) => (Views::none(edges, tolerance), edges.iter().flat_map(Strand::given).collect()),
    };
    let overshoot = if views.is_curved() { wireframe::overshoot(tolerance) } else { 0.0 };
    let weave = |strands: &Table<StrandId, Strand>| wireframe::weave(strands, overshoot, tolerance, budget);
    let mut woven = weave(&strands)?;
    let diagonals = wireframe::diagonals(&views, &woven);
    let thorough = diagonals.is_some();
    if let Some(diagonals) = diagonals.filter(|diagonals| !diagonals.is_empty()) {
        diagonals.into_iter().for_each(|strand| _ = strands.push(strand));
        woven = weave(&strands)?;
    }
    let mut surfaces = Surfaces::find(&views, &woven, budget)?;
    if views.is_curved() {
        contours::add(&mut strands, &mut surfaces, (&views, &woven), support, budget)?;
        woven = weave(&strands)?;
    }
    let unshown = if hidden == Hidden::Omitted { u32::MAX } else { u32::from(faulty) };
    let leeway = Leeway { nonmanifold: options.nonmanifold, unshown };
    let trace =
        |strands: &_, woven: Wireframe, surfaces| Faces::new((strands, woven), surfaces, &views, leeway, budget);
    let mut faces = trace(&strands, woven, surfaces)?;
    if (1..=limits::MOST_CUT_CROSSINGS).contains(&faces.crossings.len()) && !views.is_curved() && !faulty {
        let cuts = faces.crossings.into_iter().flat_map(|crossing| crossing.cuts);
        cuts.for_each(|cut| _ = strands.push(Strand::firm(cut, Kind::Cutting)));
        faces = trace(&strands, weave(&strands)?, faces.surfaces)?;
    }
    let blocks = Blocks::new(&faces, budget)?;
    let pinned = |points: &[[f64; 3]], solid| points.iter().map(|&p| Pin { at: p.into(), solid }).collect::<Vec<_>>();
    let pins = [pinned(&options.solid_at, true), pinned(&options.empty_at, false)].concat();
    let formula = encode::encode(&views, &faces, &blocks, Demands { hidden, excusable, pins: &pins }, budget)?;
    Ok(Built { faces, blocks, formula, thorough })
}

impl Built {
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
