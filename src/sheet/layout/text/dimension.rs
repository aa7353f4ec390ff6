//! Dimensions and chamfer notes.

use std::fmt;

use super::terms::{Length, Term};
use crate::sheet::layout::figure;

/// A chamfer's angle is at most this, in degrees. A wider one is a countersink's, or the step of a ring of holes.
const STEEPEST_CHAMFER: f64 = 45.0;
/// Carbon steels are named `C10` and upwards.
const SMALLEST_GRADE: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    /// Between two places, or from an origin.
    Linear,
    Diameter,
    Radius,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dimension {
    pub measure: Measure,
    pub size: Length,
    pub count: Option<usize>,
    pub fit: Option<String>,
    /// The limits of its tolerance, as they are written.
    pub deviations: Vec<f64>,
    /// Whether the text has no other word or number.
    pub is_plain: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Chamfer {
    pub size: Length,
    /// In degrees.
    pub angle: f64,
}

impl Dimension {
    pub(super) fn of(terms: &[Term]) -> Option<Self> {
        let (count, terms) = match terms {
            [Term::Count(count), rest @ ..] => (Some(*count), rest),
            _ => (None, terms),
        };
        let (measure, size, rest) = match terms {
            [Term::Diameter, Term::Size(size), rest @ ..] | [Term::Size(size), Term::Diameter, rest @ ..] => {
                (Measure::Diameter, *size, rest)
            }
            [Term::Radius, Term::Size(size), rest @ ..] => (Measure::Radius, *size, rest),
            [Term::Size(size), rest @ ..] | [Term::Gap, Term::Size(size), rest @ ..] => (Measure::Linear, *size, rest),
            _ => return None,
        };
        let mut dimension = Self { measure, size, count, fit: None, deviations: Vec::new(), is_plain: true };
        match rest {
            [Term::Times, Term::Angle(_), ..] => return None,
            [Term::Times, Term::Size(count)] if count.count().is_some() && dimension.count.is_none() => {
                return Some(Self { count: count.count(), ..dimension });
            }
            _ => {}
        }
        for term in rest {
            match term {
                Term::Fit(fit) => dimension.fit = Some(fit.clone()),
                Term::Deviation(limit) => dimension.deviations.push(*limit),
                Term::Count(count) => dimension.count = Some(*count),
                Term::Row => {}
                Term::Garbled => return None,
                _ => dimension.is_plain = false,
            }
        }
        Some(dimension)
    }

    /// In millimetres, if it is a circle's.
    pub fn radius(&self, usual: f64) -> Option<f64> {
        match self.measure {
            Measure::Linear => None,
            Measure::Diameter => Some(self.size.millimetres(usual) / 2.0),
            Measure::Radius => Some(self.size.millimetres(usual)),
        }
    }
}

impl Chamfer {
    pub(super) fn of(terms: &[Term]) -> Option<Self> {
        let is_named = terms.contains(&Term::Chamfer);
        let with_angle = terms.windows(3).find_map(|three| match three {
            [Term::Size(size), Term::Times, Term::Angle(angle)] => Some(Self { size: *size, angle: *angle }),
            _ => None,
        });
        let mut beside_word = terms.windows(2).filter_map(|two| match two {
            [Term::Chamfer, Term::Size(size)] | [Term::Size(size), Term::Chamfer] => Some(*size),
            _ => None,
        });
        // "8 x 45°" goes once round a ring of holes, and "C45" is a steel.
        let is_ring = |chamfer: &Self| chamfer.size.number.value * chamfer.angle == 360.0;
        let is_likely = |chamfer: &Self| is_named || chamfer.angle <= STEEPEST_CHAMFER && !is_ring(chamfer);
        let named = beside_word.rfind(|size| size.count().is_none_or(|whole| whole < SMALLEST_GRADE));
        with_angle.filter(is_likely).or(named.map(|size| Self { size, angle: STEEPEST_CHAMFER }))
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.unit {
            Some(unit) => write!(f, "{} mm", figure(self.number.value * unit)),
            None => write!(f, "{}", figure(self.number.value)),
        }
    }
}

impl fmt::Display for Dimension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = ["length", "diameter", "radius"][self.measure as usize];
        let mut words: Vec<_> = self.count.iter().map(|count| format!("{count} of")).collect();
        words.push(format!("{name} {}", self.size));
        words.extend(self.fit.clone());
        words.extend(self.deviations.iter().map(|limit| format!("{limit:+}")));
        f.write_str(&words.join(" "))
    }
}

impl fmt::Display for Chamfer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "chamfer {} at {}°", self.size, figure(self.angle))
    }
}
