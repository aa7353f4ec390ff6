//! Holds a solid against a figure that may be a picture of it, in any parallel projection and at any scale.
//!
//! `attitudes` proposes ways to turn the solid, the usual ones first. `outline` keeps those in which it has the
//! figure's outline, which also gives the scale. `model` ranks those by sampled creases and settles each on the figure's
//! lines, and `overlay` compares the solid's visible lines with the figure's. `posing` leads the search.

mod attitudes;
mod chords;
mod figure;
mod model;
mod outline;
mod overlay;
mod pose;
mod posing;
#[cfg(test)]
mod tests;

pub(crate) use figure::Figure;
use model::Model;
use pose::Attitude;

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::Tolerance;
use crate::geom::solid::Solid;

const STAGE: &str = "comparing the pictorial view";

/// How a solid compares with a figure. The best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    /// In some pose they have the same lines.
    Agrees,
    /// They differ, by too little to say that the solid is wrong.
    Close,
    /// They have the same outline and most of their lines, but a feature differs.
    Differs,
    /// No pose fits.
    Unlike,
}

/// Holds one solid after another against the same figures.
pub(crate) struct Viewer {
    /// Each figure, and the attitude in which it last had a solid's lines: the likeliest for the next solid.
    figures: Vec<(Option<Figure>, Option<Attitude>)>,
    tolerance: Tolerance,
}

impl Viewer {
    /// Every solid is unlike a figure that is `None`.
    pub fn new(figures: impl IntoIterator<Item = Option<Figure>>, tolerance: Tolerance) -> Self {
        Self { figures: figures.into_iter().map(|figure| (figure, None)).collect(), tolerance }
    }

    /// How the solid compares with each figure.
    pub fn likenesses(&mut self, solid: &Solid, budget: &Budget) -> Result<Vec<Likeness>> {
        budget.check(STAGE)?;
        let model = Model::new(solid, self.tolerance);
        let likeness = |(figure, known): &mut (Option<Figure>, Option<Attitude>)| {
            let Some(figure) = figure else { return Ok(Likeness::Unlike) };
            let Some((likeness, attitude)) = posing::best(&model, figure, *known, budget)? else {
                return Ok(Likeness::Unlike);
            };
            *known = known.filter(|_| likeness != Likeness::Agrees).or(Some(attitude));
            Ok(likeness)
        };
        self.figures.iter_mut().map(likeness).collect()
    }
}
