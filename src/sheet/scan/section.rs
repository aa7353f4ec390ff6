//! Measures a line across its width, on the grey pixels.

use super::ink::Ink;
use super::mask::VALLEY;
use crate::geom::{Point2, Vector2};

/// The distance between two readings of the ink.
const STEP: f64 = 0.5;
/// Pens are within this many times the usual one, and so are two lines that have run together.
const WIDEST: f64 = 2.2;
/// The middle of a line is found to this share of the usual pen, and at best to this many pixels.
const SLACK: f64 = 0.18;
const LEAST_SLACK: f64 = 0.7;

/// The ink, with the sizes against which everything on it is held. All lengths are in its pixels.
#[derive(Clone, Copy)]
pub(super) struct Gauge<'a> {
    pub ink: &'a Ink,
    /// The usual width of a line.
    pub pen: f64,
    /// How far a measured middle or edge can be from that of its line.
    pub slack: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Section {
    pub middle: Point2,
    pub across: Vector2,
    /// Between the places at which the ink has fallen to half.
    pub width: f64,
    /// The most ink, from 0 to 255.
    pub peak: f64,
}

impl Section {
    /// The width of a black line with as much ink. Blur makes a thin line wider and paler, and leaves this as it is.
    pub fn weight(&self) -> f64 {
        self.width * self.peak / 255.0
    }

    pub fn edges(&self) -> [Point2; 2] {
        [-0.5, 0.5].map(|side| self.middle + self.across * side * self.width)
    }
}

impl<'a> Gauge<'a> {
    pub fn new(ink: &'a Ink, pen: f64) -> Self {
        Self { ink, pen, slack: (SLACK * pen).max(LEAST_SLACK) }
    }

    /// The section through a point of a line. `None` on paper, and where the ink goes on as that of a crossing line does.
    pub fn section(&self, at: Point2, across: Vector2) -> Option<Section> {
        self.section_within(at, across, WIDEST * self.pen + 2.0)
    }

    pub fn section_within(&self, at: Point2, across: Vector2, reach: f64) -> Option<Section> {
        let start = self.ink.pixels.at(at);
        if start < f64::from(self.ink.faintest) / 2.0 {
            return None;
        }
        let (low, first) = self.edge(at, -across, start, reach)?;
        let (high, peak) = self.edge(at, across, first, reach)?;
        let low = if peak > first { self.edge(at, -across, peak, reach)?.0 } else { low };
        let section = Section { middle: at + across * (high - low) / 2.0, across, width: low + high, peak };
        (peak >= f64::from(self.ink.faintest) && section.width > 0.0).then_some(section)
    }

    /// How far away the ink has fallen to half of its peak, or to a valley before another line; and that peak.
    fn edge(&self, at: Point2, outward: Vector2, mut peak: f64, reach: f64) -> Option<(f64, f64)> {
        let mut before = self.ink.pixels.at(at);
        let (mut crest, mut lowest) = (before, (0.0, before));
        for distance in (1..=(reach / STEP) as usize).map(|k| k as f64 * STEP) {
            let ink = self.ink.pixels.at(at + outward * distance);
            if ink < peak / 2.0 && ink < before {
                return Some((distance - STEP * ((peak / 2.0 - ink) / (before - ink)).min(1.0), peak));
            }
            if crest.min(ink) - lowest.1 >= f64::from(VALLEY) {
                return Some((lowest.0, peak));
            }
            if ink > crest || ink < lowest.1 {
                lowest = (distance, ink);
            }
            (crest, peak, before) = (crest.max(ink), peak.max(ink), ink);
        }
        None
    }
}
