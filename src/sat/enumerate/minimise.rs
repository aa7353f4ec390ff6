//! Models in which the true ones of some weighted literals cost least, by relaxing one unsatisfiable core at a time (the OLL method of
//! Andres, Kaufmann, Matheis and Schaub, 2012).

use std::collections::BTreeMap;

use varisat::Lit;

use super::Sat;
use crate::base::budget::Budget;
use crate::base::cost::Cost;
use crate::base::error::Result;
use crate::sat::encode::{Formula, Meaning, Rule};

/// A counter tells numbers apart up to this one. More true literals than that in one core cost no more.
const TALLEST: usize = 12;
/// A core up to this size is shrunk by leaving out each literal in turn.
const SHRINKABLE: usize = 40;

/// A literal that costs its weight if it is true, last in a list of those that take over from it when it has to be.
struct Debt {
    literals: Vec<Lit>,
    weight: Cost,
}

pub(crate) struct Cheapest {
    pub sat: Sat,
    /// No model costs less.
    pub paid: Cost,
    /// The last model that was met on the way to a cheapest one.
    pub latest: Option<Vec<bool>>,
    debts: Vec<Debt>,
    /// Cores that have been paid for but not yet counted, and what each cost.
    waiting: Vec<(Vec<Lit>, Cost)>,
    /// The clauses of the counters.
    added: Vec<Vec<Lit>>,
    shrink: bool,
    most: Cost,
}

impl Cheapest {
    pub fn new(sat: Sat, costs: impl Iterator<Item = (Lit, Cost)>) -> Self {
        let mut weights = BTreeMap::new();
        costs.for_each(|(literal, weight)| *weights.entry(literal).or_default() += weight);
        let debts = weights.into_iter().map(|(literal, weight)| Debt { literals: vec![literal], weight }).collect();
        Self {
            sat,
            paid: 0,
            latest: None,
            debts,
            waiting: Vec::new(),
            added: Vec::new(),
            shrink: false,
            most: Cost::MAX,
        }
    }

    fn assumptions(&self) -> Vec<Lit> {
        self.debts.iter().filter_map(|debt| Some(!*debt.literals.last()?)).collect()
    }

    /// A cheapest model of the solver's present clauses.
    pub fn next(&mut self) -> Result<Option<Vec<bool>>> {
        while self.paid <= self.most {
            let assumptions = self.assumptions();
            match self.sat.solve(&assumptions)? {
                Some(model) if self.waiting.is_empty() => return Ok(Some(model)),
                // Cores that share no literal are found first, as they are the easiest.
                Some(model) => {
                    self.latest = Some(model);
                    for (core, weight) in std::mem::take(&mut self.waiting) {
                        let literals = self.count(&core).into_iter().skip(1).rev().collect();
                        self.debts.push(Debt { literals, weight });
                    }
                }
                None => {
                    let mut core = self.sat.core(&assumptions)?;
                    if self.shrink && core.len() <= SHRINKABLE {
                        core = shrunk(&mut self.sat, core)?;
                    }
                    if core.is_empty() {
                        break;
                    }
                    self.pay(core);
                }
            }
        }
        Ok(None)
    }

    /// Pays the least weight in a core. What is left of a greater weight stays a debt.
    fn pay(&mut self, mut core: Vec<Lit>) {
        core.sort_unstable();
        core.dedup();
        let in_core = |debt: &Debt| debt.literals.last().is_some_and(|&last| core.binary_search(&!last).is_ok());
        let (owed, others): (Vec<_>, Vec<_>) = std::mem::take(&mut self.debts).into_iter().partition(in_core);
        let least = owed.iter().map(|debt| debt.weight).min().unwrap_or_default();
        self.debts = others;
        let mut counted = Vec::new();
        for Debt { literals, weight } in owed {
            let Some((&last, successors)) = literals.split_last() else { continue };
            // Two debts can have one literal, and only one of them is paid.
            if counted.contains(&last) {
                self.debts.push(Debt { literals, weight });
                continue;
            }
            counted.push(last);
            self.debts.extend((!successors.is_empty()).then(|| Debt { literals: successors.to_vec(), weight: least }));
            self.debts.extend((weight > least).then(|| Debt { literals, weight: weight - least }));
        }
        self.waiting.push((counted, least));
        self.paid += least;
    }

    /// A totaliser: output `k` is true if more than `k` of the literals are.
    fn count(&mut self, literals: &[Lit]) -> Vec<Lit> {
        if literals.len() <= 1 {
            return literals.to_vec();
        }
        let (left, right) = literals.split_at(literals.len() / 2);
        let (left, right) = (self.count(left), self.count(right));
        let sums: Vec<_> = (0..TALLEST.min(left.len() + right.len())).map(|_| self.sat.variable()).collect();
        for (i, j) in (0..=left.len()).flat_map(|i| (0..=right.len()).map(move |j| (i, j))) {
            if let Some(&sum) = (i + j).checked_sub(1).and_then(|k| sums.get(k)) {
                let parts = [i.checked_sub(1).map(|k| !left[k]), j.checked_sub(1).map(|k| !right[k]), Some(sum)];
                self.sat.add(parts.into_iter().flatten());
                self.added.push(parts.into_iter().flatten().collect());
            }
        }
        sums
    }
}

/// A core from which no assumption can be left out.
fn shrunk(sat: &mut Sat, mut core: Vec<Lit>) -> Result<Vec<Lit>> {
    for literal in core.clone() {
        let rest: Vec<_> = core.iter().copied().filter(|&other| other != literal).collect();
        if rest.len() < core.len() && sat.solve(&rest)?.is_none() {
            core = sat.core(&rest)?;
        }
    }
    Ok(core)
}

/// Adds the clauses that allow no more excuses than are needed, and says how many that is. `None` if no number up
/// to `most` is enough.
pub(crate) fn fewest(formula: &mut Formula, most: usize, budget: &Budget) -> Result<Option<usize>> {
    let sat = Sat::new(&formula.clauses, formula.variables.len(), budget);
    let costs = formula.excuses.iter().map(|excuse| (excuse.literal, 1));
    let mut cheapest = Cheapest { shrink: true, most: most as Cost, ..Cheapest::new(sat, costs) };
    let Some(model) = cheapest.next()? else { return Ok(None) };
    formula.variables.resize(model.len(), Meaning::Link);
    formula.begin(Rule::Added);
    cheapest.assumptions().into_iter().for_each(|literal| formula.add([literal]));
    cheapest.added.into_iter().for_each(|clause| formula.add(clause));
    Ok(Some(cheapest.paid as usize))
}

/// The positions of some excuses of which one must be made, and none is there needlessly.
pub(crate) fn smallest_conflict(formula: &Formula, budget: &Budget) -> Result<Vec<usize>> {
    let mut sat = Sat::new(&formula.clauses, formula.variables.len(), budget);
    let assumptions: Vec<_> = formula.excuses.iter().map(|excuse| !excuse.literal).collect();
    if sat.solve(&assumptions)?.is_some() {
        return Ok(Vec::new());
    }
    let core = sat.core(&assumptions)?;
    let core = shrunk(&mut sat, core)?;
    Ok((0..assumptions.len()).filter(|&k| core.contains(&assumptions[k])).collect())
}

/// The positions of excuses with which the formula has a model, found by making all those of one conflict after another.
pub(crate) fn conflicts(formula: &Formula, budget: &Budget) -> Result<Vec<usize>> {
    let mut sat = Sat::new(&formula.clauses, formula.variables.len(), budget);
    let all: Vec<_> = formula.excuses.iter().map(|excuse| !excuse.literal).collect();
    let mut assumptions = all.clone();
    while !assumptions.is_empty() && sat.solve(&assumptions)?.is_none() {
        let core = sat.core(&assumptions)?;
        assumptions.retain(|literal| !core.is_empty() && !core.contains(literal));
    }
    Ok((0..all.len()).filter(|&k| !assumptions.contains(&all[k])).collect())
}
