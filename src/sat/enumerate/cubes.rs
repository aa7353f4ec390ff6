//! Lists the models of one component by blocking each as it is found.
//!
//! Every blocking clause slows the search for the next model. So after a run of models the search is split on the
//! face that divides them most evenly, and each half goes on in a new solver with only its own half of them.
//! The halves also keep several cores busy.

use varisat::{Lit, Var};

use super::Sat;
use super::propagate::Propagator;
use super::simplify::Component;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::parallel;
use crate::sat::encode::Clauses;

/// The blocking clauses that one solver may hold.
const RUN: usize = 250;
/// The cubes that are searched side by side. It does not depend on the cores, so neither does the order of the models.
const AT_ONCE: usize = 16;

/// The models in which some literals hold. A model is given by its faces.
#[derive(Default)]
struct Cube {
    literals: Vec<Lit>,
    known: Vec<Vec<bool>>,
}

/// The clause that rules out these values of the first variables.
pub(super) fn other_than(model: &[bool]) -> impl Iterator<Item = Lit> {
    model.iter().enumerate().map(|(k, value)| Var::from_index(k).lit(!value))
}

/// Gives `take` each model, projected on the first `faces` variables, for as long as it returns true. Says whether
/// there are no others.
pub(super) fn each_model(
    component: &Component,
    faces: usize,
    budget: &Budget,
    mut take: impl FnMut(&[bool]) -> bool,
) -> Result<bool> {
    let mut pending = vec![Cube::default()];
    while !pending.is_empty() {
        let cubes = pending.split_off(pending.len().saturating_sub(AT_ONCE));
        let searched = parallel::each(&cubes, |cube| {
            let mut found = Vec::new();
            let outcome = cube.search(component, faces, budget, &mut found);
            (found, outcome)
        });
        if !searched.iter().flat_map(|(found, _)| found).all(|model| take(model)) {
            return Ok(false);
        }
        for (mut cube, (found, outcome)) in cubes.into_iter().zip(searched) {
            outcome?;
            cube.known.extend(found);
            if cube.known.len() == RUN {
                pending.extend(cube.halves(faces));
            }
        }
    }
    Ok(true)
}

impl Cube {
    /// Finds new models until there is none, or the cube knows a whole run.
    fn search(&self, component: &Component, faces: usize, budget: &Budget, found: &mut Vec<Vec<bool>>) -> Result<()> {
        let mut values = vec![None; component.variables.len()];
        let mut sat = Sat::new(&self.clauses(component, &mut values), values.len(), budget);
        // Varisat goes through all its clauses again whenever a new one names a variable that it has fixed.
        let block = |sat: &mut Sat, model: &[bool]| sat.add(other_than(model).filter(|l| values[l.index()].is_none()));
        self.known.iter().for_each(|model| block(&mut sat, model));
        while self.known.len() + found.len() < RUN {
            let Some(mut model) = sat.solve(&[])? else { break };
            model.truncate(faces);
            block(&mut sat, &model);
            found.push(model);
        }
        Ok(())
    }

    /// What is left of a component's clauses in this cube. Fills in the values that are fixed there.
    fn clauses(&self, component: &Component, values: &mut [Option<bool>]) -> Clauses {
        let mut all = component.clauses.clone();
        self.literals.iter().for_each(|&literal| all.push([literal]));
        if self.literals.is_empty() || Propagator::new(&all, values).and_then(Propagator::probe).is_none() {
            return all;
        }
        let mut left = Clauses::default();
        let fixed = values.iter().enumerate().filter_map(|(k, value)| Some(Var::from_index(k).lit((*value)?)));
        fixed.for_each(|literal| left.push([literal]));
        for clause in all.iter().filter(|clause| clause.iter().all(|l| values[l.index()] != Some(l.is_positive()))) {
            left.push(clause.iter().copied().filter(|literal| values[literal.index()].is_none()));
        }
        left
    }
    /// The known models differ, so each half has fewer.
    fn halves(self, faces: usize) -> [Self; 2] {
        let imbalance =
            |k: &usize| (2 * self.known.iter().filter(|model| model[*k]).count()).abs_diff(self.known.len());
        let face = (0..faces).min_by_key(imbalance).unwrap_or_default();
        let (with, without) = self.known.into_iter().partition(|model| model[face]);
        [(true, with), (false, without)].map(|(value, known)| Self {
            literals: [&self.literals[..], &[Var::from_index(face).lit(value)]].concat(),
            known,
        })
    }
}
