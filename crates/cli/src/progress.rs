//! What standard error shows of the work: one line on a terminal, a trace, or the times of its stages.

use std::fmt::Write as _;
use std::io::Write as _;
use std::time::Duration;

use ctd_solver::{Context, Snapshot};
use tracing::Level;
use tracing_subscriber::fmt::format::FmtSpan;

/// Work that is done by then shows no progress.
const DELAY: Duration = Duration::from_secs(1);
const PERIOD: Duration = Duration::from_millis(100);

/// Writes to standard error, which may be closed.
pub(crate) fn say(text: &str) {
    let _ = std::io::stderr().write_all(text.as_bytes());
}

/// A line that is redrawn as the work goes on, and erased when this is dropped.
pub(crate) struct Progress {
    due: Duration,
    /// The length of the line on the screen.
    drawn: usize,
}

impl Progress {
    pub(crate) fn new(wanted: bool) -> Self {
        Self { due: if wanted { DELAY } else { Duration::MAX }, drawn: 0 }
    }

    pub(crate) fn update(&mut self, elapsed: Duration, cx: &Context, latest: Option<Snapshot>) {
        // Someone may be typing the input.
        let Some(stage) = cx.current_stage().filter(|&stage| elapsed >= self.due && stage != "read") else { return };
        let (done, pending) =
            latest.as_ref().map_or_else(|| cx.progress(), |cases| (cases.finished(), cases.pending()));
        let noun = [["branches", "branch"], ["cases", "case"]][usize::from(latest.is_some())][usize::from(done == 1)];
        let line = format!("{stage}: {done} {noun} done, {pending} pending, {} s", elapsed.as_secs());
        self.drawn = self.drawn.max(line.len());
        say(&format!("\r{line:<width$}", width = self.drawn));
        self.due = elapsed + PERIOD;
    }

    pub(crate) fn erase(&mut self) {
        if self.drawn > 0 {
            say(&format!("\r{}\r", " ".repeat(std::mem::take(&mut self.drawn))));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.erase();
    }
}

/// Reports each stage as it starts and ends; at a higher `verbosity`, the steps within too.
pub(crate) fn trace(verbosity: u8) {
    tracing_subscriber::fmt()
        .with_max_level([Level::INFO, Level::DEBUG, Level::TRACE][usize::from(verbosity.clamp(1, 3)) - 1])
        .with_span_events(FmtSpan::NEW | FmtSpan::CLOSE)
        .with_timer(tracing_subscriber::fmt::time::uptime())
        .with_target(false)
        .log_internal_errors(false)
        .with_writer(std::io::stderr)
        .init();
}

/// The time of each stage, and then that of the whole solve.
pub(crate) fn stats(cx: &Context, solve_time: Option<Duration>) -> String {
    let mut table = String::new();
    for (name, time) in cx.stage_times().into_iter().chain(solve_time.map(|time| ("solve", time))) {
        let _ = writeln!(table, "{name:<16}{:>12.6} s", time.as_secs_f64());
    }
    table
}
