//! `cargo xtask`: the benchmark and the soak test.

mod bench;
mod soak;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;

/// The allocator of the `ctd` binary.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Outcome<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Chores of the ctd workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Times the solver, and after a whole run rewrites docs/benchmarks.md
    Bench(bench::Options),
    /// One measurement of `bench`, in this process
    #[command(hide = true)]
    Measure(bench::Measurement),
    /// Checks the answers to seeded random inputs, and shrinks those that fail
    Soak(soak::Options),
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Bench(options) => bench::run(&options),
        Task::Measure(measurement) => measurement.run(),
        Task::Soak(options) => soak::run(&options),
    };
    outcome.map(|()| ExitCode::SUCCESS).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}

/// A path from the top of the workspace.
fn in_workspace(path: &str) -> PathBuf {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask).join(path)
}

/// Reads a time limit.
fn seconds(text: &str) -> Outcome<Duration> {
    match text.parse::<f64>()? {
        seconds if seconds > 0.0 && seconds <= 1e6 => Ok(Duration::from_secs_f64(seconds)),
        _ => Err("give a number of seconds above 0 and up to a million".into()),
    }
}
