//! The threads and the stacks that work runs on.
//!
//! Nothing here touches rayon's global pool, or waits for a lock of the whole process: after `fork()` their threads
//! are gone.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{Context, lock};
use crate::Result;

/// The stacks of all threads together. Only the pages in use cost memory, but a cap on the address space counts all.
const ALL_STACKS: usize = 256 << 20;
/// The least stack of one thread, and the size of each further piece.
const STACK: usize = 32 << 20;
/// What is left of the stack, at least, when an operation starts.
const ROOM_TO_START: usize = STACK / 2;
/// The same at each level of a recursion that goes as deep as there are variables.
const ROOM_TO_RECUR: usize = 512 << 10;

/// The threads of the context that was dropped last. Starting new ones takes longer than most solves.
static SPARE: Mutex<Option<Arc<Pool>>> = Mutex::new(None);

thread_local! {
    static IS_OURS: Cell<bool> = const { Cell::new(false) };
}

struct Pool {
    process: u32,
    size: usize,
    /// `None` if they could not be started.
    threads: Option<ThreadPool>,
}

/// The pool of a context and its clones, once it is needed.
#[derive(Default)]
pub(super) struct Owned(Mutex<Option<Arc<Pool>>>);

impl Pool {
    fn start(size: usize) -> Self {
        let builder = ThreadPoolBuilder::new().num_threads(size).stack_size((ALL_STACKS / size).max(STACK));
        let threads = builder.thread_name(|i| format!("ctd-{i}")).start_handler(|_| IS_OURS.set(true)).build().ok();
        Self { process: std::process::id(), size, threads }
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        if self.process != std::process::id() {
            std::mem::forget(self.threads.take());
        }
    }
}

impl Owned {
    fn get(&self, size: usize) -> Arc<Pool> {
        let (mut own, fits) =
            (lock(&self.0), |pool: &Arc<Pool>| (pool.size, pool.process) == (size, std::process::id()));
        let spare = || SPARE.try_lock().ok()?.take_if(|pool| fits(pool));
        let pool = own.take().filter(fits).or_else(spare).unwrap_or_else(|| Arc::new(Pool::start(size)));
        own.insert(pool).clone()
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        if let Some(pool) = lock(&self.0).take().filter(|pool| pool.threads.is_some())
            && let Ok(mut spare) = SPARE.try_lock()
        {
            *spare = Some(pool);
        }
    }
}

/// Runs one level of a recursion, on a further piece of stack if this one is nearly full.
#[inline]
pub fn deep<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(ROOM_TO_RECUR, STACK, work)
}

fn default_size() -> usize {
    static KNOWN: AtomicUsize = AtomicUsize::new(0);
    if KNOWN.load(Relaxed) == 0 {
        let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|text| text.parse().ok()).filter(|&n| n > 0);
        KNOWN.store(asked.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from)), Relaxed);
    }
    KNOWN.load(Relaxed)
}

impl Context {
    pub(crate) fn thread_count(&self) -> usize {
        match self.threads {
            0 if rayon::current_thread_index().is_some() => rayon::current_num_threads(),
            0 => default_size(),
            given => given,
        }
    }

    pub(crate) fn run<T: Send>(&self, work: impl FnOnce(&Self) -> Result<T> + Send) -> Result<T> {
        self.check()?;
        let (mut work, mut end) = (Some(work), None);
        self.enter(&mut || end = work.take().map(|work| self.metered(u64::MAX, work)));
        let (result, cost) = end.ok_or(crate::Error::Internal("work was not run"))?;
        self.meter.add(cost);
        result
    }

    /// Calls `work` once, on one of the context's threads if it has any.
    fn enter(&self, work: &mut (dyn FnMut() + Send)) {
        let size = self.thread_count();
        let pool = (size > 1 && !IS_OURS.get()).then(|| self.shared.pool.get(size));
        let Some(threads) = pool.as_ref().and_then(|pool| pool.threads.as_ref()) else {
            return stacker::maybe_grow(ROOM_TO_START, STACK, work);
        };
        // A thread of the caller's pool that waited for ours would take up the caller's jobs meanwhile, and come back
        // long after a deadline. A plain thread between the two only waits.
        let is_done = rayon::current_thread_index().is_some()
            && std::thread::scope(|scope| {
                let between = std::thread::Builder::new().spawn_scoped(scope, || threads.install(&mut *work));
                between.map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))).is_ok()
            });
        if !is_done {
            threads.install(work);
        }
    }

    /// Calls `work` on up to `most` threads at once, and at least once.
    pub(super) fn on_threads(&self, most: usize, work: &(dyn Fn() + Sync)) {
        fn spread(count: usize, work: &(dyn Fn() + Sync)) {
            match count {
                0 | 1 => work(),
                _ => _ = rayon::join(|| spread(count / 2, work), || spread(count - count / 2, work)),
            }
        }
        let count = most.min(self.thread_count());
        self.enter(&mut || spread(if IS_OURS.get() { count } else { 1 }, work));
    }
}
