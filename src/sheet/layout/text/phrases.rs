//! Reads the terms of a hole callout phrase by phrase. A diameter starts a step, and a depth belongs to the last one.

use std::ops::RangeInclusive;

use super::hole::{Depth, Hole, Step};
use super::terms::{Length, Term};

/// Countersinks have these angles, in degrees.
const COUNTERSINKS: RangeInclusive<f64> = 60.0..=130.0;
/// A number with no sign that is less than this share of the diameter before it is a tolerance, and no depth.
const SHALLOWEST: f64 = 0.05;

/// The hole that the terms describe, which may be none at all.
pub(super) fn read(mut terms: &[Term]) -> Hole {
    let mut reader = Reader::default();
    while !terms.is_empty() {
        terms = &terms[reader.take(terms)..];
    }
    reader.hole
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
        let is_tolerance = |size: &Length| {
            let diameter = self.hole.bore.diameter.filter(|_| self.hole.recesses.is_empty());
            diameter.is_some_and(|diameter| size.number.value < SHALLOWEST * diameter.number.value)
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
            [Gap, Size(size), ..] if is_tolerance(size) => return 2,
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
