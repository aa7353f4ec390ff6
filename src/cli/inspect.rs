//! `inspect`: how a drawing was read, and what each stage built.

use std::path::{Path, PathBuf};

use clap::Args;

use super::job::{Job, Outcome};
use super::{Exit, console, files, output, text};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::formats::write::step;
use crate::geom::solid::Solid;
use crate::search::{self, Report};

/// Show how a drawing was read, and what each stage built
#[derive(Args)]
#[command(after_help = "Examples:
  orthosat inspect sheet.pdf -o picture.svg
  orthosat inspect bracket.dxf -o wireframe.step --json")]
pub(super) struct Inspect {
    /// Write the sheet as it was read (.svg, .dxf) or the candidate wireframe (.step); may be repeated
    #[arg(short, long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,
    /// Say which stage loses this model, or which rule it breaks, instead of listing the stages
    #[arg(long, value_name = "MODEL", conflicts_with_all = ["outputs", "json"])]
    why_not: Option<PathBuf>,
    /// Replace a file that orthosat did not write
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    job: Job,
}

impl Inspect {
    pub fn run(&self, budget: &Budget) -> Result<Exit> {
        let having =
            |kinds: &'static [&str]| self.outputs.iter().filter(|path| kinds.contains(&&*files::extension(path)));
        if let Some(path) =
            self.outputs.iter().find(|path| !["svg", "dxf", "step", "stp"].contains(&&*files::extension(path)))
        {
            return Err(
                Error::input("inspect writes a picture (.svg), a sheet (.dxf) or a wireframe (.step)").in_file(path)
            );
        }
        let write =
            |path: &Path, text: String| files::write_named(path, text.as_bytes(), self.force, &[&self.job.drawing]);
        let mut findings = Vec::new();
        let outcome = self.job.run(Some(0), budget, |input, options| {
            // The picture comes first: it is most needed where the stages after it fail.
            having(&["svg"]).try_for_each(|path| write(path, input.picture()))?;
            let sheet = || input.dxf().ok_or_else(|| Error::input("a wireframe has no sheet to write as DXF"));
            having(&["dxf"]).try_for_each(|path| write(path, sheet()?))?;
            if let Some(model) = &self.why_not {
                findings = search::audit(input, &Solid::open(model)?, options)?;
                return Ok(Report::default());
            }
            search::inspect(input, options)
        })?;
        if !findings.is_empty() {
            return console::print(findings.join("\n") + "\n").map(|()| Exit::Done);
        }
        let Outcome { report, .. } = &outcome;
        let name = output::part_name(&self.job.drawing);
        having(&["step", "stp"]).try_for_each(|path| write(path, step::wireframe(&report.candidates.edges, &name)))?;
        let exit = self.job.tell(&outcome, text::stages)?;
        Ok(if exit == Exit::No { Exit::Done } else { exit })
    }
}
