//! Each edge has no used face or exactly two (Möbius' rule). With `--nonmanifold`, any even number.

use super::{Encoder, Formula, Rule};
use crate::base::error::Result;

impl Encoder<'_> {
    pub(super) fn two_faces(&mut self) -> Result<()> {
        self.formula.begin(Rule::TwoFaces);
        for uses in self.faces.uses.iter().filter(|uses| !uses.is_empty()) {
            self.check()?;
            let used: Vec<_> = uses.iter().map(|side| Formula::used(side.face)).collect();
            for (k, &one) in used.iter().enumerate() {
                self.formula.add(used[..k].iter().chain(&used[k + 1..]).copied().chain([!one]));
            }
            if self.faces.leeway.nonmanifold && used.len() > 3 {
                if let Some(odd) = self.formula.odd(used.into_iter()) {
                    self.formula.add([!odd]);
                }
                continue;
            }
            for (i, j) in (0..used.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
                used[..j].iter().for_each(|&third| self.formula.add([!used[i], !used[j], !third]));
            }
        }
        Ok(())
    }
}
