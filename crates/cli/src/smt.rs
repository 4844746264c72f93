//! The `smt` command, which replies as it reads, and gives each command of the script its own limits.

use std::io::{self, BufRead, BufReader, ErrorKind};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use ctd_solver::{Context, Format, SmtOutcome, run_smt};

use crate::destination::Destination;
use crate::failure::{Failure, Outcome};
use crate::options::Running;
use crate::sources::open;
use crate::watchdog::{PERIOD, check_memory_limit, resident_bytes};

/// The exit status.
pub(crate) fn run(file: Option<&Path>, format: Format, destination: &Destination, running: &Running) -> Outcome<i32> {
    if format != Format::Text {
        return Err(Failure::usage("the replies to a script are in SMT-LIB, and have no other format"));
    }
    let script: Box<dyn BufRead> = match file.filter(|path| path.as_os_str() != "-") {
        Some(path) => Box::new(BufReader::new(open(path)?)),
        None => Box::new(io::stdin().lock()),
    };
    let current = Arc::new(Mutex::new(Context::new()));
    check_memory_limit(running)?;
    if let Some(limit) = running.max_memory {
        watch_memory(limit, current.clone())?;
    }
    let limits = || {
        let cx = Context::new().with_threads(running.threads.map_or(0, usize::from));
        let cx = running.timeout.into_iter().fold(cx, Context::with_timeout);
        *current.lock().unwrap_or_else(PoisonError::into_inner) = cx.clone();
        cx
    };
    let mut replies = Vec::new();
    let outcome = match destination {
        Destination::Standard => run_smt(script, io::stdout().lock(), limits),
        _ => run_smt(script, &mut replies, limits),
    };
    match outcome {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(0),
        Err(error) => Err(Failure::usage(format!("cannot go on with the script: {error}"))),
        Ok(SmtOutcome::Done) => destination.write(&replies).map(|()| 0),
        Ok(SmtOutcome::Refused) => destination.write(&replies).map(|()| Failure::BAD_INPUT),
        Ok(_) => destination.write(&replies).and(Err(Failure::bug("internal error"))),
    }
}

/// Cancels the `current` work whenever memory is past the limit and has grown. What an earlier command freed may still
/// count as resident, and must not stop the next.
fn watch_memory(limit: u64, current: Arc<Mutex<Context>>) -> Outcome<()> {
    let watch = move || {
        let mut before = 0;
        loop {
            let now = resident_bytes().unwrap_or(0);
            if now > limit.max(std::mem::replace(&mut before, now)) {
                current.lock().unwrap_or_else(PoisonError::into_inner).cancel();
            }
            thread::sleep(PERIOD);
        }
    };
    let started = thread::Builder::new().spawn(watch);
    started.map(drop).map_err(|error| Failure::new(Failure::LIMIT, format!("cannot start a thread: {error}")))
}
