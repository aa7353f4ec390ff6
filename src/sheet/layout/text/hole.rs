//! Hole callouts: a bore, which may be tapped, and the recesses round its mouth.

use std::fmt;

use super::dimension::Dimension;
use super::phrases;
use super::terms::{Length, Term};
use super::threads::Thread;
use crate::sheet::layout::figure;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Hole {
    pub count: Option<usize>,
    pub bore: Step,
    pub thread: Option<Thread>,
    pub thread_depth: Depth,
    pub recesses: Vec<Step>,
    pub is_on_far_side: bool,
    pub has_flat_floor: bool,
    /// Whether a number was given its meaning by its place alone, because the sign before it is missing.
    pub lacks_signs: bool,
    /// How many words and how many numbers were not understood.
    pub odd_words: usize,
    pub odd_numbers: usize,
}

/// A stretch of a hole with one diameter, or a cone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Step {
    pub diameter: Option<Length>,
    pub depth: Depth,
    pub is_cone: bool,
    /// Between the two sides of a cone, in degrees.
    pub angle: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Depth {
    #[default]
    Unstated,
    Through,
    /// From the face in which the hole starts.
    Blind(Option<Length>),
}

impl Hole {
    /// `None` if the terms say no more than a dimension does.
    pub(super) fn of(terms: &[Term]) -> Option<Self> {
        let hole = phrases::read(terms);
        let has_number = terms.iter().any(|term| matches!(term, Term::Size(_) | Term::Thread(_) | Term::Garbled));
        let is_hole = hole.thread.is_some() || hole.bore.depth != Depth::Unstated || !hole.recesses.is_empty();
        (is_hole && has_number).then_some(hole)
    }

    pub(super) fn plain(dimension: &Dimension) -> Self {
        let bore = Step { diameter: Some(dimension.size), ..Step::default() };
        Self { count: dimension.count, bore, ..Self::default() }
    }

    pub fn is_understood(&self) -> bool {
        self.odd_words + self.odd_numbers == 0
    }

    /// How far the bore goes. Where only the thread has a depth, that is the least.
    pub fn depth(&self) -> Depth {
        if self.bore.depth == Depth::Unstated { self.thread_depth } else { self.bore.depth }
    }

    /// Whether nothing but the room between its numbers makes it a callout.
    pub fn is_guess(&self) -> bool {
        self.lacks_signs && self.count.is_none() && self.thread.is_none() && self.bore.depth != Depth::Through
    }

    /// Whether it may be more than a plain hole that goes through.
    pub fn has_depths(&self) -> bool {
        let may_hide_one = self.odd_numbers > 0 && self.odd_words == 0;
        matches!(self.depth(), Depth::Blind(_)) || !self.recesses.is_empty() || may_hide_one
    }

    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        [&self.bore].into_iter().chain(&self.recesses)
    }
}

impl fmt::Display for Depth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unstated => Ok(()),
            Self::Through => f.write_str(" through"),
            Self::Blind(None) => f.write_str(" blind"),
            Self::Blind(Some(depth)) => write!(f, " depth {depth}"),
        }
    }
}

impl fmt::Display for Hole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let step = |name: &str, step: &Step| {
            let diameter = step.diameter.map(|diameter| format!(" {diameter}")).unwrap_or_default();
            let angle = step.angle.map(|angle| format!(" at {}°", figure(angle))).unwrap_or_default();
            format!("{name}{diameter}{angle}{}", step.depth)
        };
        let recess = |own: &Step| step(if own.is_cone { "countersink" } else { "counterbore" }, own);
        let mut parts: Vec<_> = (self.bore != Step::default()).then(|| step("hole", &self.bore)).into_iter().collect();
        parts.extend(self.thread.iter().map(|thread| format!("thread {}{}", thread.designation, self.thread_depth)));
        parts.extend(self.recesses.iter().map(recess));
        parts.extend(self.is_on_far_side.then(|| "far side".to_owned()));
        parts.extend((!self.is_understood()).then(|| "and more that was not understood".to_owned()));
        let count = self.count.map(|count| format!("{count} of ")).unwrap_or_default();
        write!(f, "{count}{}", parts.join(", "))
    }
}
