//! One curve of a sheet, and what layout takes it for.

use crate::geom::{Bounds, Curve2};
use crate::sheet::corrections::GivenRole;
use crate::sheet::drawing::Style;
use crate::sheet::marks::Sheet;

#[derive(Clone, Debug)]
pub(crate) struct Stroke {
    pub curve: Curve2,
    pub bounds: Bounds<2>,
    /// Which of the sheet's marks it is part of.
    pub mark: usize,
    pub ink: Ink,
    /// Whether a correction gave it its ink, which no guess then changes.
    pub is_given: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Ink {
    Visible,
    Hidden,
    /// Continuous, in a view, and thinner than its outline: a thread, a tangent edge or a hidden line.
    Thin,
    /// There is a reason to set it aside, and it may still be an edge. It takes no part in finding the views.
    Doubtful,
    /// As short as a dash, and in a pen that draws both hidden lines and annotation. It is a doubtful hidden line.
    Dash,
    /// A centre or construction line.
    Centre,
    /// A dimension, leader, note or symbol.
    Annotation,
    Hatch,
    /// The frame or the title block.
    Frame,
    /// Left out by the user, with its layer or by a correction.
    Excluded,
}

impl Ink {
    /// `None` for what is no line of the part.
    pub fn style(self) -> Option<Style> {
        match self {
            Self::Visible | Self::Thin => Some(Style::Visible),
            Self::Hidden => Some(Style::Hidden),
            _ => None,
        }
    }
}

impl Stroke {
    pub fn new(curve: Curve2, mark: usize, ink: Ink) -> Self {
        Self { bounds: curve.bounds(), curve, mark, ink, is_given: false }
    }

    /// A stroke of one of the sheet's marks, with the ink that was guessed for it unless a correction gives one.
    pub fn of(sheet: &Sheet, curve: Curve2, mark: usize, guessed: Ink) -> Self {
        let given = sheet.marks[mark].given.map(|role| match role {
            GivenRole::Visible => Ink::Visible,
            GivenRole::Hidden => Ink::Hidden,
            GivenRole::Ignored => Ink::Excluded,
        });
        Self { is_given: given.is_some(), ..Self::new(curve, mark, given.unwrap_or(guessed)) }
    }

    /// Guesses again what it is.
    pub fn take_for(&mut self, ink: Ink) {
        if !self.is_given {
            self.ink = ink;
        }
    }

    pub fn is_part(&self) -> bool {
        self.ink.style().is_some()
    }
}

/// Whether `inner` lies wholly in `outer`.
pub(super) fn encloses(outer: &Bounds<2>, inner: &Bounds<2>) -> bool {
    outer.contains(&inner.low) && outer.contains(&inner.high)
}
