//! The readings of one set of views: the plain one, and those that each take one liberty with its lines.

use super::Views;
use crate::base::budget::Budget;
use crate::base::cost::Item;
use crate::base::error::Result;
use crate::geom::Tolerance;
use crate::sheet::drawing::{Doubt, DoubtKind, Drawing, Style};
use crate::sheet::layout::angle::Naming;
use crate::sheet::layout::stroke::Ink;
use crate::sheet::layout::tidy::{self, Precision, askew, ends, free, reach};
use crate::sheet::layout::{Reading, figure};

/// On a sheet that is otherwise exact, a slip of the hand is between these shares of the size. The solver's own
/// tolerances cover smaller ones.
const SLIP: [f64; 2] = [1e-3, 0.015];

impl Views<'_> {
    /// The plain reading; then, if the sheet gives cause, one with hidden lines prolonged, one with free curves, one with
    /// thin lines as visible, one with close levels kept apart, and two with slips healed.
    pub fn readings(&self, namings: &[Naming], budget: &Budget) -> Result<Vec<Reading>> {
        let has = |ink| self.strokes.iter().flatten().any(|stroke| stroke.ink == ink);
        let by_width = has(Ink::Thin) && !has(Ink::Hidden);
        let thin_style = if by_width { Style::Hidden } else { Style::Visible };
        let plain = self.reading(namings, thin_style, tidy::WIDE, budget)?;
        // Hidden lines of different features crowd each other, and nothing but their levels tells them apart.
        let is_crowded = self.noise > 0.0 && has(Ink::Hidden);
        let narrow = is_crowded.then(|| self.reading(namings, thin_style, tidy::NARROW, budget)).transpose()?;
        let narrow = narrow.map(|reading| reading.paying(Item::CloseLevels, 1));
        let thin_matters = by_width && plain.drawing.has_hidden_lines();
        let other = thin_matters.then(|| self.reading(namings, Style::Visible, tidy::WIDE, budget)).transpose()?;
        let (straightened, healed) = (Self::straightened(&plain), self.healed(&plain, budget)?);
        let other = other.map(|reading| reading.paying(Item::ThinLinesVisible, 1));
        let mended = straightened.into_iter().chain(healed).map(|reading| reading.paying(Item::SlipsHealed, 1));
        let prolonged = self.prolonged(&plain);
        let loosened = self.loosened(&plain, &self.drawn(namings, thin_style));
        Ok([plain].into_iter().chain(prolonged).chain(loosened).chain(other).chain(narrow).chain(mended).collect())
    }

    /// The reading in which any hidden line may go on through a gap to the next line, if that adds any.
    fn prolonged(&self, plain: &Reading) -> Option<Reading> {
        let (gap, mut reading) = (self.last_gap()?, plain.clone());
        let near = Tolerance::tight(plain.drawing.size()).spline;
        let added: usize = reading.drawing.views.iter_mut().map(|view| ends::prolong(&mut view.lines, gap, near)).sum();
        reading.notes.push("Hidden lines were taken to go on through the gap after their last dash.".to_owned());
        (added > 0).then(|| reading.paying(Item::LastGaps, 1))
    }

    /// The reading in which arcs that nothing confirms are stretches of free curves, if it has any.
    fn loosened(&self, plain: &Reading, drawn: &Drawing) -> Option<Reading> {
        let noise = Some(plain.drawing.noise).filter(|&noise| self.fitted && noise > 0.0)?;
        let (mut reading, mut freed) = (plain.clone(), 0);
        for view in &mut reading.drawing.views {
            let as_drawn = drawn.views.iter().find(|other| other.name == view.name);
            freed += free::loosen(&mut view.lines, as_drawn.map_or(&[], |view| &view.lines), noise);
            self.last_gap().into_iter().for_each(|gap| ends::bridge(&mut view.lines, gap, noise));
        }
        if let Some(prolonged) = self.prolonged(&reading) {
            reading = Reading { bill: reading.bill, ..prolonged };
        }
        reading.notes.push(format!("Short arcs and lines that were read as stretches of free curves: {freed}."));
        (freed > 0).then(|| reading.paying(Item::FreeCurves, 1))
    }

    /// The reading with lines that are just askew made level or upright, if there are any.
    fn straightened(plain: &Reading) -> Option<Reading> {
        let rises = [Tolerance::TIGHT, SLIP[0]].map(|share| share * plain.drawing.size());
        let mut reading = (plain.drawing.noise == 0.0).then(|| plain.clone())?;
        let moved = askew::straighten(&mut reading.drawing, rises);
        let message = format!("Lines that were up to {} mm askew were straightened: {moved}.", figure(rises[1]));
        reading.doubts.push(Doubt::new(DoubtKind::Repair, message));
        (moved > 0).then_some(reading)
    }

    /// The reading with lines that just miss or just overrun another made to end on it, if there are any.
    fn healed(&self, plain: &Reading, budget: &Budget) -> Result<Option<Reading>> {
        let [least, most] = SLIP.map(|share| share * plain.drawing.size());
        let (mut reading, least) = (plain.clone(), least.max(plain.drawing.noise));
        let moved: usize =
            reading.drawing.views.iter_mut().map(|view| reach::extend(&mut view.lines, most, least)).sum();
        if moved == 0 {
            return Ok(None);
        }
        reading.drawing = tidy::tidy(&reading.drawing, Precision::within(least), budget)?;
        let message =
            format!("Ends of lines that missed another line by up to {} mm were moved onto it: {moved}.", figure(most));
        reading.doubts.push(Doubt::new(DoubtKind::Repair, message));
        Ok(Some(reading))
    }
}
