//! What every long operation receives: its limits, threads, stacks and clock, with progress and caches.

mod cache;
mod fork;
mod policy;
mod schedule;
mod stages;
mod threads;
mod work;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

pub use policy::Policy;
pub use schedule::Round;
pub use threads::deep;

use crate::{Error, Result};

/// Stops long operations, runs them on its own threads, and remembers results that they need again.
///
/// Clones share the caches, the threads and the progress, and a clone sent to another thread can
/// [`cancel`](Self::cancel) the work. No answer depends on the number of threads.
///
/// The threads start when they are first needed, with stacks that grow as the work needs. So a context may be used
/// from a thread with a small stack, from a rayon pool of the caller's, and after `fork()`, unless another thread
/// was working with that very context at the time.
///
/// ```
/// use std::time::Duration;
///
/// use ctd_poly::{Context, Error, Field, Ring};
///
/// let p = Ring::new(["x", "y", "z"], Field::RATIONALS)?.parse("x + y + z + 1")?;
/// let cx = Context::new().with_timeout(Duration::from_millis(10));
/// assert_eq!(p.pow(10_000, &cx), Err(Error::TimedOut));
/// assert_eq!(p.pow(10_000, &Context::new().with_budget(1_000_000)), Err(Error::OverBudget));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Context {
    shared: Arc<Shared>,
    deadline: Option<Instant>,
    /// 0 for the default.
    threads: usize,
    meter: work::Meter,
    /// The parallel task that this context serves, which is dropped once an earlier one fails.
    task: Option<fork::Task>,
}

#[derive(Default)]
struct Shared {
    cancelled: AtomicBool,
    policy: Policy,
    stages: stages::Stages,
    caches: cache::Caches,
    pool: threads::Owned,
}

fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

impl Context {
    /// A context with no deadline and no budget.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn of_policy(policy: Policy) -> Self {
        Self { shared: Arc::new(Shared { policy, ..Shared::default() }), ..Self::default() }
    }

    #[inline]
    pub(crate) fn policy(&self) -> &Policy {
        &self.shared.policy
    }

    /// This context, with operations failing as [`Error::TimedOut`] once `limit` has passed from now.
    ///
    /// This replaces any earlier deadline, so a context that has timed out can go on with what it remembers.
    #[must_use]
    pub fn with_timeout(mut self, limit: Duration) -> Self {
        self.deadline = Instant::now().checked_add(limit);
        self.meter.wake();
        self
    }

    /// This context, working on so many threads.
    ///
    /// 0 is the default: the size of the caller's rayon pool if it runs in one, else `RAYON_NUM_THREADS` if that is
    /// set, else the number of cores. With 1, or if no thread can be started, all work is done on the caller's.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Makes every operation on this context and its clones fail as [`Error::Cancelled`], for good.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// Fails if the context is cancelled, past its deadline or over its budget.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.shared.cancelled.load(Relaxed) || self.task.as_ref().is_some_and(fork::Task::is_dropped) {
            Err(Error::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Error::TimedOut)
        } else if self.meter.is_spent() {
            Err(Error::OverBudget)
        } else {
            Ok(())
        }
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Context").field("deadline", &self.deadline).field("work", &self.work()).finish_non_exhaustive()
    }
}
