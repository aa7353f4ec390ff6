//! Models in which few of some literals are true, by relaxing one unsatisfiable core at a time (the OLL method of
//! Andres, Kaufmann, Matheis and Schaub, 2012).

use varisat::Lit;

use super::Sat;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::sat::encode::{Formula, Meaning, Rule};

/// A counter tells numbers apart up to this one. More true literals than that in one core cost no more.
const TALLEST: usize = 12;
/// A core up to this size is shrunk by leaving out each literal in turn.
const SHRINKABLE: usize = 40;

/// A literal that costs one if it is true, and those that take over from it when it has to be.
type Cost = Vec<Lit>;

pub(super) struct Cheapest {
    pub sat: Sat,
    costs: Vec<Cost>,
    /// Cores that have been paid for but not yet counted.
    waiting: Vec<Vec<Lit>>,
    /// The clauses of the counters.
    added: Vec<Vec<Lit>>,
    /// No model costs less.
    paid: usize,
    shrink: bool,
    most: usize,
}

impl Cheapest {
    pub fn new(sat: Sat, costs: Vec<Lit>) -> Self {
        let costs = costs.into_iter().map(|cost| vec![cost]).collect();
        Self { sat, costs, waiting: Vec::new(), added: Vec::new(), paid: 0, shrink: false, most: usize::MAX }
    }

    fn assumptions(&self) -> Vec<Lit> {
        self.costs.iter().filter_map(|cost| Some(!*cost.last()?)).collect()
    }

    /// A cheapest model of the solver's present clauses.
    pub fn next(&mut self) -> Result<Option<Vec<bool>>> {
        while self.paid <= self.most {
            let assumptions = self.assumptions();
            match self.sat.solve(&assumptions)? {
                Some(model) if self.waiting.is_empty() => return Ok(Some(model)),
                // Cores that share no literal are found first, as they are the easiest.
                Some(_) => {
                    for core in std::mem::take(&mut self.waiting) {
                        let at_least = self.count(&core);
                        self.costs.push(at_least.into_iter().skip(1).rev().collect());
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
                    core.sort_unstable();
                    for cost in &mut self.costs {
                        cost.pop_if(|literal| core.binary_search(&!*literal).is_ok());
                    }
                    self.waiting.push(core.into_iter().map(|literal| !literal).collect());
                    self.paid += 1;
                }
            }
        }
        Ok(None)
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
    let costs = formula.excuses.iter().map(|excuse| excuse.literal).collect();
    let mut cheapest = Cheapest { shrink: true, most, ..Cheapest::new(sat, costs) };
    let Some(model) = cheapest.next()? else { return Ok(None) };
    formula.variables.resize(model.len(), Meaning::Link);
    formula.begin(Rule::Added);
    cheapest.assumptions().into_iter().for_each(|literal| formula.add([literal]));
    cheapest.added.into_iter().for_each(|clause| formula.add(clause));
    Ok(Some(cheapest.paid))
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
