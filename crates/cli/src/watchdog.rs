//! Runs the work on another thread, and gives up on it at a limit or at Ctrl-C.
//!
//! The main thread only watches. It does not wait for the work to notice, so no long step can delay a stop.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use ctd_solver::Context;

use crate::failure::{Failure, Outcome};
use crate::findings::Findings;
use crate::interrupt;
use crate::options::Running;
use crate::progress::Progress;
use crate::quantities::show_bytes;
use crate::terminal::Preview;

/// The time between two looks: memory grows by some tens of megabytes at most.
pub(crate) const PERIOD: Duration = Duration::from_millis(10);
/// A generic case is not shown apart before this, since the whole answer may follow at once.
const PREVIEW_DELAY: Duration = Duration::from_millis(200);

/// Why the work was given up.
pub(crate) struct Stop {
    pub(crate) status: i32,
    pub(crate) cause: String,
    /// How to lift the limit.
    pub(crate) relief: Option<&'static str>,
}

/// What is shown while the work goes on.
#[derive(Clone, Copy)]
pub(crate) struct Display {
    pub(crate) progress: bool,
    pub(crate) preview: bool,
}

/// The result of `work`, which runs in `cx`, unless it is stopped.
pub(crate) fn watch<T: Send + 'static>(
    running: &Running,
    cx: &Context,
    findings: &Findings,
    display: Display,
    work: impl FnOnce() -> Outcome<T> + Send + 'static,
) -> Result<Outcome<T>, Stop> {
    interrupt::listen();
    if let Err(failure) = check_memory_limit(running) {
        return Ok(Err(failure));
    }

    let (start, (sender, receiver)) = (Instant::now(), mpsc::channel());
    if let Err(error) = std::thread::Builder::new().spawn(move || drop(sender.send(work()))) {
        return Ok(Err(Failure::new(Failure::LIMIT, format!("cannot start a thread: {error}"))));
    }
    // The progress line is below the preview, and is dropped first.
    let mut preview = None;
    let (mut progress, mut stage) = (Progress::new(display.progress), "read");
    let stop =
        |status, cause: &str, stage, relief| Stop { status, cause: format!("{cause} in stage `{stage}`"), relief };
    let outcome = loop {
        stage = cx.current_stage().unwrap_or(stage);
        if interrupt::is_pressed() {
            break None;
        }
        let left = running.timeout.map_or(PERIOD, |limit| limit.saturating_sub(start.elapsed()));
        if let Some(limit) = running.timeout.filter(|_| left.is_zero()) {
            let cause = format!("the time limit of {} s was reached", limit.as_secs_f64());
            break Some(Err(stop(Failure::LIMIT, &cause, stage, Some("a greater --timeout"))));
        }
        if let Some(limit) = running.max_memory.filter(|&limit| resident_bytes() > Some(limit)) {
            let cause = format!("the memory limit of {} was reached", show_bytes(limit));
            break Some(Err(stop(Failure::LIMIT, &cause, stage, Some("fewer --threads, or a greater --max-memory"))));
        }
        let is_due = display.preview && preview.is_none() && start.elapsed() >= PREVIEW_DELAY;
        if let Some(first) = findings.first().filter(|_| is_due) {
            progress.erase();
            preview = Some(Preview::show(first, running.verbose == 0));
        }
        progress.update(start.elapsed(), cx, findings.latest());
        match receiver.recv_timeout(left.min(PERIOD)) {
            Ok(result) => break Some(Ok(result)),
            // The thread has panicked, and its message must stay on the screen.
            Err(RecvTimeoutError::Disconnected) => {
                std::mem::forget(preview.take());
                break Some(Ok(Err(Failure::bug("internal error"))));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
    };
    let is_interrupted = interrupt::finish();
    cx.cancel();
    outcome.filter(|_| !is_interrupted).unwrap_or_else(|| Err(stop(Failure::INTERRUPTED, "interrupted", stage, None)))
}

/// Fails if there is a limit that cannot be watched.
pub(crate) fn check_memory_limit(running: &Running) -> Outcome<()> {
    if running.max_memory.is_some() && resident_bytes().is_none() {
        return Err(Failure::usage("--max-memory cannot measure memory on this system"));
    }
    Ok(())
}

pub(crate) fn resident_bytes() -> Option<u64> {
    memory_stats::memory_stats().map(|usage| usage.physical_mem as u64)
}
