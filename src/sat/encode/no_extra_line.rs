//! No two faces draw a line that a view lacks. Where a view cannot tell, they may where something hides it.

use super::drawn::Need;
use super::sight::Eyes;
use super::{Encoder, Formula, Rule};
use crate::base::error::Result;
use crate::candidates::faces::ViewSet;
use crate::candidates::wireframe::Kind;

impl Encoder<'_> {
    pub(super) fn no_extra_line(&mut self, eyes: &Eyes) -> Result<()> {
        self.formula.begin(Rule::NoExtraLine);
        let faces = self.faces;
        for edge in
            faces.uses.ids().filter(|&edge| faces.unshown[edge] != ViewSet::NONE && !faces.uses[edge].is_empty())
        {
            self.check()?;
            if faces.wireframe.edges[edge].kind != Kind::Cutting {
                for (pair, _) in faces.joints(edge).filter(|(_, joint)| !faces.allows(edge, *joint)) {
                    self.formula.add(pair.map(|face| !Formula::used(face)));
                }
            }
            for view in self.views.graphs.ids().filter(|&view| faces.unshown[edge].has(view)) {
                let Some(drawn) = self.drawn(edge, view, Need::Must) else { continue };
                let excuse = self.excuse_blank(view, edge);
                if faces.denied[edge].has(view) {
                    self.formula.add(excuse.into_iter().chain([!drawn]));
                    continue;
                }
                for ahead in eyes.before_blanks(view, edge) {
                    let blockers: Vec<_> = ahead.into_iter().filter_map(|thing| self.exists(thing)).collect();
                    self.formula.add(blockers.into_iter().chain(excuse).chain([!drawn]));
                }
            }
        }
        Ok(())
    }
}
