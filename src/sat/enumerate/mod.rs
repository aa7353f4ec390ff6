//! All models of a formula, projected on the faces, as a product of independent parts.
//!
//! What is forced is fixed, the rest splits into components, and Varisat enumerates each. The order of the models
//! depends only on the formula.

mod cubes;
mod minimise;
mod propagate;
mod sat;
mod simplify;

pub(crate) use minimise::{fewest, smallest_conflict};
pub(crate) use sat::Sat;

use varisat::{Lit, Var};

use self::simplify::Component;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::ids::Id;
use crate::candidates::faces::FaceId;
use crate::sat::encode::Formula;

const STAGE: &str = "enumerating models";

/// The solids of a formula: the forced faces, and one model of each part.
#[derive(Debug, Default)]
pub(crate) struct Space {
    pub forced: Vec<FaceId>,
    pub parts: Vec<Part>,
    /// What ended the search before every part was exhausted, unless it was `most`.
    pub stopped: Option<Error>,
}

#[derive(Debug)]
pub(crate) struct Part {
    /// The used faces of each model. There is at least one.
    pub models: Vec<Vec<FaceId>>,
    /// Whether there are no others.
    pub exhausted: bool,
}

/// How many models of each part are wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quota {
    pub most: usize,
    /// If a part has more, this many of its plainest are sought as well.
    pub best: usize,
}

/// `None` if the formula has no model.
pub(crate) fn models(formula: &Formula, quota: Quota, budget: &Budget) -> Result<Option<Space>> {
    budget.begin(STAGE)?;
    let mut values = vec![None; formula.variables.len()];
    let Some(components) = simplify::split(&formula.clauses, &mut values) else { return Ok(None) };
    let mut search = Search { formula, values, witness: vec![false; formula.variables.len()], quota, budget };
    // A first model of every component makes one whole solid, whatever stops the search later.
    let mut open = Vec::new();
    for component in components {
        let mut sat = Sat::new(&component.clauses, component.variables.len(), budget);
        let Some(model) = sat.solve(&[])? else { return Ok(None) };
        component.variables.iter().zip(model).for_each(|(var, value)| search.witness[var.index()] = value);
        open.push(component);
    }
    let mut space = Space::default();
    for component in open {
        let pieces = search.refine(component.clone()).unwrap_or_else(|error| {
            space.stopped = Some(error);
            vec![component]
        });
        for piece in pieces {
            let mut part = Part { models: Vec::new(), exhausted: false };
            if let Err(error) = search.list(&piece, &mut part) {
                space.stopped = Some(error);
            }
            if part.models.is_empty() {
                part.models.push(search.used(&piece, |k| search.witness[piece.variables[k].index()]));
            }
            match (part.exhausted, &part.models[..]) {
                (true, [only]) => space.forced.extend(only),
                _ => space.parts.push(part),
            }
        }
    }
    space.forced.extend((0..formula.faces).filter(|&k| search.values[k] == Some(true)).map(FaceId::new));
    Ok(Some(space))
}

struct Search<'a> {
    formula: &'a Formula,
    /// The values that every model gives.
    values: Vec<Option<bool>>,
    /// One model.
    witness: Vec<bool>,
    quota: Quota,
    budget: &'a Budget,
}

impl Search<'_> {
    /// How many of a component's first variables are faces.
    fn faces(&self, component: &Component) -> usize {
        component.variables.partition_point(|var| var.index() < self.formula.faces)
    }

    fn used(&self, component: &Component, value: impl Fn(usize) -> bool) -> Vec<FaceId> {
        (0..self.faces(component)).filter(|&k| value(k)).map(|k| FaceId::new(component.variables[k].index())).collect()
    }

    /// Fixes the variables on which all models of a component agree, and splits what is left.
    fn refine(&mut self, mut component: Component) -> Result<Vec<Component>> {
        let mut sat = Sat::new(&component.clauses, component.variables.len(), self.budget);
        let witness = component.variables.iter().enumerate();
        let mut agreed: Vec<Lit> = witness.map(|(k, var)| Var::from_index(k).lit(self.witness[var.index()])).collect();
        while !agreed.is_empty() {
            let asking = sat.variable();
            sat.add(agreed.iter().map(|&literal| !literal).chain([!asking]));
            let Some(model) = sat.solve(&[asking])? else { break };
            agreed.retain(|literal| model[literal.index()] == literal.is_positive());
            sat.add([!asking]);
        }
        agreed.into_iter().for_each(|literal| component.clauses.push([literal]));
        let mut values = vec![None; component.variables.len()];
        let mut pieces = simplify::split(&component.clauses, &mut values).unwrap_or_default();
        component.variables.iter().zip(values).for_each(|(var, value)| self.values[var.index()] = value);
        pieces
            .iter_mut()
            .flat_map(|piece| &mut piece.variables)
            .for_each(|var| *var = component.variables[var.index()]);
        pieces.retain(|piece| self.faces(piece) > 0);
        Ok(pieces)
    }

    fn list(&self, component: &Component, part: &mut Part) -> Result<()> {
        let faces = self.faces(component);
        part.exhausted = cubes::each_model(component, faces, self.budget, |model| {
            part.models.push(self.used(component, |k| model[k]));
            part.models.len() < self.quota.most
        })?;
        if part.exhausted || self.quota.best == 0 {
            return Ok(());
        }
        let mut sat = Sat::new(&component.clauses, component.variables.len(), self.budget);
        let costs = self.costs(component, &mut sat);
        let mut cheapest = minimise::Cheapest::new(sat, costs);
        for _ in 0..self.quota.best {
            let Some(model) = cheapest.next()? else { break };
            let used = self.used(component, |k| model[k]);
            if !part.models.contains(&used) {
                part.models.push(used);
            }
            cheapest.sat.add(cubes::other_than(&model[..faces]));
        }
        Ok(())
    }

    /// A literal for each preference that the component can break.
    fn costs(&self, component: &Component, sat: &mut Sat) -> Vec<Lit> {
        let local =
            |l: &Lit| Some(Var::from_index(component.variables.binary_search(&l.var()).ok()?).lit(l.is_positive()));
        let holds = |l: &Lit| self.values[l.index()] == Some(l.is_positive());
        let open = self.formula.preferences.iter().filter(|clause| !clause.iter().any(holds));
        let clauses = open.map(|clause| clause.iter().filter_map(local).collect::<Vec<_>>());
        let cost = |clause: Vec<Lit>| {
            let broken = sat.variable();
            sat.add(clause.into_iter().chain([broken]));
            broken
        };
        clauses.filter(|clause| !clause.is_empty()).map(cost).collect()
    }
}
