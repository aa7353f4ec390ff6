//! The rules as clauses: one module for each, beside its page in `encodings/`.
//!
//! Takes the candidate faces and blocks. In the formula, variable `k` says that face `k` is used; every other
//! variable but the blocks, the selectors and the excuses follows from those. Projected on the faces, models are solids.

mod block_states;
pub(crate) mod connected;
pub(crate) mod dimacs;
mod drawn;
mod every_line_explained;
mod excuses;
mod formula;
mod hidden_lines;
mod labels;
mod no_extra_line;
mod no_intersecting_faces;
mod one_body;
mod pins;
mod sections;
mod set_aside;
mod sight;
mod two_faces;

pub(crate) use excuses::{Claim, Excuse};
pub(crate) use formula::{Clauses, Formula, Meaning, Rule};
pub(crate) use pins::Pin;
pub(crate) use set_aside::Selector;

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::limits;
use crate::candidates::arrange::Views;
use crate::candidates::blocks::Blocks;
use crate::candidates::faces::Faces;
use crate::sheet::drawing::Drawing;

const STAGE: &str = "writing the clauses";

/// What is asked of a solid, besides being one.
#[derive(Clone, Copy)]
pub(crate) struct Demands<'a> {
    /// `None` for a wireframe.
    pub drawing: Option<&'a Drawing>,
    pub single_body: bool,
    /// Whether each line gets a variable that excuses it.
    pub excusable: bool,
    /// Whether a bit at the end of a line goes unasked if no candidate draws it. The verifier then decides.
    pub forgiving: bool,
    pub pins: &'a [Pin],
}

struct Encoder<'a> {
    faces: &'a Faces,
    views: &'a Views,
    demands: Demands<'a>,
    budget: &'a Budget,
    formula: Formula,
    drawn: drawn::Cache,
    lines: excuses::Lines,
    material: sections::Material,
}

pub(crate) fn encode(
    views: &Views,
    faces: &Faces,
    blocks: &Blocks,
    demands: Demands,
    budget: &Budget,
) -> Result<Formula> {
    budget.begin(STAGE)?;
    let (formula, drawn) = (Formula::new(faces.faces.ids()), drawn::Cache::new(faces));
    let (lines, material) = (excuses::Lines::new(views), sections::Material::default());
    let mut encoder = Encoder { faces, views, demands, budget, formula, drawn, lines, material };
    let eyes = sight::Eyes::new(views, faces);
    let mut sights = eyes.along_lines(budget)?;
    let all = sights.len();
    sights.retain(|sight| !(demands.forgiving && sight.is_stray_bit));
    encoder.formula.forgives = sights.len() < all;
    let solid = encoder.block_states(blocks);
    encoder.material = sections::Material::new(blocks, &solid);
    encoder.select(&sights);
    encoder.two_faces()?;
    encoder.no_intersecting_faces();
    encoder.no_extra_line(&eyes)?;
    encoder.every_line_explained(&sights)?;
    encoder.hidden_lines(&sights)?;
    encoder.sections()?;
    demands.drawing.into_iter().for_each(|drawing| encoder.labels(drawing, &sights));
    encoder.set_aside(&sights);
    encoder.pins();
    if demands.single_body {
        encoder.one_body(blocks, &solid);
    }
    encoder.formula.append_definitions();
    Ok(encoder.formula)
}

impl Encoder<'_> {
    fn check(&self) -> Result<()> {
        limits::at_most(self.formula.clauses.len(), limits::MOST_CLAUSES, STAGE, "clauses")?;
        self.budget.check(STAGE)
    }
}
