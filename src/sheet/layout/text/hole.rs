//! Hole callouts: a bore, which may be tapped, and the recesses round its mouth.

use std::fmt;
use std::ops::RangeInclusive;

use super::dimension::Dimension;
use super::terms::{Length, Term};
use super::threads::Thread;
use crate::sheet::layout::figure;

/// Countersinks have these angles, in degrees.
const COUNTERSINKS: RangeInclusive<f64> = 60.0..=130.0;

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
        let mut reader = Reader::default();
        let mut rest = terms;
        while !rest.is_empty() {
            rest = &rest[reader.take(rest)..];
        }
        let hole = reader.hole;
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

enum Phrase {
    Diameter(Length),
    Depth(Length),
    /// A depth whose sign is missing.
    Unsigned(Length),
    /// A diameter and an angle.
    Cone(Length, f64),
    Word(Term),
}

#[derive(Default)]
struct Reader {
    hole: Hole,
    /// Whether a depth would be the thread's.
    is_at_thread: bool,
    /// Whether a sign or a word has shown that the text speaks of something round.
    is_round: bool,
}

impl Reader {
    /// Reads the phrase that the terms start with. Returns how many terms it has: at least one.
    fn take(&mut self, terms: &[Term]) -> usize {
        use Term::{Angle, Depth as Deep, Diameter, Gap, Row, Size, Times};
        self.is_round |= matches!(terms.first(), Some(Diameter | Gap | Term::Thread(_) | Term::Counterbore));
        let is_begun = self.is_at_thread || self.step().diameter.is_some();
        let is_open = is_begun && *self.depth() == Depth::Unstated;
        let is_wider = |size: &Length| {
            self.hole.steps().filter_map(|step| step.diameter).all(|known| known.number.value < size.number.value)
        };
        let (phrase, used) = match terms {
            [Size(size), Times, Angle(angle), rest @ ..]
            | [Diameter | Gap, Size(size), Times, Angle(angle), rest @ ..]
                if self.is_countersink(size, *angle) =>
            {
                (Phrase::Cone(*size, *angle), terms.len() - rest.len())
            }
            [Diameter, Size(size), ..] => (Phrase::Diameter(*size), 2),
            [Size(size), Diameter, rest @ ..] if !matches!(rest, [Size(_), ..]) || matches!(rest, [_, Deep, ..]) => {
                (Phrase::Diameter(*size), 2)
            }
            [Gap | Row, Size(size), Gap | Deep, Size(_), ..] if is_begun && is_wider(size) => {
                (Phrase::Diameter(*size), 2)
            }
            [Size(size), Deep, Size(_), ..] if !is_begun => (Phrase::Diameter(*size), 1),
            [Deep, Size(size), ..] | [Size(size), Deep, ..] => (Phrase::Depth(*size), 2),
            [Gap, Size(size), rest @ ..] if is_open && rest.first() != Some(&Deep) => (Phrase::Unsigned(*size), 2),
            [Times, Size(size), rest @ ..] if rest.first() != Some(&Deep) => (self.after_times(*size, is_open), 2),
            [Size(size), ..] if !is_begun => (Phrase::Diameter(*size), 1),
            [term, ..] => (Phrase::Word(term.clone()), 1),
            [] => return 1,
        };
        self.apply(phrase);
        used
    }

    fn apply(&mut self, phrase: Phrase) {
        match phrase {
            Phrase::Diameter(size) => self.widen(size),
            Phrase::Depth(size) => self.deepen(Depth::Blind(Some(size))),
            Phrase::Unsigned(size) => {
                self.hole.lacks_signs = true;
                self.deepen(Depth::Blind(Some(size)));
            }
            Phrase::Cone(size, angle) => {
                if self.hole.recesses.is_empty() {
                    self.hole.recesses.push(Step::default());
                }
                self.widen(size);
                (self.step().is_cone, self.step().angle) = (true, Some(angle));
            }
            Phrase::Word(term) => self.word(term),
        }
    }

    fn is_countersink(&self, size: &Length, angle: f64) -> bool {
        let is_named = self.hole.recesses.last().is_some_and(|step| step.diameter.is_none());
        let is_ring = size.number.value * angle == 360.0 && self.hole.bore.diameter.is_none();
        is_named || COUNTERSINKS.contains(&angle) && !is_ring
    }

    /// `Ø11 x 6` is a counterbore and its depth, and `Ø6 x 4` four holes.
    fn after_times(&self, size: Length, is_open: bool) -> Phrase {
        match size.count() {
            Some(count) if self.hole.count.is_none() && (!is_open || self.hole.recesses.is_empty()) => {
                Phrase::Word(Term::Count(count))
            }
            // "15,4 x 5,4" is the size of a slot.
            _ if is_open && self.is_round => Phrase::Depth(size),
            _ => Phrase::Word(Term::Size(size)),
        }
    }

    fn word(&mut self, term: Term) {
        match term {
            Term::Count(count) => self.hole.count = Some(count),
            Term::Thread(thread) if self.hole.thread.is_none() && self.hole.recesses.is_empty() => {
                (self.hole.thread, self.is_at_thread) = (Some(thread), true);
            }
            Term::Through => self.deepen(Depth::Through),
            Term::Blind | Term::Depth if *self.depth() == Depth::Unstated => self.deepen(Depth::Blind(None)),
            Term::Angle(angle) if self.step().is_cone => self.step().angle = Some(angle),
            Term::Counterbore | Term::Countersink => {
                self.hole.recesses.push(Step { is_cone: term == Term::Countersink, ..Step::default() });
                self.is_at_thread = false;
            }
            Term::FarSide => self.hole.is_on_far_side = true,
            Term::Flat => self.hole.has_flat_floor = true,
            Term::Size(_) | Term::Angle(_) | Term::Garbled => self.hole.odd_numbers += 1,
            Term::Remark | Term::Elsewhere | Term::Radius | Term::Chamfer | Term::Thread(_) => self.hole.odd_words += 1,
            _ => {}
        }
    }

    fn step(&mut self) -> &mut Step {
        self.hole.recesses.last_mut().unwrap_or(&mut self.hole.bore)
    }

    fn depth(&mut self) -> &mut Depth {
        if self.is_at_thread { &mut self.hole.thread_depth } else { &mut self.step().depth }
    }

    /// Gives a diameter to the step that lacks one, or starts a recess with it.
    fn widen(&mut self, diameter: Length) {
        let clears_thread = self.hole.thread.as_ref().is_some_and(|thread| diameter.millimetres(1.0) > thread.major);
        if self.step().diameter.is_some() || clears_thread && self.hole.recesses.is_empty() {
            self.hole.recesses.push(Step::default());
        }
        (self.step().diameter, self.is_at_thread) = (Some(diameter), false);
    }

    fn deepen(&mut self, depth: Depth) {
        match *self.depth() {
            Depth::Unstated | Depth::Blind(None) => *self.depth() = depth,
            Depth::Through if depth == Depth::Through => {}
            _ => self.hole.odd_numbers += 1,
        }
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
