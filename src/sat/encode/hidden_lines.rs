//! Along the line of sight through each piece of a line, the first thing met is a drawn edge exactly when the line
//! is visible. "First" is a chain, so the clauses grow in step with the number of things on the line of sight.

use varisat::Lit;

use super::drawn::Need;
use super::formula::Meaning;
use super::sight::{Sight, Thing};
use super::{Encoder, Formula, Rule};
use crate::base::error::Result;
use crate::sheet::drawing::{Hidden, Style};

/// A run of literals longer than this is replaced by one that stands for it.
const LONGEST_RUN: usize = 6;

/// The literals of which one is true if something of a kind has been met so far.
#[derive(Default)]
struct Met(Vec<Lit>);

impl Met {
    fn so_far(&mut self, formula: &mut Formula) -> Vec<Lit> {
        if self.0.len() > LONGEST_RUN {
            self.0 = formula.any(&self.0, Meaning::Link).into_iter().collect();
        }
        self.0.clone()
    }
}

impl Encoder<'_> {
    pub(super) fn hidden_lines(&mut self, sights: &[Sight]) -> Result<()> {
        self.formula.begin(Rule::HiddenLines);
        let views = self.views;
        for sight in sights.iter().filter(|sight| views.graphs[sight.view].hidden != Hidden::Solid) {
            self.check()?;
            match sight.style {
                Some(Style::Visible) => self.visible(sight),
                Some(Style::Hidden) => {
                    let excuse = self.excuse_line(sight);
                    self.hidden(sight, excuse);
                }
                None => {}
            }
        }
        Ok(())
    }

    /// Whatever exists is a drawn edge or lies behind one.
    fn visible(&mut self, sight: &Sight) {
        let (mut drawn, excuse) = (Met::default(), self.excuse_line(sight));
        for &thing in &sight.things {
            let own = self.draws(thing, sight.view, Need::May);
            drawn.0.extend(own);
            if let Some(exists) = self.exists(thing).filter(|&exists| Some(exists) != own) {
                let before = drawn.so_far(&mut self.formula);
                self.formula.add(before.into_iter().chain(excuse).chain([!exists]));
            }
        }
    }

    /// Each edge that must be drawn lies behind something, and so does one that may be.
    pub(super) fn hidden(&mut self, sight: &Sight, excuse: Option<Lit>) {
        let (mut met, mut behind) = (Met::default(), Vec::new());
        let mut optional = false;
        for &thing in &sight.things {
            if let Thing::Edge(_) | Thing::Outline(_) = thing {
                let [must, may] = [Need::Must, Need::May].map(|need| self.draws(thing, sight.view, need));
                let before = met.so_far(&mut self.formula);
                if let Some(must) = must {
                    self.formula.add(before.iter().copied().chain(excuse).chain([!must]));
                }
                optional |= may != must;
                if may == must {
                    behind.extend(may);
                } else if let Some((may, before)) = may.zip(self.formula.any(&before, Meaning::Link)) {
                    behind.extend(self.formula.both(may, before));
                }
            }
            met.0.extend(self.exists(thing));
        }
        if optional {
            self.formula.add(behind.into_iter().chain(excuse));
        }
    }

    pub(super) fn exists(&mut self, thing: Thing) -> Option<Lit> {
        match thing {
            Thing::Face(face) | Thing::Outline(face) => Some(Formula::used(face)),
            Thing::Cut(at) => self.solid_at(&at.map(f64::from_bits).into()),
            Thing::Edge(edge) => self.present(edge),
        }
    }
}
