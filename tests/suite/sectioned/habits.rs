//! The choices that make one office's sections differ from another's.

use super::parts::{Cut, Specimen};
use crate::dice::Dice;
use crate::templates::marks::Fill;
use crate::templates::template::{Arrowheads, CuttingLine, Format, Template};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    /// Where the front view would be.
    InLine,
    /// The same, with both views turned so that they stand side by side.
    Beside,
    /// Away from the plain views, at this many times their scale.
    Apart(f64),
}

/// Where the letter of an arrow stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Letters {
    BesideTheArrow,
    PastTheArrow,
    PastTheLine,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Strokes {
    Single,
    Crossed,
    /// Lines in pairs, as for steel.
    Double,
}

#[derive(Clone, Debug)]
pub struct Habits {
    pub line: CuttingLine,
    /// Whether there is a cutting line. A cut that is obvious needs none.
    pub is_traced: bool,
    /// Whether the arrows point at the ends of the line, or else start from them.
    pub arrows_arrive: bool,
    pub arrowheads: Arrowheads,
    pub letters: Letters,
    pub names: [&'static str; 2],
    /// With `#` for the letter.
    pub caption: &'static str,
    pub caption_is_above: bool,
    pub scale_has_own_line: bool,
    pub place: Place,
    /// `None` for loose lines.
    pub fill: Option<Fill>,
    pub strokes: Strokes,
    /// That of the hatching, in degrees.
    pub angle: f64,
    pub pitch: f64,
    /// Whether a text stands in the hatching, which leaves room for it.
    pub is_interrupted: bool,
}

impl Habits {
    pub fn random(dice: &mut Dice, specimen: &Specimen, template: &Template) -> Self {
        use CuttingLine::{Chain, Dashed, Ends, Phantom, ThickEndedChain};
        let other_scale = if template.scale > 1.0 { 0.5 } else { 2.0 };
        let place = match specimen.cut {
            Cut::Twice { .. } => Place::Apart(1.0),
            Cut::Local { .. } => dice.pick(&[Place::InLine, Place::Beside]),
            _ => dice.pick(&[Place::InLine, Place::Beside, Place::Apart(1.0), Place::Apart(other_scale)]),
        };
        let is_obvious = specimen.is_turned && !matches!(place, Place::Apart(_));
        let fills = [None, Some(Fill::Pattern), Some(Fill::Clipped)];
        Self {
            line: dice.pick(&[Ends, ThickEndedChain, Chain, Dashed, Phantom]),
            is_traced: !matches!(specimen.cut, Cut::Local { .. }) && (!is_obvious || dice.toss()),
            arrows_arrive: dice.toss(),
            arrowheads: dice.pick(&[Arrowheads::Filled, Arrowheads::Open]),
            letters: dice.pick(&[Letters::BesideTheArrow, Letters::PastTheArrow, Letters::PastTheLine]),
            names: dice.pick(&[["A", "B"], ["C", "D"], ["X", "Y"]]),
            caption: dice.pick(&["#-#", "# - #", "SECTION #-#", "Section #-#", "SCHNITT #-#"]),
            caption_is_above: dice.toss(),
            scale_has_own_line: dice.toss(),
            place,
            fill: dice.pick(if template.format == Format::Dxf { &fills[..2] } else { &fills }),
            strokes: dice.pick(&[Strokes::Single, Strokes::Single, Strokes::Crossed, Strokes::Double]),
            angle: dice.pick(&[45.0, 135.0, 30.0, 60.0, 120.0, 15.0, 75.0, 52.0]),
            pitch: (1.5 + 2.0 * dice.share()) * template.scale.min(1.0),
            is_interrupted: dice.pick(&[true, false, false]),
        }
    }
}
