//! What the user asks of a job.

use crate::base::budget::Budget;
use crate::base::limits::DEFAULT_LISTED;
use crate::sheet::drawing::Hidden;

/// How to solve a drawing. Start from [`Options::default`] and set the fields that differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What the drawing does with hidden edges. `None` tries each convention in turn.
    pub hidden: Option<Hidden>,
    /// Whether an edge may have four or more faces.
    pub nonmanifold: bool,
    /// Whether to list the solids of the nearest drawings if this one has none.
    pub repair: bool,
    /// Whether to give the closest solid that can be built if there is no exact one.
    pub approximate: bool,
    /// How many solutions to list. `None` lists all.
    pub limit: Option<usize>,
    /// Points, in the part's frame, that must lie in the material.
    pub solid_at: Vec<[f64; 3]>,
    /// Points, in the part's frame, that must lie outside the material.
    pub empty_at: Vec<[f64; 3]>,
    /// Whether only solids of one body count.
    pub single_body: bool,
    /// The time limit and the stop switch.
    pub budget: Budget,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            hidden: None,
            nonmanifold: false,
            repair: false,
            approximate: false,
            limit: Some(DEFAULT_LISTED),
            solid_at: Vec::new(),
            empty_at: Vec::new(),
            single_body: false,
            budget: Budget::default(),
        }
    }
}

impl Options {
    /// The options of one job, with a budget of its own. An `exhaustive` job has no limit on its steps.
    pub(super) fn for_job(&self, exhaustive: bool) -> Result<Self, crate::base::error::Error> {
        match self.solid_at.iter().chain(&self.empty_at).find(|point| !point.iter().all(|value| value.is_finite())) {
            Some(point) => Err(crate::base::error::Error::input(format!("the pinned point {point:?} is not finite"))),
            None => Ok(Self { budget: self.budget.for_job(exhaustive), ..self.clone() }),
        }
    }
}
