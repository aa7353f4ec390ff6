//! The `orthosat` command.

/// The stages make many small allocations, for which the system's allocator takes a sixth of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    orthosat::run_command()
}
