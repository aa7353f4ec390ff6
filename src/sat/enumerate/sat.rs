//! Varisat, with a budget.
//!
//! Varisat cannot be interrupted, but it gives up when its proof cannot be written. So a formula large enough to be
//! hard writes its proof to a sink that fails once the budget is spent.

use std::io::{self, Write};

use varisat::{ExtendFormula, Lit, ProofFormat, Solver, Var};

use super::STAGE;
use crate::base::budget::Budget;
use crate::base::effort;
use crate::base::error::{Error, Result};
use crate::sat::encode::Clauses;
use crate::sat::encode::connected::Sink;

/// A formula with fewer variables is solved at once, and need not pay for the proof.
const EASY: usize = 200;

/// The proof grows with the conflicts, so its length counts the work of a hard search.
const STEPS_TO_A_BYTE: u64 = 10;

pub(crate) struct Sat {
    solver: Solver<'static>,
    variables: usize,
    budget: Budget,
    clause: Vec<Lit>,
}

struct Fuse(Budget);

impl Write for Fuse {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        effort::add(STEPS_TO_A_BYTE * bytes.len() as u64);
        if self.0.is_spent() { Err(io::ErrorKind::TimedOut.into()) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Sat {
    pub fn new(clauses: &Clauses, variables: usize, budget: &Budget) -> Self {
        effort::add(20 * (clauses.len() + variables) as u64);
        let mut solver = Solver::new();
        if variables > EASY {
            solver.write_proof(Fuse(budget.clone()), ProofFormat::Varisat);
        }
        (0..variables).for_each(|_| _ = solver.new_var());
        clauses.iter().for_each(|clause| solver.add_clause(clause));
        Self { solver, variables, budget: budget.clone(), clause: Vec::new() }
    }

    pub fn variable(&mut self) -> Lit {
        self.variables += 1;
        self.solver.new_var();
        Var::from_index(self.variables - 1).positive()
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.clause.clear();
        self.clause.extend(clause);
        self.solver.add_clause(&self.clause);
    }

    /// The value of each variable in a model in which the assumptions hold, if there is one.
    pub fn solve(&mut self, assumptions: &[Lit]) -> Result<Option<Vec<bool>>> {
        effort::add(8 * self.variables as u64);
        self.budget.check(STAGE)?;
        self.solver.assume(assumptions);
        match self.solver.solve() {
            Ok(false) => Ok(None),
            Ok(true) => {
                let mut values = vec![false; self.variables];
                self.solver.model().into_iter().flatten().for_each(|l| values[l.index()] = l.is_positive());
                Ok(Some(values))
            }
            Err(error) => self.budget.check(STAGE).and(Err(Error::Stopped { stage: STAGE, reason: error.to_string() })),
        }
    }

    /// Some of the assumptions of the last, failed call, which cannot all hold. Varisat's own answer is sometimes
    /// too small, so it is tried before it is trusted.
    pub fn core(&mut self, assumptions: &[Lit]) -> Result<Vec<Lit>> {
        let mut core = assumptions.to_vec();
        loop {
            let mut smaller = self.solver.failed_core().unwrap_or_default().to_vec();
            smaller.sort_unstable();
            smaller.dedup();
            if smaller.len() >= core.len() || self.solve(&smaller)?.is_some() {
                return Ok(core);
            }
            core = smaller;
        }
    }
}

impl Sink for Sat {
    fn fresh(&mut self) -> Lit {
        self.variable()
    }

    fn clause(&mut self, literals: &[Lit]) {
        self.solver.add_clause(literals);
    }
}
