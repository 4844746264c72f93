//! The `ctd` command: arguments, files, progress and exit status around the libraries.

mod arguments;
mod commands;
mod destination;
mod failure;
mod progress;
mod quantities;
mod sets;
mod sources;
mod values;
mod watchdog;

use std::fmt::Write as _;
use std::io::Write as _;
use std::time::{Duration, Instant};

use clap::{CommandFactory, Parser};
use ctd::Context;
use ctd_output::Style;
use ctd_poly::internal::prelude::*;

use crate::arguments::{Arguments, Command, Format};
use crate::destination::Destination;
use crate::failure::{Failure, Outcome};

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
    // Leaving at once stops the threads that are still at work, and frees nothing piece by piece.
    std::process::exit(status);
}

/// Writes to standard error, which may be closed.
fn say(text: &str) {
    let _ = std::io::stderr().write_all(text.as_bytes());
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
    let (format, colour, cx) = (output.format(), destination.wants_colour(), Context::new());
    let printed = watchdog::watch(&running, &cx, command.remedy(), move |cx| answer(&command, format, colour, cx));
    if running.stats {
        say(&stats(&cx, printed.as_ref().ok().map(|printed| printed.solve_time)));
    }
    // The caches can hold millions of terms.
    std::mem::forget(cx);
    let printed = printed?;
    destination.write(printed.text.as_bytes())?;
    Ok(printed.status)
}

fn answer(command: &Command, format: Format, colour: bool, cx: &Context) -> Outcome<Printed> {
    let work = cx.stage("read", || commands::prepare(command, cx))?;
    let start = Instant::now();
    let answer = work()?;
    let solve_time = start.elapsed();
    let mut style = Style::default();
    style.colour = colour;
    style.state_order = command.chooses_order();
    let text = cx.stage("print", || match format {
        Format::Text => answer.to_text(&style, cx),
        Format::Json => answer.to_json(cx),
        Format::Latex => answer.to_latex(&style, cx),
    })?;
    // Showing a saved no asks no question.
    let is_no = answer.holds() == Some(false) && !matches!(command, Command::Show { point, .. } if point.at.is_empty());
    Ok(Printed { text, status: if is_no { Failure::NO } else { 0 }, solve_time })
}

fn stats(cx: &Context, solve_time: Option<Duration>) -> String {
    let mut table = String::new();
    for (name, time) in cx.stage_times().into_iter().chain(solve_time.map(|time| ("solve", time))) {
        let _ = writeln!(table, "{name:<16}{:>12.6} s", time.as_secs_f64());
    }
    table
}
