//! The colour of the paper. Paint of that colour prints nothing, and hides what was there.

use super::Painted;
use super::covers::Cover;
use crate::geom::Bounds;
use crate::sheet::marks::Role;

pub(super) type Colour = [u8; 3];

/// Colours that differ by no more than this in each channel print alike.
const ALIKE: u8 = 8;
/// A fill that is no further than this from the paper's colour is a tint, on which a line would have stood out.
/// A stronger one is an arrowhead or a letter, under which the line goes on.
const TINT: u8 = 80;
/// A line that is this far from the paper's colour in every channel is plain ink.
const CONTRAST: u8 = 128;
/// A backdrop may leave margins of this share of the page's shorter side.
const MARGIN: f64 = 0.05;

pub(super) struct Paper {
    page: Bounds<2>,
    colour: Colour,
}

impl Default for Paper {
    fn default() -> Self {
        Self::of_page(Bounds::empty())
    }
}

impl Paper {
    pub fn of_page(page: Bounds<2>) -> Self {
        Self { page, colour: [u8::MAX; 3] }
    }

    /// What a fill must cover to be the backdrop.
    pub fn middle(&self) -> Bounds<2> {
        let side = self.page.extent().min();
        if side > 0.0 { self.page.grown(-MARGIN * side) } else { Bounds::empty() }
    }

    pub fn tint(&mut self, colour: Colour) {
        self.colour = colour;
    }

    /// Whether an opaque fill of this colour takes lines away.
    pub fn is_hidden_by(&self, colour: Colour) -> bool {
        self.differences(colour).all(|difference| difference <= TINT)
    }

    /// Removes the marks that have the paper's colour, and returns how many. Each such line becomes a cover.
    pub fn take_blanks(&self, painted: &mut Vec<Painted>, covers: &mut Vec<Cover>) -> usize {
        let lines = || painted.iter().filter(|item| item.mark.role == Role::Line);
        let is_plain = |colour| self.differences(colour).all(|difference| difference >= CONTRAST);
        if lines().any(|item| self.is_blank(item)) && !lines().filter_map(|item| item.colour).any(is_plain) {
            // White lines and no black ones: the drawing is meant for a dark screen.
            covers.clear();
            return 0;
        }
        let (before, mut last_fill) = (painted.len(), Bounds::empty());
        painted.retain(|item| match (self.is_blank(item), item.mark.role) {
            (false, Role::Fill) => {
                last_fill = item.bounds;
                true
            }
            (false, _) => true,
            // The hole in a letter may be painted over it.
            (true, Role::Fill) => last_fill.contains(&item.bounds.low) && last_fill.contains(&item.bounds.high),
            (true, _) => {
                covers.extend(Cover::of_line(item));
                false
            }
        });
        before - painted.len()
    }

    fn is_blank(&self, item: &Painted) -> bool {
        item.colour.is_some_and(|colour| self.differences(colour).all(|difference| difference <= ALIKE))
    }

    fn differences(&self, colour: Colour) -> impl Iterator<Item = u8> {
        self.colour.into_iter().zip(colour).map(|(ours, theirs)| ours.abs_diff(theirs))
    }
}
