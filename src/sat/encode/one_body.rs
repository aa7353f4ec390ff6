//! With `--single-body`, the solid blocks form one connected group.

use varisat::Lit;

use super::connected::Elimination;
use super::{Encoder, Meaning, Rule};
use crate::base::ids::{Id, Table};
use crate::base::limits::WIDEST_ELIMINATION;
use crate::candidates::blocks::{BlockId, Blocks};

impl Encoder<'_> {
    /// Writes nothing where a face has no blocks or the clauses would be too many. Listing then leaves out the rest.
    pub(super) fn one_body(&mut self, blocks: &Blocks, solid: &Table<BlockId, Lit>) {
        let Some(sides) = blocks.sides.iter().copied().collect::<Option<Vec<_>>>() else { return };
        let mut links: Vec<_> = sides.iter().map(|pair| pair.map(Id::index)).collect();
        // Where faces are tangent, one piece of space can be two blocks. The material round an edge is in one piece.
        for uses in self.faces.uses.iter().filter(|_| self.views.is_curved() && !self.faces.leeway.nonmanifold) {
            let around: Vec<_> = uses.iter().flat_map(|side| sides[side.face.index()]).map(Id::index).collect();
            links.extend(around.iter().flat_map(|&a| around.iter().map(move |&b| [a, b])));
        }
        links.retain(|link| !link.contains(&Blocks::outside().index()));
        let elimination = Elimination::new(blocks.count, links, WIDEST_ELIMINATION);
        if !elimination.exact || self.views.is_curved() && self.faces.leeway.nonmanifold {
            return;
        }
        self.formula.begin(Rule::OneBody);
        let mut earlier: Option<Lit> = None;
        for root in elimination.roots(solid, &mut self.formula) {
            let so_far = self.formula.variable(Meaning::Link);
            self.formula.add([!root, so_far]);
            if let Some(earlier) = earlier {
                self.formula.add([!earlier, so_far]);
                self.formula.add([!earlier, !root]);
            }
            earlier = Some(so_far);
        }
    }
}
