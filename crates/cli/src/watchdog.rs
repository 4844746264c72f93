//! Runs the work on another thread, and gives up on it at a limit or at Ctrl-C.
//!
//! The main thread only watches. It does not wait for the work to notice, so no long step can delay a stop.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use ctd_solver::Context;

use crate::failure::{Failure, Outcome};
use crate::interrupt;
use crate::options::Running;
use crate::progress::Progress;
use crate::quantities::show_bytes;

/// The time between two looks: memory grows by some tens of megabytes at most.
const PERIOD: Duration = Duration::from_millis(10);

/// The result of `work`, which runs in `cx`, unless it is stopped. `remedy` says what may then help.
pub(crate) fn watch<T: Send + 'static>(
    running: &Running,
    cx: &Context,
    remedy: &str,
    work: impl FnOnce() -> Outcome<T> + Send + 'static,
) -> Outcome<T> {
    interrupt::listen();
    if running.max_memory.is_some() && resident_bytes().is_none() {
        return Err(Failure::usage("--max-memory cannot measure memory on this system"));
    }

    let (start, (sender, receiver)) = (Instant::now(), mpsc::channel());
    std::thread::Builder::new()
        .spawn(move || drop(sender.send(work())))
        .map_err(|error| Failure::new(Failure::LIMIT, format!("cannot start a thread: {error}")))?;
    let (mut progress, mut stage) = (Progress::new(running.verbose == 0), "read");
    let stop = |status, cause: &str, stage| Failure::new(status, format!("{cause} in stage `{stage}`; no answer"));
    let outcome = loop {
        stage = cx.current_stage().unwrap_or(stage);
        if interrupt::is_pressed() {
            break None;
        }
        let left = running.timeout.map_or(PERIOD, |limit| limit.saturating_sub(start.elapsed()));
        if let Some(limit) = running.timeout.filter(|_| left.is_zero()) {
            let cause = format!("the time limit of {} s was reached", limit.as_secs_f64());
            break Some(Err(stop(Failure::LIMIT, &cause, stage).advise(format!("{remedy}; or raise --timeout"))));
        }
        if let Some(limit) = running.max_memory.filter(|&limit| resident_bytes() > Some(limit)) {
            let failure =
                stop(Failure::LIMIT, &format!("the memory limit of {} was reached", show_bytes(limit)), stage);
            break Some(Err(failure.advise(format!("{remedy}; or use fewer --threads, or raise --max-memory"))));
        }
        progress.update(start.elapsed(), cx);
        match receiver.recv_timeout(left.min(PERIOD)) {
            Ok(result) => break Some(result),
            // The thread has panicked.
            Err(RecvTimeoutError::Disconnected) => break Some(Err(Failure::bug("internal error"))),
            Err(RecvTimeoutError::Timeout) => {}
        }
    };
    let is_interrupted = interrupt::finish();
    cx.cancel();
    let interrupted = || Err(stop(Failure::INTERRUPTED, "interrupted", stage).advise(remedy));
    outcome.filter(|_| !is_interrupted).unwrap_or_else(interrupted)
}

fn resident_bytes() -> Option<u64> {
    memory_stats::memory_stats().map(|usage| usage.physical_mem as u64)
}
