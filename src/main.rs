//! The `orthosat` command.

fn main() -> std::process::ExitCode {
    orthosat::run_command()
}
