//! All models of a formula, projected on the faces, as a product of independent parts.
//!
//! What is forced is fixed, the rest splits into components, and Varisat enumerates each. The order of the models
//! depends only on the formula.

mod cubes;
mod minimise;
mod propagate;
mod sat;
mod simplify;

pub(crate) use minimise::{Cheapest, conflicts, fewest, smallest_conflict};
pub(crate) use sat::Sat;

use varisat::{Lit, Var};

use self::simplify::Component;
use crate::base::budget::Budget;
use crate::base::cost::{Cost, Item};
use crate::base::error::{Error, Result};
use crate::base::ids::Id;
use crate::base::limits::{SHELLS_BARRED, WIDEST_GUIDE};
use crate::candidates::faces::FaceId;
use crate::sat::encode::Formula;
use crate::sat::price::{State, Tariff};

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
    /// Whether none of the others is likely to be cheaper than these.
    pub has_cheapest: bool,
}

/// How many models of each part are wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quota {
    pub most: usize,
    /// If a part has more, this many of its cheapest are sought as well.
    pub best: usize,
    /// The steps that may be taken once there is one solid.
    pub steps: u64,
}

/// One model of a formula, and its independent components.
pub(crate) struct Witness {
    forced: Vec<Option<bool>>,
    model: Vec<bool>,
    components: Vec<Component>,
}

/// `None` if the formula has no model.
pub(crate) fn witness(formula: &Formula, budget: &Budget) -> Result<Option<Witness>> {
    budget.begin(STAGE)?;
    let mut forced = vec![None; formula.variables.len()];
    let Some(components) = simplify::split(&formula.clauses, &mut forced) else { return Ok(None) };
    let mut model = vec![false; formula.variables.len()];
    for component in &components {
        let mut sat = Sat::new(&component.clauses, component.variables.len(), budget);
        let Some(values) = sat.solve(&[])? else { return Ok(None) };
        component.variables.iter().zip(values).for_each(|(var, value)| model[var.index()] = value);
    }
    Ok(Some(Witness { forced, model, components }))
}

/// The witness makes one whole solid, whatever stops the search for more.
pub(crate) fn models(formula: &Formula, tariff: &Tariff, witness: Witness, quota: Quota, budget: &Budget) -> Space {
    let budget = &budget.at_most(quota.steps);
    let mut search = Search { formula, tariff, values: witness.forced, witness: witness.model, quota, budget };
    let mut space = Space::default();
    for component in witness.components {
        let pieces = search.refine(component.clone()).unwrap_or_else(|error| {
            space.stopped = Some(error);
            vec![component]
        });
        for piece in pieces {
            let mut part = Part { models: Vec::new(), exhausted: false, has_cheapest: false };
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
    space
}

struct Search<'a> {
    formula: &'a Formula,
    tariff: &'a Tariff,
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
        part.has_cheapest = part.exhausted;
        if part.exhausted || self.quota.best == 0 { Ok(()) } else { self.add_cheapest(component, part) }
    }

    fn add_cheapest(&self, component: &Component, part: &mut Part) -> Result<()> {
        let mut sat = Sat::new(&component.clauses, component.variables.len(), self.budget);
        let costs = self.costs(component, &mut sat);
        let mut cheapest = Cheapest::new(sat, costs.into_iter());
        let (mut found, mut barred) = (0, 0);
        while found < self.quota.best {
            let next = cheapest.next();
            let met = next.as_ref().map_or(cheapest.latest.as_ref(), Option::as_ref);
            let used = met.map(|model| self.used(component, |k| model[k]));
            part.models.extend(used.filter(|used| !part.models.contains(used)));
            let Some(model) = next? else {
                (part.exhausted, part.has_cheapest) = (barred == 0, true);
                break;
            };
            cheapest.sat.add(cubes::other_than(&model[..self.faces(component)]));
            // The guide may be blind to shells, and a solid with one more is dearer than any that it could displace.
            let shells = if barred < SHELLS_BARRED { self.lesser_shells(component, &model) } else { Vec::new() };
            if !shells.is_empty() {
                barred += shells.len();
                shells.into_iter().for_each(|shell| cheapest.sat.add(shell));
                continue;
            }
            // It takes the runner-up to tell whether the cheapest is sure.
            part.has_cheapest = found > 0;
            found += 1;
        }
        Ok(())
    }

    /// For each further shell of a model that is made of this component's faces alone, the clause that bars it.
    fn lesser_shells(&self, component: &Component, model: &[bool]) -> Vec<Vec<Lit>> {
        let local = |face: FaceId| component.variables.binary_search(&Formula::used(face).var()).ok();
        let is_used = |&face: &FaceId| local(face).map_or(self.witness[face.index()], |k| model[k]);
        let used: Vec<_> = (0..self.formula.faces).map(FaceId::new).filter(is_used).collect();
        let bar =
            |shell: Vec<FaceId>| shell.into_iter().map(|face| Some(Var::from_index(local(face)?).negative())).collect();
        self.tariff.lesser_shells(&used).into_iter().filter_map(bar).collect()
    }

    /// The weighted literals of a component, with every other as it is in the witness.
    fn costs(&self, component: &Component, sat: &mut Sat) -> Vec<(Lit, Cost)> {
        let local = |var: Var| component.variables.binary_search(&var).ok().map(|k| Var::from_index(k).positive());
        let state = |face: FaceId| match local(Formula::used(face).var()) {
            Some(literal) => State::Open(literal),
            None => State::Fixed(self.values[face.index()].unwrap_or(self.witness[face.index()])),
        };
        let mut soft = self.tariff.soft(state, WIDEST_GUIDE, sat);
        let selectors = self.tariff.selectors.iter().filter_map(|selector| local(selector.literal.var()));
        soft.literals.extend(selectors.map(|literal| (literal, Item::SetAside)));
        soft.weighted().collect()
    }
}
