//! Runs the work on the thread pool, and gives up on it at a limit or at Ctrl-C.
//!
//! The main thread only watches. It does not wait for the work to notice, so no long step can delay a stop.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use ctd::Context;
use ctd_poly::internal::Runtime;
use signal_hook::{consts::SIGINT, flag};

use crate::arguments::Running;
use crate::failure::{Failure, Outcome};
use crate::progress::Progress;
use crate::quantities::show_bytes;

/// The time between two looks: memory grows by some tens of megabytes at most.
const PERIOD: Duration = Duration::from_millis(10);

/// The result of `work`, unless it is stopped. `remedy` says what may then help.
pub(crate) fn watch<T: Send + 'static>(
    running: &Running,
    cx: &Context,
    remedy: &str,
    work: impl FnOnce(&Context) -> Outcome<T> + Send + 'static,
) -> Outcome<T> {
    let [interrupted, finished] = [(); 2].map(|()| Arc::new(AtomicBool::new(false)));
    // Without these handlers Ctrl-C still ends the process, only without a word. So it does once the work is over.
    let _ = flag::register_conditional_default(SIGINT, finished.clone());
    let _ = flag::register(SIGINT, interrupted.clone());
    if running.max_memory.is_some() && resident_bytes().is_none() {
        return Err(Failure::usage("--max-memory cannot measure memory on this system"));
    }

    let (start, (sender, receiver), shared) = (Instant::now(), mpsc::channel(), cx.clone());
    let shared = shared.with_threads(running.threads.map_or(0, usize::from));
    let job = move || drop(sender.send(catch_unwind(AssertUnwindSafe(|| shared.run(|cx| Ok(work(cx)))?))));
    std::thread::Builder::new()
        .spawn(job)
        .map_err(|error| Failure::new(Failure::LIMIT, format!("cannot start a thread: {error}")))?;
    let (mut progress, mut stage) = (Progress::new(running.verbose == 0), "read");
    let outcome = loop {
        stage = cx.current_stage().unwrap_or(stage);
        let stop = |status, cause: String| Failure::new(status, format!("{cause} in stage `{stage}`; no answer"));
        if interrupted.load(SeqCst) {
            break Err(stop(Failure::INTERRUPTED, "interrupted".into()).advise(remedy));
        }
        let left = running.timeout.map_or(PERIOD, |limit| limit.saturating_sub(start.elapsed()));
        if let Some(limit) = running.timeout.filter(|_| left.is_zero()) {
            let failure = stop(Failure::LIMIT, format!("the time limit of {} s was reached", limit.as_secs_f64()));
            break Err(failure.advise(format!("{remedy}; or raise --timeout")));
        }
        if let Some(limit) = running.max_memory.filter(|&limit| resident_bytes() > Some(limit)) {
            let failure = stop(Failure::LIMIT, format!("the memory limit of {} was reached", show_bytes(limit)));
            break Err(failure.advise(format!("{remedy}; or use fewer --threads, or raise --max-memory")));
        }
        progress.update(start.elapsed(), cx);
        if let Ok(result) = receiver.recv_timeout(left.min(PERIOD)) {
            break result.unwrap_or_else(|_| Err(Failure::bug("internal error")));
        }
    };
    finished.store(true, SeqCst);
    cx.cancel();
    outcome
}

fn resident_bytes() -> Option<u64> {
    memory_stats::memory_stats().map(|usage| usage.physical_mem as u64)
}
