//! The `ctd` command: arguments, files, progress and exit status around the solver.

mod arguments;
mod commands;
mod destination;
mod failure;
mod interrupt;
mod options;
mod progress;
mod quantities;
mod sets;
mod sources;
mod watchdog;
mod work;

use std::time::{Duration, Instant};

use clap::{CommandFactory, Parser};
use ctd_solver::{Context, Format, Solver, Verdict};

use crate::arguments::{Arguments, Command};
use crate::destination::Destination;
use crate::failure::{Failure, Outcome};
use crate::progress::{say, stats};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A whole answer, not yet written.
struct Printed {
    text: String,
    status: i32,
    /// The time from after reading until before printing.
    solve_time: Duration,
}

fn main() {
    let status = run(Arguments::parse()).unwrap_or_else(|failure| {
        say(&format!("{}\n", failure.message));
        failure.status
    });
    if status == Failure::INTERRUPTED {
        interrupt::tell_the_shell();
    }
    // Leaving at once stops the threads that are still at work, and frees nothing piece by piece.
    std::process::exit(status);
}

fn run(arguments: Arguments) -> Outcome<i32> {
    let Arguments { command, output, running } = arguments;
    let destination = Destination::new(output.output.as_deref())?;
    if let Command::Completions { shell } = command {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Arguments::command(), "ctd", &mut script);
        return destination.write(&script).map(|()| 0);
    }
    if running.verbose > 0 {
        progress::trace(running.verbose);
    }
    let (format, cx) = (output.format(), Context::new().with_threads(running.threads.map_or(0, usize::from)));
    let solver = Solver::new().with_context(cx.clone()).with_colour(destination.wants_colour());
    let printed = watchdog::watch(&running, &cx, command.remedy(), move || answer(&command, format, &solver));
    if running.stats {
        say(&stats(&cx, printed.as_ref().ok().map(|printed| printed.solve_time)));
    }
    // The caches can hold millions of terms.
    std::mem::forget(cx);
    let printed = printed?;
    destination.write(printed.text.as_bytes())?;
    Ok(printed.status)
}

fn answer(command: &Command, format: Format, solver: &Solver) -> Outcome<Printed> {
    let work = commands::prepare(command, solver.clone())?;
    let start = Instant::now();
    let answer = work()?;
    let solve_time = start.elapsed();
    let text = solver.print(&answer, format)?;
    // Showing a saved no asks no question.
    let asks = !matches!(command, Command::Show { point, .. } if point.at.is_empty());
    let is_no = asks && Verdict::try_from(answer).is_ok_and(|verdict| !verdict.holds());
    Ok(Printed { text, status: if is_no { Failure::NO } else { 0 }, solve_time })
}
