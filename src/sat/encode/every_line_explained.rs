//! Each piece of each drawn line has an edge or the outline of a cut drawn over it. Each edge of a given wireframe is a crease.

use super::drawn::Need;
use super::sight::Sight;
use super::{Encoder, Rule};
use crate::base::error::Result;
use crate::candidates::wireframe::Kind;

impl Encoder<'_> {
    pub(super) fn every_line_explained(&mut self, sights: &[Sight]) -> Result<()> {
        self.formula.begin(Rule::EveryLineExplained);
        for sight in sights {
            self.check()?;
            let drawn: Vec<_> =
                sight.things.iter().filter_map(|&thing| self.draws(thing, sight.view, Need::May)).collect();
            let excuse = self.excuse_line(sight);
            self.formula.add(drawn.into_iter().chain(excuse));
        }
        if self.views.graphs.is_empty() {
            for (edge, _) in self.faces.wireframe.edges.entries().filter(|(_, edge)| edge.kind == Kind::Drawn) {
                let joined = self.joined(edge, |joint| !joint.is_flush());
                self.formula.add(joined);
            }
        }
        Ok(())
    }
}
