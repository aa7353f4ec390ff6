//! One run of the stages, from a drawing to its formula, under one set of assumptions.

use super::{Options, Stages};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::{Id, Table};
use crate::base::limits;
use crate::candidates::Candidates;
use crate::candidates::arrange::Views;
use crate::candidates::blocks::Blocks;
use crate::candidates::contours;
use crate::candidates::faces::{Faces, Leeway};
use crate::candidates::surfaces::Surfaces;
use crate::candidates::wireframe::{self, Kind, Strand, StrandId, Support, Wireframe};
use crate::geom::{Bounds, Curve3, Tolerance};
use crate::sat::encode::{self, Demands, Formula, Pin};
use crate::sheet::drawing::{Drawing, Hidden};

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
    /// Whether chamfers and fillets that show no silhouette are candidates.
    pub unseen_blends: bool,
    /// Whether a spline that no edge explains is taken for the outline of a wall.
    pub sweeps: bool,
    /// Whether lines may be missing.
    pub faulty: bool,
}

impl Assumptions {
    /// A part can have a sliver of its own, so the second try at the tightest tolerance keeps them.
    fn keeps_slivers(self) -> bool {
        self.unseen_blends && self.tolerance.spline <= Tolerance::tight(self.tolerance.size).spline
    }

    /// The width below which a face in a drawing with splines is a sliver. Small chamfers and fillets are narrow
    /// themselves, so less is dropped where they are looked for.
    fn narrowest(self) -> f64 {
        let times = if self.unseen_blends || self.faulty { 2.0 } else { 5.0 };
        if self.keeps_slivers() { 0.0 } else { self.tolerance.sliver(times) }
    }
}

/// The stages up to the surfaces, which are the cheap ones.
pub(super) struct Sketch<'a> {
    pub subject: Subject<'a>,
    pub assumed: Assumptions,
    views: Views,
    strands: Table<StrandId, Strand>,
    woven: Wireframe,
    surfaces: Surfaces,
    thorough: bool,
}

pub(super) struct Built {
    pub faces: Faces,
    pub blocks: Blocks,
    pub formula: Formula,
    /// Whether every candidate was tried.
    pub thorough: bool,
}

impl<'a> Subject<'a> {
    pub fn size(self) -> f64 {
        match self {
            Self::Drawing(drawing) => drawing.size(),
            Self::Wireframe(edges) => Bounds::all(edges.iter().map(Curve3::bounds)).diagonal(),
        }
    }

    pub fn drawing(self) -> Option<&'a Drawing> {
        if let Self::Drawing(drawing) = self { Some(drawing) } else { None }
    }
}

fn weave(views: &Views, strands: &Table<StrandId, Strand>, budget: &Budget) -> Result<Wireframe> {
    let overshoot = if views.is_curved() { wireframe::overshoot(views.tolerance) } else { 0.0 };
    wireframe::weave(strands, overshoot, views.tolerance, budget)
}

impl<'a> Sketch<'a> {
    pub fn new(subject: Subject<'a>, assumed: Assumptions, budget: &Budget) -> Result<Self> {
        let (views, mut strands) = match subject {
            Subject::Drawing(drawing) => {
                let views = Views::new(drawing, assumed.hidden, assumed.tolerance, budget)?;
                let strands = wireframe::lift(&views, assumed.support, budget)?;
                (views, strands)
            }
            Subject::Wireframe(edges) => {
                (Views::none(edges, assumed.tolerance), edges.iter().flat_map(Strand::given).collect())
            }
        };
        let mut woven = weave(&views, &strands, budget)?;
        // A hidden edge is never assumed to be slanted.
        let diagonals =
            if assumed.support > Support::Gaps { Some(Vec::new()) } else { wireframe::diagonals(&views, &woven) };
        let thorough = diagonals.is_some();
        if let Some(diagonals) = diagonals.filter(|diagonals| !diagonals.is_empty()) {
            diagonals.into_iter().for_each(|strand| _ = strands.push(strand));
            woven = weave(&views, &strands, budget)?;
        }
        let surfaces = Surfaces::find(&views, &woven, assumed.unseen_blends, budget)?;
        Ok(Self { subject, assumed, views, strands, woven, surfaces, thorough })
    }

    /// Numbers that are equal for two tolerances that tell the same things apart.
    pub fn fingerprint(&self) -> Vec<u64> {
        let views = self.views.graphs.iter().flat_map(|view| [view.strokes.len(), view.nodes.len()]);
        let sizes = views.chain([self.woven.vertices.len(), self.woven.edges.len(), self.surfaces.list.len()]);
        let splines = [self.assumed.tolerance.spline.to_bits(), self.assumed.keeps_slivers().into()];
        sizes.map(|size| size as u64).chain(splines.into_iter().filter(|_| self.views.has_splines())).collect()
    }

    /// Runs the remaining stages. With `excusable`, each line gets a variable that lifts its clauses.
    pub fn build(self, excusable: bool, options: &Options, budget: &Budget) -> Result<Built> {
        let Self { subject, assumed, views, mut strands, mut woven, mut surfaces, thorough } = self;
        if views.is_curved() {
            contours::add(&mut strands, &surfaces, (&views, &woven), assumed.support, budget)?;
            if assumed.sweeps {
                contours::add_sweeps(&mut strands, &mut surfaces, (&views, &woven), assumed.support, budget)?;
            }
            woven = weave(&views, &strands, budget)?;
        }
        let unshown = if assumed.hidden == Hidden::Omitted { u32::MAX } else { u32::from(assumed.faulty) };
        let narrowest = if views.has_splines() { assumed.narrowest() } else { 0.0 };
        let leeway = Leeway { nonmanifold: options.nonmanifold, unshown, narrowest };
        let trace = |strands: &_, woven, surfaces| Faces::new((strands, woven), surfaces, &views, leeway, budget);
        let mut faces = trace(&strands, woven, surfaces)?;
        if (1..=limits::MOST_CUT_CROSSINGS).contains(&faces.crossings.len()) && !views.is_curved() && unshown == 0 {
            let cuts = faces.crossings.into_iter().flat_map(|crossing| crossing.cuts);
            cuts.for_each(|cut| _ = strands.push(Strand::firm(cut, Kind::Cutting)));
            faces = trace(&strands, weave(&views, &strands, budget)?, faces.surfaces)?;
        }
        let blocks = Blocks::new(&faces, budget)?;
        let pinned =
            |points: &[[f64; 3]], solid| points.iter().map(|&p| Pin { at: p.into(), solid }).collect::<Vec<_>>();
        let pins = &[pinned(&options.solid_at, true), pinned(&options.empty_at, false)].concat();
        let demands = Demands { drawing: subject.drawing(), hidden: assumed.hidden, excusable, pins };
        let formula = encode::encode(&views, &faces, &blocks, demands, budget)?;
        Ok(Built { faces, blocks, formula, thorough })
    }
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
