//! A point that the user pins is in the material exactly when a ray from it passes an odd number of used faces.

use super::{Encoder, Formula, Rule};
use crate::geom::{Point3, Vector3};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pin {
    pub at: Point3,
    pub solid: bool,
}

impl Encoder<'_> {
    pub(super) fn pins(&mut self) {
        if !self.demands.pins.is_empty() {
            self.formula.begin(Rule::Pins);
        }
        for pin in self.demands.pins {
            let passed = self.faces.escape(&pin.at, &Vector3::zeros());
            match self.formula.odd(passed.iter().map(|hit| Formula::used(hit.face))) {
                Some(odd) => self.formula.add([if pin.solid { odd } else { !odd }]),
                None if pin.solid => self.formula.add([]),
                None => {}
            }
        }
    }
}
