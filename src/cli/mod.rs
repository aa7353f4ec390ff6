//! The command line: one module for each command, and what they share.

mod console;
mod files;

use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::budget::Budget;
use crate::error::{Error, Result};

#[derive(Parser)]
#[command(name = "orthosat", version, about)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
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
    let cli = Cli::parse();
    panic::set_hook(Box::new(|info| {
        let place = info.location().map(|place| format!(" at {place}")).unwrap_or_default();
        let cause = info.payload_as_str().unwrap_or("no cause is known");
        console::say(format_args!("error: a defect in orthosat, not in your file, ended the job{place}: {cause}"));
    }));
    let exit = match panic::catch_unwind(AssertUnwindSafe(|| cli.command.run(&console::interruptible()))) {
        Ok(Ok(exit)) => exit,
        Ok(Err(error)) => {
            console::say(format_args!("error: {error}"));
            if matches!(error, Error::Stopped { .. }) { Exit::Stopped } else { Exit::Unusable }
        }
        Err(_) => Exit::Defect,
    };
    ExitCode::from(exit as u8)
}

impl Command {
    /// Ctrl-C spends the budget.
    fn run(&self, budget: &Budget) -> Result<Exit> {
        match self {
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Cli::command(), "orthosat", &mut script);
                console::print(script).map(|()| Exit::Done)
            }
        }
    }
}
