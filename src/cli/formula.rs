//! `cnf` and `decode`: the way out to an external SAT solver, and the way back.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;

use super::brief::Detail;
use super::job::{Job, warn};
use super::output::Output;
use super::solve::Listing;
use super::{Exit, files, text};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_FILE_BYTES;
use crate::formats::read;
use crate::search;

/// Export the formula as DIMACS, for an external SAT solver
#[derive(Args)]
#[command(after_help = "Examples:
  orthosat cnf wedges.json -o wedges.cnf
  orthosat cnf wedges.json --weighted -o wedges.wcnf
  orthosat cnf wedges.json --exclude-found | cadical    # UNSATISFIABLE: there is no other solid")]
pub(super) struct Cnf {
    /// Where to write the formula; - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Add clauses that exclude every solution, so that any solver can confirm that there is no other
    #[arg(long)]
    exclude_found: bool,
    /// Write WCNF, whose optimum is the most plausible solid, for a MaxSAT solver
    #[arg(long, conflicts_with = "exclude_found")]
    weighted: bool,
    /// Replace a file that orthosat did not write
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    job: Job,
}

/// Turn an external solver's models into verified solids
#[derive(Args)]
#[command(after_help = "Give the flags that were given to cnf. Example:
  orthosat cnf wedges.json -o wedges.cnf
  cryptominisat5 --maxsol 100 wedges.cnf > models.txt
  orthosat decode wedges.json models.txt --out solids")]
pub(super) struct Decode {
    /// The formula excluded every solution: no model confirms them, and any model is a further solid
    #[arg(long)]
    exclude_found: bool,
    #[command(flatten)]
    listing: Listing,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    detail: Detail,
    #[command(flatten)]
    job: Job,
    /// What cryptominisat, clasp, picosat, cadical or minisat printed; - is standard input
    #[arg(help_heading = None)]
    models: PathBuf,
}

impl Cnf {
    pub fn run(&self, budget: &Budget) -> Result<Exit> {
        let piped = self.output == Path::new("-");
        if piped && self.job.json {
            return Err(Error::input("the formula and the JSON report cannot share standard output: give -o FILE"));
        }
        let mut formula = None;
        let outcome = self.job.run(Some(0), budget, |input, options| {
            let (text, report) = if self.weighted {
                search::weighted_cnf(input, options)?
            } else {
                search::cnf(input, options, self.exclude_found)?
            };
            formula = Some(text);
            Ok(report)
        })?;
        if let Some(formula) = &formula {
            files::write_named(&self.output, formula.as_bytes(), self.force, &[&self.job.drawing])?;
        }
        if piped {
            warn(&outcome.report);
        } else {
            self.job.tell(&outcome, text::stages)?;
        }
        Ok(if formula.is_some() { Exit::Done } else { Exit::Stopped })
    }
}

impl Decode {
    pub fn run(&self, budget: &Budget) -> Result<Exit> {
        let bytes = read::file::without_mark(self.bytes().map_err(|error| error.in_file(&self.models))?);
        let models = read::file::text(&bytes);
        let decode = if self.exclude_found { search::decode_others } else { search::decode };
        let mut outcome = self.job.run(self.listing.limit(), budget, |input, options| {
            decode(input, &models, options).map_err(|error| error.in_file(&self.models))
        })?;
        let written = self.output.write(&mut outcome, &[&self.job.drawing, &self.models])?;
        self.job.tell(&outcome, |report| self.detail.solutions(report) + &written)
    }

    fn bytes(&self) -> Result<Vec<u8>> {
        if self.models != Path::new("-") {
            return crate::host::files::bytes(&self.models);
        }
        let mut bytes = Vec::new();
        match io::stdin().lock().take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes) {
            Ok(size) if size as u64 <= MAX_FILE_BYTES => Ok(bytes),
            Ok(_) => Err(Error::input(format!("the models take more than the limit of {} MB", MAX_FILE_BYTES >> 20))),
            Err(error) => Err(Error::input(format!("cannot be read: {error}"))),
        }
    }
}
