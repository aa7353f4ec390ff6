//! `solve` and `count`.

use clap::Args;

use super::brief::Detail;
use super::job::{Job, Outcome};
use super::output::Output;
use super::{Exit, console};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::limits::DEFAULT_LISTED;
use crate::search::{self, Status};

/// List the solids that have a drawing, best first, and write them with --out
#[derive(Args)]
#[command(after_help = "Examples:
  orthosat solve bracket.dxf
  orthosat solve sheet.pdf --out solids --format step,stl
  orthosat solve homework.dxf --repair --out mended
  orthosat solve wedges.json --all --json --solid-at 0.5,0.5,0.2")]
pub(super) struct Solve {
    #[command(flatten)]
    listing: Listing,
    #[command(flatten)]
    output: Output,
    /// Also write the pictures that the summary of a batch shows
    #[arg(long, hide = true, requires = "out")]
    pictures: bool,
    #[command(flatten)]
    detail: Detail,
    #[command(flatten)]
    pub job: Job,
}

// How many solutions to list.
#[derive(Args)]
pub(super) struct Listing {
    /// How many solutions to list, best first
    #[arg(long, value_name = "N", default_value_t = DEFAULT_LISTED)]
    limit: usize,
    /// List every solution
    #[arg(long, conflicts_with = "limit")]
    all: bool,
}

/// Count the solids that have a drawing, without listing them
#[derive(Args)]
#[command(after_help = "Examples:
  orthosat count wedges.json
  orthosat count crossed-squares.json --nonmanifold --json")]
pub(super) struct Count {
    #[command(flatten)]
    detail: Detail,
    #[command(flatten)]
    job: Job,
}

impl Listing {
    pub fn limit(&self) -> Option<usize> {
        (!self.all).then_some(self.limit)
    }
}

impl Solve {
    pub fn run(&self, budget: &Budget) -> Result<Exit> {
        let (outcomes, written): (Vec<_>, Vec<_>) = self.solve_and_write(budget)?.into_iter().unzip();
        let text = |(outcome, written): (&Outcome, &String)| self.detail.solutions(&outcome.report) + written;
        let texts: Vec<_> = outcomes.iter().zip(&written).filter(|_| !self.job.json).map(text).collect();
        let exit = self.job.tell_each(&outcomes[0], &outcomes[1..], &texts)?;
        if outcomes[0].report.status == Status::NoSolution && !self.job.json && !self.job.repairs() {
            console::say("--repair looks for the nearest drawings that have a solid.");
        }
        if outcomes[0].report.status == Status::Stopped && !self.job.json && !budget.is_interrupted() {
            console::say("--timeout SECONDS sets how long it may take.");
        }
        if outcomes[0].report.solutions.is_empty() && !self.job.json && !self.job.approximates() {
            console::say("--approximate gives the closest solid that can be built.");
        }
        // The process ends here. Freeing a large report piece by piece would only delay that.
        std::mem::forget(outcomes);
        Ok(exit)
    }

    /// How each part of the file went, with a line on what was written for it.
    pub fn solve_and_write(&self, budget: &Budget) -> Result<Vec<(Outcome, String)>> {
        let outcomes =
            self.job.solve_each(self.listing.limit(), budget).inspect_err(|_| self.picture_refused(budget))?;
        let output = self.output.with_pictures(self.pictures);
        console::with_progress(budget, |budget| {
            budget.announce("writing the files");
            let write = |(k, mut outcome)| {
                let written = output.write_part(k, &mut outcome, &[&self.job.drawing])?;
                Ok((outcome, written))
            };
            outcomes.into_iter().enumerate().map(write).collect()
        })
    }

    fn picture_refused(&self, budget: &Budget) {
        if let Some(sheet) = self.pictures.then(|| self.job.refused_sheet(budget)).flatten() {
            // The error to tell is why the drawing was refused, and not that its picture is missing.
            self.output.write_sheet(&sheet, &self.job.drawing).unwrap_or(());
        }
    }
}

impl Count {
    pub fn run(&self, budget: &Budget) -> Result<Exit> {
        self.job.tell(&self.job.run(Some(0), budget, search::count)?, |report| self.detail.solutions(report))
    }
}
