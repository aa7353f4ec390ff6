//! Walks along a carrier, and finds the stretches that one pen has drawn on it.

use super::carrier::Carrier;
use super::median;
use super::section::{Gauge, Section};
use crate::geom::{Point2, left_of};

/// Lines of one pen differ in weight by less than this factor.
const SAME_PEN: f64 = 1.22;
/// A line ends where the ink is too thin for it over this many pens, or too wide over this many.
const THINNER_FOR: f64 = 1.5;
const WIDER_FOR: f64 = 6.0;
/// A dash shows its pen for at least this share of its width. A line that crosses does so for less.
const SHORTEST: f64 = 0.5;

/// What the line that is followed looks like.
#[derive(Clone, Copy)]
pub(super) struct Look {
    pub width: f64,
    pub weight: f64,
    /// Less ink than this is a gap.
    pub blank: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Blank,
    /// The pen, by itself.
    Own,
    /// Ink that cannot hold the pen.
    Thinner,
    /// A wider line with the same middle.
    Wider,
    /// Other ink, under which the pen may run.
    Covered,
    /// Another line has taken over.
    Barred,
}

/// A stretch of ink in which the pen shows.
#[derive(Clone)]
pub(super) struct Run {
    pub inked: [f64; 2],
    pub firm: [f64; 2],
    /// Whether each end lies on bare paper.
    pub is_free: [bool; 2],
    pub sections: Vec<Section>,
}

impl Run {
    pub fn length(&self) -> f64 {
        self.inked[1] - self.inked[0]
    }

    pub fn points(&self) -> impl Iterator<Item = Point2> {
        self.sections.iter().map(|section| section.middle)
    }
}

/// The runs between two places, ascending.
pub(super) fn runs(carrier: &Carrier, [from, to]: [f64; 2], look: Look, gauge: &Gauge) -> Vec<Run> {
    let places = (0..=(to - from) as usize).map(|k| from + k as f64);
    let (mut steps, sections) = steps(carrier, places, look, gauge);
    for streak in steps.chunk_by_mut(|a, b| a == b) {
        let longest = match streak[0] {
            Step::Thinner => THINNER_FOR * gauge.pen,
            Step::Wider => WIDER_FOR * gauge.pen,
            _ => f64::INFINITY,
        };
        if streak.len() as f64 > longest {
            streak.fill(Step::Barred);
        }
    }
    let is_inked = |step: &Step| !matches!(step, Step::Blank | Step::Barred);
    let (mut runs, mut end) = (Vec::new(), 0);
    for stretch in steps.chunk_by(|a, b| is_inked(a) == is_inked(b)) {
        let start = end;
        end += stretch.len();
        let own: Vec<_> = (start..end).filter(|&k| steps[k] == Step::Own).collect();
        if (own.len() as f64) < (SHORTEST * look.width).max(2.0) {
            continue;
        }
        let (first, last) = (own[0], own[own.len() - 1]);
        let is_free = |tail: &[Step], beyond: Option<&Step>| {
            beyond == Some(&Step::Blank) && tail.iter().all(|&step| step == Step::Thinner)
        };
        runs.push(Run {
            inked: [from + start as f64 - 0.5, from + end as f64 - 0.5],
            firm: [first, last].map(|k| from + k as f64),
            is_free: [
                is_free(&steps[start..first], steps[..start].last()),
                is_free(&steps[last + 1..end], steps.get(end)),
            ],
            sections: own.into_iter().filter_map(|k| sections[k]).collect(),
        });
    }
    runs
}

fn steps(
    carrier: &Carrier,
    places: impl Iterator<Item = f64>,
    look: Look,
    gauge: &Gauge,
) -> (Vec<Step>, Vec<Option<Section>>) {
    let (mut steps, mut sections) = (Vec::new(), Vec::new());
    for place in places {
        let (at, across) = (carrier.at(place), left_of(carrier.tangent(place)));
        let ink = [-0.5, 0.0, 0.5].map(|by| gauge.ink.pixels.at(at + across * by * gauge.slack));
        let is_blank = ink.iter().all(|&ink| ink < look.blank);
        let section = if is_blank { None } else { gauge.section(at, across) };
        let step = match section.map(|section| ((section.middle - at).norm(), section.width)) {
            _ if is_blank => Step::Blank,
            Some((offset, _)) if offset <= gauge.slack => Step::Own,
            Some((offset, width)) if offset + look.width / 2.0 > width / 2.0 + gauge.slack => Step::Thinner,
            _ => Step::Covered,
        };
        steps.push(step);
        sections.push(section.filter(|_| step == Step::Own));
    }
    let reach = gauge.pen as usize;
    let (least, most) = (look.weight / SAME_PEN - gauge.slack / 2.0, look.weight * SAME_PEN + gauge.slack / 2.0);
    for (k, section) in sections.iter().enumerate() {
        let Some(own) = section.map(|section| section.weight()) else { continue };
        // Ragged edges make single sections of one pen look like those of another.
        let near = &sections[k.saturating_sub(reach)..(k + reach + 1).min(sections.len())];
        let usual = median(near.iter().flatten().map(Section::weight)).unwrap_or(own);
        if usual > most || own > most + gauge.slack {
            steps[k] = Step::Wider;
        } else if usual < least {
            steps[k] = Step::Thinner;
        }
    }
    (steps, sections)
}
