//! The command line: one module for each command, and what they share.

mod batch;
mod brief;
mod check;
mod console;
pub mod embedded;
mod files;
mod flags;
mod folder;
mod formula;
mod inspect;
mod job;
mod output;
mod page;
mod project;
mod reading;
mod solve;
mod text;
mod words;

use std::ffi::OsString;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::base::budget::Budget;
use crate::base::error::{Error, Result};

const CLOSING_HELP: &str = "Examples:
  orthosat solve bracket.dxf --out solids    # every solid as STEP, and report.html to look at
  orthosat inspect sheet.pdf -o picture.svg  # how the sheet was read
  orthosat check bracket.dxf bracket.step    # does this model have this drawing?

Exit codes:
  0  there is a solid, or the command did its job
  1  no solid has this drawing (check: the model does not)
  2  the input or the command line cannot be used
  3  a time or size limit was reached before any solid was found";

#[derive(Parser)]
#[command(name = "orthosat", version, about, after_help = CLOSING_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Solve),
    Count(solve::Count),
    Inspect(inspect::Inspect),
    Cnf(formula::Cnf),
    Decode(formula::Decode),
    Project(project::Project),
    Check(check::Check),
    Batch(batch::Batch),
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  orthosat completions bash > ~/.local/share/bash-completion/completions/orthosat"
    )]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

/// How the program ends. The number is its exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    /// There is a solid, or the command did its job.
    Done = 0,
    /// No solid has the drawing, or the model does not.
    No = 1,
    Unusable = 2,
    Stopped = 3,
    /// A defect of this program. The number is the one that `sysexits.h` gives it.
    Defect = 70,
}

/// Runs the `orthosat` command on the arguments of the process.
pub fn run_command() -> ExitCode {
    let program = Vec::from_iter(std::env::current_exe().map(OsString::from));
    ExitCode::from(run_command_as(&program, std::env::args_os().skip(1)))
}

/// Runs it on these arguments, and returns its exit code. `program` is the words that start it in another process.
pub fn run_command_as(program: &[OsString], arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let matches = Cli::command().get_matches_from(std::iter::once("orthosat".into()).chain(arguments));
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let given = matches.subcommand().map_or(&matches, |(_, given)| given);
    panic::set_hook(Box::new(|info| {
        let place = info.location().map(|place| format!(" at {place}")).unwrap_or_default();
        let cause = info.payload_as_str().unwrap_or("no cause is known");
        console::say(format_args!("error: a defect in orthosat, not in your file, ended the job{place}: {cause}"));
    }));
    let exit =
        match panic::catch_unwind(AssertUnwindSafe(|| cli.command.run(program, given, &console::interruptible()))) {
            Ok(Ok(exit)) => exit,
            Ok(Err(error)) => {
                console::say(format_args!("error: {error}"));
                if matches!(error, Error::Stopped { .. }) { Exit::Stopped } else { Exit::Unusable }
            }
            Err(_) => Exit::Defect,
        };
    exit as u8
}

impl Command {
    /// `given` is what the command was parsed from. Ctrl-C spends the budget.
    fn run(&self, program: &[OsString], given: &ArgMatches, budget: &Budget) -> Result<Exit> {
        match self {
            Self::Solve(command) => command.run(budget),
            Self::Count(command) => command.run(budget),
            Self::Inspect(command) => command.run(budget),
            Self::Cnf(command) => command.run(budget),
            Self::Decode(command) => command.run(budget),
            Self::Project(command) => command.run(budget),
            Self::Check(command) => command.run(budget),
            Self::Batch(command) => command.run(program, given, budget),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Cli::command(), "orthosat", &mut script);
                console::print(script).map(|()| Exit::Done)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_is_described_and_has_an_example() {
        Cli::command().debug_assert();
        for command in Cli::command().get_subcommands() {
            let example = format!("orthosat {} ", command.get_name());
            assert!(command.get_about().is_some(), "{example}");
            assert!(command.get_after_help().is_some_and(|help| help.to_string().contains(&example)), "{example}");
        }
    }
}
