//! The values that every model gives, as far as unit propagation and failed literals show them.
//!
//! Varisat rebuilds its watch lists for each unit that it learns. A plate with 10,000 holes has 10,000 such units, and
//! each follows from trying one value and propagating. So they are found here first.

use varisat::{Lit, Var};

use crate::sat::encode::Clauses;

/// Probing ends when it has visited this many times the formula's literals.
const EFFORT: usize = 8;

pub(super) struct Propagator<'a> {
    clauses: &'a Clauses,
    values: &'a mut [Option<bool>],
    /// The clauses that hold each literal, as runs of `holders`.
    starts: Vec<u32>,
    holders: Vec<u32>,
    /// For each clause, how many of its literals are not the negation of one in `trail[..counted]`.
    unfalsified: Vec<u32>,
    trail: Vec<Lit>,
    counted: usize,
    visits: usize,
}

impl<'a> Propagator<'a> {
    /// Fills in the values that unit clauses force. `None` if they contradict each other.
    pub fn new(clauses: &'a Clauses, values: &'a mut [Option<bool>]) -> Option<Self> {
        let mut starts = vec![0u32; 2 * values.len() + 1];
        clauses.iter().flatten().for_each(|literal| starts[literal.code()] += 1);
        (1..starts.len()).for_each(|k| starts[k] += starts[k - 1]);
        let mut holders = vec![0u32; starts[starts.len() - 1] as usize];
        for (k, literal) in clauses.iter().zip(0..).flat_map(|(clause, k)| clause.iter().map(move |l| (k, l))) {
            starts[literal.code()] -= 1;
            holders[starts[literal.code()] as usize] = k;
        }
        let unfalsified = clauses.iter().map(|clause| clause.len() as u32).collect();
        let mut made = Self { clauses, values, starts, holders, unfalsified, trail: Vec::new(), counted: 0, visits: 0 };
        let mut units = clauses.iter().filter(|clause| clause.len() <= 1);
        units.all(|clause| clause.first().is_some_and(|&literal| made.assume(literal))).then_some(made)
    }

    /// Fixes each variable of which one value leads to a conflict, busiest first. `None` if both do.
    pub fn probe(mut self) -> Option<()> {
        let mut order: Vec<_> = (0..self.values.len()).filter(|&k| self.values[k].is_none()).collect();
        order.sort_by_key(|&k| std::cmp::Reverse(self.starts[2 * k + 2] - self.starts[2 * k]));
        let most = self.visits + EFFORT * self.holders.len();
        // What follows from a literal that does not fail cannot fail either.
        let mut harmless = vec![false; 2 * self.values.len()];
        for literal in order.into_iter().map(Var::from_index).flat_map(|var| [var.negative(), var.positive()]) {
            if self.values[literal.index()].is_some() || harmless[literal.code()] || self.visits > most {
                continue;
            }
            let (mark, holds) = (self.trail.len(), self.assume(literal));
            self.trail[mark..].iter().for_each(|implied| harmless[implied.code()] |= holds);
            self.undo(mark);
            if !holds && !self.assume(!literal) {
                return None;
            }
        }
        Some(())
    }

    fn falsified_by(&self, literal: Lit) -> std::ops::Range<usize> {
        self.starts[(!literal).code()] as usize..self.starts[(!literal).code() + 1] as usize
    }

    /// Whether the literal can be made true.
    fn set(&mut self, literal: Lit) -> bool {
        *self.values[literal.index()].get_or_insert_with(|| {
            self.trail.push(literal);
            literal.is_positive()
        }) == literal.is_positive()
    }

    /// Makes a literal true, with all that it forces. Says whether that met no conflict.
    fn assume(&mut self, literal: Lit) -> bool {
        let mut holds = self.set(literal);
        while holds && let Some(&next) = self.trail.get(self.counted) {
            self.counted += 1;
            for place in self.falsified_by(next) {
                let k = self.holders[place] as usize;
                self.unfalsified[k] -= 1;
                self.visits += 1;
                if holds && self.unfalsified[k] <= 1 {
                    let last = self.clauses.get(k).iter().find(|l| self.values[l.index()] != Some(l.is_negative()));
                    holds = last.is_some_and(|&last| self.set(last));
                }
            }
        }
        holds
    }

    fn undo(&mut self, mark: usize) {
        for place in (mark..self.counted).flat_map(|k| self.falsified_by(self.trail[k])).collect::<Vec<_>>() {
            self.unfalsified[self.holders[place] as usize] += 1;
        }
        self.trail.drain(mark..).for_each(|literal| self.values[literal.index()] = None);
        self.counted = mark;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_literal_that_fails_is_fixed_and_a_free_one_is_not() {
        let mut clauses = Clauses::default();
        for clause in [[1, 2], [1, -2], [-1, 3], [4, 5]] {
            clauses.push(clause.map(Lit::from_dimacs));
        }
        let mut values = [None; 5];
        Propagator::new(&clauses, &mut values).unwrap().probe().unwrap();
        assert_eq!(values, [Some(true), None, Some(true), None, None]);
    }
}
