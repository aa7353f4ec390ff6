//! The outside is empty, and a face is used exactly when one of the blocks beside it is solid (Midha, chapter 5).

use varisat::Lit;

use super::formula::Meaning;
use super::{Encoder, Formula, Rule};
use crate::base::ids::{Id, Table};
use crate::candidates::blocks::{BlockId, Blocks};

impl Encoder<'_> {
    /// Returns the literal that says that each block is solid.
    pub(super) fn block_states(&mut self, blocks: &Blocks) -> Table<BlockId, Lit> {
        self.formula.begin(Rule::BlockStates);
        let solid: Table<BlockId, _> =
            (0..blocks.count).map(|k| self.formula.variable(Meaning::Block(BlockId::new(k)))).collect();
        self.formula.add([!solid[Blocks::outside()]]);
        for (face, sides) in blocks.sides.entries() {
            if let Some([behind, before]) = *sides {
                let clauses = Formula::differ(Formula::used(face), solid[behind], solid[before]);
                clauses.into_iter().for_each(|clause| self.formula.add(clause));
            }
        }
        solid
    }
}
