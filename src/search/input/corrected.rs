//! The corrections that act once a file has been read: which part is meant, and how to solve it.

use super::Input;
use crate::base::error::{Error, Result};
use crate::search::Options;
use crate::sheet::corrections::Stored;

impl Input {
    /// The part that the corrections mean, with them. The sheet's other parts do not get them.
    pub(super) fn with(mut self, corrections: &Stored) -> Result<Self> {
        if self.survey.is_none() && corrections.has_places() {
            return Err(Error::input("the corrections have places on a sheet, and this file is no sheet"));
        }
        if let Some(number) = corrections.part {
            let (others, pages, parts) = (std::mem::take(&mut self.neighbours), self.pages, self.parts);
            let absent = || Error::input(format!("the corrections are for part {number}, and there is no such part"));
            let part = [self].into_iter().chain(others).nth(number - 1).ok_or_else(absent)?;
            self = Self { pages, parts, ..part };
        }
        let noted = corrections.note().iter().fold(self, |input, note| input.noting(note));
        Ok(Self { corrections: corrections.clone(), ..noted })
    }

    /// The options, with the corrections in the place of whatever was left to be guessed.
    pub(crate) fn corrected(&self, options: &Options) -> Options {
        Options {
            hidden: options.hidden.or(self.corrections.hidden),
            repair: options.repair || self.corrections.repair,
            approximate: options.approximate || self.corrections.approximate,
            ..options.clone()
        }
    }
}
